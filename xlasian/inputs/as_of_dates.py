"""The dates in a column that says when a table's rows were taken.

They only choose among rows or doubt them, so a cell that cannot be read is not refused here.
"""

from collections.abc import Sequence

from xlasian.inputs import dates
from xlasian.inputs.dates import DateReadings
from xlasian.inputs.values import attempted, comparable, is_blank

# The names of the two columns that only check a row of prices: when it was taken, and its month beside its label.
AS_OF = "as_of"
MONTH = "month"
UNDATED = DateReadings(None, None)


def possible_days(cell: object) -> DateReadings:
    """The day that a cell holds, taken day first and taken month first."""
    if is_blank(cell):
        return UNDATED
    if isinstance(cell, str) and any(both_ways := dates.readings(cell)):
        return both_ways
    day = attempted(dates.day, cell)
    return DateReadings(day, day)


def of_column(cells: Sequence[object]) -> list[DateReadings]:
    """Each cell's day. Its two readings differ only if nothing in the column shows whether day or month is first."""
    cells = list(map(comparable, cells))
    readings = {cell: possible_days(cell) for cell in set(cells)}
    shows_day_first = any(day_first and not month_first for day_first, month_first in readings.values())
    shows_month_first = any(month_first and not day_first for day_first, month_first in readings.values())
    for cell, (day_first, month_first) in readings.items():
        if not month_first or (day_first and shows_day_first and not shows_month_first):
            readings[cell] = DateReadings(day_first, day_first)
        elif not day_first or (shows_month_first and not shows_day_first):
            readings[cell] = DateReadings(month_first, month_first)
    return [readings[cell] for cell in cells]
