"""An option as Monte Carlo takes it: the means and covariance of some logarithms, and payoffs on them."""

import math

import numpy as np

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.core.kernels import basket
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol
from xlasian.pricers.kernels import monte_carlo
from xlasian.pricers.kernels.monte_carlo import Payoff
from xlasian.pricers.plan import ROUGH_NOISE, Plan

PATHS = 65_536
SEED = 1
_STEPS = 32  # of a continuous average, and as many again for each 2 of σ²T and growth past 1: a bias under 1e-6
_MATRIX_BYTES = 50  # for a pair of prices: the covariance, and the work of finding its components


def cost(prices: int, paths: int) -> Cost:
    each = SECONDS.path + SECONDS.path_price * prices + SECONDS.path_product * prices**2
    seconds = SECONDS.scrambles + SECONDS.eigen * prices**3 + monte_carlo.paths_run(paths) * each
    return Cost(seconds, _MATRIX_BYTES * prices**2)


def path_length(option: Resolved) -> int:
    """How many prices a path has. The first stands for all that is known."""
    if option.schedule.start is None:
        return len(option.schedule.times) + 1
    strain = (option.sigma**2 + abs(option.r - option.q)) * (option.T - option.schedule.start)
    return 2 + _STEPS * math.ceil((1 + strain) / 2)


def plan(option: Resolved) -> Plan:
    length = path_length(option)
    return Plan(cost(length, PATHS), lambda option: simulate(option, length)[0], rough=True, noise=ROUGH_NOISE)


def simulate(option: Resolved, length: int, paths: int = PATHS, seed: int = SEED) -> tuple[float, float]:
    """The price and its standard error."""
    if not (option.on_spot and isinstance(option.vols, FlatVol)):
        unit, means, covariance, payoffs = _on_forwards(option)
    else:
        unit, means, covariance, payoffs = _on_spot(option, length)
    mean, error = monte_carlo.estimate(means, covariance, payoffs, paths, seed)
    return unit * mean, unit * error


def _on_forwards(option: Resolved) -> tuple[float, Array, Array, list[Payoff]]:
    """The unit of the result, the means, the covariance and the payoffs. X is a price over its forward."""
    terms = basket.row(option.baskets, 0)
    payoff = Payoff(terms.amounts, option.K - option.known, option.sign)
    return math.exp(-option.r * option.T), -terms.variances / 2, basket.covariance(terms), [payoff]


def _on_spot(option: Resolved, length: int) -> tuple[float, Array, Array, list[Payoff]]:
    """The same. X is a price over today's; for a floating strike over the final one, with the stock as numeraire."""
    schedule, carry, variance = option.schedule, option.r - option.q, option.sigma**2
    times, rules = _rules(option, length)
    times = np.append(0.0, times)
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
        fixed = schedule.fixed
        means[0] += math.log(schedule.so_far / option.S)
    else:  # the past may be negative, so it moves the strike
        fixed = 0.0
        strike -= option.known / option.S
    payoffs = [Payoff(np.append(fixed, weights), strike, sign, option.geometric, share) for share, weights in rules]
    return unit, means, covariance, payoffs


def _rules(option: Resolved, length: int) -> tuple[Array, list[tuple[float, Array]]]:
    """Times, and sets of weights with their shares. A continuous average is extrapolated from two trapezoid rules."""
    schedule = option.schedule
    if schedule.start is None:
        return schedule.times, [(1.0, schedule.weights)]
    fine = np.ones(length - 1)
    fine[[0, -1]] = 0.5
    fine *= (1 - schedule.fixed) / fine.sum()
    coarse = 2 * fine
    coarse[1::2] = 0.0
    return np.linspace(schedule.start, option.T, length - 1), [(4 / 3, fine), (-1 / 3, coarse)]
