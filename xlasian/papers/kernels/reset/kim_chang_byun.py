"""The reset option on a tree whose nodes keep a grid of strikes by averages, interpolated linearly in both.

    V(S, K, A) = discount × E[V(S′, K′, A′)],    A′ = A + (S′ − A) / count,    K′ = A′ at a reset if that is better

Both grids are even in logarithm. They lie between the node's own bounds or, in Wang's simpler variant, between the
lowest and highest strikes of any node. The bounds are carried forward from the root, which makes them exact.

Cost: N³ × points². It overprices by about N/points².
Source: Kim, Chang and Byun (2003), in Wang, section III. Tests: tests/papers/test_reset.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, index
from xlasian.core.units import Array
from xlasian.papers.kernels.binomial import Tree, prices
from xlasian.papers.kernels.grids import bracket
from xlasian.papers.kernels.reset.dates import ResetDates

_NO_GAP = 1e-12  # between two bounds, as a share of one: they differ by rounding alone


class ResetNode(NamedTuple):
    """A node's two grids, and its table of values on them."""

    strikes: Array
    averages: Array
    values: Array  # by average and strike


class NodeBounds(NamedTuple):
    """The lowest and the highest strike and average that any path gives a node, by level and ups."""

    strikes: Array  # after any reset at that level
    averages: Array


@compiled
def bounds(tree: Tree, dates: ResetDates) -> NodeBounds:
    """The range of the strike and of the average at every node."""
    N, spots = tree.N, prices(tree)
    strikes = np.full((N + 1, N + 1, 2), tree.strike)
    averages = np.full((N + 1, N + 1, 2), tree.strike)
    for level in range(1, N + 1):
        count = max(dates.counts[level], 1)
        for ups in range(level + 1):
            # The lowest path comes from the lower parent, and the highest from the higher.
            for side, parent in enumerate((max(ups - 1, 0), min(ups, level - 1))):
                strike = strikes[level - 1, parent, side]
                average = ((count - 1) * averages[level - 1, parent, side] + spots[N + 2 * ups - level]) / count
                if dates.resets[level] and tree.sign * (strike - average) > 0:
                    strike = average
                strikes[level, ups, side] = strike
                averages[level, ups, side] = average
    return NodeBounds(strikes, averages)


@compiled
def _grid(low: float, high: float, spacing: float) -> Array:
    """Points from low to high, even in logarithm and at most `spacing` apart in it."""
    if high <= low * (1 + _NO_GAP):
        return np.full(1, low)
    width = math.log(high / low)
    return low * np.exp(np.linspace(0, width, math.ceil(width / spacing) + 1))


@compiled
def _add_branch(values: Array, strikes: Array, averages: Array, reset: float, weight: float, child: ResetNode) -> None:
    """Add weight × a child's values at these averages. `reset` is the option's sign if the strike resets, else 0."""
    first_column = min(1, len(child.strikes) - 1)
    columns = np.empty(len(strikes), np.int64)  # each strike's bracket among the child's
    column_weights = np.empty(len(strikes))
    column = first_column
    for k in range(len(strikes)):
        column, column_weights[k] = bracket(child.strikes, strikes[k], column)
        columns[k] = column

    line = np.empty(len(child.strikes))  # the child's values at one average
    table = child.values
    row = min(1, len(child.averages) - 1)
    column = first_column
    for m in range(len(averages)):
        row, row_weight = bracket(child.averages, averages[m], row)
        for k in range(len(line)):
            line[k] = row_weight * table[row, k] + (1 - row_weight) * table[max(row - 1, 0), k]
        column, column_weight = bracket(child.strikes, averages[m], column)
        after_reset = column_weight * line[column] + (1 - column_weight) * line[max(column - 1, 0)]
        for k in range(len(strikes)):
            above, below = line[index(columns[k])], line[index(max(columns[k] - 1, 0))]
            without_reset = column_weights[k] * above + (1 - column_weights[k]) * below
            is_reset = reset * (strikes[k] - averages[m]) > 0
            values[m, k] += weight * (after_reset if is_reset else without_reset)


@compiled
def _induct(tree: Tree, dates: ResetDates, spacing: float, strike_bounds: Array, average_bounds: Array) -> float:
    """The value at the root, on grids between these bounds."""
    N, spots = tree.N, prices(tree)
    later = [ResetNode(np.ones(1), np.ones(1), np.ones((1, 1)))]  # only gives the list its type
    for level in range(N, -1, -1):
        count = max(dates.counts[level + 1], 1) if level < N else 1  # in the average one step on
        nodes = []
        for ups in range(level + 1):
            low, high = strike_bounds[level, ups]
            strikes = _grid(low, high, spacing)
            low, high = average_bounds[level, ups]
            averages = _grid(low, high if count > 1 else low, spacing)  # one about to be dropped needs no grid
            values = np.zeros((len(averages), len(strikes)))
            height = N + 2 * ups - level
            if level < N:
                for rise in range(2):
                    later_averages = averages + (spots[height + 2 * rise - 1] - averages) / count
                    weight = tree.discount * (tree.p if rise else 1 - tree.p)
                    reset = tree.sign if dates.resets[level + 1] else 0.0
                    _add_branch(values, strikes, later_averages, reset, weight, later[ups + rise])
            if tree.american or level == N:
                for m in range(len(averages)):
                    for k in range(len(strikes)):
                        values[m, k] = max(values[m, k], tree.sign * (spots[height] - strikes[k]))
            nodes.append(ResetNode(strikes, averages, values))
        later = nodes
    return float(later[0].values[0, 0])


def price(tree: Tree, dates: ResetDates, spacing: float, global_strikes: bool) -> float:
    """The price for a spot of 1. With `global_strikes`, all nodes from the first reset on share one range of them."""
    strikes, averages = bounds(tree, dates)
    if global_strikes and dates.resets.any():
        first_reset = dates.resets.argmax()
        strikes[first_reset:] = strikes[-1].min(), strikes[-1].max()
    return _induct(tree, dates, spacing, strikes, averages)
