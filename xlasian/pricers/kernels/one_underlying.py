"""The true value on one underlying, by the quickest kernel that can vouch for it.

For a short average the expansion is all but exact, at a sixth of the recursion's cost, and it gives the first row
wherever it leaves less than the recursion's own error. If it leaves little more, it still serves the markets nearby:

    value(row) = value(first row) + expansion(row) − expansion(first row)
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array
from xlasian.pricers.kernels import expansion, recursion

_FEW = 48  # fixings; with more, the expansion is no quicker
_SHORT = 0.06  # the variance that an average may span; a longer one leaves too much to be worth measuring
_ALONE = 1e-10  # a leftover at which the error is 2e-11, and differences between rows do not need the skew
_NEARBY = 1e-8  # one at which a Greek is within about 1e-6 of the recursion's, as a share of its size at the money


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, most_points: float) -> Array:
    """Raises MemoryError as `recursion.values` does, if the rows together are over `most_points`."""
    rows, fixings = baskets.forwards.shape
    bounds = np.arange(fixings + 1)  # each fixing is its own term
    leftover = math.inf
    if 0 < fixings <= _FEW and baskets.variances[0, -1] - baskets.variances[0, 0] <= _SHORT:
        leftover = expansion.leftover(baskets, bounds)
    alone, nearby = leftover < _ALONE, leftover < _NEARBY

    found: Array = np.empty((rows, len(strikes)))
    if alone or (nearby and rows > 1):
        found = expansion.values(baskets, strikes, sign, bounds, not alone)
    if alone:
        return found
    for number in range(1 if nearby else rows):
        exact = recursion.row_values(basket.row(baskets, number), strikes, sign, 1.0, most_points / rows)
        for k in range(len(strikes)):
            if nearby:
                for other in range(1, rows):
                    found[other, k] = exact[k] + (found[other, k] - found[0, k])
            found[number, k] = exact[k]
    return found
