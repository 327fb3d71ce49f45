"""Numbers and dates as a file writes them. The whole file decides what 1.234 and 04/02/2027 mean, or the user must."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.dates import to_date
from xlasian.errors import BadValue
from xlasian.inputs import dates, price_marks, written_numbers
from xlasian.inputs.as_of_dates import AS_OF, MONTH
from xlasian.inputs.table import Records

_NAME_COLUMNS = (
    "id",
    "underlying",
    "market",
    "unit",
    "price_unit",
    "currency",
)  # whose cells stay text, whatever they look like
_CHECKING_COLUMNS = AS_OF, MONTH  # which no price depends on, so they must not get a file refused
_DATE_COLUMNS = "holidays", "period"  # besides those whose names end in date
# 72.5 or -0.1234, whose point must be a decimal one. Only with three decimals could it mark thousands.
_PLAIN_DECIMAL = re.compile(r"-?\d{1,20}\.(\d\d?|\d{4,30})", re.ASCII)

_BothWays = Sequence[float | date | None]  # a text's value in each of two ways; None in one that it does not fit


class _Ambiguity(NamedTuple):
    """Two ways in which a file may write one kind of value."""

    flag: str  # by which the user says which
    ways: tuple[str, str]
    read: Callable[[str], _BothWays]


def _as_numbers(text: str) -> _BothWays:
    """A text as a number with a decimal point, and as one with a decimal comma."""
    return written_numbers.read(text, "."), written_numbers.read(text, ",")


def _as_dates(text: str) -> _BothWays:
    """A text as a date with its day first, and as one with its month first."""
    return [to_date(day) if day else None for day in dates.readings(text)]


_DATE_ORDER = _Ambiguity("--dates", ("day-first", "month-first"), _as_dates)
_DECIMAL_MARK = _Ambiguity("--decimal", ("point", "comma"), _as_numbers)


def stated_day(name: str, text: str, order: str | None) -> int:
    """Reads a date on the command line, where the order of day and month may have been given."""
    in_that_order = dates.readings(text)[_DATE_ORDER.ways.index(order)] if order else None
    return dates.day(name, in_that_order or text)


def is_day_first(texts: Iterable[str]) -> bool | None:
    """Whether these dates have their day before their month; None if they do not show, or disagree."""
    way = _way_shown(map(_as_dates, texts), _DATE_ORDER.ways, usual=None)
    return None if way is None else way == _DATE_ORDER.ways[0]


def normalise(
    file: str, tables: Sequence[Records], decimal: str | None, order: str | None, commas: bool, serial_shift: int
) -> None:
    """Turns the texts in a file's tables into numbers and dates, in place, and adds `serial_shift` to serial numbers.

    `decimal` and `order` are what the user has said, if anything. A file whose cells are separated by `commas` has
    decimal points, unless it shows otherwise. Refuses a text that could be two values, or does not fit what was said.
    """
    marked_cells = _take_marks(tables)
    texts = _take_plain_decimals(tables)
    days = _values(file, texts.among_dates, _DATE_ORDER, stated=order)
    not_days = [*texts.among_numbers, *(text for text in texts.among_dates if text not in days)]
    numbers = _values(file, not_days, _DECIMAL_MARK, stated=decimal, usual="point" if commas else None)

    for row, place, is_of_dates in _cells(tables):
        cell = row[place]
        if isinstance(cell, str):
            row[place] = cell = days[cell] if is_of_dates and cell in days else numbers.get(cell, cell)
        if serial_shift and is_of_dates:
            row[place] = _shifted(cell, serial_shift)

    for row, place, mark in marked_cells:
        row[place] = f"{row[place]}{mark}"
    known_order = order or _way_shown(map(_as_dates, days), _DATE_ORDER.ways, usual=None)
    for table in tables:
        _normalise_as_of(table, known_order, serial_shift)


def _shifted(cell: Any, serial_shift: int) -> object:
    """A cell from a column of dates, with the shift added if it is a serial number."""
    return cell + serial_shift if type(cell) in (int, float) and dates.could_be_serial(cell) else cell


def _normalise_as_of(table: Records, order: str | None, serial_shift: int) -> None:
    """Reads the dates on which a table's rows were taken, in place, as far as the order of day and month is known."""
    place = table.columns.get(AS_OF)
    if place is None:
        return
    for row in table.rows:
        cell = row[place]
        if order and isinstance(cell, str):
            row[place] = _as_dates(cell)[_DATE_ORDER.ways.index(order)] or cell
        else:
            row[place] = _shifted(cell, serial_shift)


