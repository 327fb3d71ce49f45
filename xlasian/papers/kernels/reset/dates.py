"""When a reset option averages and resets, in steps of its tree."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlasian.core.units import Integers


class ResetDates(NamedTuple):
    counts: Integers  # by level: how many prices the running average holds, that level's included
    resets: NDArray[np.bool_]  # by level: whether the strike then resets


def on_steps(steps: Integers, N: int, window: int) -> ResetDates:
    """Each reset averages the prices since the one before, or the last `window` of them if that is fewer."""
    counts = np.zeros(N + 1, np.int64)
    resets = np.zeros(N + 1, np.bool_)
    for step, period in zip(steps, np.diff(steps, prepend=0), strict=True):
        length = min(period, window)
        counts[step - length + 1 : step + 1] = np.arange(1, length + 1)
        resets[step] = True
    return ResetDates(counts, resets)
