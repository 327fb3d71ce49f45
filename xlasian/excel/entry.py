"""The one function that our VBA calls. Saved workbooks carry that VBA, so every protocol stays as it was released.

1. `call(1, name, date1904, *arguments)`, with as many arguments as the function had when the workbook was saved.
2. `call(2, name, date1904, cell, *arguments)`, where `cell` is the caller's sheet, row, column and formula, or empty.
   For ASIAN_WHY it is the cell asked about, and the one argument is its value.
3. As 2, but ASIAN_WHY is also asked about a cell with no error, and a date in a cell that is formatted as a month comes
   as `cells.MONTH` and its serial number.
"""

from typing import Any

import xlwings as xw

from xlasian import inputs
from xlasian.calling import cells
from xlasian.calling.catalog import WHY
from xlasian.errors import BadValue
from xlasian.excel import reasons
from xlasian.inputs import dates

PROTOCOL = 3
SEVERAL_RANGES = "#AREAS!"  # what the VBA sends for an argument such as (A1,A3)


def _call(protocol: float, name: str, date1904: bool, *values: Any) -> Any:
    shift = dates.SHIFT_1904 if date1904 else 0
    if protocol > PROTOCOL:
        return cells.too_new(name)
    if protocol == 1:
        return cells.answer(name, values, shift).value
    place, *arguments = values
    cell = _cell(place)
    if name == WHY:
        return reasons.why(cell, inputs.as_block(arguments[0])[0][0]) if cell else cells.why()
    several = [number for number, value in enumerate(arguments, 1) if value in (SEVERAL_RANGES, [[SEVERAL_RANGES]])]
    if several:
        answer = cells.Answer(cells.refused(BadValue(f"argument {several[0]} is several ranges: give one block")))
    else:
        answer = cells.answer(name, arguments, shift)
    if cell:
        reasons.remember(cell, answer)
    return answer.value


def _cell(place: Any) -> reasons.Cell | None:
    """xlwings delivers even an empty value as rows."""
    parts = inputs.as_block(place)[0]
    if len(parts) == 1:
        return None
    sheet, row, column, formula = parts
    return reasons.Cell(sheet, int(row), int(column), formula or "")


call = xw.func(xw.arg("*values", ndim=2, err_to_str=True)(_call))
