"""Curran's bound, plus what the variance and the skew that it ignores are worth.

Given Curran's factor z, term i is tᵢ(z) Gᵢ, where the G are lognormal with mean 1 and covariance Eᵢⱼ. At the crossing
z*, the sum misses the strike by y = Σ tᵢ (Gᵢ − 1). Moving the crossing to where it belongs adds, to third order,

    y² × (c + Σ wᵢ (Gᵢ − 1)),    c = φ(z*) / 2t′,    wᵢ = c tᵢ ((z* + t″/t′) / 3 − bᵢ) / t′

with t′ = Σ tᵢbᵢ and t″ = Σ tᵢbᵢ². Its mean is known exactly from the second and third moments of the G.

It is an asymptotic series, which diverges when much is left: ask `leftover` first.

Source: derived here, from Curran (1994). Cost: terms³. Tests: tests/pricers/test_futures.py and test_greeks.py.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Basket, Baskets, dot
from xlasian.core.kernels.black import normal_density
from xlasian.core.kernels.jit import brief, compiled, kernel
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels import curran

_SMALL = 1e-2  # up to here, five terms of the series for exp(x) − 1 are exact to 1e-15


class SplitSum(NamedTuple):
    """A sum with mean 1, split into Curran's factor and the residual, G."""

    mean: float  # before it was scaled to 1
    shares: Array  # each term's share of the mean
    loadings: Array  # b
    deviation: float  # of the factor
    log_covariance: Array  # the covariance of the logarithms of the G
    covariance: Array  # E


class Correction(NamedTuple):
    """The coefficients of what is added to Curran's bound at one strike."""

    z: float  # z*
    terms: Array  # t
    square: float  # c
    cube: Array  # w


@compiled
def _lognormals(terms: Basket, bounds: Integers) -> tuple[Array, Array]:
    """Each run of fixings as one lognormal: the means, and the covariance of logarithms that matches the runs' own."""
    if len(bounds) > len(terms.amounts):  # every run is one fixing
        return terms.amounts, basket.covariance(terms)
    means, covariance = basket.run_moments(terms, bounds)
    for i in range(len(means)):
        for j in range(len(means)):
            if covariance[i, j]:
                covariance[i, j] = math.log1p(covariance[i, j] / means[i] / means[j])
    return means, covariance


@compiled
def _residual_covariance(log_covariance: Array) -> Array:
    """E = exp(log_covariance) − 1, by a series if all are small: that vectorises, and the library's does not."""
    covariance = np.empty(log_covariance.shape)
    logs, flat = log_covariance.ravel(), covariance.ravel()
    too_large = 0
    for k, x in enumerate(logs):
        flat[k] = x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5))))
        too_large += int(abs(x) > _SMALL)  # counted without a branch, so that the loop vectorises
    if too_large:
        for k, x in enumerate(logs):
            flat[k] = math.expm1(x)
    return covariance


@compiled
def split(baskets: Baskets, row: int, bounds: Integers) -> SplitSum:
    """One row's sum, split into Curran's factor and the residual. It has a term for each run between these bounds."""
    shares, log_covariance = _lognormals(basket.row(baskets, row), bounds)
    mean = basket.total(shares)
    loadings = np.empty(len(shares))
    for i in range(len(shares)):
        shares[i] /= mean
    for i in range(len(shares)):
        loadings[i] = dot(log_covariance[i], shares)
    deviation = curran.standardise(shares, loadings)
    for i in range(len(shares)):
        for j in range(len(shares)):
            log_covariance[i, j] -= loadings[i] * loadings[j]
    return SplitSum(mean, shares, loadings, deviation, log_covariance, _residual_covariance(log_covariance))


@kernel
def _miss_variance(parts: SplitSum, terms: Array) -> float:
    """Var[y] = t·E t."""
    variance = 0.0
    for i in range(len(terms)):
        variance += terms[i] * dot(parts.covariance[i], terms)
    return variance


