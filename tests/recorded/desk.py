"""Calls by date: ASIAN_APO, ASIAN_QUOTE and ASIAN_FIXINGS. The market data is invented."""

from tests.recorded.draws import (
    TODAY,
    Call,
    Draw,
    Kinds,
    Rows,
    Terms,
    day_text,
    month_name,
    month_start,
    spoilt,
    weekdays,
)
from tests.recorded.textbook import european, tree
from xlasian import udfs

_MISTAKES = {
    "value_date": ["04/02/2027", TODAY + 45, TODAY + 900],
    "first_date": [["Feb27", "Mar27"], [TODAY + 1, TODAY + 1], [TODAY + 1, TODAY + 5], TODAY + 500, TODAY + 1],
    "last_date": [None, TODAY - 60, "Dec29"],
    "forward": [
        72.0,
        [["Jan27", 72.0], [TODAY, 71.0]],
        [[month_start(2), 72.0], [month_start(9), 71.0]],
        [[TODAY, None]],
    ],
    "sigma": [None, 0.3, 34.0, -0.2],
    "past": [None, [70.0, 71.0], 0.0, 900.0, [[TODAY - 1, 70.0], [TODAY - 1, 71.0]], [[TODAY - 1, 70.0]]],
    "holidays": ["Mars", "CME, LME", "US"],
    "pay_date": [TODAY - 5, TODAY + 400],
    "roll": [None, "months", "futures", "curve", "weekly"],
    "model": ["normal"],
    "method": ["tw", "tree"],
    "strip": [True, "maybe"],
    "K": [-5.0],
    "correlation": [1.5, -0.5],
}


def dated(draw: Draw, roll: str, methods: tuple[str, ...] = ("exact", "exact", "exact", "tw", "curran")) -> Terms:
    first = TODAY + draw.one(draw.whole(-20, 1), draw.whole(1, 60), draw.whole(1, 400))
    vol, expiry = draw.between(0.15, 0.55), TODAY + draw.whole(1, 30)
    rows = [[expiry + 30 * month, draw.between(68, 76), round(vol * 0.995**month, 4)] for month in range(20)]
    terms = {"value_date": TODAY, "first_date": first, "last_date": first + draw.one(29, 29, 60, 91), "roll": roll}
    terms |= {"K": draw.between(64, 80), "r": draw.between(0, 0.08), "call_put": draw.one("call", "put")}
    terms |= {"holidays": draw.one(None, "CME", "LME"), "correlation": draw.one(1.0, 1.0, 0.98, 0.9, 0.7)}
    terms |= draw.one(
        {"forward": 72.0, "sigma": vol},
        {"forward": [row[:2] for row in rows], "sigma": vol},
        {"forward": rows, "sigma": None},
    )
    if first < TODAY:
        history = [[TODAY - back, draw.between(68, 76)] for back in range(draw.whole(0, 1), 22)]
        terms["past"] = draw.one(history, history, 71.5)
    terms |= draw.one({}, {}, {"strip": True}, {"pay_date": terms["last_date"] + 5})
    if terms["sigma"] and draw.share() < 0.15:
        return terms | {"model": "normal", "sigma": round(72 * vol, 2)}
    return terms | {"method": draw.one(*methods)}


def _quoted(draw: Draw, roll: str) -> Terms:
    terms = dated(draw, roll)
    return terms | {"quote": round(udfs.ASIAN_APO(**terms) * draw.between(0.95, 1.2), 2)}


def _mistaken(draw: Draw) -> Call:
    name, terms = draw.one(("PRICE", european(draw)), ("APO", dated(draw, "futures")), ("TREE", tree(draw)))
    return name, terms | {draw.one(*terms): draw.one(None, "x", "#N/A", -1.0, 0.0, 40.0, True)}


def history(draw: Draw, today: float) -> Rows:
    """Rows of date and price, from before the start of the year to yesterday or to today."""
    return [[day, draw.between(69, 75)] for day in weekdays(month_start(0) - 3, today - draw.whole(0, 1))]


