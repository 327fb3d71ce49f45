"""Past prices set against the fixing days: what they are, and which days they leave open."""

from xlasian.core.history import History
from xlasian.core.units import Array
from xlasian.inputs import dates

NO_PRICES = History(by_day={})
_NEAR_DAYS = 3650  # ten years: a number so near the first fixing's could be a date
_UNLIKE = 0.5  # two prices in a row would not differ by this share of the first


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
