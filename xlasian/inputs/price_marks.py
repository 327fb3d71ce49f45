"""The letter that a screen puts after a price to say what kind it is, as in 70.40s."""

import re
from typing import NamedTuple

SETTLEMENT = "a settlement"
_KINDS = {
    "a": "an ask",  # as CME marks them
    "b": "a bid",
    "s": SETTLEMENT,  # as Barchart does
    "p": "a preliminary settlement",
    "*": "from an earlier session",
}
_MARKED = re.compile(r"(?P<figure>[-+−$]{0,2}[\d.,' ]{0,30}\d) ?(?P<mark>[spab*])", re.IGNORECASE | re.ASCII)
_UNCHANGED = "unch", "unch.", "unchanged"  # which says nothing of what the price is


class MarkedPrice(NamedTuple):
    """A price with a mark after it."""

    figure: str  # not yet read
    mark: str

    @property
    def kind(self) -> str:
        """What the mark says that the price is."""
        return _KINDS[self.mark.lower()]


def marked(cell: object) -> MarkedPrice | None:
    """The figure and the mark in a cell; None if it has no mark."""
    match = _MARKED.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return MarkedPrice(match["figure"], match["mark"]) if match else None


def without_mark(cell: object) -> object:
    """A cell of prices with any mark left off, and with None for a word that says only that it has not changed."""
    if not isinstance(cell, str):
        return cell
    if cell.strip().lower() in _UNCHANGED:
        return None
    price = marked(cell)
    return price.figure if price else cell
