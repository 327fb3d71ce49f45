"""A priced book laid out for a pipe, a workbook or a terminal."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from xlasian import inputs
from xlasian.calling.results import Table, shown_cell
from xlasian.cli import book_totals, console, figures, terminal
from xlasian.cli.book_totals import BookDelta
from xlasian.cli.saving import Page
from xlasian.desk.book import row_terms, showing
from xlasian.desk.book.results import RESULTS, BookResult, FailedRow
from xlasian.desk.book.row_terms import RowTerms
from xlasian.desk.book.showing import BookOutput

_TOTALS_HEADER = ["id", "value", "vega", "theta", "rho"]  # of the fields of BookTotals
_DELTAS_HEADER = list(BookDelta._fields)

# In a workbook
_AMOUNT_FORMAT = "#,##0.00##"
_OTHER_FORMATS = {
    "id": "General",
    "price": "#,##0.0000##",
    "implied vol": "0.00%",
    "rate": "0.00%",
    "lot size": "General",
}

# On a terminal, significant digits
_PRICE_DIGITS = 5
_AMOUNT_DIGITS = 3  # of a column's smallest number


class BookLayout(Protocol):
    """What a book shows, in each place that it can go."""

    def rows(self) -> Sequence[Sequence[object]]:
        """The header and the rows, for a pipe or a CSV file."""

    def pages(self) -> list[Page]:
        """The sheets of a workbook."""

    def terminal_lines(self, width: int) -> Iterator[str]:
        """The lines for a terminal of this width."""


def of_results(results: Sequence[BookResult], show: BookOutput) -> BookLayout:
    return _TradesLayout(results) if show is BookOutput.TRADES else _SummaryLayout(show, showing.table(results, show))


def of_terms(terms: Sequence[RowTerms]) -> BookLayout:
    return _TermsLayout(BookOutput.TERMS, row_terms.table(terms))


class _TradesLayout:
    """Each row's results. For people it has the totals and the deltas too."""

    def __init__(self, results: Sequence[BookResult]) -> None:
        self._results = results

    def rows(self) -> Sequence[Sequence[object]]:
        """Those of ASIAN_BOOK, but that an error's reason stands only once, in its row's status."""
        return [RESULTS, *map(_cells, self._results)]

    def pages(self) -> list[Page]:
        """The totals have a sheet of their own, so that the first can be sorted and summed."""
        return [
            _page("book", self.rows()),
            _page("totals", [_TOTALS_HEADER, *book_totals.totals(self._results)]),
            _page("delta", [_DELTAS_HEADER, *book_totals.deltas(self._results)]),
        ]

    def terminal_lines(self, width: int) -> Iterator[str]:
        """The rows with their totals, the deltas, and each status that is not ok."""
        yield from terminal.lines(self._terminal_table(), width)
        yield ""
        delta_columns = zip(_DELTAS_HEADER, *book_totals.deltas(self._results), strict=True)
        yield from terminal.lines(_aligned_rows(list(delta_columns)), width)
        yield from _status_lines([(result.label, result.status()) for result in self._results], width)

    def _terminal_table(self) -> list[Sequence[object]]:
        """The header, the rows and their totals, with the numbers written out. It has no column of statuses, and has
        one of implied vols only if some row has one."""
        by_name = (dict(zip(_TOTALS_HEADER, totals, strict=True)) for totals in book_totals.totals(self._results))
        total_rows = [[totals.get(name, "") for name in RESULTS] for totals in by_name]
        cells = zip(*self.rows(), *total_rows, strict=True)
        columns: dict[str, Sequence[object]] = dict(zip(RESULTS, cells, strict=True))

        del columns["status"]
        columns["id"] = _with_numbers_as(inputs.shown, columns["id"])
        columns["price"] = _with_numbers_as(_price_figure, columns["price"])
        if any(isinstance(cell, float) for cell in columns["implied vol"]):
            columns["implied vol"] = _with_numbers_as(_vol_figure, columns["implied vol"])
        else:
            del columns["implied vol"]
        return _aligned_rows(list(columns.values()))


class _SummaryLayout:
    """One table, whose first column has its labels and whose last has its statuses."""

    def __init__(self, title: str, table: Table) -> None:
        self._title = str(title)
        self._cells = table.cells()

    def rows(self) -> Sequence[Sequence[object]]:
        return self._cells

    def pages(self) -> list[Page]:
        return [_page(self._title, self._cells)]

    def terminal_lines(self, width: int) -> Iterator[str]:
        *columns, _ = zip(*self._cells, strict=True)
        yield from terminal.lines(_aligned_rows(columns), width)
        statuses = dict.fromkeys((label, status) for label, *_, status in self._cells[1:])
        yield from _status_lines(list(statuses), width)


class _TermsLayout(_SummaryLayout):
    """Each row's terms, which are too long for a terminal's columns, and so stand one below another there."""

    def terminal_lines(self, width: int) -> Iterator[str]:
        header, *rows = self._cells
        label_width = max(len(str(name)) for name in header)
        for number, row in enumerate(rows):
            if number > 0:
                yield ""
            for name, cell in zip(header, row, strict=True):
                if cell != "":
                    yield from _wrapped(f"{name!s:<{label_width}}  ", _shown_label(cell), width)


def _cells(result: BookResult) -> Sequence[object]:
    if isinstance(result, FailedRow):
        return result.cells(code_alone=True)
    return list(map(shown_cell, result.cells()))


def _page(title: str, rows: Sequence[Sequence[object]]) -> Page:
    """A sheet with these rows, of which the first is its header."""
    return Page(title, rows, [_OTHER_FORMATS.get(str(name), _AMOUNT_FORMAT) for name in rows[0]])


def _status_lines(statuses: Sequence[tuple[object, object]], width: int) -> Iterator[str]:
    """A blank line and then each label's status, for those that are not a plain ok."""
    remarked = [(label, status) for label, status in statuses if status != "ok"]
    if remarked:
        yield ""
    for label, status in remarked:
        yield from _wrapped("", f"{_shown_label(label)}: {status}", width, indent=2)


def _wrapped(start: str, text: str, width: int, indent: int = 0) -> list[str]:
    """A text in lines of this width. The first follows `start`, and the others stand below it or further in."""
    return textwrap.wrap(
        console.printable(text),
        width,
        initial_indent=start,
        subsequent_indent=" " * (len(start) + indent),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _with_numbers_as(write: Callable[[float], str], column: Sequence[object]) -> list[object]:
    """A column with each of its floats written out by this function."""
    return [write(cell) if isinstance(cell, float) else cell for cell in column]


def _price_figure(price: float) -> figures.Figure:
    return figures.Figure(figures.plain(price, _PRICE_DIGITS))


def _vol_figure(vol: float) -> figures.Figure:
    return figures.Figure(f"{vol:.2%}")


def _shown_label(label: object) -> str:
    return inputs.shown(label) if isinstance(label, float) else str(label)


def _aligned_rows(columns: Sequence[Sequence[object]]) -> list[Sequence[object]]:
    """The rows of these columns, with each column's numbers written out to the same decimals."""
    return list(zip(*(figures.aligned(column, _AMOUNT_DIGITS) for column in columns), strict=True))
