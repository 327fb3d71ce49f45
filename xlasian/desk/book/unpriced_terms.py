"""The check for a term that would change a row's price and that xlasian does not price, such as a barrier."""

import re
from functools import lru_cache

from xlasian import inputs
from xlasian.desk.book import unread_headings
from xlasian.desk.book.descriptions import EXOTIC_TERM
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS
from xlasian.desk.book.unread_headings import UnreadTopic
from xlasian.errors import BadValue
from xlasian.inputs import headers
from xlasian.inputs.table import Records

# These are matched against a whole cell, in lower case and without spaces.
_NO_TERM = re.compile(r"no|n|false|daily|equal|vanilla|standard|0*+\.?0*%?")
_FACTOR_OF_ONE = re.compile(r"1(\.0*)?x?|100%|1[:x]1")


def _gives_term(text: str) -> bool:
    """Whether a cell under a header such as Barrier has anything but a way of saying that there is none."""
    return not (inputs.is_no_price(text) or _NO_TERM.fullmatch(_without_spaces(text)))


def gives_factor(text: str) -> bool:
    """Whether a cell under a header such as Leverage has anything but 1, or a way of saying that there is none."""
    return _gives_term(text) and not _FACTOR_OF_ONE.fullmatch(_without_spaces(text))


def mentions_term(text: str) -> bool:
    """Whether a description or a note has a word for an exotic term."""
    return bool(EXOTIC_TERM.search(headers.phrase(text)))


def _without_spaces(text: str) -> str:
    return "".join(text.split()).casefold()


_TESTS = {
    UnreadTopic.UNPRICED_TERM: _gives_term,
    UnreadTopic.UNPRICED_FACTOR: gives_factor,
    UnreadTopic.DESCRIPTION: mentions_term,
}


class UnpricedTerms:
    """Checks one table's rows for terms that are not priced: in the columns that are not read, and in those that are
    read but may be headed as a description is."""

    def __init__(self, trades: Records) -> None:
        described = [trades.columns[name] for name in ("underlying", "legs") if name in trades.columns]
        self._columns = [
            (place, trades.title(place), lru_cache(REMEMBERED_CELLS)(_TESTS[topic]))
            for place in (*trades.unread(), *described)
            if (topic := unread_headings.topic(trades.header[place])) in _TESTS
        ]

    def check(self, row: BookRow) -> None:
        """Refuses a row that has such a term."""
        for place, title, has_term in self._columns:
            cell = row.cells[place]
            if not inputs.is_blank(cell) and has_term(str(cell)):
                raise refusal(title, cell)


def refusal(title: str, cell: object) -> BadValue:
    """The refusal of a cell that has such a term."""
    return BadValue(
        f"{title} is {inputs.shown(cell)}, a term that xlasian does not price: take the row out, or clear that cell to "
        "price it without"
    )
