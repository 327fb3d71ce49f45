"""Under the normal model a weighted sum of prices is itself Gaussian, so its option has a closed form.

    value = Bachelier(Σ wᵢ Fᵢ, K, Σ wᵢ wⱼ Cᵢⱼ),    C being the covariance of the prices themselves

Source: Bachelier (1900). Cost: two passes over the fixings. Tests: tests/desk/test_dated.py.
"""

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.black import bachelier
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array


@compiled
def values(baskets: Baskets, strikes: Array, sign: float) -> Array:
    """The undiscounted value under the normal model, by row and strike."""
    by_row = np.empty((len(baskets.forwards), len(strikes)))
    for row in range(len(by_row)):
        terms = basket.row(baskets, row)
        mean = basket.total(terms.amounts)
        variance = basket.dot(baskets.weights, basket.covariance_with(terms, baskets.weights))
        for k, strike in enumerate(strikes):
            by_row[row, k] = bachelier(mean, strike, variance, sign)
    return by_row
