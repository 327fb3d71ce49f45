"""Merged cells, filled with the value that they show."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from typing import Any

from openpyxl.utils import range_boundaries

from xlasian.inputs import Rows, dates, months
from xlasian.inputs.sheets import MAX_COLUMNS
from xlasian.inputs.xlsx.archive import Part

# In the units of a workbook's allowance of work.
_MERGE_WORK = 500  # to find a range's rows
_ROW_WORK = 100  # to fill one of them
_CELL_WORK = 5  # and for each of its cells


def fill(part: Part, rows_by_number: dict[int, list[Any]], merges: Sequence[str]) -> None:
    """Fills each range, such as A1:B2, in those of its rows that are not blank. Words are copied only down: merged
    across, they are a title or a wide header. Refuses ranges that would take too long, as many that overlap do."""
    work = part.allowances.work
    work.spend(_MERGE_WORK * len(merges), part.name)
    numbers = sorted(rows_by_number)
    is_words = cache(_is_words)
    for merge in merges:
        first_column, first_row, last_column, last_row = range_boundaries(merge)
        top_row = rows_by_number.get(first_row, [])
        value = top_row[first_column - 1] if first_column <= len(top_row) else None
        if value is None:
            continue
        width = min(last_column, MAX_COLUMNS) - first_column + 1
        if width > 1 and is_words(value):
            width = 1
        spanned = numbers[bisect_left(numbers, first_row) : bisect_right(numbers, last_row)]
        work.spend(len(spanned) * (_ROW_WORK + _CELL_WORK * max(width, 0)), part.name)
        _copy([rows_by_number[number] for number in spanned], [value] * width, left=first_column - 1)


def _is_words(value: object) -> bool:
    """Whether a value is a text that is no date or month."""
    return isinstance(value, str) and not (dates.is_date(value) or months.named(value))


def _copy(rows: Rows, values: list[object], left: int) -> None:
    """Writes the values in each row, from the place `left` on."""
    right = left + len(values)
    for row in rows:
        row += [None] * (right - len(row))
        row[left:right] = values
