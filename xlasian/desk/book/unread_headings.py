"""What the heading of a column that is not read says of it. A heading that says nothing leaves its cells to be judged.

Every pattern here is matched against a heading's words, in lower case and with one space between them.
"""

import re
from enum import Enum, auto

from xlasian.desk.book.descriptions import EXOTIC_TERM
from xlasian.inputs import headers


class UnreadTopic(Enum):
    """What a column is about, by its heading."""

    UNPRICED_TERM = auto()  # such as a barrier, which is absent at 0
    UNPRICED_FACTOR = auto()  # such as leverage, which is absent at 1 too
    ADJUSTMENT = auto()  # such as a basis or a weight: a term to some desks, and a mere label to others
    FREE_TEXT = auto()
    DESKS_OWN = auto()  # who, where and when, or what some other system makes of the trade
    DESCRIPTION = auto()  # words for what the trade is
    UNKNOWN = auto()


_UNPRICED_FACTOR = re.compile(r"leverag|gear|participation")
_UNPRICED_TERM = re.compile(
    rf"{EXOTIC_TERM.pattern}|rebate|pay ?out|\bmax(imum)? (payoff|payment|gain)"
    r"|\b(upper|lower|high|low|second|2 ?nd) strike|\b(strike|k) (upper|lower|high|low|[2-9])\b"
    r"|(fixing|averaging|observation) (dates|schedule)"
)
_ADJUSTMENT = re.compile(
    r"^(spread|basis|differential|adder|weights?|weighting|trigger|(leg )?ratio)$"
    r"|(pay|payment|settlement) (lag|days|delay)"
)
_FREE_TEXT = re.compile(r"\b(notes?|comments?|remarks?|memo)\b")
_DESCRIPTION = re.compile(
    r"\b(type|structure|strategy|payoff|instruments?|product|style|kind|class|option|features?|terms|desc|description"
    r"|derivatives?|legs)\b"
)
# The starts of the words for what no value depends on. A word that is missing here costs a doubt, and never a value.
_DESKS_OWN = re.compile(
    r"\b(ids?|no|num|nbr|ver|rev|row|line|key|by|ref|uti|usi|lei|gl|cp|fx|pv|var|age|dte|p ?l|im|vm)\b(?! of)"
    r"|\w (number|count|days)$|\bva r\b|%|\b(trade|deal|entry|effective) (date|dt)"
    r"|\b(ticket|code|seq|isin|cusip|version|revision|amend|batch|reference$|name|order|flag"  # what identifies it
    r"|trader|broker|counterpart|cpty|ctpy|party|client|customer|dealer|bank|user|owner|sales"  # who
    r"|desk|book|portfolio|entity|company|account|acct|region|country|location|office|cent(re|er)"  # where
    r"|exchange|venue|clear|source|system|platform|agreement|isda|csa|netting|rating|credit|risk|review|priority|report|functional|regulat"
    r"|creat|enter|modif|updat|execut|time|confirm|approv|verif|match|days (to|left|rem)|next"  # when
    r"|fee|comm(ission|s)?\b|tax|prem|invoice|cash|cost|margin|collateral|limit|exposure|[cdfx]va\b"  # money beside it
    r"|mtm|mark to market|pnl|profit|loss|gain|npv|value|asset|liabilit|(un)?reali[sz]ed"
    r"|implied|delta|gamma|vega|theta|rho|effectiveness|hedge ratio|percent|pct)"
)
# The words by which a column bears on the value, whatever stands beside them, as in Client Side or Reference Price.
ABOUT_SIZE = re.compile(r"\b(quantity|qty|volumes?|notional|nominal|lots|size|position)\b")
_ABOUT_STRIKE = re.compile(r"\b(strikes?|floors?|ceilings?|caps?|puts?|calls?)\b(?! prem)")
ABOUT_A_PART = re.compile(r"\b(leg|put|call|floor|ceiling|swap|remaining|outstanding)s?\b")  # of a trade
ABOUT_TYPE = re.compile(r"\b(call|put)\b")
ABOUT_SIDE = re.compile(r"\b(side|buy(er)?|sell(er)?|bought|sold|long|short|payer|receiver)\b|\bpay rec")
_ABOUT_PRICE = re.compile(r"\b(price(?! source)|level|forward|fwd)\b")
ABOUT_CURRENCY = re.compile(r"^(?!.*\b(fee|comm|report|functional|home|p ?n?l)).*\b(ccy|curr(ency)?)\b")
_BEARING = ABOUT_SIZE, _ABOUT_STRIKE, ABOUT_SIDE, _ABOUT_PRICE, ABOUT_CURRENCY


def topic(heading: object) -> UnreadTopic:
    """What a heading is about."""
    words = headers.phrase(heading) + (" %" if "%" in str(heading) else "")
    if _UNPRICED_FACTOR.search(words):
        return UnreadTopic.UNPRICED_FACTOR
    if _UNPRICED_TERM.search(words):
        return UnreadTopic.UNPRICED_TERM
    if _ADJUSTMENT.search(words):
        return UnreadTopic.ADJUSTMENT
    if _FREE_TEXT.search(words):
        return UnreadTopic.FREE_TEXT
    if _DESKS_OWN.search(words) and not any(pattern.search(words) for pattern in _BEARING):
        return UnreadTopic.DESKS_OWN
    return UnreadTopic.DESCRIPTION if _DESCRIPTION.search(words) else UnreadTopic.UNKNOWN


def is_of_strikes(words: str) -> bool:
    """Whether a heading's words are for a strike, and not for something else of one, such as a put's delta."""
    return bool(_ABOUT_STRIKE.search(words)) and not _DESKS_OWN.search(words) and not ABOUT_SIZE.search(words)


def is_of_descriptions(heading: object) -> bool:
    return topic(heading) is UnreadTopic.DESCRIPTION
