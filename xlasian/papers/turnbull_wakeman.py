"""Turnbull and Wakeman's approximation, as Wang's section I gives it."""

import math

from xlasian.core.resolved import Resolved
from xlasian.papers.kernels import two_moments


def price(option: Resolved) -> float:
    start = option.schedule.start
    if start is None:
        return option.price_on_fixings(two_moments.values)
    amount = option.S * (1 - option.schedule.fixed)
    value = two_moments.continuous(
        amount, option.r - option.q, option.sigma, start, option.T - start, option.K - option.known, option.sign
    )
    return math.exp(-option.r * option.T) * value
