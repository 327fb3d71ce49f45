"""Estimate against time for every kind of work, and the coefficients of `xlasian.core.unit_seconds` fitted again.

With `--limit`, it instead times the largest call of each lattice that is accepted, which takes some minutes.
"""

import re
import sys
from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.optimize import lsq_linear

from benchmarks.timing import duration, seconds, table
from tests.support import futures_strips, oil_book
from xlasian.calling.catalog import DEFINITIONS
from xlasian.core.job import Job
from xlasian.core.unit_seconds import SECONDS
from xlasian.errors import OutOfRange

Call = tuple[str, dict[str, Any]]  # a function's name, and its arguments
MARKET = {"S": 100.0, "K": 100.0, "r": 0.05, "sigma": 0.3, "T": 1.0}
RATES = {"curve": 0.04, "K": 0.04, "a": 0.1, "sigma": 0.01, "T": 5.0}
AMERICAN = {"style": "American", "call_put": "put"}
_STAY = 0.1  # the weight that keeps a coefficient where it is, if no case tells it apart from another


def _of(name: str, **terms: Any) -> Call:
    return name, MARKET | terms


CASES: dict[str, Call] = {
    "tw, a million fixings": _of("PRICE", fixings=1e6, method="tw"),
    "curran, a million fixings": _of("PRICE", fixings=1e6, method="curran"),
    "exact, 10,000 fixings": _of("PRICE", fixings=1e4),
    "exact, pairs of close fixings": _of("PRICE", fixings=[0.3, 0.3 + 3e-8, 0.6, 0.6 + 3e-8, 1.0]),
    "tw, 1,500 daily contracts": ("APO", futures_strips.on_months(72, 0.3, 0.9, days=1) | {"method": "tw"}),
    "expansion, 500 daily contracts": ("APO", futures_strips.on_months(24, 0.15, 0.99, days=1)),
    "sampling, 60 futures at 40%": ("APO", futures_strips.on_months(60, 0.4, 0.0)),
    "sampling, 24 futures at 300%": ("APO", futures_strips.on_months(24, 3.0, 0.0)),
    "a quote on 36 futures": ("QUOTE", futures_strips.on_months(36, 0.8, 0.5) | {"quote": 25.0}),
    "mc, 2 fixings": _of("MC", fixings=2.0, paths=2**21),
    "mc, 50 fixings": _of("MC", fixings=50.0, paths=2**18),
    "mc, 1,000 fixings": _of("MC", fixings=1000.0, paths=2**13),
    "mc, 2,000 fixings": _of("MC", fixings=2000.0, paths=32),
    "American": _of("PRICE", **AMERICAN),
    "American at 150% for ten years": _of("PRICE", style="American", sigma=1.5, T=10.0),
    "American, starting late": _of("PRICE", **AMERICAN, start=0.8),
    "American, just begun": _of("PRICE", **AMERICAN, start=-1e-3, past=93.0),
    "American, 2,000 fixings": _of("PRICE", **AMERICAN, fixings=2000.0),
    "American, floating": _of("PRICE", **AMERICAN, strike_type="floating", fixings=3000.0),
    "American rate limit": ("RATE", RATES | AMERICAN | {"a": 2.0}),
    "window": _of("TREE", N=1000.0),
    "window, American": _of("TREE", N=1000.0, **AMERICAN),
    "linear": _of("TREE", N=400.0, points=3000.0),
    "linear, American": _of("TREE", N=400.0, points=3000.0, **AMERICAN),
    "linear, 2 points": _of("TREE", N=4000.0, points=2.0),
    "log": _of("TREE", N=200.0, points=3000.0, method="log", **AMERICAN),
    "hull-white": _of("TREE", N=300.0, method="hull-white"),
    "moon-kim": _of("TREE", N=330.0, method="moon-kim", **AMERICAN),
    "costabile": _of("TREE", N=180.0, method="costabile"),
    "every path": _of("TREE", N=24.0, method="exact", **AMERICAN),
    "every geometric path": _of("TREE", N=24.0, method="exact", average="G", **AMERICAN),
    "dai-lyuu": _of("TREE", N=130.0, method="dai-lyuu", **AMERICAN),
    "cho-lee": _of("TREE", N=300.0, average="G", **AMERICAN),
    "combinatorial": _of("TREE", N=1500.0, average="G", method="combinatorial"),
    "rate tree": ("RATE", RATES | AMERICAN | {"N": 200.0}),
    "rate tree, strong reversion": ("RATE", RATES | AMERICAN | {"N": 500.0, "a": 5.0}),
    "reset": _of("RESET", N=3500.0, resets=3.0),
    "reset, American": _of("RESET", N=3500.0, resets=3.0, **AMERICAN),
    "reset, American, no window": _of("RESET", N=30_000.0, resets=3.0, window=1.0, **AMERICAN),
    "reset, kim-chang-byun": _of("RESET", N=200.0, resets=3.0, method="KCB", **AMERICAN),
    "reset, kim-chang-byun, no window": _of("RESET", N=500.0, resets=3.0, window=1.0, method="KCB", **AMERICAN),
    "reset, global": _of("RESET", N=90.0, resets=3.0, method="global", **AMERICAN),
    "reset, global, no window": _of("RESET", N=330.0, resets=3.0, window=1.0, method="global", **AMERICAN),
    "reset, kim-chang-byun, no reset": _of("RESET", N=1200.0, resets=0.0, method="KCB"),
    "reset, every path": _of("RESET", N=22.0, resets=3.0, method="exact", **AMERICAN),
    "reset, no volatility": _of("RESET", N=20_000.0, resets=3.0, sigma=0.0, **AMERICAN),
    "reset, the limit": _of("RESET", resets=3.0, sigma=0.8, T=5.0, **AMERICAN),
    "Greeks of a continuous average": _of("GREEKS"),
    "a book": ("BOOK", dict(zip(("trades", "curves", "past"), oil_book.tables(5000), strict=True))),
}


