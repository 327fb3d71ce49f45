"""Moon and Kim's method, and the three that their paper describes beside it.

Source: Moon and Kim, section 4, equations 5 to 8 (`moon-kim`, `costabile`); section 3 (`hull-white`, `forsyth`).
Tests: tests/papers/test_lattice.py, and their tables 1 to 3 in tests/reference/tree.csv.
"""

import math

from xlasian.core.resolved import Resolved
from xlasian.errors import OutOfRange
from xlasian.papers.kernels.binomial import MAX_EXPONENT
from xlasian.papers.kernels.grids import Grid
from xlasian.papers.tree_plan import TreePlan, on_grid

_HULL_WHITE_H = 0.005  # for blank `points`: the finest in Hull and White's paper
_FORSYTH_ALPHA = 5  # for blank `points`: Forsyth, Vetzal and Zvan's own
_FORSYTH_SCALE = 500  # α × `points`, so that 100 points give their α


def moon_kim(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for equation 5: a node keeps ups × downs + 1 averages, evenly spaced. `points` is unused."""
    return _with_moon_kim_count(Grid.MOON_KIM, option, N)


def costabile(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for Costabile, Massabó and Russo's ups × downs + 1 averages of real paths. `points` is unused."""
    return _with_moon_kim_count(Grid.COSTABILE, option, N)


def hull_white(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for Hull and White's averages S·exp(kh), k being whole. `points` is 1/h, or h itself if below 1."""
    h = _HULL_WHITE_H if points is None else min(points, 1 / points)
    return _on_hull_white_grid(option, N, h)


def forsyth(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for Forsyth, Vetzal and Zvan's averages S·exp(kh), with h = ασ²Δt/(2√T). `points` is 500/α.

    On a small tree at a high vol their α is coarse, and can overprice by more than 1e-2 of spot.
    """
    alpha = _FORSYTH_ALPHA if points is None else _FORSYTH_SCALE / points
    return _on_hull_white_grid(option, N, h=alpha * option.sigma**2 * math.sqrt(option.T) / (2 * N))


def _with_moon_kim_count(grid: Grid, option: Resolved, N: int) -> TreePlan:
    """The plan for a grid of ups × downs + 1 sums at each node."""
    return on_grid(grid, option, N, points=0, tree_sums=N**4 / 24, node_sums=N * N / 4)


def _on_hull_white_grid(option: Resolved, N: int, h: float) -> TreePlan:
    """The plan for averages spaced by h in logarithm. Refuses an h so coarse that the grid's margin would overflow."""
    if h * N > MAX_EXPONENT / 2:
        raise OutOfRange(f"points gives a spacing of {h:g} in logarithm, too coarse for N = {N}: use a finer grid")
    # The middle node of level n spans n/2 up moves, and the mean one n/3; each has a margin of 2n points too.
    points_per_move = option.sigma * math.sqrt(option.T / N) / h
    tree_sums = N**3 / 3 * (points_per_move / 3 + 2)
    return on_grid(Grid.HULL_WHITE, option, N, 1 / h, tree_sums, node_sums=N * (points_per_move / 2 + 2))
