"""Tables written whole or not at all, with a user's text kept as text."""

import csv
import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TextIO

from xlasian.errors import BadValue
from xlasian.inputs import EXCEL_ERRORS

if TYPE_CHECKING:
    from openpyxl.cell import Cell
    from openpyxl.worksheet._write_only import WriteOnlyWorksheet

_SUFFIXES = ".csv", ".xlsx"
_STARTS_OF_FORMULAS = "=", "+", "-", "@"
# What XML forbids, and the other control codes, since CSV is often printed. Tabs and line ends stay.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_CARRIAGE_RETURN = re.compile(r"\r\n?")  # which the csv module may leave unquoted, so that it ends a row
_MAX_CELL_BYTES = 2 * 32_767  # Excel's limit on a text, in UTF-16
_MAX_LETTER_BYTES = 4
_ELLIPSIS = "…"
# The width of a workbook's column, in letters.
_LEAST_WIDTH = 16  # which holds a thousand million with its decimals
_MOST_WIDTH = 60
_MARGIN = 2  # beside its longest text


class Page(NamedTuple):
    """A sheet to be written. Its first row is its header, and its first column has its labels."""

    title: str
    rows: Sequence[Sequence[object]]
    formats: Sequence[str]  # of each column's numbers


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def check_output(path: Path, input_paths: Iterable[Path]) -> None:
    """Refuses a path for output that is of an unknown kind, cannot be a file, or is one of the inputs."""
    if path.suffix.lower() not in _SUFFIXES:
        raise BadValue(f"the output {path} must end in {' or '.join(_SUFFIXES)}")
    if not path.parent.is_dir() or path.is_dir():
        raise BadValue(f"the output {path} is a folder, or its folder does not exist")
    if path.exists() and any(input_path.exists() and path.samefile(input_path) for input_path in input_paths):
        raise BadValue(f"the output {path} is also an input: choose another name")


def write(path: Path, pages: Sequence[Page]) -> None:
    """Writes a workbook of these pages, or a CSV file of the first alone. It takes its name only once it is whole."""
    partial_path = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        if is_workbook(path):
            _write_workbook(partial_path, pages)
        else:
            # The byte order mark tells Excel the encoding.
            with partial_path.open("w", encoding="utf-8-sig", newline="") as file:
                write_csv(file, pages[0].rows)
        partial_path.replace(path)
    finally:
        partial_path.unlink(missing_ok=True)


def write_csv(file: TextIO, rows: Iterable[Sequence[object]]) -> None:
    """Writes rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    for row in rows:
        writer.writerow(_csv_text(cell) if isinstance(cell, str) else cell for cell in row)


def _csv_text(text: str) -> str:
    """A text as a cell of CSV, which a spreadsheet can hold and will not run."""
    text = _writable(text)
    return _fitting_a_cell(f"'{text}" if text.lstrip().startswith(_STARTS_OF_FORMULAS) else text)


def _writable(text: str) -> str:
    """A text with plain line ends, and a space for each character that a file must not have."""
    return text if text.isprintable() else _UNWRITABLE.sub(" ", _CARRIAGE_RETURN.sub("\n", text))


def _fitting_a_cell(text: str) -> str:
    """A text, cut short with an ellipsis if a cell cannot hold it."""
    if len(text) * _MAX_LETTER_BYTES <= _MAX_CELL_BYTES:
        return text
    encoded = text.encode("utf-16-le")
    if len(encoded) <= _MAX_CELL_BYTES:
        return text
    start = encoded[:_MAX_CELL_BYTES].decode("utf-16-le", errors="ignore")  # which drops half of a letter
    return start[:-1] + _ELLIPSIS


def _write_workbook(path: Path, pages: Sequence[Page]) -> None:
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    for page in pages:
        _write_sheet(workbook.create_sheet(page.title), page)
    workbook.save(path)


def _write_sheet(sheet: "WriteOnlyWorksheet", page: Page) -> None:
    """Writes a page, with its header bold, its header and labels frozen, and its columns wide enough."""
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    header, *rows = page.rows
    sheet.freeze_panes = "B2"
    headings = [_text_cell(sheet, str(name), is_label=True) for name in header]
    for place, heading in enumerate(headings):
        column = [row[place] for row in rows]
        sheet.column_dimensions[get_column_letter(place + 1)].width = _width_for(column)
        heading.font = Font(bold=True)
        if place > 0 and any(isinstance(value, float) for value in column):
            heading.alignment = Alignment(horizontal="right")
    sheet.append(headings)
    for row in rows:
        sheet.append([_cell(sheet, value, page.formats[place], is_label=place == 0) for place, value in enumerate(row)])


def _width_for(column: Sequence[object]) -> int:
    """The width, in letters, that shows a column's longest text, within limits."""
    longest = max((len(value) for value in column if isinstance(value, str)), default=0)
    return min(max(_LEAST_WIDTH, longest + _MARGIN), _MOST_WIDTH)


def _cell(sheet: "WriteOnlyWorksheet", value: object, number_format: str, is_label: bool) -> "Cell | None":
    """The cell for a number or a text; None for a blank."""
    if isinstance(value, str):
        return _text_cell(sheet, value, is_label) if value else None
    if isinstance(value, int | float) and abs(value) > sys.float_info.max:  # an id may be any number
        return _text_cell(sheet, str(value), is_label)
    from openpyxl.cell.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    return cell


def _text_cell(sheet: "WriteOnlyWorksheet", text: str, is_label: bool) -> "Cell":
    """The cell for a text, which is never a formula. An error's code becomes a real error, unless it is a label."""
    from openpyxl.cell.cell import TYPE_ERROR, TYPE_STRING, WriteOnlyCell

    cell = WriteOnlyCell(sheet, _fitting_a_cell(_writable(text)))
    is_error = text in EXCEL_ERRORS.values() and not is_label
    cell.data_type = TYPE_ERROR if is_error else TYPE_STRING
    return cell
