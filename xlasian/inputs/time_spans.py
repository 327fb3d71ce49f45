"""pandas' Periods and numpy's weeks, months and years, as the text that a user would type for them."""

import re
from datetime import date
from typing import Any

import numpy as np

from xlasian.core.dates import Month

_MONTHS_IN = {"M": 1, "Q": 3, "Y": 12, "A": 12}  # by the unit's letter; a year is A before pandas 2.2
_FREQUENCY = re.compile(r"(?P<count>\d*)(?P<unit>[MQYA])(?:-[A-Z]{3})?")  # of a Period of whole months: 2M, Q-MAR
_PRINTED_PLAINLY = "M", "Q-DEC"  # as 2027-03 and 2027Q1
_LONGER_THAN_A_DAY = "W", "M", "Y"  # of numpy's units
_DAYS_IN_A_WEEK = 7


def is_of_spans(dtype: np.dtype[Any]) -> bool:
    """Whether each of numpy's dates of this type is a week, a month or a year, and not a day or a time."""
    return dtype.kind == "M" and np.datetime_data(dtype)[0] in _LONGER_THAN_A_DAY


def as_text(value: Any) -> object:
    """A span of time as text, such as 2027-03, 2027Q1 or Cal2027. Anything else is left as it is."""
    if type(value).__name__ == "Period":
        return _period_as_text(value)
    if isinstance(value, np.datetime64) and is_of_spans(value.dtype):
        return _datetime_as_text(value)
    return value


def _period_as_text(period: Any) -> str:
    """A Period as text. One of a fiscal year is written by its months, since it prints as if of the calendar's."""
    frequency = _FREQUENCY.fullmatch(period.freqstr)
    if not frequency or period.freqstr in _PRINTED_PLAINLY:
        return str(period)
    start = period.asfreq("M", how="start")
    month_count = _MONTHS_IN[frequency["unit"]] * int(frequency["count"] or 1)
    return _months_as_text(Month(start.year, start.month), month_count)


def _datetime_as_text(span: np.datetime64) -> str:
    """One of numpy's weeks, months or years as text. A week is written as pandas writes one, which no reader takes."""
    unit, count = np.datetime_data(span.dtype)
    start = span.item()
    if not isinstance(start, date):  # NaT, or a year that Python's dates do not reach
        return str(span)
    if unit == "W":
        return f"{start}/{np.datetime64(start) + np.timedelta64(_DAYS_IN_A_WEEK * count - 1, 'D')}"
    return _months_as_text(Month(start.year, start.month), _MONTHS_IN[unit] * count)


def _months_as_text(first: Month, count: int) -> str:
    """The name of so many months from the first."""
    if count == 1:
        return f"{first.year}-{first.number:02}"
    if count == _MONTHS_IN["Y"] and first.number == 1:
        return f"Cal{first.year}"
    return f"{first.in_full} to {first.plus(count - 1).in_full}"
