"""The one function that our VBA calls. Saved workbooks carry that VBA, so its name and arguments never change."""

from datetime import date
from typing import Any

import xlwings as xw

from xlasian import cells
from xlasian.desk import dates
from xlasian.errors import BadValue
from xlasian.functions import DEFINITIONS

PROTOCOL = 1


def _call(protocol: float, name: str, date1904: bool, *values: Any) -> Any:
    """`values` are the function's arguments, as many as it had when the workbook was saved. Dates, in and
    out, are serial numbers in the workbook's own system."""
    if protocol > PROTOCOL or name not in DEFINITIONS or len(values) > len(DEFINITIONS[name].parameters):
        return BadValue(f"this workbook's {name} is newer than the xlasian installed: upgrade xlasian").text
    shift = dates.SHIFT_1904 if date1904 else 0
    token = dates.serial_shift.set(shift)
    try:
        result = cells.call(DEFINITIONS[name], values, {})
    finally:
        dates.serial_shift.reset(token)
    if not isinstance(result, list):
        return result
    return [
        [float(dates.to_serial(cell) - shift) if isinstance(cell, date) else cell for cell in row] for row in result
    ]


call = xw.func(xw.arg("*values", ndim=2, err_to_str=True)(_call))
