"""The true price on several futures: which kernel can vouch for it, and at what cost.

The expansion is used where its `leftover`, the size of what it leaves out, is slight, and sampling where it is not.
Sampling has an error estimate, and refuses when that is too large. Errors are shares of the forward.

Both take a run of close fixings as one lognormal term. That overprices by about the square of the variance that a run
spans. The second-order expansion measures this against much shorter runs, and it is taken off.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from xlasian.core.cost import Cost
from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array, Integers
from xlasian.errors import OutOfRange
from xlasian.pricers import european
from xlasian.pricers.kernels import batch, expansion, sampling
from xlasian.pricers.plan import ROUGH_NOISE, Plan

_WORST_ERROR = 1e-3  # of any price that is given
_RUNS_ALLOWANCE = 2e-4  # of that, set aside for the runs' error at high vols, where it cannot be measured
_STANDARD_ERRORS = 4  # of sampling, which must fit in the rest

_FEW_FIXINGS = 48  # so few are quick enough to keep apart
# A run's share of the sum, times the variance that it spans, is within both of these.
_RUN_SHARE = 5e-4  # of the mean variance: some 60 runs, and an error near 1e-6
_RUN_LIMIT = 4e-3  # an error of 1e-4 at the highest vols
_TIGHTENING = 64  # divides that limit, for the shorter runs that measure the error: about eight times as many

_SLIGHT_LEFTOVER = 3e-7  # up to which the expansion is within 5e-8
_HEAVY_LEFTOVER = 1e-2  # from which the expansion says nothing, and sampling may need the coarse work
_FINE_AIM = 5e-8  # a standard error, sought for as long as `_FINE_WORK` lasts
_COARSE_AIM = 1e-4  # a standard error, sought for as long as `_COARSE_WORK` lasts
_FINE_WORK = 4e6  # points × terms: a third of a second
_COARSE_WORK = 2e7  # points × terms
_POINTS_PER_LEFTOVER = 4e9  # enough for the fine aim: 16,384 points leave about a hundredth of the leftover
# A difference between two markets on the same points has little error, so a bumped market takes fewer.
_BUMPED_POINTS = 2**11
_HEAVY_BUMPED_POINTS = 2**13

_MATRIX_BYTES = 64  # for a pair of terms: eight matrices at a time
_MAX_VARIANCE = 500  # of a fixing's logarithm; not far above it, second moments overflow


class FixingRuns(NamedTuple):
    """Where each run of fixings begins, and where the last ends.

    Runs are chosen once for all of an option's markets, so that their error changes smoothly under bumps.
    """

    bounds: Integers
    shorter_bounds: Integers | None  # of the runs that measure the error; None if it is nil, or cannot be measured


def plan(option: Resolved) -> Plan:
    """The plan for the true price of a European arithmetic option whose fixings are on several futures."""
    baskets = option.baskets
    variance = max(baskets.variances.tolist()[0])
    if variance > _MAX_VARIANCE:
        raise OutOfRange(f"forward's vols give a variance of {variance:.4g}, too much for several futures: check them")

    runs = _choose_runs(baskets)
    fixings, terms = len(baskets.weights), len(runs.bounds) - 1
    most_terms = terms if runs.shorter_bounds is None else len(runs.shorter_bounds) - 1
    memory = _MATRIX_BYTES * most_terms**2
    row_seconds = _splitting_seconds(fixings, terms) + SECONDS.third_moment * terms**3  # for each market
    measuring_seconds = 0.0 if runs.shorter_bounds is None else _splitting_seconds(fixings, most_terms)

    by_expansion = partial(_expanded_values, runs)
    cost = Cost(row_seconds + measuring_seconds, memory)
    if not cost.fits:  # it will be refused, and even the leftover would take too long
        return Plan(cost, partial(european.price, by_expansion))
    leftover = expansion.leftover(baskets, runs.bounds)
    if leftover <= _SLIGHT_LEFTOVER:
        return european.plan(option, by_expansion, cost, batch.expanded_values if terms == fixings else None)

    effort = _sampling_effort(leftover, terms)
    if _is_heavy(leftover):
        runs = runs._replace(shorter_bounds=None)
    by_sampling = partial(_sampled_values, runs, effort)
    row_seconds += SECONDS.eigen * terms**3
    first_seconds = measuring_seconds + row_seconds + SECONDS.sampled_term * terms * effort.coarse_points
    bumped_seconds = row_seconds + SECONDS.sampled_term * terms * effort.bumped_points
    return Plan(
        Cost(first_seconds, memory),
        partial(european.price, by_sampling),
        noise=ROUGH_NOISE,
        batch_kernel=partial(european.values_in_turn, by_sampling),
        bump_cost=bumped_seconds / first_seconds,
    )


def _splitting_seconds(fixings: int, terms: int) -> float:
    """The time of `expansion.split`: a moment for each fixing with each later run, and for each pair of runs."""
    return SECONDS.moment * terms * (fixings + terms) / 2


def _choose_runs(baskets: Baskets) -> FixingRuns:
    """The runs of fixings that will each be taken as one lognormal."""
    fixings = len(baskets.weights)
    if fixings <= _FEW_FIXINGS:
        return FixingRuns(np.arange(fixings + 1), None)
    terms = basket.row(baskets, 0)
    mean_variance = float(np.average(terms.variances, weights=terms.amounts))
    limit = min(_RUN_SHARE * mean_variance, _RUN_LIMIT)
    bounds = basket.run_bounds(terms, limit)
    if len(bounds) > fixings:  # every run is one fixing
        return FixingRuns(bounds, None)
    return FixingRuns(bounds, basket.run_bounds(terms, limit / _TIGHTENING))


def _is_heavy(leftover: float) -> bool:
    """Whether the expansion leaves so much that it says nothing. A leftover that is not a number counts as heavy."""
    return not leftover < _HEAVY_LEFTOVER


def _sampling_effort(leftover: float, terms: int) -> sampling.Effort:
    """How long to sample a sum of so many terms, of which the expansion leaves this much."""
    fine_points = _rounded_points(min(_FINE_WORK / terms, _POINTS_PER_LEFTOVER * leftover))
    is_heavy = _is_heavy(leftover)
    return sampling.Effort(
        fine_aim=_FINE_AIM,
        fine_points=fine_points,
        coarse_aim=_COARSE_AIM,
        coarse_points=_rounded_points(_COARSE_WORK / terms) if is_heavy else fine_points,
        bumped_points=min(fine_points, _HEAVY_BUMPED_POINTS if is_heavy else _BUMPED_POINTS),
    )


def _rounded_points(points: float) -> int:
    """A number of points rounded down to a power of two, and no fewer than the first round of sampling has."""
    return 2 ** int(math.log2(max(points, sampling.FEWEST_POINTS)))


def _expanded_values(runs: FixingRuns, baskets: Baskets, strikes: Array, sign: float) -> Array:
    """The undiscounted value by the expansion, by row and strike."""
    values = expansion.values(baskets, strikes, sign, runs.bounds, True)
    return _less_runs_error(values, runs, baskets, strikes)


def _sampled_values(runs: FixingRuns, effort: sampling.Effort, baskets: Baskets, strikes: Array, sign: float) -> Array:
    """The undiscounted value by sampling, by row, at a lone strike. Refuses if the standard error is too large."""
    strike = strikes.item()
    if strike <= 0:  # exercise is certain
        return _expanded_values(runs, baskets, strikes, sign)
    values, error = sampling.estimate(baskets, strike, sign, runs.bounds, effort)
    if not _STANDARD_ERRORS * error <= _WORST_ERROR - _RUNS_ALLOWANCE:
        raise OutOfRange(
            f"correlation is {baskets.correlation:g}, at which these vols leave a standard error of {error:.3%} "
            f"of the forward, so method exact cannot vouch for {_WORST_ERROR:.1%}: method curran gives a lower bound"
        )
    return _less_runs_error(values[:, np.newaxis], runs, baskets, strikes)


def _less_runs_error(values: Array, runs: FixingRuns, baskets: Baskets, strikes: Array) -> Array:
    """The values, less what taking each run as one lognormal adds to the first row's.

    That is measured on the put, and by parity it is the same for the call.
    """
    if runs.shorter_bounds is None:
        return values
    errors = [
        _second_order_put(baskets, runs.bounds, strike) - _second_order_put(baskets, runs.shorter_bounds, strike)
        for strike in strikes.tolist()
    ]
    return np.maximum(values - errors, 0.0)


def _second_order_put(baskets: Baskets, bounds: Integers, strike: float) -> float:
    """The first row's undiscounted put to second order, with a term for each run between these bounds."""
    parts = expansion.split(baskets, 0, bounds)
    relative_strike = strike / parts.mean
    coefficients = expansion.correction(parts, relative_strike)
    lower_bound = expansion.curran_put(parts, coefficients, relative_strike)
    return parts.mean * (lower_bound + expansion.second_order(parts, coefficients))
