"""The average still to come, taken as lognormal with its true mean and variance. What is known moves the strike.

    value = Black(E[A], K, log(1 + Var[A] / E[A]²))

Cost: fixings × contracts. Weak at high volatility and long expiry, where the average is far from lognormal.
Source: Turnbull and Wakeman (1991) and Levy (1992), in Wang, section I. Tests: tests/papers/test_formulas.py.
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.black import black
from xlasian.core.kernels.exponential import exp_difference
from xlasian.core.kernels.jit import brief, compiled
from xlasian.core.units import Array


@compiled
def values(baskets: Baskets, strikes: Array, sign: float) -> Array:
    """The undiscounted value of an option on fixings, by row of the baskets and by strike."""
    undiscounted = np.empty((len(baskets.forwards), len(strikes)))
    for row in range(len(undiscounted)):
        fixings = basket.row(baskets, row)
        certain = basket.take_certain(fixings)
        means, covariance = basket.run_moments(fixings, basket.run_bounds(fixings, math.inf))
        mean = basket.total(means)
        variance = math.log1p(basket.total(covariance.ravel()) / mean**2) if mean else 0.0
        for k, strike in enumerate(strikes):
            undiscounted[row, k] = black(mean, strike - certain, variance, sign)
    return undiscounted


@brief
def continuous(amount: float, carry: float, sigma: float, wait: float, length: float, K: float, sign: float) -> float:
    """The undiscounted value on a continuous average that starts after a wait, of a price that is `amount` today.

    With g = carry × length and v = σ² × length, E[A] is exp[0, g] and Var[A] is 2v × exp[0, g, 2g, 2g + v], in units of
    the price at the start. The brackets are divided differences.
    """
    growth = carry * length
    accrued = sigma**2 * length
    mean = exp_difference((0.0, growth))
    average_variance = 2 * accrued * exp_difference((0.0, growth, 2 * growth, 2 * growth + accrued))
    variance = sigma**2 * wait + math.log1p(average_variance / mean**2)
    return black(amount * math.exp(carry * wait) * mean, K, variance, sign)
