"""`linear` and `log`: the same count of averages at every node, from the node's lowest to its highest.

Wang calls this Hull and White's algorithm. It is not the method `hull-white`, which is in `moon_kim`.

Source: Wang, section II, steps 1 and 2. `linear` is also the tree note's section 2, with its equations 1 to 3.
Tests: tests/papers/test_lattice.py.
"""

import math

from xlasian.core.resolved import Resolved
from xlasian.papers.kernels.binomial import MAX_EXPONENT
from xlasian.papers.kernels.grids import Grid
from xlasian.papers.tree_plan import TreePlan, on_grid, point_count

_FEWEST_BLANK_POINTS = 100  # as in the tree note's example


def linear(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for evenly spaced averages."""
    # A blank `points` spaces the middle node's averages by σ√T/N, so that the error falls as 1/N.
    reach = min(option.sigma * math.sqrt(option.T * N) / 2, MAX_EXPONENT / 2)  # of that node's paths, in logarithm
    converging_count = 2 * N**1.5 * (math.sinh(reach / 2) / reach) ** 2
    count = point_count(points, if_blank=max(_FEWEST_BLANK_POINTS, converging_count))
    return on_grid(Grid.LINEAR, option, N, count, tree_sums=N * N / 2 * count, node_sums=count)


def log(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for averages that are evenly spaced in logarithm."""
    # A blank `points` spaces the logarithms of the middle node's averages by σ√T/N.
    count = point_count(points, if_blank=max(_FEWEST_BLANK_POINTS, N**1.5 / 2))
    return on_grid(Grid.LOG, option, N, count, tree_sums=N * N / 2 * count, node_sums=count)
