"""The average reset option on a tree: its dates, its methods, how each reads `points`, and what a call will cost.

docs/methods.md has the measured error of each method with `points` blank.

Source: Kim, Chang and Byun (2003), in Wang, section III. Tests: tests/papers/test_reset.py.
"""

import math
from collections.abc import Callable
from enum import StrEnum
from functools import partial

import numpy as np

from xlasian.core import deterministic
from xlasian.core.cost import Cost, largest_size_that_fits
from xlasian.core.job import Job
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import INSTANT, Array
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.reset import kim_chang_byun, paths, scaled
from xlasian.papers.kernels.reset.dates import ResetDates, on_steps
from xlasian.papers.tree_plan import TreePlan, path_count

_MAX_STEPS = 100_000
_HALF = 0.5 + 1e-9  # so that a date halfway between two steps moves to the later, whichever way it was rounded

SCALED_BYTES = 16  # a value on two levels
_NODE_BYTES = 20  # a value on two levels, and a share of the node's grids
_BOUNDS_BYTES = 32  # a node's lowest and highest strike and average
_PATH_BYTES = 70  # the payoffs of every level, and the last level's working
_AVERAGE_SPAN = 0.7  # of a node's averages, in up moves for each price in them; measured


class ResetMethod(StrEnum):
    """A value of ASIAN_RESET's `method`."""

    SCALED = "scaled"
    KIM_CHANG_BYUN = "kim-chang-byun"
    GLOBAL = "global"
    EXACT = "exact"


def _scaled(tree: Tree, dates: ResetDates, points: int | None) -> TreePlan:
    """The plan for one table of `points` averages at each time level."""
    deviation = tree.step * math.sqrt(tree.N)
    points = points or math.ceil(_blank_points(tree.N, least=72, small=3000, large=3) * (1 + deviation / 2))
    reach, per_step = scaled.strike_grid(tree, points)
    strikes = 2.0 * reach * (per_step + 1)
    levels_with_averages = float(np.count_nonzero(dates.counts > 2))
    rows = tree.N + points * levels_with_averages
    state_seconds = SECONDS.scaled_state + (SECONDS.scaled_exercise if tree.american else 0.0)
    cost = Cost(rows * (strikes * state_seconds + SECONDS.scaled_row), SCALED_BYTES * points * strikes)
    return TreePlan(cost, partial(scaled.price, tree, dates, points))


def _kim_chang_byun(tree: Tree, dates: ResetDates, points: int | None, global_strikes: bool = False) -> TreePlan:
    """The plan for a table at each node, with `points` to σ√T. `global_strikes` takes Wang's simpler bounds."""
    per_step = (points or _blank_points(tree.N, least=56, small=1500, large=8)) / math.sqrt(tree.N)
    levels = np.arange(tree.N + 1)
    last_reset = np.maximum.accumulate(np.where(dates.resets, levels, 0))  # by level, as is all that follows
    strike_span = np.where(last_reset > 0, tree.N, 0) if global_strikes else last_reset / 2  # in up moves
    strikes = (levels + 1) * (1 + strike_span * per_step)  # over all of a level's nodes
    states = strikes * (1 + _AVERAGE_SPAN * dates.counts * per_step)
    seconds = SECONDS.node_state * float(states.sum()) + SECONDS.node_strike * float(strikes.sum())
    seconds += SECONDS.reset_node * tree.N**2
    cost = Cost(seconds, float(states.max()) * _NODE_BYTES + _BOUNDS_BYTES * tree.N**2)
    return TreePlan(cost, partial(kim_chang_byun.price, tree, dates, tree.step / per_step, global_strikes))


def _exact(tree: Tree, dates: ResetDates, points: int | None) -> TreePlan:
    """The plan for following every path. `points` is unused."""
    count = path_count(tree.N)
    return TreePlan(Cost(count * SECONDS.reset_path, count * _PATH_BYTES), partial(paths.price, tree, dates))


