"""Curran's bound, plus what the variance and the skew that it ignores are worth.

Given Curran's factor z, term i is tᵢ(z) Gᵢ, where the G are lognormal with mean 1 and covariance Eᵢⱼ. At the crossing
z*, the sum misses the strike by y = Σ tᵢ (Gᵢ − 1). Moving the crossing to where it belongs adds, to third order,

    y² × (c + Σ wᵢ (Gᵢ − 1)),    c = φ(z*) / 2t′,    wᵢ = c tᵢ ((z* + t″/t′) / 3 − bᵢ) / t′

with t′ = Σ tᵢbᵢ and t″ = Σ tᵢbᵢ². Its mean is known exactly from the second and third moments of the G.

Cost: terms³. It is an asymptotic series, which diverges when much is left: ask `leftover` first.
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


class Split(NamedTuple):
    """A sum with mean 1, split into Curran's factor and the rest."""

    mean: float  # before it was scaled to 1
    shares: Array
    loadings: Array  # b
    deviation: float  # of the factor
    rest: Array  # the covariance of the logarithms of the G
    spread: Array  # E


class Correction(NamedTuple):
    z: float  # z*
    terms: Array  # t
    square: float  # c
    cube: Array  # w


@compiled
def _lognormals(terms: Basket, bounds: Integers) -> tuple[Array, Array]:
    """Each run of fixings as one lognormal: its mean, and the covariance of logarithms that matches the runs' own."""
    if len(bounds) > len(terms.amounts):
        return terms.amounts, basket.covariance(terms)
    means, covariance = basket.group_moments(terms, bounds)
    for i in range(len(means)):
        for j in range(len(means)):
            if covariance[i, j]:
                covariance[i, j] = math.log1p(covariance[i, j] / means[i] / means[j])
    return means, covariance


@compiled
def _spread(rest: Array) -> Array:
    """E = exp(rest) − 1. The series vectorises, and the library's function does not."""
    found = np.empty(rest.shape)
    logs, flat = rest.ravel(), found.ravel()
    large = 0
    for k, x in enumerate(logs):
        flat[k] = x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5))))
        large += int(abs(x) > _SMALL)
    if large:
        for k, x in enumerate(logs):
            flat[k] = math.expm1(x)
    return found


@compiled
def split(baskets: Baskets, number: int, bounds: Integers) -> Split:
    """Of one row, with a term for each run of fixings between these bounds."""
    shares, rest = _lognormals(basket.row(baskets, number), bounds)
    mean = basket.total(shares)
    loadings = np.empty(len(shares))
    for i in range(len(shares)):
        shares[i] /= mean
    for i in range(len(shares)):
        loadings[i] = dot(rest[i], shares)
    deviation = curran.standardise(shares, loadings)
    for i in range(len(shares)):
        for j in range(len(shares)):
            rest[i, j] -= loadings[i] * loadings[j]
    return Split(mean, shares, loadings, deviation, rest, _spread(rest))


@kernel
def _variance(parts: Split, terms: Array) -> float:
    """Of y, which is t·E t."""
    found = 0.0
    for i in range(len(terms)):
        found += terms[i] * dot(parts.spread[i], terms)
    return found


@brief
def leftover(baskets: Baskets, bounds: Integers) -> float:
    """The size of the first row's next order, Var[y]² / deviation³, as a share of the mean: some five times the error.

    Var[y] is taken one deviation from the money. No strike is looked at, as a far one can be reached by the G alone.
    """
    parts = split(baskets, 0, bounds)
    terms = np.empty(len(parts.shares))
    for k in range(len(terms)):
        terms[k] = parts.shares[k] * math.exp(parts.loadings[k] - parts.deviation)
    variance = _variance(parts, terms)
    return variance**2 / parts.deviation**3 if parts.deviation**3 else 0.0


@compiled
def correction(parts: Split, strike: float) -> Correction:
    """`strike` is a share of the mean."""
    loadings = parts.loadings
    z = curran.crossing(parts.shares, loadings, strike, 0.0) if strike > 0 else -curran.FARTHEST
    terms = np.empty(len(loadings))
    cube = np.zeros(len(loadings))
    slope = bend = 0.0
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
def bound(parts: Split, fix: Correction, strike: float) -> float:
    """Curran's, on the put."""
    return curran.one_factor(parts.shares, parts.loadings, strike, -1.0, fix.z) if strike > 0 else 0.0


@compiled
def second_order(parts: Split, fix: Correction) -> float:
    """The mean of c y²."""
    return fix.square * _variance(parts, fix.terms) if fix.square else 0.0


@compiled
def third_order(parts: Split, fix: Correction) -> float:
    """The mean of y² Σ wₖ (Gₖ − 1). With m = E t, it is Σₖ wₖ (mₖ² + 2 Σᵢ Eₖᵢ tᵢ mᵢ + Σᵢⱼ Eₖᵢ tᵢ Eᵢⱼ tⱼ Eⱼₖ)."""
    if not fix.square:
        return 0.0
    spread, terms, cube = parts.spread, fix.terms, fix.cube
    weighted = np.empty(spread.shape)
    for k in range(len(terms)):
        for j in range(len(terms)):
            weighted[k, j] = spread[k, j] * terms[j]
    squared = np.dot(weighted, spread)  # Σⱼ Eₖⱼ tⱼ Eⱼᵢ
    found = 0.0
    for k in range(len(terms)):
        shared = basket.total(weighted[k])
        found += cube[k] * (shared**2 + dot(weighted[k], squared[k])) + 2 * terms[k] * shared * dot(spread[k], cube)
    return found


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, bounds: Integers, skew_each: bool) -> Array:
    """Without `skew_each`, every row takes the first one's third order, which is the slowest to work out."""
    found = np.empty((len(baskets.forwards), len(strikes)))
    skews = np.empty(len(strikes))
    for number in range(len(found)):
        parts = split(baskets, number, bounds)
        for k in range(len(strikes)):
            strike = strikes[k] / parts.mean
            fix = correction(parts, strike)
            if skew_each or not number:
                skews[k] = third_order(parts, fix)
            put = bound(parts, fix, strike) + second_order(parts, fix) + skews[k]
            found[number, k] = parts.mean * basket.from_put(put, 1.0, strike, sign)
    return found
