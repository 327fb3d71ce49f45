"""ASIAN_BOOK's tables, from files."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlasian.core.job import without_collecting
from xlasian.desk.book.columns import VOCABULARIES, read_table
from xlasian.desk.quotes import smile_tables
from xlasian.errors import AsianError, BadValue
from xlasian.inputs import files, notation, notes, squeeze, table
from xlasian.inputs.sheets import Sheet, Uncalculated
from xlasian.inputs.table import Records

_SHEETS = {"trades": ("trades", "trade", "book"), "curves": ("curves", "curve"), "past": ("past",), "vols": ("vols",)}
_NAMES_IN_HEADER = 3  # by which one of several sheets is known for a table


class Hints(NamedTuple):
    """What the user has said about the files."""

    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None


def load(paths: dict[str, Path], hints: Hints) -> dict[str, Records]:
    """The tables by name. The file of trades may hold the others as sheets."""
    tables: dict[str, Records] = {}
    used: dict[Path, dict[str, bool]] = {}  # whether each sheet of a file was read, as one file may be given twice
    for name, path in paths.items():
        contents = files.read(path, VOCABULARIES[name], hints.encoding)
        sheets = {title: sheet for title, sheet in contents.sheets.items() if not sheet.hidden}
        wanted = [name, *(other for other in VOCABULARIES if name == "trades" and other not in paths)]
        titles = {each: title for each in wanted if (title := _title(path, sheets, each, each == name)) is not None}
        with without_collecting():
            unasked = titles.pop("vols", None) if name != "vols" else None
            found = {each: read for each, title in titles.items() if (read := _records(path, each, sheets[title]))}
            if unasked and (smiles := _unasked_vols(path, sheets[unasked])):
                titles["vols"], found["vols"] = unasked, smiles
            notation.normalise(
                str(path), list(found.values()), hints.decimal, hints.dates, contents.commas, contents.serial_shift
            )
        if name == "trades" and name not in found:
            raise BadValue(f"{path} has no trades: give a header row and a row for each")
        tables |= found
        unread = {title: False for title, sheet in contents.sheets.items() if sheet.top()}
        used[path] = unread | used.get(path, {}) | dict.fromkeys(titles.values(), True)
    if "vols" in tables and "vols" not in paths and "curves" in tables and tables["curves"].has_values("vol"):
        del tables["vols"]
        notes.add(f"The sheet of vols is not read, as curves has vols. To use it, add --vols {paths['trades']}")
    for path, sheets_read in used.items():
        notes.ignored(str(path), "sheet", [title for title, was_read in sheets_read.items() if not was_read])
    return tables


def _unasked_vols(path: Path, sheet: Sheet) -> Records | None:
    """A sheet called vols may be the user's own, in any layout, and must not spoil a book that does not need it."""
    with suppress(AsianError):
        found = _records(path, "vols", sheet)
        if found and "underlying" in found.columns and all(found.cell(row, "underlying") for row in found.rows):
            smile_tables.quotes(found)
            return found
    return None


def _title(path: Path, sheets: dict[str, Sheet], name: str, required: bool) -> str | None:
    """Of the sheet named for a table, or else of the only one that could be it."""
    found = [title for title in sheets if squeeze(title) in _SHEETS[name]]
    if not found and required:
        others = {title for other in _SHEETS if other != name for title in _SHEETS[other]}
        found = [title for title, sheet in sheets.items() if squeeze(title) not in others and sheet.top()]
        if len(found) > 1:
            counts = {title: table.header_at(sheets[title].top(), VOCABULARIES[name])[0] for title in found}
            # A sheet of prices has a few of a trade's columns too, such as an underlying and an expiry.
            found = [title for title in found if counts[title] >= _NAMES_IN_HEADER and _may_be(name, sheets[title])]
    if len(found) > 1 or (required and not found):
        problem = f"sheets {' and '.join(found)} could each be" if found else "nothing is"
        raise BadValue(f"in {path}, {problem} the {name}: give one table with a header row, or name its sheet {name}")
    return found[0] if found else None


def _may_be(name: str, sheet: Sheet) -> bool:
    vocabulary, rows = VOCABULARIES[name], sheet.top()
    header = rows[table.header_at(rows, vocabulary)[1]]
    names = {found.name for cell in header if (found := vocabulary.spelling(cell))}
    return not names.isdisjoint({"trades": ["K", "S", "first_date"], "vols": ["vol"]}.get(name, ["price"]))


def _records(path: Path, name: str, sheet: Sheet) -> Records | None:
    _check_calculated(path, sheet.top()[: 1 + table.header_at(sheet.top(), VOCABULARIES[name])[1]][-1:], None)
    if len(sheet.top()) == table.HEADER_DEPTH:
        with notes.collected():  # and dropped: this is only so that a long file with a bad header is refused at once
            sample = read_table(name, sheet.top())
        if sample and sample.rows and all(map(sample.has_slipped, sample.rows)):
            sample.check_width(sample.rows[0])
    if found := read_table(name, sheet.rows()):
        _check_calculated(path, found.rows, list(found.columns.values()))
    return found


def _check_calculated(path: Path, rows: list[list[object]], places: list[int] | None) -> None:
    for row in rows:
        for cell in row if places is None else map(row.__getitem__, places):
            if type(cell) is Uncalculated:
                raise BadValue(
                    f"{path} has a formula in {cell.address} that was never calculated: open the file in a "
                    "spreadsheet, recalculate it and save it"
                )
