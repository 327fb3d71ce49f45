"""A priced book laid out for a pipe, a workbook or a terminal."""

import textwrap
from collections.abc import Callable, Iterator, Sequence

from xlasian import inputs
from xlasian.calling.results import shown_cell
from xlasian.cli import book_totals, console, figures, terminal
from xlasian.cli.book_totals import BookDelta
from xlasian.cli.saving import Page
from xlasian.desk.book.results import RESULTS, BookResult, FailedRow, RowLabel

_TOTALS_HEADER = ["id", "value", "vega", "theta", "rho"]  # of the fields of BookTotals
_DELTAS_HEADER = list(BookDelta._fields)

# In a workbook
_AMOUNT_FORMAT = "#,##0.00##"
_OTHER_FORMATS = {"id": "General", "price": "#,##0.0000##", "implied vol": "0.00%"}

# On a terminal, significant digits
_PRICE_DIGITS = 5
_AMOUNT_DIGITS = 3  # of a column's smallest number


def rows(results: Sequence[BookResult]) -> list[Sequence[object]]:
    """The header and the rows of ASIAN_BOOK, but that an error's reason stands only once, in its row's status."""
    return [RESULTS, *map(_cells, results)]


def _cells(result: BookResult) -> Sequence[object]:
    if isinstance(result, FailedRow):
        return result.cells(code_alone=True)
    return list(map(shown_cell, result.cells()))


def pages(results: Sequence[BookResult]) -> list[Page]:
    """The sheets of a workbook. The totals have one of their own, so that the first can be sorted and summed."""
    return [
        Page("book", rows(results), [_OTHER_FORMATS.get(name, _AMOUNT_FORMAT) for name in RESULTS]),
        Page("totals", [_TOTALS_HEADER, book_totals.totals(results)], [_AMOUNT_FORMAT] * len(_TOTALS_HEADER)),
        Page("delta", [_DELTAS_HEADER, *book_totals.deltas(results)], [_AMOUNT_FORMAT] * len(_DELTAS_HEADER)),
    ]


def terminal_lines(results: Sequence[BookResult], width: int) -> Iterator[str]:
    """The lines for a terminal of this width: the rows with their total, the deltas, and each status that is not ok."""
    yield from terminal.lines(_terminal_table(results), width)
    yield ""
    delta_columns = zip(_DELTAS_HEADER, *book_totals.deltas(results), strict=True)
    yield from terminal.lines(_aligned_rows(list(delta_columns)), width)

    remarked = [result for result in results if isinstance(result, FailedRow) or not result.is_plain]
    if remarked:
        yield ""
    for result in remarked:
        remark = console.printable(f"{_shown_label(result.label)}: {result.status()}")
        yield textwrap.fill(remark, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _terminal_table(results: Sequence[BookResult]) -> list[Sequence[object]]:
    """The header, the rows and their total, with the numbers written out. It has no column of statuses, and has one of
    implied vols only if some row has one."""
    totals = dict(zip(_TOTALS_HEADER, book_totals.totals(results), strict=True))
    total_row = [totals.get(name, "") for name in RESULTS]
    columns: dict[str, Sequence[object]] = dict(zip(RESULTS, zip(*rows(results), total_row, strict=True), strict=True))

    del columns["status"]
    columns["id"] = _with_numbers_as(inputs.shown, columns["id"])
    columns["price"] = _with_numbers_as(_price_figure, columns["price"])
    if any(isinstance(cell, float) for cell in columns["implied vol"]):
        columns["implied vol"] = _with_numbers_as(_vol_figure, columns["implied vol"])
    else:
        del columns["implied vol"]
    return _aligned_rows(list(columns.values()))


def _with_numbers_as(write: Callable[[float], str], column: Sequence[object]) -> list[object]:
    """A column with each of its floats written out by this function."""
    return [write(cell) if isinstance(cell, float) else cell for cell in column]


def _price_figure(price: float) -> figures.Figure:
    return figures.Figure(figures.plain(price, _PRICE_DIGITS))


def _vol_figure(vol: float) -> figures.Figure:
    return figures.Figure(f"{vol:.2%}")


def _shown_label(label: RowLabel) -> str:
    return inputs.shown(label) if isinstance(label, float) else str(label)


def _aligned_rows(columns: Sequence[Sequence[object]]) -> list[Sequence[object]]:
    """The rows of these columns, with each column's numbers written out to the same decimals."""
    return list(zip(*(figures.aligned(column, _AMOUNT_DIGITS) for column in columns), strict=True))
