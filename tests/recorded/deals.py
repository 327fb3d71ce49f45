"""Calls of ASIAN_DEAL, with and without a smile, and of ASIAN_MARKET. The market data is invented.

Every market trades at about 72. No period goes past 2027, after which Singapore's holidays are estimates.
"""

from typing import Any, NamedTuple

from tests.recorded.desk import history, near
from tests.recorded.draws import (
    TODAY,
    Call,
    Draw,
    Kinds,
    Rows,
    Terms,
    damaged,
    day_text,
    month_code,
    month_name,
    month_start,
    spoilt,
    weekdays,
)
from xlasian import udfs


class Market(NamedTuple):
    given: str | Rows  # a name, or terms of one's own
    averages: str
    root: str = ""  # of its contracts' codes; blank with no expiry rule


_METALS = "copper", "aluminium", "zinc", "lead", "nickel", "tin"
_MARKETS = [
    *[Market("WTI", "futures", "CL")] * 3,
    *[Market("Brent", "futures", "CO")] * 2,
    Market("ULSD", "futures", "HO"),
    Market("RBOB", "futures", "RB"),
    Market("gasoil", "futures", "QS"),
    *(Market(f"LME {metal}", "spot") for metal in _METALS),
    *(Market(name, "index") for name in ("iron ore", "freight", "index")),
    Market("spot", "spot"),
    Market(
        [["averages", "futures"], ["expiry", "WTI"], ["on expiry day", "next"], ["margined", True]], "futures", "CL"
    ),
    Market([["averages", "futures"], ["calendar", "CME, LME"], ["lot", 50.0]], "futures"),
    Market([["term", "value"], ["averages", "index"], ["payment days", 5.0], ["calendar", None]], "index"),
    Market([["averages", "spot"], ["prompt days", 1.0], ["holidays", "TARGET"], ["margined", True]], "spot"),
]
DELTAS = "10P", "25P", "ATM", "25C", "10C"
_STRIKES = 55.0, 64.0, 72.0, 80.0, 90.0
_SHOWS = "price", "price", "vol", "report", "report", "legs", "months", "hedge", "hedge"
_MISTAKES = {
    "market": [
        "cocoa",
        "Brent",
        "spot",
        "index",
        [["averages", "futures"]],
        [["lot", 5.0]],
        [["averages", "index"], ["expiry", "WTI"]],
        [["averages", "spot"], ["average", "index"]],
        [["averages", "spot", "index"]],
    ],
    "period": [
        "Q5 27",
        "Jul27-Mar27",
        "Mar15",
        "Mar26",
        [[TODAY + 3, TODAY + 4]],
        [[TODAY + 1], [TODAY + 1]],
        [["Mar27", 1.0], ["Apr27", -1.0]],
        [[TODAY - 8, TODAY + 20], [TODAY - 2, TODAY + 40]],
    ],
    "legs": [
        "?/? collar",
        "80/60 collar",
        "60 collar",
        "call",
        "-5 put",
        "+1 -5 put",
        "0 ? call",
        "70 swap",
        "? straddle",
    ],
    "value_date": ["04/02/2027", TODAY + 600],
    "forward": [
        -3.0,
        [["Mar27", 70.0]],
        [["HOH7", 70.0]],
        [["soon", 70.0]],
        [[TODAY + 9, 70.0]],
        [["Mar27", 70.0, 0.3]],
    ],
    "sigma": [None, 34.0, [[70.0, 0.3], [80.0, 0.3]], [["Mar27", 0.3]], [[TODAY + 9, 0.3]], [["all", 40.0]]],
    "past": [None, 70.0, [70.0, 71.0], [[TODAY - 1, 70.0]], [[TODAY - 1, 70.0, 1.0]]],
    "quote": [None, "1.25/1.10", "1.10/25", "a/b", 500.0],
    "show": ["vol", "months", "fixings", "greeks"],
    "lots": [[1.0, 2.0], 0.0, [1.0, -1.0, 1.0]],
    "swap": [-4.0, 0.5],
    "q": [0.02],
    "model": ["normal"],
    "method": ["tw", "tree"],
}
_BAD_SMILES = [
    [["delta", "25P", "ATM"], ["all", 36.0, 34.0]],
    [["strike", 60.0, 60.0], ["all", 0.3, 0.31]],
    [["delta", "25P", "wing"], ["all", 0.3, 0.31]],
    [["delta", "ATM", "25RR"], ["all", 0.3, 0.01]],
    [["delta", "25BF", "25RR"], ["all", 0.01, 0.01]],
    [["delta", "ATM", "25RR", "25BF"], ["all", 0.3, -2.0, 0.5]],
    [["delta", "ATM", "25C", "25RR", "25BF"], ["all", 0.3, 0.3, 0.01, 0.01]],
    [["delta", "25P", "ATM", "25C"], ["all", 0.02, 0.3, 0.01]],
    [[None, 90.0, 100.0, 110.0], ["all", 0.3, 0.3, 0.3]],
    [["strike", 6000.0, 7000.0], ["all", 0.3, 0.3]],
    [["strike", 60.0, 80.0], ["all", 0.3, 0.3], ["Mar27", 0.3, 0.3]],
    [["strike", 60.0, 80.0], ["Mar27", 0.3, 0.3], [None, 0.3, 0.3]],
    [["strike", 60.0, 80.0], ["all", 0.3, -0.3]],
    [["Mar27", 0.35, 0.3], ["Apr27", 0.35, 0.3]],
    [["underlying", "strike", "vol"], ["WTI", 60.0, 0.3], ["Brent", 60.0, 0.3]],
]


