"""The averages that a node keeps, which is the only difference between the lattice methods that interpolate.

A grid holds sums of the lattice prices so far, rising; the past is added only when an average is needed. The lowest sum
at a node is that of the path that falls first, and the highest that of the one that rises first.

Linear interpolation overprices, a little more at each step, so a fixed count of points diverges as N grows.

Source: beside each `Grid`. Tests: tests/papers/test_lattice.py, and the papers' tables in tests/reference/tree.csv.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, index, inlined, kernel
from xlasian.core.units import Array
from xlasian.papers.kernels.binomial import Tree, prices

NODE_DEVIATIONS = 6.5  # of the spot, that WINDOW keeps: 4e-11 of the paths go further
_SUM_DEVIATIONS = 5.5  # of the sum, given the node; beyond them its value is a straight line


class Grid(IntEnum):
    """A rule for which sums a node keeps."""

    LINEAR = 0  # evenly spaced from the lowest sum to the highest (the tree note, section 2; Wang, section II; Hull)
    LOG = 1  # evenly spaced in the logarithm of the average (Wang, section II)
    HULL_WHITE = 2  # averages of exp(kh), for Forsyth's method too (Moon and Kim, section 3)
    MOON_KIM = 3  # ups × downs + 1 sums, evenly spaced (Moon and Kim, section 4, equation 5)
    COSTABILE = 4  # as many sums as MOON_KIM, but of real paths (Moon and Kim, section 4)
    WINDOW = 5  # only the sums and nodes that paths are likely to reach, evenly spaced in logarithm (ours)


class GridLayout(NamedTuple):
    """Everything that is needed to work out any node's grid."""

    grid: int  # a Grid; numba takes a plain integer from Python many times faster
    points: float  # to a node; under HULL_WHITE, 1/h
    tree: Tree
    spots: Array  # as `binomial.prices`
    rising: Array  # at k: the sum of the first k prices of a path that only rises
    falling: Array  # at k: the sum of the first k prices of a path that only falls


@compiled
def lay_out(grid: int, points: float, tree: Tree) -> GridLayout:
    """The layout of a grid on this tree, with the sums along the tree's two edges."""
    spots = prices(tree)
    rising, falling = np.zeros(tree.N + 1), np.zeros(tree.N + 1)
    for k in range(1, tree.N + 1):
        rising[k] = rising[k - 1] + spots[tree.N + k]
        falling[k] = falling[k - 1] + spots[tree.N - k]
    return GridLayout(grid, points, tree, spots, rising, falling)


@kernel
def is_even(grid: int) -> bool:
    """Whether the grid's sums are evenly spaced."""
    return grid == Grid.LINEAR or grid == Grid.MOON_KIM


@kernel
def nodes(layout: GridLayout, level: int) -> tuple[int, int]:
    """The first count of ups that a level keeps, and the one after the last."""
    if layout.grid != Grid.WINDOW:
        return 0, level + 1
    tree = layout.tree
    reach = NODE_DEVIATIONS * math.sqrt(level) / 2 + 1
    first = int(level * tree.p - reach)
    last = int(level * (tree.p + tree.step / 2) + reach)  # a call's value lies above the probability, by the variance
    return max(0, first), min(level, last) + 1


@inlined
def span(layout: GridLayout, ups: int, downs: int) -> tuple[float, float, int]:
    """A node's first sum, its last, and how many it keeps."""
    grid, points, tree = layout.grid, layout.points, layout.tree
    level = ups + downs
    low = 1 + layout.falling[downs] + layout.spots[tree.N - downs] * layout.rising[ups]
    high = 1 + layout.rising[ups] + layout.spots[tree.N + ups] * layout.falling[downs]
    if grid == Grid.HULL_WHITE:
        # Interpolation reaches at most one point further out with each step, so this margin loses nothing.
        averaged = tree.past_count + level + 1  # how many prices
        first = math.floor(points * math.log((tree.past_total + low) / averaged)) - level
        last = math.floor(points * math.log((tree.past_total + high) / averaged)) + level + 1
        low = averaged * math.exp(first / points) - tree.past_total
        high = averaged * math.exp(last / points) - tree.past_total
        return low, high, last - first + 1
    if ups == 0 or downs == 0:  # only one path leads here
        return low, low, 1
    if grid == Grid.MOON_KIM or grid == Grid.COSTABILE:
        moon_kim_count = ups * downs + 1  # their equation 5
        return low, high, moon_kim_count
    if grid == Grid.WINDOW:
        # Given the node, the path is a Brownian bridge, whose average has a deviation of σ√(t/12) in logarithm.
        slope = tree.step * (ups - downs) / level
        straight_sum = math.expm1(slope * (level + 1)) / math.expm1(slope) if slope else level + 1.0
        deviation = tree.step * math.sqrt(level)
        reach = _SUM_DEVIATIONS * deviation / math.sqrt(12)
        skew = 1 + deviation / 8  # at high volatility the sum follows the path's peak, so the upper side is wider
        low = max(low, straight_sum * math.exp(-reach))
        high = min(high, straight_sum * math.exp(reach * skew))
    return low, high, int(points)


@inlined
def fill(layout: GridLayout, ups: int, downs: int, sums: Array) -> int:
    """Write a node's sums to the start of `sums`, and return how many there are."""
    low, high, count = span(layout, ups, downs)
    sums[0] = low
    if layout.grid == Grid.COSTABILE:
        # From the lowest path to the highest, each step turns the lowest trough into a peak.
        k = 0
        for peak in range(1 - downs, ups + 1):
            height = layout.tree.N + peak
            troughs = min(ups, downs + peak - 1) - max(1, peak) + 1
            for _ in range(troughs):
                sums[k + 1] = sums[k] + layout.spots[height] - layout.spots[height - 2]
                k += 1
    elif is_even(layout.grid):
        spacing = (high - low) / max(count - 1, 1)
        for k in range(count):
            sums[k] = low + k * spacing
    else:
        past = 0.0 if layout.grid == Grid.WINDOW else layout.tree.past_total
        growth = math.expm1(math.log1p((high - low) / (past + low)) / max(count - 1, 1))
        for k in range(1, count):
            low += (past + low) * growth
            sums[k] = low
    return count


@kernel
def bracket(sums: Array, target: float, above: int) -> tuple[int, float]:
    """The index of the first sum at or above a target, and that sum's weight in a linear interpolation.

    The search starts at `above`, which is the answer for the previous, lower target.
    """
    while above < len(sums) - 1 and sums[index(above)] < target:
        above += 1
    left = sums[index(max(above - 1, 0))]
    width = sums[index(above)] - left
    if width <= 0:
        return above, 0.0
    return above, min(max((target - left) / width, 0.0), 1.0)
