"""The one function that our VBA calls. Saved workbooks carry that VBA, so every protocol stays as it was released.

1. `call(1, name, date1904, *arguments)`, with as many arguments as the function had when the workbook was saved.
2. `call(2, name, date1904, cell, *arguments)`, where `cell` is the caller's sheet, row, column and formula, or empty.
   For ASIAN_WHY it is the cell asked about, and the one argument is its value.
3. As 2, but ASIAN_WHY is also asked about a cell with no error, and a date in a cell that is formatted as a month comes
   as `cells.MONTH` and its serial number.
4. As 3, but a market's terms include its unit and currency. Older workbooks have a cell in the way of those two rows.
"""

from collections.abc import Sequence
from typing import Any

import xlwings as xw

from xlasian import inputs
from xlasian.calling import cells
from xlasian.calling.catalog import WHY
from xlasian.errors import BadValue
from xlasian.excel import reasons
from xlasian.inputs import dates

PROTOCOL = 4
_NEWER_TERMS = "unit", "currency"  # of a market
_PROTOCOL_OF_NEWER_TERMS = 4
SEVERAL_RANGES = "#AREAS!"  # what the VBA sends for an argument such as (A1,A3)


# xlwings chooses its converters by these annotations, so they must stay as they are: `Any` converts nothing.
def _call(protocol: float, name: str, date1904: bool, *values: Any) -> Any:
    """The result of a call from the VBA: a number, rows, or an error's code and reason."""
    shift = dates.SHIFT_1904 if date1904 else 0
    if protocol > PROTOCOL:
        return cells.too_new(name)
    if protocol == 1:
        return cells.answer(name, values, shift).value
    description, *arguments = values
    cell = _described_cell(description)
    if name == WHY:
        return reasons.why(cell, inputs.as_block(arguments[0])[0][0]) if cell else cells.why()
    answer = _answer(name, arguments, shift)
    if cell:
        reasons.remember(cell, answer)
    if name == "ASIAN_MARKET" and protocol < _PROTOCOL_OF_NEWER_TERMS:
        return _without_newer_terms(answer.value)
    return answer.value


def _without_newer_terms(result: Any) -> Any:
    """A result of ASIAN_MARKET as it was before protocol 4."""
    return [row for row in result if row[0] not in _NEWER_TERMS] if isinstance(result, list) else result


def _described_cell(description: object) -> reasons.ExcelCell | None:
    """The cell that the VBA describes; None for an empty value, which xlwings delivers as one row of one."""
    parts = inputs.as_block(description)[0]
    if len(parts) == 1:
        return None
    sheet, row, column, formula = parts
    return reasons.ExcelCell(sheet, int(row), int(column), formula or "")


def _answer(name: str, arguments: Sequence[object], shift: int) -> cells.Answer:
    """The function's answer; or a refusal, if any argument is made of several ranges."""
    for number, argument in enumerate(arguments, 1):
        if argument in (SEVERAL_RANGES, [[SEVERAL_RANGES]]):
            return cells.Answer(cells.refused(BadValue(f"argument {number} is several ranges: give one block")))
    return cells.answer(name, arguments, shift)


call = xw.func(xw.arg("*values", ndim=2, err_to_str=True)(_call))
