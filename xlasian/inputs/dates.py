"""Dates, held as Excel's serial numbers in its 1900 system. The clock is never read."""

import re
from contextlib import suppress
from contextvars import ContextVar
from datetime import date, datetime, time
from functools import lru_cache
from typing import Any

import numpy as np

from xlasian import inputs
from xlasian.core.dates import MONTH_NAMES, to_date, to_serial
from xlasian.errors import BadValue

SHIFT_1904 = 1462
COMPACT = 19_000_000  # a larger number is a date like 20270226
MIDNIGHT = time()  # what a 0 is in a cell that is formatted as a date
serial_shift = ContextVar("serial_shift", default=0)  # what the calling workbook's serial numbers lack

_FIRST, _LAST = 18_264, 109_574  # 1950 to 2199: a number outside is more likely a price or a count of years
_TIME = r"(?:[ T]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[AP]M|Z|[+-]\d\d:?\d\d)?)?"
_PART = r"(\d+(?!\d)|[a-z]+(?![a-z]))(?:st|nd|rd|th)?[-/., ]*"  # whole, or 2027-11 would be the 1st of month 1
_DATE = re.compile(rf"(?:[a-z]{{3,9}},\s+)?{_PART}{_PART}(\d+){_TIME}", re.IGNORECASE)


@lru_cache(4096)
def readings(text: str) -> tuple[int | None, int | None]:
    """A text as a date, taken day first and taken month first. They differ only for forms like 04/02/2027."""
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text.strip())
    if not (match := _DATE.fullmatch(text)) or text.replace(".", "", 1).isdigit():
        return None, None
    first, second, third = match.groups()
    if len(first) == 4 and first.isdigit():
        return (_serial(first, second, third),) * 2
    day_first, month_first = _serial(third, second, first), _serial(third, first, second)
    return (day_first, month_first) if (first + second).isdigit() else (day_first or month_first,) * 2


def full_year(digits: str) -> int:
    return int(digits) + (0 if len(digits) != 2 else 2000 if int(digits) < 70 else 1900)


def month_number(text: str) -> int:
    """Of its digits, or of three or more letters of its name; or else 0."""
    if text.isdigit():
        return int(text)
    named = (number for number, name in enumerate(MONTH_NAMES, 1) if len(text) > 2 and name.startswith(text.lower()))
    return next(named, 0)


def _serial(year: str, month: str, day: str) -> int | None:
    with suppress(ValueError, OverflowError):
        return to_serial(date(full_year(year), month_number(month), int(day)))
    return None


def period_as_text(value: Any) -> Any:
    """pandas' Period prints as the day or the month that it is. Anything else is left as it is."""
    return str(value) if type(value).__name__ == "Period" else value


def day(name: str, value: Any) -> int:
    """A reader. A time of day is dropped."""
    if type(value) is float and _FIRST <= (serial := value + serial_shift.get()) <= _LAST:
        return int(serial)  # the usual case comes first, as a book has three to a row
    found: float | None = None
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]").item()
    value = period_as_text(value)
    if isinstance(value, date | datetime):
        found = to_serial(value) if value == value else None  # pandas' missing time is a datetime
    elif isinstance(value, str) and any(options := readings(value)):
        if all(options) and options[0] != options[1]:
            both = " or ".join(str(to_date(option or 0)) for option in options)
            raise BadValue(f"{name} is {inputs.shown(value)}, which could be {both}: write it in that form")
        found = options[0] or options[1]
    else:
        with suppress(BadValue):
            found = inputs.number(name, value) + serial_shift.get()
    if found is not None and found > COMPACT:
        found = readings(f"{found - serial_shift.get():.0f}")[0]
    if found is None or not could_be_serial(found):
        raise BadValue(
            f"{name} is {inputs.shown(value)}, which is not a date from 1950 to 2199: enter one like 2027-02-26"
        )
    return int(found)


def is_date(value: Any) -> bool:
    """Whether a value is a date by its form, which a serial number is not."""
    value = period_as_text(value)
    return isinstance(value, date | np.datetime64) or (isinstance(value, str) and any(readings(value)))


def could_be_serial(number: float) -> bool:
    return _FIRST <= number < _LAST + 1


def is_serial(value: Any) -> bool:
    """A whole number that is a day of this century, in either of Excel's date systems."""
    return isinstance(value, int | float) and 35_000 <= value <= 73_050 and value % 1 == 0
