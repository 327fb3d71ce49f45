"""Calls with a spot and a time in years. The market data is invented."""

from tests.recorded.draws import Draw, Kinds, Terms
from xlasian import udfs


def option(draw: Draw) -> Terms:
    return {
        "S": 100.0,
        "K": draw.between(70, 135),
        "r": draw.between(-0.02, 0.1),
        "sigma": draw.one(draw.between(0.02, 0.5), draw.between(0.2, 1.0)),
        "T": draw.one(draw.between(0.02, 1), draw.between(0.5, 3)),
        "call_put": draw.one("call", "put"),
        "q": draw.between(0, 0.06),
    }


def _in_years(draw: Draw) -> Terms:
    terms = option(draw)
    later = [round(terms["T"] * draw.between(0.01, 1), 4) for _ in range(draw.whole(2, 12))]
    past = [draw.between(85, 115) for _ in range(3)]
    schedule = draw.one(
        {},
        {"start": -draw.between(0.1, 1), "past": past[0]},
        {"start": terms["T"] * draw.between(0.1, 0.7)},
        {"fixings": float(draw.whole(1, 40))},
        {"fixings": float(draw.whole(8, 40)), "start": -terms["T"], "past": past[0]},
        {"fixings": later},
        {"fixings": [0.0, *later]},
        {"fixings": [-0.2, -0.1, 0.0, *later], "past": past[: draw.whole(1, 3)]},
        {"fixings": [[time, draw.between(0.1, 1)] for time in [-0.3, *later]], "past": past[0]},
    )
    return terms | schedule | draw.one(*[{}] * 20, {"sigma": 0.0}, {"K": 0.0})


def _kind(draw: Draw) -> Terms:
    return {"strike_type": draw.one("fixed", "fixed", "floating"), "average": draw.one("A", "A", "G")}


def european(draw: Draw) -> Terms:
    return _in_years(draw) | draw.one(_kind(draw), _kind(draw), {"method": "tw"}, {"method": "curran"})


def _american(draw: Draw) -> Terms:
    terms = _in_years(draw) | _kind(draw) | {"style": "American"}
    return terms | {"sigma": min(terms["sigma"], 0.6)}


def _implied(terms: Terms) -> Terms:
    price = udfs.ASIAN_PRICE(**terms)
    return {name: value for name, value in terms.items() if name != "sigma"} | {"price": round(price, 2)}


def tree(draw: Draw) -> Terms:
    method = draw.one(
        "window", "linear", "log", "HW", "forsyth", "MK", "costabile", "exact", "DL", "CL", "combinatorial"
    )
    terms = option(draw) | draw.one({}, {"start": -0.4, "past": 96.0}) | {"method": method}
    terms |= {"N": float(draw.whole(2, 14 if method == "exact" else 30))}
    if method in ("CL", "combinatorial"):
        terms["average"] = "G"
    if method != "combinatorial":
        terms["strike_type"] = draw.one("fixed", "floating")
    return terms


def _reset(draw: Draw) -> Terms:
    method = draw.one("scaled", "scaled", "KCB", "global", "exact")
    terms = option(draw) | {"N": float(draw.whole(8, 14 if method == "exact" else 40)), "method": method}
    dates = draw.one(float(draw.whole(0, 4)), [terms["T"] * 0.3, terms["T"] * 0.8])
    return terms | {"resets": dates, "style": draw.one("E", "A"), "window": draw.one(None, 1.0, 3.0)}


def _rate(draw: Draw) -> Terms:
    curve = draw.one(0.04, [[years, draw.between(0.03, 0.05)] for years in (0.0, 1.0, 2.0, 5.0)])
    terms = {"curve": curve, "K": draw.between(0.03, 0.05), "a": draw.between(0, 0.5), "T": draw.between(0.2, 6)}
    return terms | {"sigma": draw.between(0.002, 0.02), "call_put": draw.one("call", "put")}


def _moderate(draw: Draw) -> Terms:
    """An option that every method prices quickly."""
    return option(draw) | {"K": draw.between(90, 110), "sigma": draw.between(0.15, 0.35), "T": draw.between(0.5, 1)}


def _reset_limit(draw: Draw) -> Terms:
    terms = _moderate(draw)
    resets = draw.one(0.0, 1.0, 2.0, [0.2, 0.4], [0.3])
    return terms | {"resets": resets, "window": draw.one(None, None, 1.0), "style": draw.one("E", "E", "A")}


def _converge(draw: Draw) -> Terms:
    sizes = draw.one(
        {"steps": [4.0, 8.0]},
        {"steps": [6.0, 12.0], "methods": ["linear", "MK"], "strike_type": "floating"},
        {"steps": [5.0, 60.0], "methods": ["exact", "linear"]},  # too many paths to follow: that cell is refused
        {"steps": [10.0], "methods": "combinatorial", "average": "G"},
    )
    return _moderate(draw) | sizes


def _compare(draw: Draw) -> Terms:
    schedule = draw.one({"fixings": 6.0}, {"fixings": 4.0, "average": "G"}, {"start": 0.2}, {})
    return _moderate(draw) | schedule


ABRIDGED_KINDS: Kinds = {
    "tw": (200, lambda draw: ("TW", _in_years(draw))),
    "geo": (200, lambda draw: ("GEO", _in_years(draw) | {"strike_type": draw.one("fixed", "floating")})),
    "european": (500, lambda draw: ("PRICE", european(draw))),
    "american": (150, lambda draw: ("PRICE", _american(draw))),
    "mc": (40, lambda draw: ("MC", _in_years(draw) | _kind(draw) | {"paths": 512.0})),
    "greeks": (250, lambda draw: ("GREEKS", european(draw))),
    "american-greeks": (20, lambda draw: ("GREEKS", _american(draw))),
    "iv": (200, lambda draw: ("IV", _implied(european(draw)))),
    "american-iv": (10, lambda draw: ("IV", _implied(_american(draw)))),
    "tree": (400, lambda draw: ("TREE", tree(draw) | {"style": draw.one("E", "A")})),
    "exercise": (30, lambda draw: ("EXERCISE", tree(draw) | {"N": 6.0})),
    "reset": (150, lambda draw: ("RESET", _reset(draw))),
    "rate": (100, lambda draw: ("RATE", _rate(draw) | draw.one({}, {"N": 20.0}, {"N": 20.0, "style": "A"}))),
    "american-rate": (15, lambda draw: ("RATE", _rate(draw) | {"style": "A"})),
}

VERBATIM_KINDS: Kinds = {
    "reset-limit": (12, lambda draw: ("RESET", _reset_limit(draw))),
    "converge": (12, lambda draw: ("CONVERGE", _converge(draw))),
    "compare": (6, lambda draw: ("COMPARE", _compare(draw))),
}
