"""Calls written as formulas: the examples in the definitions."""

import re
from typing import Any

from xlasian.calling import cells
from xlasian.calling.definition import Definition
from xlasian.functions import DEFINITIONS
from xlasian.inputs import literal


def split(formula: str) -> tuple[Definition, list[str]]:
    """The one call in a formula such as =ASIAN_TW(50,50,0.1,0.4,1), and the text of each argument."""
    name, inside = re.findall(r"(ASIAN_\w+)\(([^)]*)", formula)[0]
    return DEFINITIONS[name], re.findall(r'("[^"]*"|\{[^}]*\}|[^,]*),', inside + ",")


def parse(formula: str) -> tuple[Definition, list[Any]]:
    """The same, with the arguments as constants."""
    definition, texts = split(formula)
    return definition, list(map(literal, texts))


def picked(formula: str) -> tuple[int, int] | None:
    """The row and the column, from 1, in INDEX(call,row,column)."""
    found = re.search(r"\),(\d+),(\d+)\)$", formula)
    return (int(found[1]), int(found[2])) if found else None


def evaluate(formula: str) -> Any:
    """Such a formula's result."""
    result = cells.call(*parse(formula), {})
    if isinstance(result, list) and (place := picked(formula)):
        return result[place[0] - 1][place[1] - 1]
    return result
