"""Dates, held as Excel's serial numbers in its 1900 system. The clock is never read."""

import re
from contextlib import suppress
from contextvars import ContextVar
from datetime import date
from functools import lru_cache
from typing import NamedTuple, TypeGuard

import numpy as np

from xlasian import inputs
from xlasian.core.dates import MONTH_NAMES, to_date, to_serial
from xlasian.errors import BadValue
from xlasian.inputs import frames

SHIFT_1904 = 1462  # days from the start of Excel's 1900 system to that of its 1904 system
serial_shift = ContextVar("serial_shift", default=0)  # what the calling workbook's serial numbers lack

_FIRST, _LAST = 18_264, 109_574  # 1950 to 2199: a number outside is more likely a price or a count of years
_CENTURY_FIRST, _CENTURY_LAST = 35_000, 73_050  # from just before 2000 in the 1904 system, to 2099 in that of 1900
_COMPACT_ABOVE = 19_000_000  # a larger number is a date like 20270226
_COMPACT_DATE = re.compile(r"^(\d{4})(\d\d)(\d\d)$")  # 20270226
_WEEKDAY = r"(?:[a-z]{3,9},\s+)?"  # "Friday, ", or nothing
# "26th ", "Feb-" or "2027/". It takes a whole number or word, or 2027-11 would be the 1st of month 1.
_PART = r"(\d+(?!\d)|[a-z]+(?![a-z]))(?:st|nd|rd|th)?[-/., ]*"
_TIME = r"(?:[ T]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[AP]M|Z|[+-]\d\d:?\d\d)?)?"  # " 2:30 PM", "T14:30:00Z", nothing
_DATE = re.compile(rf"{_WEEKDAY}{_PART}{_PART}(\d+){_TIME}", re.IGNORECASE)  # 2027-02-26; Fri, 26 Feb 27 14:30


class DateReadings(NamedTuple):
    """A text's serial number in each order, or None where it is no date. They differ only for forms like 04/02/2027."""

    day_first: int | None
    month_first: int | None

    @property
    def are_two_dates(self) -> bool:
        return bool(self.day_first and self.month_first) and self.day_first != self.month_first


class UnsettledInFrame(str):
    """Text that could be two dates, from a frame whose other dates do not show which."""


@lru_cache(4096)
def readings(text: str) -> DateReadings:
    """The dates that a text could be, taken day first and taken month first."""
    text = _COMPACT_DATE.sub(r"\1-\2-\3", text.strip())
    match = _DATE.fullmatch(text)
    if not match or text.replace(".", "", 1).isdigit():  # a number such as 12.527 is no date
        return DateReadings(None, None)
    first, second, third = match.groups()
    if len(first) == 4 and first.isdigit():
        year_first = _serial(first, second, third)
        return DateReadings(year_first, year_first)
    day_first, month_first = _serial(third, second, first), _serial(third, first, second)
    if (first + second).isdigit():
        return DateReadings(day_first, month_first)
    with_month_named = day_first or month_first
    return DateReadings(with_month_named, with_month_named)


def full_year(digits: str) -> int:
    """The year that these digits write. Two digits are a year from 1970 to 2069."""
    year = int(digits)
    if len(digits) != 2:
        return year
    return year + (2000 if year < 70 else 1900)


def month_number(text: str) -> int:
    """A month's number, from its digits or from three or more letters of its name; 0 for any other text."""
    with suppress(ValueError):  # from thousands of digits, which int() refuses
        if text.isdecimal():
            return int(text)
    named = (number for number, name in enumerate(MONTH_NAMES, 1) if len(text) > 2 and name.startswith(text.lower()))
    return next(named, 0)


def _serial(year: str, month: str, day: str) -> int | None:
    """The serial number of the date with these parts; None if there is no such date."""
    with suppress(ValueError, OverflowError):
        return to_serial(date(full_year(year), month_number(month), int(day)))
    return None


def day(name: str, value: object) -> int:
    """Reads a date, and drops any time of day. Refuses one outside 1950 to 2199, and text that could be two."""
    if type(value) is float and _FIRST <= (shifted := value + serial_shift.get()) <= _LAST:
        return int(shifted)  # the usual case comes first, as a book has three to a row
    value = frames.period_as_text(value)
    if isinstance(value, np.datetime64):
        with suppress(OverflowError):  # from a unit under a nanosecond, which is refused below
            value = value.astype("datetime64[D]").item()

    serial: float | None = None
    if isinstance(value, date):
        serial = None if frames.is_missing_time(value) else to_serial(value)
    elif isinstance(value, str) and any(both_ways := readings(value)):
        if both_ways.are_two_dates:
            raise _could_be_two(name, value)
        serial = both_ways.day_first or both_ways.month_first
    else:
        with suppress(BadValue):  # what is no number is refused below, as no date
            serial = inputs.number(name, value) + serial_shift.get()

    if serial is not None and serial > _COMPACT_ABOVE:
        serial = readings(f"{serial - serial_shift.get():.0f}").day_first
    if serial is None or not could_be_serial(serial):
        raise BadValue(
            f"{name} is {inputs.shown(value)}, which is not a date from 1950 to 2199: enter one like 2027-02-26"
        )
    return int(serial)


def _could_be_two(name: str, text: str) -> BadValue:
    """The refusal of a text that is one date with its day first, and another with its month first."""
    both = " or ".join(str(to_date(serial)) for serial in readings(text) if serial)
    stated = f"{name} is {inputs.shown(text)}, which could be {both}"
    if isinstance(text, UnsettledInFrame):
        return BadValue(
            f"{stated}, and the rest of its frame does not settle which: turn the text into dates, as "
            'pandas.to_datetime does with format="%d/%m/%Y" or "%m/%d/%Y"'
        )
    return BadValue(f"{stated}: write it in that form")


def is_date(value: object) -> bool:
    """Whether a value is a date by its form, which a serial number is not."""
    value = frames.period_as_text(value)
    return isinstance(value, date | np.datetime64) or (isinstance(value, str) and any(readings(value)))


def could_be_serial(number: float) -> bool:
    """Whether a number is that of a day from 1950 to 2199, with or without a time of day."""
    return _FIRST <= number < _LAST + 1


def is_serial(value: object) -> TypeGuard[float]:
    """Whether a value is a whole number that is a day of this century, in either of Excel's date systems."""
    return isinstance(value, int | float) and _CENTURY_FIRST <= value <= _CENTURY_LAST and value % 1 == 0
