"""The option on a continuous average of the short rate, per unit of notional: its dates, and what it will cost."""

import math
from itertools import pairwise

import numpy as np

from xlasian.core import deterministic
from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost, Job
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers import american
from xlasian.pricers.kernels import continuous_rate

MAX_DECAY = 12  # a × T; past it the earliest steps of the Brownian motion's clock are lost in rounding
_STEPS = 48  # in the coarsest set of dates
_STEPS_PER_DECAY = 8  # more, for each unit of a × T
# The knots that are made dates: so many that bend most, and any other that stands this far out from its neighbours.
_SHARPEST = 64
_JAG = 4e-6
_MAX_KNOTS = 400  # which take about a second
_CLOSEST = 1e-4  # of two knots, in √(t/T); closer ones would make the grids fine for no gain
_FLAT = 1e-9  # a change of slope, in rate a year, that is only rounding
_CALM_DATES = 5000  # searched when there is no volatility


def limit_job(option: RateOption) -> Job[float]:
    if not option.american:
        return Job(lambda: continuous_rate.european(option, option.T))
    if option.a * option.T > MAX_DECAY:
        raise OutOfRange(f"a × T is {option.a * option.T:g}, over {MAX_DECAY}, too much for the American limit: give N")
    if option.sigma * math.sqrt(option.T) < deterministic.AMERICAN_CALM:
        times = np.append(np.linspace(0, option.T, _CALM_DATES), option.years.clip(0, option.T))
        return Job(
            lambda: max(continuous_rate.european(option, time) for time in times),
            Cost(len(times) * SECONDS.spilled_cell),
        )
    times = exercise_times(option)
    cost = american.cost(continuous_rate.dates(option, times), option.sigma, continuous_rate.FINENESS)
    cost = cost.times(american.share_of_cost(american.STRIDES))
    # The European price is exact, so it is a floor that the grids' error could otherwise cross.
    return Job(lambda: max(by_quadrature(option, times), continuous_rate.european(option, option.T)), cost)


def by_quadrature(option: RateOption, times: Array) -> float:
    holding = [
        continuous_rate.holding(option, continuous_rate.dates(option, times[::stride])) for stride in american.STRIDES
    ]
    return max(float(american.TO_LIMIT @ holding), continuous_rate.european(option, 0.0))


def exercise_times(option: RateOption, finer: float = 1.0) -> Array:
    """The finest set. It is even in √t between the curve's knots, and every set has the knots themselves: the forward
    rate jumps there, so that is where exercise tends to happen."""
    steps = finer * (_STEPS + _STEPS_PER_DECAY * option.a * option.T)
    roots = [np.zeros(1)]
    for low, high in pairwise(_knots(option)):
        count = max(american.STRIDES) * max(round(steps * (high - low)), 1)
        roots.append(np.linspace(low, high, count + 1)[1:])
    return option.T * np.concatenate(roots) ** 2


def _knots(option: RateOption) -> list[float]:
    """0, 1, and √(t/T) of the knots that matter."""
    gaps = np.diff(option.years)
    bends = np.abs(np.diff(np.diff(option.zeros) / gaps, prepend=0, append=0))
    jags = bends * np.minimum(np.append(gaps, option.T), np.append(option.T, gaps))
    inside = np.flatnonzero((option.years < option.T) & (bends > _FLAT))
    ranked = inside[np.argsort(-bends[inside], kind="stable")]
    rest = ranked[_SHARPEST:]
    kept = [0.0, 1.0]
    for knot in [*ranked[:_SHARPEST], *rest[jags[rest] > _JAG]][:_MAX_KNOTS]:
        root = math.sqrt(option.years[knot] / option.T)
        if all(abs(root - other) > _CLOSEST for other in kept):
            kept.append(root)
    return sorted(kept)
