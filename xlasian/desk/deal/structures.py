"""The legs of a deal: in a broker's words, such as 72 call, 60/80 collar or +1 70P -2 60P; or as rows of quantity, type
and strike."""

import re
from collections.abc import Sequence
from enum import Enum, StrEnum
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.deal.structure_grammar import LONGEST_TEXT, NAME_FIRST, TERM, tidied
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, lists
from xlasian.inputs.choices import OPTION_TYPE_FORMS

MAX_LEGS = 50


class Unset(Enum):
    """A strike that is not written as a number, and is found from the market."""

    ATM = "ATM"
    SOUGHT = "?"  # the one that gives the deal its quoted premium


class PayoffKind(StrEnum):
    """What one leg of a deal pays."""

    CALL = "call"
    PUT = "put"
    SWAP = "swap"  # the average less the strike


class ShapeLeg(NamedTuple):
    """One leg of a named structure, without its strike."""

    quantity: float  # negative if sold
    kind: PayoffKind


class Shape(NamedTuple):
    """A named structure, such as a collar, without its strikes."""

    legs: Sequence[Sequence[ShapeLeg]]  # those at each strike, from the lowest
    is_written_from_highest: bool = False  # of its strikes, which decides only where a ? stands


class SizedStructure(NamedTuple):
    """A named structure with its quantity and its strikes, such as 2x60/80 collar."""

    quantity: float  # negative if sold
    shape: Shape
    strikes: Sequence[float | Unset]  # in the order in which they were written


class Structure(NamedTuple):
    """All the legs of a deal, as a sum of named structures."""

    terms: list[SizedStructure]
    ambiguous_minus: str = ""  # the text of any term such as -1.5P, which is a sale unless a strike may be negative

    @property
    def has_sought_strike(self) -> bool:
        """Whether a strike is sought."""
        return any(Unset.SOUGHT in term.strikes for term in self.terms)


