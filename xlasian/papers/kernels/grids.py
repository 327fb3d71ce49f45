"""Which averages a node keeps. This is all that the interpolating lattice methods differ in.

A grid holds sums of the lattice prices so far, rising; the past is added only when an average is needed. The lowest sum
at a node is that of the path that falls first, and the highest that of the one that rises first.

Linear interpolation overprices, a little more at each step, so a fixed count of points diverges as N grows.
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
    LINEAR = 0  # evenly spaced from the lowest sum to the highest (Hull, Options, Futures and Other Derivatives)
    LOG = 1  # the same in the logarithm of the average
    HULL_WHITE = 2  # averages of exp(kh) (Hull and White 1993; Forsyth, Vetzal and Zvan 2002 tie h to the time step)
    MOON_KIM = 3  # ups × downs + 1, evenly spaced (Moon and Kim, An improved binomial method for pricing Asian options)
    COSTABILE = 4  # ups × downs + 1 sums of real paths (Costabile, Massabó and Russo 2006)
    WINDOW = 5  # only the sums and nodes that paths are likely to reach, evenly spaced in logarithm


class Layout(NamedTuple):
    """All that a node's grid follows from."""

    grid: int  # a Grid; numba takes a plain integer from Python many times faster
    points: float  # to a node; under HULL_WHITE, 1/h
    tree: Tree
    spots: Array  # as `binomial.prices`
    rising: Array  # at k: the sum of the first k prices of a path that only rises
    falling: Array


@compiled
def lay_out(grid: int, points: float, tree: Tree) -> Layout:
    spots = prices(tree)
    rising, falling = np.zeros(tree.N + 1), np.zeros(tree.N + 1)
    for k in range(1, tree.N + 1):
        rising[k] = rising[k - 1] + spots[tree.N + k]
        falling[k] = falling[k - 1] + spots[tree.N - k]
    return Layout(grid, points, tree, spots, rising, falling)


@kernel
def is_even(grid: int) -> bool:
    return grid == Grid.LINEAR or grid == Grid.MOON_KIM


@kernel
def nodes(layout: Layout, level: int) -> tuple[int, int]:
    """The range of ups kept at a level. A call's value lies higher than the probability, by the variance."""
    if layout.grid != Grid.WINDOW:
        return 0, level + 1
    tree = layout.tree
    reach = NODE_DEVIATIONS * math.sqrt(level) / 2 + 1
    first = int(level * tree.p - reach)
    last = int(level * (tree.p + tree.step / 2) + reach)
    return max(0, first), min(level, last) + 1


@inlined
def span(layout: Layout, ups: int, downs: int) -> tuple[float, float, int]:
    """A node's first sum, its last, and how many it keeps."""
    grid, points, tree = layout.grid, layout.points, layout.tree
    level = ups + downs
    low = 1 + layout.falling[downs] + layout.spots[tree.N - downs] * layout.rising[ups]
    high = 1 + layout.rising[ups] + layout.spots[tree.N + ups] * layout.falling[downs]
    if grid == Grid.HULL_WHITE:
        # Interpolation reaches at most one point further out with each step, so this margin loses nothing.
        count = tree.past_count + level + 1
        first = math.floor(points * math.log((tree.past_total + low) / count)) - level
        last = math.floor(points * math.log((tree.past_total + high) / count)) + level + 1
        low = count * math.exp(first / points) - tree.past_total
        high = count * math.exp(last / points) - tree.past_total
        return low, high, last - first + 1
    if ups == 0 or downs == 0:
        return low, low, 1
    if grid == Grid.MOON_KIM or grid == Grid.COSTABILE:
        return low, high, ups * downs + 1
    if grid == Grid.WINDOW:
        # Given the node, the path is a Brownian bridge, whose average has a deviation of σ√(t/12) in logarithm.
        slope = tree.step * (ups - downs) / level
        straight = math.expm1(slope * (level + 1)) / math.expm1(slope) if slope else level + 1.0
        deviation = tree.step * math.sqrt(level)
        reach = _SUM_DEVIATIONS * deviation / math.sqrt(12)
        skew = 1 + deviation / 8  # at high volatility the sum follows the path's peak, so the upper side is wider
        low = max(low, straight * math.exp(-reach))
        high = min(high, straight * math.exp(reach * skew))
    return low, high, int(points)


@inlined
def fill(layout: Layout, ups: int, downs: int, sums: Array) -> int:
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
    """The point above a target, and its weight in a linear interpolation. Targets rise, so the search resumes."""
    while above < len(sums) - 1 and sums[index(above)] < target:
        above += 1
    left = sums[index(max(above - 1, 0))]
    width = sums[index(above)] - left
    if width <= 0:
        return above, 0.0
    return above, min(max((target - left) / width, 0.0), 1.0)
