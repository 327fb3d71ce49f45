"""The legs of a deal, in a broker's words: 72 call, 60/80 collar, +1 70P -2 60P."""

import re
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, lists
from xlasian.inputs.choices import OPTION_TYPE_FORMS

MAX_LEGS = 50


class Unset(Enum):
    """A strike that the market settles."""

    ATM = "ATM"
    SOUGHT = "?"


class Shape(NamedTuple):
    """A named structure: the quantity and kind at each of its strikes, from the lowest."""

    legs: Sequence[Sequence[tuple[float, str]]]
    falls: bool = False  # whether it is written from the highest, which decides only where a ? stands


class SizedStructure(NamedTuple):
    """So many of one structure."""

    quantity: float
    shape: Shape
    strikes: Sequence[float | Unset]  # as written


class Structure(NamedTuple):
    terms: list[SizedStructure]
    signed: str = ""  # text such as -1.5P, which is a sale unless a strike may be negative

    @property
    def is_open(self) -> bool:
        """Whether a strike is sought."""
        return any(Unset.SOUGHT in term.strikes for term in self.terms)


_CALL, _PUT, _SOLD_CALL, _SOLD_PUT = (1.0, "call"), (1.0, "put"), (-1.0, "call"), (-1.0, "put")
SHAPES = {
    "call": Shape([[_CALL]]),
    "put": Shape([[_PUT]]),
    "swap": Shape([[(1.0, "swap")]]),
    "straddle": Shape([[_PUT, _CALL]]),
    "strangle": Shape([[_PUT], [_CALL]]),
    "collar": Shape([[_PUT], [_SOLD_CALL]]),
    "call spread": Shape([[_CALL], [_SOLD_CALL]]),
    "put spread": Shape([[_SOLD_PUT], [_PUT]], falls=True),
    "three-way": Shape([[_SOLD_PUT], [_PUT], [_SOLD_CALL]]),
}
NAMES = inputs.Words(
    *OPTION_TYPE_FORMS,
    "swap",
    "straddle",
    "strangle",
    "collar|fence",
    "call spread|CS|call sprd",
    "put spread|PS|put sprd",
    "three-way|3-way|three-way collar|3-way collar",
)
_SIZE = r"(?:\d+\.?\d*|\.\d+)"
_STRIKE = rf"(?:\$?-?{_SIZE}|ATM|\?)"
_STRIKES = rf"(?P<strikes>{_STRIKE}(?:\s*/\s*{_STRIKE})*)"
_SIDE = r"buy|sell|long|short"
_WORD = rf"(?!(?:{_SIDE}|and|ATM)\b)[a-z]+"
_NAME = rf"(?P<name>(?:3[- ]?(?=way))?{_WORD}(?:[- ]{_WORD})*)"
_LEAD = rf"(?P<side>[+-]|{_SIDE})?(?P<gap>\s*)(?:(?P<quantity>{_SIZE})(?P<times>\s*[x×*]\s*|\s+(?!3[- ]?way)))?"
_TERM = re.compile(rf"\s*(?:[,;&]\s+|;|and\s)?\s*{_LEAD}{_STRIKES}\s*{_NAME}", re.IGNORECASE | re.ASCII)
_NAME_FIRST = re.compile(rf"\s*{_NAME}\s*@?\s*{_STRIKES}\s*", re.IGNORECASE | re.ASCII)
_COLUMNS = "quantity qty ratio size", "type kind option call put c p", "strike k price"
_USUAL_RATIO = 10  # a larger number with no sign, before a strike, is more likely a strike too
_THOUSANDS = re.compile(r"\d{3}(\.\d*)?")  # what may follow a space inside one number
_LONGEST = 1000  # letters
_EXAMPLES = "72 call, 60/80 collar, 45/60/80 three-way or +1 70P -2 60P"


