"""The European option on a geometric average, which is lognormal: exact for any schedule and either strike.

With u(t) the weight that has yet to fix, log(G/S) is the known part plus ∫ u d(log S). So

    E[G] = S exp(known + (r − q) ∫u + σ² (∫u² − ∫u) / 2),    Var[log G] = σ² ∫u²,    Var[log(S_T / G)] = σ² ∫(1 − u)²

Source: Kemna and Vorst (1990); a floating strike is Margrabe's exchange option (1978). Cost: one pass over the fixings.
"""

import math
from typing import NamedTuple

from xlasian.core.kernels.jit import brief
from xlasian.core.units import Array


class Exposure(NamedTuple):
    """Integrals over time, from today to expiry."""

    open: float  # of u
    open_squared: float  # of u²
    fixed_squared: float  # of (1 − u)²

    def mean(self, carry: float, sigma: float) -> float:
        """Of G, in units of the spot, for the fixings to come."""
        return math.exp(carry * self.open + sigma**2 * (self.open_squared - self.open) / 2)


@brief
def _integrals(times: Array, weights: Array, T: float) -> tuple[float, float, float]:
    """u is a step function, which starts at the open weight and falls at each fixing."""
    first = second = rest = u = 0.0
    later = T
    for k in range(len(times), -1, -1):
        time = times[k - 1] if k else 0.0
        first += (later - time) * u
        second += (later - time) * u**2
        rest += (later - time) * (1 - u) ** 2
        u += weights[k - 1] if k else 0.0
        later = time
    return first, second, rest


def of_fixings(times: Array, weights: Array, T: float) -> Exposure:
    return Exposure(*_integrals(times, weights, T))


def of_continuous(wait: float, length: float, weight: float) -> Exposure:
    """u is the open weight during the wait, and then falls evenly to 0."""
    return Exposure(
        open=weight * (wait + length / 2),
        open_squared=weight**2 * (wait + length / 3),
        fixed_squared=wait * (1 - weight) ** 2 + length * (1 - weight + weight**2 / 3),
    )
