"""Telling a month from its 1st day. Calc stores Mar-27 as 1 March, and passes a number without its format."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import uno

from .values import CellOffset, UnoObject

EPOCH = date(1899, 12, 30)  # of Excel's 1900 system, in which the server counts
_FIRST_SERIAL, _LAST_SERIAL = 18_264, 109_574  # of a number that could be a date: 1950 to 2199
_SAMPLE_DAYS = 46_450.0, 46_460.0, 46_490.0, 46_815.0  # two days of one month, one of the next, and one a year on
_ONE_CELL = 1, 1  # as a height and a width


class MonthFormats(NamedTuple):
    """Which of an argument's cells are formatted as months. An argument that is not a reference has no shape."""

    shape: tuple[int, int] | None = None  # its height and width
    month_blocks: tuple[tuple[range, range], ...] = ()  # the rows and columns of each, from the argument's top left

    def is_month(self, cell: CellOffset) -> bool:
        return any(cell.down in rows and cell.across in columns for rows, columns in self.month_blocks)


class FormatReader:
    """Reads the number formats of one document."""

    def __init__(self, model: UnoObject) -> None:
        context = uno.getComponentContext()
        self.formatter = context.ServiceManager.createInstanceWithContext("com.sun.star.util.NumberFormatter", context)
        self.formatter.attachNumberFormatsSupplier(model)
        self.shows_month: dict[int, bool] = {}  # by a format's key

    def formats_of(self, cells: UnoObject) -> MonthFormats:
        """Which of these cells are formatted as months."""
        whole = cells.RangeAddress
        top, left = whole.StartRow, whole.StartColumn
        month_blocks = []
        for block in cells.CellFormatRanges:
            if self._is_month_format(block.NumberFormat):
                span = block.RangeAddress
                rows = range(span.StartRow - top, span.EndRow - top + 1)
                columns = range(span.StartColumn - left, span.EndColumn - left + 1)
                month_blocks.append((rows, columns))
        shape = whole.EndRow - top + 1, whole.EndColumn - left + 1
        return MonthFormats(shape, tuple(month_blocks))

    def _is_month_format(self, key: int) -> bool:
        """Whether a format shows the month and the year, but not the day. It is tried on sample days, as its own
        letters depend on the language."""
        if key not in self.shows_month:
            texts = [self.formatter.convertNumberToString(key, serial) for serial in _SAMPLE_DAYS]
            day, same_month, next_month, next_year = texts
            self.shows_month[key] = day == same_month and day not in (next_month, next_year)
        return self.shows_month[key]


def first_days(value: object, shift: int) -> list[CellOffset]:
    """Where a value or a block has a number that is the 1st of a month. Adding `shift` gives Excel's 1900 system."""
    return [
        CellOffset(down, across)
        for down, row in enumerate(_rows(value))
        for across, cell in enumerate(row)
        if isinstance(cell, float)
        and _FIRST_SERIAL <= cell <= _LAST_SERIAL
        and (EPOCH + timedelta(cell + shift)).day == 1
    ]


def shown_as_months(
    cells: Sequence[CellOffset], value: object, candidates: Iterable[MonthFormats]
) -> list[CellOffset] | None:
    """Those of a value's `cells` that are formatted as months. `candidates` are the formats of each argument that
    could have passed it, and only those of its shape count. None if they disagree."""
    rows = _rows(value)
    shape = len(rows), len(rows[0])
    fitting = [formats for formats in candidates if (formats.shape or _ONE_CELL) == shape]
    verdicts = {tuple(filter(formats.is_month, cells)) for formats in fitting}
    if len(verdicts) > 1:
        return None
    return list(verdicts.pop()) if verdicts else []


def marked(value: object, cells: Iterable[CellOffset], mark: str) -> list[list[object]]:
    """A value as rows, in which each of these cells is text: the mark of a month, and then its serial number."""
    rows = [list(row) for row in _rows(value)]
    for down, across in cells:
        serial = rows[down][across]
        assert isinstance(serial, float)
        rows[down][across] = f"{mark}{int(serial)}"
    return rows


def _rows(value: object) -> Sequence[Sequence[object]]:
    """A block as it is, and a single value as one row of one."""
    return value if isinstance(value, (tuple, list)) else ((value,),)
