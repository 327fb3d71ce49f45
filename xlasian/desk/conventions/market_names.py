"""The market that a name stands for, as desks, exchanges and vendors write it.

A name is a product, with its exchange and any words that change nothing, in any order: ICE Brent crude futures. One
other word makes it none of ours, as in Dated Brent or COMEX copper.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import words

_LONGEST_NAME = 80  # letters that are looked at
_PUNCTUATION = re.compile(r"[\s_\-–.,:()%]+")
_ONE_DAY_GAS = re.compile(r"henry|^(nymex|cme|ice)?(hh|ng|nat(ural)?gas)(futures?|swaps?)?$")


class NamedProduct(NamedTuple):
    """What a name stands for."""

    market: str  # whose terms it has, as ASIAN_MARKET lists it
    series: str  # whose prices it has. Capesize and Panamax freight have the same terms, but not the same prices


class _Product(NamedTuple):
    """The names of one series of prices. Words are parted by |."""

    market: str
    names: str  # any of which is enough alone. The first is the series'
    harmless: str = ""  # its exchange, and the words that may stand beside a name
    required: str = ""  # if there are any, one of these must stand beside a name

    def own_words(self) -> list[str]:
        """All its words, each once: a pattern that had one twice would try both at every repeat."""
        listed = f"{self.names}|{self.harmless}|{self.required}".split("|")
        return list(dict.fromkeys(filter(None, listed)))


def swaps_of(futures_market: str) -> str:
    """The name of the market that has the same average as this futures market, but is quoted in monthly swaps."""
    return f"{futures_market} swaps"


_CONTRACT = "futures|future|options|option|average price|APO|Asian"
_SWAP = "swaps|swap|CMA|calendar month average|1st line|first line"
_NYMEX = f"NYMEX|CME|{_CONTRACT}"
_ICE = f"ICE|IFEU|Futures Europe|{_CONTRACT}"
_LME = f"LME|London Metal Exchange|cash|official|TAPO|forwards|forward|{_CONTRACT}"
_SGX = f"SGX|TSI|Platts|62% Fe|62%|fines|CFR China|index|{_CONTRACT}"  # its swap has a lot of 500 t, so is left out
_BALTIC = f"Baltic|Exchange|dry|bulk|freight|FFAs|FFA|time charter|TC|average|avg|swaps|swap|{_CONTRACT}"

_OIL = [
    _Product("WTI", "WTI|CL|West Texas Intermediate|light sweet crude", f"{_NYMEX}|crude|oil|Cushing"),
    _Product("ULSD", "ULSD|HO|heating oil", f"{_NYMEX}|NY Harbor|New York Harbor|NYH"),
    _Product("RBOB", "RBOB|RB|XB", f"{_NYMEX}|NY Harbor|New York Harbor|NYH|gasoline"),
    _Product("Brent", "Brent|BRN|BRT|LCO|ICE B", f"{_ICE}|crude|oil"),
    _Product("gasoil", "gasoil|LSGO|LGO|QS|ICE G", f"{_ICE}|LS|low sulphur|low sulfur"),
]
_PRODUCTS = [
    *_OIL,
    *(_Product(swaps_of(oil.market), oil.names, f"{oil.harmless}|calendar", required=_SWAP) for oil in _OIL),
    # Alone, a metal's symbol is Shanghai's code for it; and ALI, ZN and ZS are CME Group's codes.
    _Product("LME copper", "copper|CA|LME Cu", f"{_LME}|grade A"),
    _Product("LME aluminium", "aluminium|aluminum|AH|LME Al|LME ali", f"{_LME}|primary|high grade"),
    _Product("LME zinc", "zinc|LME Zn|LME ZS", f"{_LME}|SHG|special high grade"),
    _Product("LME lead", "lead|LME Pb", f"{_LME}|standard"),
    _Product("LME nickel", "nickel|LME Ni", f"{_LME}|primary"),
    _Product("LME tin", "tin|LME Sn", _LME),
    _Product("iron ore", "iron ore|FEF|IODEX", _SGX),
    _Product("freight", "freight|FFA", _BALTIC),
    _Product("freight", "Capesize|Capes|Cape|C5TC", f"{_BALTIC}|5TC"),
    _Product("freight", "Handysize|Handy|HS7TC|H7TC", f"{_BALTIC}|7TC"),
    # Each of these two sizes has two averages, at different prices. Its name alone does not say which.
    _Product("freight", "Panamax|Pmx", _BALTIC),
    _Product("freight", "P4TC|Panamax 4TC|Pmx 4TC", f"{_BALTIC}|Panamax"),
    _Product("freight", "P5TC|Panamax 5TC|Pmx 5TC", f"{_BALTIC}|Panamax"),
    _Product("freight", "Supramax|Supra|Smx", _BALTIC),
    _Product("freight", "S10TC|Supramax 10TC|Supra 10TC|Smx 10TC", f"{_BALTIC}|Supramax"),
    _Product("freight", "S11TC|Supramax 11TC|Supra 11TC|Smx 11TC", f"{_BALTIC}|Supramax"),
    _Product("index", "index"),
    _Product("spot", "spot"),
]


@lru_cache(4096)
def product(text: str) -> NamedProduct | None:
    """The market and the series of prices that a text names; None if it names none of ours."""
    if len(text) > _LONGEST_NAME:
        return None
    letters = _bare(words.without_footnotes(text))
    for candidate in _PRODUCTS:
        if _is_name_of(candidate, letters):
            series = candidate.market if candidate.required else candidate.names.partition("|")[0]
            return NamedProduct(candidate.market, series)
    return None


def _is_name_of(candidate: _Product, letters: str) -> bool:
    """Whether the letters are a product's name and any word that it requires, with nothing else that is not its own."""
    names, required = _bare(candidate.names), _bare(candidate.required)
    if not any(name in letters for name in names.split("|")):  # which spares most patterns from being compiled
        return False
    own_words = "|".join(map(_bare, candidate.own_words()))
    any_of_them = f"(?:{own_words})*"
    return all(re.fullmatch(f"{any_of_them}(?:{needed}){any_of_them}", letters) for needed in (names, required))


def _bare(text: str) -> str:
    """A text without its case, spaces and punctuation."""
    return _PUNCTUATION.sub("", text).casefold()


def refusal(name: str, value: object) -> BadValue:
    """The refusal of a name that is none of ours, with the way to price that market."""
    text = str(value)[:_LONGEST_NAME]
    stated = f"{name} is {inputs.shown(value)}"
    if meant := _name_meant(text):
        return BadValue(f"{stated}: did you mean {meant}? ASIAN_MARKET() lists the names")
    if _ONE_DAY_GAS.search(_bare(text)):
        return BadValue(
            f"{stated}, but a Henry Hub month settles on one day, its future's last, and is no average: use ASIAN_APO "
            "with that one date; or, for an average of daily prices, use index"
        )
    return BadValue(
        f"{stated}, which is none of those that ASIAN_MARKET() lists: use index for an average that is quoted in "
        'monthly swaps; or copy ASIAN_MARKET("index"), and change its calendar, lot or other terms'
    )


@lru_cache(256)  # a book may repeat one unknown name in every row
def _name_meant(text: str) -> str | None:
    """The name that a text would be but for one slip; or None."""
    phrases = [phrase for candidate in _PRODUCTS for phrase in candidate.own_words()]
    known = phrases + [word for phrase in phrases for word in phrase.split()]
    for typed in text, *_PUNCTUATION.split(text):
        correction = words.slip_for(typed, known)
        if correction and product(corrected := text.replace(typed, correction, 1)):
            return corrected
    return None
