"""The exercise map on a tree's grids: paths are counted forward, each count split between the two nearest sums.

All paths to a node are equally likely, so a share of its paths is a share of its probability.
Source: ours, for maps like Dai and Lyuu's figure 4. Tests: tests/papers/test_exercise.py.
"""

import numpy as np

from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array, Integers
from xlasian.papers.kernels import grids
from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.exercise_map import share
from xlasian.papers.kernels.induction import empty_level, induct


@kernel
def _split(masses: Array, sums: Array, spot: float, later: Array, later_sums: Array) -> None:
    """Add each mass to the later ones either side of its sum + spot, by the weights of a linear interpolation."""
    above = min(1, len(later) - 1)
    for k in range(len(masses)):
        above, above_weight = grids.bracket(later_sums, sums[k] + spot, above)
        later[above] += masses[k] * above_weight
        later[max(above - 1, 0)] += masses[k] * (1 - above_weight)


def shares(grid: int, points: float, tree: Tree) -> Array:
    """The share of the paths to each node on which exercise is best, by level and height."""
    regions = np.zeros((tree.N + 1, tree.N + 1, 2), np.int64)
    induct(grid, points, tree, regions)
    node_shares = np.full((tree.N, 2 * tree.N + 1), np.nan)
    _carry(grid, points, tree, regions, node_shares)
    return node_shares


@compiled
def _carry(grid: int, points: float, tree: Tree, regions: Integers, node_shares: Array) -> None:
    """Fill `node_shares`, level by level from the root. Here a level's values are its counts of paths."""
    N = tree.N
    layout = grids.lay_out(grid, points, tree)
    now, before = empty_level(layout), empty_level(layout)
    before.sums[0, 0] = 0.0  # one path, before today's price is counted
    before.values[0, 0] = 1.0
    before.counts[0] = 1
    for level in range(N):
        now.counts[:] = 0
        first, stop = grids.nodes(layout, level)
        for ups in range(first, stop):
            count = grids.fill(layout, ups, level - ups, now.sums[ups])
            now.counts[ups] = count
            masses, sums = now.values[ups, :count], now.sums[ups, :count]
            masses[:] = 0.0
            height = N + 2 * ups - level
            for parent in range(max(ups - 1, 0), ups + 1):
                earlier = before.values[parent, : before.counts[parent]]
                _split(earlier, before.sums[parent], layout.spots[height], masses, sums)
            node_shares[level, height] = share(regions[level, ups], masses)
        now, before = before, now
