"""The Compare methods sheet: one contract by every method, its implied vol, and the lattices against their steps."""

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Ref, call, or_none, size_of_error, without
from workbook.kit.input_cells import Input, input_column, input_list
from workbook.kit.look import COUNT, GENERAL, PERCENT, PRICE, SIX_DECIMALS, TWO_DECIMALS
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import PaddedSpill, Room, padded_spill, spill
from workbook.option_inputs import basic_inputs, kind_inputs

NAME = "Compare methods"
ABOUT = "Every method that applies to a contract, beside its true price."
_INPUTS = [*basic_inputs(S=100, K=100, r=0.05, sigma=0.3, T=1), *kind_inputs(fixings=0)]
_STEPS = 10, 20, 40, 70, 100
_POINTS_BY_LATTICE = {"Default": None, "100 points": 100}


def fill(sheet: Sheet) -> None:
    """Writes two bands: the contract and its table of methods, and below them the other uses of that contract."""
    inputs_top = sheet.add_columns(22, 11, gap_width=2)
    methods_top = sheet.add_columns(21, 12, 12, 12, 12)
    charts_top = sheet.add_columns(2)

    inputs = input_list(sheet, sheet.banner(inputs_top, "Contract"), "compare", _INPUTS)
    methods = _put_methods(sheet, methods_top, inputs.terms)
    reason_cell = inputs_top.level_with(inputs.labels.below(gap=1), methods.below(gap=1))
    sheet.reason(reason_cell, about=methods_top)

    lower_band = reason_cell.down()
    _chart_methods(sheet, charts_top.level_with(lower_band), methods.block)
    errors = _put_lattices(sheet, methods_top.level_with(lower_band), without(inputs.terms, "fixings"))
    frame = Frame(charts_top, width=460, height=310)
    charts.lines(sheet, frame, "A lattice's error against its steps", charts.STEPS, charts.ERROR, errors)
    below_vol = _put_implied_vol(sheet, lower_band, inputs.terms)
    _put_monte_carlo(sheet, below_vol.down(), inputs.terms)


def _put_methods(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> PaddedSpill:
    """Writes the table that has a row for each method."""
    table = call("ASIAN_COMPARE", **terms)
    _, *methods = table.value
    room = Room(rows=len(methods))  # no other contract has more
    digits = [GENERAL, SIX_DECIMALS, SIX_DECIMALS, PRICE, TWO_DECIMALS]
    return padded_spill(sheet, top, table, room, digits, has_header=True)


def _chart_methods(sheet: Sheet, top: Cell, methods: Block) -> None:
    """Adds a bar for each method's error. The table's first method is the true price, which has none."""
    names = methods.under("method").without_first_row()
    errors = methods.under("vol points").without_first_row()
    frame = Frame(top, width=460, height=290)
    charts.bars(sheet, frame, "Error of each method in the table", Scale("Vol points"), Series(names, errors))


def _put_lattices(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> list[Series]:
    """Writes each lattice's price and error at each number of steps. Returns the errors, for a chart."""
    true_price_label = sheet.heading(top, "Lattices, on a continuous average")
    true_price = sheet.put_labelled(true_price_label, "Its true price", call("ASIAN_PRICE", **terms), SIX_DECIMALS)
    lattices = list(_POINTS_BY_LATTICE)
    first_steps, *_ = sheet.header(true_price_label.down(), ["Steps", *lattices, *lattices])
    steps = input_column(sheet, first_steps, "compare_steps", _STEPS, COUNT)
    first_price = steps.beside()
    first_error = first_price.right(len(lattices))
    sheet.put(first_error.level_with(true_price_label), "Errors", look.NOTE_OVER_NUMBERS)

    all_series = []
    for across, points in enumerate(_POINTS_BY_LATTICE.values()):
        formula = call("ASIAN_TREE", **terms, N=steps.ref, points=points)
        prices = spill(sheet, first_price.right(across), formula, [SIX_DECIMALS])
        sizes = [size_of_error(price, true_price) for price in prices.cell_refs]
        errors = sheet.put_column(first_error.right(across), sizes, look.RESULT, SIX_DECIMALS)
        all_series.append(Series(steps, errors))
    return all_series


def _put_implied_vol(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> Cell:
    """Writes an input for a price, and the vol that it implies. Returns the cell below them."""
    first = sheet.heading(top, "The volatility in a price")
    quote = input_list(sheet, first, "compare", [Input("price", "Price", 8.25, PRICE)])
    vol = call("ASIAN_IV", **quote.terms, **without(terms, "sigma"))
    vol_label = quote.labels.below()
    sheet.put_labelled(vol_label, "Implied volatility", or_none(vol), PERCENT)
    return vol_label.down()


def _put_monte_carlo(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> None:
    """Writes the simulated price of the contract as a European, with its standard error."""
    price_cell, _ = sheet.header(sheet.heading(top, "European, by Monte Carlo"), ["Price", "Std error"])
    spill(sheet, price_cell, call("ASIAN_MC", **without(terms, "style")), [SIX_DECIMALS])
