"""The columns of a table of trades that are not read for the price, but may say that it would be the wrong one.

Every pattern here is matched against a cell's words, in lower case and with one space between them.
"""

import re
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.row_arguments import ASIAN_APO, ASIAN_PRICE
from xlasian.desk.book.sizes import SIDES
from xlasian.inputs import headers
from xlasian.inputs.table import Records

EXOTIC_TERM = re.compile(
    r"barrier|knock|\b(ko|ki|rko|rki|eki|dko|tarf|tarn)\b|(up|down) (and )?(in|out)\b|touch\b|leverag|gear(ed|ing)"
    r"|digital|binary|quanto|look ?back|(ac|de)cumulator|extend[ai]ble|cancell?able|callable|cliquet|chooser|swaption"
    r"|bermudan|\bcapped|basket|target redemption"
)
_HEADER_OF_UNPRICED_TERM = re.compile(
    rf"{EXOTIC_TERM.pattern}|rebate|trigger|participation|pay ?out|^(leg )?ratio$|\bmax(imum)? (payoff|payment|gain)"
    r"|^(cap|floor|ceiling|spread|basis|differential|adder|weights?|weighting|frequency)$"
    r"|\b(cap|floor|ceiling) (level|price|strike|rate)|\b(call|put|upper|lower|high|low|second|2nd) strike"
    r"|\b(strike|k) (call|put|upper|lower|high|low|[2-9])\b|(fixing|averaging|observation) (frequency|dates|schedule)"
    r"|(pay|payment|settlement) (lag|days|delay)"
)
_HEADER_OF_FACTOR = re.compile(r"leverag|gear|participation|ratio")
_HEADER_OF_DESCRIPTION = re.compile(
    r"\b(type|structure|strategy|payoff|instrument|product|style|kind|class|option|features?|terms|desc|description)\b"
    r"|^legs$"
)
_HEADER_OF_FREE_TEXT = re.compile(r"\b(notes?|comments?|remarks?|memo)\b")

# The reader of each argument that is a choice among words. A column is taken for the first whose words it holds.
CHOICE_READERS: dict[str, inputs.Reader[StrEnum]] = {
    "side": SIDES,
    "call_put": ASIAN_APO.parameter("call_put").read,
    "model": ASIAN_APO.parameter("model").read,
    "style": ASIAN_PRICE.parameter("style").read,
    "strike_type": ASIAN_PRICE.parameter("strike_type").read,
    "average": ASIAN_PRICE.parameter("average").read,
}
_LONGEST_ABBREVIATION = 3  # letters
_KNOWN_BY_ABBREVIATIONS = "side", "call_put"  # B and S, or C and P; any other letters could mean anything


class UnreadContent(Enum):
    """What a column that is not read holds."""

    TERM = auto()  # a term that is not priced, such as a barrier, which is absent at 0
    FACTOR = auto()  # a term that is not priced, such as leverage, which is absent at 1 too
    CHOICE = auto()  # only the words of one argument, such as Buy and Sell
    DESCRIPTION = auto()  # words for what the trade is
    FREE_TEXT = auto()  # notes, which are too loose to refuse a row by


class UnreadColumn(NamedTuple):
    """A column whose cells are checked, though they are not read for the price."""

    place: int
    title: str
    content: UnreadContent
    argument: str = ""  # whose words it holds, if it is a choice


def names_unpriced_term(header: object) -> bool:
    """Whether a header cell is for a term that would change the price, and that xlasian does not price."""
    return bool(_HEADER_OF_UNPRICED_TERM.search(headers.phrase(header)))


def worth_checking(trades: Records) -> list[UnreadColumn]:
    """The columns that may say something of a trade's terms. Those of the underlying and the legs are read, but are
    among them if they are headed as a description is."""
    columns = [_classified(trades, place, may_be_choice=True) for place in trades.unread()]
    for name in "underlying", "legs":
        if name in trades.columns:
            columns.append(_classified(trades, trades.columns[name], may_be_choice=False))
    return [column for column in columns if column]


def _classified(trades: Records, place: int, may_be_choice: bool) -> UnreadColumn | None:
    """A column with what it holds, as its header or its cells show; None if it says nothing of a trade's terms."""
    title = trades.title(place)
    words = headers.phrase(trades.header[place])
    if _HEADER_OF_UNPRICED_TERM.search(words):
        content = UnreadContent.FACTOR if _HEADER_OF_FACTOR.search(words) else UnreadContent.TERM
        return UnreadColumn(place, title, content)
    if may_be_choice and (argument := _argument_chosen_in(trades.sample(place))):
        return UnreadColumn(place, title, UnreadContent.CHOICE, argument)
    if _HEADER_OF_FREE_TEXT.search(words):
        return UnreadColumn(place, title, UnreadContent.FREE_TEXT)
    if _HEADER_OF_DESCRIPTION.search(words):
        return UnreadColumn(place, title, UnreadContent.DESCRIPTION)
    return None


def _argument_chosen_in(cells: list[object]) -> str | None:
    """The argument whose words these cells all are, or None. No cell is blank."""
    texts = [cell.strip() for cell in cells if isinstance(cell, str)]
    are_all_words = len(texts) == len(cells) and all(text[0].isalpha() for text in texts)
    if not cells or not are_all_words:
        return None
    has_whole_word = any(len(text) > _LONGEST_ABBREVIATION for text in texts)
    for argument in CHOICE_READERS if has_whole_word else _KNOWN_BY_ABBREVIATIONS:
        if all(inputs.attempted(CHOICE_READERS[argument], cell) for cell in cells):
            return argument
    return None