def job(call: Call) -> Job[Any]:
    definition = DEFINITIONS[f"ASIAN_{call[0]}"]
    return definition.job(definition.bind((), call[1]))


def shares(call: Call) -> list[float]:
    """What each coefficient adds to the call's estimate, found by halving it."""
    whole = job(call).cost.seconds
    found = []
    for name, value in asdict(SECONDS).items():
        setattr(SECONDS, name, value / 2)
        found.append(2 * (whole - job(call).cost.seconds))
        setattr(SECONDS, name, value)
    return found


def refit() -> None:
    times = np.array([seconds(lambda call=call: job(call).run(), rounds=2)[0] for call in CASES.values()])  # type: ignore[misc]
    parts = np.array([shares(call) for call in CASES.values()])
    rows = [
        [name, duration(estimate), duration(time), f"{time / estimate:.2f}"]
        for name, estimate, time in zip(CASES, parts.sum(axis=1), times, strict=True)
    ]
    table(["Call", "Estimate", "Time", "Time over estimate"], rows)
    count = parts.shape[1]
    system = np.vstack([parts / times[:, None], _STAY * np.eye(count)])
    factors = lsq_linear(system, np.append(np.ones(len(times)), np.full(count, _STAY)), bounds=(0, np.inf)).x
    fitted = zip(asdict(SECONDS).items(), factors, strict=True)
    table(["Coefficient", "Now", "Fitted"], [[name, now, f"{now * factor:.2g}"] for (name, now), factor in fitted])


def at_the_limit() -> None:
    """Each call is made too large, and then run at the N that its refusal advises."""
    rows = []
    for name, (function, terms) in CASES.items():
        if "N" not in terms or not terms["sigma"]:
            continue
        try:
            job((function, terms | {"N": 100_001.0}))
        except OutOfRange as refusal:
            N = float(re.findall(r"N up to (\d+)", str(refusal))[0])
            largest = job((function, terms | {"N": N}))
            rows.append(
                [name, f"{N:,.0f}", duration(largest.cost.seconds), duration(seconds(largest.run, rounds=1)[0])]
            )
    table(["Call", "Advised N", "Estimate", "Time"], rows)


if __name__ == "__main__":
    at_the_limit() if "--limit" in sys.argv else refit()