@brief
def leftover(baskets: Baskets, bounds: Integers) -> float:
    """The size of the first row's next order, Var[y]² / deviation³, as a share of the mean: some five times the error.

    Var[y] is taken one deviation from the money. No strike is looked at, as a far one can be reached by the G alone.
    """
    parts = split(baskets, 0, bounds)
    terms = np.empty(len(parts.shares))
    for k in range(len(terms)):
        terms[k] = parts.shares[k] * math.exp(parts.loadings[k] - parts.deviation)
    variance = _miss_variance(parts, terms)
    return variance**2 / parts.deviation**3 if parts.deviation**3 else 0.0


@compiled
def correction(parts: SplitSum, strike: float) -> Correction:
    """The crossing and the coefficients at this strike, which is a share of the mean."""
    loadings = parts.loadings
    z = curran.crossing(parts.shares, loadings, strike, 0.0) if strike > 0 else -curran.FARTHEST
    terms = np.empty(len(loadings))
    cube = np.zeros(len(loadings))
    slope = bend = 0.0  # t′ and t″
    for k in range(len(terms)):
        terms[k] = parts.shares[k] * math.exp(loadings[k] * (z - loadings[k] / 2))
        slope += terms[k] * loadings[k]
        bend += terms[k] * loadings[k] ** 2
    if abs(z) == curran.FARTHEST or not (slope**2):  # no crossing, or nothing to chance
        return Correction(z, terms, 0.0, cube)
    square = normal_density(z) / (2 * slope)
    for k in range(len(terms)):
        cube[k] = square * terms[k] * ((z + bend / slope) / 3 - loadings[k]) / slope
    return Correction(z, terms, square, cube)


@compiled
def curran_put(parts: SplitSum, coefficients: Correction, strike: float) -> float:
    """Curran's bound on the put. It and the strike are shares of the mean."""
    return curran.one_factor_value(parts.shares, parts.loadings, strike, -1.0, coefficients.z) if strike > 0 else 0.0


@compiled
def second_order(parts: SplitSum, coefficients: Correction) -> float:
    """The mean of c y²."""
    return coefficients.square * _miss_variance(parts, coefficients.terms) if coefficients.square else 0.0


@compiled
def third_order(parts: SplitSum, coefficients: Correction) -> float:
    """The mean of y² Σ wₖ (Gₖ − 1). With m = E t, it is Σₖ wₖ (mₖ² + 2 Σᵢ Eₖᵢ tᵢ mᵢ + Σᵢⱼ Eₖᵢ tᵢ Eᵢⱼ tⱼ Eⱼₖ)."""
    if not coefficients.square:
        return 0.0
    covariance, terms, cube = parts.covariance, coefficients.terms, coefficients.cube
    weighted = np.empty(covariance.shape)
    for k in range(len(terms)):
        for j in range(len(terms)):
            weighted[k, j] = covariance[k, j] * terms[j]
    squared = np.dot(weighted, covariance)  # Σⱼ Eₖⱼ tⱼ Eⱼᵢ
    mean = 0.0
    for k in range(len(terms)):
        m = basket.total(weighted[k])
        mean += cube[k] * (m**2 + dot(weighted[k], squared[k])) + 2 * terms[k] * m * dot(covariance[k], cube)
    return mean


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, bounds: Integers, skew_each_row: bool) -> Array:
    """The undiscounted value to third order, by row and strike, with a term for each run between these bounds.

    Without `skew_each_row`, every row takes the first one's third order, which is the slowest to work out.
    """
    by_row = np.empty((len(baskets.forwards), len(strikes)))
    skews = np.empty(len(strikes))
    for row in range(len(by_row)):
        parts = split(baskets, row, bounds)
        for k in range(len(strikes)):
            strike = strikes[k] / parts.mean
            coefficients = correction(parts, strike)
            if skew_each_row or row == 0:
                skews[k] = third_order(parts, coefficients)
            put = curran_put(parts, coefficients, strike) + second_order(parts, coefficients) + skews[k]
            by_row[row, k] = parts.mean * basket.from_put(put, 1.0, strike, sign)
    return by_row
