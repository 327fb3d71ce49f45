"""All that a row was understood to be, against which its other columns are judged."""

from typing import NamedTuple

from xlasian.desk.book.planned_rows import PlannedRow
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.book.sizes import RowHolding
from xlasian.desk.conventions.terms import MarketTerms


class UnderstoodRow(NamedTuple):
    """A row that is parsed, planned and sized."""

    row: BookRow
    planned: PlannedRow
    holding: RowHolding
    unit: RowUnit
    market: MarketTerms | None  # a deal's terms; or, for another row, those that its underlying names
