"""A file's tables, before they are understood. Their rows are read only when wanted, and only up to a limit."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import OutOfRange
from xlasian.inputs import Rows
from xlasian.inputs.table import HEADER_DEPTH, MAX_ROWS

MAX_BYTES = 50_000_000  # of a file
MAX_COLUMNS = 200
MAX_SHEET_ROWS = MAX_ROWS + HEADER_DEPTH  # those of a table, its header and any titles above


class Sheet(NamedTuple):
    """One sheet of a workbook, or the whole of a text file."""

    top: Callable[[], Rows]  # reads the first rows that are not blank, among which is the header
    rows: Callable[[], Rows]  # reads all that are not blank
    hidden: bool = False


class Contents(NamedTuple):
    """A file's sheets, and what it shows of how its numbers and dates are written."""

    sheets: dict[str, Sheet]  # by title, which for a text file is empty
    commas: bool = False  # whether commas separate its cells
    serial_shift: int = 0  # the days that its serial numbers lack


class Uncalculated(NamedTuple):
    """A cell whose formula has no stored result."""

    address: str


def too_large(path: Path) -> OutOfRange:
    """The refusal of a file with too many rows or columns."""
    return OutOfRange(f"{path} has over {MAX_ROWS:,} rows or {MAX_COLUMNS} columns: split it")


def trimmed_rows(path: Path, rows: Iterable[list[Any]]) -> Iterator[list[Any]]:
    """The rows that are not blank, each without its last blank cells. Refuses too many, or one that is too long."""
    count = 0
    for row in rows:
        while row and inputs.is_blank(row[-1]):
            row.pop()
        if not row:
            continue
        count += 1
        if count > MAX_SHEET_ROWS or len(row) > MAX_COLUMNS:
            raise too_large(path)
        yield row
