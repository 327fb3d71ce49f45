"""Dai and Lyuu's count of the paths with each geometric average, on Jarrow and Rudd's tree.

An up move k steps from the end raises k prices. So the chance that a path makes m raises in all is the coefficient of
xᵐ in

    Πₖ (1 + xᵏ) / 2,    k = 1 to N.

Carrying chances instead of counts keeps it from overflowing. Cost: N³.
Source: Dai and Lyuu, section 2.2. Tests: tests/papers/test_lattice.py.
"""

from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array

_SMALLEST = 1e-300  # a chance below this is taken as 0, because subnormal numbers are very slow to add


class LogTotals(NamedTuple):
    """The distribution of the sum of the logarithms of a path's N + 1 prices."""

    totals: Array  # every possible sum, rising
    chances: Array  # of each


@compiled
def _partitions(N: int) -> Array:
    """The coefficients of Πₖ (1 + xᵏ) / 2, from the lowest power."""
    size = N * (N + 1) // 2 + 1
    chances, earlier = np.zeros(size), np.zeros(size)
    chances[0] = 1.0
    for k in range(1, N + 1):
        chances, earlier = earlier, chances
        for m in range(k):
            chances[m] = earlier[m] / 2
        shifted, kept = chances[k:], earlier[k:]
        for m in range(k * (k - 1) // 2 + 1):
            chance = (earlier[m] + kept[m]) / 2
            shifted[m] = chance if chance > _SMALLEST else 0.0
    return chances


def log_totals(N: int, drift: float, step: float) -> LogTotals:
    """The distribution of the sum of the log prices, if each move adds drift ± step to the log price."""
    chances = _partitions(N)
    most_raises = len(chances) - 1
    raises = np.arange(most_raises + 1)
    return LogTotals(drift * most_raises + step * (2 * raises - most_raises), chances)
