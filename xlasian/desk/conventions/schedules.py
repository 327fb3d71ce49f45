"""The days on which an average fixes."""

from collections.abc import Sequence

import numpy as np

from xlasian.core.dates import Month, first_day, last_day, to_date
from xlasian.core.units import Array
from xlasian.desk.conventions import calendars
from xlasian.errors import BadValue, OutOfRange


def fixing_days(first: list[int | Month], last: int | Month | None, holidays: calendars.Calendar) -> Array:
    """The fixings that first_date and last_date give, rising: the business days from one to the other, those of a lone
    month, or the days that first_date lists. Refuses a period with no end, or with no business day."""
    if len(first) > 1:
        return _listed_in_first_date(first, last, holidays)
    if last is None and not isinstance(first[0], Month):
        raise BadValue("last_date is blank: enter the last day of the average, or list two or more dates in first_date")
    start = first_day(first[0])
    end = last_day(last or first[0])
    days = calendars.business_days(start, end, holidays)
    if not len(days):
        raise OutOfRange(f"first_date {to_date(start)} to last_date {to_date(end)} has no business day: check them")
    return days


def _listed_in_first_date(first: list[int | Month], last: int | Month | None, holidays: calendars.Calendar) -> Array:
    """The fixings that first_date lists. Refuses months among them, and a last_date beside them."""
    if last is not None:
        raise BadValue("last_date is given, but first_date lists the fixing dates: leave last_date blank")
    listed = [day for day in first if not isinstance(day, Month)]
    if len(listed) < len(first):
        raise BadValue("first_date lists months: give the first there and the last in last_date, or list the days")
    return listed_days("first_date", listed, holidays)


def listed_days(name: str, listed: Sequence[int], holidays: calendars.Calendar) -> Array:
    """The fixings that an argument lists, rising. Refuses a day that is listed twice, or is a holiday."""
    days = np.array(sorted(listed), float)
    steps = np.diff(days)
    if not steps.all():
        raise BadValue(f"{name} lists {to_date(days[steps.argmin()])} twice: list each date once")
    closed = calendars.closed_days(holidays, min(listed), max(listed))
    if on_holidays := closed.intersection(listed):
        raise BadValue(f"{name} lists {to_date(min(on_holidays))}, which is in holidays: take it out of one of them")
    return days
