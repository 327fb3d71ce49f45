"""The reset option without its nodes: V(S, K, A) = S × v(K/S, A/S), so one table serves a whole time level.

    v(k, a) = discount × E[m × v(k/m, a′)],    a′ = 1 + (a/m − 1)(count − 1) / count,    m being the move, u or 1/u

The table has two runs of strikes. One is of the strikes that a reset can set, spaced at a fraction of the tree's step.
The other is the first strike over each spot of the tree. Between resets, a move takes a point of either run exactly to
another. Averages cover their likely range and are interpolated by cubics, as is the strike that a reset sets.

Cost: N × points², and N^1.5 × points for a large N.
Source: ours, for the contract of Wang, section III. Tests: tests/papers/test_reset.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array
from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.reset import tables
from xlasian.papers.kernels.reset.dates import ResetDates

_STRIKE_DEVIATIONS = 6.0  # of the spot at expiry, that the strikes reach to each side
_AVERAGE_DEVIATIONS = 5.0  # of an average over the spot
_MARGIN = 2  # steps beyond the strikes' reach, for the cubics
_SPANNED_DEVIATIONS = 3  # of the spot, that `points` averages span, roughly; strikes are spaced to match


class StrikeGrid(NamedTuple):
    """The extent and the fineness of the table's strikes."""

    reach: int  # to each side, in steps of the tree
    per_step: int  # how many of the strikes that a reset can set


def strike_grid(tree: Tree, points: int) -> StrikeGrid:
    """The grid of strikes that is about as fine as a grid of `points` averages."""
    drift = (abs(2 * tree.p - 1) + tree.step) * tree.N  # under either numeraire
    reach = min(tree.N, math.ceil(_STRIKE_DEVIATIONS * math.sqrt(tree.N) + drift)) + _MARGIN
    return StrikeGrid(reach, per_step=math.ceil(points / (_SPANNED_DEVIATIONS * math.sqrt(tree.N))))


@kernel
def _average_range(tree: Tree, count: int) -> tuple[float, float]:
    """The range of log(A/S) for an average of this many prices: all that is both possible and likely."""
    highest = math.log(math.expm1(tree.step * count) / math.expm1(tree.step) / count)
    lowest = highest - tree.step * (count - 1)
    centre = -(2 * tree.p - 1) * tree.step * (count - 1) / 2
    variance = count * tree.step**2
    reach = _AVERAGE_DEVIATIONS * math.sqrt(variance / 3) + variance / 2
    return max(lowest, centre - reach), min(highest, centre + reach)


@compiled
def _induct(tree: Tree, dates: ResetDates, points: int, strikes: Array, split: int, per_step: int) -> Array:
    """Today's values by strike. Strikes and averages are logarithms, over the spot.

    The first `split` strikes are those that a reset can set, `per_step` to a step, and the rest are the first strike's.
    """
    gains = -tree.sign * np.expm1(strikes)
    line = np.empty(len(strikes))  # the later values at one average
    values, later = np.empty((points, len(strikes))), np.empty((points, len(strikes)))
    for k in range(len(strikes)):
        later[0, k] = max(gains[k], 0.0)
    later_averages = np.zeros(1)
    for level in range(tree.N - 1, -1, -1):
        count = max(dates.counts[level + 1], 1)  # in the average one step on
        averages = np.zeros(1)  # an average of one price or none is the spot
        if count > 2:
            low, high = _average_range(tree, count - 1)
            averages = np.linspace(low, high, points)
        for m in range(len(averages)):
            row = values[m]
            row[:] = 0.0
            for move in (-1, 1):
                later_average = math.log1p(math.expm1(averages[m] - move * tree.step) * (count - 1) / count)
                if len(later_averages) > 1:
                    tables.between(later, later_averages, later_average, line)
                else:
                    reset = tree.sign if dates.resets[level + 1] else 0.0
                    tables.before_reset(later[0], strikes, split, later_average, reset, line)
                weight = tree.discount * (tree.p if move > 0 else 1 - tree.p) * math.exp(move * tree.step)
                tables.add_shifted(row[:split], line[:split], -move * per_step, weight)
                tables.add_shifted(row[split:], line[split:], -move, weight)
            if tree.american:
                for k in range(len(row)):
                    row[k] = max(row[k], gains[k])
        values, later = later, values
        later_averages = averages
    return later[0]


def price(tree: Tree, dates: ResetDates, points: int) -> float:
    """The price for a spot of 1."""
    reach, per_step = strike_grid(tree, points)
    reset_strikes = np.linspace(-reach, reach, 2 * reach * per_step + 1) * tree.step
    first_strikes = tables.log_strike(tree.strike) + np.arange(-reach, reach + 1) * tree.step
    split = len(reset_strikes)
    values = _induct(tree, dates, points, np.append(reset_strikes, first_strikes), split, per_step)
    return max(0.0, float(values[split + reach]))  # the first strike over today's spot
