"""A file's tables, before they are understood. Their rows are read only when wanted, and only up to a limit."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import OutOfRange
from xlasian.inputs import Rows
from xlasian.inputs.table import HEADER_DEPTH, MAX_ROWS

MAX_BYTES = 50_000_000  # of a file
MAX_COLUMNS = 200


class Sheet(NamedTuple):
    top: Callable[[], Rows]  # the first rows that are not blank, among which is the header
    rows: Callable[[], Rows]  # all that are not blank
    hidden: bool = False


class Contents(NamedTuple):
    sheets: dict[str, Sheet]
    commas: bool = False  # separate its cells
    serial_shift: int = 0


class Uncalculated(NamedTuple):
    """A cell whose formula has no stored result."""

    address: str


def too_large(path: Path) -> OutOfRange:
    return OutOfRange(f"{path} has over {MAX_ROWS:,} rows or {MAX_COLUMNS} columns: split it")


def bounded(path: Path, rows: Iterable[list[Any]]) -> Iterable[list[Any]]:
    """The rows that are not blank, each without its last blank cells."""
    count = 0
    for row in rows:
        while row and inputs.is_blank(row[-1]):
            row.pop()
        count += bool(row)
        if count > MAX_ROWS + HEADER_DEPTH or len(row) > MAX_COLUMNS:
            raise too_large(path)
        if row:
            yield row
