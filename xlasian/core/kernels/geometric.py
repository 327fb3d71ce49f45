"""The European option on a geometric average, which is lognormal: exact for any schedule and either strike.

With u(t) the weight that has yet to fix, log(G/S) is the known part plus ∫ u d(log S). So

    E[G] = S exp(known + (r − q) ∫u + σ² (∫u² − ∫u) / 2),    Var[log G] = σ² ∫u²,    Var[log(S_T / G)] = σ² ∫(1 − u)²

Source: Kemna and Vorst (1990); a floating strike is Margrabe's exchange option (1978). Cost: one pass over the fixings.
Tests: tests/papers/test_formulas.py.
"""

import math
from typing import NamedTuple

from xlasian.core.kernels.jit import brief
from xlasian.core.units import Array


class Exposure(NamedTuple):
    """The years for which a geometric average is exposed to the spot's drift and variance: integrals up to expiry."""

    drift_time: float  # ∫u
    variance_time: float  # ∫u², which times σ² is the variance for a fixed strike
    floating_variance_time: float  # ∫(1 − u)², which times σ² is the variance for a floating strike

    def mean(self, carry: float, sigma: float) -> float:
        """E[G], as a multiple of what G would be if every open fixing equalled today's spot."""
        return math.exp(carry * self.drift_time + sigma**2 * (self.variance_time - self.drift_time) / 2)


@brief
def _integrals(times: Array, weights: Array, T: float) -> tuple[float, float, float]:
    """∫u, ∫u² and ∫(1 − u)², summed back from expiry. u starts at the open weight, and steps down at each fixing."""
    of_u = of_u_squared = of_rest_squared = 0.0
    u = 0.0
    step_end = T
    for k in range(len(times), -1, -1):
        step_start = times[k - 1] if k else 0.0
        length = step_end - step_start
        of_u += length * u
        of_u_squared += length * u**2
        of_rest_squared += length * (1 - u) ** 2
        u += weights[k - 1] if k else 0.0
        step_end = step_start
    return of_u, of_u_squared, of_rest_squared


def of_fixings(times: Array, weights: Array, T: float) -> Exposure:
    """The integrals for the open fixings at these times."""
    return Exposure(*_integrals(times, weights, T))


def of_continuous(wait: float, length: float, weight: float) -> Exposure:
    """The integrals for a continuous average. u is the open `weight` during the wait, then falls evenly to 0."""
    return Exposure(
        drift_time=weight * (wait + length / 2),
        variance_time=weight**2 * (wait + length / 3),
        floating_variance_time=wait * (1 - weight) ** 2 + length * (1 - weight + weight**2 / 3),
    )
