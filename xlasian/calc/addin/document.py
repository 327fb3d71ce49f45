"""Finding a document's formulas, and what their arguments refer to. Nothing here makes Calc calculate a cell: that
could close a loop through the cell that is calling us, and leave a false circular reference behind."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import formulas
from .values import UnoObject

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_CORNER = r"\$?[A-Z]+\$?\d+|\$?[A-Z]+|\$?\d+"  # a cell, a column or a row
_REFERENCE = re.compile(
    rf"(?:\$?(?:'(?P<quoted_sheet>(?:[^']|'')+)'|(?P<plain_sheet>\w+))\.)?"
    rf"(?P<address>\$?(?P<letters>[A-Z]{{1,3}})\$?(?P<row>\d+)|(?:{_CORNER}):(?:{_CORNER}))"
)
_ABSOLUTE = re.compile(r"\$[A-Z]+\$\d+|(?:\$\w+)+:(?:\$\w+)+")  # an address with $ before every part
# A table's cell in the formula's own row. In the heading, ' escapes the character after it.
_THIS_ROW = re.compile(r"(?P<table>[\w.]+)\[\[#This Row\];\[(?P<heading>(?:'.|[^]'])+)\]\]")


class FormulaCell(NamedTuple):
    """A cell that holds a formula."""

    sheet: str
    column: int  # from 0, as is the row
    row: int
    text: str


class CellPosition(NamedTuple):
    """Where a cell is on its sheet."""

    column: int  # from 0, as is the row
    row: int


class Area(NamedTuple):
    """The cells that a reference names."""

    sheet: str
    address: str
    cell: CellPosition | None  # if it is written as one cell


class Document:
    """An open spreadsheet. It remembers what it has read, so it is good only until the spreadsheet changes."""

    def __init__(self, model: UnoObject) -> None:
        self.model = model
        self.sheets = {sheet.Name: sheet for sheet in model.Sheets}
        self._entries: dict[tuple[str, int], list[str]] = {}  # by sheet and column
        self._table_columns: dict[str, dict[str, str]] = {}  # by table
        self._name_contents: dict[tuple[str | None, str], str | None] = {}  # by sheet and name

    def formula_cells(self) -> Iterator[FormulaCell]:
        """Every cell that holds a formula. An array formula comes in braces, once for each of its cells."""
        for sheet_name, sheet in self.sheets.items():
            for span in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses:
                block = sheet.getCellRangeByPosition(span.StartColumn, span.StartRow, span.EndColumn, span.EndRow)
                for row, texts in enumerate(block.FormulaArray, span.StartRow):
                    for column, text in enumerate(texts, span.StartColumn):
                        yield FormulaCell(sheet_name, column, row, text)

    def names(self) -> Iterator[UnoObject]:
        """Every defined name, of the document and of each sheet."""
        for owner in [self.model, *self.sheets.values()]:
            names = owner.NamedRanges
            yield from map(names.getByName, names.ElementNames)

    def bound_calls(self, formula: str, row: int) -> list[formulas.FormulaCall]:
        """The calls to this add-in in a formula that stands in this row. In their arguments, a reference to a table's
        cell in the same row is rewritten as an address."""

        def as_address(reference: re.Match[str]) -> str:
            heading = re.sub("'(.)", r"\1", reference["heading"])
            column = self._columns_of(reference["table"]).get(heading.casefold())
            return f"{column}{row + 1}" if column else reference[0]

        return formulas.bound_calls(_THIS_ROW.sub(as_address, formula))

    def resolve(self, text: str, sheet: str | None) -> Area | str:
        """The cells that an argument on this sheet names; or else its text, with a defined name replaced by its
        content. `sheet` is None inside a name, where a relative reference depends on a calling cell that we do not
        know, and so stays as text."""
        text = formulas.bare(text)
        if reference := _REFERENCE.fullmatch(text):
            return self._area(reference, sheet) or text
        could_be_name = text.replace(".", "_").isidentifier()
        content = self._name_content(text, sheet) if could_be_name else None
        return text if content is None else self.resolve(content, None)

    def cells(self, area: Area) -> UnoObject:
        """The office's own object for an area's cells."""
        return self.sheets[area.sheet].getCellRangeByName(area.address)

    def entry(self, sheet: str, cell: CellPosition) -> str:
        """What is typed in a cell. Its whole column is read at once, as formulas filled down will want the rest."""
        column, row = cell
        if (sheet, column) not in self._entries:
            cursor = self.sheets[sheet].createCursor()
            cursor.gotoEndOfUsedArea(False)
            used = self.sheets[sheet].getCellRangeByPosition(column, 0, column, cursor.RangeAddress.EndRow)
            self._entries[sheet, column] = [text for (text,) in used.FormulaArray]
        entries = self._entries[sheet, column]
        return entries[row] if row < len(entries) else ""

    def array_of(self, sheet: str, cell: UnoObject) -> UnoObject:
        """All the cells of the array formula that this cell is in."""
        cursor = self.sheets[sheet].createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        return cursor

    def _area(self, reference: re.Match[str], own_sheet: str | None) -> Area | None:
        """The cells of a reference; None if its sheet is not here, or if it is relative and inside a name."""
        quoted_sheet = (reference["quoted_sheet"] or "").replace("''", "'")
        sheet = reference["plain_sheet"] or quoted_sheet or own_sheet
        if not sheet or sheet not in self.sheets:
            return None
        if not own_sheet and not (reference[0].startswith("$") and _ABSOLUTE.fullmatch(reference["address"])):
            return None
        cell = None
        if reference["row"]:
            cell = CellPosition(_column_number(reference["letters"]), int(reference["row"]) - 1)
        return Area(sheet, reference["address"], cell)

    def _columns_of(self, table: str) -> dict[str, str]:
        """The address of each of a table's columns, up to the row number, by its heading in folded case."""
        if table not in self._table_columns:
            columns = self._table_columns[table] = {}
            if self.model.DatabaseRanges.hasByName(table):
                cells = self.model.DatabaseRanges.getByName(table).ReferredCells
                for column in range(cells.Columns.Count):
                    heading = cells.getCellByPosition(column, 0)
                    columns[heading.Formula.lstrip("'").casefold()] = heading.AbsoluteName.rstrip("0123456789")
        return self._table_columns[table]

    def _name_content(self, name: str, sheet: str | None) -> str | None:
        """What a name is defined as, on this sheet or else in the document; None if it is not defined."""
        if (sheet, name) not in self._name_contents:
            scopes = [self.sheets[sheet].NamedRanges] if sheet else []
            scopes.append(self.model.NamedRanges)
            contents = (scope.getByName(name).Content for scope in scopes if scope.hasByName(name))
            self._name_contents[sheet, name] = next(contents, None)
        return self._name_contents[sheet, name]


def _column_number(letters: str) -> int:
    """A column's number from its letters: 0 for A, and 26 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
