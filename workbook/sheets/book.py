"""The Book sheet: a table of trades with their results beside it, and their market data below."""

import math

from workbook import market
from workbook.kit import look
from workbook.kit.formulas import Constant, Ref, call
from workbook.kit.input_cells import ConstantRows, input_table, show_firsts_as_months
from workbook.kit.look import AMOUNT, AS_TEXT, COUNT, DATE, GENERAL, LOTS, PERCENT, PRICE, SHORT_PERCENT
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import Room, padded_spill
from workbook.market import serial
from xlasian.desk.book.results import RESULTS

NAME = "Book"
ABOUT = (
    "Up to fifty trades, priced with their Greeks and totalled. Their market data, which is invented, is below them."
)
_TRADE_COLUMNS = {
    "id": GENERAL,
    "underlying": GENERAL,
    "period": AS_TEXT,
    "structure": AS_TEXT,
    "side": GENERAL,
    "lots": COUNT,
    "vol": SHORT_PERCENT,
    "quote": GENERAL,
    "value date": DATE,
    "rate": SHORT_PERCENT,
}
_TRADES: ConstantRows = [
    ["Feb cap", "WTI", "Feb27", "73 call", "buy", 25, None, 0.90, market.TODAY, market.RATE],
    ["Producer", "WTI", "Q2 27", "62/80 collar", "buy", 50, None, None, market.TODAY, market.RATE],
    ["Refiner", "WTI", "Mar27", "75/82 call spread", "sell", 20, None, None, market.TODAY, market.RATE],
    ["Copper", "LME copper", "Apr27", "9000 put", "buy", 10, 0.23, 290, market.TODAY, market.RATE],
]
_MOST_TRADES = 50
_RESULT_DIGITS = {
    "id": GENERAL,
    "price": PRICE,
    "value": COUNT,
    "delta": COUNT,
    "gamma": LOTS,
    "vega": COUNT,
    "theta": COUNT,
    "rho": COUNT,
    "implied vol": PERCENT,
    "status": GENERAL,
}
_TOTALLED = "value", "vega", "theta", "rho"  # delta and gamma are in each underlying's own units

_CURVE_COLUMNS = {"underlying": GENERAL, "contract": DATE, "price": AMOUNT}
_PAST_COLUMNS = {"underlying": GENERAL, "date": DATE, "price": AMOUNT}
_SMILE_COLUMNS = {"underlying": GENERAL, "contract": DATE} | dict.fromkeys(market.OVER_ATM, SHORT_PERCENT)
_OIL_CONTRACTS = 14
_COPPER_CURVE = {"2027-02-08": 9105, "2027-04-21": 9150, "2027-05-19": 9166}
_MARKET_ROWS = 92  # the longest month of fixings, for four underlyings
_LINK_DEPTH = 25  # rows below the market data's headings: a jump that far down brings the tables into view


def fill(sheet: Sheet) -> None:
    """Writes the trades with their results to the right, and the market data on a page of its own."""
    link_cell = sheet.add_columns(9, 11, 10, 15, 5, 5, 10, 10, 10, 6, gap_width=1)  # the trades
    sheet.add_columns(9, 10, 10, 9, 8, 8, 8, 7, 10, 8)  # their results
    reason_cell = link_cell.down()
    trades_heading = reason_cell.down()
    trades_top = trades_heading.down()
    below_trades = trades_top.down(1 + _MOST_TRADES)  # past the header too
    second_page = below_trades.down()
    market_top = second_page.down()
    sheet.print_on_several_pages(new_pages_at=[second_page])

    sheet.heading(trades_heading, "Trades")
    sheet.put(trades_heading.right(), "Lots are for each month. With no vol, a trade reads its smile.", look.NOTE)
    sheet.link(link_cell, "Curves, past prices and smiles (below)", NAME, market_top.down(_LINK_DEPTH))
    trades = input_table(sheet, trades_top, "book_trades", _TRADE_COLUMNS, _TRADES, _MOST_TRADES)
    formula = call("ASIAN_BOOK", trades=trades.ref, **_put_market_data(sheet, market_top))

    results_top = trades.beside(gap=1)
    room = Room(rows=_MOST_TRADES, count_at=results_top.level_with(link_cell))
    digits = [_RESULT_DIGITS[heading] for heading in RESULTS]
    results = padded_spill(sheet, results_top, formula, room, digits, has_header=True).block
    _put_totals(sheet, results)
    sheet.reason(reason_cell, about=results.first)


def _put_totals(sheet: Sheet, results: Block) -> None:
    """Writes the totals in the row above the results' header."""
    label_cell = results.first.up()
    sheet.put(label_cell, "Total", look.HEADING)
    for heading in _TOTALLED:
        column = results.under(heading)
        total = math.fsum(cell.value for cell in column.cell_refs if cell.value != "")
        sheet.put(column.first.level_with(label_cell), Ref(f"SUM({column.ref.text})", total), look.MAIN_RESULT, COUNT)


def _put_market_data(sheet: Sheet, top: Cell) -> dict[str, Ref]:
    """Writes the curves, past prices and smiles side by side, and returns them by the name of the argument."""
    curve_rows: list[list[Constant]] = []
    smile_rows: list[list[Constant]] = []
    for months_on, month in enumerate(market.MONTHS[:_OIL_CONTRACTS]):
        curve_rows.append(["WTI", float(month.first), market.price(months_on)])
        smile_rows.append(["WTI", float(month.first), *market.smile(months_on)])
    curve_rows += [["LME copper", serial(day), price] for day, price in _COPPER_CURVE.items()]
    past_rows: ConstantRows = [["WTI", day, price] for day, price in market.PAST.items()]

    # The tables share their columns with the trades and the results, and the gaps skip those that are narrow.
    curves_top = sheet.heading(top.right(), "Curves")
    curves = input_table(sheet, curves_top, "book_curves", _CURVE_COLUMNS, curve_rows, _MARKET_ROWS)
    past_top = sheet.heading(curves.beside(gap=2).up(), "Past prices")
    past = input_table(sheet, past_top, "book_past", _PAST_COLUMNS, past_rows, _MARKET_ROWS)
    smiles_top = sheet.heading(past.beside(gap=3).up(), "Smiles")
    smiles = input_table(sheet, smiles_top, "book_vols", _SMILE_COLUMNS, smile_rows, _MARKET_ROWS)
    show_firsts_as_months(sheet, curves.under("contract"))
    show_firsts_as_months(sheet, smiles.under("contract"))
    return {"curves": curves.ref, "past": past.ref, "vols": smiles.ref}
