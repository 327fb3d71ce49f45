"""The lowest point, or the nearest, at which a costly function is 0, whether or not it moves one way."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from xlasian.errors import OutOfRange

_JUMP = 1e5  # times the noise: far more than a search leaves of a gap that is smooth
_OUTWARD = 1.4  # the ratio between steps away from a start


def widening(first: float, ratio: float, last: float) -> Iterator[float]:
    """0, and then points from `first` that grow by a ratio, up to `last`."""
    yield 0.0
    while first < last:
        yield first
        first *= ratio
    yield last


def lowest_root(
    gap: Callable[[float], float], trials: Iterable[float], noise: float, precision: float, turns: bool
) -> float | None:
    """Walk up the trials until the gap changes sign or is within the noise. `gap` is asked again for old points.

    If it `turns`, it may also reach 0 and come back between two trials. That shows as three trials of which the middle
    one is nearest 0, and the turning point between them is then found.
    """
    from scipy.optimize import brentq, minimize_scalar

    passed: list[float] = []
    for x in trials:
        if abs(gap(x)) <= noise:
            return x
        if passed and (gap(x) > 0) != (gap(passed[-1]) > 0):
            return float(brentq(gap, passed[-1], x, xtol=precision))
        if turns and len(passed) > 1 and abs(gap(passed[-1])) + noise < min(abs(gap(passed[-2])), abs(gap(x))):
            side = 1.0 if gap(x) > 0 else -1.0
            search = minimize_scalar(
                lambda at, side=side: side * gap(float(at)),
                bounds=(passed[-2], x),
                method="bounded",
                options={"xatol": precision**0.5},  # the gap is flat there, so its error is the square of this
            )
            if search.fun < -noise:
                return float(brentq(gap, passed[-2], search.x, xtol=precision))
            if search.fun <= noise:
                return float(search.x)
        passed.append(x)
    return None


def check_met(gap: float, noise: float) -> None:
    """At a root found on a smile. Where that gives one strike several deltas, a gap can change sign by a jump."""
    if abs(gap) > _JUMP * noise:
        raise OutOfRange("the price jumps past the quote without meeting it: check the smile for an arbitrage")


def nearest_root(
    gap: Callable[[float], float], start: float, ends: tuple[float, float], step: float, noise: float, precision: float
) -> float | None:
    """Walk out from the start each way, the second time no further than the first root.

    Each walk begins a step behind the start, so that a turn of the gap close to it is seen. A root that it finds there
    may hide a nearer one ahead, which the other walk then finds behind itself."""
    if abs(gap(start)) <= noise:
        return start
    low, high = ends

    def at(side: float, distance: float) -> float:
        return gap(min(max(start + side * distance, low), high))

    best = None
    for side in sorted((1.0, -1.0), key=lambda side: at(side, step) * math.copysign(1.0, gap(start))):
        reach = min(high - start if side > 0 else start - low, math.inf if best is None else abs(best))
        trials = chain([-step], widening(step, _OUTWARD, max(reach, step)))
        found = lowest_root(partial(at, side), trials, noise, precision, turns=True)
        if found is not None and (best is None or abs(found) < abs(best)):
            best = side * found
    return None if best is None else min(max(start + best, low), high)
