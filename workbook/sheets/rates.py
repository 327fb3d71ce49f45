"""The Rates sheet: an option on the average short rate, priced in the limit and on trees of several sizes."""

import math

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Ref, call, size_of_error
from workbook.kit.input_cells import Input, input_column, input_list, input_range
from workbook.kit.look import COUNT, FIVE_DECIMALS, PERCENT, PRICE, TWO_DECIMALS, WHOLE_PERCENT, YEARS
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.option_inputs import CALL_PUT

NAME = "Rates"
ABOUT = "An option on the average short rate under Hull-White, on the tree and in the limit."
CONTRACT = [
    Input("K", "Strike rate", 0.035, PERCENT),
    Input("a", "Mean reversion (a year)", 0.1, TWO_DECIMALS),
    Input("sigma", "Rate volatility (a year)", 0.01, PERCENT),
    Input("T", "Expiry (years)", 1, YEARS),
    CALL_PUT,
]
_INPUTS = [*CONTRACT, Input("notional", "Notional", 100, COUNT)]
_CURVE_YEARS = 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3
_STEPS = 10, 20, 30, 40, 50, 60, 80
_STYLES = "European", "American"


def fill(sheet: Sheet) -> None:
    """Writes, from left to right: the inputs and the limits, the zero curve, and the trees. Charts go below them."""
    inputs_top = sheet.add_columns(24, 12, gap_width=3)
    curve_top = sheet.add_columns(9, 11, gap_width=3)
    trees_top = sheet.add_columns(8, 12, 12, 12, 12)

    inputs = input_list(sheet, sheet.heading(inputs_top, "Inputs"), "rate", _INPUTS)
    curve = _put_curve(sheet, curve_top)
    terms = inputs.terms | {"curve": curve.ref}
    steps = _put_steps(sheet, trees_top)

    labels = sheet.put_column(sheet.heading(inputs.labels.below(gap=1), "Price in the limit"), _STYLES)
    formulas = [call("ASIAN_RATE", **terms, style=style) for style in _STYLES]
    limits = sheet.put_column(labels.beside(), formulas, look.RESULT, PRICE)
    reason_cell = labels.below()
    sheet.reason(reason_cell, about=limits.last)
    errors = _put_trees(sheet, steps, terms, limits)

    charts_top = inputs_top.level_with(reason_cell.down(), curve.below(), steps.below())
    years, zero_rates = curve.columns
    frame = Frame(charts_top, width=420, height=280)
    series = Series(years, zero_rates)
    charts.lines(sheet, frame, "Zero curve", Scale("Years"), Scale("Zero rate", WHOLE_PERCENT), [series])
    frame = Frame(curve.beside().level_with(charts_top), width=480, height=280)
    series = Series(steps, errors["American"])
    charts.lines(sheet, frame, "The American price's error", charts.STEPS, charts.ERROR, [series])


def _put_curve(sheet: Sheet, top: Cell) -> Block:
    """Writes a zero curve that rises from 3% towards 8%, and returns its rows."""
    first, _ = sheet.header(top, ["Years", "Zero rate"])
    rows = [[years, round(0.08 - 0.05 * math.exp(-0.18 * years), 6)] for years in _CURVE_YEARS]
    return input_range(sheet, first, "rate_curve", rows, [TWO_DECIMALS, "0.000%"])


def _put_steps(sheet: Sheet, top: Cell) -> Block:
    """Writes the header of the trees' table, and returns its column of steps."""
    first_steps, *_ = sheet.header(top, ["Steps", *_STYLES, *_STYLES])
    over_prices = top.up().right()
    sheet.put(over_prices, "Prices", look.NOTE_OVER_NUMBERS)
    sheet.put(over_prices.right(len(_STYLES)), "Errors", look.NOTE_OVER_NUMBERS)
    return input_column(sheet, first_steps, "rate_steps", _STEPS, COUNT)


def _put_trees(sheet: Sheet, steps: Block, terms: dict[str, Ref], limits: Block) -> dict[str, Block]:
    """Writes beside the steps each style's prices, and then their errors. Returns the errors by style."""
    errors = {}
    for across, (style, limit) in enumerate(zip(_STYLES, limits.cell_refs, strict=True)):
        prices = spill(sheet, steps.beside(gap=across), call("ASIAN_RATE", **terms, N=steps.ref, style=style))
        sizes = [size_of_error(price, limit) for price in prices.cell_refs]
        errors[style] = sheet.put_column(prices.first.right(len(_STYLES)), sizes, look.RESULT, FIVE_DECIMALS)
    return errors
