"""Telling a blank cell from a zero, by the text of an argument. Calc passes a reference to one blank cell as 0."""

from __future__ import annotations

from enum import Flag, auto
from typing import NamedTuple

from . import formulas
from .document import Area, CellPosition, Document
from .values import ANY_BLOCK, UNKNOWN, fingerprint

# Functions that can give a cell itself, with the position of the first argument that could be it or hold it.
_PASSING_FUNCTIONS = {
    **dict.fromkeys(["INDEX", "IFERROR", "IFNA", "SINGLE"], 0),
    **dict.fromkeys(["IF", "IFS", "CHOOSE", "SWITCH", "LOOKUP", "VLOOKUP", "HLOOKUP", "XLOOKUP"], 1),
}
_POINTING_FUNCTIONS = "INDIRECT", "OFFSET", "LET"  # these can give any cell at all
DATA_TABLE = "TABLE"  # the API's name for MULTIPLE.OPERATIONS


class Zero(Flag):
    """What a 0 stands for, if an argument passes one."""

    MEANT = auto()
    BLANK = auto()
    EITHER = MEANT | BLANK


class PassedValue(NamedTuple):
    """What an argument passes, as far as can be told without calculating."""

    fingerprint: object  # of the value; UNKNOWN if that takes calculating
    zero: Zero = Zero.MEANT


class ArgumentReader:
    """Works out what the arguments of one document's formulas pass. Tell it of every data table first.

    In each method, `sheet` is the one that the text stands on, or None inside a defined name.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        # The sheet and the position of each cell for which a data table puts in other values.
        self.varied_cells: set[tuple[str, CellPosition | None]] = set()

    def note_data_tables(self, formula: str, sheet: str) -> None:
        """Notes the cells that this formula's data tables vary."""
        for call in formulas.calls(formula):
            if call.name != DATA_TABLE:
                continue
            input_cells = call.arguments[1::2]  # it takes a formula's cell, then pairs of an input and its replacement
            for text in input_cells:
                area = self.document.resolve(text, sheet)
                if isinstance(area, Area):
                    self.varied_cells.add((area.sheet, area.cell))

    def passed(self, text: str, sheet: str | None) -> PassedValue:
        """What the argument with this text passes."""
        target = self.document.resolve(text, sheet)
        if not isinstance(target, Area):
            is_name = target != formulas.bare(text)
            return self._passed_by_expression(target, None if is_name else sheet)
        if not target.cell:
            return PassedValue(ANY_BLOCK)
        typed = _passed_by_entry(self.document.entry(target.sheet, target.cell))
        if (target.sheet, target.cell) in self.varied_cells:
            return PassedValue(UNKNOWN, typed.zero | Zero.MEANT)
        return typed

    def _passed_by_expression(self, text: str, sheet: str | None) -> PassedValue:
        """What an argument passes that is not a plain reference."""
        if not text:
            return PassedValue(None)
        if (value := formulas.constant(text)) is not None:
            return PassedValue(fingerprint(value))
        if formulas.is_calculation(text):
            return PassedValue(UNKNOWN)
        call = formulas.only_call(text)
        if call is None or call.name in _POINTING_FUNCTIONS:
            return PassedValue(UNKNOWN, Zero.EITHER)
        if not call.name:  # an array in braces
            return PassedValue(ANY_BLOCK)
        if call.name in _PASSING_FUNCTIONS:
            choices = call.arguments[_PASSING_FUNCTIONS[call.name] :]
            if any(self._may_hold_blank(choice, sheet) for choice in choices):
                return PassedValue(UNKNOWN, Zero.EITHER)
        return PassedValue(UNKNOWN)

    def _may_hold_blank(self, text: str, sheet: str | None) -> bool:
        """Whether an argument may be a blank cell, or is a range with one in it."""
        target = self.document.resolve(text, sheet)
        if isinstance(target, Area) and not target.cell:
            return self.document.cells(target).queryEmptyCells().hasElements()
        return Zero.BLANK in self.passed(text, sheet).zero


def _passed_by_entry(entry: str) -> PassedValue:
    """What a reference passes to one cell in which this is typed."""
    if not entry:
        return PassedValue(0.0, Zero.BLANK)
    if entry.startswith(("=", "{=")):
        return PassedValue(UNKNOWN)
    try:
        return PassedValue(fingerprint(float(entry)))
    except ValueError:
        return PassedValue(fingerprint(entry))
