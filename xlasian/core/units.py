"""The units and limits that every layer shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]

DAYS_A_YEAR = 365
POINT = 0.01  # of a vol or a rate, as the Greeks are quoted
INSTANT = 1e-9  # years; times closer than this are one moment
MAX_VOL = 5.0  # a larger one is more likely a percentage typed without its sign
