"""The true value on one underlying, by the quickest kernel that can vouch for it.

For a short average the expansion is all but exact, at a sixth of the recursion's cost, and it gives the first row
wherever it leaves less than the recursion's own error. If it leaves little more, it still serves the markets nearby:

    value(row) = value(first row) + expansion(row) − expansion(first row)
"""

import numpy as np

from xlasian.methods import basket, expansion, recursion
from xlasian.methods.basket import Baskets
from xlasian.methods.jit import compiled
from xlasian.units import Array

_FEW = 48  # fixings; with more, the expansion is no quicker
_SHORT = 0.06  # the variance that an average may span; a longer one leaves too much to be worth measuring
_ALONE = 1e-10  # a leftover at which the error is 2e-11, and differences between rows do not need the skew
_NEARBY = 1e-8  # one at which a Greek is within about 1e-6 of the recursion's, as a share of its size at the money


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, most_points: float) -> Array:
    """Raises MemoryError as `recursion.values` does, if the rows together are over `most_points`."""
    rows, fixings = baskets.forwards.shape
    if not 0 < fixings <= _FEW or baskets.variances[0, -1] - baskets.variances[0, 0] > _SHORT:
        return recursion.values(baskets, strikes, sign, 1.0, most_points / rows)
    bounds = np.arange(fixings + 1)  # each fixing is its own term
    parts = expansion.split(baskets, 0, bounds)
    leftover = expansion.leftover(parts)
    if not leftover < _NEARBY:
        return recursion.values(baskets, strikes, sign, 1.0, most_points / rows)

    if leftover < _ALONE:
        first = np.array([expansion.value(parts, strike, sign, True) for strike in strikes])
    else:
        first = recursion.row_values(basket.row(baskets, 0), strikes, sign, 1.0, most_points)
    found: Array = np.empty((1, len(strikes)))
    if rows > 1:
        found = expansion.values(baskets, strikes, sign, bounds, leftover >= _ALONE)
    for k in range(len(strikes)):
        for number in range(1, rows):
            found[number, k] = first[k] + (found[number, k] - found[0, k])
        found[0, k] = first[k]
    return found
