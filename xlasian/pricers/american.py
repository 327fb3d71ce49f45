"""The true American price: the dates and grids for the quadrature, and their cost.

With fixings the dates are the contract's own. A continuous average is the limit of ever more dates, taken by
extrapolation. The error grows with σ√T, so the grids do too. Their constants are fitted, by `benchmarks.accuracy`, to
an error of 2e-5 of spot.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from xlasian.core import deterministic, exercise_dates
from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.core.kernels.exercise_schedule import ExerciseSchedule
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.pricers.kernels.american import fixed, floating, quadrature
from xlasian.pricers.kernels.american.states import Fineness, FixedStrikeModel, Summand
from xlasian.pricers.kernels.extrapolation import weights_to_limit
from xlasian.pricers.plan import ROUGH_NOISE, Plan

# Past these the grids grow without bound.
MAX_DEVIATION = 6.0  # σ√T
MAX_GROWTH = 20.0  # |r − q| T
_ROUNDING = 1e-9  # so that the solver's last trial, at the limit itself, is accepted

# Three sets of dates, each with half the steps of the next. Exercise on n dates loses in 1/n, and then in 1/n^1.5 and
# 1/n², which one power between them all but cancels.
STRIDES = 4, 2, 1
TO_LIMIT = weights_to_limit([1 / stride for stride in STRIDES], (1, 1.75))

_PLAIN_DEVIATION = 0.7  # σ√T, up to which the grids need not grow
_FIXED_STEPS = 32  # in the coarsest set
_FLOATING_STEPS = 64  # a floating strike has one state fewer, so it can afford more
_STEP_GROWTH = 0.7  # the power of the widening, by which steps multiply
_FLOATING_SPOTS = 3.0  # fineness
_BROAD_SUMS = 1.6  # fineness, when the first steps are not short and so leave the payoff's corner sharp
_FEW_DATES = 64  # below this, dates leave few errors to cancel one another, and are cheap: spots get finer
_FINEST_SPOTS = 2.5
_EARLY_STEPS = 0.12  # added for each unit of the logarithm of √time, back to the scale of an average just begun
_JUST_BEGUN = 0.02  # the weight of the past, below which `_handicaps` are needed
_EARLIEST = 1e-8  # of that scale, as a share of T; exercise so brief is worth less than the error

_SUMS = 80  # in a row's window, at a fineness of 1: the cost's count
_SUMS_DOUBLE = 40  # the σ²T at which they are twice as many
_FLOATING_BYTES = 24  # a state's value on two dates, and its weight in a step
_ROW_BYTES = 3000  # three tables, and the widest window is some four times the mean


class Grids(NamedTuple):
    fineness: Fineness
    shares: Array | None = None  # a continuous average's finest set of dates, over the period that is left
    just_begun: bool = False


def plan(option: Resolved, european: Plan, finer: float = 1.0) -> Plan:
    """`finer` refines every grid, to measure the error."""
    if not option.T:
        return Plan(Cost(), deterministic.price)
    if (
        option.sigma * math.sqrt(option.T) > MAX_DEVIATION + _ROUNDING
        or abs(option.r - option.q) * option.T > MAX_GROWTH
    ):
        raise OutOfRange(
            f"sigma = {option.sigma:g}, r - q = {option.r - option.q:g} and T = {option.T:g} are too much for an "
            f"American price: keep sigma × √T within {MAX_DEVIATION:g} and (r - q) × T within {MAX_GROWTH:g}, "
            "or use ASIAN_TREE"
        )
    grids = choose_grids(option, finer)
    size = cost(_dates(option, grids, stride=1), option.sigma, grids.fineness, option.floating)
    strides = (1,) if grids.shares is None else STRIDES + (STRIDES[:2] if grids.just_begun else ())
    seconds = european.cost.seconds + size.seconds * share_of_cost(strides)
    return Plan(Cost(seconds, size.memory), partial(_price, european, grids), rough=True, noise=ROUGH_NOISE)


def share_of_cost(strides: Sequence[int]) -> float:
    """Of these sets of dates, over that of the finest."""
    return sum(stride**-1.5 for stride in strides)


def choose_grids(option: Resolved, finer: float = 1.0) -> Grids:
    widening = max(1.0, option.sigma * math.sqrt(option.T) / _PLAIN_DEVIATION)
    spots = finer * (_FLOATING_SPOTS if option.floating else 1.0)
    sums = finer * math.sqrt(widening) * (1.0 if option.schedule.start == 0 else _BROAD_SUMS)
    if option.schedule.start is None:
        sparseness = math.sqrt(_FEW_DATES / (len(option.schedule.times) + 1))
        return Grids(Fineness(spots * min(max(1.0, sparseness), _FINEST_SPOTS), sums))
    growth = abs(option.r - option.q) * option.T
    steps = finer * (_FLOATING_STEPS if option.floating else _FIXED_STEPS) * (widening + growth / 2) ** _STEP_GROWTH
    roots = _graded(steps, _earliest(option)) if option.schedule.fixed else _even(steps)
    # Steps are shortest where the exercise boundary moves fastest: the start and, for a floating strike, expiry.
    shares = np.sin(roots * math.pi / 2) ** 2 if option.floating else roots**2
    return Grids(Fineness(spots, sums), shares, just_begun=0 < option.schedule.fixed < _JUST_BEGUN)


def _even(steps: float) -> Array:
    return np.linspace(0, 1, max(STRIDES) * round(steps) + 1)


def _earliest(option: Resolved) -> float:
    """The time in which early exercise is decided, as a share of T.

    An average of a short past runs to the spot at a speed of |log(A/S)| / past. Chance moves the value of holding by
    about σ√t / 2, so the choice is open only until the one overtakes the other, or the past is outweighed.
    """
    schedule = option.schedule
    past = schedule.fixed / (1 - schedule.fixed)
    distance = abs(math.log(schedule.so_far / option.S))
    overtaken = option.T * (option.sigma * past / (2 * distance)) ** 2 if distance else math.inf
    return max(min(past, overtaken), _EARLIEST)


def _graded(steps: float, earliest: float) -> Array:
    """Points v from 0 to 1, even in v + _EARLY_STEPS × asinh(v / √earliest)."""
    scale = math.sqrt(earliest)
    angles = np.linspace(0, math.asinh(1 / scale), 1000)  # a table to invert by; its error only shifts a date a little
    lengths = scale * np.sinh(angles) + _EARLY_STEPS * angles
    points = np.sinh(np.interp(lengths[-1] * _even(steps * lengths[-1]), lengths, angles))
    return points / points[-1]


def _dates(option: Resolved, grids: Grids, stride: int) -> ExerciseSchedule:
    if grids.shares is None:
        return exercise_dates.scheduled(option)
    return exercise_dates.continuous(option, grids.shares[::stride])


def _price(european: Plan, grids: Grids, option: Resolved) -> float:
    """The European price is exact, so it is a floor that the grids' error could otherwise cross."""
    if deterministic.is_deterministic(option):
        return deterministic.price(option)
    return max(by_quadrature(option, grids), european.price(option._replace(american=False)))


