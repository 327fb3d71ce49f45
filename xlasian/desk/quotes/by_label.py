"""Readers of a deal's forwards and vols, whose rows may be labelled by contract, month, strip or date."""

from numbers import Real

from xlasian import inputs
from xlasian.desk.quotes import as_of, tables, vendors
from xlasian.desk.quotes.as_of import DatedQuotes
from xlasian.desk.quotes.labels import any_label
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.desk.quotes.quoted_rows import QuotedRows
from xlasian.errors import BadValue
from xlasian.inputs import Rows, dates, frames, months

_WIDEST_ROW = 3  # a date, a price and a vol


def prices(name: str, value: object) -> float | QuoteTable | DatedQuotes[QuoteTable] | None:
    """Reads one price, or rows of label, price and optionally vol."""
    quoted = tables.number_or_rows(name, value, vendors.CURVES)
    return as_of.read(name, quoted.rows, _of_rows) if isinstance(quoted, QuotedRows) else quoted


def _of_rows(name: str, rows: Rows) -> QuoteTable:
    return tables.of_columns(name, tables.row_labels(name, rows, any_label), rows)


def vols(name: str, value: object) -> float | QuoteTable | DatedQuotes[QuoteTable] | None:
    """Reads one vol, or rows of label and vol. Refuses what looks like a smile with no header."""
    if type(value) is float:
        return inputs.number(name, value)
    block = inputs.trimmed(value)
    if block and len(block[0]) > 2:
        raise BadValue(f"{name} has {len(block[0])} columns: give one vol, rows of label and vol, or a smile's grid")
    quoted = tables.number_or_rows(name, value, vendors.VOLS)
    if not isinstance(quoted, QuotedRows):
        return quoted
    rows = quoted.cells()
    first_label, first_vol = rows[0][:2]
    if len(rows) == 1 and inputs.squeeze(str(first_label)) == "all":
        return inputs.number(name, first_vol)
    is_number = inputs.attempted(inputs.number, first_label) is not None
    if is_number and not inputs.attempted(any_label, first_label):
        raise BadValue(
            f"{name} has a row for {inputs.shown(first_label)}, which is no date: for a smile, head the columns strike "
            "and vol"
        )
    return prices(name, rows)


def are_several(value: object) -> bool:
    """Whether a range is a row or a column of numbers, each for a price of its own, and not a date with its price."""
    rows = frames.as_table("a range", value)
    if not _is_list(rows):
        return False
    cells = [cell for row in rows for cell in row if not inputs.is_blank(cell)]
    return len(cells) > 1 and all(isinstance(cell, Real) and not months.named(cell) for cell in cells)


def _is_list(rows: Rows) -> bool:
    """Whether a range is one column, or one row that is not a date with its price."""
    first_row = rows[0]
    if len(first_row) == 1:
        return True
    if len(rows) > 1:
        return False
    is_dated_quote = len(first_row) <= _WIDEST_ROW and dates.is_serial(first_row[0])
    return not is_dated_quote
