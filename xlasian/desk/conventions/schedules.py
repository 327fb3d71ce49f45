"""The days on which an average fixes."""

from collections.abc import Sequence

import numpy as np

from xlasian.core.dates import Month, first_day, last_day, to_date
from xlasian.core.units import Array
from xlasian.desk.conventions import calendars
from xlasian.errors import BadValue, OutOfRange


def fixing_days(first: list[int | Month], last: int | Month | None, holidays: calendars.Calendar) -> Array:
    if len(first) > 1:
        if last is not None:
            raise BadValue("last_date is given, but first_date lists the fixing dates: leave last_date blank")
        listed = [day for day in first if not isinstance(day, Month)]
        if len(listed) < len(first):
            raise BadValue("first_date lists months: give the first there and the last in last_date, or list the days")
        return listed_days("first_date", listed, holidays)
    if last is None and not isinstance(first[0], Month):
        raise BadValue("last_date is blank: enter the last day of the average, or list two or more dates in first_date")
    start, end = first_day(first[0]), last_day(last or first[0])
    days = calendars.business_days(start, end, holidays)
    if not len(days):
        raise OutOfRange(f"first_date {to_date(start)} to last_date {to_date(end)} has no business day: check them")
    return days


def listed_days(name: str, listed: Sequence[int], holidays: calendars.Calendar) -> Array:
    days = np.array(sorted(listed), float)
    if not np.diff(days).all():
        raise BadValue(f"{name} lists {to_date(days[np.diff(days).argmin()])} twice: list each date once")
    if both := calendars.closed(holidays, min(listed), max(listed)).intersection(listed):
        raise BadValue(f"{name} lists {to_date(min(both))}, which is in holidays: take it out of one of them")
    return days
