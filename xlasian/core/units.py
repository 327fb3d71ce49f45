"""The units and limits that every layer shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]

DAYS_A_YEAR = 365
POINT = 0.01  # one percentage point of a vol or a rate, for which vega and rho are quoted
INSTANT = 1e-9  # years; times closer than this are one moment
MAX_VOL = 5.0  # a larger vol is more likely a percentage typed without its % sign
