"""Lattices on which the running sum Σ is a whole number, so that every sum is kept and nothing is interpolated.

    V(node, Σ) = discount × Σ over branches of chance × V(child, Σ + child's term),    or what exercise pays

A node keeps its sums at the widest spacing that the paths to it allow. Cost: the number of sums, N⁴ or more, with two
time levels in memory.

Source: Dai and Lyuu, equation 2. They use it on Cho and Lee's lattice for a geometric average (section 2.1), on the
Hull-White tree of short rates (section 3) and on their own trinomial lattice (section 4).
Tests: tests/papers/test_integer.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, index, kernel
from xlasian.core.units import Array, Integers
from xlasian.papers.kernels.exercise_map import NO_REGIONS, ExerciseMap, mark, share

_MAX_COUNT = 2**61  # of a level's sums, so that counting those of a lattice far too large cannot overflow


class IntegerLattice(NamedTuple):
    """A lattice and the option on it. Nodes are numbered by height, the same at every level."""

    root: int
    terms: Integers  # by node: what it adds to the sum
    heights: Array  # by node: its spot or rate
    children: Integers  # by node and branch
    chances: Array  # by node and branch
    discounts: Array  # by level and node, over one step
    offsets: Array  # by level: the average, or its logarithm, is offset + scale × sum
    scales: Array  # by level
    strike: float
    sign: float  # 1 for a call, -1 for a put
    american: bool
    floating: bool = False
    geometric: bool = False


class KeptSums(NamedTuple):
    """The sums that each node keeps. Every field is by level and node."""

    lows: Integers  # the lowest sum
    units: Integers  # the spacing
    starts: Integers  # where the node's sums begin among its level's, with one more for the end


@compiled
def kept_sums(lattice: IntegerLattice) -> KeptSums:
    """The range and spacing of every node's sums, carried forward from the root."""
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
            width = highs[level, node] - lows[level, node]
            count = width // max(unit, 1) + 1 if reached[level, node] else 0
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
    return KeptSums(lows, units, starts)


def level_sizes(lattice: IntegerLattice) -> Array:
    """How many sums each time level keeps."""
    return kept_sums(lattice).starts[:, -1].astype(float)


@kernel
def _link(lattice: IntegerLattice, sums: KeptSums, level: int, node: int, branch: int) -> tuple[int, int]:
    """Where a branch takes a node's first sum in the next level, and the stride from there to the rest."""
    child = lattice.children[node, branch]
    unit = sums.units[level + 1, child]
    first = (sums.lows[level, node] + lattice.terms[child] - sums.lows[level + 1, child]) // unit
    return sums.starts[level + 1, child] + first, max(sums.units[level, node] // unit, 1)


@kernel
def _fill_averages(lattice: IntegerLattice, level: int, low: int, unit: int, averages: Array) -> None:
    """Write the average for each of a node's sums, which rise from `low` by `unit`."""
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
def _induct(
    lattice: IntegerLattice, sums: KeptSums, regions: Integers, values: Array, later: Array, averages: Array
) -> float:
    """The value at the root. `values` and `later` are each room for a level, and `averages` for a node."""
    starts = sums.starts
    N = len(starts) - 1
    slope = -lattice.sign if lattice.floating else lattice.sign  # of the payoff, in the average
    for level in range(N, -1, -1):
        for node in range(len(lattice.terms)):
            node_values = values[starts[level, node] : starts[level, node + 1]]
            if not len(node_values):
                continue
            node_values[:] = 0.0
            if level < N:
                for branch in range(lattice.children.shape[1]):
                    first, stride = _link(lattice, sums, level, node, branch)
                    weight = lattice.discounts[level, node] * lattice.chances[node, branch]
                    child_values = later[first:]
                    for k in range(len(node_values)):
                        node_values[k] += weight * child_values[index(k * stride)]
            if lattice.american or level == N:
                low, unit = sums.lows[level, node], sums.units[level, node]
                _fill_averages(lattice, level, low, unit, averages[: len(node_values)])
                base = -slope * (lattice.heights[node] if lattice.floating else lattice.strike)
                if len(regions):
                    mark(regions[level, node], node_values, averages, base, slope)
                for k in range(len(node_values)):
                    node_values[k] = max(node_values[k], base + slope * averages[k])
        values, later = later, values
    return float(later[0])


def price(lattice: IntegerLattice, regions: Integers = NO_REGIONS) -> float:
    """The value at the root. Also marks the exercise regions, unless `regions` is empty."""
    sums = kept_sums(lattice)
    values, later = np.empty((2, sums.starts[:, -1].max()))
    averages = np.empty(np.diff(sums.starts).max())
    return _induct(lattice, sums, regions, values, later, averages)


@compiled
def _shares(lattice: IntegerLattice, sums: KeptSums, regions: Integers) -> Array:
    """The shares of the exercise map, from the probability of each sum carried forward."""
    shares = np.empty(lattice.discounts.shape)
    masses = np.ones(1)
    for level in range(len(shares)):
        later = np.zeros(sums.starts[level + 1, -1])
        for node in range(len(lattice.terms)):
            node_masses = masses[sums.starts[level, node] : sums.starts[level, node + 1]]
            shares[level, node] = share(regions[level, node], node_masses)
            if not len(node_masses):
                continue
            for branch in range(lattice.children.shape[1]):
                first, stride = _link(lattice, sums, level, node, branch)
                for k in range(len(node_masses)):
                    later[first + k * stride] += lattice.chances[node, branch] * node_masses[k]
        masses = later
    return shares


def exercise_map(lattice: IntegerLattice) -> ExerciseMap:
    """The exercise map of the lattice's option, which must be American."""
    regions = np.zeros((len(lattice.offsets), len(lattice.terms), 2), np.int64)
    price(lattice, regions)
    return ExerciseMap(lattice.heights, _shares(lattice, kept_sums(lattice), regions))
