"""Turnbull and Wakeman's approximation, as Wang's section I gives it."""

import math

from xlasian.core.resolved import Resolved
from xlasian.papers.kernels import two_moments
from xlasian.pricers import european


def tw_price(option: Resolved) -> float:
    start = option.schedule.start
    if start is None:
        return european.price(two_moments.values, option)
    amount = option.S * (1 - option.schedule.fixed)
    value = two_moments.continuous(
        amount, option.r - option.q, option.sigma, start, option.T - start, option.K - option.known, option.sign
    )
    return math.exp(-option.r * option.T) * value
