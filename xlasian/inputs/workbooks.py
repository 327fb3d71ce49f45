"""Sheets of an xlsx file, as they look: merged cells filled, and a date that is shown as a month marked as one."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice
from pathlib import Path

from xlasian.errors import AsianError
from xlasian.inputs import Rows, dates
from xlasian.inputs.sheets import MAX_COLUMNS, MAX_SHEET_ROWS, Contents, Sheet, too_large, trimmed_rows
from xlasian.inputs.table import HEADER_DEPTH
from xlasian.inputs.xlsx import cells, merges, outline
from xlasian.inputs.xlsx.archive import Archive, Part, unreadable
from xlasian.inputs.xlsx.cells import SheetReader, Workbook
from xlasian.inputs.xlsx.outline import SheetPart
from xlasian.inputs.xlsx.styles import Styles
from xlasian.inputs.xlsx.texts import SharedTexts

_PLACE_WORK = 20  # to keep a place in the top rows, blank or not, and to look in it for a header
_NUMBER_CELL = re.compile(rb'<c(?: [rs]="\w++"| t="n")*+><v>[-\d]')  # as most programs write one


def read(path: Path, data: bytes) -> Contents:
    """The sheets of an xlsx file's bytes. Refuses a file that is damaged, or would take too much time or memory."""
    with _refusing_damage(path):
        parts = outline.read(Archive(path, data))
        shared_texts = SharedTexts(parts.shared_texts) if parts.shared_texts else None
        workbook = Workbook(parts, Styles(parts.styles), shared_texts)
    sheets = {
        sheet.title: Sheet(
            top=cache(partial(_top_rows, workbook, sheet)),
            rows=partial(_all_rows, workbook, sheet),
            hidden=sheet.hidden,
        )
        for sheet in parts.sheets
    }
    return Contents(sheets, serial_shift=dates.SHIFT_1904 if parts.counts_from_1904 else 0)


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    """Turns any failure to unpack or to parse into a refusal of the file."""
    try:
        yield
    except AsianError:
        raise
    except Exception as error:  # a damaged file can fail anywhere
        raise unreadable(path, type(error).__name__) from None


def _top_rows(workbook: Workbook, sheet: SheetPart) -> Rows:
    """The first rows that are not blank. Merged cells are not filled, as a sheet lists them only at its end."""
    with _refusing_damage(sheet.part.path):
        rows = SheetReader(workbook, sheet).rows(sheet.part.top_chunks())
        top = [row.values for row in islice(rows, HEADER_DEPTH)]
    sheet.part.allowances.work.spend(_PLACE_WORK * sum(map(len, top)), sheet.part.name)
    return top


def _all_rows(workbook: Workbook, sheet: SheetPart) -> Rows:
    """The rows that are not blank, with merged cells filled. Refuses too many rows or columns."""
    path = sheet.part.path
    with _refusing_damage(path):
        _refuse_if_plainly_too_large(sheet.part)
        reader = SheetReader(workbook, sheet)
        rows_by_number = {}
        for count, row in enumerate(reader.rows(sheet.part.chunks()), start=1):
            rows_by_number[row.number] = row.values
            if count > MAX_SHEET_ROWS or len(row.values) > MAX_COLUMNS:
                raise too_large(path)
        merges.fill(sheet.part, rows_by_number, reader.merges)
        return list(trimmed_rows(path, rows_by_number.values()))


def _refuse_if_plainly_too_large(part: Part) -> None:
    """Refuses a sheet whose bytes show too many values, or too many rows with a number. That takes a small share of
    the time that parsing it would. It may miss some, which are counted when they are parsed."""
    value_count = row_count = 0
    for chunk in part.chunks():
        value_count += chunk.count(b"</v>")
        *ended_rows, _ = chunk.split(b"</row>")
        row_count += sum(map(bool, map(_NUMBER_CELL.search, ended_rows)))
        if row_count > MAX_SHEET_ROWS:
            raise too_large(part.path)
        if value_count > cells.MAX_VALUES:
            raise cells.too_many_values(part)
