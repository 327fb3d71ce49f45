"""The sum conditioned on its geometric counterpart, which leaves one Gaussian factor z and a closed form.

With amounts a, and b the covariance of each logarithm with z, the sum's mean given z is Σ aᵢ exp(bᵢz − bᵢ²/2).
That rises with z, and crosses the strike at z*. So

    put = K N(z*) − Σ aᵢ N(z* − bᵢ)

Source: Curran (1994), with the crossing solved exactly as in Lord (2006). Cost: a few passes over the fixings.
It ignores the variance that conditioning leaves, so it is a lower bound, and loosens as σ²T grows.
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.black import normal_cdf
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array

FARTHEST = 37.0  # of z: its tail is 1e-300, and no term exp(bz − b²/2) can yet overflow
_SETTLED = 1e-7  # a step of z; the value is flat at z*, so its error is the square of that in z*
_MAX_STEPS = 100


@kernel
def crossing(amounts: Array, loadings: Array, strike: float, z: float) -> float:
    """z*, from a first guess, by Newton's method on the logarithm of the sum, which is convex."""
    for _ in range(_MAX_STEPS):
        total = slope = 0.0
        for k in range(len(amounts)):
            term = amounts[k] * math.exp(loadings[k] * (z - loadings[k] / 2))
            total += term
            slope += term * loadings[k]
        earlier = z
        if slope > 0:
            z -= math.log(total / strike) * (total / slope)
        else:  # every term that moves with z has underflowed
            z += 1.0 if total < strike else -1.0
        z = min(max(z, -FARTHEST), FARTHEST)
        if abs(z - earlier) < _SETTLED:
            break
    return z


@kernel
def one_factor(amounts: Array, loadings: Array, strike: float, sign: float, z: float) -> float:
    """The value of exercising wherever the factor is beyond z. At z* that is the option's."""
    value = -strike * normal_cdf(-sign * z)
    for k in range(len(amounts)):
        value += amounts[k] * normal_cdf(sign * (loadings[k] - z))
    return sign * value


@compiled
def standardise(shares: Array, covariances: Array) -> float:
    """Turn covariances with Σ share × logarithm into loadings, in place. Gives that sum's deviation."""
    deviation = math.sqrt(max(basket.dot(shares, covariances), 0.0))
    for k in range(len(covariances)):
        covariances[k] = covariances[k] / deviation if deviation else 0.0
    return deviation


@compiled
def values(baskets: Baskets, strikes: Array, sign: float) -> Array:
    found = np.empty((len(baskets.forwards), len(strikes)))
    for number in range(len(found)):
        terms = basket.row(baskets, number)
        certain = basket.take_certain(terms)
        mean = basket.total(terms.amounts)
        shares = terms.amounts * (1 / mean if mean else 0.0)
        loadings = basket.covariance_with(terms, shares)
        standardise(shares, loadings)
        for k in range(len(strikes)):
            strike = strikes[k] - certain
            value = sign * (mean - strike)
            if strike > 0 and mean > 0:
                z = crossing(shares, loadings, strike / mean, 0.0)
                value = one_factor(terms.amounts, loadings, strike, sign, z)
            found[number, k] = max(value, 0.0)
    return found
