"""Readers of forwards and of past prices, as people give them."""

import math
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month, first_day, month_of, to_date
from xlasian.core.history import History
from xlasian.desk.quotes import as_of, quote_table, quoted_rows, strips, vendors
from xlasian.desk.quotes.as_of import DatedQuotes
from xlasian.desk.quotes.labels import day_or_month
from xlasian.desk.quotes.past_prices import NO_PRICES, or_unfound
from xlasian.desk.quotes.quote_table import Label, QuoteTable
from xlasian.desk.quotes.quoted_rows import QuotedRow, QuotedRows
from xlasian.desk.quotes.strips import StripLabel
from xlasian.errors import AsianError, BadValue
from xlasian.inputs import Rows, dates, frames, lists, months, price_marks, table
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.table import Records

_QUOTE_WIDTHS = 2, 3  # a label and a price, and optionally a vol
_UNDERLYINGS_SHOWN = 3  # in a reason


def curve(name: str, value: object) -> float | QuoteTable | DatedQuotes[QuoteTable] | None:
    """Reads ASIAN_APO's forward: one price, or rows of date, month or strip, price and optionally vol."""
    quoted = number_or_rows(name, value, vendors.CURVES)
    return as_of.read(name, quoted.rows, _curve_of_rows) if isinstance(quoted, QuotedRows) else quoted


def _curve_of_rows(name: str, rows: Rows) -> QuoteTable:
    """Reads rows of date, month or strip, price and optionally vol. Refuses two rows for a day that differ."""
    labels = row_labels(name, rows, _day_or_period)
    if any(isinstance(label, StripLabel) for label in labels):
        quotes = of_columns(name, labels, rows)
        return _by_month(quotes).with_checks(quotes.checks)
    try:
        quotes = of_columns(name, labels, rows)
    except AsianError:
        _refuse_first_bad_row(name, labels, rows)
        raise
    quotes.refuse_conflicting_days()
    return quotes


def _day_or_period(name: str, cell: object) -> Label:
    """Reads a row's day, month or strip."""
    try:
        return day_or_month(name, cell)
    except BadValue:
        if strip := strips.named(cell):
            return strip
        raise


def _by_month(quotes: QuoteTable) -> QuoteTable:
    """A table that has strips, with a row for each month instead."""
    prices = _monthly_numbers(quotes, are_prices=True)
    if not prices:
        raise BadValue(f"{quotes.name} has no price in any row: fill them in")
    vols = None
    if quotes.vols:
        vol_by_month = _monthly_numbers(quotes.vols, are_prices=False)
        vols = QuoteTable(quotes.vols.name, list(prices), [vol_by_month.get(month, math.nan) for month in prices])
    return QuoteTable(quotes.name, list(prices), list(prices.values()), vols)


def _monthly_numbers(quotes: QuoteTable, are_prices: bool) -> dict[Month, float]:
    """Each month's price or vol, where a date stands for its month. Refuses two rows for a month that differ."""
    by_month: dict[Month, float] = {}
    strip_rows = []
    for label, number in zip(quotes.labels, quotes.numbers, strict=True):
        if isinstance(label, StripLabel):
            strip_rows.append((label, number))
        elif isinstance(label, int | Month) and not math.isnan(number):
            month = month_of(first_day(label))
            if by_month.setdefault(month, number) != number:
                raise BadValue(f"{quotes.name} has two rows for {month}: keep one")
    for share in strips.shares(quotes.name, by_month, strip_rows, are_prices):
        by_month |= dict.fromkeys(share.months, share.number)
    return by_month


def _refuse_first_bad_row(name: str, labels: list[Label], rows: Rows) -> None:
    """Raises the fault of the highest row that has one, be it in a price, a vol or a repeated day."""
    unmarked = ([price_marks.without_mark(price), *vol] for _, price, *vol in rows)
    read_in_turn = ([_number_or_nan(name, cell) for cell in cells] for cells in unmarked)
    quote_table.lay_out(name, labels, read_in_turn)


