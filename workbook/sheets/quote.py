"""The Quote check sheet: one option on a confirmation's dates, the check of its quote, and its fixings."""

from workbook import market
from workbook.kit.formulas import call, without
from workbook.kit.input_cells import ConstantRows, Input, input_list, input_range
from workbook.kit.look import DATE, GENERAL, PERCENT, PRICE, SIX_DECIMALS, TWO_DECIMALS
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import Room, padded_spill
from workbook.market import serial
from workbook.option_inputs import CALL_PUT
from xlasian.desk.conventions.calendars import EXCHANGES

NAME = "Quote check"
ABOUT = "One option on a confirmation's own dates, and each of its fixings. For a named market, Deal is quicker."
_INPUTS = [
    Input("quote", "Quoted premium", 0.90, PRICE),
    CALL_PUT,
    Input("K", "Strike", 73, PRICE),
    Input("value_date", "Value date", market.TODAY, DATE),
    Input("first_date", "First fixing", serial("2027-02-01"), DATE),
    Input("last_date", "Last fixing", serial("2027-02-28"), DATE),
    Input("pay_date", "Payment", serial("2027-03-05"), DATE),
    Input("holidays", "Calendar", "CME", choices=EXCHANGES.choices),
    Input("roll", "Forwards are", "futures", choices=("futures", "before expiry", "months", "curve")),
    Input("sigma", "Volatility (a year)", 0.34, PERCENT),
    Input("r", "Rate (a year)", market.RATE, PERCENT),
]
_EXPIRIES = "2027-02-22", "2027-03-22", "2027-04-20"  # of the March contract and the next two
_FORWARDS = [[serial(day), market.price(months_on)] for months_on, day in enumerate(_EXPIRIES, 1)]
_MOST_FORWARDS = 8
_MOST_FIXINGS = 23  # the most weekdays in a month
_RESULT_DIGITS = {
    "implied vol": PERCENT,
    "implied vol (TW)": PERCENT,
    "vol points": TWO_DECIMALS,
    "gamma": SIX_DECIMALS,
}
_FIXING_COLUMNS = {"Fixing": DATE, "Weight": PERCENT, "State": GENERAL, "Price": PRICE, "Vol": PERCENT}


def fill(sheet: Sheet) -> None:
    """Writes, from left to right: the option and its forwards, the past prices, the result, and the fixings."""
    option_top = sheet.add_columns(19, 13, gap_width=2)
    past_top = sheet.add_columns(12, 12, gap_width=2)
    result_top = sheet.add_columns(20, 12, gap_width=2)
    fixings_top = sheet.add_columns(12, 8, 8, 12, 8)

    inputs = input_list(sheet, sheet.banner(option_top, "Option"), "oil", _INPUTS)
    forwards = _put_prices(sheet, inputs.labels.below(gap=1), "Forward for", "oil_forward", _FORWARDS, _MOST_FORWARDS)
    past = _put_prices(sheet, past_top, "Fixed on", "oil_past", list(market.PAST.items()), _MOST_FIXINGS)
    terms = inputs.terms | {"forward": forwards.ref, "past": past.ref}
    unquoted = without(terms, "quote")

    room = Room(rows=_MOST_FIXINGS)
    result_cell = sheet.banner(result_top, "Result")
    result = padded_spill(sheet, result_cell, call("ASIAN_QUOTE", **terms), room, digits_by_label=_RESULT_DIGITS)
    first_fixing, *_ = sheet.header(fixings_top, list(_FIXING_COLUMNS))
    padded_spill(sheet, first_fixing, call("ASIAN_FIXINGS", **unquoted), room, list(_FIXING_COLUMNS.values()))

    margined_label = forwards.below(gap=1)
    undiscounted = call("ASIAN_APO", **without(unquoted, "r"), r=0)
    sheet.put_labelled(margined_label, "Fair value, margined", undiscounted, PRICE)
    sheet.reason(option_top.level_with(margined_label.down(), result.below()), about=result_cell)


def _put_prices(sheet: Sheet, top: Cell, date_heading: str, name: str, rows: ConstantRows, room: int) -> Block:
    """Writes a header, and under it a named range of dates and prices with `room` for so many."""
    first, _ = sheet.header(top, [date_heading, "Price"])
    return input_range(sheet, first, name, rows, [DATE, PRICE], room)
