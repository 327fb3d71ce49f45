"""The average reset option: its dates on a tree, its methods, how each reads `points`, and what a call will cost."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from xlasian.core import deterministic
from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost, Job, largest
from xlasian.core.resolved import Resolved
from xlasian.core.units import INSTANT, Array
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.reset import kim_chang_byun, paths, scaled
from xlasian.papers.kernels.reset.dates import ResetDates, on_steps
from xlasian.papers.lattice_methods import MAX_DOUBLINGS, TreePlan

MAX_STEPS = 100_000
_HALF = 0.5 + 1e-9  # so that a date halfway between two steps moves to the later, whichever way it was rounded

SCALED_BYTES = 16  # a value on two levels
_NODE_BYTES = 20  # the same, and a share of the node's grids
_BOUNDS_BYTES = 32
_PATH_BYTES = 70  # the payoffs of every level, and the last level's working
_AVERAGE_SPAN = 0.7  # of a node's averages, in up moves for each price in them; measured


def _blank_points(tree: Tree, least: float, small: float, large: float) -> float:
    """A small tree's value has sharp corners, which take small / N points; a large one adds up N errors, and takes
    large × √N."""
    return max(least, small / tree.N, large * math.sqrt(tree.N))


def _scaled(tree: Tree, days: ResetDates, points: int | None) -> TreePlan:
    """Blank points gives 5e-5 of spot."""
    deviation = tree.step * math.sqrt(tree.N)
    points = points or math.ceil(_blank_points(tree, least=72, small=3000, large=3) * (1 + deviation / 2))
    reach, per_step = scaled.strike_grid(tree, points)
    strikes = 2.0 * reach * (per_step + 1)
    rows = tree.N + points * float((days.counts > 2).sum())
    each = SECONDS.scaled_state + (SECONDS.scaled_exercise if tree.american else 0.0)
    cost = Cost(rows * (strikes * each + SECONDS.scaled_row), SCALED_BYTES * points * strikes)
    return TreePlan(cost, partial(scaled.price, tree, days, points))


def _by_node(everywhere: bool, tree: Tree, days: ResetDates, points: int | None) -> TreePlan:
    """`points` is how many there are to σ√T. Blank gives 5e-4 of spot."""
    per_step = (points or _blank_points(tree, least=56, small=1500, large=8)) / math.sqrt(tree.N)
    levels = np.arange(tree.N + 1)
    last_reset = np.maximum.accumulate(levels * days.resets)
    strike_span = tree.N * (last_reset > 0) if everywhere else last_reset / 2  # in up moves
    strikes = (levels + 1) * (1 + strike_span * per_step)  # over all of a level's nodes
    states = strikes * (1 + _AVERAGE_SPAN * days.counts * per_step)
    seconds = SECONDS.node_state * float(states.sum()) + SECONDS.node_strike * float(strikes.sum())
    seconds += SECONDS.reset_node * tree.N**2
    cost = Cost(seconds, float(states.max()) * _NODE_BYTES + _BOUNDS_BYTES * tree.N**2)
    return TreePlan(cost, partial(kim_chang_byun.price, tree, days, tree.step / per_step, everywhere))


def _exact(tree: Tree, days: ResetDates, points: int | None) -> TreePlan:
    count = 2.0 ** min(tree.N, MAX_DOUBLINGS)
    return TreePlan(Cost(count * SECONDS.reset_path, count * _PATH_BYTES), partial(paths.price, tree, days))


METHODS: dict[str, Callable[[Tree, ResetDates, int | None], TreePlan]] = {
    "scaled": _scaled,
    "kim-chang-byun": partial(_by_node, False),
    "global": partial(_by_node, True),
    "exact": _exact,
}


def shares_of_expiry(resets: float | Array, T: float, most: int, advice: str) -> Array:
    """At which the strike resets. `resets` is a count up to `most`, a time or an array of times."""
    if isinstance(resets, float) and abs(resets - round(resets)) < INSTANT:
        if not 0 <= resets <= most:
            raise OutOfRange(f"resets is {resets:g}, and a lone whole number is a count: enter 0 to {advice}")
        return np.arange(1, round(resets) + 1) / (round(resets) + 1)
    times = np.unique(resets)
    if times[0] <= 0 or times[-1] > T + INSTANT:
        raise OutOfRange(f"resets runs from {times[0]:g} to {times[-1]:g}: give years above 0, up to T = {T:g}")
    return np.minimum(times, T) / T if T else np.ones(1)


def dates(resets: float | Array, T: float, N: int, window: int | None) -> ResetDates:
    shares = shares_of_expiry(resets, T, N, f"N = {N}, or raise N")
    steps = np.floor(shares * N + _HALF).astype(np.int64)
    if not np.diff(steps, prepend=0).all():
        least = math.ceil(1 / max(np.diff(shares, prepend=0).min(), np.finfo(float).eps))
        raise OutOfRange(
            f"N is {N}, at which two of resets, or one and today, fall on one step: use N of {least} or more"
        )
    return on_steps(steps, N, window or N)


def job(
    option: Resolved, N: int, resets: float | Array, window: int | None, points: int | None, method: str
) -> Job[float]:
    def plan(N: int) -> TreePlan:
        days = dates(resets, option.T, N, window)
        if not deterministic.is_deterministic(option):
            return METHODS[method](scaling.binomial(option, N), days, points)
        forward = scaling.with_moves(option, N, step=(option.r - option.q) * option.T / N, p=1.0)
        return TreePlan(Cost(N * SECONDS.python_step), partial(paths.price, forward, days, (1.0,)))

    def most(below: int) -> int:
        return largest(lambda N: plan(N).cost, below)

    if N > MAX_STEPS:
        raise OutOfRange(f"N is {N}: use N up to {most(MAX_STEPS)}")
    found = plan(N)
    if not found.cost.fits:
        fixes = []
        if steps := most(N):
            fixes.append(f"N up to {steps}")
        if points:
            fixes.append("fewer points")
        if method != "scaled":
            fixes.append("method scaled")
        raise found.cost.refusal(f"N = {N} by {method}", "use " + ", or ".join(fixes))
    return Job(lambda: option.S * found.price(), found.cost)
