"""Under the normal model a weighted sum of prices is itself Gaussian, so its option has a closed form.

    value = Bachelier(Σ wᵢ Fᵢ, K, Σ wᵢ wⱼ Cᵢⱼ),    C being the covariance of the prices themselves

Cost: two passes over the fixings.
"""

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Baskets
from xlasian.core.kernels.black import bachelier
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array


@compiled
def values(baskets: Baskets, strikes: Array, sign: float) -> Array:
    found = np.empty((len(baskets.forwards), len(strikes)))
    for number in range(len(found)):
        terms = basket.row(baskets, number)
        mean = basket.total(terms.amounts)
        variance = basket.dot(baskets.weights, basket.covariance_with(terms, baskets.weights))
        for k, strike in enumerate(strikes):
            found[number, k] = bachelier(mean, strike, variance, sign)
    return found
