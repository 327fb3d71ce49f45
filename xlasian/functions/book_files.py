"""ASIAN_BOOK's three tables, from files."""

from pathlib import Path
from typing import NamedTuple

from xlasian.errors import BadValue
from xlasian.functions.book_rows import COLUMNS, read_table
from xlasian.reading import Rows, conventions, files, squeeze, table
from xlasian.reading.table import Records

_SHEETS = {"trades": ("trades", "trade", "book"), "curves": ("curves", "curve"), "past": ("past",)}


class Hints(NamedTuple):
    """What the user has said about the files."""

    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None


def _sheet(path: Path, sheets: dict[str, Rows], name: str, required: bool) -> Rows | None:
    """The sheet named for a table, or else the only one that could be it."""
    found = [title for title in sheets if squeeze(title) in _SHEETS[name]]
    if not found and required:
        others = {title for other in _SHEETS if other != name for title in _SHEETS[other]}
        found = [title for title, rows in sheets.items() if rows and squeeze(title) not in others]
        if len(found) > 1:
            found = [title for title in found if table.header_at(sheets[title], COLUMNS[name])[0] >= 3]
    if len(found) > 1 or (required and not found):
        problem = f"sheets {' and '.join(found)} could each be" if found else "nothing is"
        raise BadValue(f"in {path}, {problem} the {name}: give one table with a header row, or name its sheet {name}")
    return sheets[found[0]] if found else None


def load(paths: dict[str, Path], hints: Hints) -> tuple[dict[str, Records], list[str]]:
    """The tables by name, and any notes for the user. The file of trades may hold the others as sheets."""
    tables, notes = dict[str, Records](), list[str]()
    for name, path in paths.items():
        contents, found = files.read(path, COLUMNS[name], hints.encoding), {}
        for each in [name, *(other for other in COLUMNS if name == "trades" and other not in paths)]:
            if records := read_table(each, _sheet(path, contents.sheets, each, each == name)):
                found[each] = records
        if name == "trades" and name not in found:
            raise BadValue(f"{path} has no trades: give a header row and a row for each")
        conventions.normalise(
            str(path), list(found.values()), hints.decimal, hints.dates, contents.commas, contents.serial_shift
        )
        tables |= found
        if contents.note:
            notes.append(contents.note)
    return tables, notes
