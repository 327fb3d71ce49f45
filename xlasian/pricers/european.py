"""A European arithmetic option as a call or a put on a basket, which any of several kernels can value.

A floating strike takes that form too: with the stock as numeraire and time reversed, its final forward is the strike,
call and put swap, and what is known acts as a fixing today (Henderson and Wojakowski 2002).
A continuous average is the limit of trapezoid rules, whose errors are in even powers of the step.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from xlasian.core.cost import Cost
from xlasian.core.forwards import SpotForwards
from xlasian.core.kernels.basket import Baskets, Claim
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.resolved import BasketPricer, Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array, Integers
from xlasian.core.vols import FlatVol
from xlasian.pricers.kernels.extrapolation import weights_to_limit
from xlasian.pricers.plan import BatchKernel, Plan

# The steps of each trapezoid rule. They are close together, as Bulirsch's are, to keep the finest rule small.
_RULE_STEPS = np.array([4, 6, 8, 12, 16])
_TO_LIMIT = weights_to_limit(_RULE_STEPS, (2, 4, 6, 8))
ALL_RULES_COST = float((_RULE_STEPS / _RULE_STEPS[-1]).sum())  # over that of the finest rule alone
# Those steps give 1e-10 up to this strain, (σ² + |r − q| / 2) × years. Each further 1 takes as many steps again.
_EASY_STRAIN = 0.7
_MAX_BATCHED_FIXINGS = 10_000  # with more, holding every market of every trade at once would take too much memory


def plan(option: Resolved, kernel: BasketPricer, cost: Cost, batch_kernel: BatchKernel | None = None) -> Plan:
    """The plan for pricing the option by a kernel, whose own work costs `cost`.

    `batch_kernel` is for a kernel that has a quicker way with several claims than one after another.
    """
    is_continuous = option.schedule.start is not None
    if is_continuous:
        cost = cost._replace(seconds=cost.seconds + len(_RULE_STEPS) * SECONDS.basket)
    elif option.floating:
        cost = cost._replace(seconds=cost.seconds + SECONDS.basket)

    if option.floating:
        return Plan(cost, partial(price, kernel))
    if is_continuous or len(option.schedule.times) > _MAX_BATCHED_FIXINGS:
        batch_kernel = None
    elif batch_kernel is None:
        batch_kernel = partial(values_in_turn, kernel)
    return Plan(cost, partial(price, kernel), ladder=partial(prices, kernel), batch_kernel=batch_kernel)


def price(kernel: BasketPricer, option: Resolved) -> float:
    """The option's price by this kernel."""
    if option.floating or option.schedule.start is not None:
        return prices(kernel, option, np.array([option.K])).item()
    return option.price_on_fixings(kernel)  # which gives what `prices` does, and spares two sums of arrays


def prices(kernel: BasketPricer, option: Resolved, strikes: Array, finer: int = 1) -> Array:
    """The option's price at each strike. `finer` multiplies a continuous average's steps, to measure the error."""
    schedule = option.schedule
    if schedule.start is None:
        values = _undiscounted(kernel, option, strikes, schedule.times, option.baskets)
    else:
        by_rule = []
        for steps in (finer * _rule_steps(option)).tolist():
            times, baskets = _trapezoid_fixings(option, schedule.start, steps)
            by_rule.append(_undiscounted(kernel, option, strikes, times, baskets))
        values = np.maximum(_TO_LIMIT @ by_rule, 0.0)
    return math.exp(-option.r * option.T) * values


def values_in_turn(kernel: BasketPricer, claims: Sequence[Claim]) -> Array:
    """The undiscounted value of every row of every claim, end to end, by one call of the kernel for each claim."""
    return np.concatenate([kernel(baskets, np.array([strike]), sign) for baskets, strike, sign in claims], axis=None)


def fixing_count(option: Resolved) -> int:
    """How many fixings a kernel is given for one price. For a continuous average, those are the steps of every rule."""
    return len(option.schedule.times) if option.schedule.start is None else int(_rule_steps(option).sum())


def largest_basket(option: Resolved) -> Baskets:
    """The largest basket that a kernel is given for one price. For a continuous average, that is the finest rule's."""
    times, baskets = option.schedule.times, option.baskets
    if option.schedule.start is not None:
        times, baskets = _trapezoid_fixings(option, option.schedule.start, int(_rule_steps(option)[-1]))
    return _time_reversed(option, times, baskets) if option.floating else baskets


def _undiscounted(kernel: BasketPricer, option: Resolved, strikes: Array, times: Array, baskets: Baskets) -> Array:
    """The option's undiscounted value at each strike, if its open fixings are these. `baskets` has one row."""
    if not option.floating:
        return kernel(baskets, strikes - option.past_contribution, option.sign)[0]
    final_forward = option.S * math.exp((option.r - option.q) * option.T)
    return kernel(_time_reversed(option, times, baskets), np.full(len(strikes), final_forward), -option.sign)[0]


def _rule_steps(option: Resolved) -> Integers:
    """The steps of each trapezoid rule for this option's continuous average, from the coarsest to the finest."""
    years = option.T - (option.schedule.start or 0.0)
    strain = (option.sigma**2 + abs(option.r - option.q) / 2) * years
    return _RULE_STEPS * math.ceil(strain + (1 - _EASY_STRAIN))


@lru_cache(64)
def _trapezoid_rule(steps: int) -> tuple[Array, Array]:
    """The share of the period that is left after each point of the rule, and each point's weight."""
    weights = np.full(steps + 1, 1 / steps)
    weights[[0, -1]] /= 2
    return np.arange(steps, -1, -1) / steps, weights


def _trapezoid_fixings(option: Resolved, start: float, steps: int) -> tuple[Array, Baskets]:
    """The times and the basket of the fixings that stand for a continuous average from `start` to expiry."""
    shares_left, weights = _trapezoid_rule(steps)
    times = option.T - (option.T - start) * shares_left
    forwards, contracts = SpotForwards(option.S, option.q).at(times, times, option.r, NO_BUMP)
    variances, scales = FlatVol(option.sigma).variances(times, times, NO_BUMP)
    open_weight = 1 - option.schedule.fixed_weight
    return times, Baskets(open_weight * weights, forwards, variances, scales, contracts, 1.0)


def _time_reversed(option: Resolved, times: Array, baskets: Baskets) -> Baskets:
    """A floating strike's basket: the fixings from the last to the first, and then what is known."""
    weights = np.concatenate((baskets.weights[::-1], [option.schedule.fixed_weight]))
    forwards = np.concatenate((baskets.forwards[0, ::-1], [option.schedule.past_average]))
    until_expiry = option.T - np.concatenate((times[::-1], [0.0]))
    variances, scales = FlatVol(option.sigma).variances(until_expiry, until_expiry, NO_BUMP)
    contracts = np.zeros(len(weights), np.int64)
    return Baskets(weights, forwards[None], variances, scales, contracts, 1.0)
