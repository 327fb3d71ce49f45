"""An option on a sum of lognormals: futures with their own vols, or less than fully correlated.

Given the factor that drives the sum, the price is a closed form (Curran 1994). The next few factors are integrated by
Gauss-Hermite quadrature where they matter (Choi 2018), and what variance and skew is then left is added as the first
two terms of an expansion about the strike. Cost: n² for each quadrature node, and n³ once.
Weak where σ²T is above about 2 and many contracts have a low correlation.
"""

import math

import numpy as np

from xlasian.methods.curran import crossing, one_factor
from xlasian.methods.jit import compiled
from xlasian.schedule import Array

Rule = tuple[Array, Array, Array]  # combinations of the logarithms that define the factors; nodes; their weights
_FACTORS = 5
_SLIGHT = 0.002  # a factor's variance, below which the expansion is enough


def leading(amounts: Array) -> Rule:
    """The one factor, with no quadrature."""
    return (amounts / amounts.sum())[None], np.zeros((1, 0)), np.ones(1)


def rule(amounts: Array, covariance: Array) -> Rule:
    """Chosen once and kept under bumps, so that the error is smooth."""
    shares = amounts / amounts.sum()
    loadings = covariance @ shares
    if shares @ (covariance.diagonal() - loadings**2 / (shares @ loadings)) < _SLIGHT:
        return leading(amounts)
    roots = np.sqrt(shares)
    sizes, vectors = np.linalg.eigh(
        (covariance - np.outer(loadings, loadings) / (shares @ loadings)) * np.outer(roots, roots)
    )
    combinations, nodes, weights = leading(amounts)
    for size, vector in zip(sizes[: -_FACTORS - 1 : -1], vectors.T[::-1], strict=False):
        points, chances = np.polynomial.hermite_e.hermegauss(min(math.ceil(3 + 16 * math.sqrt(max(size, 0))), 40))
        if size > _SLIGHT and len(weights) * len(points) <= 4000:
            combinations = np.vstack([combinations, vector * roots])
            nodes = np.column_stack([nodes.repeat(len(points), axis=0), np.tile(points, len(weights))])
            weights = np.outer(weights, chances / chances.sum()).ravel()
    return combinations, nodes[weights > 1e-13], weights[weights > 1e-13]


@compiled
def _factors(covariance: Array, combinations: Array) -> tuple[Array, Array]:
    """Each term's loading on each factor, by Gram-Schmidt, and the covariance that is left."""
    loadings, rest = np.empty(combinations.shape), covariance.copy()
    for m in range(len(combinations)):
        for i in range(len(rest)):
            loadings[m, i] = _dot(rest[i], combinations[m])
        deviation = math.sqrt(max(_dot(loadings[m], combinations[m]), 1e-300))
        for i in range(len(rest)):  # a loop, as dividing the row in place takes numba four seconds to compile
            loadings[m, i] /= deviation
        for i in range(len(rest)):
            for j in range(len(rest)):
                rest[i, j] -= loadings[m, i] * loadings[m, j]
    return loadings, rest


@compiled
def _dot(left: Array, right: Array) -> float:
    total = 0.0
    for k in range(len(left)):
        total += left[k] * right[k]
    return total


@compiled
def _skew(shares: Array, spread: Array) -> float:
    """The trace of (shares × spread)³: the part of the third moment that changes little from node to node."""
    scaled, total = spread * shares, 0.0
    for i in range(len(shares)):
        for j in range(i + 1):
            total += (2 - (i == j)) * shares[i] * scaled[i, j] * _dot(scaled[i], spread[j])
    return total


@compiled
def value(amounts: Array, covariance: Array, strike: float, sign: float, chosen: Rule, corrected: bool) -> float:
    """Undiscounted. With only the leading factor and no correction, this is Curran's lower bound."""
    combinations, nodes, weights = chosen
    loadings, rest = _factors(covariance, combinations)
    main, mean, spread = loadings[0], amounts.sum(), np.expm1(rest)
    skew, put, z = _skew(amounts / mean, spread) * strike**3 if corrected else 0.0, 0.0, 0.0
    for node in range(len(weights)):
        given = amounts.copy()
        for m in range(1, len(loadings)):
            given *= np.exp(loadings[m] * (nodes[node, m - 1] - loadings[m] / 2))
        z = crossing(given, main, strike, z)
        put += weights[node] * one_factor(given, main, strike, -1.0, z)
        if corrected and abs(z) < 9:
            terms = given * np.exp(main * (z - main / 2))
            slope, bend, second, third = _dot(terms, main), _dot(terms, main * main), 0.0, skew
            for i in range(len(terms)):
                shared = _dot(spread[i], terms)
                second, third = second + terms[i] * shared, third + 3 * terms[i] * shared**2
            density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi) / slope
            put += weights[node] * density * (second / 2 - third / 6 * (3 / strike - (z + bend / slope) / slope))
    return max(put + (mean - strike if sign > 0 else 0.0), sign * (mean - strike), 0.0)
