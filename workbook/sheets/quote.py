from workbook import market
from workbook.kit import DATE, PERCENT, PRICE, Input, Sheet, call, serial
from xlasian.desk.conventions.calendars import EXCHANGES

NAME = "Quote check"
ABOUT = "One option on a confirmation's own dates, and each of its fixings. For a named market, Deal is quicker."
_TERMS = [
    Input("quote", "Quoted premium", 0.90, PRICE),
    Input("call_put", "Call or put", "call", choices=("call", "put")),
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
_EXPIRIES = "2027-02-22", "2027-03-22", "2027-04-20"
_FIXINGS = 23  # the most weekdays in a month
_FORWARDS = 8


def fill(sheet: Sheet) -> None:
    sheet.widths(19, 13, 2, 12, 12, 2, 20, 12, 2, 12, 8, 8, 12, 8, first=1)
    sheet.header(3, 1, ["Option", ""], left=1)
    terms = sheet.inputs(4, 1, "oil", _TERMS)
    forwards = [[serial(day), market.price(count)] for count, day in enumerate(_EXPIRIES, 1)]
    past, digits = list(map(list, market.PAST.items())), [DATE, PRICE]
    terms["forward"] = sheet.block(
        6 + len(_TERMS), 1, "oil_forward", forwards, digits, _FORWARDS, ["Forward for", "Price"]
    )
    terms["past"] = sheet.block(4, 4, "oil_past", past, digits, _FIXINGS, ["Fixed on", "Price"])

    below = 4 + _FIXINGS
    sheet.header(3, 7, ["Result", ""], left=1)
    formats = {"implied vol": PERCENT, "implied vol (TW)": PERCENT, "vol points": "0.00", "gamma": "0.000000"}
    sheet.spill(4, 7, sheet.with_room(below, 7, call("ASIAN_QUOTE", **terms), _FIXINGS), by_row=formats)
    del terms["quote"]
    sheet.header(3, 10, ["Fixing", "Weight", "State", "Price", "Vol"])
    fixings = sheet.with_room(below, 10, call("ASIAN_FIXINGS", **terms), _FIXINGS)
    sheet.spill(4, 10, fixings, [DATE, PERCENT, "General", PRICE, PERCENT])
    sheet.put(below - 1, 1, "Fair value, margined")
    sheet.put(below - 1, 2, call("ASIAN_APO", **terms | {"r": 0}), "result", PRICE)
    sheet.reason(below + 1, 1, "H5")
