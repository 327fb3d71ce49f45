"""Past prices set against the fixing days: what they are, and which days they leave open."""

from typing import NoReturn

from xlasian.core.dates import to_date
from xlasian.core.history import History
from xlasian.core.units import Array
from xlasian.errors import BadValue
from xlasian.inputs import dates

NO_PRICES = History(by_day={})
_NEAR_DAYS = 3650  # ten years: a number so near the first fixing's could be a date
_UNLIKE = 0.5  # two prices in a row would not differ by this share of the first


class _UnfoundPrices(dict[float, float]):
    """No prices, and the reason."""

    def __init__(self, reason: str) -> None:
        self._reason = reason

    def __missing__(self, day: float) -> NoReturn:
        raise BadValue(f"{self._reason}: give its prices from {to_date(day)}")


def unfound(reason: str) -> History:
    """The history of a table in which no prices can be found. It serves a trade that has not begun. Any other is
    refused with this reason, and not as if only one day were missing."""
    return History(_UnfoundPrices(reason))


def or_unfound(name: str, dated: History) -> History:
    """A table's dated prices; or, if it has none, a history that says so."""
    return dated if dated.by_day else unfound(f"{name} has no price in any row")


def disambiguated(past: History, fixing_days: Array) -> History:
    """The past prices, with two bare numbers taken as a date and its price if the first is a fixing day, or is near one
    and nothing like the second."""
    if len(past.in_order) != 2:
        return past
    first, price = past.in_order
    day = first + dates.serial_shift.get()
    if day in fixing_days:
        return History({int(day): price})
    is_near = abs(day - fixing_days[0]) < _NEAR_DAYS
    if is_near and abs(price / day - 1) > _UNLIKE:
        return History({int(day): price})
    return past


def open_days(unpaid_days: Array, history: History, today: int) -> Array:
    """Those of the fixing days that have yet to fix. Refuses if one that has fixed has no price."""
    if not len(unpaid_days):
        return unpaid_days
    fixed_count = len(history.prices(unpaid_days, today))
    return unpaid_days[fixed_count:]
