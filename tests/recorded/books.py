"""Calls of ASIAN_BOOK. The trades and the market data are invented."""

from tests.recorded.deals import DELTAS, smile_vols, structure
from tests.recorded.desk import dated, history
from tests.recorded.draws import TODAY, Draw, Kinds, Rows, Terms, damaged, day_text, month_name, month_start, spoilt
from tests.recorded.textbook import option

_HEADERS = {
    "id": ["Trade ID", "Deal"],
    "K": ["Strike", "Strike Price", "Strike ($/bbl)"],
    "S": ["Spot"],
    "sigma": ["Vol", "Volatility"],
    "r": ["Rate", "Interest Rate"],
    "call_put": ["Type", "P/C", "Cap/Floor"],
    "value_date": ["Valuation Date", "As Of"],
    "first_date": ["Start Date", "From", "Start Month"],
    "last_date": ["End Date", "To"],
    "expiry date": ["Expiry", "Expiration"],
    "pay_date": ["Settlement Date", "Payment"],
    "holidays": ["Calendar"],
    "underlying": ["Product", "Commodity"],
    "period": ["Tenor", "Pricing Period"],
    "legs": ["Structure"],
    "side": ["Buy/Sell", "B/S", "Direction", "Position"],
    "quantity": ["Qty", "Volume (bbl)"],
    "lots": ["Contracts", "No. of Lots"],
    "quote": ["Premium"],
}
_EXTRAS = {
    "Trader": ["AB", "Chris"],
    "Trade Date": [TODAY - 30],
    "Notes": ["rolled", "knock-out at 90?", None],
    "Barrier": [None, "no", 0.0, "no", 95.0],
    "Leverage": [1.0, "1x", "100%", 2.0],
    "Description": ["Asian option", "Asian option", "monthly average", "American put"],
    "Our View": ["Buy", "Buy", "Sell"],
    "Index": [1.0, 2.0],
    "Settlement": ["cash"],
    "Units": ["bbl"],
    "Sign": ["JD"],
}
_BAD_TERMS = {
    "underlying": [None, "WTII", "cocoa"],
    "period": ["Q5 27", "Mar27", "Q2 27", "Mar26"],
    "legs": ["60/? collar", "70 put", "collar", "digital", None],
    "K": [70.0, None],
    "call_put": ["put", "straddle", "Buy", None],
    "side": ["buy", "both", None],
    "quantity": [-500.0, "many", None],
    "lots": [3.0, None],
    "lot size": [0.0, 100.0, None],
    "unit": ["kb", "bbl/day", "lots"],
    "notional": [17.0],
    "expiry date": [TODAY + 2, TODAY + 500],
    "pay_date": [TODAY + 2, TODAY + 500],
    "first_date": [TODAY + 40],
    "value_date": [None],
    "style": ["American"],
    "roll": ["months"],
    "sigma": [None, 34.0],
    "r": [None],
    "T": [1.0],
    "quote": [500.0],
}
_BAD_HEADERS = "strik", "rate (%)", "Size (kb)", "Is Call", "Is Buy", "vol", "Second Strike", None


def _book(draw: Draw) -> Terms:
    by_date = dated(draw, "futures") | {"forward": 72.0, "sigma": 0.3, "past": None, "model": None, "quote": 3.0}
    by_date |= {"first_date": TODAY + 9, "last_date": TODAY + 40, "pay_date": None}
    rows = [by_date, option(draw) | {"fixings": 12.0, "quote": 9.0, "quantity": -3.0}]
    header = list(dict.fromkeys(name for row in rows for name in row))
    return {"trades": [header, *([row.get(name) for name in header] for row in rows)]}


def _table(rows: list[Terms]) -> Rows:
    header = list(dict.fromkeys(name for row in rows for name in row))
    return [header, *([row.get(name) for name in header] for row in rows)]


def _in_years(draw: Draw) -> Terms:
    terms = option(draw) | {"sigma": draw.between(0.15, 0.5)}
    by_expiry = {"T": None, "value_date": TODAY, "expiry date": TODAY + draw.whole(30, 400)}
    seasoned = {"start": -0.25, "past": 98.0}
    return terms | draw.one({}, {"fixings": 12.0}, {"average": "geometric"}, seasoned, by_expiry)


def _by_date(draw: Draw) -> Terms:
    month = draw.whole(0, 5)
    start = month_start(month)
    terms = {"underlying": draw.one("WTI", "crude"), "value_date": TODAY, "r": 0.04, "holidays": "CME"}
    terms |= {"K": draw.between(66, 78), "call_put": draw.one("call", "put", "C", "P", "cap", "floor")}
    terms |= draw.one(
        {"first_date": month_name(month)},
        {"first_date": start, "last_date": start + 27, "pay_date": start + 35},
        {"first_date": day_text(start), "expiry date": start + 27},
        {"first_date": start, "last_date": start + 27, "expiry date": start + 33},
        {"first_date": month_name(month), "last_date": month_name(month + 1), "strip": True},
    )
    terms |= draw.sometimes(0.06, {"first_date": month_start(5), "last_date": month_start(5)})
    return terms | draw.one({}, {}, {"roll": "curve"}, {"sigma": 0.31}, {"forward": 71.0, "sigma": 0.28})


