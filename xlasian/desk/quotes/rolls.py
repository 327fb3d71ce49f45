"""Which row of a table of forwards serves which day."""

import math
from collections.abc import Sequence

import numpy as np

from xlasian.core.dates import Month, month_of, to_date
from xlasian.core.forwards import Curve
from xlasian.core.history import History
from xlasian.core.units import Array
from xlasian.desk.conventions import calendars
from xlasian.desk.quotes.tables import PriceRows
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Words

ROLLS = Words(
    "futures|future",
    "curve",
    "months|month|monthly|swaps|monthly swaps",
    "before expiry|day before expiry|next on expiry",
)
EVE = 0.5  # days; a contract that is not used on its last day ends between that and the day before


class _Unstated(str):
    """The default, told from the same word typed."""

    __slots__ = ()


UNSTATED: str = _Unstated("futures")


def laid_out(rows: PriceRows, roll: str) -> PriceRows:
    """With each row's day the last that it serves, or on a curve its own."""
    if roll == "months":
        return _by_month(rows) if math.isfinite(rows.days[0]) else rows
    if rows.has_months:
        said = "blank" if roll is UNSTATED else roll
        raise BadValue(
            f"roll is {said}, but forward has months: use roll months if they are monthly swaps, or give each futures "
            "contract's last trading day"
        )
    if rows.on_the_first and roll is UNSTATED:
        raise BadValue(
            "roll is blank, and every row of forward falls on the 1st, so it could be a month's swap price or a "
            "contract's expiry: set roll to months, or to futures or curve"
        )
    return rows._replace(days=rows.days - EVE) if roll == "before expiry" else rows


def _by_month(rows: PriceRows) -> PriceRows:
    days = np.array([month_of(day).last for day in rows.days.tolist()], float)
    if not np.diff(days).all():
        raise BadValue(f"forward has two rows for {month_of(days[np.diff(days).argmin()])}: keep one")
    return rows._replace(days=days)


def without_gaps(rows: PriceRows, open_days: Array, linear: bool, name: str = "forward") -> PriceRows:
    """Less the rows that have no price or no vol, which no open day may need."""
    is_gap = np.isnan(rows.prices if rows.vols is None else rows.prices + rows.vols)
    for day, row in zip(open_days.tolist(), rows.days.searchsorted(open_days).tolist(), strict=True):
        is_between = linear and 0 < row < len(is_gap) and rows.days[row] > day
        for needed in range(row - is_between, min(row + 1, len(is_gap))):
            if is_gap[needed]:
                missing = "price" if math.isnan(rows.prices[needed]) else "vol"
                raise BadValue(
                    f"{name} has a date with no {missing}, {to_date(math.ceil(rows.days[needed]))}, which the fixing "
                    f"on {to_date(day)} needs: fill the {missing} in"
                )
    if is_gap.all():
        raise BadValue(f"{name} has a date with no price, and no other: fill the price in")
    kept = ~is_gap
    return PriceRows(rows.days[kept], rows.prices[kept], None if rows.vols is None else rows.vols[kept])


def swaps(rows: Curve, open_days: Array, fixed: Sequence[float], holidays: calendars.Calendar) -> Curve:
    """A month's swap price P is the mean over its n days. Where m of the first open month's have `fixed`, each of
    its others is expected at (nP − Σ fixed) / (n − m)."""
    if not math.isfinite(rows.days[0]):
        if fixed:
            raise BadValue(
                "roll is months, but forward is one price, which could be the month's swap price or the open days' "
                "alone: give a row of month and price, or leave roll blank"
            )
        return rows
    for month in dict.fromkeys(map(month_of, open_days.tolist())):
        if month.last not in rows.days:
            raise BadValue(f"forward has no row for {month}: add it")
    prices, gearing = rows.prices.copy(), np.ones(len(rows.days))
    first = month_of(open_days[0])
    count = len(calendars.business_days(first.first, first.last, holidays))
    if 0 < len(fixed) < count:
        row = rows.days.searchsorted(open_days[0])
        gearing[row] = count / (count - len(fixed))
        prices[row] = (count * prices[row] - math.fsum(fixed)) / (count - len(fixed))
        if prices[row] <= 0 < min(rows.prices[row], *fixed):
            raise OutOfRange(
                f"forward is {rows.prices[row]:g} for {first}, fixed days included, which "
                f"leaves {prices[row]:g} for the open days: check it against past"
            )
    return rows._replace(prices=prices, gearing=gearing)


def fixed_in(month: Month, holidays: calendars.Calendar, history: History, days: Array, today: int) -> list[float]:
    """The prices of all a month's days that have fixed, whether or not they are among an option's own `days`."""
    whole = calendars.business_days(month.first, month.last, holidays)
    if history.by_day is not None:
        return history.prices(whole, today)
    prices = history.prices(days, today)
    start = int(days.searchsorted(month.first))
    own, passed = days[start : len(prices)], whole[whole < today]
    is_wider_average = start > 0 and len(history.in_order) == 1 and len(own) > 0
    if is_wider_average or not np.array_equal(own[own < today], passed):
        raise BadValue(
            f"past has no dates, but the swap price of {month} includes each of its fixed days: give rows of date "
            "and price"
        )
    return prices[start:]
