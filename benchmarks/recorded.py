"""A few thousand seeded calls of every function, and the results that the last release gave for them.

tests/test_recorded.py holds the code to those results. `python -m benchmarks.recorded KIND...` records those kinds
again, which is for a result that was wrong: say so in the manual's upgrade notes.
"""

import json
import math
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from random import Random
from typing import Any

from xlasian import udfs

FOLDER = Path(__file__).parent.parent / "tests" / "recorded"
TODAY = 46_400.0
Terms = dict[str, Any]
Call = tuple[str, Terms]


class Draw:
    """Python promises only that `random()` repeats from version to version, so all else is made of it."""

    def __init__(self, seed: str) -> None:
        self.share = Random(seed).random

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self.share(), 4)

    def whole(self, low: int, high: int) -> int:
        return low + int((high - low + 1) * self.share())

    def one(self, *choices: Any) -> Any:
        return choices[self.whole(0, len(choices) - 1)]


def _market(draw: Draw) -> Terms:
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
    terms = _market(draw)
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


def _european(draw: Draw) -> Terms:
    return _in_years(draw) | draw.one(_kind(draw), _kind(draw), {"method": "tw"}, {"method": "curran"})


def _american(draw: Draw) -> Terms:
    terms = _in_years(draw) | _kind(draw) | {"style": "American"}
    return terms | {"sigma": min(terms["sigma"], 0.6)}


def _implied(terms: Terms) -> Terms:
    price = udfs.ASIAN_PRICE(**terms)
    return {name: value for name, value in terms.items() if name != "sigma"} | {"price": round(price, 2)}


def _tree(draw: Draw) -> Terms:
    method = draw.one(
        "window", "linear", "log", "HW", "forsyth", "MK", "costabile", "exact", "DL", "CL", "combinatorial"
    )
    terms = _market(draw) | draw.one({}, {"start": -0.4, "past": 96.0}) | {"method": method}
    terms |= {"N": float(draw.whole(2, 14 if method == "exact" else 30))}
    if method in ("CL", "combinatorial"):
        terms["average"] = "G"
    if method != "combinatorial":
        terms["strike_type"] = draw.one("fixed", "floating")
    return terms


def _reset(draw: Draw) -> Terms:
    method = draw.one("scaled", "scaled", "KCB", "global", "exact")
    terms = _market(draw) | {"N": float(draw.whole(8, 14 if method == "exact" else 40)), "method": method}
    dates = draw.one(float(draw.whole(0, 4)), [terms["T"] * 0.3, terms["T"] * 0.8])
    return terms | {"resets": dates, "style": draw.one("E", "A"), "window": draw.one(None, 1.0, 3.0)}


def _rate(draw: Draw) -> Terms:
    curve = draw.one(0.04, [[years, draw.between(0.03, 0.05)] for years in (0.0, 1.0, 2.0, 5.0)])
    terms = {"curve": curve, "K": draw.between(0.03, 0.05), "a": draw.between(0, 0.5), "T": draw.between(0.2, 6)}
    return terms | {"sigma": draw.between(0.002, 0.02), "call_put": draw.one("call", "put")}


def _dated(draw: Draw, roll: str, methods: tuple[str, ...] = ("exact", "exact", "exact", "tw", "curran")) -> Terms:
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
    terms = _dated(draw, roll)
    return terms | {"quote": round(udfs.ASIAN_APO(**terms) * draw.between(0.95, 1.2), 2)}


def _book(draw: Draw) -> Terms:
    dated = _dated(draw, "futures") | {"forward": 72.0, "sigma": 0.3, "past": None, "model": None, "quote": 3.0}
    dated |= {"first_date": TODAY + 9, "last_date": TODAY + 40, "pay_date": None}
    rows = [dated, _market(draw) | {"fixings": 12.0, "quote": 9.0, "quantity": -3.0}]
    header = list(dict.fromkeys(name for row in rows for name in row))
    return {"trades": [header, *([row.get(name) for name in header] for row in rows)]}


def _mistaken(draw: Draw) -> Call:
    name, terms = draw.one(("PRICE", _european(draw)), ("APO", _dated(draw, "futures")), ("TREE", _tree(draw)))
    return name, terms | {draw.one(*terms): draw.one(None, "x", "#N/A", -1.0, 0.0, 40.0, True)}


# How many calls of each kind, and how one is drawn.
KINDS: dict[str, tuple[int, Callable[[Draw], Call]]] = {
    "tw": (200, lambda draw: ("TW", _in_years(draw))),
    "geo": (200, lambda draw: ("GEO", _in_years(draw) | {"strike_type": draw.one("fixed", "floating")})),
    "european": (500, lambda draw: ("PRICE", _european(draw))),
    "american": (150, lambda draw: ("PRICE", _american(draw))),
    "mc": (40, lambda draw: ("MC", _in_years(draw) | _kind(draw) | {"paths": 512.0})),
    "greeks": (250, lambda draw: ("GREEKS", _european(draw))),
    "american-greeks": (20, lambda draw: ("GREEKS", _american(draw))),
    "iv": (200, lambda draw: ("IV", _implied(_european(draw)))),
    "american-iv": (10, lambda draw: ("IV", _implied(_american(draw)))),
    "tree": (400, lambda draw: ("TREE", _tree(draw) | {"style": draw.one("E", "A")})),
    "exercise": (30, lambda draw: ("EXERCISE", _tree(draw) | {"N": 6.0})),
    "reset": (150, lambda draw: ("RESET", _reset(draw))),
    "rate": (100, lambda draw: ("RATE", _rate(draw) | draw.one({}, {"N": 20.0}, {"N": 20.0, "style": "A"}))),
    "american-rate": (15, lambda draw: ("RATE", _rate(draw) | {"style": "A"})),
    "futures": (400, lambda draw: ("APO", _dated(draw, "futures"))),
    "curve": (200, lambda draw: ("APO", _dated(draw, "curve"))),
    "dated-mc": (10, lambda draw: ("APO", _dated(draw, "futures", ("mc",)))),
    "futures-quote": (150, lambda draw: ("QUOTE", _quoted(draw, "futures"))),
    "curve-quote": (60, lambda draw: ("QUOTE", _quoted(draw, "curve"))),
    "fixings": (10, lambda draw: ("FIXINGS", _dated(draw, draw.one("futures", "curve")))),
    "book": (20, lambda draw: ("BOOK", _book(draw))),
    "mistaken": (300, _mistaken),
}


def calls(kind: str) -> list[Call]:
    count, drawn = KINDS[kind]
    return [drawn(Draw(f"{kind} {number}")) for number in range(count)]


def result(call: Call) -> list[Any]:
    """The cells of a call's result, row by row. An error is its code and the first word of its reason."""
    found = getattr(udfs, f"ASIAN_{call[0]}")(**call[1])
    return [_plain(cell) for row in (found if isinstance(found, list) else [[found]]) for cell in row]


def _plain(cell: Any) -> Any:
    if isinstance(cell, str) and cell.startswith("#"):
        return " ".join(cell.split()[:2])
    if isinstance(cell, float) and math.isfinite(cell):
        return float(f"{cell:.13g}")
    return str(cell) if isinstance(cell, date) else cell


def stored(kind: str) -> list[list[Any]]:
    return [json.loads(line) for line in (FOLDER / f"{kind}.jsonl").read_text(encoding="utf-8").splitlines()]


if __name__ == "__main__":
    for kind in sys.argv[1:]:
        lines = [json.dumps(result(call), separators=(",", ":")) + "\n" for call in calls(kind)]
        (FOLDER / f"{kind}.jsonl").write_text("".join(lines), encoding="utf-8")
