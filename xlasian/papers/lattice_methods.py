"""The table of ASIAN_TREE's methods, the job for a call, and its refusals.

Each method is planned in the module of its paper. Tests: tests/papers/test_lattice.py.
"""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from xlasian.core import deterministic
from xlasian.core.applicability import check_applies
from xlasian.core.cost import Cost, largest_size_that_fits
from xlasian.core.job import Job
from xlasian.core.resolved import Resolved
from xlasian.errors import OutOfRange
from xlasian.papers import dai_lyuu, moon_kim, own_price, wang
from xlasian.papers.kernels.exercise_map import ExerciseMap
from xlasian.papers.tree_plan import MAP_RUNS, TreePlan, check_map_size

_TOO_FEW_POINTS = 99  # a refusal suggests a count of points only if it is above this


class LatticeMethod(StrEnum):
    """A value of ASIAN_TREE's `method`."""

    WINDOW = "window"
    LINEAR = "linear"
    LOG = "log"
    HULL_WHITE = "hull-white"
    FORSYTH = "forsyth"
    MOON_KIM = "moon-kim"
    COSTABILE = "costabile"
    EXACT = "exact"
    DAI_LYUU = "dai-lyuu"
    CHO_LEE = "cho-lee"
    COMBINATORIAL = "combinatorial"


class LatticePricer(NamedTuple):
    """How a method is planned, and which options it can price."""

    plan: Callable[[Resolved, int, float | None], TreePlan]  # from the option, N and `points`
    needs: tuple[str, ...] = ("arithmetic",)  # the features that an option must have


LATTICES = {
    LatticeMethod.WINDOW: LatticePricer(own_price.window),
    LatticeMethod.LINEAR: LatticePricer(wang.linear),
    LatticeMethod.LOG: LatticePricer(wang.log),
    LatticeMethod.HULL_WHITE: LatticePricer(moon_kim.hull_white),
    LatticeMethod.FORSYTH: LatticePricer(moon_kim.forsyth),
    LatticeMethod.MOON_KIM: LatticePricer(moon_kim.moon_kim),
    LatticeMethod.COSTABILE: LatticePricer(moon_kim.costabile),
    LatticeMethod.EXACT: LatticePricer(own_price.exact, needs=()),
    LatticeMethod.DAI_LYUU: LatticePricer(dai_lyuu.trinomial),
    LatticeMethod.CHO_LEE: LatticePricer(dai_lyuu.cho_lee, needs=("geometric",)),
    LatticeMethod.COMBINATORIAL: LatticePricer(dai_lyuu.combinatorial, needs=("geometric", "European", "fixed")),
}


def job(option: Resolved, N: int, points: float | None, method: LatticeMethod | None) -> Job[float]:
    """The job for the price by this method, errors and all. None is the default method."""
    plan = _checked_plan(option, N, points, method, runs=1)
    return Job(lambda: option.S * plan.price(), plan.cost)


def exercise_job(option: Resolved, N: int, points: float | None, method: LatticeMethod | None) -> Job[ExerciseMap]:
    """The job for an American option's exercise map, which every method that prices one can draw."""
    check_map_size(N)
    plan = _checked_plan(option, N, points, method, MAP_RUNS)

    def run() -> ExerciseMap:
        assert plan.exercise_map
        heights, shares = plan.exercise_map()
        return ExerciseMap(option.S * heights, shares)

    return Job(run, plan.cost.times(MAP_RUNS))


def _checked_plan(option: Resolved, N: int, points: float | None, method: LatticeMethod | None, runs: int) -> TreePlan:
    """The method's plan. Refuses an option that it cannot price, or a size that is too large to run `runs` times."""
    method = method or _default_method(option, points)
    check_applies(LATTICES, method, option)
    if option.schedule.past_average <= 0:
        raise OutOfRange(f"past is {option.schedule.past_average:g}: a lattice needs an average so far above 0")
    if deterministic.is_deterministic(option):
        return own_price.single_path(option, N)
    plan = LATTICES[method].plan(option, N, points)
    if not plan.cost.times(runs).fits:
        raise _too_large(option, N, points, method, runs)
    return plan


def _default_method(option: Resolved, points: float | None) -> LatticeMethod:
    """The method for a blank `method`."""
    if option.geometric:
        return LatticeMethod.CHO_LEE
    return LatticeMethod.WINDOW if points is None else LatticeMethod.LINEAR


def _too_large(option: Resolved, N: int, points: float | None, method: LatticeMethod, runs: int) -> OutOfRange:
    """The refusal of a call that would not fit, which names each change that would make it fit."""

    def cost(N: int, points: float | None) -> Cost:
        return LATTICES[method].plan(option, N, points).cost.times(runs)

    fixes = []
    if most_steps := largest_size_that_fits(lambda steps: cost(steps, points), N):
        fixes.append(f"N up to {most_steps}")
    if points and (most_extra := largest_size_that_fits(lambda extra: cost(N, _TOO_FEW_POINTS + extra), points)):
        fixes.append(f"points up to {_TOO_FEW_POINTS + most_extra}")
    is_blank_window = method == LatticeMethod.WINDOW and not points
    if not is_blank_window and not option.geometric and own_price.window(option, N, None).cost.times(runs).fits:
        fixes.append("method window with points blank")
    size = f"N = {N} with points = {points:g}" if points else f"N = {N}"
    advice = ", or ".join(fixes) or "a coarser grid"
    return cost(N, points).refusal(f"{size} by {method}", f"use {advice}")
