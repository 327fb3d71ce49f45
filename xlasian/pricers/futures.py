"""The true price on several futures: which kernel can vouch for it, and at what cost.

The expansion is used where what it leaves is measured to be slight, and sampling where it is not. Sampling has an error
estimate, and refuses when that is too large. Errors are shares of the forward.

Both take a run of close fixings as one lognormal. That overprices by about the square of the variance that a run spans.
The second-order expansion measures this against much shorter runs, and it is taken off.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.resolved import Kernel, Resolved
from xlasian.core.units import Array, Integers
from xlasian.errors import OutOfRange
from xlasian.pricers import european
from xlasian.pricers.kernels import batch, expansion, sampling
from xlasian.pricers.plan import ROUGH_NOISE, Plan

WORST_ERROR = 1e-3  # that is ever given
_FOR_RUNS = 2e-4  # of that, set aside for what the runs cost at high vols, where it cannot be measured
_SURE = 4  # standard errors that must fit in the rest

_FEW = 48  # fixings, which are quick enough to keep apart
# A run's share of the sum, times the variance that it spans, is within both of these.
_RUN_SHARE = 5e-4  # of the mean variance: some 60 runs, and an error near 1e-6
_RUN_LIMIT = 4e-3  # 1e-4 at the highest vols
_SHORTER = 64  # times, for the runs that measure that error: they are about eight times as many

_SLIGHT = 3e-7  # a leftover at which the expansion is within 5e-8
_HEAVY = 1e-2  # one from which it says nothing, and sampling may need the coarse work
_FINE_AIM = 5e-8  # a standard error, sought for as long as `_FINE_WORK` lasts
_COARSE_AIM = 1e-4  # one sought for as long as `_COARSE_WORK` does
_FINE_WORK = 4e6  # points × terms: a third of a second
_COARSE_WORK = 2e7
_POINTS_PER_LEFTOVER = 4e9  # enough for the fine aim: 16,384 points leave about a hundredth of the leftover
# A difference between two markets on the same points has little error, so it takes fewer.
_NEARBY_POINTS = 2**11
_HEAVY_NEARBY_POINTS = 2**13

_MATRIX_BYTES = 64  # for a pair of terms: eight matrices at a time
_MAX_VARIANCE = 500  # of a fixing's logarithm; not far above it, second moments overflow


class Runs(NamedTuple):
    """Their bounds. They are chosen once, so that their error changes smoothly under bumps."""

    used: Integers
    shorter: Integers | None  # if there is an error, and it can be measured


def plan(option: Resolved) -> Plan:
    baskets = option.baskets
    if (variance := max(baskets.variances.tolist()[0])) > _MAX_VARIANCE:
        raise OutOfRange(f"forward's vols give a variance of {variance:.4g}, too much for several futures: check them")
    runs = _runs(baskets)
    fixings, terms = len(baskets.weights), len(runs.used) - 1
    most_terms = terms if runs.shorter is None else len(runs.shorter) - 1
    memory = _MATRIX_BYTES * most_terms**2
    each_row = _splitting(fixings, terms) + SECONDS.third_moment * terms**3
    once = 0.0 if runs.shorter is None else _splitting(fixings, most_terms)

    kernel: Kernel = partial(_expanded, runs)
    if not (cost := Cost(each_row + once, memory)).fits:
        return Plan(cost, partial(european.price, kernel))
    leftover = expansion.leftover(baskets, runs.used)
    if leftover <= _SLIGHT:
        return european.plan(option, kernel, cost, batch.expanded_values if terms == fixings else None)

    effort = _effort(leftover, terms)
    kernel = partial(_sampled, runs if leftover < _HEAVY else runs._replace(shorter=None), effort)
    each_row += SECONDS.eigen * terms**3
    first = once + each_row + SECONDS.sampled_term * terms * effort.coarse_points
    further = each_row + SECONDS.sampled_term * terms * effort.bumped_points
    return Plan(
        Cost(first, memory),
        partial(european.price, kernel),
        noise=ROUGH_NOISE,
        at_once=partial(european.in_turn, kernel),
        further=further / first,
    )


def _splitting(fixings: int, terms: int) -> float:
    """Seconds: a moment for each fixing with each later run, and for each pair of runs."""
    return SECONDS.moment * terms * (fixings + terms) / 2


def _runs(baskets: Baskets) -> Runs:
    fixings = len(baskets.weights)
    if fixings <= _FEW:
        return Runs(np.arange(fixings + 1), None)
    terms = basket.row(baskets, 0)
    limit = min(_RUN_SHARE * float(np.average(terms.variances, weights=terms.amounts)), _RUN_LIMIT)
    used = basket.groups(terms, limit)
    return Runs(used, basket.groups(terms, limit / _SHORTER) if len(used) <= fixings else None)


def _effort(leftover: float, terms: int) -> sampling.Effort:
    def rounded(points: float) -> int:
        return 2 ** int(math.log2(max(points, sampling.FEWEST_POINTS)))

    fine = rounded(min(_FINE_WORK / terms, _POINTS_PER_LEFTOVER * leftover))
    heavy = not leftover < _HEAVY
    return sampling.Effort(
        fine_aim=_FINE_AIM,
        fine_points=fine,
        coarse_aim=_COARSE_AIM,
        coarse_points=rounded(_COARSE_WORK / terms) if heavy else fine,
        bumped_points=min(fine, _HEAVY_NEARBY_POINTS if heavy else _NEARBY_POINTS),
    )


def _less_runs_error(values: Array, runs: Runs, baskets: Baskets, strikes: Array) -> Array:
    """By parity, a call's is the put's."""
    if runs.shorter is None:
        return values

    def second_order(bounds: Integers, strike: float) -> float:
        parts = expansion.split(baskets, 0, bounds)
        fix = expansion.correction(parts, strike / parts.mean)
        return parts.mean * (expansion.curran_put(parts, fix, strike / parts.mean) + expansion.second_order(parts, fix))

    errors = [second_order(runs.used, strike) - second_order(runs.shorter, strike) for strike in strikes.tolist()]
    return np.maximum(values - errors, 0.0)


def _expanded(runs: Runs, baskets: Baskets, strikes: Array, sign: float) -> Array:
    return _less_runs_error(expansion.values(baskets, strikes, sign, runs.used, True), runs, baskets, strikes)


def _sampled(runs: Runs, effort: sampling.Effort, baskets: Baskets, strikes: Array, sign: float) -> Array:
    if strikes.item() <= 0:  # exercise is certain
        return _expanded(runs, baskets, strikes, sign)
    found = sampling.estimate(baskets, strikes.item(), sign, runs.used, effort)
    if not _SURE * found.error <= WORST_ERROR - _FOR_RUNS:
        raise OutOfRange(
            f"correlation is {baskets.correlation:g}, at which these vols leave a standard error of {found.error:.3%} "
            f"of the forward, so method exact cannot vouch for {WORST_ERROR:.1%}: method curran gives a lower bound"
        )
    return _less_runs_error(found.values[:, np.newaxis], runs, baskets, strikes)
