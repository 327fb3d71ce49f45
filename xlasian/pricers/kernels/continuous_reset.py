"""The reset option with no lattice: continuous averages, and reset dates wherever they fall.

V(S, K, A) = S × v(k, a), with k = ln(K/S) and a = ln(A/S). Each period between two dates has a grid of its own, and is
taken back in n steps. In a step the spot is multiplied by m = exp(drift + ih), for i = −1, 0 or 1:

    v(k, a) = discount × Σ pᵢ m v(k − ln m, a′),    exp a′ = (j exp(a)/m + (1/m + 1)/2) / (j + 1)

Here j steps of the period have passed, so a′ is the trapezoid rule. With h = σ√(3Δt) and chances of 1/6, 2/3 and 1/6,
a step has a Gaussian's first five moments, and the drift makes the forward exact. The strikes' grid moves with the
drift, so a strike goes from point to point. Averages are interpolated by cubics. At a period's end a call's k becomes
min(k, a).

Every period ends with k = 0 on a point. What is left of the error, from corners and from exercise on steps alone, is
then proportional to 1/n, and is extrapolated away from n and 2n. Cost: n^1.5 × averages for each period.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import cubic
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array
from xlasian.papers.kernels.reset import tables

_STRIKE_DEVIATIONS = 5.2  # of the spot, that the strikes reach: 2e-7 is left out
_AVERAGE_DEVIATIONS = 4.8  # of an average over the spot; beyond them it takes the end's value, which is not far off
_MARGIN = 3  # points beyond the strikes' reach, for the cubics
_STEPS = 100  # in all, on the coarsest grid
_FEWEST_STEPS = 12  # in one period
_STRAIN = 4.0  # each σ²T of this size takes as many steps again
_AVERAGES_TO_A_GAP = 4.4  # no step smooths the corner at A = K; with fewer, the error wobbles by 1e-4
_PLAIN_STEPS = 8  # times as many, in a period with no average, where they cost little
_PER_DRIFT = 8  # the most strikes to a step's share of the whole drift, which keeps a grid finite as the vol goes to 0
_LEAST_GAP = 1e-9  # with no vol and no drift


class ResetOption(NamedTuple):
    strike: float  # over the spot
    r: float
    carry: float  # r − q
    sigma: float
    T: float
    sign: float
    american: bool
    averaged: bool  # if not, the strike resets to the day's spot


class Stage(NamedTuple):
    """A period's grid. At its end the strikes are k = gap × (first, first + 1, ...)."""

    years: float
    steps: int
    gap: float
    first: int
    strikes: int
    averages: int  # 1 where none is kept
    resets: bool  # at its end


def stages(option: ResetOption, times: Array, fineness: int) -> list[Stage]:
    """`times` are the reset dates, rising. Sizes here are of u = sign × k, which a reset can only lower."""
    ends = np.union1d(times, [option.T]).tolist()
    start = option.sign * _start(option)
    found: list[Stage] = []
    for end, years in zip(ends, np.diff(ends, prepend=0.0).tolist(), strict=True):
        resets = len(found) < len(times)
        steps = max(math.ceil(_STEPS * (1 + option.sigma**2 * option.T / _STRAIN) * years / option.T), _FEWEST_STEPS)
        is_averaged = resets and option.averaged
        steps *= fineness if is_averaged else fineness * _PLAIN_STEPS
        for_drift = abs(option.carry) * end / (_PER_DRIFT * _STEPS * fineness)
        gap = max(option.sigma * math.sqrt(3 * years / steps), for_drift, _LEAST_GAP)
        averages = math.ceil(2 * _average_reach(option, years, gap) / gap * _AVERAGES_TO_A_GAP) if is_averaged else 1

        lowest = min(start, 0.0) - _reach(option, end)
        highest = start + _reach(option, end)
        if found:  # the last reset left u no higher than an average can be
            highest = min(highest, _reach(option, found[-1].years) + _reach(option, years))
        low, high = sorted((option.sign * lowest / gap, option.sign * highest / gap))
        first = math.floor(low) - _MARGIN
        found.append(Stage(years, steps, gap, first, math.ceil(high) + _MARGIN - first + 1, averages, resets))
    return found


def _reach(option: ResetOption, years: float) -> float:
    """How far the spot's logarithm can move, under either numeraire."""
    return _STRIKE_DEVIATIONS * option.sigma * math.sqrt(years) + (abs(option.carry) + option.sigma**2 / 2) * years


