"""A sum of lognormals whose residual is too large to expand in: Curran's closed form, averaged over the residual.

Given the G of `expansion`, one factor is all there is, so the put is exactly

    P(G) = K N(z) − Σ aᵢ Gᵢ N(z − bᵢ),    z being the crossing for those G.

Sobol points drive the principal components of log G. The terms of the expansion have known means, so they serve as
control variates, and only what they miss is sampled. At a high variance they are too heavy-tailed to be sampled
honestly, and P, which lies between 0 and K, is averaged alone.

Source: derived here, from Curran (1994). Cost: points × terms. Weak where the correlation is low and σ²T is large.
Tests: tests/pricers/test_futures.py.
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
from xlasian.pricers.kernels.expansion import Correction, SplitSum

FEWEST_POINTS = 2**10  # in the first round, over all the scrambles
_SEED = 1
_BATCH = 2**9  # points at a time, which fit the processor's cache
# There are four estimators: P alone, and then with the controls up to first, second and third order. This is the
# largest variance of any log G under which each is trusted. The error of the nth depends on the 2nth moment of G,
# exp(n(2n − 1) × variance).
_TRUSTED = np.array([math.inf, 2.0, 0.7, 0.4])
_ESTIMATORS = len(_TRUSTED)
_UNCONTROLLED, _FIRST_ORDER, _SECOND_ORDER, _THIRD_ORDER = range(_ESTIMATORS)
_FADED = 40  # a variance past which a term's weight falls no further, as loadings are divided by it


class Effort(NamedTuple):
    """How long to sample. Points double until each aim is met, or its limit of points is reached.

    An aim is a standard error, as a share of the mean.
    """

    fine_aim: float
    fine_points: int
    coarse_aim: float
    coarse_points: int
    bumped_points: int  # the limit for the rows after the first

    def is_spent(self, error: float, points: int) -> bool:
        """Whether sampling may stop, with this standard error after so many points."""
        is_fine_done = error <= self.fine_aim or points >= self.fine_points
        is_coarse_done = error <= self.coarse_aim or points >= self.coarse_points
        return is_fine_done and is_coarse_done


class SampledValues(NamedTuple):
    """The values of one claim, by sampling."""

    values: Array  # undiscounted, by row
    error: float  # the standard error of the first, as a share of the sum's mean


@compiled
def _estimator_sums(parts: SplitSum, coefficients: Correction, strike: float, logs: Array, drifts: Array) -> Array:
    """Each estimator's sum over some points: that of P, and of P less the controls up to each order.

    A row of `logs` is one point's log G, less its drift.
    """
    size = len(parts.shares)
    chances = np.empty(size)  # N(z* − bᵢ)
    for k in range(size):
        chances[k] = normal_cdf(coefficients.z - parts.loadings[k])
    strike_paid = strike * normal_cdf(coefficients.z)
    amounts, excess, sums = np.empty(size), np.empty(size), np.zeros(_ESTIMATORS)
    for point in logs:
        for k in range(size):
            growth = math.exp(point[k] + drifts[k])  # G
            amounts[k] = parts.shares[k] * growth
            excess[k] = growth - 1
        z = curran.crossing(amounts, parts.loadings, strike, coefficients.z)
        put = curran.one_factor_value(amounts, parts.loadings, strike, -1.0, z)
        beyond_curran = put - (strike_paid - dot(amounts, chances))
        miss = dot(coefficients.terms, excess)  # y
        sums[_UNCONTROLLED] += put
        sums[_FIRST_ORDER] += beyond_curran
        sums[_SECOND_ORDER] += beyond_curran - miss**2 * coefficients.square
        sums[_THIRD_ORDER] += beyond_curran - miss**2 * (coefficients.square + dot(coefficients.cube, excess))
    return sums


def _importance(parts: SplitSum) -> Array:
    """How much each term matters to a put: the root of its share, less as variance moves its mass out to the tail."""
    variances = parts.log_covariance.diagonal() + parts.loadings**2
    return np.sqrt(parts.shares) * np.exp(-np.minimum(variances, _FADED) / 8)  # the mean of the root of a lognormal


def _principal_components(parts: SplitSum, importance: Array) -> Array:
    """The principal components of log G, weighted by importance: a row for each, the largest first.

    All are kept, since a term that lost its variance would count at its full mean.
    """
    _, vectors = np.linalg.eigh(parts.log_covariance * np.outer(importance, importance))
    components = vectors.T[::-1]
    slant = np.sqrt(np.arange(len(importance)))  # fixes their signs, so that the result is the same on every machine
    return components * np.copysign(1, components @ slant)[:, None]


class _RowSampler:
    """One row's sampling so far. All have the first row's components, so a small bump changes a point little."""

    def __init__(self, parts: SplitSum, strike: float, importance: Array, components: Array) -> None:
        variances, vectors = np.linalg.eigh(parts.log_covariance * np.outer(importance, importance))
        root = (vectors * np.sqrt(np.maximum(variances, 0))) @ vectors.T
        self.loadings = components @ root / importance
        self.drifts = -(self.loadings**2).sum(axis=0) / 2
        self.parts = parts
        self.strike = strike / parts.mean
        self.coefficients = expansion.correction(parts, self.strike)

        first_order = expansion.curran_put(parts, self.coefficients, self.strike)
        second_order = expansion.second_order(parts, self.coefficients)
        third_order = expansion.third_order(parts, self.coefficients)
        self.control_means = np.cumsum([0.0, first_order, second_order, third_order])  # by estimator
        self.sums = np.zeros((sobol.SCRAMBLES, _ESTIMATORS))
        self.points = 0

    def add(self, scramble: int, normals: Array) -> None:
        """Samples more of one scramble's points, which have a row each."""
        logs = normals @ self.loadings
        self.sums[scramble] += _estimator_sums(self.parts, self.coefficients, self.strike, logs, self.drifts)
        self.points += len(normals)

    def puts(self) -> Array:
        """The put as a share of the mean, by scramble and estimator."""
        return self.control_means + self.sums * (sobol.SCRAMBLES / self.points)

    def errors(self) -> Array:
        """The standard error of each estimator that is trusted."""
        is_trusted = self.parts.log_covariance.diagonal().max() <= _TRUSTED
        errors = sobol.standard_error(self.puts()[:, is_trusted])
        errors[_UNCONTROLLED] += self.strike / self.points  # for an event too rare to have been drawn
        return errors


