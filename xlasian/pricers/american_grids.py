"""The dates and the grids on which an American option is stepped, and what a run on them costs.

With fixings the dates are the contract's own. A continuous average is the limit of ever more dates, extrapolated from
three sets of them. The error grows with σ√T, so the grids do too. Their constants are fitted, by `benchmarks.accuracy`,
to an error of 2e-5 of spot.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core import early_exercise
from xlasian.core.cost import Cost
from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array
from xlasian.pricers.kernels.american import quadrature
from xlasian.pricers.kernels.american.states import Fineness
from xlasian.pricers.kernels.extrapolation import weights_to_limit

# The three sets of dates take every fourth, every second and every one of the finest set's.
COARSE_STRIDE, MIDDLE_STRIDE, FINE_STRIDE = STRIDES = 4, 2, 1
# Exercise on n dates loses in 1/n, and then in 1/n^1.5 and 1/n², which one power between them all but cancels.
TO_LIMIT = weights_to_limit([1 / stride for stride in STRIDES], (1, 1.75))

# How many dates a continuous average has, and where.
_FIXED_STEPS = 32  # in the coarsest set, for a fixed strike
_FLOATING_STEPS = 64  # a floating strike has one state fewer, so it can afford more
_PLAIN_DEVIATION = 0.7  # σ√T, up to which the grids need not grow; the `widening` is σ√T over this
_STEP_GROWTH = 0.7  # the power of the widening by which the steps multiply
_EARLY_STEPS = 0.12  # added for each unit of the logarithm of √time, back to the time in which exercise is decided
_SHORTEST_DECISION = 1e-8  # the least of that time, as a share of T; exercise so brief is worth less than the error
_JUST_BEGUN = 0.02  # the weight of the past, below which the three sets of dates need handicaps
_TABLE_POINTS = 1000  # by which the grading of dates is inverted; the table's error only shifts a date a little

# How fine the grids of spots and of sums are.
_FLOATING_SPOTS = 3.0  # the fineness of a floating strike's one grid
_BROAD_SUMS = 1.6  # the fineness of the sums, when the first steps are not short and so leave the payoff's corner sharp
_FEW_DATES = 64  # below this, dates leave few errors to cancel one another, and are cheap: spots get finer
_MOST_REFINING = 2.5  # the most by which they then do

# What a run costs.
_WINDOW_SUMS = 80  # in a row's window, at a fineness of 1
_DOUBLING_VARIANCE = 40  # the σ²T at which they are twice as many
_FLOATING_BYTES = 24  # a state's value on two dates, and its weight in a step
_ROW_BYTES = 3000  # three tables, and the widest window is some four times the mean
_COST_POWER = 1.5  # of the number of dates


class AmericanGrids(NamedTuple):
    """The choices that are made once for an option, and held in every bumped market."""

    fineness: Fineness
    shares: Array | None = None  # a continuous average's finest dates, from 0 to 1 over the period that is left
    just_begun: bool = False  # a continuous average has a past, but a very short one


def choose_grids(option: Resolved, finer: float = 1.0) -> AmericanGrids:
    """The grids that bring this option within the stated error. `finer` refines them all, to measure that error."""
    schedule = option.schedule
    widening = max(1.0, option.sigma * math.sqrt(option.T) / _PLAIN_DEVIATION)
    spots = finer * (_FLOATING_SPOTS if option.floating else 1.0)
    sums = finer * math.sqrt(widening) * (1.0 if schedule.start == 0 else _BROAD_SUMS)
    if schedule.start is None:
        sparseness = math.sqrt(_FEW_DATES / (len(schedule.times) + 1))
        refining = min(max(1.0, sparseness), _MOST_REFINING)
        return AmericanGrids(Fineness(spots * refining, sums))

    growth = abs(option.r - option.q) * option.T
    usual_steps = _FLOATING_STEPS if option.floating else _FIXED_STEPS
    steps = finer * usual_steps * (widening + growth / 2) ** _STEP_GROWTH
    roots = _graded_points(steps, _decision_time(option)) if schedule.fixed_weight else _even_points(steps)
    # Steps are shortest where the exercise boundary moves fastest: the start and, for a floating strike, expiry.
    shares = np.sin(roots * math.pi / 2) ** 2 if option.floating else roots**2
    return AmericanGrids(Fineness(spots, sums), shares, just_begun=0 < schedule.fixed_weight < _JUST_BEGUN)


def dates(option: Resolved, grids: AmericanGrids, stride: int) -> ExerciseDates:
    """The dates of exercise: the option's fixings, or for a continuous average the set that has this stride."""
    if grids.shares is None:
        return early_exercise.scheduled(option)
    return early_exercise.continuous(option, grids.shares[::stride])


