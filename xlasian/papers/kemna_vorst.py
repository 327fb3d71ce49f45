"""Kemna and Vorst's price on a geometric average G: Black's formula, as G is lognormal.

    price = exp(−rT) × Black(E[G], K, Var[log G])

Source: Wang, section I. `core.kernels.geometric` has the moments. Tests: tests/papers/test_formulas.py.
"""

import math

from xlasian.core.kernels.black import black
from xlasian.core.resolved import Resolved


def price(option: Resolved) -> float:
    """The exact price of the European option. A floating strike exchanges the average for the final spot."""
    schedule, exposure = option.schedule, option.exposure()
    carry, variance = option.r - option.q, option.sigma**2
    past_factor = (schedule.past_average / option.S) ** schedule.fixed_weight
    expected_average = option.S * past_factor * exposure.mean(carry, option.sigma)
    if option.floating:
        forward = option.S * math.exp(carry * option.T)
        value = black(forward, expected_average, variance * exposure.floating_variance_time, option.sign)
    else:
        value = black(expected_average, option.K, variance * exposure.variance_time, option.sign)
    return math.exp(-option.r * option.T) * value
