"""A European arithmetic option as a call or a put on a basket, which any of several kernels can value.

A floating strike takes that form too: with the stock as numeraire and time reversed, its final forward is the strike,
call and put swap, and what is known acts as a fixing today (Henderson and Wojakowski 2002).
A continuous average is the limit of trapezoid rules, whose errors are in even powers of the step.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from xlasian.core.costs import SECONDS
from xlasian.core.forwards import Underlying
from xlasian.core.job import Cost
from xlasian.core.kernels.basket import Baskets, Claim
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.resolved import Kernel, Resolved
from xlasian.core.units import Array, Integers
from xlasian.core.vols import FlatVol
from xlasian.pricers.kernels.extrapolation import weights_to_limit
from xlasian.pricers.plan import AtOnce, Plan

_STEPS = np.array([4, 6, 8, 12, 16])  # of the rules; close together, as Bulirsch's are, to keep the finest small
_TO_LIMIT = weights_to_limit(_STEPS, (2, 4, 6, 8))
_MAX_IN_ROWS = 10_000  # fixings; with more, holding every market of every trade at once would take too much memory
ALL_RULES = float((_STEPS / _STEPS[-1]).sum())  # their cost, over that of the finest
_STRAIN = 0.7  # the σ²T, with half the growth, up to which those steps give 1e-10; each further 1 takes as many again


def plan(option: Resolved, kernel: Kernel, cost: Cost, at_once: AtOnce | None = None) -> Plan:
    """`at_once` is for a kernel that has a quicker way than one claim after another."""
    if option.schedule.start is not None:
        cost = cost._replace(seconds=cost.seconds + len(_STEPS) * SECONDS.basket)
    elif option.floating:
        cost = cost._replace(seconds=cost.seconds + SECONDS.basket)
    if option.floating:
        return Plan(cost, partial(price, kernel))
    has_rows = option.schedule.start is None and len(option.schedule.times) <= _MAX_IN_ROWS
    at_once = (at_once or partial(in_turn, kernel)) if has_rows else None
    return Plan(cost, partial(price, kernel), ladder=partial(prices, kernel), at_once=at_once)


def price(kernel: Kernel, option: Resolved) -> float:
    if option.floating or option.schedule.start is not None:
        return prices(kernel, option, np.array([option.K])).item()
    return option.price_on_fixings(kernel)  # which spares two sums of arrays


def prices(kernel: Kernel, option: Resolved, strikes: Array, finer: int = 1) -> Array:
    """At each strike. `finer` multiplies a continuous average's steps, to measure the error."""
    schedule = option.schedule
    if schedule.start is None:
        values = _values(kernel, option, strikes, schedule.times, option.baskets)
    else:
        rules = (_trapezoid(option, schedule.start, count) for count in (finer * steps(option)).tolist())
        values = np.maximum(_TO_LIMIT @ [_values(kernel, option, strikes, *rule) for rule in rules], 0.0)
    return math.exp(-option.r * option.T) * values


def in_turn(kernel: Kernel, claims: Sequence[Claim]) -> Array:
    return np.concatenate([kernel(baskets, np.array([strike]), sign) for baskets, strike, sign in claims], axis=None)


def steps(option: Resolved) -> Integers:
    """Of the trapezoid rules for a continuous average."""
    length = option.T - (option.schedule.start or 0.0)
    strain = (option.sigma**2 + abs(option.r - option.q) / 2) * length
    return _STEPS * math.ceil(strain + (1 - _STRAIN))


def fixings(option: Resolved) -> int:
    """How many the kernel is given, in all."""
    return len(option.schedule.times) if option.schedule.start is None else int(steps(option).sum())


def largest_basket(option: Resolved) -> Baskets:
    """Of those that the kernel is given."""
    times, baskets = option.schedule.times, option.baskets
    if option.schedule.start is not None:
        times, baskets = _trapezoid(option, option.schedule.start, int(steps(option)[-1]))
    return _reversed(option, times, baskets) if option.floating else baskets


def _values(kernel: Kernel, option: Resolved, strikes: Array, times: Array, baskets: Baskets) -> Array:
    if not option.floating:
        return kernel(baskets, strikes - option.known, option.sign)[0]
    final = option.S * math.exp((option.r - option.q) * option.T)
    return kernel(_reversed(option, times, baskets), np.full(len(strikes), final), -option.sign)[0]


@lru_cache(64)
def _even_rule(count: int) -> tuple[Array, Array]:
    """The share of the period that is left after each point, and each point's weight."""
    weights = np.full(count + 1, 1 / count)
    weights[[0, -1]] /= 2
    return np.arange(count, -1, -1) / count, weights


def _trapezoid(option: Resolved, start: float, count: int) -> tuple[Array, Baskets]:
    left, weights = _even_rule(count)
    times = option.T - (option.T - start) * left
    forwards, contracts = Underlying(option.S, option.q).at(times, times, option.r, NO_BUMP)
    variances, scales = FlatVol(option.sigma).variances(times, times, NO_BUMP)
    return times, Baskets((1 - option.schedule.fixed) * weights, forwards, variances, scales, contracts, 1.0)


def _reversed(option: Resolved, times: Array, baskets: Baskets) -> Baskets:
    """A floating strike's basket: the fixings from the last to the first, and then what is known."""
    weights = np.concatenate((baskets.weights[::-1], [option.schedule.fixed]))
    forwards = np.concatenate((baskets.forwards[0, ::-1], [option.schedule.so_far]))
    until_expiry = option.T - np.concatenate((times[::-1], [0.0]))
    variances, scales = FlatVol(option.sigma).variances(until_expiry, until_expiry, NO_BUMP)
    return Baskets(weights, forwards[None], variances, scales, np.zeros(len(weights), np.int64), 1.0)
