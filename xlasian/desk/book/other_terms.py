"""Terms of a trade in columns that are not read. One that would change the price refuses its row."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling.catalog import DEFINITIONS
from xlasian.desk.book.sizes import SIDES
from xlasian.errors import BadValue
from xlasian.inputs import headers, is_blank
from xlasian.inputs.table import Records

# These patterns are matched against a cell's words, in lower case and with one space between them.
_EXOTIC = (
    r"barrier|knock|\b(ko|ki|rko|rki|eki|dko|tarf|tarn)\b|(up|down) (and )?(in|out)\b|touch\b|leverag|gear(ed|ing)"
    r"|digital|binary|quanto|look ?back|(ac|de)cumulator|extend[ai]ble|cancell?able|callable|cliquet|chooser|swaption"
    r"|bermudan|\bcapped|basket|target redemption"
)
_UNPRICED = re.compile(
    rf"{_EXOTIC}|rebate|trigger|participation|pay ?out|^(leg )?ratio$|\bmax(imum)? (payoff|payment|gain)"
    r"|^(cap|floor|ceiling|spread|basis|differential|adder|weights?|weighting|frequency)$"
    r"|\b(cap|floor|ceiling) (level|price|strike|rate)|\b(call|put|upper|lower|high|low|second|2nd) strike"
    r"|\b(strike|k) (call|put|upper|lower|high|low|[2-9])\b|(fixing|averaging|observation) (frequency|dates|schedule)"
    r"|(pay|payment|settlement) (lag|days|delay)"
)
_FACTOR = re.compile(r"leverag|gear|participation|ratio")  # whose plain value is 1, not 0
_PLAIN = re.compile(r"no|n|false|daily|equal|vanilla|standard|act/365f?|0*\.?0*%?|(?P<one>1(\.0*)?x?|100%|1[:x]1)")
_DESCRIBING = re.compile(
    r"\b(type|structure|strategy|payoff|instrument|product|style|kind|class|option|features?|terms|desc|description)\b"
)
_REMARKING = re.compile(r"\b(notes?|comments?|remarks?|memo)\b")
# What a description says of an argument. A structure is no single call, so it must have a type of its own.
_SAYS = {
    r"\b(collar|fence|straddle|strangle|spread|(three|3) ?way|seagull|risk reversal|butterfly)\b": ("call_put", ""),
    r"^(\w+ )?(swap|future|forward)s?$": ("call_put", ""),
    r"\b(puts?|floor)\b": ("call_put", "put"),
    r"\b(sell|sold|short|written)\b": ("side", "sell"),
    r"\bamerican\b": ("style", "American"),
    r"\bgeometric\b": ("average", "geometric"),
    r"\b(average|floating) strike\b": ("strike_type", "floating"),
}
_DEFAULTS = {
    "side": "buy",
    "call_put": "call",
    "style": "European",
    "average": "arithmetic",
    "strike_type": "fixed",
    "model": "lognormal",
}
_REMEMBERED = 1024  # distinct cells of a column


class Said(NamedTuple):
    """What one cell says."""

    unpriced: bool = False
    choices: Sequence[tuple[str, str]] = ()  # each an argument, and its value


class _Watched(NamedTuple):
    place: int
    title: str
    read: Callable[[str], Said]
    is_stray: bool = False  # it holds only one argument's words, so it must not contradict that argument's own column
    is_remark: bool = False  # free text, which is too loose to refuse a row by


def is_unpriced(header: Any) -> bool:
    return bool(_UNPRICED.search(headers.phrase(header)))


def _level(is_factor: bool) -> Callable[[str], Said]:
    def read(text: str) -> Said:
        plain = _PLAIN.fullmatch("".join(text.split()).casefold())
        return Said(unpriced=not (inputs.is_no_price(text) or (plain and (is_factor or not plain["one"]))))

    return read


def _described(text: str) -> Said:
    words = headers.phrase(text)
    return Said(bool(re.search(_EXOTIC, words)), [said for form, said in _SAYS.items() if re.search(form, words)])


def _stray(cells: list[Any]) -> Callable[[str], Said] | None:
    """The reader of a column whose cells are all words of one argument. Single letters could be anything, but for the
    pairs B and S, and C and P."""
    readers: dict[str, inputs.Reader[Any]] = {"side": SIDES}
    for definition in DEFINITIONS["ASIAN_APO"], DEFINITIONS["ASIAN_PRICE"]:
        readers |= {each.name: each.read for each in definition.parameters if each.name in _DEFAULTS}
    if not cells or not all(isinstance(cell, str) and cell.strip()[0].isalpha() for cell in cells):
        return None
    has_word = any(len(cell.strip()) > 3 for cell in cells)
    for name, read in readers.items():
        if (has_word or name in ("side", "call_put")) and all(inputs.attempted(read, cell) for cell in cells):
            return lambda text: Said(choices=[(name, choice)] if (choice := inputs.attempted(read, text)) else [])
    return None


class OtherTerms:
    def __init__(self, trades: Records) -> None:
        self.columns = trades.columns
        self.watched: list[_Watched] = []
        named = [trades.columns[name] for name in ("underlying", "legs") if name in trades.columns]
        for place in (*trades.unread(), *named):
            words, title = headers.phrase(trades.header[place]), trades.title(place)
            if is_unpriced(trades.header[place]):
                self._watch(_Watched(place, title, _level(bool(_FACTOR.search(words)))))
            elif place not in named and (read := _stray(trades.sample(place))):
                self._watch(_Watched(place, title, read, is_stray=True))
            elif _REMARKING.search(words) or _DESCRIBING.search(words) or words == "legs":
                self._watch(_Watched(place, title, _described, is_remark=bool(_REMARKING.search(words))))

    def _watch(self, column: _Watched) -> None:
        self.watched.append(column._replace(read=lru_cache(_REMEMBERED)(column.read)))

    def check_priced(self, row: Sequence[Any]) -> list[str]:
        """Refuses a row with a term that we do not price; gives what its free text hints at."""
        remarks = []
        for column in self.watched:
            if not is_blank(cell := row[column.place]) and column.read(str(cell)).unpriced:
                if not column.is_remark:
                    raise BadValue(
                        f"{column.title} is {inputs.shown(cell)}, a term that xlasian does not price: take the row "
                        "out, or clear that cell to price it without"
                    )
                remarks.append(f"{column.title} says {inputs.shown(cell)}, which is not priced")
        return remarks

    def check_agreed(
        self, row: Sequence[Any], quantity: float, given: Mapping[str, Any], is_deal: bool = False
    ) -> None:
        """Refuses a row that says, where it is not read, that it is not what it was taken for."""
        taken = {**_DEFAULTS, **given, "side": "sell" if quantity < 0 else "buy"}
        stated = {
            name for name in (*_DEFAULTS, "legs") if name in self.columns and not is_blank(row[self.columns[name]])
        }
        if is_deal and "legs" in stated:
            stated.add("call_put")
        for column in self.watched:
            is_read = is_deal and column.place == self.columns.get("legs")
            if column.is_remark or is_read or is_blank(cell := row[column.place]):
                continue
            for name, choice in column.read(str(cell)).choices:
                # A second side may be the other party's, and a structure has no one type.
                contradicts = column.is_stray and name != "side" and taken[name] is not None
                if choice != taken[name] and (contradicts or name not in stated):
                    raise BadValue(
                        f"{column.title} is {inputs.shown(cell)}, but that column is not read, and the row would be "
                        f"priced with {name} {taken[name]}: say which it is under {name}"
                    )