def _as_deal(draw: Draw) -> Terms:
    terms = {"value_date": TODAY, "r": 0.04}
    terms |= draw.one(
        {"underlying": "WTI"},
        {"underlying": "Brent"},
        {"underlying": "iron ore"},
        {"underlying": "LME zinc", "forward": 72.0, "sigma": 0.25},
        {"underlying": "crude", "market": "spot"},
    )
    terms |= draw.one(
        {"period": month_name(draw.whole(0, 6))},
        {"period": draw.one("Q1 27", "Q2 27")},
        {"period": "Mar27", "pay_date": month_start(3) + 6},
        {"period": "Apr27", "first_date": month_start(3), "last_date": month_start(4) - 1},
        {"period": "Feb27", "holidays": "LME"},
    )
    if draw.chance(0.3):
        return terms | {"K": draw.between(66, 78), "call_put": draw.one("call", "put", None)}
    own_dates = {"period": None, "first_date": month_start(1), "last_date": month_start(1) + 20}
    return terms | {"legs": structure(draw)} | draw.sometimes(0.1, own_dates)


def _size(draw: Draw, form: str) -> Terms:
    lots = float(draw.whole(1, 9))
    return {
        "none": {},
        "signed": {"quantity": draw.one(100 * lots, -100 * lots, None)},
        "units": {"quantity": 100 * lots, "side": draw.one("Buy", "Sell", "B", "S", "long", "short", None)},
        "lots": {"lots": lots, "lot size": 100.0, "side": draw.one("buy", "sell")},
        "unit": {"volume": lots, "unit": "lots", "lot size": 10.0},
        "both": {"volume": 100 * lots, "notional": draw.one(100 * lots, -100 * lots, 8000 * lots)},
    }[form]


def _trades(draw: Draw) -> list[Terms]:
    makers = draw.one([_in_years], [_by_date], [_as_deal], *[[_in_years, _by_date, _as_deal]] * 3)
    size_form = draw.one("none", "signed", "units", "units", "lots", "lots", "unit", "both")
    extras = [draw.one(*_EXTRAS) for _ in range(draw.whole(0, 2))]
    has_ids = draw.chance(0.6)
    trades = []
    for number in range(draw.whole(2, 4)):
        trade = {"id": draw.one(f"T-{number}", 100.0 + number)} if has_ids else {}
        trade |= draw.one(*makers)(draw) | _size(draw, size_form)
        if makers == [_as_deal] and size_form == "none":
            trade["lots"] = draw.one(5.0, -2.0, None)
        trade |= draw.sometimes(0.15, {"quote": draw.between(1, 7)})
        trades.append(trade | {name: draw.one(*_EXTRAS[name]) for name in extras})
    return trades


def _as_a_desk_heads_it(draw: Draw, table: Rows) -> Rows:
    header, *rows = table
    header = [draw.one(name, *_HEADERS.get(name, [])) for name in header]
    blanks = [None] * (len(header) - 1)
    title = [["Open trades", *blanks]] if draw.chance(0.2) else []
    total = [[None, *blanks], ["Total", *blanks]] if draw.chance(0.2) else []
    return [*title, header, *rows, *total]


def _market_tables(draw: Draw) -> Terms:
    wti_expiries = [day_text(TODAY + days) for days in (7, 40, 68, 97, 127, 160, 188, 219, 251)]
    labels = {
        "WTI": wti_expiries,
        "crude": [month_start(month) + 19 for month in range(9)],
        "Brent": [month_name(month) for month in range(2, 11)],
        "iron ore": [month_name(month) for month in range(9)],
    }
    curves = [[name, label, draw.between(70, 74), 0.33] for name in labels for label in labels[name]]
    curves += draw.one([], [], [], [["Brentt", "Mar27", 70.0, 0.3]])
    past = [[name, *row] for name in (*labels, "LME zinc") for row in history(draw, TODAY)]
    tables = {
        "curves": [draw.one(["underlying", "date", "price", "vol"], ["Product", "Expiry", "Settle", "Vol"]), *curves],
        "past": [["underlying", "date", "price"], *past],
    }
    smiled = draw.one(["WTI", "crude", "Brent"], list(labels))
    points = list(zip(DELTAS, smile_vols(draw), strict=True))
    listed = [[name, label, *point] for name in smiled for label in labels[name] for point in points]
    vols = draw.one(
        [["underlying", "label", "delta", "vol"], *listed],
        [["underlying", *DELTAS], *([name, *smile_vols(draw)] for name in smiled)],
        [[name, "all", strike, vol] for name in smiled for strike, vol in ((66.0, 0.6), (72.0, 0.3), (78.0, 0.33))],
    )
    return tables | draw.sometimes(0.4, {"vols": vols})


def _real_book(draw: Draw) -> Terms:
    trades = _trades(draw)
    if draw.chance(0.15):
        trades[0] = spoilt(draw, trades[0], _BAD_TERMS)
    table = _table(trades)
    tables = _market_tables(draw)
    if draw.chance(0.15):
        tables["past"] = [["date", draw.one("price", "WTI")], *history(draw, TODAY)]
    return {"trades": _as_a_desk_heads_it(draw, table) if draw.chance(0.6) else table} | tables


def _mistaken_book(draw: Draw) -> Terms:
    trades = _table([spoilt(draw, trade, _BAD_TERMS) for trade in _trades(draw)[:3]])
    if draw.chance(0.15):
        trades[0][draw.whole(0, len(trades[0]) - 1)] = draw.one(*_BAD_HEADERS)
    tables = {"trades": trades} | _market_tables(draw)
    if draw.chance(0.3):
        name = draw.one(*tables)
        tables[name] = damaged(draw, tables[name])
    return tables


ABRIDGED_KINDS: Kinds = {
    "book": (20, lambda draw: ("BOOK", _book(draw))),
}

VERBATIM_KINDS: Kinds = {
    "real-book": (110, lambda draw: ("BOOK", _real_book(draw))),
    "mistaken-book": (130, lambda draw: ("BOOK", _mistaken_book(draw))),
}
