"""The tree's own price, with no interpolation: every path, depth first.

    V(path) = discount × (p V(path, up) + (1 − p) V(path, down)),    or what exercise pays, if that is more

Cost: 2^N in time and N in memory, so it is for small N, where it shows the error of the other methods.
Source: the method that Wang's section II sets aside as too slow. Tests: tests/papers/test_lattice.py.
"""

import math

import numpy as np

from xlasian.core.kernels.jit import compiled, inlined
from xlasian.core.units import Array
from xlasian.papers.kernels.binomial import Tree, gain, prices
from xlasian.papers.kernels.exercise_map import is_best


@inlined
def _rises(path: int, level: int, N: int) -> int:
    """1 if a path rises from this level, else 0. The bits of its number are its moves, the first move highest."""
    return (path >> (N - 1 - level)) & 1


@compiled
def _every_path(tree: Tree, exercises: Array) -> float:
    """The value at the root. Also counts in `exercises`, by level and height, the paths on which exercise is best."""
    N, spots = tree.N, prices(tree)
    terms = np.log(spots) if tree.geometric else spots
    heights = np.full(N + 1, N)  # along the current path
    totals = np.full(N + 1, terms[N])
    down_values = np.zeros(N + 1)
    value = 0.0
    fork = 0  # the level at which this path leaves the last one
    for path in range(2**N):
        for level in range(fork, N):
            heights[level + 1] = heights[level] + 2 * _rises(path, level, N) - 1
            totals[level + 1] = totals[level] + terms[heights[level + 1]]
        value = max(0.0, gain(tree, N, spots[heights[N]], totals[N]))
        fork = N - 1
        while fork >= 0 and _rises(path, fork, N):  # both branches of this node are now known
            value = tree.discount * (tree.p * value + (1 - tree.p) * down_values[fork])
            if tree.american:
                payoff = gain(tree, fork, spots[heights[fork]], totals[fork])
                if is_best(payoff, value):
                    exercises[fork, heights[fork]] += 1
                value = max(value, payoff)
            fork -= 1
        down_values[fork] = value
    return value


def price(tree: Tree) -> float:
    """The price for a spot of 1."""
    return _every_path(tree, np.zeros((tree.N, 2 * tree.N + 1)))


def shares(tree: Tree) -> Array:
    """The share of the paths to each node on which exercise is best. All paths to a node are equally likely."""
    exercises, paths = np.zeros((2, tree.N, 2 * tree.N + 1))
    _every_path(tree, exercises)
    for level in range(tree.N):
        heights = slice(tree.N - level, tree.N + level + 1, 2)
        paths[level, heights] = [math.comb(level, ups) for ups in range(level + 1)]
    return exercises / np.where(paths, paths, np.nan)