def _rolled_curve(draw: Draw, roll: str) -> Rows:
    """Rows of label, price and vol."""
    if roll == "months":
        label = draw.one(month_name, month_start, lambda month: month_start(month) + 14)
    else:
        label = draw.one(lambda month: month_start(month) + 19, lambda month: day_text(month_start(month) + 12))
    vol = draw.between(0.2, 0.5)
    rows = [[label(month), draw.between(70, 74), round(vol * 0.99**month, 4)] for month in range(12)]
    if draw.chance(0.3):
        gap = draw.one(rows[-1], rows[-2], rows[-3], rows[4])
        gap[draw.whole(1, 2)] = draw.one(None, "#N/A N/A", "-")
    return rows


def _rolled_period(draw: Draw) -> Terms:
    month = draw.one(0, 0, 1, 2, 4)
    start = month_start(month)
    return draw.one(
        {"first_date": month_name(month)},
        {"first_date": month_name(month), "pay_date": start + 36},
        {"first_date": month_name(month), "last_date": month_name(month + 1)},
        {"first_date": month_name(month), "last_date": month_name(month + 2), "strip": True},
        {"first_date": start + 5, "last_date": start + 50, "strip": draw.one(True, False)},
        {"first_date": day_text(start + 16), "last_date": day_text(start + 40)},
        {"first_date": weekdays(start + 19, start + 27)[::-2]},
    )


def _rolled(draw: Draw) -> Terms:
    roll = draw.one("months", "months", "months", "before expiry", "before expiry", "curve", None)
    today = TODAY + draw.one(0, 0, 0, 3, 9, 28, -20)
    rows = _rolled_curve(draw, roll)
    terms = {"value_date": today, "roll": roll, "K": draw.between(66, 78), "r": draw.between(0, 0.06)}
    terms |= _rolled_period(draw)
    terms |= {"call_put": draw.one("call", "put"), "holidays": draw.one(None, "ICE", "LME", "TARGET")}
    terms |= {"past": history(draw, today) or None, "correlation": draw.one(1.0, 1.0, 0.95)}
    if terms["first_date"] == "Jan27" and today == TODAY:
        terms |= draw.sometimes(0.5, {"past": 71.5})
    prices = [row[:2] for row in rows]
    return terms | draw.one(
        {"forward": rows, "sigma": None},
        {"forward": [["date", "settle", "vol"], *rows], "sigma": None},
        {"forward": prices, "sigma": draw.between(0.2, 0.5), "method": draw.one(None, None, "tw", "curran")},
        {"forward": prices[::-1], "sigma": draw.between(15, 30), "model": "normal"},
    )


def near(draw: Draw, premium: float | str) -> float:
    """A quote close to a premium; or any, if the premium was refused."""
    return 2.5 if isinstance(premium, str) else round(premium * draw.between(0.93, 1.12), 2)


def _rolled_quote(draw: Draw) -> Terms:
    terms = _rolled(draw)
    quote = near(draw, udfs.ASIAN_APO(**terms))
    out_of_reach = draw.sometimes(0.12, {"quote": draw.one(0.0001, 90.0)})
    return terms | {"quote": quote} | out_of_reach | draw.sometimes(0.3, {"sigma": None})


def _mistaken_dated(draw: Draw) -> Call:
    name = draw.one("APO", "APO", "APO", "QUOTE", "FIXINGS")
    quote = {"quote": 3.0} if name == "QUOTE" else {}
    return name, spoilt(draw, _rolled(draw) | quote, _MISTAKES)


ABRIDGED_KINDS: Kinds = {
    "futures": (400, lambda draw: ("APO", dated(draw, "futures"))),
    "curve": (200, lambda draw: ("APO", dated(draw, "curve"))),
    "dated-mc": (10, lambda draw: ("APO", dated(draw, "futures", ("mc",)))),
    "futures-quote": (150, lambda draw: ("QUOTE", _quoted(draw, "futures"))),
    "curve-quote": (60, lambda draw: ("QUOTE", _quoted(draw, "curve"))),
    "fixings": (10, lambda draw: ("FIXINGS", dated(draw, draw.one("futures", "curve")))),
    "mistaken": (300, _mistaken),
}

VERBATIM_KINDS: Kinds = {
    "rolled": (90, lambda draw: ("APO", _rolled(draw))),
    "rolled-quote": (60, lambda draw: ("QUOTE", _rolled_quote(draw))),
    "rolled-fixings": (20, lambda draw: ("FIXINGS", _rolled(draw))),
    "mistaken-dated": (130, _mistaken_dated),
}
