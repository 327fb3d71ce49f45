from workbook.kit import PERCENT, PRICE, TERMS, Input, Sheet, call, market

NAME = "Compare methods"
ABOUT = "Every method that applies to a contract, beside its true price."


def fill(sheet: Sheet) -> None:
    sheet.widths(24, 12, 3, 24, 13, 13, 13, 13, first=1)
    sheet.put(3, 1, "Inputs", "heading")
    terms = sheet.inputs(4, 1, "compare", [*market(100, 100, 0.05, 0.3, 1), *TERMS])
    table = call("ASIAN_COMPARE", **terms)
    methods = len(table.value) - 1  # no other contract has more
    table = sheet.with_room(4 + methods, 4, table, methods, header=True)
    sheet.spill(3, 4, table, ["General", "0.000000", "0.000000", PRICE, "0.00"], header=True)
    titles = "Error against the true price", "", "Vol points"
    sheet.bars((18, 4), titles, labels=4, values=7, rows=range(5, 3 + len(table.value)), width=560)

    sheet.put(16, 1, "The volatility in a price", "heading")
    quote = sheet.inputs(17, 1, "compare", [Input("price", "Price", 8.25, PRICE)])
    sheet.put(18, 1, "Implied volatility")
    sheet.put(18, 2, call("ASIAN_IV", **quote, **{k: v for k, v in terms.items() if k != "sigma"}), "result", PERCENT)

    sheet.put(20, 1, "European, by Monte Carlo", "heading")
    sheet.header(21, 1, ["Price", "Std error"])
    sheet.spill(22, 1, call("ASIAN_MC", **{k: v for k, v in terms.items() if k != "style"}), ["0.000000"])
