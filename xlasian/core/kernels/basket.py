"""A weighted sum of lognormal prices, in date order: what every European arithmetic option is a call or a put on.

Each price's logarithm is a scale s times its contract's Brownian motion. With variances v, the covariance for i ≤ j is

    Cᵢⱼ = ρᵢⱼ vᵢ sⱼ / sᵢ,    where ρᵢⱼ is 1 within a contract, and `correlation` between two.

So on one underlying Cᵢⱼ = vᵢ: each logarithm is the one before it plus an independent step.

Source: the moments of a lognormal sum, as in Levy (1992). Tests: tests/pricers/test_futures.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array, Integers

_NEGLIGIBLE_SHARE = 1e-10  # of the largest variance: a smaller variance, or step of it, moves a price by under 1e-10
_LOST_IN_ROUNDING = 1e-26  # a variance whose standard deviation is too small to change a price
EQUAL_SCALES = np.empty((0, 0))  # stands for the scales when all are the same, which spares making an array of ones


class Baskets(NamedTuple):
    """One sum of prices, in a row for each of several markets. A method gives undiscounted values by row and strike."""

    weights: Array  # by fixing
    forwards: Array  # by row and fixing
    variances: Array  # by row and fixing
    scales: Array  # by row and fixing; or EQUAL_SCALES
    contracts: Integers  # by fixing; a contract's fixings are consecutive
    correlation: float  # between any two contracts


class Claim(NamedTuple):
    """A call or a put on the sum, in each of its markets."""

    baskets: Baskets
    strike: float
    sign: float  # 1 for a call, -1 for a put


class Basket(NamedTuple):
    """The sum in one market. Its arrays are by fixing."""

    amounts: Array  # weight × forward
    variances: Array
    scales: Array
    contracts: Integers
    correlation: float


@compiled
def row(baskets: Baskets, number: int) -> Basket:
    """The basket in the row of this number. Its amounts are a new array, which the caller may change."""
    amounts = np.empty(len(baskets.weights))
    for k in range(len(amounts)):
        amounts[k] = baskets.weights[k] * baskets.forwards[number, k]
    scales = baskets.scales[number] if len(baskets.scales) else np.ones(len(amounts))
    return Basket(amounts, baskets.variances[number], scales, baskets.contracts, baskets.correlation)


@kernel
def total(numbers: Array) -> float:
    """The sum of the numbers."""
    running_sum = 0.0
    for number in numbers:
        running_sum += number
    return running_sum


@kernel
def dot(left: Array, right: Array) -> float:
    """Σ leftₖ rightₖ. numba's own goes through BLAS, which takes longer to call than these short sums take."""
    running_sum = 0.0
    for k in range(len(left)):
        running_sum += left[k] * right[k]
    return running_sum


@compiled
def from_put(put: float, mean: float, strike: float, sign: float) -> float:
    """A call's or a put's value, from the put's by parity. Rounding cannot take it below its payoff at the mean."""
    value = put + (mean - strike) if sign > 0 else put
    return max(value, sign * (mean - strike), 0.0)


@compiled
def negligible_variance(variances: Array) -> float:
    """The largest variance that counts as none, beside these."""
    largest_variance = 0.0
    for variance in variances:
        largest_variance = max(largest_variance, variance)
    return _NEGLIGIBLE_SHARE * largest_variance + _LOST_IN_ROUNDING


@compiled
def take_certain(basket: Basket) -> float:
    """Sets the amounts that have no variance to 0, and returns their sum, for the caller to take off the strike."""
    no_variance = negligible_variance(basket.variances)
    certain_sum = 0.0
    for k in range(len(basket.amounts)):
        if basket.variances[k] <= no_variance:
            certain_sum += basket.amounts[k]
            basket.amounts[k] = 0.0
    return certain_sum


@compiled
def _variance_over_scale(basket: Basket, k: int) -> float:
    """vₖ / sₖ, which is the earlier fixing's factor in a covariance; 0 if its scale is 0."""
    return basket.variances[k] / basket.scales[k] if basket.scales[k] else 0.0


