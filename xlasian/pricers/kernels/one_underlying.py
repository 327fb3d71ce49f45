"""The true value on one underlying, by the quickest kernel that can vouch for it.

For a short average the expansion is all but exact, at a sixth of the recursion's cost, and it gives the first row
wherever it leaves less than the recursion's own error. If it leaves little more, it still serves the bumped markets:

    value(row) = value(first row) + expansion(row) − expansion(first row)

Source: those of `expansion` and `recursion`. Tests: tests/pricers/test_true_price.py and test_greeks.py.
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array
from xlasian.pricers.kernels import expansion, recursion

_FEW_FIXINGS = 48  # with more, the expansion is no quicker
_SHORT_SPAN = 0.06  # the variance that an average may span; a longer one leaves too much to be worth measuring
# The leftovers below which the expansion gives every row, and only the differences between rows.
_LEFTOVER_FOR_ALL = 1e-10  # the error is 2e-11, and differences between rows do not need the skew
_LEFTOVER_FOR_BUMPS = 1e-8  # a Greek is within about 1e-6 of the recursion's, as a share of its size at the money


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, most_points: float) -> Array:
    """The true undiscounted value, by row and strike.

    Raises MemoryError, before allocating, if the recursion needs over `most_points` for the rows together.
    """
    rows, fixings = baskets.forwards.shape
    bounds = np.arange(fixings + 1)  # each fixing is its own term
    leftover = math.inf
    if 0 < fixings <= _FEW_FIXINGS and baskets.variances[0, -1] - baskets.variances[0, 0] <= _SHORT_SPAN:
        leftover = expansion.leftover(baskets, bounds)
    expands_all = leftover < _LEFTOVER_FOR_ALL
    expands_bumps = leftover < _LEFTOVER_FOR_BUMPS

    by_row: Array = np.empty((rows, len(strikes)))
    if expands_all or (expands_bumps and rows > 1):
        by_row = expansion.values(baskets, strikes, sign, bounds, not expands_all)
    if expands_all:
        return by_row
    for row in range(1 if expands_bumps else rows):
        exact = recursion.row_values(basket.row(baskets, row), strikes, sign, 1.0, most_points / rows)
        for k in range(len(strikes)):
            if expands_bumps:
                for bumped in range(1, rows):
                    by_row[bumped, k] = exact[k] + (by_row[bumped, k] - by_row[0, k])
            by_row[row, k] = exact[k]
    return by_row
