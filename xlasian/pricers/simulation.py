"""An option as Monte Carlo takes it: the means and covariance of the logarithms of some prices X, and payoffs on X."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from xlasian.core.cost import Cost, largest_size_that_fits
from xlasian.core.job import Job
from xlasian.core.kernels import basket
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol
from xlasian.pricers.kernels import monte_carlo
from xlasian.pricers.kernels.monte_carlo import Payoff, SimulatedValue
from xlasian.pricers.plan import ROUGH_NOISE, Plan

PATHS = 65_536  # by default
SEED = 1  # by default
_STEPS = 32  # of a continuous average, and as many again for each 2 of σ²T and growth past 1: a bias under 1e-6
_MATRIX_BYTES = 50  # for a pair of prices: the covariance, and the work of finding its components


class _SimulationProblem(NamedTuple):
    """What the kernel simulates. The option's price is `unit` times the mean of the sum of the payoffs."""

    unit: float
    means: Array  # of log X
    covariance: Array  # of log X
    payoffs: list[Payoff]


class _AveragingRule(NamedTuple):
    """One way to weigh a path's open prices."""

    weights: Array
    share: float  # of the payoff on that average, in the whole payoff


def plan(option: Resolved) -> Plan:
    """The plan for the method `mc`, which takes the default paths and seed."""
    length = _path_length(option)

    def price(bumped_option: Resolved) -> float:
        return _simulate(bumped_option, length, PATHS, SEED).mean

    return Plan(_cost(length, PATHS), price, is_rough=True, noise=ROUGH_NOISE)


def job(option: Resolved, paths: int, seed: int) -> Job[SimulatedValue]:
    """The job that gives the option's price and its standard error. Refuses one that is over the limits."""
    length = _path_length(option)
    cost = _cost(length, paths)
    if not cost.fits:
        most_paths = largest_size_that_fits(partial(_cost, length), paths)
        advice = f"use paths up to {most_paths}" if most_paths else "use fewer fixings"
        raise cost.refusal(f"paths = {paths} on {length - 1} fixings", advice)
    return Job(partial(_simulate, option, length, paths, seed), cost)


def _path_length(option: Resolved) -> int:
    """How many prices a path has. The first stands for all that is known."""
    if option.schedule.start is None:
        return len(option.schedule.times) + 1
    strain = (option.sigma**2 + abs(option.r - option.q)) * (option.T - option.schedule.start)
    steps = _STEPS * math.ceil((1 + strain) / 2)
    return steps + 2  # what is known, the start of the period, and the end of each step


def _cost(length: int, paths: int) -> Cost:
    """The cost of simulating so many paths of this length."""
    path_seconds = SECONDS.path + SECONDS.path_price * length + SECONDS.path_product * length**2
    seconds = SECONDS.scrambles + SECONDS.eigen * length**3 + monte_carlo.paths_run(paths) * path_seconds
    return Cost(seconds, _MATRIX_BYTES * length**2)


def _simulate(option: Resolved, length: int, paths: int, seed: int) -> SimulatedValue:
    """The option's price and its standard error."""
    is_black_scholes = option.on_spot and isinstance(option.vols, FlatVol)
    problem = _on_spot(option, length) if is_black_scholes else _on_forwards(option)
    mean, standard_error = monte_carlo.estimate(problem.means, problem.covariance, problem.payoffs, paths, seed)
    return SimulatedValue(problem.unit * mean, problem.unit * standard_error)


def _on_forwards(option: Resolved) -> _SimulationProblem:
    """The problem for an option on a table of forwards or of vols. X is an open fixing's price over its forward."""
    terms = basket.row(option.baskets, 0)
    return _SimulationProblem(
        unit=math.exp(-option.r * option.T),
        means=-terms.variances / 2,
        covariance=basket.covariance(terms),
        payoffs=[Payoff(terms.amounts, option.K - option.past_contribution, option.sign)],
    )


def _on_spot(option: Resolved, length: int) -> _SimulationProblem:
    """The problem for an option on one spot with one vol.

    X is a price over today's. For a floating strike it is a price over the final one, with the stock as numeraire.
    """
    schedule, carry, variance = option.schedule, option.r - option.q, option.sigma**2
    open_times, rules = _averaging_rules(option, length)
    times = np.append(0.0, open_times)  # the first X stands for the past
    if option.floating:
        means = (carry + variance / 2) * (times - option.T)
        covariance = variance * (option.T - np.maximum.outer(times, times))
        unit = option.S * math.exp(-option.q * option.T)
        strike, sign = 1.0, -option.sign
    else:
        means = (carry - variance / 2) * times
        covariance = variance * np.minimum.outer(times, times)
        unit = option.S * math.exp(-option.r * option.T)
        strike, sign = option.K / option.S, option.sign

    if option.floating or option.geometric:
        past_weight = schedule.fixed_weight
        means[0] += math.log(schedule.past_average / option.S)
    else:  # the past may be negative, so it moves the strike
        past_weight = 0.0
        strike -= option.past_contribution / option.S
    payoffs = [
        Payoff(np.append(past_weight, rule.weights), strike, sign, option.geometric, quantity=rule.share)
        for rule in rules
    ]
    return _SimulationProblem(unit, means, covariance, payoffs)


def _averaging_rules(option: Resolved, length: int) -> tuple[Array, list[_AveragingRule]]:
    """The times of a path's open prices, and the rules by which they are averaged.

    Fixings have one rule. A continuous average has two trapezoid rules, whose shares cancel the error in the square of
    the step.
    """
    schedule = option.schedule
    if schedule.start is None:
        return schedule.times, [_AveragingRule(schedule.weights, share=1.0)]
    points = length - 1
    fine = np.ones(points)
    fine[[0, -1]] = 0.5
    fine *= (1 - schedule.fixed_weight) / fine.sum()
    coarse = 2 * fine  # on every second point
    coarse[1::2] = 0.0
    times = np.linspace(schedule.start, option.T, points)
    return times, [_AveragingRule(fine, share=4 / 3), _AveragingRule(coarse, share=-1 / 3)]
