"""The Greeks sheet: one contract's sensitivities, and charts of its delta and gamma against the spot."""

from workbook.kit import charts, look
from workbook.kit.charts import Frame, Scale, Series
from workbook.kit.formulas import Ref, call, times, value_beside
from workbook.kit.input_cells import input_list
from workbook.kit.look import AMOUNT, PRICE, WHOLE_PERCENT
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.option_inputs import basic_inputs, kind_inputs

NAME = "Greeks"
ABOUT = "A contract's sensitivities, and how delta and gamma move with the spot."
_INPUTS = [*basic_inputs(S=100, K=100, r=0.05, sigma=0.3, T=1), *kind_inputs(fixings=12)]
_UNITS = {
    "price": "",
    "delta": "per unit of spot",
    "gamma": "delta per unit of spot",
    "vega": "per vol point",
    "theta": "per calendar day",
    "rho": "per rate point",
}
_SHARES_OF_SPOT = [per_cent / 100 for per_cent in range(60, 141, 5)]
_CHARTED = "Delta", "Gamma"


def fill(sheet: Sheet) -> None:
    """Writes, from left to right: the inputs, their Greeks, a ladder of spots, and its charts."""
    inputs_top = sheet.add_columns(21, 11, gap_width=2)
    greeks_top = sheet.add_columns(9, 10, 20, gap_width=2)
    ladder_top = sheet.add_columns(12, 9, 9, 9)
    charts_top = sheet.add_columns()

    inputs = input_list(sheet, sheet.heading(inputs_top, "Inputs"), "greeks", _INPUTS)
    first_measure, _, first_unit = sheet.header(greeks_top, ["Measure", "Value", ""], text_columns=1)
    greeks = spill(sheet, first_measure, call("ASIAN_GREEKS", **inputs.terms))
    sheet.put_column(first_unit, [_UNITS[measure] for measure, _ in greeks.values], look.NOTE._replace(indent=1))
    sheet.reason(inputs.labels.below(gap=1), about=greeks.first)
    _put_ladder(sheet, ladder_top, charts_top, inputs.terms)


def _put_ladder(sheet: Sheet, top: Cell, chart_cell: Cell, terms: dict[str, Ref]) -> None:
    """Writes delta and gamma at each of several spots, and a chart of each, one below the other."""
    first_share, first_spot, *first_greeks = sheet.header(top, ["Share of spot", "Spot", *_CHARTED])
    shares = sheet.put_column(first_share, _SHARES_OF_SPOT, look.INPUT, WHOLE_PERCENT)
    spots = sheet.put_column(first_spot, [times(terms["S"], share) for share in shares.cell_refs], look.RESULT, AMOUNT)
    greeks_by_spot = [call("ASIAN_GREEKS", **terms | {"S": spot}) for spot in spots.cell_refs]
    for name, first in zip(_CHARTED, first_greeks, strict=True):
        formulas = [value_beside(greeks, name.lower()) for greeks in greeks_by_spot]
        series = Series(spots, sheet.put_column(first, formulas, look.RESULT, PRICE), has_markers=False)
        frame = Frame(chart_cell, width=400, height=260)
        charts.lines(sheet, frame, f"{name} against spot", Scale("Spot"), Scale(name), [series])
        chart_cell = frame.below()
