"""A book's four tables, from files."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from xlasian.core.job import or_error, without_garbage_collection
from xlasian.desk.book import declared_columns, sheet_choice
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.declared_columns import NONE_DECLARED, DeclaredColumns
from xlasian.desk.book.reading import read_table, vocabularies
from xlasian.desk.quotes import smile_tables
from xlasian.errors import AsianError, BadValue
from xlasian.inputs import files, notation, notes, squeeze, table
from xlasian.inputs.sheets import Contents, Sheet, Uncalculated
from xlasian.inputs.table import Records


class FileHints(NamedTuple):
    """What the user has said about the files."""

    decimal: str | None = None  # point or comma
    dates: str | None = None  # day-first or month-first
    encoding: str | None = None
    columns: Path | None = None  # the file that says what the trades' columns are


class _FileTables(NamedTuple):
    """What was read from one file."""

    tables: dict[str, Records]  # by name
    titles: list[str]  # of the sheets that were read


def load(paths: dict[str, Path], hints: FileHints) -> dict[str, Records]:
    """The tables in these files, each by its name: trades, curves, past or vols. The file of trades may hold, as
    sheets, those that have no file of their own. Notes the sheets that are not read."""
    tables: dict[str, Records] = {}
    unread_sheets: dict[Path, list[str]] = {}  # one file may be given for two tables
    declared = _declared(hints.columns, hints.encoding) if hints.columns else NONE_DECLARED
    headings = vocabularies(declared)
    for name, path in paths.items():
        contents = files.read(path, headings[name], hints.encoding)
        optional_names = [other for other in headings if other not in paths] if name == "trades" else []
        with without_garbage_collection():
            in_file = _read_file(path, contents, name, optional_names, hints, declared)
        if name == "trades" and name not in in_file.tables:
            raise BadValue(f"{path} has no trades: give a header row and a row for each")
        tables |= in_file.tables
        filled_sheets = [title for title, sheet in contents.sheets.items() if sheet.top()]
        unread_sheets[path] = [title for title in unread_sheets.get(path, filled_sheets) if title not in in_file.titles]

    has_unasked_vols = "vols" in tables and "vols" not in paths
    if has_unasked_vols and "curves" in tables and tables["curves"].has_values("vol"):
        del tables["vols"]
        notes.add(f"The sheet of vols is not read, as curves has vols. To use it, add --vols {paths['trades']}")
    for path, titles in unread_sheets.items():
        notes.ignored(str(path), "sheet", titles)
    return tables


def _declared(path: Path, encoding: str | None) -> DeclaredColumns:
    """What a file says that the trades' columns are: on its sheet named columns, or on its only one."""
    sheets = {title: sheet for title, sheet in files.read(path, TRADES, encoding).sheets.items() if sheet.top()}
    named = [title for title in sheets if squeeze(title) == "columns"]
    if len(named or sheets) > 1:
        raise BadValue(f"{path} has several sheets: name the one that describes the columns, columns")
    rows = next((sheets[title].rows() for title in named or sheets), [])
    _check_calculated(path, (cell for row in rows for cell in row))
    return declared_columns.read(str(path), rows) or NONE_DECLARED


def _read_file(
    path: Path,
    contents: Contents,
    name: str,
    optional_names: Sequence[str],
    hints: FileHints,
    declared: DeclaredColumns,
) -> _FileTables:
    """The table of this name, and any of the optional ones that has a sheet named for it. Their numbers and dates are
    read in the one notation that the whole file shows."""
    sheets = {title: sheet for title, sheet in contents.sheets.items() if not sheet.hidden}
    titles = {name: sheet_choice.holding(path, sheets, name, vocabularies(declared)[name])}
    for optional_name in optional_names:
        if (title := sheet_choice.named_for(path, sheets, optional_name)) is not None:
            titles[optional_name] = title

    in_file = _FileTables({}, [])
    for table_name, title in titles.items():
        if table_name == "vols" and name != "vols":
            records = _unasked_vols(path, sheets[title])
            if not records:
                continue
        else:
            records = _read_sheet(path, table_name, sheets[title], declared)
        in_file.titles.append(title)
        if records:
            in_file.tables[table_name] = records

    tables = list(in_file.tables.values())
    notation.normalise(str(path), tables, hints.decimal, hints.dates, contents.commas, contents.serial_shift)
    return in_file


def _unasked_vols(path: Path, sheet: Sheet) -> Records | None:
    """The smiles on a sheet named vols that was not asked for; None unless it plainly has them by underlying. Such a
    sheet may be the user's own, in any layout, and must not spoil a book that does not need it."""
    vols = or_error(lambda: _read_sheet(path, "vols", sheet))
    if not isinstance(vols, Records) or "underlying" not in vols.columns:
        return None
    if not all(vols.cell(row, "underlying") for row in vols.rows):
        return None
    quotes = or_error(lambda: smile_tables.quotes(vols))
    return None if isinstance(quotes, AsianError) else vols


def _read_sheet(path: Path, name: str, sheet: Sheet, declared: DeclaredColumns = NONE_DECLARED) -> Records | None:
    """The table of this name on a sheet; None if it is blank. Refuses an uncalculated cell that it would read."""
    top_rows = sheet.top()
    if top_rows:
        _, header_row = table.header_at(top_rows, vocabularies(declared)[name])
        _check_calculated(path, top_rows[header_row])
    if len(top_rows) == table.HEADER_DEPTH:
        _check_top_rows(name, top_rows, declared)

    records = read_table(name, sheet.rows(), declared)
    if records:
        places = list(records.columns.values())
        _check_calculated(path, (row[place] for row in records.rows for place in places))
    return records


def _check_top_rows(name: str, top_rows: list[list[object]], declared: DeclaredColumns) -> None:
    """Refuses a long sheet before the rest of it is read, if its header is bad or its top rows are all too wide."""
    with notes.Collector():  # and dropped, since reading the whole sheet gives them again
        sample = read_table(name, top_rows, declared)
    if sample and sample.rows and all(map(sample.has_slipped, sample.rows)):
        sample.check_width(sample.rows[0])


def _check_calculated(path: Path, cells: Iterable[object]) -> None:
    """Refuses a cell whose formula has no stored result."""
    for cell in cells:
        if type(cell) is Uncalculated:
            raise BadValue(
                f"{path} has a formula in {cell.address} that was never calculated: open the file in a "
                "spreadsheet, recalculate it and save it"
            )
