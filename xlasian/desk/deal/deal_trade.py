"""A structure as legs, and those legs over several periods as a trade of plain options."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlasian.core.option import SIGNS, Option, OptionLeg, OptionType, Trade
from xlasian.desk.deal.structures import PayoffKind, SizedStructure, Structure, Unset
from xlasian.desk.deal.tranches import Tranche, premium_weights
from xlasian.errors import BadValue

# Each kind as options at its strike: the quantity of each, and its sign. A swap is a call less a put.
_CALL, _PUT = SIGNS[OptionType.CALL], SIGNS[OptionType.PUT]
_AS_OPTIONS = {
    PayoffKind.CALL: [(1.0, _CALL)],
    PayoffKind.PUT: [(1.0, _PUT)],
    PayoffKind.SWAP: [(1.0, _CALL), (-1.0, _PUT)],
}


class StructureLeg(NamedTuple):
    """One leg of a deal, which it has in every period."""

    quantity: float  # negative if sold
    kind: PayoffKind
    strike: float  # NaN while it is sought

    @property
    def is_sought(self) -> bool:
        """Whether its strike is yet to be solved for."""
        return math.isnan(self.strike)

    @property
    def is_swap(self) -> bool:
        return self.kind is PayoffKind.SWAP


def legs_of(structure: Structure, at_the_money: float) -> list[StructureLeg]:
    """The structure's legs, with `at_the_money` as any strike that is written ATM."""
    legs = []
    for term in structure.terms:
        for strike, at_strike in zip(_rising_strikes(term, at_the_money), term.shape.legs, strict=True):
            legs += [StructureLeg(term.quantity * quantity, kind, strike) for quantity, kind in at_strike]
    return legs


def with_strike(legs: Sequence[StructureLeg], strike: float) -> list[StructureLeg]:
    """The legs, with this strike wherever one is sought."""
    return [leg._replace(strike=strike) if leg.is_sought else leg for leg in legs]


def strike_bounds(structure: Structure, at_the_money: float) -> tuple[float, float]:
    """The strikes between which the sought one must lie, for its structure to be what it is called."""
    term = next(term for term in structure.terms if Unset.SOUGHT in term.strikes)
    strikes = [-math.inf, *_rising_strikes(term, at_the_money), math.inf]
    sought = next(place for place, strike in enumerate(strikes) if math.isnan(strike))
    return strikes[sought - 1], strikes[sought + 1]


def _rising_strikes(term: SizedStructure, at_the_money: float) -> list[float]:
    """A term's strikes, from the lowest. A sought one is NaN and cannot be sorted, so then they keep the order in which
    they were written, or its reverse. Refuses a sought strike between two that are equal."""
    stand_ins = {Unset.ATM: at_the_money, Unset.SOUGHT: math.nan}
    strikes = [stand_ins[strike] if isinstance(strike, Unset) else strike for strike in term.strikes]
    if Unset.SOUGHT not in term.strikes:
        return sorted(strikes)
    known = [strike for strike in strikes if not math.isnan(strike)]
    is_reversed = term.shape.is_written_from_highest
    if len(known) > 1:
        first, last = known  # no structure has more than three strikes
        is_sought_between = math.isnan(strikes[1])
        if first == last and is_sought_between:
            raise BadValue(f"legs has its ? between two strikes of {first:g}: check them")
        is_reversed = first > last
    return strikes[::-1] if is_reversed else strikes


def trade(legs: Sequence[StructureLeg], tranches: Sequence[Tranche]) -> Trade:
    """One unit of the deal as plain options, by period and then by leg."""
    options = []
    for tranche, weight in zip(tranches, premium_weights(tranches), strict=True):
        for leg in legs:
            for quantity, sign in _AS_OPTIONS[leg.kind]:
                option = Option(tranche.averaging, tranche.payment, leg.strike, sign)
                options.append(OptionLeg(weight * leg.quantity * quantity, option))
    return options


class OptionOwner(NamedTuple):
    """The tranche and the leg that one of a trade's options belongs to, each by its place from 0."""

    tranche: int
    leg: int


def owners(legs: Sequence[StructureLeg], tranches: Sequence[Tranche]) -> list[OptionOwner]:
    """The owner of each option that `trade` makes of these legs and tranches, in the same order."""
    leg_places = [place for place, leg in enumerate(legs) for _ in _AS_OPTIONS[leg.kind]]
    return [OptionOwner(tranche, leg) for tranche in range(len(tranches)) for leg in leg_places]
