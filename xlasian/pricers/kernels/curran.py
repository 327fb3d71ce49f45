"""The sum conditioned on its geometric counterpart, which leaves one Gaussian factor z and a closed form.

With amounts a, and b the covariance of each logarithm with z, the sum's mean given z is Σ aᵢ exp(bᵢz − bᵢ²/2).
That rises with z, and crosses the strike at z*. So

    put = K N(z*) − Σ aᵢ N(z* − bᵢ)

Source: Curran (1994), with the crossing solved exactly as in Lord (2006). Cost: a few passes over the fixings.
It ignores the variance that conditioning leaves, so it is a lower bound, and loosens as σ²T grows.
Tests: tests/pricers/test_futures.py and test_true_price.py.
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.black import normal_cdf
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array

FARTHEST = 37.0  # of z: its tail is 1e-300, and no term exp(bz − b²/2) can yet overflow
_CONVERGED = 1e-7  # a step of z that ends the search; the value is flat at z*, so its error is the square of that in z*
_MAX_STEPS = 100  # of Newton's method


@kernel
def crossing(amounts: Array, loadings: Array, strike: float, z: float) -> float:
    """z*, at which Σ aᵢ exp(bᵢz − bᵢ²/2) is the strike.

    It is found from the guess `z` by Newton's method on the logarithm of that sum, which is convex.
    """
    for _ in range(_MAX_STEPS):
        total = slope = 0.0
        for k in range(len(amounts)):
            term = amounts[k] * math.exp(loadings[k] * (z - loadings[k] / 2))
            total += term
            slope += term * loadings[k]
        previous = z
        if slope > 0:
            z -= math.log(total / strike) * (total / slope)
        else:  # every term that moves with z has underflowed
            z += 1.0 if total < strike else -1.0
        z = min(max(z, -FARTHEST), FARTHEST)
        if abs(z - previous) < _CONVERGED:
            break
    return z


@kernel
def one_factor_value(amounts: Array, loadings: Array, strike: float, sign: float, z: float) -> float:
    """The value of exercising wherever the factor is beyond z, which at z* is the option's value:

    sign × (Σ aᵢ N(sign × (bᵢ − z)) − K N(−sign × z))
    """
    value = -strike * normal_cdf(-sign * z)
    for k in range(len(amounts)):
        value += amounts[k] * normal_cdf(sign * (loadings[k] - z))
    return sign * value


@compiled
def standardise(shares: Array, covariances: Array) -> float:
    """Turns each logarithm's covariance with Σ share × logarithm into its loading b, in place.

    Returns the deviation of that sum.
    """
    deviation = math.sqrt(max(basket.dot(shares, covariances), 0.0))
    for k in range(len(covariances)):
        covariances[k] = covariances[k] / deviation if deviation else 0.0
    return deviation


@compiled
def values(baskets: Baskets, strikes: Array, sign: float) -> Array:
    """Curran's lower bound, undiscounted, by row and strike."""
    by_row = np.empty((len(baskets.forwards), len(strikes)))
    for row in range(len(by_row)):
        terms = basket.row(baskets, row)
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
                value = one_factor_value(terms.amounts, loadings, strike, sign, z)
            by_row[row, k] = max(value, 0.0)
    return by_row