@lru_cache(16)
def _first_points(dimensions: int) -> list[Array]:
    """Each scramble's points for the first round.

    They are kept, as scrambling takes longer than using them, and they are often all that is needed.
    """
    return [scramble.normals(FEWEST_POINTS // sobol.SCRAMBLES) for scramble in sobol.scrambles(dimensions, _SEED)]


def _rounds(dimensions: int) -> Iterator[Iterator[tuple[int, Array]]]:
    """Endless rounds of batches of points, each batch with its scramble's number. A round doubles the points."""
    yield enumerate(_first_points(dimensions))
    scrambles = sobol.scrambles(dimensions, _SEED)
    count = FEWEST_POINTS // sobol.SCRAMBLES
    for scramble in scrambles:
        scramble.normals(count)  # passes over the first round's
    while True:
        yield _batches(scrambles, count)
        count *= 2


def _batches(scrambles: list[sobol.Scramble], count: int) -> Iterator[tuple[int, Array]]:
    """The next `count` points of every scramble, in batches, each with its scramble's number."""
    size = min(count, _BATCH)
    for number, scramble in enumerate(scrambles):
        for _ in range(count // size):
            yield number, scramble.normals(size)


@np.errstate(invalid="ignore", over="ignore")  # in the estimators that are not trusted
def estimate(baskets: Baskets, strike: float, sign: float, bounds: Integers, effort: Effort) -> SampledValues:
    """The value of the first row to the accuracy asked, and of the others by their difference from it.

    There is a term for each run of fixings between the `bounds`. The strike must be above 0.
    """
    splits = [expansion.split(baskets, row, bounds) for row in range(len(baskets.forwards))]
    importance = _importance(splits[0])
    components = _principal_components(splits[0], importance)
    rows = [_RowSampler(parts, strike, importance, components) for parts in splits]
    first = rows[0]
    for batches in _rounds(len(components)):
        samples_every_row = first.points < effort.bumped_points
        sampled_rows = rows if samples_every_row else [first]
        for scramble, normals in batches:
            for row in sampled_rows:
                row.add(scramble, normals)
        if samples_every_row:
            differences = np.array([(row.puts() - first.puts()).mean(axis=0) for row in rows])
        errors = first.errors()
        if effort.is_spent(errors.min(), first.points):
            break
    best = errors.argmin()
    puts = first.puts()[:, best].mean() + differences[:, best]
    values = [row.parts.mean * from_put(put, 1.0, row.strike, sign) for row, put in zip(rows, puts, strict=True)]
    return SampledValues(np.array(values), float(errors[best]))
