"""The deal in a row of a hedge table, which has a column for each strike.

As a producer holds it, it buys the floor, and sells the sold put and the ceiling. A fixed price is a swap's strike.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from xlasian import inputs
from xlasian.desk.book import descriptions, unpriced_terms
from xlasian.desk.book.descriptions import HeldSide, TradeDescription
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.deal import deal_legs
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.structures import SHAPES, PayoffKind, ShapeLeg, SizedStructure, Structure, WrittenStrike
from xlasian.desk.quotes import doubts
from xlasian.errors import BadValue
from xlasian.inputs import notes
from xlasian.inputs.table import Records

_LEGS = {  # by column
    "sold_put": ShapeLeg(-1.0, PayoffKind.PUT),
    "floor": ShapeLeg(1.0, PayoffKind.PUT),
    "ceiling": ShapeLeg(-1.0, PayoffKind.CALL),
    "call_strike": ShapeLeg(-1.0, PayoffKind.CALL),  # unless it stands alone
    "sold_call": ShapeLeg(-1.0, PayoffKind.CALL),
    "bought_call": ShapeLeg(1.0, PayoffKind.CALL),
    "fixed_price": ShapeLeg(1.0, PayoffKind.SWAP),
}
_SOLD_CALLS = "ceiling", "call_strike", "sold_call"
_NAMED_FOR_A_SIDE = {"sold_put", "sold_call", "bought_call"}
_UNLIKE_A_PRODUCERS = [SHAPES[name] for name in ("strangle", "straddle", "consumer collar")]  # of a put and a call
_SAME_STRIKE = 1e-9  # as a share of either


class StrikeColumns:
    """Reads the strikes of one table's rows."""

    def __init__(self, trades: Records) -> None:
        self._title_of = trades.title_of

    def structure(self, row: BookRow, unit: RowUnit) -> Structure:
        """The row's legs, before any side reverses them. Each is bought or sold as a producer holds its column, unless
        the row's type names a swap, a strangle, a straddle, a consumer's collar, or one option with its side. A lone
        call strike is bought. Refuses strikes that are no one hedge, or not the one that the row names."""
        strikes = self._strikes(row, unit)
        self._check_is_one_hedge(strikes)
        legs = {name: _LEGS[name] for name in strikes}
        named = self._named(row, strikes)
        if named and named.shape is SHAPES["swap"] and len(legs) == 1:  # whose price a table may put under Floor
            legs = dict.fromkeys(legs, _LEGS["fixed_price"])
        elif named and named.shape is SHAPES["swap"] and row.side is not None:
            evidence = "its swap is given as a floor and a ceiling, which sell it unless its side is sell"
            notes.doubt(evidence, "give its price as a fixed price")
        has_sides = legs.keys() <= _NAMED_FOR_A_SIDE
        if named and (named.shape in _UNLIKE_A_PRODUCERS or (named.side and len(legs) == 1)):
            legs = self._as_named(legs, named)
            has_sides = named.side is not None or named.shape is SHAPES["consumer collar"]
        elif len(legs) > 1:
            self._doubt_directions(legs, named)
        elif legs.get("call_strike") == _LEGS["call_strike"]:  # alone, and not a swap's price
            legs["call_strike"] = _LEGS["bought_call"]
        elif legs.get("ceiling") == _LEGS["ceiling"]:
            evidence = f"{self._title_of('ceiling')} stands alone, and is taken as a call that is sold"
            notes.doubt(evidence, "for that, call it sold call; for a consumer's cap, call it call strike")
        terms = [
            SizedStructure(quantity, SHAPES[kind], [WrittenStrike(strikes[name])])
            for name, (quantity, kind) in legs.items()
        ]
        return Structure(terms, has_sides=has_sides)

    def check_repeat(self, row: BookRow, unit: RowUnit, legs: Sequence[StructureLeg], forward: float) -> None:
        """For a row that gives its legs in another way, refuses a strike that is none of theirs. One that may be a
        market's price or a premium is only doubted."""
        for name, strike in self._strikes(row, unit).items():
            if any(abs(leg.strike - strike) <= _SAME_STRIKE * abs(strike) for leg in legs):
                continue
            evidence = f"{self._title_of(name)} is {strike:g}, but the row's strike or legs are given without it"
            if name != "fixed_price" and not doubts.is_far(strike, forward):
                raise BadValue(f"{evidence}: give them in one way, or in columns call it ignore")
            notes.doubt(evidence, "give them in one way, or in columns call it ignore")

    def _titles(self, names: Iterable[str]) -> str:
        """These columns as the table heads them, for a message."""
        return " and ".join(map(self._title_of, names))

    def _strikes(self, row: BookRow, unit: RowUnit) -> dict[str, float]:
        """The row's strikes by their columns, in the unit that it is priced in."""
        cells = row.strikes or {}
        return {name: inputs.number(self._title_of(name), cells[name]) * unit.factors.get(name, 1.0) for name in cells}

    def _check_is_one_hedge(self, strikes: Mapping[str, float]) -> None:
        """Refuses a swap beside options, two sold calls, and strikes that are out of order."""
        sold_calls = [name for name in _SOLD_CALLS if name in strikes]
        if len(sold_calls) > 1 or ("fixed_price" in strikes and len(strikes) > 1):
            titles = self._titles(strikes)
            raise BadValue(f"{titles} are given, which may be several trades: give a row for each, with its side")
        rising = [name for name in ("sold_put", "floor", *sold_calls) if name in strikes]
        for lower, higher in pairwise(rising):
            if strikes[lower] > strikes[higher]:
                raise BadValue(
                    f"{self._title_of(lower)} is {strikes[lower]:g}, above {self._title_of(higher)} at "
                    f"{strikes[higher]:g}: check them"
                )

    def _named(self, row: BookRow, strikes: Mapping[str, float]) -> TradeDescription | None:
        """What the row's type or structure says that it is, if it has one. Refuses one that its strikes are not."""
        kinds = [_LEGS[name].kind for name in strikes]
        is_one_price = len(set(strikes.values())) == 1 and _NAMED_FOR_A_SIDE.isdisjoint(strikes)
        named = None
        for column, cell in ("legs", row.legs), ("call_put", row.call_put):
            if cell is None or deal_legs.says_only_one_option(cell):
                continue
            inputs.refuse_excel_error(column, cell)
            named = descriptions.read(str(cell))
            stated = f"{self._title_of(column)} is {inputs.shown(cell)}"
            if unpriced_terms.mentions_term(str(cell)):
                raise unpriced_terms.refusal(self._title_of(column), cell)
            if not named.shape or not (named.fits(kinds) or (is_one_price and named.fits([PayoffKind.SWAP]))):
                raise BadValue(f"{stated}, but its strikes are {self._titles(strikes)}: check them")
            if not named.is_whole:
                notes.doubt(f"{stated}, of which only {named.shape.name} is read", "check that it is no more than that")
        return named

    def _as_named(self, legs: Mapping[str, ShapeLeg], named: TradeDescription) -> dict[str, ShapeLeg]:
        """The legs, each bought or sold as the row's type has it. Refuses if they are more than that has, or if a
        heading gives another side."""
        assert named.shape
        sign = -1.0 if named.side is HeldSide.SELL else 1.0
        of_shape = [leg for at_strike in named.shape.legs for leg in at_strike]  # any put first, as in `legs`
        signed = {name: leg._replace(quantity=sign * leg.quantity) for name, leg in zip(legs, of_shape, strict=False)}
        sided = _NAMED_FOR_A_SIDE.intersection(legs)
        if len(legs) != len(of_shape) or any(signed[name] != legs[name] for name in sided):
            raise BadValue(f"the row's type does not fit the sides of {self._titles(legs)}: check them")
        return signed

    def _doubt_directions(self, legs: Mapping[str, ShapeLeg], named: TradeDescription | None) -> None:
        """Doubts several legs that may be a consumer's, or on the other side."""
        titles = self._titles(legs)
        is_consumers = named and named.shape and named.shape.name.startswith("consumer")
        if all(leg.quantity < 0 for leg in legs.values()):
            notes.doubt(f"{titles} are taken as both sold", "if the call is bought, call its column bought call")
        elif named and (named.side is HeldSide.SELL or is_consumers):
            notes.doubt(f"{titles} are taken as a producer's, whatever the row's type says", "give its side instead")
