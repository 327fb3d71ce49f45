"""The Deal sheet's charts of the smile and of value, and the working behind them."""

import math
from typing import NamedTuple

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Ref, call, column_of, without
from workbook.kit.look import AMOUNT, PERCENT, PRICE, WHOLE_PERCENT
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill

# How far each point is from the swap price, in straddles. That spacing suits any market and any part of a month.
_DISTANCES = [halves / 2 for halves in range(-5, 6)]
_AT_THE_MONEY = _DISTANCES.index(0)
_HEADER = ["Quantity", "Type", "Price", "", "Premium", "Strike", "Legs"]  # the vols spill with their own heading


class ChartPoints(NamedTuple):
    """What the charts draw."""

    smile: Series  # the mean vol against the strike
    legs: Series  # each leg's vol against its strike
    value: Series  # the deal's premium against the swap price


def put_points(sheet: Sheet, top: Cell, terms: dict[str, Ref], legs: Block, swap_price: Ref) -> ChartPoints:
    """Writes the table that the charts draw. Its prices serve both as the strikes of calls and as swap prices."""
    spacing_label = top.down(len(_DISTANCES) + 2)  # past the table and an empty row
    sheet.put(spacing_label, "Swap price, and its straddle")
    first_call, _, _, first_vol, first_premium, first_leg_strike, first_leg_vol = sheet.header(top, _HEADER)
    centre_unless_zero = Ref(f"IF(N({swap_price.text})=0,1,{swap_price.text})", swap_price.value)
    centre = sheet.put(first_vol.level_with(spacing_label), centre_unless_zero, look.RESULT, PRICE)
    straddle_price = call("ASIAN_DEAL", **without(terms, "legs"), legs="ATM straddle")
    straddle = sheet.put(first_premium.level_with(spacing_label), straddle_price, look.RESULT, PRICE)

    call_rows = [(1, "call", _price_at(distance, centre, straddle)) for distance in _DISTANCES]
    calls = sheet.put_rows(first_call, call_rows, look.RESULT, AMOUNT)
    _, _, prices = calls.columns
    calls_as_legs = call("ASIAN_DEAL", **terms | {"legs": calls.ref}, show="legs")
    vols = spill(sheet, first_vol.up(), column_of(calls_as_legs, "vol"), [PERCENT], has_header=True).under("vol")

    understood_legs = legs.under("quantity", through="strike")
    premiums = spill(
        sheet, first_premium, call("ASIAN_DEAL", **terms | {"legs": understood_legs.ref, "swap": prices.ref})
    )

    leg_strikes = _put_without_blanks(sheet, first_leg_strike, legs, "strike", prices.cell_refs[_AT_THE_MONEY], PRICE)
    leg_vols = _put_without_blanks(sheet, first_leg_vol, legs, "vol", vols.cell_refs[_AT_THE_MONEY], PERCENT)
    return ChartPoints(
        smile=Series(prices, vols, has_markers=False),
        legs=Series(leg_strikes, leg_vols, has_line=False),
        value=Series(prices, premiums, has_markers=False),
    )


def add_charts(sheet: Sheet, top: Cell, points: ChartPoints) -> None:
    """Adds the chart of the smile, and below it the chart of value."""
    upper = Frame(top, width=370, height=270)
    lower = upper._replace(first=upper.below())
    smile_title, vol_scale = "The smile, as this period reads it", Scale("Mean vol", WHOLE_PERCENT)
    charts.lines(sheet, upper, smile_title, Scale("Strike"), vol_scale, [points.smile, points.legs])
    charts.lines(sheet, lower, "Value against the swap price", Scale("Swap price"), Scale("Premium"), [points.value])


def _price_at(distance: float, centre: Ref, straddle: Ref) -> Ref:
    """The price that is so many straddles from the centre, on a logarithmic scale."""
    price = centre.value * math.exp(distance * straddle.value / centre.value)
    return Ref(f"{centre.text}*EXP({distance}*{straddle.text}/{centre.text})", price)


def _put_without_blanks(sheet: Sheet, first: Cell, legs: Block, heading: str, at_the_money: Ref, digits: str) -> Block:
    """Writes a copy of one column of the legs, for a chart, which cannot skip a blank.

    A row with no vol holds no option. It repeats the row before, or if it is the first, the value `at_the_money`.
    """
    previous = at_the_money
    values = []
    rows = zip(legs.under(heading).cell_refs, legs.under("vol").cell_refs, strict=True)
    for down, (source, vol) in enumerate(rows):
        formula = Ref(f"IF(ISNUMBER({vol.text}),{source.text},{previous.text})", source.value or previous.value)
        previous = sheet.put(first.down(down), formula, look.RESULT, digits)
        values.append([previous.value])
    return Block(first, values)