def structure(draw: Draw) -> str:
    """Legs in a broker's words, with every strike given."""
    low, middle, high = draw.whole(60, 67), draw.whole(69, 75), draw.whole(77, 85)
    return draw.one(
        *(f"{middle} call", f"{middle} put", f"{high} cap", f"{low} floor", f"{high}C", f"{low}P", "ATM call"),
        *(f"{middle} swap", "ATM straddle", f"{low}/{high} strangle", f"{low}/{high} collar"),
        *(f"sell {low}/{high} fence", f"{middle}/{high} call spread", f"{middle}/{low} put spread"),
        *(f"{low}/{middle}/{high} three-way", f"+1 {middle}P -2 {low}P", f"+1 {middle} swap -1 {high}C"),
    )


def _sought(draw: Draw) -> Terms:
    """Legs with a ?, and the premium that settles it."""
    legs, quote = draw.one(
        ("65/? collar", None),
        ("?/80 collar", "-0.10/0.10"),
        ("55/66/? three-way", None),
        ("? call", 2.0),
        ("? put", 1.5),
        ("? swap", None),
        ("? straddle", 16.0),
        ("70/? call spread", 1.0),
        ([[1.0, "put", 66.0], [-2.0, "call", "?"]], None),
    )
    return {"legs": legs, "quote": quote}


def _period(draw: Draw) -> Terms:
    month = draw.one(0, 0, 1, 2, 4)
    start = month_start(month)
    name = month_name(month)
    return draw.one(
        {"period": name},
        {"period": name, "lots": draw.one(5.0, -3.0)},
        {"period": draw.one(month_code(month), start, day_text(start)[:7])},
        {"period": draw.one("Q1 27", "2Q27", "Q1 27", "2Q27", "1H27", "Cal27")},
        {"period": f"{name}-{month_name(month + 2)}", "lots": draw.one(None, [3.0, 2.0, 1.0], [-1.0, 0.0, -2.0])},
        {"period": [[name, 10.0], [month_name(month + 1), 4.0]]},
        {"period": [[start + 4, start + 25], [start + 32, start + 66]]},
        {"period": [[start + 4, start + 25, 2.0], [start + 32, start + 50, 3.0]]},
        {"period": [[day] for day in weekdays(start + 18, start + 45) if day % 7 == 4]},
    )


def _labels(draw: Draw, market: Market) -> list[Any]:
    """The first column of a screen that covers 2027."""
    if market.averages == "spot":
        return [month_start(month) + 9 for month in range(-1, 14, 2)]
    if market.averages == "index":
        return list(map(draw.one(month_name, month_start), range(13)))
    if not market.root:
        return [month_start(month) + 19 for month in range(13)]
    return draw.one(
        [month_name(month) for month in range(16)],
        [market.root + month_code(month) for month in range(16)],
        [month_start(month) for month in range(16)],
        [*(str(day) for _, day in udfs.ASIAN_MARKET(market.given, "Jan27-Apr28")), "2028-07-09"],
    )


