"""Past prices, and the one rule that matches them to fixings."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian.core.dates import to_date
from xlasian.core.units import INSTANT, Array
from xlasian.errors import BadValue


class History(NamedTuple):
    by_day: Mapping[float, float] | None = None  # if the prices are dated
    in_order: Sequence[float] = ()  # if not: one for each past fixing, or their average

    def prices(self, when: Array, today: float) -> list[float]:
        """A price for each of these fixings that has fixed. Today's has, if its price is given."""
        if when.item(0) > today + INSTANT and not self.in_order:
            return []
        before = bisect_left(when, today - INSTANT)
        by_today = bisect_right(when, today + INSTANT, before)
        if self.by_day is not None:
            count = by_today if today in self.by_day else before
            return _looked_up(self.by_day, when[:count])
        prices = list(self.in_order)
        if prices and not by_today:
            raise BadValue("past is given, but no fixing is past: move the fixings back, or leave past blank")
        if len(prices) == 1 and before:
            prices *= before
        if not before <= len(prices) <= by_today:
            todays = f" ({by_today} with today's)" if by_today > before else ""
            raise BadValue(
                f"past has {len(prices)} prices for {before} past fixings{todays}: give one for each, or their average"
            )
        return prices

    def refuse_zero(self, when: Array, prices: list[float], is_dated: bool) -> None:
        """Among the `prices` of these fixings. In years, a lone 0 is an average that can only have been typed."""
        place = prices.index(0.0)
        if is_dated or len(self.in_order) > 1:
            moment = to_date(when[place]) if is_dated else f"the fixing at {when[place]:g}"
            other = ", or use model normal" if is_dated else ""
            raise BadValue(f"past has 0 for {moment}, as a lookup gives for an empty cell: enter the price{other}")

    def dated(self, days: Array, current: Array, today: float) -> "History":
        """For a strip over these days. Prices in order are those of its current period, or of all its days so far."""
        if self.by_day is not None:
            return self
        given = self.in_order
        if len(given) > 1 and len(given) >= days.searchsorted(today):
            given = given[days.searchsorted(current[0]) :]
        prices = History(in_order=given).prices(current, today) if given else []
        return History(dict(zip(current.tolist(), prices, strict=False)))


def _looked_up(by_day: Mapping[float, float], days: Array) -> list[float]:
    try:
        return [by_day[day] for day in days.tolist()]
    except KeyError as missing:
        day = to_date(missing.args[0])
        raise BadValue(f"past has no price for {day}: add it, or list that day in holidays") from None
