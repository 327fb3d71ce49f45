"""The one backward induction for a tree whose nodes keep a grid of sums Σ. It holds two time levels.

    V(S, Σ) = discount × (p V(Su, Σ + Su) + (1 − p) V(S/u, Σ + S/u)),    or what exercise pays, if that is more

Cost: the total number of sums kept. Weak only where its grid is: see `grids`.
Source: Wang, section II, step 4; Moon and Kim, equations 6 to 8. Tests: tests/papers/test_lattice.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import cubic
from xlasian.core.kernels.jit import compiled, index, kernel
from xlasian.core.units import Array, Integers
from xlasian.papers.kernels import grids
from xlasian.papers.kernels.binomial import Tree, gain
from xlasian.papers.kernels.exercise_map import mark
from xlasian.papers.kernels.grids import Grid, GridLayout

_FRACTION_BITS = 38  # of a position in fixed point; the other 25 index more sums than a node has memory for
_JUST_UNDER = 1 - 1e-15  # so that the last point still has one to its right to be bracketed with
_NO_GAP = 1e-13  # between two sums, as a share of one: they differ by rounding alone


class GridLevel(NamedTuple):
    """One time level, with a row for each node."""

    sums: Array
    values: Array
    counts: Integers  # of the sums that each node keeps


@kernel
def _add_even(values: Array, sums: Array, spot: float, weight: float, later: Array, later_sums: Array) -> None:
    """Add weight × the later values at sums + spot, by linear interpolation between even grids.

    The position in the later grid rises evenly. It is stepped in fixed point, so that a shift finds its bracket.
    """
    last = len(later) - 1
    width = later_sums[last] - later_sums[0]
    scale = (last / width if width > 0 else 0.0) * 2.0**_FRACTION_BITS
    top = last * 2.0**_FRACTION_BITS * _JUST_UNDER
    position = int(min(max((sums[0] + spot - later_sums[0]) * scale, 0.0), top))
    end = int(min(max((sums[-1] + spot - later_sums[0]) * scale, 0.0), top))
    stride = int((end - position) / max(len(values) - 1, 1))
    right = later[min(last, 1) :]
    fraction_weight = weight * 2.0**-_FRACTION_BITS
    for k in range(len(values)):
        below = index(position >> _FRACTION_BITS)
        fraction = position & ((1 << _FRACTION_BITS) - 1)
        values[k] += weight * later[below] + fraction_weight * fraction * (right[below] - later[below])
        position += stride


@kernel
def _add_sorted(values: Array, sums: Array, spot: float, weight: float, later: Array, later_sums: Array) -> None:
    """Add weight × the later values at sums + spot, by linear interpolation on any rising grid."""
    above = min(1, len(later) - 1)
    for k in range(len(values)):
        above, above_weight = grids.bracket(later_sums, sums[k] + spot, above)
        left = later[index(max(above - 1, 0))]
        values[k] += weight * (left + above_weight * (later[index(above)] - left))


@kernel
def _add_cubic(values: Array, sums: Array, spot: float, weight: float, later: Array, later_sums: Array) -> None:
    """Add weight × the later values at sums + spot, by cubics on a grid of constant ratio."""
    last = len(later) - 1
    if last < 3 or later_sums[1] - later_sums[0] < _NO_GAP * later_sums[0]:
        _add_sorted(values, sums, spot, weight, later, later_sums)
        return
    # Measured from its second point in units of its middle gap, every cubic has the same knots.
    ratio = math.exp(math.log(later_sums[last] / later_sums[0]) / last)
    knots = -1 / ratio, 0.0, 1.0, 1 + ratio
    scales = cubic.scales(knots)
    j = 1
    for k in range(len(values)):
        target = sums[k] + spot
        if target < later_sums[0] or target > later_sums[last]:
            values[k] += weight * cubic.beyond(target, later_sums, later)
            continue
        while j < last - 2 and later_sums[index(j + 1)] < target:
            j += 1
        x = (target - later_sums[index(j)]) / (later_sums[index(j + 1)] - later_sums[index(j)])
        values[k] += weight * cubic.at(x, knots, scales, cubic.four(later, j - 1))


@kernel
def _step(layout: GridLayout, level: int, now: GridLevel, later: GridLevel, regions: Integers) -> None:
    """Fill one time level from the next, and mark its exercise regions unless `regions` is empty."""
    tree = layout.tree
    now.counts[:] = 0
    first, stop = grids.nodes(layout, level)
    for ups in range(first, stop):
        count = grids.fill(layout, ups, level - ups, now.sums[ups])
        now.counts[ups] = count
        values, sums = now.values[ups, :count], now.sums[ups, :count]
        height = tree.N + 2 * ups - level
        for k in range(count):
            values[k] = 0.0
        for rise in range(2):
            child = ups + rise
            child_count = later.counts[child]
            if not child_count:  # past expiry, or outside the window
                continue
            spot = layout.spots[height + 2 * rise - 1]
            weight = tree.discount * (tree.p if rise else 1 - tree.p)
            branch = values, sums, spot, weight, later.values[child, :child_count], later.sums[child, :child_count]
            if grids.is_even(layout.grid):
                _add_even(*branch)
            elif layout.grid == Grid.WINDOW:
                _add_cubic(*branch)
            else:
                _add_sorted(*branch)
        if tree.american or level == tree.N:
            base = gain(tree, level, layout.spots[height], 0.0)  # an arithmetic payoff is a straight line in the sum
            slope = (-tree.sign if tree.floating else tree.sign) / (tree.past_count + level + 1)
            if len(regions):
                mark(regions[level, ups], values, sums, base, slope)
            for k in range(count):
                values[k] = max(values[k], base + slope * sums[k])


@compiled
def empty_level(layout: GridLayout) -> GridLevel:
    """Room for the widest time level, with no node filled."""
    N = layout.tree.N
    width = 0
    for ups in range(N + 1):
        _, _, count = grids.span(layout, ups, N - ups)
        width = max(width, count)
    return GridLevel(np.empty((N + 1, width)), np.empty((N + 1, width)), np.zeros(N + 2, np.int64))


@compiled
def induct(grid: int, points: float, tree: Tree, regions: Integers) -> float:
    """The value at the root, for a spot of 1. Also marks the exercise regions, unless `regions` is empty."""
    layout = grids.lay_out(grid, points, tree)
    now, later = empty_level(layout), empty_level(layout)
    for level in range(tree.N, -1, -1):
        _step(layout, level, now, later, regions)
        now, later = later, now
    # Only Hull and White's root has a grid: a seasoned average falls between its points.
    root = np.zeros(1)
    count = later.counts[0]
    _add_sorted(root, np.zeros(1), 1.0, 1.0, later.values[0, :count], later.sums[0, :count])
    return max(0.0, float(root[0]))
