"""Where early exercise is best.

A node's value is convex in its average and the payoff straight, so the states that exercise are one run. An induction
marks that run; a forward pass then finds the share of the node's probability in it.
"""

from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import kernel
from xlasian.core.units import Array, Integers

# Regions hold, by level and node, the first state that exercises and the one after the last.
NO_REGIONS = np.zeros((0, 0, 2), np.int64)
# A tie, which rounding would decide, counts as holding: exercise must win by this share, and this much of the spot.
_TIE_SHARE = 1e-9
_TIE_AMOUNT = 1e-13


class Map(NamedTuple):
    heights: Array  # the spot, or the rate, of each node
    shares: Array  # by level before expiry, and node; NaN where no path leads


@kernel
def is_best(payoff: float, holding: float) -> bool:
    return payoff > max(holding, 0.0) * (1 + _TIE_SHARE) + _TIE_AMOUNT


@kernel
def mark(region: Integers, holding: Array, states: Array, base: float, slope: float) -> None:
    """Exercise pays base + slope × state."""
    first = stop = 0
    for k in range(len(holding)):
        if is_best(base + slope * states[k], holding[k]):
            if not stop:
                first = k
            stop = k + 1
    region[0], region[1] = first, stop


@kernel
def share(region: Integers, masses: Array) -> float:
    first, stop = region[0], region[1]
    total = stopped = 0.0
    for k in range(len(masses)):
        total += masses[k]
        if first <= k < stop:
            stopped += masses[k]
    return min(stopped / total, 1.0) if total > 0 else np.nan


def along(gains: Array) -> Map:
    """The map of a single path, from the present value of exercise on each of its dates."""
    best_later = np.maximum.accumulate(gains[::-1])[::-1][1:]
    shares = [[float(is_best(gain, later))] for gain, later in zip(gains[:-1], best_later, strict=True)]
    return Map(np.ones(1), np.array(shares))