def _blank_points(N: int, least: float, small: float, large: float) -> float:
    """The count for a blank `points`: the largest of `least`, small / N and large × √N.

    A small tree needs more because its value has sharp corners, and a large one because it adds up N errors.
    """
    return max(least, small / N, large * math.sqrt(N))


METHODS: dict[ResetMethod, Callable[[Tree, ResetDates, int | None], TreePlan]] = {
    ResetMethod.SCALED: _scaled,
    ResetMethod.KIM_CHANG_BYUN: _kim_chang_byun,
    ResetMethod.GLOBAL: partial(_kim_chang_byun, global_strikes=True),
    ResetMethod.EXACT: _exact,
}


def shares_of_expiry(resets: float | Array, T: float, most: int, advice: str) -> Array:
    """The times of the resets, as shares of T, rising. `resets` is a count, a time or an array of times.

    Refuses a time outside the option's life, or a count above `most`; `advice` ends the reason for that.
    """
    if isinstance(resets, float) and abs(resets - round(resets)) < INSTANT:
        if not 0 <= resets <= most:
            raise OutOfRange(f"resets is {resets:g}, and a lone whole number is a count: enter 0 to {advice}")
        count = round(resets)
        return np.arange(1, count + 1) / (count + 1)
    times = np.unique(resets)
    if times[0] <= 0 or times[-1] > T + INSTANT:
        raise OutOfRange(f"resets runs from {times[0]:g} to {times[-1]:g}: give years above 0, up to T = {T:g}")
    return np.minimum(times, T) / T if T else np.ones(1)


def dates_on_tree(resets: float | Array, T: float, N: int, window: int | None) -> ResetDates:
    """The resets, each moved to its nearest step. Refuses an N at which two share a step, or one falls on today's."""
    shares = shares_of_expiry(resets, T, N, f"N = {N}, or raise N")
    steps = np.floor(shares * N + _HALF).astype(np.int64)
    if not np.diff(steps, prepend=0).all():
        shortest_period = max(np.diff(shares, prepend=0).min(), np.finfo(float).eps)
        least = math.ceil(1 / shortest_period)
        raise OutOfRange(
            f"N is {N}, at which two of resets, or one and today, fall on one step: use N of {least} or more"
        )
    return on_steps(steps, N, window or N)


def job(
    option: Resolved, N: int, resets: float | Array, window: int | None, points: int | None, method: ResetMethod
) -> Job[float]:
    """The job for the price on a tree of N steps. Refuses a call that would not fit, and names what would."""

    def plan_for(N: int) -> TreePlan:
        dates = dates_on_tree(resets, option.T, N, window)
        if deterministic.is_deterministic(option):
            return _single_path(option, N, dates)
        return METHODS[method](scaling.binomial(option, N), dates, points)

    def most_steps(below: int) -> int:
        return largest_size_that_fits(lambda N: plan_for(N).cost, below)

    if N > _MAX_STEPS:
        raise OutOfRange(f"N is {N}: use N up to {most_steps(_MAX_STEPS)}")
    plan = plan_for(N)
    if not plan.cost.fits:
        fixes = []
        if steps := most_steps(N):
            fixes.append(f"N up to {steps}")
        if points:
            fixes.append("fewer points")
        if method != ResetMethod.SCALED:
            fixes.append("method scaled")
        raise plan.cost.refusal(f"N = {N} by {method}", "use " + ", or ".join(fixes))
    return Job(lambda: option.S * plan.price(), plan.cost)


def _single_path(option: Resolved, N: int, dates: ResetDates) -> TreePlan:
    """The plan for any method when nothing is left to chance: the spot follows its forward."""
    tree = scaling.tree_with(option, N, step=(option.r - option.q) * option.T / N, p=1.0)
    return TreePlan(Cost(N * SECONDS.python_step), partial(paths.price, tree, dates, moves=(1.0,)))
