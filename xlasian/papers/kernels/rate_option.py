"""An option on the average short rate under Hull and White's model, dr = (θ(t) − a r) dt + σ dW."""

from typing import NamedTuple

import numpy as np

from xlasian.core.units import Array


class RateOption(NamedTuple):
    years: Array  # of the zero curve, rising
    zeros: Array  # continuous rates, linear between those years and flat outside
    K: float
    a: float
    sigma: float
    T: float
    sign: float
    american: bool

    def zero(self, times: Array | float) -> Array:
        return np.asarray(np.interp(times, self.years, self.zeros))
