"""Lattices on which the running sum Σ is a whole number, so that every sum is kept and nothing is interpolated.

    V(node, Σ) = discount × Σ over branches of chance × V(child, Σ + child's term),    or what exercise pays

Three lattices are of this kind (Dai and Lyuu, Efficient algorithms for average-rate option pricing): Cho and Lee's for
a geometric average, the integer trinomial one, and the Hull-White tree of short rates. A node keeps its sums at the
widest spacing that the paths to it allow. Cost: the number of sums, N⁴ or more, with two time levels in memory.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, index, kernel
from xlasian.core.units import Array, Integers
from xlasian.papers.kernels.binomial import Tree, prices
from xlasian.papers.kernels.exercise_map import NO_REGIONS, Map, mark, share

_MAX_COUNT = 2**61  # of a level's sums, so that counting those of a lattice far too large cannot overflow


class Lattice(NamedTuple):
    """Nodes are numbered by height, the same at every level."""

    root: int
    terms: Integers  # by node: what it adds to the sum
    heights: Array  # by node: its spot or rate
    children: Integers  # by node and branch
    chances: Array
    discounts: Array  # by level and node, over one step
    offsets: Array  # by level: the average, or its logarithm, is offset + scale × sum
    scales: Array
    strike: float
    sign: float
    american: bool
    floating: bool = False
    geometric: bool = False


class Sums(NamedTuple):
    """Those that each node keeps, by level and node."""

    lows: Integers
    units: Integers  # the spacing
    starts: Integers  # where the node's sums begin among its level's, with one more for the end


def geometric(tree: Tree) -> Lattice:
    """Cho and Lee (1997): the logarithm of a price is a whole number of steps."""
    nodes = np.arange(2 * tree.N + 1)
    counts = tree.past_count + np.arange(1, tree.N + 2)
    return Lattice(
        root=tree.N,
        terms=nodes - tree.N,
        heights=prices(tree),
        children=np.add.outer(nodes, [-1, 1]),
        chances=np.tile([1 - tree.p, tree.p], (len(nodes), 1)),
        discounts=np.full((tree.N, len(nodes)), tree.discount),
        offsets=tree.past_total / counts,
        scales=tree.step / counts,
        strike=tree.strike,
        sign=tree.sign,
        american=tree.american,
        floating=tree.floating,
        geometric=True,
    )


@compiled
def kept_sums(lattice: Lattice) -> Sums:
    levels, nodes = len(lattice.offsets), len(lattice.terms)
    reached = np.zeros((levels, nodes), np.int64)
    lows = np.zeros((levels, nodes), np.int64)
    highs = np.zeros((levels, nodes), np.int64)
    units = np.zeros((levels, nodes), np.int64)  # 0 while a node has one sum
    starts = np.zeros((levels, nodes + 1), np.int64)
    reached[0, lattice.root] = 1
    lows[0, lattice.root] = highs[0, lattice.root] = lattice.terms[lattice.root]
    for level in range(levels):
        for node in range(nodes):
            unit = units[level, node]
            units[level, node] = max(unit, 1)
            count = (highs[level, node] - lows[level, node]) // max(unit, 1) + 1 if reached[level, node] else 0
            starts[level, node + 1] = min(starts[level, node] + count, _MAX_COUNT)
            if not count or level + 1 == levels:
                continue
            for child in lattice.children[node]:
                low = lows[level, node] + lattice.terms[child]
                high = highs[level, node] + lattice.terms[child]
                at = level + 1, child
                if not reached[at]:
                    reached[at] = 1
                    lows[at] = highs[at] = low
                units[at] = math.gcd(math.gcd(units[at], unit), abs(low - lows[at]))
                lows[at] = min(lows[at], low)
                highs[at] = max(highs[at], high)
    return Sums(lows, units, starts)


def level_sizes(lattice: Lattice) -> Array:
    return kept_sums(lattice).starts[:, -1].astype(float)


@kernel
def _link(lattice: Lattice, sums: Sums, level: int, node: int, branch: int) -> tuple[int, int]:
    """Where a node's first sum lands in the next level, and the stride to its others."""
    child = lattice.children[node, branch]
    unit = sums.units[level + 1, child]
    first = (sums.lows[level, node] + lattice.terms[child] - sums.lows[level + 1, child]) // unit
    return sums.starts[level + 1, child] + first, max(sums.units[level, node] // unit, 1)


@kernel
def _averages(lattice: Lattice, level: int, low: int, unit: int, averages: Array) -> None:
    first = lattice.offsets[level] + lattice.scales[level] * low
    step = lattice.scales[level] * unit
    if not lattice.geometric:
        for k in range(len(averages)):
            averages[k] = first + step * k
        return
    averages[0] = math.exp(first)
    done = 1
    while done < len(averages):  # each pass doubles the run, for one exp
        factor = math.exp(step * done)
        rest = averages[done:]
        for k in range(min(done, len(rest))):
            rest[k] = averages[k] * factor
        done *= 2


@kernel
def _induct(lattice: Lattice, sums: Sums, regions: Integers, values: Array, later: Array, averages: Array) -> float:
    """The last three are room for two levels, and for one node."""
    starts = sums.starts
    N = len(starts) - 1
    slope = -lattice.sign if lattice.floating else lattice.sign  # of the payoff, in the average
    for level in range(N, -1, -1):
        for node in range(len(lattice.terms)):
            own = values[starts[level, node] : starts[level, node + 1]]
            if not len(own):
                continue
            own[:] = 0.0
            if level < N:
                for branch in range(lattice.children.shape[1]):
                    first, stride = _link(lattice, sums, level, node, branch)
                    weight = lattice.discounts[level, node] * lattice.chances[node, branch]
                    reached = later[first:]
                    for k in range(len(own)):
                        own[k] += weight * reached[index(k * stride)]
            if lattice.american or level == N:
                _averages(lattice, level, sums.lows[level, node], sums.units[level, node], averages[: len(own)])
                base = -slope * (lattice.heights[node] if lattice.floating else lattice.strike)
                if len(regions):
                    mark(regions[level, node], own, averages, base, slope)
                for k in range(len(own)):
                    own[k] = max(own[k], base + slope * averages[k])
        values, later = later, values
    return float(later[0])


def price(lattice: Lattice, regions: Integers = NO_REGIONS) -> float:
    """Unless `regions` is empty, it is filled too."""
    sums = kept_sums(lattice)
    values, later = np.empty((2, sums.starts[:, -1].max()))
    return _induct(lattice, sums, regions, values, later, np.empty(np.diff(sums.starts).max()))


@compiled
def _shares(lattice: Lattice, sums: Sums, regions: Integers) -> Array:
    shares = np.empty(lattice.discounts.shape)
    masses = np.ones(1)
    for level in range(len(shares)):
        later = np.zeros(sums.starts[level + 1, -1])
        for node in range(len(lattice.terms)):
            own = masses[sums.starts[level, node] : sums.starts[level, node + 1]]
            shares[level, node] = share(regions[level, node], own)
            if not len(own):
                continue
            for branch in range(lattice.children.shape[1]):
                first, stride = _link(lattice, sums, level, node, branch)
                for k in range(len(own)):
                    later[first + k * stride] += lattice.chances[node, branch] * own[k]
        masses = later
    return shares


def mapped(lattice: Lattice) -> Map:
    regions = np.zeros((len(lattice.offsets), len(lattice.terms), 2), np.int64)
    price(lattice, regions)
    return Map(lattice.heights, _shares(lattice, kept_sums(lattice), regions))
