"""Black's and Bachelier's formulas, undiscounted, with their limits: no variance, and certain exercise.

Source: Black (1976), Bachelier (1900). Tests: tests/papers/test_formulas.py.
"""

import math

from xlasian.core.kernels.jit import compiled

_MAX_VARIANCE = 1e4  # here Black's value has long reached its limit, and infinity would give no number
_CERTAIN_DEVIATIONS = 40  # past which a Gaussian's tail is below the smallest float


@compiled
def normal_cdf(x: float) -> float:
    return 0.5 * math.erfc(-x * math.sqrt(0.5))


@compiled
def normal_density(x: float) -> float:
    return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)


@compiled
def black(forward: float, strike: float, variance: float, sign: float) -> float:
    """The mean of max(sign × (X − K), 0) for a lognormal X of mean F, whose logarithm has variance v:

    sign × (F N(sign × d) − K N(sign × (d − √v))),    d = log(F / K) / √v + √v / 2
    """
    if variance <= 0 or strike <= 0 or forward <= 0:
        return max(0.0, sign * (forward - strike))
    deviation = math.sqrt(min(variance, _MAX_VARIANCE))
    d = math.log(forward / strike) / deviation + deviation / 2
    return max(0.0, sign * (forward * normal_cdf(sign * d) - strike * normal_cdf(sign * (d - deviation))))


@compiled
def bachelier(forward: float, strike: float, variance: float, sign: float) -> float:
    """The mean of max(sign × (X − K), 0) for a Gaussian X of mean F and variance v:

    √v (d N(d) + φ(d)),    d = sign × (F − K) / √v
    """
    gain = sign * (forward - strike)
    deviation = math.sqrt(max(variance, 0.0))
    if abs(gain) >= _CERTAIN_DEVIATIONS * deviation:
        return max(0.0, gain)
    d = gain / deviation
    return max(0.0, gain * normal_cdf(d) + deviation * normal_density(d))
