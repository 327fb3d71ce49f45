"""Options with nothing left to chance, settled here so that no method meets a grid of zero width.

Certain exercise needs no case of its own: it is a limit of Black's formula, and grids are exact on a straight line.
"""

import math

import numpy as np

from xlasian.core import exercise_dates
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array

# Values of σ√T at which chance is worth far less than the error of the methods that this spares.
AMERICAN_CALM = 1e-8
_EUROPEAN_CALM = 1e-12
_DATES = 2**16  # of a continuous average, which is then within 1e-9


def is_deterministic(option: Resolved) -> bool:
    return option.sigma * math.sqrt(option.T) < (AMERICAN_CALM if option.american else _EUROPEAN_CALM)


def price(option: Resolved) -> float:
    """The payoff along the forward, at the best date if American."""
    return max(0.0, float(gains(option).max()))


def gains(option: Resolved) -> Array:
    """The present value of exercise on each date that allows it."""
    schedule = option.schedule
    if schedule.start is None:
        days = exercise_dates.scheduled(option)
    else:
        days = exercise_dates.continuous(option, np.linspace(0, 1, _DATES) ** 2)
    logs = (option.r - option.q) * days.times
    terms = logs if option.geometric else np.exp(logs)
    added = (days.before + days.after) * terms
    totals = days.known + np.cumsum(added) - added[0] - days.after * terms  # `known` has today's term already

    allowed = (days.counted > 0) & option.american
    allowed[0] &= schedule.fixes_today or schedule.start == 0
    allowed[-1] = True
    paid = exercise_dates.gains(option, option.S * np.exp(logs[allowed]), totals[allowed] / days.counted[allowed])
    return paid * np.exp(-option.r * days.times[allowed])
