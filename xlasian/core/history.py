"""Past prices, and the one rule that matches them to fixings."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian.core.dates import to_date
from xlasian.core.units import INSTANT, Array
from xlasian.errors import BadValue


class History(NamedTuple):
    """The prices that a user gave for past fixings, with their dates or without."""

    by_day: Mapping[float, float] | None = None  # if the prices are dated
    in_order: Sequence[float] = ()  # if not: one for each past fixing, or their average

    def scaled(self, factor: float) -> "History":
        """These prices in another unit, in which each is so many times what it was."""
        if self.by_day:
            return History({day: factor * price for day, price in self.by_day.items()})
        return self._replace(in_order=[factor * price for price in self.in_order])

    def prices(self, when: Array, today: float) -> list[float]:
        """A price for each of these fixings that has fixed. Today's has fixed only if its price is given.

        Refuses a past fixing that has no price, and more undated prices than there are fixings for.
        """
        if when.item(0) > today + INSTANT and not self.in_order:
            return []
        count_before_today = bisect_left(when, today - INSTANT)
        count_with_today = bisect_right(when, today + INSTANT, count_before_today)
        if self.by_day is not None:
            fixed_count = count_with_today if today in self.by_day else count_before_today
            return _prices_on(self.by_day, when[:fixed_count])

        prices = list(self.in_order)
        if prices and not count_with_today:
            raise BadValue("past is given, but no fixing is past: move the fixings back, or leave past blank")
        if len(prices) == 1 and count_before_today:  # their average, which stands for each
            prices *= count_before_today
        if not count_before_today <= len(prices) <= count_with_today:
            with_todays = f" ({count_with_today} with today's)" if count_with_today > count_before_today else ""
            raise BadValue(
                f"past has {len(prices)} prices for {count_before_today} past fixings{with_todays}: "
                "give one for each, or their average"
            )
        return prices

    def refuse_zero(self, when: Array, prices: list[float], is_dated: bool) -> None:
        """Refuses the first 0 among the prices of these fixings, since a lookup gives 0 for an empty cell.

        An option in years may have a lone 0, which is an average that can only have been typed.
        """
        zero_at = when[prices.index(0.0)]
        if is_dated:
            fixing, advice = str(to_date(zero_at)), "enter the price, or use model normal"
        elif len(self.in_order) > 1:
            fixing, advice = f"the fixing at {zero_at:g}", "enter the price"
        else:
            return
        raise BadValue(f"past has 0 for {fixing}, as a lookup gives for an empty cell: {advice}")

    def dated(self, days: Array, current: Array, today: float) -> "History":
        """This history with a date for each price, for a strip that fixes on `days`.

        `current` is those days from the start of the first period that is not yet paid. Undated prices are taken to
        start there; or at the start of the strip, if there are enough for all its days so far.
        """
        if self.by_day is not None:
            return self
        undated = self.in_order
        covers_whole_strip = len(undated) > 1 and len(undated) >= days.searchsorted(today)
        if covers_whole_strip:
            undated = undated[days.searchsorted(current[0]) :]
        prices = History(in_order=undated).prices(current, today) if undated else []
        return History(dict(zip(current.tolist(), prices, strict=False)))


def _prices_on(by_day: Mapping[float, float], days: Array) -> list[float]:
    """The price on each of these days. Refuses the first day that has none."""
    try:
        return [by_day[day] for day in days.tolist()]
    except KeyError as missing:
        day = to_date(missing.args[0])
        raise BadValue(f"past has no price for {day}: add it, or list that day in holidays") from None
