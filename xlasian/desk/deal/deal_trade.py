"""A structure over several periods, as a trade of plain options."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlasian.core.averaging import Averaging
from xlasian.core.option import SIGNS, Option, OptionLeg, OptionType, Trade
from xlasian.desk.deal.structures import SizedStructure, Structure, Unset
from xlasian.errors import BadValue

# Each kind as options at its strike, by quantity and sign. A swap is a call less a put.
_OPTIONS = {"call": [(1.0, SIGNS[OptionType.CALL])], "put": [(1.0, SIGNS[OptionType.PUT])]}
_OPTIONS["swap"] = [(1.0, SIGNS[OptionType.CALL]), (-1.0, SIGNS[OptionType.PUT])]


class Tranche(NamedTuple):
    """One period of a deal."""

    label: str
    averaging: Averaging
    payment: int
    lots: float


class StructureLeg(NamedTuple):
    """One leg of a deal, in every period."""

    quantity: float
    kind: str  # call, put or swap
    strike: float  # NaN while it is sought


def shares(tranches: Sequence[Tranche]) -> list[float]:
    """Of each in a premium per unit."""
    total = math.fsum(each.lots for each in tranches)
    return [each.lots / total for each in tranches]


def trade(parts: Sequence[StructureLeg], tranches: Sequence[Tranche]) -> Trade:
    """For one unit, by period and then by part."""
    return [
        OptionLeg(share * part.quantity * quantity, Option(tranche.averaging, tranche.payment, part.strike, sign))
        for tranche, share in zip(tranches, shares(tranches), strict=True)
        for part in parts
        for quantity, sign in _OPTIONS[part.kind]
    ]


class Owner(NamedTuple):
    """The places of a leg's period and part."""

    tranche: int
    part: int


def owners(parts: Sequence[StructureLeg], tranches: Sequence[Tranche]) -> list[Owner]:
    """For each leg of that trade."""
    return [
        Owner(row, place)
        for row in range(len(tranches))
        for place, part in enumerate(parts)
        for _ in _OPTIONS[part.kind]
    ]


def parts_of(structure: Structure, at_the_money: float) -> list[StructureLeg]:
    return [
        StructureLeg(term.quantity * quantity, kind, strike)
        for term in structure.terms
        for strike, legs in zip(_rising(term, at_the_money), term.shape.legs, strict=True)
        for quantity, kind in legs
    ]


def room(structure: Structure, at_the_money: float) -> tuple[float, float]:
    """The strikes between which the sought one must lie, for its structure to be what it is called."""
    term = next(term for term in structure.terms if Unset.SOUGHT in term.strikes)
    strikes = [-math.inf, *_rising(term, at_the_money), math.inf]
    place = list(map(math.isnan, strikes)).index(True)
    return strikes[place - 1], strikes[place + 1]


def _rising(term: SizedStructure, at_the_money: float) -> list[float]:
    """A sought strike keeps the place in which it was written."""
    values = {Unset.ATM: at_the_money, Unset.SOUGHT: math.nan}
    strikes = [values[strike] if isinstance(strike, Unset) else strike for strike in term.strikes]
    if Unset.SOUGHT not in term.strikes:
        return sorted(strikes)
    known = [strike for strike in strikes if not math.isnan(strike)]
    is_reversed = known[0] > known[1] if len(known) > 1 else term.shape.falls
    if len(known) > 1 and known[0] == known[1] and math.isnan(strikes[1]):
        raise BadValue(f"legs has its ? between two strikes of {known[0]:g}: check them")
    return strikes[::-1] if is_reversed else strikes
