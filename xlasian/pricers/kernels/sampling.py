"""A sum of lognormals whose residual is too large to expand in: Curran's closed form, averaged over the residual.

Given the G of `expansion`, one factor is all there is, so the put is exactly

    P(G) = K N(z) − Σ aᵢ Gᵢ N(z − bᵢ),    z being the crossing for those G.

Sobol points drive the principal components of log G. The terms of the expansion have known means, so they serve as
control variates, and only what they miss is sampled. At a high variance they are too heavy-tailed to be sampled
honestly, and P, which lies between 0 and K, is averaged alone.

Cost: points × terms. Weak where the correlation is low and σ²T is large.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.basket import Baskets, dot, from_put
from xlasian.core.kernels.black import normal_cdf
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels import curran, expansion, sobol
from xlasian.pricers.kernels.expansion import Correction, Split

FEWEST_POINTS = 2**10
_SEED = 1
_BATCH = 2**9  # points at a time, which fit the processor's cache
# The largest variance of any log G under which each estimate is trusted: P alone, and then with the controls up to
# first, second and third order. The error of the nth depends on the 2nth moment of G, exp(n(2n − 1) × variance).
_TRUSTED = np.array([math.inf, 2.0, 0.7, 0.4])
_FADED = 40  # a variance past which a term's weight falls no further, as loadings are divided by it


class Effort(NamedTuple):
    """Points double until the standard error, as a share of the mean, is within an aim or they reach its limit."""

    fine_aim: float
    fine_points: int
    coarse_aim: float
    coarse_points: int
    nearby_points: int  # the limit for the rows after the first


class Estimate(NamedTuple):
    values: Array  # by row
    error: float  # the standard error of the first, as a share of the sum's mean


@compiled
def _sums(parts: Split, fix: Correction, strike: float, logs: Array, drifts: Array) -> Array:
    """The sum of P, and of P less the controls up to each order. A row of `logs` is a point's log G, less its drift."""
    size = len(parts.shares)
    chances = np.empty(size)
    for k in range(size):
        chances[k] = normal_cdf(fix.z - parts.loadings[k])
    exercised = strike * normal_cdf(fix.z)
    given, excess, sums = np.empty(size), np.empty(size), np.zeros(4)
    for point in logs:
        for k in range(size):
            growth = math.exp(point[k] + drifts[k])
            given[k] = parts.shares[k] * growth
            excess[k] = growth - 1
        z = curran.crossing(given, parts.loadings, strike, fix.z)
        put = curran.one_factor(given, parts.loadings, strike, -1.0, z)
        beyond_curran = put - (exercised - dot(given, chances))
        miss = dot(fix.terms, excess)
        sums[0] += put
        sums[1] += beyond_curran
        sums[2] += beyond_curran - miss**2 * fix.square
        sums[3] += beyond_curran - miss**2 * (fix.square + dot(fix.cube, excess))
    return sums


def _weights(parts: Split) -> Array:
    """How much each term matters to a put: the root of its share, less as variance moves its mass out to the tail."""
    variances = parts.rest.diagonal() + parts.loadings**2
    return np.sqrt(parts.shares) * np.exp(-np.minimum(variances, _FADED) / 8)  # the mean of the root of a lognormal


def _components(parts: Split, weights: Array) -> Array:
    """A row for each, the largest first. All are kept: a term that lost its variance would count at its full mean."""
    components = np.linalg.eigh(parts.rest * np.outer(weights, weights))[1].T[::-1]
    slant = np.sqrt(np.arange(len(weights)))  # fixes their signs, so that the result is the same on every machine
    return components * np.copysign(1, components @ slant)[:, None]


class _Row:
    """One row's sampling so far. All have the first one's components, so a small move changes a point little."""

    def __init__(self, parts: Split, strike: float, weights: Array, components: Array) -> None:
        sizes, vectors = np.linalg.eigh(parts.rest * np.outer(weights, weights))
        root = (vectors * np.sqrt(np.maximum(sizes, 0))) @ vectors.T
        self.loadings = components @ root / weights
        self.drifts = -(self.loadings**2).sum(axis=0) / 2
        self.parts = parts
        self.strike = strike / parts.mean
        self.fix = expansion.correction(parts, self.strike)
        bound = expansion.bound(parts, self.fix, self.strike)
        orders = expansion.second_order(parts, self.fix), expansion.third_order(parts, self.fix)
        self.control_means = np.cumsum([0.0, bound, *orders])
        self.sums = np.zeros((sobol.SCRAMBLES, len(_TRUSTED)))
        self.count = 0

    def add(self, scramble: int, normals: Array) -> None:
        self.sums[scramble] += _sums(self.parts, self.fix, self.strike, normals @ self.loadings, self.drifts)
        self.count += len(normals)

    def puts(self) -> Array:
        """By scramble and kind of estimate."""
        return self.control_means + self.sums * (sobol.SCRAMBLES / self.count)

    def errors(self) -> Array:
        """The standard error of each trusted kind. P alone may also have an event too rare to have been drawn."""
        trusted = self.parts.rest.diagonal().max() <= _TRUSTED
        errors = sobol.standard_error(self.puts()[:, trusted])
        errors[0] += self.strike / self.count
        return errors


@lru_cache(16)
def _first_points(dimensions: int) -> list[Array]:
    """Kept, as scrambling takes longer than using them, and they are often all that is needed."""
    return [each.normals(FEWEST_POINTS // sobol.SCRAMBLES) for each in sobol.scrambles(dimensions, _SEED)]


def _doublings(dimensions: int) -> Iterator[Iterator[tuple[int, Array]]]:
    """Rounds of batches, each with its scramble's number. A round has as many points as all before it."""
    yield enumerate(_first_points(dimensions))
    scrambles = sobol.scrambles(dimensions, _SEED)
    count = FEWEST_POINTS // sobol.SCRAMBLES
    for scramble in scrambles:
        scramble.normals(count)  # the first round's
    while True:
        batch = min(count, _BATCH)
        yield ((number, each.normals(batch)) for number, each in enumerate(scrambles) for _ in range(count // batch))
        count *= 2


@np.errstate(invalid="ignore", over="ignore")  # in the kinds of estimate that are not trusted
def estimate(baskets: Baskets, strike: float, sign: float, bounds: Integers, effort: Effort) -> Estimate:
    """The first row to the accuracy asked, and the others by their difference from it. `strike` is above 0."""
    splits = [expansion.split(baskets, number, bounds) for number in range(len(baskets.forwards))]
    weights = _weights(splits[0])
    components = _components(splits[0], weights)
    rows = [_Row(parts, strike, weights, components) for parts in splits]
    first = rows[0]
    for batches in _doublings(len(components)):
        together = first.count < effort.nearby_points
        for scramble, normals in batches:
            for row in rows if together else [first]:
                row.add(scramble, normals)
        if together:
            differences = np.array([(row.puts() - first.puts()).mean(axis=0) for row in rows])
        errors = first.errors()
        fine = errors.min() <= effort.fine_aim or first.count >= effort.fine_points
        coarse = errors.min() <= effort.coarse_aim or first.count >= effort.coarse_points
        if fine and coarse:
            break
    best = errors.argmin()
    puts = first.puts()[:, best].mean() + differences[:, best]
    values = [row.parts.mean * from_put(put, 1.0, row.strike, sign) for row, put in zip(rows, puts, strict=True)]
    return Estimate(np.array(values), float(errors[best]))
