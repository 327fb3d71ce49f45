"""Tables with a header row, as people lay them out: a title above, blank rows, a line of sums."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, frames, is_blank
from xlasian.inputs.headers import Vocabulary

MAX_ROWS = 200_000
HEADER_DEPTH = 50  # rows in which the header is looked for
_SAMPLE = 200  # cells
_LONGEST_TITLE = 60  # letters, so that a reason stays short
_TOTAL = re.compile(r"\s*(sub|grand)?[\s-]*totals?:?\s*", re.IGNORECASE)


class Records(NamedTuple):
    columns: dict[str, int]
    rows: Rows  # below the header, none blank
    header: Sequence[Any]  # up to its last name; a value beyond it shows that a row's cells have slipped

    def cell(self, row: Sequence[Any], name: str) -> Any:
        """None if it is blank, or there is no such column."""
        place = self.columns.get(name)
        return None if place is None or is_blank(row[place]) else row[place]

    def cells(self, place: int) -> Iterator[Any]:
        """Those of a column that are not blank."""
        return (row[place] for row in self.rows if not is_blank(row[place]))

    def sample(self, place: int) -> list[Any]:
        """Enough of them to tell what the column holds."""
        return list(islice(self.cells(place), _SAMPLE))

    def has_values(self, name: str) -> bool:
        return name in self.columns and bool(self.sample(self.columns[name]))

    def unread(self) -> list[int]:
        """The places of the other columns that have a name or a value."""
        others = (place for place in range(len(self.header)) if place not in self.columns.values())
        return [place for place in others if not is_blank(self.header[place]) or self.sample(place)]

    def title(self, place: int) -> str:
        """A column, as a reason names it."""
        return (
            f"column {place + 1}" if is_blank(self.header[place]) else str(self.header[place]).strip()[:_LONGEST_TITLE]
        )

    def has_slipped(self, row: Sequence[Any]) -> bool:
        return len(row) > len(self.header) and not all(map(is_blank, row[len(self.header) :]))

    def check_width(self, row: Sequence[Any]) -> None:
        if self.has_slipped(row):
            raise BadValue("a row has more cells than its header: look for a separator inside a number or a name")


def filled_rows(label: str, value: Any) -> Rows:
    rows = inputs.without_blank_rows(frames.as_table(label, value))
    inputs.pass_error(label, rows[0][0] if len(rows) == 1 else None)
    return rows


def header_at(rows: Sequence[Sequence[Any]], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many of the vocabulary's names the likeliest header has, and its row."""
    counts = list(map(vocabulary.count, rows[:HEADER_DEPTH])) or [0]
    return max(counts), counts.index(max(counts))


def below(label: str, rows: Rows, top: int) -> Records:
    """The table whose header is this row, with no column yet named. A header that is repeated is passed over."""
    if len(rows) - top - 1 > MAX_ROWS:
        raise OutOfRange(f"{label} has over {MAX_ROWS:,} rows: split it")
    header = rows[top]
    width = max(place for place, cell in enumerate(header) if not is_blank(cell)) + 1
    return Records({}, [row for row in rows[top + 1 :] if row != header], header[:width])


def with_columns(table: Records, columns: dict[str, int]) -> Records:
    return Records(columns, [row for row in table.rows if not _is_total(row, columns)], table.header)


def _is_total(row: Sequence[Any], columns: Mapping[str, int]) -> bool:
    """A line of sums: it says so, and has neither a date nor a spot."""
    label = row[1] if is_blank(row[0]) and len(row) > 1 else row[0]
    if not (isinstance(label, str) and _TOTAL.fullmatch(label)):
        return False
    telling = (row[place] for name, place in columns.items() if name in ("S", "period") or name.endswith("date"))
    return all(is_blank(cell) or cell is label for cell in telling)


def key(name: Any) -> str:
    """An underlying's name, as tables are matched on it."""
    inputs.pass_error("underlying", name)
    text = inputs.shown(name) if isinstance(name, float) else str(name)
    return unicodedata.normalize("NFKC", text).strip(" \t.").casefold()
