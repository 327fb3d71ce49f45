"""A lattice price that is costed but not yet run, and the steps that the papers' planners share.

A planner takes an option, N and `points`, and returns a `TreePlan`. Tests: tests/papers/test_lattice.py.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlasian.core.cost import Cost
from xlasian.core.counts import whole_number
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels import binomial, path_counts
from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.exercise_map import NO_REGIONS, ExerciseMap
from xlasian.papers.kernels.grids import Grid
from xlasian.papers.kernels.induction import induct

MAP_RUNS = 3  # the cost of an exercise map, in prices
_MAX_MAP_STEPS = 300
_MAX_DOUBLINGS = 1000  # in a count of paths, so that it is a float however large N is
_SUM_BYTES = 32  # a sum and its value, on two levels


class TreePlan(NamedTuple):
    """What a lattice will cost, and how to get its price and its exercise map. Both are for a spot of 1."""

    cost: Cost
    price: Callable[[], float]
    exercise_map: Callable[[], ExerciseMap] | None = None  # None for a method that has none


def on_binomial_tree(
    option: Resolved, N: int, cost: Cost, price: Callable[[Tree], float], shares: Callable[[Tree], Array]
) -> TreePlan:
    """The plan for kernels that take the option's binomial tree, which is built only when the plan is run."""

    def exercise_map() -> ExerciseMap:
        tree = scaling.binomial(option, N)
        return ExerciseMap(binomial.prices(tree), shares(tree))

    return TreePlan(cost, lambda: price(scaling.binomial(option, N)), exercise_map)


def on_grid(grid: Grid, option: Resolved, N: int, points: float, tree_sums: float, node_sums: float) -> TreePlan:
    """The plan for the induction on a grid. The whole tree keeps `tree_sums` sums, and its widest node `node_sums`."""
    if grid == Grid.WINDOW:
        sum_seconds = SECONDS.cubic_sum
    elif grid in (Grid.LINEAR, Grid.MOON_KIM):
        sum_seconds = SECONDS.even_sum + (SECONDS.even_exercise if option.american else 0.0)
    else:
        sum_seconds = SECONDS.sorted_sum
    seconds = tree_sums * sum_seconds + min(N * N, tree_sums) * SECONDS.node
    cost = Cost(seconds, _SUM_BYTES * (N + 1) * node_sums)
    price = partial(induct, grid.value, float(points), regions=NO_REGIONS)
    shares = partial(path_counts.shares, grid.value, float(points))
    return on_binomial_tree(option, N, cost, price, shares)


def point_count(points: float | None, if_blank: float, least: int = 2) -> int:
    """`points` as a count of averages at a node. Refuses a fraction, or fewer than `least`."""
    return math.ceil(if_blank) if points is None else whole_number("points", points, least)


def path_count(N: int) -> float:
    """How many paths a binomial tree has; or, where that would overflow, a number still far too large to run."""
    return 2.0 ** min(N, _MAX_DOUBLINGS)


def check_map_size(N: int) -> None:
    """Refuses an exercise map that would spill too many cells."""
    if N > _MAX_MAP_STEPS:
        raise OutOfRange(f"N is {N}, which would spill {2 * N * N:,} cells: use N up to {_MAX_MAP_STEPS}")
