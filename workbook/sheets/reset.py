from typing import Any

from workbook import charts
from workbook.charts import Frame, Scale, Series
from workbook.kit import COUNT, PRICE, STYLE, YEARS, Input, Ref, Sheet, call, market, minus
from xlasian.papers.reset_methods import METHODS

NAME = "Reset"
ABOUT = "The average reset option: on each date its strike improves to the average price since the last one."
_PAYOFF = [
    "At each date a call's strike becomes the lower of itself and that average, and a put's the higher.",
    "A call then pays the spot less the strike in force, and a put the reverse: at expiry, or if American at any time.",
]
_LATTICE = [
    Input("N", "Lattice steps", 120, COUNT),
    Input("window", "Steps averaged (blank: all)", None, COUNT),
    Input("method", "Lattice method", "scaled", choices=list(METHODS)),
    Input("points", "Points (best left blank)", None, COUNT),
]
_DATES = 12  # rows
_STEPS = 20, 40, 80, 160, 320
_TOP = 6


def fill(sheet: Sheet) -> None:
    sheet.widths(25, 15, 2, 13, 2, 14, 12, 12, 12, 2, first=1)
    for row, line in enumerate(_PAYOFF, 3):
        sheet.put(row, 1, line)
    sheet.header(_TOP, 1, ["Contract", ""], left=1)
    terms = sheet.inputs(_TOP + 1, 1, "reset", [*market(100, 100, 0.05, 0.3, 1), STYLE])
    lattice = sheet.inputs(_TOP + 1 + len(terms), 1, "reset", _LATTICE)
    # With its header, a lone 2 is a time. Without, it would be a count.
    terms["resets"] = sheet.table(_TOP, 4, "reset_dates", ["Dates (years)"], [[0.25], [0.5], [0.75]], [YEARS], _DATES)

    window = lattice["window"]
    vanishing = Ref(f'IF({window.text}="","",1)', "")  # as the steps shrink, any number of them is the day's spot
    contracts: dict[str, dict[str, Any]] = {
        "On the lattice": lattice,
        "In the limit of many steps": {"window": vanishing},
        "Resetting to the day's spot instead": {"window": 1},
        "With no reset": {"resets": 0},
    }
    sheet.header(_TOP, 6, ["Price", "", "", ""], left=1)
    prices: list[Ref] = []
    for row, (label, changes) in enumerate(contracts.items(), _TOP + 1):
        sheet.put(row, 6, label)
        prices.append(sheet.put(row, 9, call("ASIAN_RESET", **terms | changes), "result", PRICE, bold=len(prices) < 2))
    note = "A window of so many steps shrinks to the day's spot in the limit."
    sheet.put(_TOP + _DATES + 2, 1, Ref(f'IF(N({window.text})>1,"{note}","")', ""), "note")
    for row, price in enumerate(prices[:2], _TOP + _DATES + 3):
        sheet.reason(row, 1, price.text)
    _convergence(sheet, terms | {"window": window}, prices[1])


def _convergence(sheet: Sheet, terms: dict[str, Ref], limit: Ref) -> None:
    top = _TOP + 7
    rows = range(top + 1, top + 1 + len(_STEPS))
    sheet.header(top, 6, ["Steps", "By scaled", "Less the limit"])
    prices = call("ASIAN_RESET", **terms, N=sheet.block(rows[0], 6, "reset_steps", [[N] for N in _STEPS], [COUNT]))
    sheet.spill(rows[0], 7, prices)
    for row, [price] in zip(rows, prices.value, strict=True):
        sheet.put(row, 8, minus(sheet.cell(row, 7, price), limit), "result", PRICE)
    title = "The lattice's price, less the limit"
    charts.lines(sheet, Frame(_TOP, 10, 450, 280), title, charts.STEPS, Scale("Difference"), [Series(rows, 6, 8)])
