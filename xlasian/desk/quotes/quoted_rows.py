"""Rows of prices or vols that are not yet read, each with what its table says beside it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month
from xlasian.desk.quotes import labels
from xlasian.desk.quotes.quote_table import Label, RowChecks, month_doubt, shown_label
from xlasian.inputs import Rows, as_of_dates, months, notes, price_marks
from xlasian.inputs.as_of_dates import AS_OF, MONTH, UNDATED
from xlasian.inputs.dates import DateReadings
from xlasian.inputs.months import ContractCode
from xlasian.inputs.notes import Doubt
from xlasian.inputs.table import Records

_CASH_CODE = re.compile(r"[A-Z0-9]{1,4}Y00( ?\(cash\))?", re.IGNORECASE)  # Barchart's CLY00 (Cash)
_CASH = re.compile(rf"{_CASH_CODE.pattern}|cash|spot|.{{0,40}}\(cash\)", re.IGNORECASE)


class QuotedRow(NamedTuple):
    """A row's cells in its reader's order, which starts with the label, and what the table says beside them."""

    cells: list[object]
    as_of: DateReadings = UNDATED
    month: object = None  # the cell that repeats its label as a month or a code


class QuotedRows(NamedTuple):
    """The rows of one underlying, taken from a table whose header has been read."""

    rows: list[QuotedRow]

    def narrowed(self, width: int | None) -> "QuotedRows":
        """The rows with only their first cells, and without those that this leaves blank."""
        narrow = (row._replace(cells=row.cells[:width]) for row in self.rows)
        return QuotedRows([row for row in narrow if not all(map(inputs.is_blank, row.cells))])

    def cells(self) -> Rows:
        return [row.cells for row in self.rows]


def of_records(quotes: Records, cells: Rows) -> list[QuotedRow]:
    """A table's rows, given the cells of each in its reader's order."""
    days = [UNDATED] * len(cells)
    if AS_OF in quotes.columns:
        days = as_of_dates.of_column([record[quotes.columns[AS_OF]] for record in quotes.rows])
    month_cells = (quotes.cell(record, MONTH) for record in quotes.rows)
    return list(map(QuotedRow, cells, days, month_cells))


def checks(name: str, rows: Sequence[QuotedRow], doubt_of: Callable[[QuotedRow], Doubt | None]) -> RowChecks:
    """The month beside each label, and its doubts: a month that cannot be its own, and any that `doubt_of` gives."""
    row_checks = RowChecks({}, {})
    for row in rows:
        doubt = doubt_of(row)
        if doubt is None and row.month is None:
            continue
        label = labels.in_cell(row.cells[0])
        if doubt:
            row_checks.add_doubt(label, doubt)
        if label and isinstance(beside := labels.in_cell(row.month), Month | ContractCode):
            if labels.could_agree(label, beside):
                row_checks.months[label] = beside
            else:
                row_checks.add_doubt(label, month_doubt(name, label, beside))
    return row_checks


def mark_checks(name: str, row_labels: Sequence[Label], price_cells: Sequence[object]) -> RowChecks:
    """A doubt about each price that is marked as anything but a settlement."""
    row_checks = RowChecks({}, {})
    for label, cell in zip(row_labels, price_cells, strict=True):
        price = price_marks.marked(cell)
        if price and price.kind != price_marks.SETTLEMENT:
            evidence = f"{name} has {inputs.shown(cell)} for {shown_label(label)}, which is {price.kind}"
            row_checks.add_doubt(label, Doubt(evidence, f"give the day's settlement, or take off the {price.mark}"))
    return row_checks


def without_cash(name: str, rows: Rows, label_place: int, symbol_place: int | None = None) -> Rows:
    """The rows without those for cash, which a screen lists above its futures. They are noted. Among dates, a row that
    says only Cash may be a point of the curve, so it stays."""
    cash = {number: row[label_place] for number, row in enumerate(rows) if _is_cash(row[label_place])}
    if cash and not any(months.named(row[label_place]) or months.coded(row[label_place]) for row in rows):
        cash = {}
    if symbol_place is not None:
        unlabelled = ((number, row) for number, row in enumerate(rows) if inputs.is_no_price(row[label_place]))
        cash |= {number: row[symbol_place] for number, row in unlabelled if _is_cash(row[symbol_place], _CASH_CODE)}
    if not cash:
        return rows
    notes.ignored(name, "row", list(dict.fromkeys(map(inputs.shown, cash.values()))))
    return [row for number, row in enumerate(rows) if number not in cash]


def _is_cash(cell: object, pattern: re.Pattern[str] = _CASH) -> bool:
    return isinstance(cell, str) and bool(pattern.fullmatch(cell.strip()))
