"""Calls written as formulas, as the examples in the definitions are: one call, perhaps inside INDEX."""

import re
from typing import NamedTuple

from xlasian.calling import cells
from xlasian.calling.catalog import DEFINITIONS
from xlasian.calling.definition import Definition
from xlasian.calling.results import ShownCell
from xlasian.inputs import literal

_CALL = re.compile(r"(ASIAN_\w+)\(([^)]*)")
_ARGUMENT = re.compile(r'("[^"]*"|\{[^}]*\}|[^,]*),')  # quoted text, a range in braces, or neither; and its comma
_INDEXED = re.compile(r"\),(\d+),(\d+)\)$")


class WrittenCall(NamedTuple):
    definition: Definition
    texts: list[str]  # each argument as it is written

    @property
    def values(self) -> list[object]:
        """The arguments as constants."""
        return [literal(text) for text in self.texts]


class PickedCell(NamedTuple):
    row: int  # from 1, as is the column
    column: int


def parse(formula: str) -> WrittenCall:
    """The one call in a formula such as =ASIAN_TW(50,50,0.1,0.4,1)."""
    name, arguments = _CALL.findall(formula)[0]
    return WrittenCall(DEFINITIONS[name], _ARGUMENT.findall(arguments + ","))


def picked(formula: str) -> PickedCell | None:
    """The cell that INDEX(call,row,column) picks; None for a formula without INDEX."""
    match = _INDEXED.search(formula)
    return PickedCell(int(match[1]), int(match[2])) if match else None


def evaluate(formula: str) -> cells.CellResult | ShownCell:
    """What a cell that holds this formula shows."""
    call = parse(formula)
    result = cells.call(call.definition, call.values, {})
    if isinstance(result, list) and (cell := picked(formula)):
        return result[cell.row - 1][cell.column - 1]
    return result
