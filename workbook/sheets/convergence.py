"""The Convergence sheet: panels one below another, each with a contract, its lattices' prices, and their errors."""

from typing import NamedTuple

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Series
from workbook.kit.formulas import Ref, call, size_of_error
from workbook.kit.input_cells import Input, input_list
from workbook.kit.look import COUNT, FIVE_DECIMALS, PRICE
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.option_inputs import basic_inputs

NAME = "Convergence"
ABOUT = "Each lattice's error against its steps. A dip is only the error changing its sign."


class _Panel(NamedTuple):
    """One contract, and the lattices to compare on it."""

    title: str
    prefix: str  # of its inputs' names in the workbook
    inputs: list[Input]
    fewest_steps: int
    fixed_terms: dict[str, str]  # the arguments that are written in the formula


_PANELS = [
    _Panel(
        title="European: Moon and Kim's Figure 1",
        prefix="european",
        inputs=basic_inputs(S=100, K=100, r=0.1, sigma=0.5, T=5),
        fewest_steps=10,
        fixed_terms={"methods": "moon-kim, costabile, forsyth"},
    ),
    _Panel(
        title="A fixed count of points diverges",
        prefix="fixed",
        inputs=[*basic_inputs(S=50, K=50, r=0.1, sigma=0.4, T=1), Input("points", "Averages per node", 100, COUNT)],
        fewest_steps=20,
        fixed_terms={"methods": "linear, log, window"},
    ),
    _Panel(
        title="American: their Figure 2, where the lattices differ little from one another",
        prefix="american",
        inputs=basic_inputs(S=100, K=100, r=0.1, sigma=0.4, T=1),
        fewest_steps=10,
        fixed_terms={"methods": "moon-kim", "style": "American"},
    ),
    _Panel(
        title="A geometric average",
        prefix="geometric",
        inputs=basic_inputs(S=100, K=100, r=0.1, sigma=0.2, T=1),
        fewest_steps=10,
        fixed_terms={"methods": "cho-lee, combinatorial", "average": "geometric"},
    ),
]
_MULTIPLES = 1, 2, 3, 4, 6, 8  # of the fewest steps
_PANELS_ON_FIRST_PAGE = 2


def fill(sheet: Sheet) -> None:
    """Writes each panel: a title, and under it from left to right the inputs, a chart and the tables."""
    title_cell = sheet.add_columns(20, 10)
    chart_column = sheet.add_columns(*[8.5] * 8)
    tables_column = sheet.add_columns(7, *[13] * 4)

    for number, panel in enumerate(_PANELS, 1):
        top = sheet.heading(title_cell, panel.title)
        fewest_steps = Input("steps", "Fewest steps", panel.fewest_steps, COUNT)
        inputs = input_list(sheet, top, panel.prefix, [*panel.inputs, fewest_steps])
        prices = _put_prices(sheet, tables_column.level_with(top), panel, inputs.terms)
        errors = _put_errors(sheet, prices.below(gap=1), prices)
        frame = Frame(chart_column.level_with(top), width=500, height=295)
        charts.lines(sheet, frame, "Error against the true price", charts.STEPS, charts.ERROR, errors)

        below_errors = [series.y.below() for series in errors]
        reason_cell = top.level_with(inputs.labels.below(), frame.below(), *below_errors)
        sheet.reason(reason_cell, about=prices.first)
        if number == _PANELS_ON_FIRST_PAGE:
            sheet.print_on_several_pages(new_pages_at=[reason_cell])
        title_cell = reason_cell.down()


def _put_prices(sheet: Sheet, top: Cell, panel: _Panel, terms: dict[str, Ref]) -> Block:
    """Writes a table with a header, whose columns are the steps, each method's prices, and the limit."""
    fewest = terms["steps"]
    multiples = ";".join(map(str, _MULTIPLES))
    steps = Ref(f"{fewest.text}*{{{multiples}}}", [[fewest.value * multiple] for multiple in _MULTIPLES])
    table = call("ASIAN_CONVERGE", **terms | {"steps": steps}, **panel.fixed_terms)
    return spill(sheet, top, _with_one_limit(table), [COUNT, PRICE], has_header=True)


def _with_one_limit(table: Ref) -> Ref:
    """ASIAN_CONVERGE's table with the limit, which ends every row, shown only in the first row under the header."""
    header, first_row, *later_rows = table.value
    all_shown = ",".join(["1"] * len(header))
    limit_hidden = ",".join(["1"] * (len(header) - 1) + ["0"])
    mask = ";".join([all_shown, all_shown] + [limit_hidden] * len(later_rows))
    rows_without_limit = [[*steps_and_prices, ""] for *steps_and_prices, _ in later_rows]
    return Ref(f'IF({{{mask}}},{table.text},"")', [header, first_row, *rows_without_limit])


def _put_errors(sheet: Sheet, top: Cell, prices: Block) -> list[Series]:
    """Writes a table of the size of each price's error. Returns each method's errors, for a chart."""
    header, *_ = prices.values
    _, *methods, _ = header
    first_steps, *first_errors = sheet.header(top, ["Error", *methods])
    steps = sheet.put_column(first_steps, prices.under("N").cell_refs, look.RESULT)
    limit, *_ = prices.under("limit").cell_refs
    all_series = []
    for method, first_error in zip(methods, first_errors, strict=True):
        sizes = [size_of_error(price, limit) for price in prices.under(method).cell_refs]
        all_series.append(Series(steps, sheet.put_column(first_error, sizes, look.RESULT, FIVE_DECIMALS)))
    return all_series
