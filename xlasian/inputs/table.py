"""Tables with a header row, as people lay them out: a title above, blank rows, lines of sums, a footer."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, frames, is_blank, notes, summary_rows
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.values import in_plain_letters
from xlasian.inputs.written_units import Unit

MAX_ROWS = 200_000
HEADER_DEPTH = 50  # rows in which the header is looked for
_SAMPLE_CELLS = 200  # enough to tell what a column holds
_LONGEST_TITLE = 60  # letters, so that a reason stays short
_ROWS_SHOWN = 10  # of those that are passed over


class Records(NamedTuple):
    """A table's rows, and the columns in them that are understood."""

    columns: dict[str, int]  # the place of each, by its name in the vocabulary
    rows: Rows  # below the header, none blank
    header: Sequence[Any]  # up to its last name; a value beyond it shows that a row's cells have slipped
    name: str = "the table"  # as a note calls it
    was_wide: bool = False  # whether its underlyings were the headings of columns
    units: Mapping[str, Unit] = {}  # those that headings state, by the column's name
    declared: Collection[int] = ()  # the places of the columns that the user has named, or said to ignore
    captions: Sequence[str] = ()  # the texts above its header, and the first of each remark among its rows

    def cell(self, row: Sequence[object], name: str) -> Any:
        """A row's cell in the named column; None if it is blank, or there is no such column."""
        place = self.columns.get(name)
        return None if place is None or is_blank(row[place]) else row[place]

    def cells(self, place: int) -> Iterator[Any]:
        """The cells of a column that are not blank."""
        return (row[place] for row in self.rows if not is_blank(row[place]))

    def sample(self, place: int) -> list[Any]:
        """The first cells of a column that are not blank: enough to tell what it holds."""
        return list(islice(self.cells(place), _SAMPLE_CELLS))

    def sample_of(self, name: str) -> list[Any]:
        """The `sample` of the named column, which is empty if there is none."""
        return self.sample(self.columns[name]) if name in self.columns else []

    def has_values(self, name: str) -> bool:
        """Whether there is such a column, with something in it."""
        return bool(self.sample_of(name))

    def unread(self) -> list[int]:
        """The places of the columns that are neither understood nor ignored, but have a heading or a value."""
        known = {*self.columns.values(), *self.declared}
        unnamed = (place for place in range(len(self.header)) if place not in known)
        return [place for place in unnamed if not is_blank(self.header[place]) or self.sample(place)]

    def note_unread(self, label: str) -> None:
        """Tells the user of any columns that are not read."""
        notes.ignored(label, "column", [self.title(place) for place in self.unread()])

    def title(self, place: int) -> str:
        """A column's heading, or else its number, as a reason names it."""
        heading = self.header[place]
        return f"column {place + 1}" if is_blank(heading) else str(heading).strip()[:_LONGEST_TITLE]

    def title_of(self, name: str) -> str:
        """The `title` of the named column."""
        return self.title(self.columns[name]) if name in self.columns else name

    def has_slipped(self, row: Sequence[object]) -> bool:
        """Whether a row has a value beyond the header."""
        return len(row) > len(self.header) and not all(map(is_blank, row[len(self.header) :]))

    def check_width(self, row: Sequence[object]) -> None:
        """Refuses a row that has a value beyond the header."""
        if self.has_slipped(row):
            raise BadValue("a row has more cells than its header: look for a separator inside a number or a name")


class LikeliestHeader(NamedTuple):
    """The first row that has the most of a vocabulary's names."""

    name_count: int
    place: int  # among the rows


def nonblank_rows(label: str, value: object) -> Rows:
    """The rows of any container that are not blank. Refuses a lone row that starts with an Excel error."""
    rows = inputs.without_blank_rows(frames.as_table(label, value))
    if len(rows) == 1:
        inputs.refuse_excel_error(label, rows[0][0])
    return rows


def header_at(rows: Sequence[Sequence[object]], vocabulary: Vocabulary) -> LikeliestHeader:
    """The row near the top that is most like a header."""
    counts = list(map(vocabulary.count, rows[:HEADER_DEPTH])) or [0]
    most = max(counts)
    return LikeliestHeader(name_count=most, place=counts.index(most))


def below(label: str, rows: Rows, top: int) -> Records:
    """The table whose header is row `top`, with no column yet named. A header that is repeated is passed over.
    Refuses too many rows."""
    if len(rows) - top - 1 > MAX_ROWS:
        raise OutOfRange(f"{label} has over {MAX_ROWS:,} rows: split it")
    header = rows[top]
    width = max(place for place, cell in enumerate(header) if not is_blank(cell)) + 1
    titles = [cell for row in rows[:top] for cell in row if isinstance(cell, str)]
    return Records({}, [row for row in rows[top + 1 :] if row != header], header[:width], label, captions=titles)


def with_columns(table: Records, columns: dict[str, int]) -> Records:
    """The table with its columns named, and without its lines of sums and its remarks, which are noted."""
    rows, passed_over = summary_rows.sort_out(table.rows, columns, table.header)
    shown = list(dict.fromkeys(map(inputs.shown, passed_over)))
    if len(shown) > _ROWS_SHOWN:
        shown[_ROWS_SHOWN:] = [f"and {len(shown) - _ROWS_SHOWN:,} more"]
    notes.ignored(table.name, "row", shown)
    return table._replace(columns=columns, rows=rows, captions=[*table.captions, *passed_over[:HEADER_DEPTH]])


def headed(names: Sequence[str], rows: Rows) -> Records:
    """A table of these rows, whose columns have these names in this order."""
    return Records({name: place for place, name in enumerate(names)}, rows, names)


def underlying_key(name: object) -> str:
    """An underlying's name, as tables are matched on it. Refuses an Excel error."""
    inputs.refuse_excel_error("underlying", name)
    text = inputs.shown(name) if isinstance(name, float) else str(name)
    return in_plain_letters(text).strip(" \t.").casefold()
