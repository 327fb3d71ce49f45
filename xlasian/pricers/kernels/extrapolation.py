"""Richardson extrapolation: if V(n) = V + Σ cₚ / nᵖ, weights w with Σ w = 1 and Σ w / nᵖ = 0 for each p give V.

Source: Richardson and Gaunt (1927). Tests: the continuous averages of tests/pricers/test_true_price.py.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xlasian.core.units import Array


def weights_to_limit(steps: ArrayLike, powers: Sequence[float]) -> Array:
    """The weight on the result at each number of steps, such that errors in these powers of 1/steps cancel."""
    sizes = np.min(steps) / np.asarray(steps)
    conditions = [sizes**power for power in (0, *powers)]
    totals = np.eye(len(sizes))[0]  # 1 for the weights themselves, and 0 for each power
    return np.linalg.solve(conditions, totals)
