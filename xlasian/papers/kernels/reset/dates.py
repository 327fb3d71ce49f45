"""When a reset option averages and resets, in steps of its tree.

Source: Wang, section III, figure 10-4. Tests: tests/papers/test_reset.py.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlasian.core.units import Integers


class ResetDates(NamedTuple):
    """What happens to the average and to the strike at each level of the tree."""

    counts: Integers  # by level: how many prices the running average holds, that level's included
    resets: NDArray[np.bool_]  # by level: whether the strike then resets


def on_steps(steps: Integers, N: int, window: int) -> ResetDates:
    """The dates for resets at these steps. Each averages the prices since the one before, or their last `window`."""
    counts = np.zeros(N + 1, np.int64)
    resets = np.zeros(N + 1, np.bool_)
    for step, period in zip(steps, np.diff(steps, prepend=0), strict=True):
        length = min(period, window)
        counts[step - length + 1 : step + 1] = np.arange(1, length + 1)
        resets[step] = True
    return ResetDates(counts, resets)
