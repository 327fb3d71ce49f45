"""Calendar months, as desks write them."""

import re
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month, month_of
from xlasian.errors import BadValue
from xlasian.inputs import dates

CODES = "FGHJKMNQUVXZ"  # the exchanges' letters for January to December
_WRITTEN = [
    re.compile(pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})(?:[-/ M]|\.?(?=\d\d))(?P<month>\d\d?)",  # 2027-11; but 2027.1 could be October
        r"(?P<month>\d\d?)[-/. ](?P<year>\d{4})",
        r"(?P<month>[a-z]+)[-/., '’]*(?P<year>\d\d|\d{4})",
        r"(?P<year>\d{4})[-/ ]*(?P<month>[a-z]{3,})",
    )
]
_CODE = re.compile(rf"([A-Z][A-Z0-9]{{0,3}}?)?\s?([{CODES}])(\d|\d\d|\d{{4}})(?: COMDTY|\.[A-Z]+)?", re.ASCII)
_STALE = 12  # months for which an expired contract may stay on a screen
YEARS = range(1950, 2200)


class Code(NamedTuple):
    """A futures contract's, such as CLH7."""

    root: str
    number: int  # of the month
    digits: str  # of the year

    def month(self, now: Month) -> Month:
        """A year of one digit is the first that has not long expired."""
        if len(self.digits) > 1:
            return Month(dates.full_year(self.digits), self.number)
        month = Month(now.year // 10 * 10 - 10 + int(self.digits), self.number)
        while month < now.plus(-_STALE):
            month = month._replace(year=month.year + 10)
        return month

    def __str__(self) -> str:
        return f"{self.root}{CODES[self.number - 1]}{self.digits}"


class ShownAsMonth(date):
    """The date in a cell whose format leaves the day out. It is a day to every reader but those of this module."""


@lru_cache(4096)
def _written(text: str) -> Month | None:
    match = next(filter(None, (pattern.fullmatch(text.strip()) for pattern in _WRITTEN)), None)
    if not match:
        return None
    year, name = dates.full_year(match["year"]), match["month"].upper()
    number = CODES.index(name) + 1 if len(name) == 1 and name in CODES else dates.month_number(name)
    return Month(year, number) if year in YEARS and 1 <= number <= 12 else None


def named(value: Any) -> Month | None:
    """The month that a value can only be: text such as Mar27, a number such as 202703, or pandas' monthly period."""
    if isinstance(value, int | float):
        return _written(f"{value:.0f}") if 100 * YEARS.start < value < 100 * YEARS.stop and value % 1 == 0 else None
    value = dates.period_as_text(value)
    return _written(value) if isinstance(value, str) else None


def coded(value: Any) -> Code | None:
    """Not a month's name with a digit after it, though JAN7 could be a July."""
    match = _CODE.fullmatch(value.strip().upper()) if isinstance(value, str) else None
    if not match or dates.month_number(f"{match[1] or ''}{match[2]}"):
        return None
    return Code(match[1] or "", CODES.index(match[2]) + 1, match[3])


def day_or_month(name: str, value: Any) -> int | Month:
    """A reader of where an average starts or ends."""
    if isinstance(value, ShownAsMonth):
        month = month_of(serial := dates.day(name, value))
        if month.first < serial < month.last:
            raise BadValue(
                f"{name} holds {inputs.shown(value)} but is shown as {month}, so it could be that day or the whole "
                f"month: format it as a day, or enter {month.year}-{month.number:02}"
            )
        return month
    return named(value) or dates.day(name, value)
