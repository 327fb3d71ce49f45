"""The option on an average short rate, per unit of notional: its tree, and what that will cost."""

import math

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost, Job, largest
from xlasian.errors import OutOfRange
from xlasian.papers import lattice_methods
from xlasian.papers.kernels import integer, rate_tree
from xlasian.papers.kernels.exercise_map import Map
from xlasian.papers.kernels.rate_option import RateOption

_SUM_BYTES = 24  # a value on two levels, and an average
_NODE_BYTES = 100  # its discount, and what `integer.kept_sums` holds


def _tree_cost(option: RateOption, N: int) -> Cost:
    """A level keeps 2N³/3 sums while the tree still widens, and 4N × top² once it has turned."""
    top = min(rate_tree.top(option, N), N)
    widest = min(2 * N**3 / 3, 4.0 * N * top**2)
    seconds = N * (widest * SECONDS.rate_sum + SECONDS.python_step)
    return Cost(seconds, widest * _SUM_BYTES + N * top * _NODE_BYTES)


def _checked_cost(option: RateOption, N: int, runs: int) -> Cost:
    """Or a refusal."""
    if not (cost := _tree_cost(option, N).times(runs)).fits:
        most = largest(lambda steps: _tree_cost(option, steps).times(runs), N)
        raise cost.refusal(f"N = {N}", f"use N up to {most}, or leave N blank for the limit")
    if option.a * (option.T / N) > 1:
        least = math.ceil(option.a * option.T)
        raise OutOfRange(f"N is {N}, at which a step overshoots the mean: use N of {least} or more")
    return cost


def tree_job(option: RateOption, N: int) -> Job[float]:
    return Job(lambda: integer.price(rate_tree.build(option, N)), _checked_cost(option, N, 1))


def exercise_job(option: RateOption, N: int) -> Job[Map]:
    cost = _checked_cost(option, N, lattice_methods.MAP_RUNS)
    lattice_methods.check_map_size(N)
    return Job(lambda: integer.mapped(rate_tree.build(option._replace(american=True), N)), cost)
