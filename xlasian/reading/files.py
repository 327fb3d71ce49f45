"""Tables in CSV and xlsx files, read as people save them, and written whole or not at all."""

import codecs
import csv
import io
import os
import re
import sys
import warnings
import zipfile
from collections.abc import Collection, Iterable
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from xlasian import reading
from xlasian.errors import BadValue, OutOfRange
from xlasian.reading import Rows, dates
from xlasian.reading.table import HEADER_DEPTH, MAX_ROWS, header_at

MAX_BYTES = 50_000_000  # of a file; an xlsx may unpack to five times this
MAX_COLUMNS = 200
OUTPUTS = ".csv", ".xlsx"
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')


class Contents(NamedTuple):
    sheets: dict[str, Rows]
    commas: bool = False  # separate its cells
    serial_shift: int = 0
    note: str = ""


def read(path: Path, names: Collection[str], encoding: str | None = None) -> Contents:
    """`names` are the columns that its header may have, by which a text file's separator is known."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise OutOfRange(f"{path} is over {MAX_BYTES // 10**6} MB: split it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadValue(f"{path} is an old or a password-protected workbook: save it as xlsx or CSV")
    return _workbook(path, data) if data.startswith(b"PK\x03\x04") else _text(path, data, names, encoding)


def _decode(path: Path, data: bytes, encoding: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not marked and data[:200].count(0) > len(data[:200]) / 5:
        marked = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    page = "mbcs" if sys.platform == "win32" else "cp1252"
    for attempt in [encoding or marked] if encoding or marked else ["utf-8", page]:
        try:
            text = data.decode(attempt or "")
        except UnicodeError:
            continue
        except LookupError:
            raise BadValue(f"--encoding is {encoding!r}, which is unknown: use one such as cp1251") from None
        if attempt == page and not encoding:
            return text, f"{path} is not UTF-8, and was read as {page}. If a name looks wrong, give --encoding."
        return text, ""
    raise BadValue(f"{path} is not text in {encoding or marked or 'UTF-8 or ' + page}: give --encoding, such as cp932")


def _text(path: Path, data: bytes, names: Collection[str], encoding: str | None) -> Contents:
    text, note = _decode(path, data, encoding)
    text = text.replace("\ufeff", "").rstrip("\x1a\0")

    def rows(separator: str, most: int, strict: bool = False) -> Rows:
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True, strict=strict)
        try:
            return _bounded(path, islice(reader, most))
        except csv.Error as error:
            raise BadValue(
                f"{path} cannot be read up to line {reader.line_num} ({error}): check its quotation marks"
            ) from None

    separator = max(
        ",;\t|",
        key=lambda each: header_at(rows(each, HEADER_DEPTH), names)[0] * 1000 + min(text.count(each, 0, 200), 999),
    )
    text = re.sub(rf'" +(?={re.escape(separator)}|\r|\n|$)', '"', text)
    return Contents({"": rows(separator, sys.maxsize, strict=True)}, separator == ",", note=note)


def _bounded(path: Path, rows: Iterable[Iterable[Any]]) -> Rows:
    """The rows that are not blank."""
    kept: Rows = []
    for row in map(list, rows):
        while row and reading.is_blank(row[-1]):
            row.pop()
        if row:
            kept.append(row)
        if len(kept) > MAX_ROWS + HEADER_DEPTH or len(row) > MAX_COLUMNS:
            raise OutOfRange(f"{path} has over {MAX_ROWS:,} rows or {MAX_COLUMNS} columns: split it")
    return kept


def _workbook(path: Path, data: bytes) -> Contents:
    """By openpyxl, because calamine reads an error such as #N/A as a blank."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(part.file_size for part in archive.infolist()) > 5 * MAX_BYTES:
                raise OutOfRange(f"{path} unpacks to over {5 * MAX_BYTES // 10**6} MB: split it")
            if any(
                _UNCALCULATED.search(archive.read(name)) for name in archive.namelist() if "worksheets/sheet" in name
            ):
                raise BadValue(f"{path} has formulas that were never calculated: open and save it in a spreadsheet")
            book, sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True), {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                if sheet.sheet_state == "visible":
                    sheets[sheet.title] = _bounded(path, sheet.iter_rows(values_only=True))
            return Contents(sheets, serial_shift=dates.SHIFT_1904 if book.epoch.year == 1904 else 0)
    except (BadValue, OutOfRange):
        raise
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise BadValue(
            f"{path} cannot be read as xlsx ({type(error).__name__}): save it again as xlsx or CSV"
        ) from None


def write_csv(file: TextIO, rows: Rows) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else cell for cell in row
        )


def _write_xlsx(path: Path, rows: Rows) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    sheet = book.create_sheet("book")
    sheet.freeze_panes = "B2"
    for letter in "ABCDEFGHIJ":
        sheet.column_dimensions[letter].width = 24 if letter in "AJ" else 14

    def typed(value: Any, first: bool) -> Any:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type = "e" if value in reading.EXCEL_ERRORS.values() and not first else "s"
        return cell

    for row in rows:
        sheet.append([typed(value, not position) for position, value in enumerate(row)])
    book.save(path)


def check_output(path: Path, inputs: Iterable[Path]) -> None:
    if path.suffix.lower() not in OUTPUTS:
        raise BadValue(f"the output {path} must end in {' or '.join(OUTPUTS)}")
    if not path.parent.is_dir() or path.is_dir():
        raise BadValue(f"the output {path} is a folder, or its folder does not exist")
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise BadValue(f"the output {path} is also an input: choose another name")


def write(path: Path, rows: Rows) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        if path.suffix.lower() == ".xlsx":
            _write_xlsx(partial, rows)
        else:
            with partial.open("w", encoding="utf-8-sig", newline="") as file:  # the mark tells Excel the encoding
                write_csv(file, rows)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
