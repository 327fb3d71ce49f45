"""A European geometric average on Jarrow and Rudd's tree, where the paths with one average are counted by partitions.

An up move k steps from the end raises k prices, so the law of the number of prices raised is the polynomial

    Πₖ (1 + xᵏ) / 2,    k = 1 to N.

Carrying probabilities instead of counts keeps it from overflowing.
Source: Dai and Lyuu, Efficient algorithms for average-rate option pricing, section 2.2. Cost: N³.
"""

import numpy as np

from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array

_SMALLEST = 1e-300  # a chance below this is taken as 0, because subnormal numbers are very slow to add


@compiled
def _partitions(N: int) -> Array:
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


def law(N: int, drift: float, step: float) -> tuple[Array, Array]:
    """Each possible sum of the logarithms of the N + 1 prices, and its chance. A move adds drift ± step to one."""
    chances = _partitions(N)
    most = len(chances) - 1
    raised = np.arange(most + 1)
    return drift * most + step * (2 * raised - most), chances
