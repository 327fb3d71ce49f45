import math
from typing import Any

from workbook import market
from workbook.kit import AMOUNT, COUNT, DATE, PERCENT, PRICE, Ref, Sheet, call, serial
from xlasian.desk.book.book_pricing import RESULTS

NAME = "Book"
ABOUT = (
    "Up to fifty trades, priced with their Greeks and totalled. Their market data, which is invented, is below them."
)
_TRADES = {
    "id": "General",
    "underlying": "General",
    "period": "@",  # as text, or a spreadsheet would make Mar27 a day of this year
    "structure": "@",
    "side": "General",
    "lots": COUNT,
    "vol": "0.0%",
    "quote": "General",
    "value date": DATE,
    "rate": "0.0%",
}
_EXAMPLES = [
    ["Feb cap", "WTI", "Feb27", "73 call", "buy", 25, None, 0.90],
    ["Producer", "WTI", "Q2 27", "62/80 collar", "buy", 50, None, None],
    ["Refiner", "WTI", "Mar27", "75/82 call spread", "sell", 20, None, None],
    ["Copper", "LME copper", "Apr27", "9000 put", "buy", 10, 0.23, 290],
]
_COPPER = {"2027-02-08": 9105, "2027-04-21": 9150, "2027-05-19": 9166}
_TOTALLED = "value", "vega", "theta", "rho"  # delta and gamma are in each underlying's own units
_TOP, _ROOM = 6, 50
_MARKET = _TOP + _ROOM + 4
_MARKET_ROWS = 92  # the longest month of fixings, for four underlyings
_CONTRACTS = 14


def fill(sheet: Sheet) -> None:
    sheet.widths(9, 11, 10, 15, 5, 5, 10, 10, 10, 6, 1, 9, 10, 10, 9, 8, 8, 8, 7, 10, 8, first=1)
    sheet.cells.fit_to_pages(1, 0)
    sheet.cells.set_h_pagebreaks([_MARKET - 2])
    sheet.put(_TOP - 1, 1, "Trades", "heading")
    sheet.put(_TOP - 1, 2, "Lots are for each month. With no vol, a trade reads its smile.", "note")
    sheet.link(3, 1, "Curves, past prices and smiles (below)", NAME, f"B{_MARKET + 25}")
    trades = [[*row, market.TODAY, market.RATE] for row in _EXAMPLES]
    tables = {"trades": sheet.table(_TOP, 1, "book_trades", list(_TRADES), trades, list(_TRADES.values()), _ROOM)}
    tables |= _market_data(sheet)

    left = 2 + len(_TRADES)
    results = sheet.with_room(3, left, call("ASIAN_BOOK", **tables), _ROOM, header=True)
    sheet.spill(
        _TOP, left, results, ["General", PRICE, COUNT, COUNT, "#,##0.0", *[COUNT] * 3, PERCENT, "General"], header=True
    )
    sheet.put(_TOP - 1, left, "Total", "heading")
    for name in _TOTALLED:
        place = RESULTS.index(name)
        column = sheet.area(_TOP + 1, left + place, [row[place : place + 1] for row in results.value[1:]])
        total = Ref(f"SUM({column.text})", math.fsum(cell for [cell] in column.value if cell != ""))
        sheet.put(_TOP - 1, left + place, total, "result", COUNT, bold=True)
    sheet.reason(4, 1, sheet.cell(_TOP, left).text)


def _market_data(sheet: Sheet) -> dict[str, Ref]:
    months = list(enumerate(market.MONTHS[:_CONTRACTS]))
    curves: list[list[Any]] = [["WTI", float(month.first), market.price(count)] for count, month in months]
    curves += [["LME copper", serial(day), price] for day, price in _COPPER.items()]
    past = [["WTI", day, price] for day, price in market.PAST.items()]
    smiles = [["WTI", float(month.first), *market.smile(count)] for count, month in months]
    prices = ["General", DATE, AMOUNT]
    layouts = {
        "curves": ("Curves", 2, ["underlying", "contract", "price"], curves, prices),
        "past": ("Past prices", 7, ["underlying", "date", "price"], past, prices),
        "vols": ("Smiles", 13, ["underlying", "contract", *market.OVER_ATM], smiles, ["General", DATE, *["0.0%"] * 5]),
    }
    tables = {}
    for name, (title, column, header, rows, digits) in layouts.items():
        sheet.put(_MARKET - 1, column, title, "heading")
        tables[name] = sheet.table(_MARKET, column, f"book_{name}", header, rows, digits, _MARKET_ROWS)
        if name != "past":
            sheet.as_months(_MARKET + 1, column + 1, _MARKET_ROWS)
    return tables