def _past(draw: Draw, terms: Terms, market: Market) -> Any:
    """Dated; or, where the period is plainly under way, also in order or as one average."""
    rows = history(draw, terms["value_date"])
    if terms["value_date"] != TODAY or terms["period"] not in ("Jan27", "F27", "Q1 27", "Jan27-Mar27"):
        return rows or None
    has_new_year = market.given in ("index", "spot") or market.given[0] == ["term", "value"]
    in_order = [price for day, price in rows if day >= month_start(0) + (0 if has_new_year else 1)]
    return draw.one([["Date", "Close"], *rows], in_order, 71.5)


def _setting(draw: Draw) -> tuple[Terms, list[Any]]:
    """All of a deal but its vols and what is asked of it; and the labels of its screens."""
    market = draw.one(*_MARKETS)
    labels = _labels(draw, market)
    terms = {"market": market.given, "legs": structure(draw), "r": draw.between(0, 0.06)}
    terms |= {"value_date": TODAY + draw.one(0, 0, 0, 0, 0, 3, 16, 28, -22)} | _period(draw)
    terms["past"] = _past(draw, terms, market)
    rows = [[label, draw.between(70, 74)] for label in labels]
    terms["forward"] = draw.one(draw.between(70, 74), rows, rows)
    if market.averages == "spot":
        terms |= draw.sometimes(0.3, {"forward": 72.0, "q": draw.one(0.0, 0.03)})
    terms |= draw.sometimes(0.15, {"swap": draw.between(71, 73)})
    terms |= draw.sometimes(0.2, {"correlation": draw.one(0.98, 0.9)})
    terms |= draw.sometimes(0.08, {"legs": [[2.0, "call", 75.0], [-1.0, "put", "ATM"]]})
    return terms, labels


def _asked(draw: Draw, terms: Terms) -> Terms:
    """The deal with something to show, and any quote that goes with it."""
    show = "fixings" if draw.chance(0.05) else draw.one(*_SHOWS)
    if show != "vol" and draw.chance(0.22):
        return terms | _sought(draw) | {"show": show}
    if show == "vol" or (show == "report" and draw.chance(0.8)):
        middle = near(draw, udfs.ASIAN_DEAL(**terms))
        quote = draw.one(middle, f"{middle - 0.1:.2f}/{middle + 0.1:.2f}")
        return terms | {"show": show, "quote": quote} | draw.sometimes(0.2, {"sigma": None})
    return terms | {"show": show}


def _unasked_deal(draw: Draw) -> Terms:
    terms, labels = _setting(draw)
    vol = draw.between(0.2, 0.45)
    vols = [round(vol * 0.995**row, 4) for row in range(len(labels))]
    choices = [
        {"sigma": vol},
        {"sigma": vol, "method": draw.one("tw", "curran")},
        {"sigma": round(72 * vol, 2), "model": "normal"},
        {"sigma": [list(row) for row in zip(labels, vols, strict=True)]},
    ]
    if isinstance(terms["forward"], list):
        choices.append({"forward": [[*row, own] for row, own in zip(terms["forward"], vols, strict=True)]})
    return terms | draw.one(*choices)


def _spilled(draw: Draw) -> Terms:
    terms = {"market": "WTI", "period": "Mar27", "legs": structure(draw), "value_date": TODAY, "r": 0.04}
    terms |= {"forward": 72.0, "sigma": 0.3}
    down = draw.one({"market": [["WTI"], ["Brent"], ["LME tin"]]}, {"forward": [[70.0], [74.0]]}, {"r": [[0.0], [9.0]]})
    across = draw.one({"period": [["Mar27", "Q2 27"]]}, {"legs": [["70P", "? swap"]]}, {"sigma": [[0.2, 0.4]]})
    return terms | down | across | draw.sometimes(0.1, {"show": "legs"})


