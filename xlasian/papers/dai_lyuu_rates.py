"""Dai and Lyuu's option on an average short rate, per unit of notional, on Hull and White's tree.

Source: Dai and Lyuu, section 3, with the induction of their equation 2. Tests: tests/papers/test_rates.py.
"""

import math

from xlasian.core.cost import Cost, largest_size_that_fits
from xlasian.core.job import Job
from xlasian.core.unit_seconds import SECONDS
from xlasian.errors import OutOfRange
from xlasian.papers.kernels import integer, rate_tree
from xlasian.papers.kernels.exercise_map import ExerciseMap
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.papers.tree_plan import MAP_RUNS, check_map_size

_SUM_BYTES = 24  # a value on two levels, and an average
_NODE_BYTES = 100  # its discount, and what `integer.kept_sums` holds


def tree_job(option: RateOption, N: int) -> Job[float]:
    """The job for the price on a tree of N steps."""
    cost = _checked_cost(option, N, runs=1)
    return Job(lambda: integer.price(rate_tree.build(option, N)), cost)


def exercise_job(option: RateOption, N: int) -> Job[ExerciseMap]:
    """The job for the exercise map, which is of the American option whatever this one's style."""
    cost = _checked_cost(option, N, MAP_RUNS)
    check_map_size(N)
    american = option._replace(american=True)
    return Job(lambda: integer.exercise_map(rate_tree.build(american, N)), cost)


def _checked_cost(option: RateOption, N: int, runs: int) -> Cost:
    """The cost of `runs` prices. Refuses an N that is too large to fit, or too small for the mean reversion."""
    cost = _tree_cost(option, N).times(runs)
    if not cost.fits:
        most = largest_size_that_fits(lambda steps: _tree_cost(option, steps).times(runs), N)
        raise cost.refusal(f"N = {N}", f"use N up to {most}, or leave N blank for the limit")
    if option.a * (option.T / N) > 1:
        least = math.ceil(option.a * option.T)
        raise OutOfRange(f"N is {N}, at which a step overshoots the mean: use N of {least} or more")
    return cost


def _tree_cost(option: RateOption, N: int) -> Cost:
    """The cost of one price. A level keeps 2N³/3 sums while the tree widens, and 4N × height² once it has stopped."""
    height = min(rate_tree.highest_node(option, N), N)
    level_sums = min(2 * N**3 / 3, 4.0 * N * height**2)
    seconds = N * (level_sums * SECONDS.rate_sum + SECONDS.python_step)
    return Cost(seconds, level_sums * _SUM_BYTES + N * height * _NODE_BYTES)
