"""The binomial tree's own price, by which the interpolation error of the papers' methods is measured.

Source: `window` is ours; `exact` is what Wang's section II sets aside as too slow. Tests: tests/papers/test_lattice.py.
"""

import math

import numpy as np

from xlasian.core import deterministic
from xlasian.core.averaging import MAX_FIXINGS
from xlasian.core.cost import Cost
from xlasian.core.resolved import Resolved
from xlasian.core.schedule import Schedule
from xlasian.core.unit_seconds import SECONDS
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels import exercise_map, paths
from xlasian.papers.kernels.grids import NODE_DEVIATIONS, Grid
from xlasian.papers.tree_plan import TreePlan, on_binomial_tree, on_grid, path_count, point_count

_WINDOW_POINTS = 200  # for blank `points`: gives 1e-6 of spot
_SMALL_TREE_POINTS = 20_000  # over N, if that is more: a small tree's value has sharp corners, and it can afford more


def window(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan that keeps only the nodes and the averages that paths are likely to reach, and interpolates cubics."""
    deviation = option.sigma * math.sqrt(option.T)
    blank_points = max(_WINDOW_POINTS, _SMALL_TREE_POINTS / N) * (1 + deviation / 2)
    count = point_count(points, blank_points, least=4)
    likely_nodes = N**1.5 * (NODE_DEVIATIONS * 2 / 3 + deviation / 4) + 3 * N  # `grids.nodes`, summed over levels
    return on_grid(Grid.WINDOW, option, N, count, tree_sums=min(N * N / 2, likely_nodes) * count, node_sums=count)


def exact(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for following every path, on an arithmetic or a geometric average. `points` is unused."""
    path_seconds = SECONDS.geometric_path if option.geometric else SECONDS.arithmetic_path
    return on_binomial_tree(option, N, Cost(path_count(N) * path_seconds), paths.price, paths.shares)


def single_path(option: Resolved, N: int) -> TreePlan:
    """The plan for any method when nothing is left to chance: one path of N + 1 fixings. Refuses too many."""
    if N > MAX_FIXINGS:
        raise OutOfRange(f"N is {N}: use N up to {MAX_FIXINGS}")
    past_count = scaling.past_count(option, N)
    schedule = Schedule(
        fixed_weight=past_count / (past_count + N + 1),
        past_average=option.schedule.past_average,
        times=np.linspace(0, option.T, N + 1),
        weights=np.full(N + 1, 1 / (past_count + N + 1)),
        fixes_today=True,
    )
    on_path = option._replace(schedule=schedule)
    return TreePlan(
        cost=Cost(N * SECONDS.curran_fixing),  # it makes as many passes over the fixings as Curran's method
        price=lambda: deterministic.price(on_path) / option.S,
        exercise_map=lambda: exercise_map.of_one_path(deterministic.discounted_payoffs(on_path)),
    )
