"""A deal's legs as they were written: a sum of named structures, such as a collar, each at its strikes."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from xlasian.inputs.notes import Doubt


class PayoffKind(StrEnum):
    """What one leg of a deal pays."""

    CALL = "call"
    PUT = "put"
    SWAP = "swap"  # the average less the strike


class WrittenStrike(NamedTuple):
    """A strike as a price plus a share of the swap price. 72 has no share, 110% no price, and ATM+5 has both."""

    price: float
    share: float = 0.0

    def at(self, swap_price: float) -> float:
        """The strike itself; NaN if it is sought."""
        return self.price + self.share * swap_price


SOUGHT = WrittenStrike(math.nan)  # written ?: the strike that gives the deal its quoted premium


class ShapeLeg(NamedTuple):
    """One leg of a named structure, without its strike."""

    quantity: float  # negative if sold
    kind: PayoffKind


class Shape(NamedTuple):
    """A named structure, such as a collar, without its strikes."""

    name: str  # which is read back as this shape
    legs: Sequence[Sequence[ShapeLeg]]  # those at each strike, from the lowest
    is_written_from_highest: bool = False  # of its strikes, which decides only where a ? stands

    @property
    def leg_count(self) -> int:
        return sum(map(len, self.legs))


class SizedStructure(NamedTuple):
    """A named structure with its quantity and its strikes, such as 2x60/80 collar."""

    quantity: float  # negative if sold
    shape: Shape
    strikes: Sequence[WrittenStrike]  # in the order in which they were written

    def strikes_in_words(self, swap_price: float, digits: int = 6) -> str:
        """Its strikes as prices, in the form 45/?/80."""
        return "/".join("?" if strike is SOUGHT else f"{strike.at(swap_price):.{digits}g}" for strike in self.strikes)


class Structure(NamedTuple):
    """All the legs of a deal, and what the broker said beside them."""

    terms: list[SizedStructure]
    ambiguous_minus: str = ""  # the text of any term such as -1.5P, which is a sale unless a strike may be negative
    reference: float | None = None  # the swap price at which it is quoted
    delta: float | None = None  # the broker's, as a fraction and with no sign
    is_costless: bool = False
    doubts: Sequence[Doubt] = ()  # of its wording, to be raised wherever it is used
    has_sides: bool = False  # whether it says itself that some term is bought or sold

    @property
    def has_sought_strike(self) -> bool:
        """Whether a strike is sought."""
        return any(SOUGHT in term.strikes for term in self.terms)

    def scaled(self, factor: float) -> "Structure":
        """The structure with its prices in another unit, in which each is so many times what it was."""
        terms = [
            term._replace(strikes=[strike._replace(price=factor * strike.price) for strike in term.strikes])
            for term in self.terms
        ]
        return self._replace(terms=terms, reference=self.reference and factor * self.reference)


def _shape(name: str, *at_each_strike: ShapeLeg | list[ShapeLeg]) -> Shape:
    return Shape(name, [legs if isinstance(legs, list) else [legs] for legs in at_each_strike])


_CALL, _SOLD_CALL, _TWO_SOLD_CALLS = (ShapeLeg(quantity, PayoffKind.CALL) for quantity in (1.0, -1.0, -2.0))
_PUT, _SOLD_PUT, _TWO_SOLD_PUTS = (ShapeLeg(quantity, PayoffKind.PUT) for quantity in (1.0, -1.0, -2.0))
_ALL_SHAPES = [
    _shape("call", _CALL),
    _shape("put", _PUT),
    _shape("swap", ShapeLeg(1.0, PayoffKind.SWAP)),
    _shape("straddle", [_PUT, _CALL]),
    _shape("strangle", _PUT, _CALL),
    _shape("collar", _PUT, _SOLD_CALL),
    _shape("producer collar", _PUT, _SOLD_CALL),
    _shape("consumer collar", _SOLD_PUT, _CALL),
    _shape("call spread", _CALL, _SOLD_CALL),
    _shape("put spread", _SOLD_PUT, _PUT)._replace(is_written_from_highest=True),
    _shape("three-way", _SOLD_PUT, _PUT, _SOLD_CALL),
    _shape("producer three-way", _SOLD_PUT, _PUT, _SOLD_CALL),
    _shape("consumer three-way", _SOLD_PUT, _CALL, _SOLD_CALL),
    _shape("call fly", _CALL, _TWO_SOLD_CALLS, _CALL),
    _shape("put fly", _PUT, _TWO_SOLD_PUTS, _PUT),
    _shape("iron fly", _SOLD_PUT, [_PUT, _CALL], _SOLD_CALL),
    _shape("call condor", _CALL, _SOLD_CALL, _SOLD_CALL, _CALL),
    _shape("put condor", _PUT, _SOLD_PUT, _SOLD_PUT, _PUT),
    _shape("iron condor", _SOLD_PUT, _PUT, _CALL, _SOLD_CALL),
]
SHAPES = {shape.name: shape for shape in _ALL_SHAPES}