def row_labels(name: str, rows: Rows, read_label: inputs.Reader[Label]) -> list[Label]:
    """The first cell of each row, as read. Refuses a blank one."""
    first_column = [row[:1] for row in rows]
    return [label for [label] in inputs.filled(name, first_column, read_label)]


def of_columns(name: str, labels: list[Label], rows: Rows) -> QuoteTable:
    """The table of these rows' numbers. A third column with no vol in it is as if it were not there."""
    _, number_cells, *vol_column = zip(*rows, strict=True)
    numbers = [_number_or_nan(name, price_marks.without_mark(cell)) for cell in number_cells]
    vols = [_number_or_nan(name, cell) for cell in vol_column[0]] if vol_column else []
    vol_table = None if all(map(math.isnan, vols)) else QuoteTable(f"{name}'s column of vols", labels, vols)
    quotes = QuoteTable(name, labels, numbers, vol_table)
    checks = quoted_rows.mark_checks(name, labels, number_cells)
    return quotes.with_checks(checks) if checks.doubts else quotes


def _number_or_nan(name: str, cell: object) -> float:
    return math.nan if inputs.is_no_price(cell) else inputs.number(name, cell)


def number_or_rows(name: str, value: object, vocabulary: Vocabulary) -> float | QuotedRows | None:
    """One number, read; or rows of a label and one or two numbers, not yet read. Refuses any other shape."""
    if type(value) is float:
        return inputs.number(name, value)
    rows, width, quoted = _range_body(name, value, vocabulary)
    if not rows:
        return None
    if _are_dates_alone(rows, is_table=width in _QUOTE_WIDTHS):
        raise BadValue(f"{name} has a date with no price: fill the price in")
    if quoted and len(rows[0]) == 1 < width:
        raise BadValue(f"{name} has no price in any row: fill them in")
    if len(rows) == len(rows[0]) == 1:
        return inputs.number(name, rows[0][0])
    if len(rows[0]) not in _QUOTE_WIDTHS:
        raise BadValue(
            f"{name} is {len(rows)} by {len(rows[0])}: give one price, or rows of date, price and optionally vol"
        )
    if quoted:
        return quoted.narrowed(len(rows[0]))
    return QuotedRows(list(map(QuotedRow, quoted_rows.without_cash(name, rows, label_place=0))))


def past(name: str, value: object) -> History | None:
    """Reads rows of date and price, or prices alone. A day with no price has not fixed."""
    rows, width, quoted = _range_body(name, value, vendors.PAST)
    if not rows:
        return _undated_past(name, rows)
    if _are_dates_alone(rows, is_table=width == 2):
        return NO_PRICES
    is_column = len(rows[0]) == 1
    if is_column or (len(rows) == 1 and not dates.is_date(rows[0][0])):
        return _undated_past(name, rows)
    if len(rows[0]) != 2:
        raise BadValue(
            f"{name} has {len(rows[0])} columns: give rows of date and price, with a header if there are more, "
            "or prices alone"
        )
    history = dated_past(name, rows)
    return or_unfound(name, history) if quoted else history


def _undated_past(name: str, rows: Rows) -> History | None:
    """The prices in a row or a column, in order. Those at its end that have no price yet are dropped, unless that would
    leave one number, which would be taken for an average."""
    cells = [cell for row in rows for cell in row]
    is_pair = len(rows) == 1 and len(cells) == 2
    if is_pair and dates.is_serial(cells[0]) and inputs.is_no_price(cells[1]):  # a day that has not fixed
        return NO_PRICES
    while len(cells) > 2 and inputs.is_no_price(cells[-1]):
        cells.pop()
    read_prices = lists.one_list(inputs.number, lists.PRICES)
    prices = read_prices(name, cells)
    return History(in_order=prices) if prices else None


