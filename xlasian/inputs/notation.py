"""Numbers and dates as a file writes them. The whole file decides what 1.234 and 04/02/2027 mean, or the user must."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.dates import to_date
from xlasian.errors import BadValue
from xlasian.inputs import dates
from xlasian.inputs.table import Records

DECIMALS = "point", "comma"
ORDERS = "day-first", "month-first"
_NUMBER = re.compile(r"(\(?)([+-]?)[$€£¥]?([+-]?)([\d.,']*\d\.?)(e[+-]?\d{1,2})?(%?)[$€£¥]?(-?)(\)?)", re.I | re.ASCII)
_NAMES = "id", "underlying", "market", "unit"
_PLAIN = re.compile(r"-?\d{1,20}\.(\d\d?|\d{4,30})", re.ASCII)  # only three decimals could be thousands


def _number(text: str, mark: str) -> float | None:
    """The text as a number with this decimal mark, if it is one."""
    text = re.sub(r"(?<=\d)\s(?=\d)", "'", unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'"))
    if len(text) > 60 or not (match := _NUMBER.fullmatch("".join(text.split()))):
        return None
    opened, sign, inner_sign, digits, exponent, percent, trailing, closed = match.groups("")
    whole, _, fraction = digits.partition(mark)
    grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}(?:([.,'])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})", whole)
    signs = opened + sign + inner_sign + trailing
    if not grouped or not re.fullmatch(r"\d*", fraction) or len(opened) != len(closed) or len(signs) > 1:
        return None
    size = inputs.number("a number", f"{re.sub(r'[^0-9]', '', whole)}.{fraction}{exponent}{percent}")
    return size if signs in "+" else -size


def _as_numbers(text: str) -> Sequence[float | None]:
    return _number(text, "."), _number(text, ",")


def _as_dates(text: str) -> Sequence[date | None]:
    return [to_date(day) if day else None for day in dates.readings(text)]


class _Choice(NamedTuple):
    """Two ways in which a file may write one kind of value."""

    flag: str
    ways: Sequence[str]
    read: Callable[[str], Sequence[Any]]  # a text in each way; None in one that it does not fit


_DATES = _Choice("--dates", ORDERS, _as_dates)
_NUMBERS = _Choice("--decimal", DECIMALS, _as_numbers)


def _settled(
    file: str, texts: Iterable[str], choice: _Choice, stated: str | None, usual: str | None = None
) -> dict[str, Any]:
    """What each text is. One that fits neither way is left out, to be refused in its own row."""
    flag, ways, read = choice
    options = {text: read(text.strip().removeprefix("'")) for text in texts}
    shown = {ways[pair[0] is None] for pair in options.values() if (pair[0] is None) != (pair[1] is None)}
    way = stated or (None if len(shown) > 1 else next(iter(shown), usual))
    values = {}
    for text, pair in options.items():
        if not (found := [option for option in pair if option is not None]):
            continue
        if way is None and found[0] != found[-1]:
            raise BadValue(
                f"{file} has {inputs.shown(text)}, which could be {found[0]} or {found[-1]}, and the rest of it "
                f"does not settle which: add {flag} {ways[0]} or {flag} {ways[1]}"
            )
        values[text] = pair[ways.index(way)] if way else found[0]
        if values[text] is None:
            raise BadValue(f"{file} has {inputs.shown(text)}, which does not fit {flag} {way}: correct one of them")
    return values


def stated_day(name: str, text: str, order: str | None) -> int:
    """A date on the command line, where the order of day and month may have been given."""
    return dates.day(name, (dates.readings(text)[ORDERS.index(order)] if order else None) or text)


def normalise(
    file: str, tables: Sequence[Records], decimal: str | None, order: str | None, commas: bool, serial_shift: int
) -> None:
    """In place. A file whose cells are separated by `commas` has decimal points, unless it shows otherwise."""
    day_texts: dict[str, None] = {}
    texts: dict[str, None] = {}
    has_plain = False
    for row, place, is_day in _cells(tables):
        if not isinstance(cell := row[place], str):
            continue
        if not _PLAIN.fullmatch(cell):
            (day_texts if is_day else texts)[cell] = None
            continue
        if not has_plain:  # one speaks for them all, which spares a large file a table of its every number
            texts[cell], has_plain = None, True
        row[place] = float(cell)

    days = _settled(file, day_texts, _DATES, order)
    numbers = _settled(
        file,
        [*texts, *(text for text in day_texts if text not in days)],
        _NUMBERS,
        decimal,
        "point" if commas else None,
    )
    for row, place, is_day in _cells(tables):
        if isinstance(cell := row[place], str):
            row[place] = days[cell] if is_day and cell in days else numbers.get(cell, cell)
        if serial_shift and is_day and type(row[place]) in (int, float) and dates.could_be_serial(row[place]):
            row[place] += serial_shift


def _cells(tables: Sequence[Records]) -> Iterator[tuple[list[Any], int, bool]]:
    """The row and place of each cell that is not a name, and whether its column is of dates."""
    for table in tables:
        read = {name: place for name, place in table.columns.items() if name not in _NAMES}
        columns = [(place, name.endswith("date") or name in ("holidays", "period")) for name, place in read.items()]
        for row in table.rows:
            for place, is_day in columns:
                yield row, place, is_day
