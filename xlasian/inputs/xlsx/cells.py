"""The values in one sheet's cells, with marks on uncalculated formulas and on dates that are shown as months."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, time
from string import digits
from typing import Any, NamedTuple

from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from xlasian import inputs
from xlasian.errors import OutOfRange
from xlasian.inputs import months
from xlasian.inputs.sheets import MAX_COLUMNS, Uncalculated
from xlasian.inputs.xlsx import markup
from xlasian.inputs.xlsx.allowances import VALUE_WORK
from xlasian.inputs.xlsx.archive import Part, unreadable
from xlasian.inputs.xlsx.markup import Attributes
from xlasian.inputs.xlsx.outline import Outline, SheetPart
from xlasian.inputs.xlsx.styles import ShownAs, Styles
from xlasian.inputs.xlsx.texts import SharedTexts, TextRuns

MAX_VALUES = 10_000_000  # in a sheet; with their addresses, so many would not fit in what a file may unpack to
_MAX_CELLS_IN_ROW = 2**14  # Excel's
_ZEROS = 0, time()  # a 0 is read as midnight from a cell that is formatted as a date

# Cells and rows that are only formatted, of which a real sheet may have millions. A pattern drops them much faster than
# the parser would. One is kept if the next has no address, since it must then be counted.
_BLANK_CELL = rb"<c [^<>]*+(?:(?<=/)>|></c>)"
_BLANK_ROW = rb"<row [^<>]*+(?:(?<=/)>|>(?:" + _BLANK_CELL + rb")*+</row>)"
_BLANKS = re.compile(_BLANK_CELL + rb"(?=<c r=|</row>)|" + _BLANK_ROW + rb"(?=<row r=)")


class Workbook(NamedTuple):
    """What a workbook's sheets share."""

    outline: Outline
    styles: Styles
    shared_texts: SharedTexts | None


class NumberedRow(NamedTuple):
    """A row that is not blank."""

    number: int
    values: list[Any]  # in their places, with None between; all beyond the limit share one, which shows the excess


def too_many_values(part: Part) -> OutOfRange:
    """The refusal of a sheet for the number of its cells."""
    return OutOfRange(f"{part.path} has over {MAX_VALUES:,} cells in {part.name}: split it")


class SheetReader:
    """One reading of a sheet. `merges` has its merged ranges, such as A1:B2, once all its rows have been read."""

    def __init__(self, workbook: Workbook, sheet: SheetPart) -> None:
        self.merges: list[str] = []
        self._workbook = workbook
        self._title = sheet.title
        self._part = sheet.part
        self._epoch = MAC_EPOCH if workbook.outline.counts_from_1904 else WINDOWS_EPOCH
        self._runs = TextRuns(sheet.part)
        self._finished_rows: list[NumberedRow] = []
        self._value_count = 0

        self._row_number = 0
        self._row: list[Any] = []
        self._cells_in_row = 0

        self._column = 0  # from 1
        self._cell: Attributes = {}
        self._stored = ""  # the cell's value, as it is written
        self._has_formula = False

    def rows(self, chunks: Iterable[bytes]) -> Iterator[NumberedRow]:
        """The rows that are not blank, from the chunks of the sheet's part."""
        starts = {"row": self._start_row, "c": self._start_cell, "f": self._formula, "mergeCell": self._merge}
        ends = {"row": self._end_row, "c": self._end_cell, "v": self._store, "is": self._store_runs}
        without_blanks = (_BLANKS.sub(b"", chunk) for chunk in chunks)
        for _ in markup.steps(self._part, without_blanks, starts | self._runs.starts, ends | self._runs.ends):
            if self._value_count > MAX_VALUES:
                raise too_many_values(self._part)
            yield from self._finished_rows
            self._finished_rows.clear()

    def _start_row(self, attributes: Attributes) -> None:
        self._row_number = int(float(attributes["r"])) if "r" in attributes else self._row_number + 1
        self._column = self._cells_in_row = 0

    def _end_row(self, text: str) -> None:
        if self._row:
            self._finished_rows.append(NumberedRow(self._row_number, self._row))
            self._row = []

    def _start_cell(self, attributes: Attributes) -> None:
        address = attributes.get("r")
        self._column = column_index_from_string(address.rstrip(digits)) if address else self._column + 1
        self._cell = attributes
        self._stored = ""
        self._has_formula = False
        self._cells_in_row += 1
        if self._cells_in_row > _MAX_CELLS_IN_ROW:
            raise unreadable(self._part.path, f"{self._part.name} has a row of over {_MAX_CELLS_IN_ROW:,} cells")

    def _formula(self, attributes: Attributes) -> None:
        self._has_formula = True

    def _store(self, text: str) -> None:
        self._stored = text

    def _store_runs(self, text: str) -> None:
        self._stored = self._runs.take()

    def _merge(self, attributes: Attributes) -> None:
        self.merges.append(self._part.allowances.kept(attributes["ref"], self._part.name))

    def _end_cell(self, text: str) -> None:
        if not self._stored and not self._has_formula:
            return
        self._value_count += 1
        self._part.allowances.work.left += VALUE_WORK
        value = self._value() if self._stored else None
        if self._has_formula and self._is_uncalculated(value):
            address = f"{self._title}!{self._cell.get('r', '')}"
            value = Uncalculated(self._part.allowances.kept(address, self._part.name))
        if not inputs.is_blank(value):
            self._place(value)

    def _place(self, value: object) -> None:
        """Puts the cell's value in its row."""
        row = self._row
        if self._column == len(row) + 1 <= MAX_COLUMNS:
            row.append(value)
            return
        column = min(self._column, MAX_COLUMNS + 1)
        row += [None] * (column - len(row))
        row[column - 1] = value

    def _is_uncalculated(self, result: object) -> bool:
        """Whether the cell's formula, which has this stored result, was never calculated."""
        if result is None:
            return self._cell.get("t") != "str"  # an empty text is a result
        return self._workbook.outline.zeros_are_unknown and result in _ZEROS

    def _value(self) -> object:
        """What is stored in the cell, as the type that the cell states."""
        match self._cell.get("t", "n"):
            case "n":
                return self._number()
            case "s":
                if not self._workbook.shared_texts:
                    raise unreadable(self._part.path, "its texts are missing")
                return self._workbook.shared_texts.at(int(self._stored))
            case "inlineStr":
                return self._stored
            case "b":
                return bool(int(self._stored))
            case "d":
                return self._marked_if_month(from_ISO8601(self._stored))
            case _:  # an error, or the text that a formula gave
                return self._part.allowances.kept(self._stored, self._part.name)

    def _number(self) -> object:
        """The cell's number; or the date or time that it is shown as, which is an error if there is no such date."""
        stored = self._stored
        number = float(stored) if "." in stored or "E" in stored or "e" in stored else int(stored)
        shown_as = self._shown_as()
        if shown_as is ShownAs.NUMBER:
            return number
        try:
            return self._marked_if_month(from_excel(number, self._epoch, timedelta=shown_as is ShownAs.DURATION))
        except (OverflowError, ValueError):
            return "#VALUE!"

    def _marked_if_month(self, moment: object) -> object:
        if isinstance(moment, date) and self._shown_as() is ShownAs.MONTH:
            return months.ShownAsMonth(moment.year, moment.month, moment.day)
        return moment

    def _shown_as(self) -> ShownAs:
        return self._workbook.styles.shown_as(int(self._cell.get("s") or 0))
