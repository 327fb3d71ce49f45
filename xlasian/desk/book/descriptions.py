"""What words such as "Sold calls" or "WTI three-way collar" say that a trade is."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS
from xlasian.desk.conventions import market_names
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import structure_names
from xlasian.desk.deal.structures import SHAPES, PayoffKind, Shape
from xlasian.inputs import headers
from xlasian.inputs.words import heading_words, without_footnotes


class HeldSide(StrEnum):
    """Whether a trade is bought or sold."""

    BUY = "buy"
    SELL = "sell"


SIDES = inputs.Words(
    "buy|B|bought|buyer|bot|long|L|purchase|purchased|we buy|pay fixed|receive floating|receive float|rec float",
    "sell|S|sold|seller|sld|short|sale|written|write|we sell|receive fixed|rec fixed|pay floating|pay float",
    kind=HeldSide,
)

# These patterns are matched against a text's words, in lower case and with one space between them.
EXOTIC_TERM = re.compile(
    r"barrier|knock|\b(ko|ki|rko|rki|eki|dko|tarf|tarn)\b|(up|down) (and )?(in|out)\b|touch\b|leverag|gear(ed|ing)"
    r"|digital|binary|quanto|look ?back|(ac|de)cumulator|extend[ai]ble|cancell?able|callable|cliquet|chooser|swaption"
    r"|bermudan|\bcapped|basket|target redemption"
)
_SHAPES_BY_PATTERN = {  # the first that is found counts
    r"\b(three|3) ?ways?\b|\bseagull": "three-way",
    r"\b(collar|fence|risk reversal)s?\b": "collar",
    r"\b(straddle|strangle)s?\b": "strangle",
    r"\bput (spread|fly|butterfly)": "put spread",
    r"\b(call spread|fly|butterfly)": "call spread",
    r"\b(put|floor)s?\b": "put",
    r"\b(call|cap|ceiling)s?\b": "call",
    r"\bswaps?\b|^(\w+ )?(future|forward)s?$": "swap",
}
_HARMLESS_WORDS = {"oil", "crude", "nymex", "ice", "commodity", "financial", "contract", "contracts"}
_HARMLESS_WORDS |= {"fixed", "price"}
_MARKETS_BY_WORD = {"wti": "WTI", "brent": "Brent"}  # no part of a structure's name, but must be the row's market


class TradeDescription(NamedTuple):
    """What a text says of a trade."""

    side: HeldSide | None  # if that is its first word
    shape: Shape | None
    is_whole: bool  # whether those account for all its words, but for a market's name
    markets: frozenset[str] = frozenset()  # that it names

    def names_other_market(self, market: MarketTerms) -> bool:
        """Whether it names any market but this one, or than the futures that this one is the swaps of."""
        return any(market.name not in (named, market_names.swaps_of(named) or named) for named in self.markets)

    def fits(self, kinds: Sequence[PayoffKind]) -> bool:
        """Whether a trade with legs of these kinds has all that the shape has; and, if that is one, no more."""
        assert self.shape
        named = Counter(leg.kind for legs in self.shape.legs for leg in legs)
        return named == Counter(kinds) if named.total() == 1 else named <= Counter(kinds)


@lru_cache(REMEMBERED_CELLS)
def read(text: str) -> TradeDescription:
    """What a text says: wholly, if it is a structure's name with perhaps a side; or else by any word that names one."""
    if inputs.squeeze(text) == "fixedprice":
        return TradeDescription(None, SHAPES["swap"], is_whole=True)
    all_words = heading_words(without_footnotes(text))
    markets = frozenset(_MARKETS_BY_WORD[word] for word in all_words if word in _MARKETS_BY_WORD)
    words = [word for word in all_words if word not in _HARMLESS_WORDS and word not in _MARKETS_BY_WORD]
    side = SIDES.known.get(words[0]) if len(words) > 1 and len(words[0]) > 1 else None
    name = " ".join(words[1:] if side else words)
    if named := inputs.attempted(structure_names.read, name):
        return TradeDescription(side, named.shape, is_whole=True, markets=markets)
    phrase = headers.phrase(text)
    shapes = (SHAPES[shape] for pattern, shape in _SHAPES_BY_PATTERN.items() if re.search(pattern, phrase))
    return TradeDescription(side, next(shapes, None), is_whole=False, markets=markets)
