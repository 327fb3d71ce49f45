"""The lattice methods: what each prices, how it reads `points`, and what a call will cost."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from xlasian.core import deterministic
from xlasian.core.applicability import check_applies
from xlasian.core.averaging import MAX_FIXINGS
from xlasian.core.costs import SECONDS
from xlasian.core.counts import whole_number
from xlasian.core.job import Cost, Job, largest
from xlasian.core.resolved import Resolved, Schedule
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels import binomial, combinatorial, exercise_map, grids, integer, path_counts, paths
from xlasian.papers.kernels.binomial import MAX_EXPONENT, Tree
from xlasian.papers.kernels.exercise_map import NO_REGIONS, Map
from xlasian.papers.kernels.grids import Grid
from xlasian.papers.kernels.induction import induct

MAP_RUNS = 3  # an exercise map costs so many prices
MAX_MAP_STEPS = 300
MAX_DOUBLINGS = 1000  # in a count of paths, so that it is a float however large N is

# What a blank `points` means.
_WINDOW_POINTS = 200  # gives 1e-6 of spot
_SMALL_TREE_POINTS = 20_000  # over N: a small tree's value has sharp corners, and it can afford more
_TEXTBOOK_POINTS = 100  # the fewest for linear and log
_HULL_WHITE_H = 0.005  # the finest in their paper
_FORSYTH_ALPHA = 5  # theirs; a given `points` makes it 500 / points

_SUM_BYTES = 32  # a sum and its value, on two levels
_WHOLE_SUM_BYTES = 24  # a value on two levels, and an average
_FEWEST_SUMS = 1 / 40  # times N⁴, that dai-lyuu could keep


class TreePlan(NamedTuple):
    """Both results are for a spot of 1."""

    cost: Cost
    price: Callable[[], float]
    exercise: Callable[[], Map] | None = None


class LatticeMethod(NamedTuple):
    plan: Callable[[Resolved, int, float | None], TreePlan]
    needs: tuple[str, ...] = ("arithmetic",)


def _binomial(
    option: Resolved, N: int, cost: Cost, price: Callable[[Tree], float], shares: Callable[[Tree], Array]
) -> TreePlan:
    def mapped() -> Map:
        tree = scaling.binomial(option, N)
        return Map(binomial.prices(tree), shares(tree))

    return TreePlan(cost, lambda: price(scaling.binomial(option, N)), mapped)


def _gridded(grid: Grid, option: Resolved, N: int, points: float, sums: float, width: float) -> TreePlan:
    """`sums` is how many the whole tree keeps, and `width` the most at one node."""
    if grid == Grid.WINDOW:
        each = SECONDS.cubic_sum
    elif grid in (Grid.LINEAR, Grid.MOON_KIM):
        each = SECONDS.even_sum + (SECONDS.even_exercise if option.american else 0.0)
    else:
        each = SECONDS.sorted_sum
    cost = Cost(sums * each + min(N * N, sums) * SECONDS.node, _SUM_BYTES * (N + 1) * width)
    price = partial(induct, grid.value, float(points), regions=NO_REGIONS)
    return _binomial(option, N, cost, price, partial(path_counts.shares, grid.value, float(points)))


def _count(points: float | None, blank: float, least: int = 2) -> int:
    return math.ceil(blank) if points is None else whole_number("points", points, least)


def _window(option: Resolved, N: int, points: float | None) -> TreePlan:
    deviation = option.sigma * math.sqrt(option.T)
    count = _count(points, max(_WINDOW_POINTS, _SMALL_TREE_POINTS / N) * (1 + deviation / 2), least=4)
    likely = N**1.5 * (grids.NODE_DEVIATIONS * 2 / 3 + deviation / 4) + 3 * N  # `grids.nodes`, summed over levels
    return _gridded(Grid.WINDOW, option, N, count, min(N * N / 2, likely) * count, count)


def _linear(option: Resolved, N: int, points: float | None) -> TreePlan:
    # Blank points keeps the spacing at the middle node to σ√T/N, so that the error falls as 1/N.
    reach = min(option.sigma * math.sqrt(option.T * N) / 2, MAX_EXPONENT / 2)
    count = _count(points, max(_TEXTBOOK_POINTS, 2 * N**1.5 * (math.sinh(reach / 2) / reach) ** 2))
    return _gridded(Grid.LINEAR, option, N, count, N * N / 2 * count, count)


def _log(option: Resolved, N: int, points: float | None) -> TreePlan:
    count = _count(points, max(_TEXTBOOK_POINTS, N**1.5 / 2))  # the same spacing, in the logarithm
    return _gridded(Grid.LOG, option, N, count, N * N / 2 * count, count)


def _powers(option: Resolved, N: int, h: float) -> TreePlan:
    if h * N > MAX_EXPONENT / 2:
        raise OutOfRange(f"points gives a spacing of {h:g} in logarithm, too coarse for N = {N}: use a finer grid")
    # The middle node of level n spans n/2 up moves, and the mean one n/3; each has a margin of 2n points too.
    rungs = option.sigma * math.sqrt(option.T / N) / h  # to an up move
    return _gridded(Grid.HULL_WHITE, option, N, 1 / h, N**3 / 3 * (rungs / 3 + 2), N * (rungs / 2 + 2))


def _hull_white(option: Resolved, N: int, points: float | None) -> TreePlan:
    return _powers(option, N, _HULL_WHITE_H if points is None else min(points, 1 / points))


def _forsyth(option: Resolved, N: int, points: float | None) -> TreePlan:
    alpha = _FORSYTH_ALPHA * _TEXTBOOK_POINTS / (points or _TEXTBOOK_POINTS)
    return _powers(option, N, alpha * option.sigma**2 * math.sqrt(option.T) / (2 * N))


def _ups_by_downs(grid: Grid, option: Resolved, N: int, points: float | None) -> TreePlan:
    return _gridded(grid, option, N, 0, N**4 / 24, N * N / 4)


def _exact(option: Resolved, N: int, points: float | None) -> TreePlan:
    each = SECONDS.geometric_path if option.geometric else SECONDS.arithmetic_path
    return _binomial(option, N, Cost(2.0 ** min(N, MAX_DOUBLINGS) * each), paths.price, paths.shares)


def _dai_lyuu(option: Resolved, N: int, points: float | None) -> TreePlan:
    least = Cost(float(N) ** 4 * _FEWEST_SUMS * SECONDS.trinomial_sum)
    if not least.fits:  # too large even to count its sums, and so never run
        return TreePlan(least, float)
    lattice = scaling.trinomial(option, N)
    sizes = integer.level_sizes(lattice)
    cost = Cost(float(sizes.sum()) * SECONDS.trinomial_sum, float(sizes.max()) * _WHOLE_SUM_BYTES)
    return TreePlan(cost, partial(integer.price, lattice), partial(integer.mapped, lattice))


def _cho_lee(option: Resolved, N: int, points: float | None) -> TreePlan:
    def lattice() -> integer.Lattice:
        return integer.geometric(scaling.binomial(option, N))

    cost = Cost(float(N) ** 4 / 24 * SECONDS.geometric_sum, N**3 / 6 * _WHOLE_SUM_BYTES)
    return TreePlan(cost, lambda: integer.price(lattice()), lambda: integer.mapped(lattice()))


def _combinatorial(option: Resolved, N: int, points: float | None) -> TreePlan:
    def price() -> float:
        dt = option.T / N
        drift = (option.r - option.q - option.sigma**2 / 2) * dt
        totals, chances = combinatorial.law(N, drift, option.sigma * math.sqrt(dt))
        logs = (scaling.past_total(option, N) + totals) / (scaling.past_count(option, N) + N + 1)
        payoffs = option.sign * (np.exp(np.minimum(logs, MAX_EXPONENT)) - option.K / option.S)
        return math.exp(-option.r * option.T) * float(chances @ np.maximum(payoffs, 0))

    return TreePlan(Cost(N**3 * SECONDS.partition, _WHOLE_SUM_BYTES * N * N), price)


LATTICES = {
    "window": LatticeMethod(_window),
    "linear": LatticeMethod(_linear),
    "log": LatticeMethod(_log),
    "hull-white": LatticeMethod(_hull_white),
    "forsyth": LatticeMethod(_forsyth),
    "moon-kim": LatticeMethod(partial(_ups_by_downs, Grid.MOON_KIM)),
    "costabile": LatticeMethod(partial(_ups_by_downs, Grid.COSTABILE)),
    "exact": LatticeMethod(_exact, needs=()),
    "dai-lyuu": LatticeMethod(_dai_lyuu),
    "cho-lee": LatticeMethod(_cho_lee, ("geometric",)),
    "combinatorial": LatticeMethod(_combinatorial, ("geometric", "European", "fixed")),
}


def job(option: Resolved, N: int, points: float | None, method: str | None) -> Job[float]:
    """The price by the named method, errors and all."""
    plan = _plan(option, N, points, method)
    return Job(lambda: option.S * plan.price(), plan.cost)


def exercise_job(option: Resolved, N: int, points: float | None, method: str | None) -> Job[Map]:
    """For an American option, which every method that prices can also map."""
    check_map_size(N)
    plan = _plan(option, N, points, method, MAP_RUNS)

    def run() -> Map:
        assert plan.exercise
        heights, shares = plan.exercise()
        return Map(option.S * heights, shares)

    return Job(run, plan.cost.times(MAP_RUNS))


def check_map_size(N: int) -> None:
    if N > MAX_MAP_STEPS:
        raise OutOfRange(f"N is {N}, which would spill {2 * N * N:,} cells: use N up to {MAX_MAP_STEPS}")


def _plan(option: Resolved, N: int, points: float | None, method: str | None, runs: int = 1) -> TreePlan:
    name = method or _default(option, points)
    check_applies(LATTICES, name, option)
    if option.schedule.so_far <= 0:
        raise OutOfRange(f"past is {option.schedule.so_far:g}: a lattice needs an average so far above 0")
    if deterministic.is_deterministic(option):
        return _without_chance(option, N)
    plan = LATTICES[name].plan(option, N, points)
    if not plan.cost.times(runs).fits:
        raise _too_large(option, N, points, name, runs)
    return plan


def _default(option: Resolved, points: float | None) -> str:
    if option.geometric:
        return "cho-lee"
    return "window" if points is None else "linear"


def _without_chance(option: Resolved, N: int) -> TreePlan:
    """The tree is a single path of N + 1 fixings."""
    if N > MAX_FIXINGS:
        raise OutOfRange(f"N is {N}: use N up to {MAX_FIXINGS}")
    past = scaling.past_count(option, N)
    schedule = Schedule(
        fixed=past / (past + N + 1),
        so_far=option.schedule.so_far,
        times=np.linspace(0, option.T, N + 1),
        weights=np.full(N + 1, 1 / (past + N + 1)),
        fixes_today=True,
    )
    path = option._replace(schedule=schedule)
    cost = Cost(N * SECONDS.curran_fixing)  # as many passes
    return TreePlan(
        cost, lambda: deterministic.price(path) / option.S, lambda: exercise_map.along(deterministic.gains(path))
    )


def _too_large(option: Resolved, N: int, points: float | None, name: str, runs: int) -> OutOfRange:
    def cost(N: int, points: float | None) -> Cost:
        return LATTICES[name].plan(option, N, points).cost.times(runs)

    fixes = []
    if most := largest(lambda steps: cost(steps, points), N):
        fixes.append(f"N up to {most}")
    too_few = _TEXTBOOK_POINTS - 1  # to be worth offering
    if points and (most := largest(lambda count: cost(N, too_few + count), points)):
        fixes.append(f"points up to {too_few + most}")
    if (name != "window" or points) and not option.geometric and _window(option, N, None).cost.times(runs).fits:
        fixes.append("method window with points blank")
    size = f"N = {N}" + (f" with points = {points:g}" if points else "")
    return cost(N, points).refusal(f"{size} by {name}", "use " + (", or ".join(fixes) or "a coarser grid"))
