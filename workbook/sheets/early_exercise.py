from workbook.kit import PERCENT, Input, Sheet, call, market
from workbook.sheets import rates

NAME = "Early exercise"
ABOUT = "At each node, the share of paths on which it is best to exercise. Time in years runs across."
STEPS = 16


def fill(sheet: Sheet) -> None:
    sheet.widths(24, 10, 3, 15, *[5] * STEPS, first=1)
    sheet.put(3, 1, "Equity", "heading")
    equity = call("ASIAN_EXERCISE", **sheet.inputs(4, 1, "map", market(100, 100, 0.1, 0.2, 1)), N=STEPS)
    sheet.heat_map(3, 4, equity, "#,##0.00")

    top = 5 + len(equity.value)
    sheet.put(top, 1, "Short rate", "heading")
    terms = sheet.inputs(top + 1, 1, "rate_map", [Input("curve", "Flat zero rate", 0.04, PERCENT), *rates.CONTRACT])
    rate = call("ASIAN_RATE", **terms, N=STEPS, show="exercise")
    rows = 2 * STEPS - 1  # of a whole tree; stronger mean reversion cuts it short
    sheet.heat_map(top, 4, sheet.with_room(top + rows + 1, 4, rate, rows, header=True), PERCENT)
