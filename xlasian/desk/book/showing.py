"""A book's `show`: the table that each choice gives."""

from collections.abc import Sequence
from enum import StrEnum

from xlasian.calling.results import Table
from xlasian.desk.book import summaries
from xlasian.desk.book.results import RESULTS, BookResult
from xlasian.inputs import Words


class BookOutput(StrEnum):
    """What a book gives."""

    TRADES = "trades"
    TERMS = "terms"  # for which nothing is priced
    HEDGE = "hedge"
    TOTALS = "totals"


SHOWS = Words("trades", "terms", "hedge", "totals|total", kind=BookOutput)


def table(results: Sequence[BookResult], show: BookOutput) -> Table:
    """The rows of a priced book, its hedge or its totals."""
    if show is BookOutput.HEDGE:
        return summaries.hedge(results)
    if show is BookOutput.TOTALS:
        return summaries.totals(results)
    return Table(RESULTS, [result.cells() for result in results])
