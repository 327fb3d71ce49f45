"""Sheets of an xlsx file, as they look: merged cells filled, and a date that is shown as a month marked as one.

By openpyxl, because calamine reads an error such as #N/A as a blank; and by its parser, because its rows are padded to
the last formatted cell and keep neither formulas nor merges beside the values.
"""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import fromstring

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from xlasian import inputs
from xlasian.errors import AsianError, BadValue, OutOfRange
from xlasian.inputs import Rows, dates, months
from xlasian.inputs.sheets import MAX_BYTES, MAX_COLUMNS, Contents, Sheet, Uncalculated, bounded, too_large
from xlasian.inputs.table import HEADER_DEPTH, MAX_ROWS

_MAX_UNPACKED = 5 * MAX_BYTES
_WRITERS_ENGINE = "124519"  # the calcId that XlsxWriter and openpyxl state
_NOT_SHOWN = re.compile(r'\[.*?\]|".*?"|\\.')  # in a number format: locales, colours and literal text


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def __init__(self, sheet: Any, zeros_are_unknown: bool) -> None:
        book = sheet.parent
        source, strings = sheet._get_source(), sheet._shared_strings
        super().__init__(source, strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        self.sheet = sheet
        self.zeros_are_unknown = zeros_are_unknown
        self.shows_month = cache(self._shows_month)

    def parse_cell(self, element: Any) -> tuple[int, Any]:
        """Its column, from 1, and its value."""
        if not len(element) and "r" in element.attrib:
            return 0, None
        cell = super().parse_cell(element)
        value = cell["value"]
        if element.find(FORMULA_TAG) is not None:
            is_missing = value is None and element.get("t") != "str"
            if is_missing or (self.zeros_are_unknown and value in (0, dates.MIDNIGHT)):
                value = Uncalculated(f"{self.sheet.title}!{element.get('r', '')}")
        if isinstance(value, date) and self.shows_month(cell["style_id"]):
            value = months.ShownAsMonth(value.year, value.month, value.day)
        return cell["column"], value

    def numbered(self) -> Iterator[tuple[int, dict[int, Any]]]:
        """The rows that are not blank: each one's number, and its values by column."""
        with self.source:
            for number, cells in self.parse():
                if values := {column: value for column, value in cells if not inputs.is_blank(value)}:
                    yield number, values

    def _shows_month(self, style: int) -> bool:
        code = _NOT_SHOWN.sub("", ReadOnlyCell(self.sheet, 1, 1, None, style_id=style).number_format).casefold()
        return "m" in code and "y" in code and "d" not in code


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except AsianError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise BadValue(
            f"{path} cannot be read as xlsx ({type(error).__name__}): save it again as xlsx or CSV"
        ) from None


def read(path: Path, data: bytes) -> Contents:
    with _readable(path), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED:
            raise OutOfRange(f"{path} unpacks to over {_MAX_UNPACKED // 10**6} MB: split it")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        unknown = _stores_zeros(archive)
    sheets = {
        sheet.title: Sheet(
            cache(partial(_top, path, sheet, unknown)),
            partial(_rows, path, sheet, unknown),
            hidden=sheet.sheet_state != "visible",
        )
        for sheet in book.worksheets
    }
    return Contents(sheets, serial_shift=dates.SHIFT_1904 if book.epoch.year == 1904 else 0)


def _stores_zeros(archive: zipfile.ZipFile) -> bool:
    """Whether the file is from a writer that cannot calculate, and so stores 0 as each formula's result."""
    parts = [name for name in archive.namelist() if name.endswith("workbook.xml")]
    settings = fromstring(archive.read(parts[0])).find("{*}calcPr") if parts else None
    if settings is None:
        return False
    return settings.get("fullCalcOnLoad") in ("1", "true") or settings.get("calcId") == _WRITERS_ENGINE


def _dense(values: dict[int, Any]) -> list[Any]:
    row = [None] * min(max(values), MAX_COLUMNS + 1)
    for column, value in values.items():
        row[min(column, len(row)) - 1] = value
    return row


def _top(path: Path, sheet: Any, zeros_are_unknown: bool) -> Rows:
    with _readable(path):
        return [_dense(values) for _, values in islice(_Parser(sheet, zeros_are_unknown).numbered(), HEADER_DEPTH)]


def _rows(path: Path, sheet: Any, zeros_are_unknown: bool) -> Rows:
    with _readable(path):
        parser = _Parser(sheet, zeros_are_unknown)
        rows = {}
        for number, values in parser.numbered():
            rows[number] = _dense(values)
            if len(rows) > MAX_ROWS + HEADER_DEPTH or len(rows[number]) > MAX_COLUMNS:
                raise too_large(path)
        numbers = sorted(rows)
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            spanned = numbers[bisect_left(numbers, merged.min_row) : bisect_right(numbers, merged.max_row)]
            if spanned[:1] == [merged.min_row]:
                _fill([rows[number] for number in spanned], merged.min_col - 1, min(merged.max_col, MAX_COLUMNS))
        return list(bounded(path, rows.values()))


def _fill(rows: Rows, left: int, right: int) -> None:
    """With the first cell's value. Words go only down: merged across, they are a title or a wide header."""
    value = rows[0][left] if left < len(rows[0]) else None
    if value is None:
        return
    if isinstance(value, str) and not (dates.is_date(value) or months.named(value)):
        right = left + 1
    for row in rows:
        row += [None] * (right - len(row))
        row[left:right] = [value] * (right - left)
