"""The Early exercise sheet: maps of where to exercise, for an option on an equity and for one on the short rate."""

from workbook.kit.formulas import call
from workbook.kit.input_cells import Input, input_list
from workbook.kit.look import AMOUNT, ORANGE, PALE_BLUE, PERCENT, TWO_DECIMALS
from workbook.kit.places import Block
from workbook.kit.sheet import Sheet
from workbook.kit.spills import Room, padded_spill, spill
from workbook.option_inputs import basic_inputs
from workbook.sheets import rates

NAME = "Early exercise"
ABOUT = "At each node, the share of paths on which it is best to exercise. Time in years runs across."
_STEPS = 16
_EQUITY_INPUTS = basic_inputs(S=100, K=100, r=0.1, sigma=0.2, T=1)
_RATE_INPUTS = [Input("curve", "Flat zero rate", 0.04, PERCENT), *rates.CONTRACT]
_RATE_ROOM = Room(rows=2 * _STEPS - 1)  # for a whole tree; stronger mean reversion cuts it short


def fill(sheet: Sheet) -> None:
    """Writes each option's inputs with its map beside them, the equity's above the short rate's."""
    equity_top = sheet.add_columns(24, 10, gap_width=3)
    map_top = sheet.add_columns(15, *[5] * _STEPS)

    equity = input_list(sheet, sheet.heading(equity_top, "Equity"), "map", _EQUITY_INPUTS)
    formula = call("ASIAN_EXERCISE", **equity.terms, N=_STEPS)
    equity_map = spill(sheet, map_top, formula, [AMOUNT, TWO_DECIMALS], has_header=True)
    _shade(sheet, equity_map)

    rate_top = equity_top.level_with(equity.labels.below(gap=2), equity_map.below(gap=2))
    rate = input_list(sheet, sheet.heading(rate_top, "Short rate"), "rate_map", _RATE_INPUTS)
    formula = call("ASIAN_RATE", **rate.terms, N=_STEPS, show="exercise")
    digits = [PERCENT, TWO_DECIMALS]
    rate_map = padded_spill(sheet, map_top.level_with(rate_top), formula, _RATE_ROOM, digits, has_header=True)
    _shade(sheet, rate_map.block)


def _shade(sheet: Sheet, exercise_map: Block) -> None:
    """Colours a map darker where exercise is likelier. Its first row and its first column are labels."""
    first_share = exercise_map.first.down().right()
    scale = {"type": "2_color_scale", "min_color": PALE_BLUE, "max_color": ORANGE}
    sheet.worksheet.conditional_format(*first_share, *exercise_map.last, scale)
