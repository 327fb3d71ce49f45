"""A weighted sum of lognormal prices, in date order: what every European arithmetic option is a call or a put on.

Each logarithm is a scale s times its contract's Brownian motion. With variances v, the covariance for i ≤ j is

    Cᵢⱼ = ρᵢⱼ vᵢ sⱼ / sᵢ,    where ρᵢⱼ is 1 within a contract, and `correlation` between two.

So one underlying has Cᵢⱼ = vᵢ, and is called nested: each logarithm is the last one's plus an independent step.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array, Integers

SLIGHT = 1e-10  # of the largest variance: a smaller variance, or step of it, moves a price by less than 1e-10
_NONE = 1e-26  # a variance whose deviation is lost in rounding
ALIKE = np.empty((0, 0))  # as the scales, when all are the same


class Baskets(NamedTuple):
    """One sum, in a row for each of several markets. A method gives undiscounted values by row and strike."""

    weights: Array
    forwards: Array  # by row and fixing, as are the next two
    variances: Array
    scales: Array
    contracts: Integers  # a contract's fixings are consecutive
    correlation: float


class Claim(NamedTuple):
    """A call or a put on the sum, in each of its rows."""

    baskets: Baskets
    strike: float
    sign: float


class Basket(NamedTuple):
    """One row."""

    amounts: Array  # weight × forward
    variances: Array
    scales: Array
    contracts: Integers
    correlation: float


@compiled
def row(baskets: Baskets, number: int) -> Basket:
    amounts = np.empty(len(baskets.weights))
    for k in range(len(amounts)):
        amounts[k] = baskets.weights[k] * baskets.forwards[number, k]
    scales = baskets.scales[number] if len(baskets.scales) else np.ones(len(amounts))
    return Basket(amounts, baskets.variances[number], scales, baskets.contracts, baskets.correlation)


@kernel
def total(numbers: Array) -> float:
    found = 0.0
    for number in numbers:
        found += number
    return found


@kernel
def dot(left: Array, right: Array) -> float:
    """numba's own calls BLAS, which takes longer to call than these short sums do."""
    found = 0.0
    for k in range(len(left)):
        found += left[k] * right[k]
    return found


@compiled
def from_put(put: float, mean: float, strike: float, sign: float) -> float:
    """An option's value by parity, and no less than its payoff at the mean, which rounding could take it below."""
    value = put + (mean - strike) if sign > 0 else put
    return max(value, sign * (mean - strike), 0.0)


@compiled
def negligible(variances: Array) -> float:
    """The variance that counts as none, beside these."""
    largest = 0.0
    for variance in variances:
        largest = max(largest, variance)
    return SLIGHT * largest + _NONE


@compiled
def take_certain(basket: Basket) -> float:
    """Set the amounts that have no variance to 0, and give their sum, which moves the strike."""
    least = negligible(basket.variances)
    certain = 0.0
    for k in range(len(basket.amounts)):
        if basket.variances[k] <= least:
            certain += basket.amounts[k]
            basket.amounts[k] = 0.0
    return certain


@compiled
def _exposure(basket: Basket, k: int) -> float:
    """vₖ / sₖ."""
    return basket.variances[k] / basket.scales[k] if basket.scales[k] else 0.0


@compiled
def covariance(basket: Basket) -> Array:
    size = len(basket.amounts)
    found = np.empty((size, size))
    for i in range(size):
        exposure = _exposure(basket, i)
        for j in range(i, size):
            link = 1.0 if basket.contracts[i] == basket.contracts[j] else basket.correlation
            found[i, j] = found[j, i] = link * exposure * basket.scales[j]
    return found


@compiled
def covariance_with(basket: Basket, weights: Array) -> Array:
    """Σⱼ Cᵢⱼ wⱼ for each i, by running sums: forward over the earlier fixings, and back over the later."""
    size, correlation = len(weights), basket.correlation
    found = np.empty(size)
    every = own = 0.0
    for k in range(size):
        if k and basket.contracts[k] != basket.contracts[k - 1]:
            own = 0.0
        term = weights[k] * _exposure(basket, k)
        every += term
        own += term
        found[k] = basket.scales[k] * (correlation * every + (1 - correlation) * own)
    every = own = 0.0
    for k in range(size - 1, -1, -1):
        found[k] += _exposure(basket, k) * (correlation * every + (1 - correlation) * own)
        term = weights[k] * basket.scales[k]
        every += term
        own += term
        if k and basket.contracts[k] != basket.contracts[k - 1]:
            own = 0.0
    return found


@compiled
def groups(basket: Basket, limit: float) -> Integers:
    """Where each run of fixings begins, and where the last ends. A run is on one contract, and its share of the sum
    times the variance that it spans is within the limit."""
    amounts, variances = basket.amounts, basket.variances
    bounds = np.zeros(len(amounts) + 1, np.int64)
    whole = total(amounts)
    count, held = 0, 0.0
    for k in range(len(amounts)):
        first = bounds[count]
        held += amounts[k]
        if basket.contracts[k] != basket.contracts[first] or held * (variances[k] - variances[first]) > limit * whole:
            count += 1
            bounds[count] = k
            held = amounts[k]
    if len(amounts):
        count += 1
        bounds[count] = len(amounts)
    return bounds[: count + 1]


@compiled
def group_moments(basket: Basket, bounds: Integers) -> tuple[Array, Array]:
    """The mean of each run's sum, and the covariance of those sums: Σ aᵢ aⱼ (exp Cᵢⱼ − 1), for i in one and j in the
    other. Cᵢⱼ is the same for every j of a later run, so the cost is fixings × runs."""
    count, amounts = len(bounds) - 1, basket.amounts
    means = np.zeros(count)
    found = np.zeros((count, count))
    for run in range(count - 1, -1, -1):
        for i in range(bounds[run + 1] - 1, bounds[run] - 1, -1):
            if not amounts[i]:
                continue
            found[run, run] += amounts[i] * (amounts[i] + 2 * means[run]) * math.expm1(basket.variances[i])
            means[run] += amounts[i]
            for later in range(run + 1, count):
                j = bounds[later]
                if means[later]:
                    link = 1.0 if basket.contracts[i] == basket.contracts[j] else basket.correlation
                    growth = math.expm1(link * _exposure(basket, i) * basket.scales[j])
                    found[run, later] += amounts[i] * means[later] * growth
        for later in range(run + 1, count):
            found[later, run] = found[run, later]
    return means, found
