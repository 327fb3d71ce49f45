"""The legs of a deal's row: in words, at its one strike, or from a hedge table's columns."""

from collections.abc import Sequence

from xlasian import inputs
from xlasian.desk.book import descriptions
from xlasian.desk.book.descriptions import HeldSide
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import deal_argument
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.book.strike_columns import StrikeColumns
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import deal_legs, structure_names
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.structures import Structure
from xlasian.errors import BadValue
from xlasian.inputs import notes


def is_from_strike_columns(row: BookRow) -> bool:
    """Whether a row's legs are given by a hedge table's columns, and in no other way."""
    return bool(row.strikes) and row.strike is None and not deal_legs.is_whole_structure(row.legs)


def structure(row: BookRow, unit: RowUnit, strike_columns: StrikeColumns) -> Structure:
    """The row's legs, with their strikes in the unit that it is priced in."""
    if is_from_strike_columns(row):
        return strike_columns.structure(row, unit)
    written = _as_written(row)
    factor = unit.factors.get("legs" if row.strike is None else "K")
    return written.scaled(factor) if factor else written


def doubt_side(row: BookRow, written: Structure, legs: Sequence[StructureLeg], is_sold: bool) -> None:
    """Doubts a side beside legs that have their own, and a hedge table's swap that has none."""
    starts_sold = written.terms[0].quantity < 0
    if written.has_sides and (is_sold or (row.side is not None and starts_sold)):
        first = legs[0]
        trades = "buys" if (first.quantity > 0) != is_sold else "sells"
        notes.doubt(
            f"the row has a side, and so have its legs, and together they mean that it {trades} the "
            f"{first.strike:g} {first.kind}",
            "give the side in only one place",
        )
    is_swap_of_a_table = legs[0].is_swap and (row.strikes or row.strike is not None)
    if is_swap_of_a_table and not (written.has_sides or is_sold or row.side is not None):
        notes.doubt("its swap has no side, and is taken as bought, though a producer sells", "add a side column")


def doubt_market(row: BookRow, market: MarketTerms) -> None:
    """Doubts a type, such as Brent put, that names another market than the one that the row is priced in."""
    for cell in row.legs, row.call_put:
        if isinstance(cell, str) and descriptions.read(cell).names_other_market(market):
            priced_in = market.name or "your own terms"
            notes.doubt(f"its type is {inputs.shown(cell)}, and its market is {priced_in}", "correct one of them")


def _as_written(row: BookRow) -> Structure:
    """The structure under `legs`; or the one at the row's strike, which its type names, or else its `legs`."""
    inputs.refuse_excel_error("legs", row.legs)
    if row.strike is None and row.legs is None:
        raise BadValue("legs is blank, and so is K: enter a structure such as 60/80 collar, or a strike and a type")

    written: Structure | None
    if row.strike is None:
        written = deal_argument("legs", row.legs)
        unused_name = row.call_put
    elif deal_legs.is_whole_structure(row.legs):
        raise BadValue(f"legs is {inputs.shown(row.legs)}, and K is given too: leave one of them blank")
    else:
        written = _at_strike(row.call_put or _name_under_legs(row.legs), row.strike)
        unused_name = row.legs if row.call_put else None
    assert written

    if written.has_sought_strike:
        raise BadValue("legs has a ?, but a book values trades that are done: find the strike with ASIAN_DEAL")
    if _contradicts(unused_name, written):
        raise BadValue(
            f"legs is {inputs.shown(row.legs)}, but the type is {inputs.shown(row.call_put)}: correct one of them"
        )
    return written


def _at_strike(name: object, strike: object) -> Structure | None:
    """The structure of this name at this strike. The name may have a side, as Sold Calls has."""
    named = descriptions.read(str(name))
    if not named.is_whole or structure_names.shape_called(str(name)):
        return deal_legs.read("legs", [[1.0, name, strike]])
    assert named.shape
    sided = deal_legs.read("legs", [[-1.0 if named.side is HeldSide.SELL else 1.0, named.shape.name, strike]])
    return sided and sided._replace(has_sides=named.side is not None)


def _name_under_legs(cell: object) -> object:
    """The name of the structure under `legs`; a call, if that is blank or says only that it is one option."""
    return "call" if cell is None or deal_legs.says_only_one_option(cell) else cell


def _contradicts(name: object, written: Structure) -> bool:
    """Whether a cell names a lone call, put or swap, while the structure starts at one strike and is something else.
    A larger structure's name contradicts nothing, since the row may be one of its legs."""
    named_shape = structure_names.shape_called(str(name))
    if named_shape is None:
        return False
    shapes = [term.shape for term in written.terms]
    return named_shape.leg_count == 1 and len(shapes[0].legs) == 1 and shapes != [named_shape]
