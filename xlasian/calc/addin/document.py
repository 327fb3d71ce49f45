"""Finding a document's formulas, and what their arguments refer to. Nothing here makes Calc calculate a cell: that
could close a loop through the cell that is calling us, and leave a false circular reference behind."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from . import formulas

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_CORNER = r"\$?[A-Z]+\$?\d+|\$?[A-Z]+|\$?\d+"  # a cell, a column or a row
_REFERENCE = re.compile(
    rf"(?:\$?(?:'(?P<quoted>(?:[^']|'')+)'|(?P<plain>\w+))\.)?"
    rf"(?P<address>\$?(?P<letters>[A-Z]{{1,3}})\$?(?P<row>\d+)|(?:{_CORNER}):(?:{_CORNER}))"
)
_ABSOLUTE = re.compile(r"\$[A-Z]+\$\d+|(?:\$\w+)+:(?:\$\w+)+")
_THIS_ROW = re.compile(r"([\w.]+)\[\[#This Row\];\[((?:'.|[^]'])+)\]\]")  # of a table, and a column's heading


class Formula(NamedTuple):
    sheet: str
    column: int
    row: int
    text: str


class Area(NamedTuple):
    sheet: str
    address: str
    cell: tuple[int, int] | None  # column and row, if it is written as one cell


class Document:
    """What it has read it remembers, so it is good only until the document changes."""

    def __init__(self, model: Any) -> None:
        self.model = model
        self.sheets = {sheet.Name: sheet for sheet in model.Sheets}
        self._columns: dict[tuple[str, int], list[str]] = {}
        self._tables: dict[str, dict[str, str]] = {}
        self._names: dict[tuple[str | None, str], str | None] = {}

    def formula_cells(self) -> Iterator[Formula]:
        """An array formula comes in braces, once for each of its cells."""
        for name, sheet in self.sheets.items():
            for at in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses:
                block = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, at.EndColumn, at.EndRow)
                for row, texts in enumerate(block.FormulaArray, at.StartRow):
                    for column, text in enumerate(texts, at.StartColumn):
                        yield Formula(name, column, row, text)

    def names(self) -> Iterator[Any]:
        for owner in [self.model, *self.sheets.values()]:
            names = owner.NamedRanges
            yield from map(names.getByName, names.ElementNames)

    def calls(self, text: str, row: int) -> list[formulas.Call]:
        """Ours, in a formula in this row. A reference to a table's cell in the same row is written as an address."""

        def address(match: re.Match[str]) -> str:
            column = self._headings(match[1]).get(re.sub("'(.)", r"\1", match[2]).casefold())
            return f"{column}{row + 1}" if column else match[0]

        return formulas.ours(_THIS_ROW.sub(address, text))

    def resolve(self, text: str, sheet: str | None) -> Area | str:
        """An argument as the cells that it names, or else as text with its name, if it is one, looked up. `sheet`
        is None inside a name, where a relative reference depends on a calling cell that we do not know."""
        text = formulas.bare(text)
        if match := _REFERENCE.fullmatch(text):
            home = match["plain"] or (match["quoted"] or "").replace("''", "'") or sheet
            is_fixed = sheet or (text.startswith("$") and _ABSOLUTE.fullmatch(match["address"]))
            if not (home and home in self.sheets and is_fixed):
                return text
            cell = (_column(match["letters"]), int(match["row"]) - 1) if match["row"] else None
            return Area(home, match["address"], cell)
        content = self._content(text, sheet) if text.replace(".", "_").isidentifier() else None
        return text if content is None else self.resolve(content, None)

    def cells(self, area: Area) -> Any:
        return self.sheets[area.sheet].getCellRangeByName(area.address)

    def entry(self, sheet: str, column: int, row: int) -> str:
        """What is typed in a cell. Its whole column is read at once, as formulas filled down will want the rest."""
        if (sheet, column) not in self._columns:
            cursor = self.sheets[sheet].createCursor()
            cursor.gotoEndOfUsedArea(False)
            used = self.sheets[sheet].getCellRangeByPosition(column, 0, column, cursor.RangeAddress.EndRow)
            self._columns[sheet, column] = [text for (text,) in used.FormulaArray]
        entries = self._columns[sheet, column]
        return entries[row] if row < len(entries) else ""

    def array_of(self, sheet: str, cell: Any) -> Any:
        """All the cells of the array formula that this cell is in."""
        cursor = self.sheets[sheet].createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        return cursor

    def _headings(self, table: str) -> dict[str, str]:
        """Each column's address, up to its row number."""
        if table not in self._tables:
            columns = self._tables[table] = {}
            if self.model.DatabaseRanges.hasByName(table):
                area = self.model.DatabaseRanges.getByName(table).ReferredCells
                for place in range(area.Columns.Count):
                    heading = area.getCellByPosition(place, 0)
                    columns[heading.Formula.lstrip("'").casefold()] = heading.AbsoluteName.rstrip("0123456789")
        return self._tables[table]

    def _content(self, name: str, sheet: str | None) -> str | None:
        if (sheet, name) not in self._names:
            scopes = [self.sheets[sheet].NamedRanges] if sheet else []
            scopes.append(self.model.NamedRanges)
            found = (scope.getByName(name).Content for scope in scopes if scope.hasByName(name))
            self._names[sheet, name] = next(found, None)
        return self._names[sheet, name]


def _column(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
