"""The Reset sheet: an average reset option on the lattice and in the limit, beside two simpler contracts."""

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Ref, call, minus, reason_for
from workbook.kit.input_cells import Input, input_column, input_list, input_table
from workbook.kit.look import COUNT, PRICE, YEARS
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.option_inputs import STYLE, basic_inputs
from xlasian.papers.reset_methods import METHODS

NAME = "Reset"
ABOUT = "The average reset option: on each date its strike improves to the average price since the last one."
_PAYOFF = [
    "At each date a call's strike becomes the lower of itself and that average, and a put's the higher.",
    "A call then pays the spot less the strike in force, and a put the reverse: at expiry, or if American at any time.",
]
_CONTRACT = [*basic_inputs(S=100, K=100, r=0.05, sigma=0.3, T=1), STYLE]
_LATTICE = [
    Input("N", "Lattice steps", 120, COUNT),
    Input("window", "Steps averaged (blank: all)", None, COUNT),
    Input("method", "Lattice method", "scaled", choices=list(METHODS)),
    Input("points", "Points (best left blank)", None, COUNT),
]
_DATES = [[0.25], [0.5], [0.75]]
_MOST_DATES = 12
_STEPS = 20, 40, 80, 160, 320
_PRICES_WIDTH = 4  # columns: a label runs over three, and its price is in the last
_WINDOW_NOTE = "A window of so many steps shrinks to the day's spot in the limit."


def fill(sheet: Sheet) -> None:
    """Writes the payoff, and below it from left to right: the inputs, the dates, the prices and a chart."""
    payoff = sheet.put_column(sheet.add_columns(25, 15, gap_width=2), _PAYOFF)
    inputs_top = payoff.below(gap=1)
    dates_top = sheet.add_columns(13, gap_width=2).level_with(inputs_top)
    prices_top = sheet.add_columns(14, 12, 12, 12).level_with(inputs_top)
    chart_top = sheet.add_columns(2).level_with(inputs_top)

    contract = input_list(sheet, sheet.banner(inputs_top, "Contract"), "reset", _CONTRACT)
    lattice = input_list(sheet, contract.labels.below(), "reset", _LATTICE)
    # With its header, a lone 2 is a time. Without, it would be a count.
    dates = input_table(sheet, dates_top, "reset_dates", {"Dates (years)": YEARS}, _DATES, _MOST_DATES)
    terms = contract.terms | {"resets": dates.ref}
    window = lattice.terms["window"]

    vanishing_window = Ref(f'IF({window.text}="","",1)', "")  # as steps shrink, any number of them is the day's spot
    own_prices = {
        "On the lattice": call("ASIAN_RESET", **terms, **lattice.terms),
        "In the limit of many steps": call("ASIAN_RESET", **terms, window=vanishing_window),
    }
    simpler_prices = {
        "Resetting to the day's spot instead": call("ASIAN_RESET", **terms, window=1),
        "With no reset": call("ASIAN_RESET", **contract.terms, resets=0),
    }
    first_label = sheet.banner(prices_top, "Price", _PRICES_WIDTH)
    labels = sheet.put_column(first_label, [*own_prices, *simpler_prices])
    prices = sheet.put_column(first_label.right(_PRICES_WIDTH - 1), own_prices.values(), look.MAIN_RESULT, PRICE)
    sheet.put_column(prices.below(), simpler_prices.values(), look.RESULT._replace(bold=False), PRICE)
    on_lattice, limit = prices.cell_refs

    note_cell = inputs_top.level_with(lattice.labels.below(gap=1), dates.below(gap=1))
    sheet.put(note_cell, Ref(f'IF(N({window.text})>1,"{_WINDOW_NOTE}","")', ""), look.NOTE)
    sheet.put_column(note_cell.down(), [reason_for(on_lattice.text), reason_for(limit.text)], look.WARNING)

    series = _put_convergence(sheet, labels.below(gap=2), terms | {"window": window}, limit)
    frame = Frame(chart_top, width=450, height=280)
    charts.lines(sheet, frame, "The lattice's price, less the limit", charts.STEPS, Scale("Difference"), [series])


def _put_convergence(sheet: Sheet, top: Cell, terms: dict[str, Ref], limit: Ref) -> Series:
    """Writes the lattice's price at each number of steps. Returns its differences from the limit, for a chart."""
    first_steps, first_price, first_difference = sheet.header(top, ["Steps", "By scaled", "Less the limit"])
    steps = input_column(sheet, first_steps, "reset_steps", _STEPS, COUNT)
    prices = spill(sheet, first_price, call("ASIAN_RESET", **terms, N=steps.ref))
    differences = [minus(price, limit) for price in prices.cell_refs]
    return Series(steps, sheet.put_column(first_difference, differences, look.RESULT, PRICE))
