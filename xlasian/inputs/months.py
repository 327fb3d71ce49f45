"""Calendar months, as desks write them."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month, month_of
from xlasian.errors import BadValue
from xlasian.inputs import dates, frames, typed_months

YEARS = range(1950, 2200)  # in which a month may fall
LETTERS = "FGHJKMNQUVXZ"  # the exchanges' letters for January to December
_MONTH_FORMS = [
    re.compile(form, re.IGNORECASE | re.ASCII)
    for form in (
        r"(?P<year>\d{4})(?:[-/ M]|\.?(?=\d\d))(?P<month>\d\d?)",  # 2027-11, 202711; not 2027.1, which may be October
        r"(?P<month>\d\d?)[-/. ](?P<year>\d{4})",  # 11/2027
        r"(?P<month>[a-z]+)[-/., '’]*(?P<year>\d\d|\d{4})",  # Nov27, November 2027, X27
        r"(?P<year>\d{4})[-/ ]*(?P<month>[a-z]{3,})",  # 2027 Nov
    )
]
_ROOT = r"(?P<root>[A-Z][A-Z0-9]{0,3}?)?"  # CL, or nothing
_VENDORS_SUFFIX = r"(?: COMDTY|\.[A-Z]+)?"  # " COMDTY", ".NYM", or nothing
_CODE = re.compile(rf"{_ROOT}\s?(?P<letter>[{LETTERS}])(?P<year>\d|\d\d|\d{{4}}){_VENDORS_SUFFIX}", re.ASCII)  # CLH7
_BRACKETED = re.compile(r"(?P<outer>[^()]+)\((?P<inner>[^()]+)\)")  # CLK27 (May '27)
_LONGEST_PAIR = 40  # letters in a code with its month
_OWN_NAMES = {"JLY": "JUL"}  # CME's, for a month
_STALE_MONTHS = 12  # for which an expired contract may stay on a screen


class ContractCode(NamedTuple):
    """A futures contract's code, such as CLH7."""

    root: str
    number: int  # of the month, from 1
    digits: str  # of the year: one, two or four

    def month(self, now: Month) -> Month:
        """The contract's month. A year of one digit is the first for which the contract has not long expired."""
        if len(self.digits) > 1:
            return Month(dates.full_year(self.digits), self.number)
        last_decade = now.year // 10 * 10 - 10
        month = Month(last_decade + int(self.digits), self.number)
        while month < now.plus(-_STALE_MONTHS):
            month = month._replace(year=month.year + 10)
        return month

    def is_for(self, month: Month) -> bool:
        """Whether it could be the code of this month's contract."""
        return self.month(now=month) == month

    def __str__(self) -> str:
        return f"{self.root}{LETTERS[self.number - 1]}{self.digits}"


class CodeAndMonth(NamedTuple):
    """A code and a month that are written together, and should be of one contract."""

    code: ContractCode
    month: Month


class ShownAsMonth(date):
    """The date in a cell whose format leaves the day out. It is a day to every reader but those of this module."""


@lru_cache(4096)
def _month_in(text: str) -> Month | None:
    """The month that a text writes, by the first form that it fits; or None."""
    for form in _MONTH_FORMS:
        if match := form.fullmatch(text.strip()):
            year, word = dates.full_year(match["year"]), match["month"].upper()
            is_letter = len(word) == 1 and word in LETTERS
            number = LETTERS.index(word) + 1 if is_letter else dates.month_number(_OWN_NAMES.get(word, word))
            return Month(year, number) if year in YEARS and 1 <= number <= 12 else None
    return None


def named(value: object) -> Month | None:
    """The month that a value can only be: text such as Mar27, a number such as 202703, or a monthly period."""
    if isinstance(value, int | float):
        is_year_and_month = 100 * YEARS.start < value < 100 * YEARS.stop and value % 1 == 0
        return _month_in(f"{value:.0f}") if is_year_and_month else None
    value = frames.period_as_text(value)
    return _month_in(value) if isinstance(value, str) else None


def coded(value: object) -> ContractCode | None:
    """The contract code that a value is, alone or beside its own month; or None."""
    if not isinstance(value, str):
        return None
    if code := _code_in(value):
        return code
    both = code_beside_month(value)
    return both.code if both and both.code.is_for(both.month) else None


def code_beside_month(value: object) -> CodeAndMonth | None:
    """The code and the month in text such as CLK27 (May '27) or MAY 2027 CLK7, whether or not they agree; or None."""
    if not isinstance(value, str) or len(value) > _LONGEST_PAIR:
        return None
    text = value.strip()
    if bracketed := _BRACKETED.fullmatch(text):
        splits = [bracketed.groups()]
    else:
        splits = [(text[:place], text[place:]) for place, letter in enumerate(text) if letter.isspace()]
    for first, second in splits:
        for code_text, month_text in (first, second), (second, first):
            if (code := _code_in(code_text)) and code.root and (month := _month_in(month_text)):
                return CodeAndMonth(code, month)
    return None


def _code_in(text: str) -> ContractCode | None:
    """The contract code that a text is, or None. JAN7 is no code, as JAN is a month's name and not JA's July."""
    if not (match := _CODE.fullmatch(text.strip().upper())):
        return None
    root, letter, year_digits = match.groups("")
    if dates.month_number(root + letter):
        return None
    return ContractCode(root, LETTERS.index(letter) + 1, year_digits)


def is_day_or_month(value: object) -> bool:
    """Whether a value looks like a date, a serial number or a month."""
    return dates.is_date(value) or dates.is_serial(value) or bool(named(value))


def day_or_month(name: str, value: object) -> int | Month:
    """Reads where an average starts or ends. Refuses a day inside a month, in a cell that shows only the month."""
    if isinstance(value, ShownAsMonth):
        serial = dates.day(name, value)
        month = month_of(serial)
        if month.first < serial < month.last:
            raise BadValue(
                f"{name} holds {inputs.shown(value)} but is shown as {month}, so it could be that day or the whole "
                f"month: format it as a day, or enter {month.year}-{month.number:02}"
            )
        return month
    if named_month := named(value):
        return named_month
    serial = dates.day(name, value)
    return serial if isinstance(value, str) else typed_months.marked(serial)
