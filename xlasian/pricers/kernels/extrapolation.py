"""Richardson extrapolation: if V(n) = V + Σ cₚ / nᵖ, weights w with Σ w = 1 and Σ w / nᵖ = 0 for each p give V."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xlasian.core.units import Array


def weights_to_limit(steps: ArrayLike, powers: Sequence[float]) -> Array:
    """Weights on the results at so many steps that cancel errors in these powers of 1/steps."""
    sizes = np.min(steps) / np.asarray(steps)
    conditions = [sizes**power for power in (0, *powers)]
    return np.linalg.solve(conditions, np.eye(len(sizes))[0])
