"""An option on the average short rate under Hull and White's model, dr = (θ(t) − a r) dt + σ dW.

Source: Dai and Lyuu, section 3. Tests: tests/papers/test_rates.py.
"""

from typing import NamedTuple

import numpy as np

from xlasian.core.units import Array


class RateOption(NamedTuple):
    """The contract and its market. A call pays the average rate less K."""

    years: Array  # of the zero curve, rising
    zeros: Array  # continuous rates, linear between those years and flat outside
    K: float
    a: float  # the speed of mean reversion
    sigma: float
    T: float
    sign: float  # 1 for a call, -1 for a put
    american: bool

    def zero(self, times: Array | float) -> Array:
        """The zero rate to each of these times."""
        return np.asarray(np.interp(times, self.years, self.zeros))
