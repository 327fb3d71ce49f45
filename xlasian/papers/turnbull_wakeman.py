"""Turnbull and Wakeman's approximation: an arithmetic average taken as lognormal, with its true M₁ and M₂.

    price = exp(−rT) × Black(M₁, K, log(M₂ / M₁²))

Source: Wang, section I. Tests: tests/papers/test_formulas.py.
"""

import math

from xlasian.core.resolved import Resolved
from xlasian.papers.kernels import two_moments


def price(option: Resolved) -> float:
    """The price of a European fixed strike, on fixings or on a continuous average."""
    start = option.schedule.start
    if start is None:
        return option.price_on_fixings(two_moments.values)
    open_amount = option.S * (1 - option.schedule.fixed_weight)
    open_strike = option.K - option.past_contribution
    carry = option.r - option.q
    value = two_moments.continuous(open_amount, carry, option.sigma, start, option.T - start, open_strike, option.sign)
    return math.exp(-option.r * option.T) * value
