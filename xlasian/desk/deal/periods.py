"""The periods of a deal: a month, a strip such as Cal27, rows of dates, or a list of fixings."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month, first_day, last_day, month_of, months_between, to_date
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, dates, lists, months

MAX_PERIODS = 600
_YEAR = r"(?P<year>\d\d|\d{4})"
_LONG_YEAR = r"(?P<year>\d{4})"
_GAP = r"[-/' ’]*"
# Each with the months in one such part of a year.
_PARTS = [
    (re.compile(form, re.IGNORECASE | re.ASCII), length)
    for letter, digits, length in (("q", "[1-4]", 3), ("h", "[12]", 6))
    for part in (f"{letter} ?(?P<part>{digits})", f"(?P<part>{digits}) ?{letter}")
    for form in (f"{part}{_GAP}{_YEAR}", f"{_LONG_YEAR}{_GAP}{part}")
] + [(re.compile(form, re.IGNORECASE | re.ASCII), 12) for form in (rf"(?:cal|calendar|cy){_GAP}{_YEAR}", _LONG_YEAR)]
_THROUGH = re.compile(r"[-–—:]|\.\.|to|thru|through", re.IGNORECASE)
_LONGEST = 60  # letters in a period's name
_NAMED, _LOTS = f"{lists.DAYS} period periods month months", "lots lot volume"
_TABLES = ["first start from date day month", "last end to date day month", _LOTS], [_NAMED, _LOTS]  # their headers
_EXAMPLES = "Mar27, Q2 27, 2H27, Cal27 or Mar27-Jul27"


class Period(NamedTuple):
    """The days of one option."""

    first: int
    last: int
    lots: float | None = None
    listed: tuple[int, ...] = ()  # its fixings, if they are not every business day

    @property
    def label(self) -> str:
        month = month_of(self.first)
        is_month = (self.first, self.last) == (month.first, month.last) and not self.listed
        return str(month) if is_month else f"{to_date(self.first)} to {to_date(self.last)}"


def read(name: str, value: Any) -> list[Period] | None:
    rows = lists.named_rows(value, *_TABLES)
    if not rows:
        return None
    if len(rows) == len(rows[0]) == 1:
        found = [Period(month.first, month.last) for month in _months(name, rows[0][0])]
    elif len(rows[0]) == 1 or (len(rows) == 1 and _is_list(name, rows[0])):
        found = [_listed(name, [cell for row in rows for cell in row])]
    else:
        found = _of_rows(name, rows)
    if len(found) > MAX_PERIODS:
        raise OutOfRange(f"{name} has {len(found)} periods: give at most {MAX_PERIODS}")
    return found


def are_several(value: Any) -> bool:
    """Whether a range holds named periods, each for a price of its own. Two abreast are a first and a last."""
    rows = inputs.as_block(value)
    if len(lists.named_rows(rows, *_TABLES)) < len(filled := lists.named_rows(rows)) or not filled:
        return False  # it has a header
    cells = [cell for row in filled for cell in row if not inputs.is_blank(cell)]
    has_bounds = len(filled[0]) > 1 and all(_is_bound(cell) for row in filled for cell in row[:2])
    if _has_lots(filled) or (has_bounds and not (len(filled[0]) > 2 and all(map(_is_named, cells)))):
        return False
    return sum(map(_is_named, cells)) > 1


def _is_named(cell: Any) -> bool:
    return isinstance(cell, months.ShownAsMonth) or (not dates.is_date(cell) and bool(_span(cell)))


def _is_bound(cell: Any) -> bool:
    return dates.is_date(cell) or dates.is_serial(cell) or bool(months.named(cell))


def _part(text: str) -> tuple[Month, Month] | None:
    """The first and last month of a month, a quarter, a half or a year."""
    if month := months.named(text):
        return month, month
    for form, length in _PARTS:
        if (match := form.fullmatch(text.strip())) and (year := dates.full_year(match["year"])) in months.YEARS:
            first = Month(year, 1).plus(length * (int(match.groupdict().get("part", 1)) - 1))
            return first, first.plus(length - 1)
    return None


def _ranges(text: str) -> Iterator[tuple[Month, Month]]:
    """Each way to read it as from one part to another. The first may leave out its year, as in Nov-Mar27."""
    for mark in _THROUGH.finditer(text):
        start, end = text[: mark.start()].strip(), text[mark.end() :].strip()
        if end.isdecimal() and re.match("cal|cy", start, re.IGNORECASE):
            end = f"Cal{end}"
        if not start or not (last := _part(end)):
            continue
        own_year = (_part(f"{start} {year}") for year in (last[1].year, last[1].year - 1))
        if first := _part(start) or next((each for each in own_year if each and each[0] <= last[1]), None):
            yield first[0], last[1]


def _span(cell: Any) -> tuple[Month, Month] | None:
    text = inputs.shown(cell) if isinstance(cell, float) else str(cell)
    if len(text) > _LONGEST:
        return None
    readings = {found} if (found := _part(text)) else set(_ranges(text))
    return readings.pop() if len(readings) == 1 else None


def _months(name: str, cell: Any) -> list[Month]:
    inputs.pass_error(name, cell)
    if dates.is_date(cell) or dates.is_serial(cell):
        month = month_of(day := dates.day(name, cell))
        if day != month.first:
            raise BadValue(
                f"{name} is {to_date(day)}, which could be that one fixing or all of {month}: enter {month}, or "
                "a row of first and last date"
            )
        return [month]
    if not (span := _span(cell)):
        raise BadValue(f"{name} is {inputs.shown(cell)}: enter one such as {_EXAMPLES}, or rows of first and last date")
    first, last = span
    if last < first:
        raise OutOfRange(f"{name} is {inputs.shown(cell)}, which runs back from {first} to {last}: check its years")
    return months_between(first, last)


def _is_list(name: str, row: list[Any]) -> bool:
    """Whether one row is of fixings, and not of first date, last date and lots."""
    if len(row) == 3 and dates.is_serial(row[2]) and dates.is_serial(row[1]) and row[2] > row[1]:
        raise BadValue(
            f"{name} ends with {row[2]:g}, which could be lots or a third fixing: list fixings in a column, or give "
            "the lots as lots"
        )
    return len(row) > 3 or (len(row) == 3 and dates.is_date(row[2]))


def _listed(name: str, cells: list[Any]) -> Period:
    days = [day for [day] in inputs.filled(name, [[cell] for cell in cells], months.day_or_month)]
    listed = sorted(map(first_day, days))
    if any(isinstance(day, Month) for day in days) or all(to_date(day).day == 1 for day in listed):
        raise BadValue(
            f"{name} lists months, or dates that all fall on the 1st, so it could be a strip or one option's fixings: "
            "for a strip write one such as Mar27-Jul27, or give rows of first and last date"
        )
    return Period(listed[0], listed[-1], listed=tuple(listed))


def _has_lots(rows: Rows) -> bool:
    """Whether they are rows of a named period and its lots."""
    first, last = rows[-1][0], rows[-1][-1]
    are_years = all(isinstance(cell, int | float) and _span(cell) for cell in (first, last))
    return len(rows[0]) == 2 and isinstance(last, int | float) and not (_is_bound(last) or are_years)


def _of_rows(name: str, rows: Rows) -> list[Period]:
    if len(rows[0]) > 3:
        raise BadValue(f"{name} has {len(rows[0])} columns: give rows of first date, last date and optionally lots")
    if _has_lots(rows):
        return [
            Period(month.first, month.last, inputs.number(f"{name}'s lots", lots))
            for cell, lots in inputs.filled(name, rows)
            for month in _months(name, cell)
        ]
    found = []
    for first, last, *lots in inputs.filled(name, rows):
        start, end = months.day_or_month(name, first), months.day_or_month(name, last)
        size = inputs.number(f"{name}'s lots", lots[0]) if lots else None
        found.append(Period(first_day(start), last_day(end), size))
    return found