def dated_past(name: str, rows: Rows) -> History:
    """Reads rows of date and price, passing over those with no price. Refuses two prices for a day that differ, and
    a price that is marked as no settlement."""
    by_day: dict[float, float] = {}
    for date_cell, marked_cell in rows:
        price_cell = price_marks.without_mark(marked_cell)
        if inputs.is_no_price(price_cell):
            continue
        day = dates.day(name, date_cell)
        if (marked := price_marks.marked(marked_cell)) and marked.kind != price_marks.SETTLEMENT:
            raise BadValue(
                f"{name} has {inputs.shown(marked_cell)} for {to_date(day)}, which is {marked.kind}: give the day's "
                f"settlement, or take off the {marked.mark}"
            )
        price = inputs.number(name, price_cell)
        earlier = by_day.setdefault(day, price)
        if earlier != price:
            raise BadValue(f"{name} has two prices for {to_date(day)}, {earlier:g} and {price:g}: keep one")
    return History(by_day)


class _RangeBody(NamedTuple):
    """A range of prices, below any header."""

    rows: Rows  # under a header, with its columns put in the order of date, price and vol
    width: int  # which counts any blank columns that were trimmed from the rows
    quoted: QuotedRows | None = None  # the same rows with what is beside them, if they were under a header


def _range_body(name: str, value: object, vocabulary: Vocabulary) -> _RangeBody:
    """A range without its header, if it has one, and without the blanks around it."""
    if isinstance(value, QuotedRows):
        width = len(value.rows[0].cells) if value.rows else 0
        return _RangeBody(inputs.trimmed(value.cells()), width, value)
    block = frames.as_table(name, value)
    rows = inputs.trimmed(block)
    if rows and len(rows[0]) > 1:  # in one column, a blank is a missing price
        rows = inputs.without_blank_rows(rows)
    if not _has_header(rows, vocabulary):
        return _RangeBody(vendors.without_footer(name, rows), len(block[0]))
    records = vendors.records(name, rows, vocabulary)
    assert records
    _check_one_underlying(name, records, vocabulary)
    rows = vendors.in_order(records)
    return _RangeBody(rows, len(rows[0]) if rows else 0, QuotedRows(quoted_rows.of_records(records, rows)))


def _has_header(rows: Rows, vocabulary: Vocabulary) -> bool:
    """Whether several rows start with a header, or a title and a header. Above a lone column, it must be a word of the
    vocabulary."""
    if len(rows) < 2:
        return False
    if not vendors.has_header(rows):
        return vendors.has_header_below_title(rows, vocabulary)
    return len(rows[0]) != 1 or bool(vocabulary.spelling(rows[0][0]))


def _check_one_underlying(name: str, records: Records, vocabulary: Vocabulary) -> None:
    """Refuses a table of several underlyings. In a curve, that column may hold the contracts' codes instead."""
    if "underlying" not in records.columns:
        return
    cells = records.cells(records.columns["underlying"])
    underlyings = list(dict.fromkeys(map(table.underlying_key, cells)))
    are_contracts = vocabulary is not vendors.PAST and all(map(months.coded, underlyings))
    if len(underlyings) > 1 and not are_contracts:
        listed = " and ".join(underlyings[:_UNDERLYINGS_SHOWN])
        or_rename = ", or head its one column of prices as price" if records.was_wide else ""
        raise BadValue(f"{name} has prices of {listed}: give those of one underlying{or_rename}")


def _are_dates_alone(rows: Rows, is_table: bool) -> bool:
    """Whether these rows are a dated table's with no price filled in. Its serial numbers would pass for prices, so they
    count as dates if the range `is_table`, with room for prices beside them."""
    if len(rows[0]) > 1:
        return False
    cells = [cell for [cell] in rows if not inputs.is_blank(cell)]
    return all(dates.is_date(cell) or (is_table and dates.is_serial(cell)) for cell in cells)
