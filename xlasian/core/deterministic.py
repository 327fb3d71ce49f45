"""Options with nothing left to chance, priced here so that no method meets a grid of zero width.

Certain exercise needs no case of its own: it is a limit of Black's formula, and grids are exact on a straight line.
"""

import math

import numpy as np

from xlasian.core import early_exercise
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array

# Values of σ√T below which chance is worth far less than the error of the methods that would otherwise be used.
AMERICAN_MIN_DEVIATION = 1e-8
_EUROPEAN_MIN_DEVIATION = 1e-12
_CONTINUOUS_DATES = 2**16  # this many dates stand for a continuous average, whose price is then within 1e-9


def is_deterministic(option: Resolved) -> bool:
    """Whether the vol or the time is so small that the spot may be taken to follow its forward."""
    min_deviation = AMERICAN_MIN_DEVIATION if option.american else _EUROPEAN_MIN_DEVIATION
    return option.sigma * math.sqrt(option.T) < min_deviation


def price(option: Resolved) -> float:
    """The present value of the payoff if the spot follows its forward, on the best date if the option is American."""
    return max(0.0, float(discounted_payoffs(option).max()))


def discounted_payoffs(option: Resolved) -> Array:
    """The present value of exercise on each date that allows it, if the spot follows its forward. It may be below 0."""
    if option.schedule.start is None:
        dates = early_exercise.scheduled(option)
    else:
        dates = early_exercise.continuous(option, np.linspace(0, 1, _CONTINUOUS_DATES) ** 2)
    log_growths = (option.r - option.q) * dates.times
    summands = log_growths if option.geometric else np.exp(log_growths)
    contributions = (dates.weights_before + dates.weights_after) * summands
    # Today's contribution is in the known sum already. What a date adds after exercise is not in its own sum.
    sums = dates.known_sums + np.cumsum(contributions) - contributions[0] - dates.weights_after * summands

    can_exercise = (dates.weights_so_far > 0) & option.american
    can_exercise[0] &= option.schedule.allows_exercise_today
    can_exercise[-1] = True
    spots = option.S * np.exp(log_growths[can_exercise])
    means = sums[can_exercise] / dates.weights_so_far[can_exercise]
    discounts = np.exp(-option.r * dates.times[can_exercise])
    return early_exercise.payoffs(option, spots, means) * discounts