def smile_vols(draw: Draw) -> list[float]:
    """Five vols, from the lowest strike to the highest."""
    level, skew = draw.between(0.3, 0.31), draw.between(-0.005, 0.02)
    return [round(level - skew * step + 0.006 * step**2, 4) for step in range(-2, 3)]


def _grid(draw: Draw, labels: list[Any]) -> Rows:
    vols = smile_vols(draw)
    header, cells = draw.one(
        ([draw.one("strike", None), *_STRIKES], vols),
        (["strike", *_STRIKES], [vols[0], None, *vols[2:]]),
        (["moneyness", 0.8, 0.9, 1.0, 1.1, 1.25], vols),
        (["delta", *DELTAS], vols),
        ([draw.one("call delta", "put delta"), 90.0, 75.0, 50.0, 25.0, 10.0], vols),
        (["delta", "ATM", "25RR", "25BF", "10RR", "10BF"], [vols[2], -0.02, 0.005, -0.04, 0.02]),
    )
    rows = [[label, *(cell and round(cell * 0.997**row, 4) for cell in cells)] for row, label in enumerate(labels)]
    return [header, *rows]


def _smile(draw: Draw, labels: list[Any]) -> Rows:
    """A grid, a grid that is turned, or a list."""
    grid = _grid(draw, draw.one(["all"], labels))
    (axis, *points), *rows = grid
    listed = [[label, point, vol] for label, *vols in rows for point, vol in zip(points, vols, strict=True)]
    listed = [["label", axis or "strike", "vol"], *listed]
    turned = [list(column) for column in zip(*grid, strict=True)]
    unlabelled = [row[1:] for row in listed[:6]]
    return draw.one(grid, grid, grid, turned, listed, unlabelled)


def _on_smile(draw: Draw) -> Terms:
    terms, labels = _setting(draw)
    normal = {"model": "normal", "sigma": [["strike", *_STRIKES], ["all", 25.0, 23.0, 22.0, 22.5, 24.0]]}
    return terms | {"sigma": _smile(draw, labels)} | draw.sometimes(0.07, normal)


def _arbitrage(draw: Draw) -> Terms:
    """A report on a smile so steep or so peaked that it may allow one."""
    terms, labels = _setting(draw)
    header = draw.one(["strike", 68.0, 72.0, 76.0], ["moneyness", 0.95, 1.0, 1.05], ["delta", "40P", "ATM", "40C"])
    vols = draw.one([0.2, 0.5, 0.9], [0.9, 0.5, 0.2], [0.2, 0.6, 0.2], [1.5, 0.2, 1.5])
    rows = [[label, *vols] for label in draw.one(["all"], labels)]
    legs = f"{draw.between(68, 76)} {draw.one('call', 'put')}"
    return terms | {"sigma": [header, *rows], "legs": legs, "show": "report"}


def _mistaken_smile(draw: Draw) -> Terms:
    terms = _on_smile(draw)
    terms["sigma"] = draw.one(damaged(draw, terms["sigma"]), draw.one(*_BAD_SMILES))
    return spoilt(draw, terms, _MISTAKES) if draw.chance(0.25) else terms | draw.sometimes(0.15, {"model": "normal"})


def _market_listing(draw: Draw) -> Call:
    market = draw.one(*_MARKETS)
    period = draw.one(None, "Cal27", "Nov-Mar28", "Mar27") if market.root or draw.chance(0.1) else None
    return "MARKET", {"market": market.given, "period": period} | draw.sometimes(0.1, {"market": None})


VERBATIM_KINDS: Kinds = {
    "deal": (330, lambda draw: ("DEAL", _asked(draw, _unasked_deal(draw)))),
    "spilled-deal": (15, lambda draw: ("DEAL", _spilled(draw))),
    "market": (60, _market_listing),
    "smile": (180, lambda draw: ("DEAL", _asked(draw, _on_smile(draw)))),
    "arbitrage": (35, lambda draw: ("DEAL", _arbitrage(draw))),
    "mistaken-deal": (220, lambda draw: ("DEAL", spoilt(draw, _asked(draw, _unasked_deal(draw)), _MISTAKES))),
    "mistaken-smile": (110, lambda draw: ("DEAL", _mistaken_smile(draw))),
}
