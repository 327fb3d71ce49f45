"""The option on a continuous average of the short rate, per unit of notional: its dates, and what it will cost."""

import math
from itertools import pairwise

import numpy as np

from xlasian.core import deterministic
from xlasian.core.cost import Cost
from xlasian.core.job import Job
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers import american_grids
from xlasian.pricers.american_grids import COARSE_STRIDE, STRIDES, TO_LIMIT
from xlasian.pricers.kernels import continuous_rate

_MAX_DECAY = 12  # a × T; past it the earliest steps of the Brownian motion's clock are lost in rounding
_STEPS = 48  # in the coarsest set of dates
_STEPS_PER_DECAY = 8  # more, for each unit of a × T
_CALM_DATES = 5000  # searched for the best one when there is no volatility

# Which knots of the zero curve are made dates.
_SHARPEST_KNOTS = 64  # so many of those that bend most
_LEAST_JAG = 4e-6  # and any other whose rate stands this far out from its neighbours'
_MAX_KNOTS = 400  # which take about a second
_CLOSEST_KNOTS = 1e-4  # in √(t/T); closer ones would make the grids fine for no gain
_LEAST_BEND = 1e-9  # a change of slope, in rate a year, below which it is only rounding


def limit_job(option: RateOption) -> Job[float]:
    """The job that gives the price to which the rate tree tends as its steps grow many."""
    if not option.american:
        return Job(lambda: continuous_rate.european(option, option.T))
    decay = option.a * option.T
    if decay > _MAX_DECAY:
        raise OutOfRange(f"a × T is {decay:g}, over {_MAX_DECAY}, too much for the American limit: give N")
    if option.sigma * math.sqrt(option.T) < deterministic.AMERICAN_MIN_DEVIATION:
        return _best_date_job(option)

    times = exercise_times(option)
    finest_run = american_grids.cost(continuous_rate.dates(option, times), option.sigma, continuous_rate.FINENESS)

    def run() -> float:
        # The European price is exact, so it is a floor that the grids' error could otherwise cross.
        return max(by_quadrature(option, times), continuous_rate.european(option, option.T))

    return Job(run, finest_run.times(american_grids.relative_cost(STRIDES)))


def _best_date_job(option: RateOption) -> Job[float]:
    """The job for an American option with no volatility, which is worth what exercise pays on its best date."""
    times = np.append(np.linspace(0, option.T, _CALM_DATES), option.years.clip(0, option.T))

    def run() -> float:
        return max(continuous_rate.european(option, time) for time in times)

    return Job(run, Cost(len(times) * SECONDS.spilled_cell))


def by_quadrature(option: RateOption, times: Array) -> float:
    """The American price, extrapolated from three sets of dates of which `times` is the finest."""
    schedules = [continuous_rate.dates(option, times[::stride]) for stride in STRIDES]
    holding_values = [continuous_rate.holding_value(option, schedule) for schedule in schedules]
    exercised_today = continuous_rate.european(option, 0.0)
    return max(float(TO_LIMIT @ holding_values), exercised_today)


def exercise_times(option: RateOption, finer: float = 1.0) -> Array:
    """The finest set of exercise dates, in years. `finer` multiplies their number, to measure the error.

    They are even in √t between the curve's knots, and every set has the knots themselves: the forward rate jumps there,
    so that is where exercise tends to happen.
    """
    coarse_steps = finer * (_STEPS + _STEPS_PER_DECAY * option.a * option.T)
    roots = [np.zeros(1)]  # √(t/T)
    for low, high in pairwise(_knot_roots(option)):
        steps = COARSE_STRIDE * max(round(coarse_steps * (high - low)), 1)
        roots.append(np.linspace(low, high, steps + 1)[1:])
    return option.T * np.concatenate(roots) ** 2


def _knot_roots(option: RateOption) -> list[float]:
    """√(t/T) of today, of expiry and of the knots that are made dates, rising."""
    roots = [0.0, 1.0]
    for knot in _notable_knots(option):
        root = math.sqrt(option.years[knot] / option.T)
        if all(abs(root - kept) > _CLOSEST_KNOTS for kept in roots):
            roots.append(root)
    return sorted(roots)


def _notable_knots(option: RateOption) -> list[int]:
    """The rows of the zero curve, before expiry, at which it bends enough to matter: the sharpest first."""
    gaps = np.diff(option.years)
    slopes = np.diff(option.zeros) / gaps
    bends = np.abs(np.diff(slopes, prepend=0, append=0))  # the curve is flat beyond its ends
    shorter_gaps = np.minimum(np.append(gaps, option.T), np.append(option.T, gaps))  # of the two beside each knot
    jags = bends * shorter_gaps

    candidates = np.flatnonzero((option.years < option.T) & (bends > _LEAST_BEND))
    ranked = candidates[np.argsort(-bends[candidates], kind="stable")]
    sharpest, milder = ranked[:_SHARPEST_KNOTS], ranked[_SHARPEST_KNOTS:]
    jagged = milder[jags[milder] > _LEAST_JAG]
    return [*sharpest, *jagged][:_MAX_KNOTS]