_CALL, _SOLD_CALL = ShapeLeg(1.0, PayoffKind.CALL), ShapeLeg(-1.0, PayoffKind.CALL)
_PUT, _SOLD_PUT = ShapeLeg(1.0, PayoffKind.PUT), ShapeLeg(-1.0, PayoffKind.PUT)
_SWAP = ShapeLeg(1.0, PayoffKind.SWAP)
SHAPES = {  # by the first form of each of the NAMES
    "call": Shape([[_CALL]]),
    "put": Shape([[_PUT]]),
    "swap": Shape([[_SWAP]]),
    "straddle": Shape([[_PUT, _CALL]]),
    "strangle": Shape([[_PUT], [_CALL]]),
    "collar": Shape([[_PUT], [_SOLD_CALL]]),
    "call spread": Shape([[_CALL], [_SOLD_CALL]]),
    "put spread": Shape([[_SOLD_PUT], [_PUT]], is_written_from_highest=True),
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
_COLUMNS = "quantity qty ratio size", "type kind option call put c p", "strike k price"  # the words of each heading
_SELLING_SIDES = "-", "sell", "short"
_USUAL_RATIO = 10  # a larger number with no sign, before a strike, is more likely a strike too
_THOUSANDS = re.compile(r"\d{3}(\.\d*)?")  # what may follow a space inside one number: the 250.5 in "2 250.5"
_STRIKES_WANTED = {1: "one strike", 2: "two strikes, as in 60/80", 3: "three strikes, as in 45/60/80"}
_EXAMPLES = "72 call, 60/80 collar, 45/60/80 three-way or +1 70P -2 60P"


def read(name: str, value: object) -> Structure | None:
    """Reads a deal's legs from text or from rows; None if all is blank. Refuses too many, and more than one ?."""
    rows = lists.named_rows(value, _COLUMNS)
    if not rows:
        return None
    is_one_cell = len(rows) == len(rows[0]) == 1
    structure = _of_text(name, rows[0][0]) if is_one_cell else _of_rows(name, rows)
    if sum(term.strikes.count(Unset.SOUGHT) for term in structure.terms) > 1:
        raise BadValue(f"{name} has more than one ?: a premium settles only one strike")
    if len(structure.terms) > MAX_LEGS:
        raise OutOfRange(f"{name} has {len(structure.terms)} legs: give at most {MAX_LEGS}")
    return structure


def are_several(value: object) -> bool:
    """Whether a range holds several whole structures, each for a price of its own."""
    structures = [cell for row in inputs.as_block(value) for cell in row if is_whole_structure(cell)]
    return len(structures) > 1


def is_whole_structure(cell: object) -> bool:
    """Whether a cell is text with both a strike and a name, such as 72 call."""
    if not isinstance(cell, str):
        return False
    text = tidied(cell)
    return bool(TERM.match(text) or NAME_FIRST.fullmatch(text))


def _of_text(name: str, cell: object) -> Structure:
    """The structure that a cell gives in a broker's words. Refuses if any of its text is not part of a term."""
    inputs.refuse_excel_error(name, cell)
    is_too_long = len(str(cell)) > LONGEST_TEXT
    text = tidied(str(cell))
    if match := NAME_FIRST.fullmatch(text):
        text = f"+1 {match['strikes']} {match['name']}"

    terms: list[SizedStructure] = []
    signed = ""
    place = 0
    while place < len(text) or not terms:
        match = TERM.match(text, place)
        if not match or is_too_long:
            raise BadValue(f"{name} is {inputs.shown(cell)}: enter strikes and a structure, such as {_EXAMPLES}")
        strikes = match["strikes"].split("/")
        terms.append(_term(name, _quantity(name, match, strikes[0]), match["name"], strikes))
        minus_touches_strike = match["side"] == "-" and not match["gap"] and not match["quantity"]
        if minus_touches_strike:
            signed = text[match.start("side") : match.end()].strip()
        place = match.end()
    return Structure(terms, signed)


def _quantity(name: str, term: re.Match[str], first_strike: str) -> float:
    """A written term's quantity, negative if it is sold. Refuses one that could be part of the strike: 2 250 call."""
    side, size = term["side"] or "", term["quantity"]
    is_bare = size and not side and term["times"].isspace()  # only a space marks it as a quantity
    if is_bare and (float(size) > _USUAL_RATIO or _THOUSANDS.fullmatch(first_strike.strip())):
        raise BadValue(
            f"{name} has {size} {first_strike}, which could be one strike or a quantity and a strike: for the "
            f"first leave the space out, and for the second write {size}x{first_strike}"
        )
    quantity = float(size) if size else 1.0
    return -quantity if side.casefold() in _SELLING_SIDES else quantity


def _of_rows(name: str, rows: Rows) -> Structure:
    """The structure that rows of quantity, type and strike give. A row may also be such as 1, collar, 60/80."""
    if len(rows[0]) != len(_COLUMNS):
        raise BadValue(f"{name} is {len(rows)} by {len(rows[0])}: give text, or rows of quantity, type and strike")
    terms = []
    for quantity, word, strike in inputs.filled(name, rows):
        may_be_several = isinstance(strike, str) and not inputs.error_code(strike)  # #N/A has a slash too
        strikes = strike.split("/") if may_be_several else [strike]
        terms.append(_term(name, inputs.number(f"the quantity in {name}", quantity), word, strikes))
    return Structure(terms)


def _term(name: str, quantity: float, word: object, strikes: Sequence[object]) -> SizedStructure:
    """The structure that a word names, at these strikes. Refuses an unknown word, and the wrong number of strikes."""
    shape_name = NAMES(f"the structure in {name}", word)
    shape = SHAPES[shape_name]
    if len(strikes) != len(shape.legs):
        raise BadValue(f"{name} has a {shape_name} with {len(strikes)}: it takes {_STRIKES_WANTED[len(shape.legs)]}")
    return SizedStructure(quantity, shape, [_strike(f"the strike in {name}", strike) for strike in strikes])


def _strike(name: str, cell: object) -> float | Unset:
    """Reads a price, ATM or ?. Refuses a percentage."""
    if not isinstance(cell, str):
        return inputs.number(name, cell)
    text = cell.strip().upper()
    if text.endswith("%"):
        raise BadValue(f"{name} is {inputs.shown(cell)}: enter a price, or ATM")
    if text in ("ATM", "?"):
        return Unset(text)
    return inputs.number(name, text.removeprefix("$"))