def _start(option: ResetOption) -> float:
    """Today's k. A strike so far out of the money that it is sure to be replaced is as good as any other such."""
    own = option.sign * tables.log_strike(option.strike)
    return option.sign * min(own, _reach(option, option.T) + _LEAST_GAP)


@compiled
def _resampled(values: Array, grid: Array, strikes: Array) -> Array:
    found = np.empty(len(strikes))
    gap = (grid[-1] - grid[0]) / (len(grid) - 1)
    for k, strike in enumerate(strikes):
        first, weights = cubic.on_even_grid((strike - grid[0]) / gap, len(grid))
        found[k] = cubic.blend(weights, cubic.four(values, first))
    return found


@compiled
def _average_reach(option: ResetOption, t: float, gap: float) -> float:
    """How far a can be from its centre, t years into a period."""
    variance = option.sigma**2 * t
    spread = variance * (1 + max(-option.carry * t, 0.0)) / 3  # on a falling forward, the early prices weigh more
    return _AVERAGE_DEVIATIONS * math.sqrt(spread) + variance / 4 + gap


@compiled
def _averages(option: ResetOption, stage: Stage, passed: int) -> Array:
    """The likely range of a after so many steps. It is about that of the forward's own path, (1 − exp(−bt)) / bt."""
    if stage.averages == 1 or passed == 0:
        return np.zeros(1)
    t = stage.years * passed / stage.steps
    growth = option.carry * t
    centre = math.log(-math.expm1(-growth) / growth) if growth else 0.0
    reach = _average_reach(option, t, stage.gap)
    return np.linspace(centre - reach, centre + reach, stage.averages)


@compiled
def _through(option: ResetOption, stage: Stage, strikes: Array, after: Array) -> tuple[Array, Array]:
    """From the strikes and values just after a period's end, those at its start."""
    dt = stage.years / stage.steps
    chance = option.sigma**2 * dt / (2 * stage.gap**2)  # of each of the outer moves
    drift = option.carry * dt - math.log1p(2 * chance * (math.cosh(stage.gap) - 1))
    discount = math.exp(-option.r * dt)
    ratios, line = np.exp(strikes), np.empty(len(strikes))
    values, later = np.empty((stage.averages, len(strikes))), np.empty((stage.averages, len(strikes)))
    for k in range(len(strikes)):
        later[0, k] = after[k]
    later_averages: Array = np.zeros(1)
    for passed in range(stage.steps - 1, -1, -1):
        averages = _averages(option, stage, passed)
        reset = option.sign if stage.resets and passed == stage.steps - 1 else 0.0
        drifted = math.exp(drift * (stage.steps - passed))
        for row, average in enumerate(averages):
            own = values[row]
            own[:] = 0.0
            for move in (-1, 0, 1):
                m = math.exp(drift + move * stage.gap)
                onward = 0.0
                if stage.averages > 1:
                    onward = math.log((passed * math.exp(average) / m + (1 / m + 1) / 2) / (passed + 1))
                if len(later_averages) > 1:
                    tables.between(later, later_averages, onward, line)
                else:
                    tables.before_reset(later[0], strikes, len(strikes), onward, reset, line)
                tables.add_shifted(own, line, -move, discount * m * (chance if move else 1 - 2 * chance))
            if option.american:
                for k in range(len(own)):
                    own[k] = max(own[k], option.sign * (1 - ratios[k] * drifted))
        values, later = later, values
        later_averages = averages
    return strikes + drift * stage.steps, later[0]


def _price_on(option: ResetOption, grids: Sequence[Stage]) -> float:
    later: tuple[Array, Array] | None = None
    for stage in reversed(grids):
        strikes = stage.gap * np.arange(stage.first, stage.first + stage.strikes)
        after = _resampled(later[1], later[0], strikes) if later else np.maximum(-option.sign * np.expm1(strikes), 0.0)
        later = _through(option, stage, strikes, after)
    assert later
    return _resampled(later[1], later[0], np.array([_start(option)])).item()


def price(option: ResetOption, grids: Sequence[Sequence[Stage]], aim: float) -> tuple[float, float]:
    """For a spot of 1, with its error. Each of three or more grids has twice the steps of the last. They are used until
    two extrapolations agree to within the aim, and the error is taken to be their difference."""
    found = [_price_on(option, each) for each in grids[:2]]
    for each in grids[2:]:
        found.append(_price_on(option, each))
        earlier, limit = 2 * found[-2] - found[-3], 2 * found[-1] - found[-2]
        if abs(limit - earlier) <= aim:
            break
    now = option.sign * (1 - option.strike) if option.american else 0.0
    return max(limit, now, 0.0), abs(limit - earlier)
