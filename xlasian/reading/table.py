"""Tables with a header row, as people lay them out: a title above, blank rows, any letter case, everyday names."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from xlasian import reading
from xlasian.errors import BadValue, OutOfRange
from xlasian.reading import Rows, is_blank, squeeze

MAX_ROWS = 200_000
HEADER_DEPTH = 50  # rows in which the header is looked for
_TOTAL = re.compile(r"\s*(sub|grand)?\s*totals?:?\s*", re.IGNORECASE)
_EVERYDAY = {
    "id": "trade id|trade|deal id|deal",
    "S": "spot|spot price",
    "K": "strike|strike price",
    "r": "rate|interest rate",
    "q": "yield|dividend|dividend yield|foreign rate",
    "sigma": "vol|volatility",
    "vol": "sigma|volatility",
    "T": "years|expiry|maturity",
    "call_put": "type|option type|call/put|put/call|put call|cp|c/p",
    "style": "exercise",
    "quantity": "qty",
    "quote": "premium",
    "value_date": "valuation date",
    "first_date": "start date",
    "last_date": "end date",
    "pay_date": "payment date",
    "holidays": "calendar|holiday",
    "forward": "fwd|forward price",
    "correlation": "corr",
}


class Records(NamedTuple):
    columns: dict[str, int]
    rows: Rows  # below the header, none blank
    width: int  # of the header; a value beyond it shows that a row's cells have slipped


def _spellings(names: Collection[str]) -> dict[str, str]:
    return {squeeze(form): name for name in names for form in [name, *_EVERYDAY.get(name, name).split("|")]}


def header_at(rows: Sequence[Sequence[Any]], names: Collection[str]) -> tuple[int, int]:
    """How many of these names the likeliest header has, and its row."""
    known = _spellings(names)
    counts = [len({known.get(squeeze(str(cell))) for cell in row} - {None}) for row in rows[:HEADER_DEPTH]] or [0]
    return max(counts), counts.index(max(counts))


def _columns(label: str, header: Sequence[Any], names: Collection[str]) -> dict[str, int]:
    """Columns of the user's own, such as a trader's name, are passed over. A near miss is not."""
    known, columns = _spellings(names), dict[str, int]()
    for position, cell in enumerate(header):
        reading.pass_error(f"the header of {label}", cell)
        word = squeeze(str(cell))
        if word in known:
            if (earlier := columns.setdefault(known[word], position)) != position:
                raise BadValue(f"{label} has two columns for {known[word]}, {header[earlier]!r} and {cell!r}: keep one")
            continue
        bare = re.sub(r"[(\[].*|[^a-z/]", "", word)  # a unit in a header may change what its numbers mean
        near = [form for form in known if sorted(form) == sorted(bare)] + get_close_matches(bare[:40], known, 1, 0.8)
        if near := [form for form in near if known[form] != "id"]:  # "trader" is no misspelling of "trade"
            raise BadValue(
                f"{label} has a column {reading.shown(cell)}: did you mean {known[near[0]]}? Correct it or rename it"
            )
    return columns


def _is_total(row: Sequence[Any], columns: dict[str, int]) -> bool:
    """A line of sums under dated trades: it says so, and has neither a date nor a spot."""
    if not (isinstance(row[0], str) and _TOTAL.fullmatch(row[0])):
        return False
    return all(is_blank(row[position]) for name, position in columns.items() if name == "S" or name.endswith("date"))


def _cells(value: Any) -> Rows:
    if hasattr(value, "columns"):  # a DataFrame, whose blanks are NaN
        frame = value.reset_index() if value.index.name else value
        return [list(frame.columns), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]
    return reading.as_block(value)


def records(label: str, value: Any, names: Sequence[str], needed: int = 0) -> Records | None:
    """A reader. The first `needed` names must be there, and are taken in order if there is no header."""
    if isinstance(value, Records):
        return value
    rows = [row for row in _cells(value) if not all(map(is_blank, row))]
    if not rows:
        return None
    reading.pass_error(label, rows[0][0] if len(rows) == 1 else None)
    count, top = header_at(rows, names)
    if count < 2:
        if not needed or not needed <= len(rows[0]) <= len(names):
            raise BadValue(f"{label} has no header row: name its columns, such as {', '.join(names[:4])}")
        return Records({name: position for position, name in enumerate(names[: len(rows[0])])}, rows, len(rows[0]))
    header, columns = rows[top], _columns(label, rows[top], names)
    if missing := [name for name in names[:needed] if name not in columns]:
        raise BadValue(f"{label} has no {missing[0]} column: add one")
    if len(rows) - top - 1 > MAX_ROWS:
        raise OutOfRange(f"{label} has over {MAX_ROWS:,} rows: split it")
    width = max(position for position, cell in enumerate(header) if not is_blank(cell)) + 1
    return Records(columns, [row for row in rows[top + 1 :] if row != header and not _is_total(row, columns)], width)


def check_width(row: Sequence[Any], width: int) -> None:
    if len(row) > width and not all(map(is_blank, row[width:])):
        raise BadValue("a row has more cells than its header: look for a separator inside a number or a name")


def key(name: Any) -> str:
    """An underlying's name, as tables are matched on it."""
    reading.pass_error("underlying", name)
    text = reading.shown(name) if isinstance(name, float) else str(name)
    return unicodedata.normalize("NFKC", text).strip(" \t.").casefold()
