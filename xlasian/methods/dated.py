"""One average of forward prices, valued under many small moves of its market in one compiled call."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from xlasian.job import Cost
from xlasian.methods import futures, monte_carlo, recursion
from xlasian.methods.basket import tidy
from xlasian.methods.black import bachelier, black
from xlasian.methods.jit import compiled
from xlasian.schedule import Array

RECURSION, FUTURES, CURRAN, TW, NORMAL, MC = range(6)
ALL = -1.0  # as the contract that a move applies to
_NO_RULE = futures.leading(np.ones(1))


class Average(NamedTuple):
    """The fixings that are still open, in date order."""

    forwards: Array
    times: Array
    variances: Array  # of each fixing
    exposures: Array  # half of what a variance gains per unit of a shift in all quoted vols
    contracts: Array  # each fixing's futures contract, by its date; all alike for one underlying
    weight: float  # of each
    strike: float  # less the known part
    sign: float
    correlation: float  # between contracts
    nested: bool  # each fixing's logarithm is the last one's plus an independent step


Moves = Array  # rows of: a shift in the forward, the contract it applies to, a shift in vol, and years passed


@compiled
def _moved(fields: Any, move: Array) -> tuple[Array, Array, Array]:
    """Amounts, variances and times. As time passes, each fixing keeps its vol, and today's stays fixed."""
    forwards, times, variances, exposures, contracts, weight = fields[:6]
    shift, contract, vol, years = move
    amounts, moved, later = np.empty(len(times)), np.zeros(len(times)), np.zeros(len(times))
    for k in range(len(times)):
        amounts[k] = weight * (forwards[k] + (shift if contract == ALL or contract == contracts[k] else 0.0))
        if times[k] > 0:
            later[k] = times[k] - years
            moved[k] = max(variances[k] + vol * (2 * exposures[k] + vol * times[k]), 0.0) * later[k] / times[k]
    return amounts, moved, later


@compiled
def _covariance(fields: Any, variances: Array, times: Array) -> Array:
    contracts, correlation, nested = fields[4], fields[8], fields[9]
    covariance, vols = np.empty((len(times), len(times))), np.sqrt(variances / np.maximum(times, 1e-300))
    for i in range(len(times)):
        for j in range(i + 1):
            linked = vols[i] * vols[j] * times[j] * (1.0 if contracts[i] == contracts[j] else correlation)
            covariance[i, j] = covariance[j, i] = variances[j] if nested else linked
    return covariance


@compiled
def _variance_of_sum(amounts: Array, covariance: Array) -> float:
    """Σᵢⱼ aᵢ aⱼ (exp(Cᵢⱼ) − 1), for lognormals with means a whose logarithms have covariance C."""
    total = 0.0
    for i in range(len(amounts)):
        for j in range(len(amounts)):
            total += amounts[i] * amounts[j] * math.expm1(covariance[i, j])
    return total


@compiled
def _values(kind: int, fields: Any, moves: Moves, chosen: futures.Rule) -> Array:
    strike, sign, results = fields[6], fields[7], np.empty(len(moves))
    for m in range(len(moves)):
        amounts, variances, times = _moved(fields, moves[m])
        certain, mean = amounts[variances <= 1e-26].sum(), amounts.sum()
        if kind == RECURSION:
            amounts, variances, certain = tidy(amounts, variances)
            results[m] = recursion.values(amounts, variances, np.full(1, strike - certain), sign, 1.0)[0]
        elif kind == NORMAL:
            results[m] = bachelier(mean, strike, fields[5] ** 2 * _covariance(fields, variances, times).sum(), sign)
        elif strike <= certain or not (variances > 1e-26).any():
            results[m] = max(sign * (mean - strike), 0.0)
        else:
            amounts[variances <= 1e-26] = 0.0
            covariance = _covariance(fields, variances, times)
            if kind == TW:
                spread = _variance_of_sum(amounts, covariance) / (mean - certain) ** 2
                results[m] = black(mean - certain, strike - certain, math.log1p(spread), sign)
            else:
                results[m] = futures.value(amounts, covariance, strike - certain, sign, chosen, kind == FUTURES)
    return results


def _simulated(average: Average, move: Array) -> float:
    amounts, variances, times = _moved(tuple(average), move)
    payoff = monte_carlo.Payoff(amounts, average.strike, average.sign)
    covariance = _covariance(tuple(average), variances, times)
    return monte_carlo.estimate(-variances / 2, covariance, [(1.0, payoff)], monte_carlo.PATHS, monte_carlo.SEED)[0]


def kind_of(average: Average, method: str) -> int:
    """`method` is one of ASIAN_PRICE's, or "normal"."""
    if method == "normal" or not len(average.times):
        return NORMAL
    return {"exact": RECURSION if average.nested else FUTURES, "curran": CURRAN, "tw": TW, "mc": MC}[method]


def cost(average: Average, kind: int) -> Cost:
    """Of one value. The quadrature's size is bounded, not found, which would itself cost n³."""
    n = len(average.times)
    if kind == RECURSION:
        return Cost(1.7e-7 * n**1.5)
    if kind == MC:
        return monte_carlo.cost(n, monte_carlo.PATHS)
    seconds = 1e-8 * n * n
    if kind == FUTURES:
        loose = float(average.variances.max()) * (1.2 - average.correlation)
        seconds += 1e-10 * n**3 + min(1 + 3000 * loose**2, 4000) * n * (1e-7 + 2e-10 * n)
    return Cost(seconds, 60.0 * n * n)


def valuer(average: Average, kind: int, vol_shift: float = 0.0) -> Callable[[Moves], Array]:
    """Undiscounted values under moves near this shift in vol."""
    if kind == MC:
        return lambda moves: np.array([_simulated(average, move) for move in moves])
    fields, chosen = tuple(average), _NO_RULE
    if kind in (FUTURES, CURRAN):
        amounts, variances, times = _moved(fields, np.array([0.0, ALL, vol_shift, 0.0]))
        chosen = futures.leading(amounts)
        if kind == FUTURES and variances.max() > 1e-20:
            chosen = futures.rule(amounts, _covariance(fields, variances, times))
    return lambda moves: _values(kind, fields, moves, chosen)
