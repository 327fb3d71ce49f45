"""Steps on a reset option's table of values by average and strike. Both are even in their logarithm over the spot.

Source: ours; `scaled` has the equation. Tests: tests/papers/test_reset.py.
"""

import math

from xlasian.core.kernels import cubic
from xlasian.core.kernels.jit import kernel
from xlasian.core.units import Array

_TINY = 1e-300  # stands in for a strike of 0, which has no logarithm


def log_strike(strike: float) -> float:
    """The logarithm of a strike, finite even for a strike of 0."""
    return math.log(max(strike, _TINY))


@kernel
def add_shifted(values: Array, later: Array, shift: int, weight: float) -> None:
    """Add weight × later[k + shift] to each values[k].

    Where k + shift is off the grid, the grid's end is used. Those few strikes are out of today's reach.
    """
    edge = abs(shift)
    target, source = values[max(-shift, 0) :], later[max(shift, 0) :]
    for k in range(len(values) - edge):
        target[k] += weight * source[k]
    for k in range(edge):
        if shift < 0:
            values[k] += weight * later[0]
        else:
            values[-1 - k] += weight * later[-1]


@kernel
def between(later: Array, later_averages: Array, average: float, line: Array) -> None:
    """Write to `line` the later values at this average, for every strike, by cubics between the rows."""
    position = (average - later_averages[0]) / (later_averages[1] - later_averages[0])
    row, weights = cubic.on_even_grid(position, len(later_averages))
    for k in range(len(line)):
        line[k] = cubic.blend(weights, (later[row, k], later[row + 1, k], later[row + 2, k], later[row + 3, k]))


@kernel
def before_reset(values: Array, strikes: Array, split: int, average: float, sign: float, line: Array) -> None:
    """Write to `line` the values just before a reset, which moves the strike to this average if that is better.

    `values` are those just after it, and their first `split` strikes are evenly spaced. A sign of 0 is no reset.
    """
    first, weights = cubic.on_even_grid((average - strikes[0]) / (strikes[1] - strikes[0]), split)
    at_average = cubic.blend(weights, cubic.four(values, first))
    for k in range(len(line)):
        line[k] = at_average if sign * (strikes[k] - average) > 0 else values[k]