def read(name: str, value: Any) -> Structure | None:
    rows = lists.named_rows(value, _COLUMNS)
    if not rows:
        return None
    found = _of_text(name, rows[0][0]) if len(rows) == len(rows[0]) == 1 else _of_rows(name, rows)
    if sum(term.strikes.count(Unset.SOUGHT) for term in found.terms) > 1:
        raise BadValue(f"{name} has more than one ?: a premium settles only one strike")
    if len(found.terms) > MAX_LEGS:
        raise OutOfRange(f"{name} has {len(found.terms)} legs: give at most {MAX_LEGS}")
    return found


def are_several(value: Any) -> bool:
    """Whether a range holds whole structures, each for a price of its own."""
    rows = inputs.as_block(value)
    return sum(has_strike(cell) for row in rows for cell in row) > 1


def has_strike(cell: Any) -> bool:
    """Whether it is text with both a strike and a name."""
    return isinstance(cell, str) and bool(_TERM.match(text := _tidied(cell)) or _NAME_FIRST.fullmatch(text))


def _tidied(text: str) -> str:
    return " ".join(text[:_LONGEST].replace("−", "-").replace("–", "-").replace("×", "x").split())


def _of_text(name: str, cell: Any) -> Structure:
    inputs.pass_error(name, cell)
    text = _tidied(str(cell))
    if match := _NAME_FIRST.fullmatch(text):
        text = f"+1 {match['strikes']} {match['name']}"
    terms, signed, place = [], "", 0
    while place < len(text):
        if not (match := _TERM.match(text, place)) or len(str(cell)) > _LONGEST:
            raise BadValue(f"{name} is {inputs.shown(cell)}: enter strikes and a structure, such as {_EXAMPLES}")
        size, strikes = match["quantity"], match["strikes"].split("/")
        is_bare = size and not match["side"] and match["times"].isspace()
        if is_bare and (float(size) > _USUAL_RATIO or _THOUSANDS.fullmatch(strikes[0].strip())):
            raise BadValue(
                f"{name} has {size} {strikes[0]}, which could be one strike or a quantity and a strike: for the "
                f"first leave the space out, and for the second write {size}x{strikes[0]}"
            )
        if match["side"] == "-" and not size and not match["gap"]:
            signed = match[0].strip()
        sign = -1.0 if (match["side"] or "").casefold() in ("-", "sell", "short") else 1.0
        terms.append(_term(name, sign * float(size or 1), match["name"], strikes))
        place = match.end()
    return Structure(terms, signed)


def _of_rows(name: str, rows: Rows) -> Structure:
    if len(rows[0]) != 3:
        raise BadValue(f"{name} is {len(rows)} by {len(rows[0])}: give text, or rows of quantity, type and strike")
    terms = []
    for quantity, kind, strike in inputs.filled(name, rows):
        strikes = strike.split("/") if isinstance(strike, str) and not inputs.error_code(strike) else [strike]
        terms.append(_term(name, inputs.number(f"the quantity in {name}", quantity), kind, strikes))
    return Structure(terms)


def _term(name: str, quantity: float, word: Any, cells: Sequence[Any]) -> SizedStructure:
    kind = NAMES(f"the structure in {name}", word)
    if len(cells) != (count := len(SHAPES[kind].legs)):
        wanted = ["one strike", "two strikes, as in 60/80", "three strikes, as in 45/60/80"][count - 1]
        raise BadValue(f"{name} has a {kind} with {len(cells)}: it takes {wanted}")
    return SizedStructure(quantity, SHAPES[kind], [_strike(f"the strike in {name}", cell) for cell in cells])


def _strike(name: str, cell: Any) -> float | Unset:
    if not isinstance(cell, str):
        return inputs.number(name, cell)
    text = cell.strip().upper()
    if text.endswith("%"):
        raise BadValue(f"{name} is {inputs.shown(cell)}: enter a price, or ATM")
    return Unset(text) if text in ("ATM", "?") else inputs.number(name, text.removeprefix("$"))
