"""Kemna and Vorst's price on a geometric average, as Wang's section I gives it."""

import math

from xlasian.core.kernels.black import black
from xlasian.core.resolved import Resolved


def price(option: Resolved) -> float:
    schedule, exposure = option.schedule, option.exposure()
    carry, variance = option.r - option.q, option.sigma**2
    mean = option.S * (schedule.so_far / option.S) ** schedule.fixed * exposure.mean(carry, option.sigma)
    if option.floating:
        final = option.S * math.exp(carry * option.T)
        value = black(final, mean, variance * exposure.fixed_squared, option.sign)
    else:
        value = black(mean, option.K, variance * exposure.open_squared, option.sign)
    return math.exp(-option.r * option.T) * value
