"""Tables written whole or not at all, with a user's text kept as text."""

import csv
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import Rows

OUTPUTS = ".csv", ".xlsx"
_WIDTHS = 16, 60  # of a column, in letters: the least holds a thousand million with its decimals


class Page(NamedTuple):
    """A sheet, whose first row is its header."""

    title: str
    rows: Rows
    formats: Sequence[str]  # of each column's numbers


def write_csv(file: TextIO, rows: Rows) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else cell for cell in row
        )


def _write_xlsx(path: Path, pages: Sequence[Page]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, (header, *rows), formats in pages:
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        heads = [_cell(sheet, name, "General", is_label=True) for name in header]
        for place, head in enumerate(heads):
            longest = max((len(row[place]) + 2 for row in rows if isinstance(row[place], str)), default=0)
            sheet.column_dimensions[get_column_letter(place + 1)].width = min(max(_WIDTHS[0], longest), _WIDTHS[1])
            head.font = Font(bold=True)
            if place and any(isinstance(row[place], float) for row in rows):
                head.alignment = Alignment(horizontal="right")
        sheet.append(heads)
        for row in rows:
            sheet.append([_cell(sheet, value, formats[place], is_label=not place) for place, value in enumerate(row)])
    book.save(path)


def _cell(sheet: Any, value: Any, digits: str, is_label: bool) -> Any:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if not isinstance(value, str):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = digits
        return cell
    if not value:
        return None
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
    cell.data_type = "e" if value in inputs.EXCEL_ERRORS.values() and not is_label else "s"
    return cell


def check_output(path: Path, inputs: Iterable[Path]) -> None:
    if path.suffix.lower() not in OUTPUTS:
        raise BadValue(f"the output {path} must end in {' or '.join(OUTPUTS)}")
    if not path.parent.is_dir() or path.is_dir():
        raise BadValue(f"the output {path} is a folder, or its folder does not exist")
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise BadValue(f"the output {path} is also an input: choose another name")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def write(path: Path, pages: Sequence[Page]) -> None:
    """A CSV file gets the first page alone."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        if is_workbook(path):
            _write_xlsx(partial, pages)
        else:
            with partial.open("w", encoding="utf-8-sig", newline="") as file:  # the mark tells Excel the encoding
                write_csv(file, pages[0].rows)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
