"""The Cox-Ross-Rubinstein tree (1979) that the lattice methods share, scaled to a spot of 1.

A price rises by u = exp(σ√Δt) or falls by 1/u, and rises with probability p = (exp((r − q)Δt) − 1/u) / (u − 1/u).

Source: the tree note, equation 1; Moon and Kim, section 2. Tests: tests/papers/test_lattice.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array

MAX_EXPONENT = 600  # of the highest price in a tree; a float ends at 709


class Tree(NamedTuple):
    """A tree of N steps, and the option on it."""

    N: int
    step: float  # the logarithm of an up move
    p: float  # its probability
    discount: float  # over one step
    strike: float
    sign: float  # 1 for a call, -1 for a put
    american: bool
    floating: bool = False
    geometric: bool = False
    past_count: float = 0.0  # how many lattice prices the past counts as
    past_total: float = 0.0  # their sum; for a geometric average, the sum of their logarithms


def up_chance(growth: float, step: float) -> float:
    """The probability p of an up move, given the logarithms of a step's growth and of that move."""
    return (math.expm1(growth) - math.expm1(-step)) / (2 * math.sinh(step))


@compiled
def prices(tree: Tree) -> Array:
    """Every price in the tree. The one after k more ups than downs is at index N + k."""
    return np.exp(tree.step * np.arange(-tree.N, tree.N + 1))


@compiled
def gain(tree: Tree, level: int, spot: float, total: float) -> float:
    """What exercise pays, or costs, given the sum of the lattice prices so far (or of their logarithms)."""
    average = (tree.past_total + total) / (tree.past_count + level + 1)
    if tree.geometric:
        average = math.exp(average)
    return tree.sign * (spot - average if tree.floating else average - tree.strike)