def by_quadrature(option: Resolved, grids: Grids) -> float:
    if grids.shares is None:
        return _value(option, grids, stride=1)
    options = _handicaps(option, grids) if grids.just_begun else [option] * len(STRIDES)
    values = [_value(each, grids, stride) for each, stride in zip(options, STRIDES, strict=True)]
    return max(float(TO_LIMIT @ values), exercise_dates.gain_today(option))


def _handicaps(option: Resolved, grids: Grids) -> list[Resolved]:
    """For each set of dates, the option with its past moved so that exercise today loses what that set loses later.

    With a short past the choice is between exercise at once and a fresh option, which each set undervalues in 1/n. Left
    alone, the sets would choose differently, and could not be extrapolated. The handicap is in 1/n too, so it cancels.
    """
    coarse, middle = (_holding(_with_past(option, option.S), grids, stride) for stride in STRIDES[:2])
    loss = (middle - coarse) / (STRIDES[0] - STRIDES[1])  # for each unit of stride
    so_far = option.schedule.so_far
    if 2 * STRIDES[0] * abs(loss) > so_far:  # the past would near 0, which is also too far off for a close choice
        loss = 0.0
    direction = option.sign if option.floating else -option.sign
    return [_with_past(option, so_far + direction * loss * stride) for stride in STRIDES]


def _with_past(option: Resolved, so_far: float) -> Resolved:
    return option._replace(schedule=option.schedule._replace(so_far=so_far))


def _value(option: Resolved, grids: Grids, stride: int) -> float:
    return max(_holding(option, grids, stride), exercise_dates.gain_today(option))


def _holding(option: Resolved, grids: Grids, stride: int) -> float:
    days, fineness = _dates(option, grids, stride), grids.fineness
    r, q, sigma = option.r, option.q, option.sigma
    if option.floating:
        return option.S * floating.holding_value(days, r, q, sigma, option.sign, option.geometric, fineness.spots)
    summand = Summand.LOGARITHM if option.geometric else Summand.PRICE
    model = FixedStrikeModel(summand, option.K / option.S, option.sign, r, drift=r - q - sigma**2 / 2, sigma=sigma)
    return option.S * fixed.holding_value(days, model, fineness)


def cost(days: ExerciseSchedule, sigma: float, fineness: Fineness, is_floating: bool = False) -> Cost:
    """Counts the rows of each date's grid as `quadrature.spacing` will space them."""
    times, steps = days.times[1:], np.diff(days.times)
    deviations = sigma * np.sqrt(times)
    for_steps = np.sqrt(times / steps + times / np.append(steps[1:], np.inf)) / quadrature.SPACING
    for_corner = np.maximum(quadrature.PER_DEVIATION, deviations / quadrature.WIDEST_GAP)
    per_deviation = np.maximum(for_steps, for_corner) * fineness.spots
    rows = (2 * quadrature.REACH + deviations) * per_deviation
    if is_floating:
        return Cost(SECONDS.floating_state * float(rows.sum()) * fineness.spots, _FLOATING_BYTES * float(rows.max()))
    sums = _SUMS * fineness.sums * (1 + float(deviations[-1]) ** 2 / _SUMS_DOUBLE)
    taps = (2 * quadrature.BAND + sigma * np.sqrt(steps)) * np.sqrt(steps / times) * per_deviation
    each_sum = SECONDS.fixed_state * rows.sum() + SECONDS.fixed_tap * np.append(1, rows[:-1]) @ taps
    seconds = float(each_sum) * sums + SECONDS.date_pair * len(steps) ** 2
    return Cost(seconds, _ROW_BYTES * float(rows.max()) * fineness.sums)