@compiled
def covariance(basket: Basket) -> Array:
    """The whole matrix C, of the covariances of the prices' logarithms."""
    size = len(basket.amounts)
    matrix = np.empty((size, size))
    for i in range(size):
        earlier_factor = _variance_over_scale(basket, i)
        for j in range(i, size):
            correlation = 1.0 if basket.contracts[i] == basket.contracts[j] else basket.correlation
            matrix[i, j] = matrix[j, i] = correlation * earlier_factor * basket.scales[j]
    return matrix


@compiled
def covariance_with(basket: Basket, weights: Array) -> Array:
    """Σⱼ Cᵢⱼ wⱼ for each fixing i: the covariance of its logarithm with the weighted sum of all the logarithms.

    It takes two passes, and no matrix. Each keeps a running sum over all contracts, and another over the current one.
    """
    size, correlation = len(weights), basket.correlation
    covariances = np.empty(size)

    # Forwards, for j ≤ i.
    all_contracts = this_contract = 0.0
    for k in range(size):
        if k and basket.contracts[k] != basket.contracts[k - 1]:
            this_contract = 0.0
        term = weights[k] * _variance_over_scale(basket, k)
        all_contracts += term
        this_contract += term
        correlated_sum = correlation * all_contracts + (1 - correlation) * this_contract
        covariances[k] = basket.scales[k] * correlated_sum

    # Backwards, for j > i.
    all_contracts = this_contract = 0.0
    for k in range(size - 1, -1, -1):
        earlier_factor = _variance_over_scale(basket, k)
        correlated_sum = correlation * all_contracts + (1 - correlation) * this_contract
        covariances[k] += earlier_factor * correlated_sum
        term = weights[k] * basket.scales[k]
        all_contracts += term
        this_contract += term
        if k and basket.contracts[k] != basket.contracts[k - 1]:
            this_contract = 0.0
    return covariances


@compiled
def run_bounds(basket: Basket, limit: float) -> Integers:
    """The bounds that cut the fixings into runs: where each run begins, and then where the last one ends.

    A run is on one contract, and its share of the sum, times the variance that it spans, is within the limit.
    """
    amounts, variances = basket.amounts, basket.variances
    bounds = np.zeros(len(amounts) + 1, np.int64)
    whole_amount = total(amounts)
    run, run_amount = 0, 0.0
    for k in range(len(amounts)):
        first = bounds[run]
        run_amount += amounts[k]
        is_new_contract = basket.contracts[k] != basket.contracts[first]
        if is_new_contract or run_amount * (variances[k] - variances[first]) > limit * whole_amount:
            run += 1
            bounds[run] = k
            run_amount = amounts[k]
    if len(amounts):
        run += 1
        bounds[run] = len(amounts)
    return bounds[: run + 1]


@compiled
def run_moments(basket: Basket, bounds: Integers) -> tuple[Array, Array]:
    """The mean of the sum over each run of fixings, and the covariance matrix of those sums.

    With amounts a, two runs have the covariance Σ aᵢ aⱼ (exp Cᵢⱼ − 1), for i in one and j in the other. Cᵢⱼ is the same
    for every j of a later run, so the cost is fixings × runs.
    """
    runs, amounts = len(bounds) - 1, basket.amounts
    means = np.zeros(runs)
    covariances = np.zeros((runs, runs))
    for run in range(runs - 1, -1, -1):
        for i in range(bounds[run + 1] - 1, bounds[run] - 1, -1):
            if not amounts[i]:
                continue
            # So far, the run's mean holds only the fixings after i.
            covariances[run, run] += amounts[i] * (amounts[i] + 2 * means[run]) * math.expm1(basket.variances[i])
            means[run] += amounts[i]
            for later in range(run + 1, runs):
                j = bounds[later]
                if means[later]:
                    correlation = 1.0 if basket.contracts[i] == basket.contracts[j] else basket.correlation
                    relative_covariance = math.expm1(correlation * _variance_over_scale(basket, i) * basket.scales[j])
                    covariances[run, later] += amounts[i] * means[later] * relative_covariance
        for later in range(run + 1, runs):
            covariances[later, run] = covariances[run, later]
    return means, covariances