class _MarkedCell(NamedTuple):
    """Where a price had a mark such as the s of 70,40s."""

    row: list[Any]
    place: int
    mark: str


def _take_marks(tables: Sequence[Records]) -> list[_MarkedCell]:
    """Takes the marks off prices, in place, so that their figures are read as the file's others are."""
    marked_cells = []
    for table in tables:
        if (place := table.columns.get("price")) is None:
            continue
        for row in table.rows:
            if price := price_marks.marked(row[place]):
                row[place] = price.figure
                marked_cells.append(_MarkedCell(row, place, price.mark))
    return marked_cells


class _DistinctTexts(NamedTuple):
    """A file's texts, by the kind of column that they are in. Each dict is a set in the file's order."""

    among_dates: dict[str, None]
    among_numbers: dict[str, None]


def _take_plain_decimals(tables: Sequence[Records]) -> _DistinctTexts:
    """Turns plain decimals such as 72.5 into numbers, in place, and returns the texts that are left.

    The first plain decimal is returned too, to show that the file has decimal points. Leaving out the rest spares a
    large file a table of its every number.
    """
    among_dates: dict[str, None] = {}
    among_numbers: dict[str, None] = {}
    has_plain = False
    for row, place, is_of_dates in _cells(tables):
        cell = row[place]
        if not isinstance(cell, str):
            continue
        if _PLAIN_DECIMAL.fullmatch(cell):
            row[place] = float(cell)
            if not has_plain:
                among_numbers[cell] = None
                has_plain = True
        elif is_of_dates:
            among_dates[cell] = None
        else:
            among_numbers[cell] = None
    return _DistinctTexts(among_dates, among_numbers)


def _values(
    file: str, texts: Iterable[str], ambiguity: _Ambiguity, stated: str | None, usual: str | None = None
) -> dict[str, float | date]:
    """The value of each text, in the way that is stated or else that the texts show. One that fits neither way is left
    out, to be refused in its own row. Refuses one that fits only the other way, or that nothing settles."""
    flag, ways, read = ambiguity
    readings = {text: read(text.strip().removeprefix("'")) for text in texts}
    way = stated or _way_shown(readings.values(), ways, usual)
    values = {}
    for text, both_ways in readings.items():
        fitting = [value for value in both_ways if value is not None]
        if not fitting:
            continue
        if way is None and fitting[0] != fitting[-1]:
            raise BadValue(
                f"{file} has {inputs.shown(text)}, which could be {fitting[0]} or {fitting[-1]}, and the rest of it "
                f"does not settle which: add {flag} {ways[0]} or {flag} {ways[1]}"
            )
        value = both_ways[ways.index(way)] if way else fitting[0]
        if value is None:
            raise BadValue(f"{file} has {inputs.shown(text)}, which does not fit {flag} {way}: correct one of them")
        values[text] = value
    return values


def _way_shown(readings: Iterable[_BothWays], ways: tuple[str, str], usual: str | None) -> str | None:
    """The way shown by the texts that fit only one; the `usual` way if there are none, and None if they disagree."""
    first_way, second_way = ways
    shown = set()
    for first, second in readings:
        if first is not None and second is None:
            shown.add(first_way)
        elif first is None and second is not None:
            shown.add(second_way)
    if not shown:
        return usual
    return shown.pop() if len(shown) == 1 else None


def _cells(tables: Sequence[Records]) -> Iterator[tuple[list[Any], int, bool]]:
    """The row and place of each cell that is read and is not a name, and whether its column is of dates. They are bare
    tuples, as a file may have millions."""
    for table in tables:
        columns = [
            (place, name.endswith("date") or name in _DATE_COLUMNS)
            for name, place in table.columns.items()
            if name not in (*_NAME_COLUMNS, *_CHECKING_COLUMNS)
        ]
        for row in table.rows:
            for place, is_of_dates in columns:
                yield row, place, is_of_dates
