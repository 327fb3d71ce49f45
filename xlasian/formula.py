"""Calls written as formulas: the examples in the definitions."""

import re
from typing import Any

from xlasian import cells
from xlasian.functions import DEFINITIONS
from xlasian.functions.definition import Definition
from xlasian.reading import literal


def parse(formula: str) -> tuple[Definition, list[Any]]:
    """The one call, on constants, in a formula such as =ASIAN_TW(50,50,0.1,0.4,1)."""
    name, inside = re.findall(r"(ASIAN_\w+)\(([^)]*)", formula)[0]
    return DEFINITIONS[name], [literal(text) for text in re.findall(r'("[^"]*"|\{[^}]*\}|[^,]*),', inside + ",")]


def evaluate(formula: str) -> Any:
    """Such a formula's result. INDEX(call,row,column) picks one cell of a table."""
    result = cells.call(*parse(formula), {})
    if isinstance(result, list) and (pick := re.search(r"\),(\d+),(\d+)\)$", formula)):
        return result[int(pick[1]) - 1][int(pick[2]) - 1]
    return result
