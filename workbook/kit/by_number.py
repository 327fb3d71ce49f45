"""A sheet that takes each place as a row and a column, and each style by its name. Only sheets/papers.py uses it."""

from collections.abc import Sequence

from workbook.kit import look
from workbook.kit.formulas import Constant, Ref
from workbook.kit.look import GENERAL, PRICE
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from xlasian.inputs import Rows

_STYLES = {"text": look.TEXT, "note": look.NOTE, "warning": look.WARNING, "result": look.RESULT}


class SheetByNumber:
    """Passes each call on to a Sheet. Rows and columns count from 0."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.cells = sheet.worksheet

    def widths(self, *widths: float, first: int) -> None:
        for column, width in enumerate(widths, first):
            self.cells.set_column(column, column, width)

    def put(
        self, row: int, column: int, value: Constant | Ref, style: str = "text", digits: str = GENERAL, indent: int = 0
    ) -> Ref:
        return self._sheet.put(Cell(row, column), value, _STYLES[style]._replace(indent=indent), digits)

    def header(self, row: int, column: int, labels: Sequence[str], left: int = 0) -> None:
        self._sheet.header(Cell(row, column), labels, text_columns=left)

    def spill(self, row: int, column: int, formula: Ref, digits: Sequence[str] = (PRICE,)) -> None:
        spill(self._sheet, Cell(row, column), formula, digits)

    def area(self, row: int, column: int, rows: Rows) -> Ref:
        return Block(Cell(row, column), rows).ref

    def cell(self, row: int, column: int, value: Constant = None) -> Ref:
        return Ref(Cell(row, column).address, value)