def _even_points(steps: float) -> Array:
    """Evenly spaced points from 0 to 1 for the finest set of dates, such that the coarsest has about so many steps."""
    return np.linspace(0, 1, COARSE_STRIDE * round(steps) + 1)


def _graded_points(steps: float, decision_time: float) -> Array:
    """Points v from 0 to 1 that gather near 0: they are even in v + _EARLY_STEPS × asinh(v / √decision_time)."""
    scale = math.sqrt(decision_time)
    angles = np.linspace(0, math.asinh(1 / scale), _TABLE_POINTS)  # asinh(v / scale)
    lengths = scale * np.sinh(angles) + _EARLY_STEPS * angles
    even_lengths = lengths[-1] * _even_points(steps * lengths[-1])
    points = np.sinh(np.interp(even_lengths, lengths, angles))
    return points / points[-1]


def _decision_time(option: Resolved) -> float:
    """The time in which early exercise is decided, as a share of T, for a continuous average that has a past.

    An average of a short past runs to the spot at a speed of |log(A/S)| / past. Chance moves the value of holding by
    about σ√t / 2, so the choice is open only until the one overtakes the other, or the past is outweighed.
    """
    schedule = option.schedule
    past = schedule.fixed_weight / (1 - schedule.fixed_weight)  # its length, as a share of T
    distance = abs(math.log(schedule.past_average / option.S))
    overtaken = option.T * (option.sigma * past / (2 * distance)) ** 2 if distance else math.inf
    return max(min(past, overtaken), _SHORTEST_DECISION)


def cost(schedule: ExerciseDates, sigma: float, fineness: Fineness, is_floating: bool = False) -> Cost:
    """The cost of one run on these dates. It counts each date's rows as `quadrature.spacing` spaces them."""
    times, steps = schedule.times[1:], np.diff(schedule.times)
    next_steps = np.append(steps[1:], np.inf)
    deviations = sigma * np.sqrt(times)

    # By date: the rows to a deviation of the spot that the steps need and that a corner needs, and the rows in all.
    for_steps = np.sqrt(times / steps + times / next_steps) / quadrature.SPACING
    for_corner = np.maximum(quadrature.PER_DEVIATION, deviations / quadrature.WIDEST_GAP)
    rows_per_deviation = np.maximum(for_steps, for_corner) * fineness.spots
    rows = (2 * quadrature.REACH + deviations) * rows_per_deviation
    if is_floating:
        return Cost(SECONDS.floating_state * float(rows.sum()) * fineness.spots, _FLOATING_BYTES * float(rows.max()))

    # With a fixed strike each row has a window of sums, and each sum a term, or tap, for every row that a step reaches.
    window_sums = _WINDOW_SUMS * fineness.sums * (1 + float(deviations[-1]) ** 2 / _DOUBLING_VARIANCE)
    taps = (2 * quadrature.BAND + sigma * np.sqrt(steps)) * np.sqrt(steps / times) * rows_per_deviation
    rows_before = np.append(1, rows[:-1])  # today has one
    seconds_per_sum = SECONDS.fixed_state * rows.sum() + SECONDS.fixed_tap * rows_before @ taps
    seconds = float(seconds_per_sum) * window_sums + SECONDS.date_pair * len(steps) ** 2
    return Cost(seconds, _ROW_BYTES * float(rows.max()) * fineness.sums)


def relative_cost(strides: Sequence[int]) -> float:
    """The cost of a run at each of these strides, over that of one run on the finest set of dates."""
    return sum(stride**-_COST_POWER for stride in strides)
