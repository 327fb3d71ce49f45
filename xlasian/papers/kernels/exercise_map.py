"""Where early exercise is best.

A node's value is convex in its average and the payoff is a straight line, so the states that exercise lie side by side:
the node's region. An induction marks the region; a forward pass then finds the share of the node's probability in it.

Source: Dai and Lyuu, figures 4 and 7. Tests: tests/papers/test_exercise.py.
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


class ExerciseMap(NamedTuple):
    """The share of each node's probability for which exercise is best."""

    heights: Array  # the spot, or the rate, of each node
    shares: Array  # by level before expiry, and node; NaN where no path leads


@kernel
def is_best(payoff: float, holding: float) -> bool:
    """Whether exercise beats holding by more than a tie."""
    return payoff > max(holding, 0.0) * (1 + _TIE_SHARE) + _TIE_AMOUNT


@kernel
def mark(region: Integers, holding: Array, states: Array, base: float, slope: float) -> None:
    """Write a node's region, given that exercise pays base + slope × state."""
    first = stop = 0
    for k in range(len(holding)):
        if is_best(base + slope * states[k], holding[k]):
            if not stop:
                first = k
            stop = k + 1
    region[0], region[1] = first, stop


@kernel
def share(region: Integers, masses: Array) -> float:
    """The share of a node's masses that lies in its region; NaN if it has no mass."""
    first, stop = region[0], region[1]
    total = exercised = 0.0
    for k in range(len(masses)):
        total += masses[k]
        if first <= k < stop:
            exercised += masses[k]
    return min(exercised / total, 1.0) if total > 0 else np.nan


def of_one_path(gains: Array) -> ExerciseMap:
    """The map of a single path, from the present value of exercise on each of its dates."""
    best_later = np.maximum.accumulate(gains[::-1])[::-1][1:]
    exercises = [is_best(gain, later) for gain, later in zip(gains[:-1], best_later, strict=True)]
    return ExerciseMap(np.ones(1), np.array(exercises, float).reshape(-1, 1))
