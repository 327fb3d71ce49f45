"""The states that a fixed-strike option is valued at on one date: the spot, and the sum of the fixings from today on.

All rows of spot share one grid of sums, and each keeps only the window of it that paths to that spot are likely to
reach. Given the spot the path is a Brownian bridge, so with W(t) the weight that fixes after t, the logarithm of the
average has the variance

    σ² (∫W² − (∫W)² / T) / W(0)²
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.exercise_schedule import ExerciseSchedule
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels.american.quadrature import REACH, band, spacing

_WINDOW = 4.7  # deviations of the sum, given the spot, that a row keeps; beyond them its value is a straight line
_POINTS = 4.0  # to each of those deviations
_LARGEST_UNIT = 0.5  # of that deviation, past which the value bends on the scale of the logarithm instead
_NEXT_STEP = 0.3  # the share of the next step's deviation that the grid resolves, if the spot all but fixes the sum
_FINEST = 1e-12  # a spacing, below which rounding would make two sums one
_PULL = 0.97  # by which the spacing narrows at the strike
_PULLED = 16  # points to each side of the strike, over which it widens again
_SAMPLES = 5  # spots at which the window is worked out; it is linear between them
_MARGIN = 2  # points to each side of a window, for the cubics
_TINY = 1e-300  # stands in for a sum of 0 or less, which has no logarithm


class Summand(IntEnum):
    PRICE = 0
    LOGARITHM = 1
    RATE = 2  # the sum is the integral of the short rate, and discounts too


class Model(NamedTuple):
    summand: Summand
    strike: float
    sign: float
    r: float
    drift: float  # of the logarithm of the spot
    sigma: float


class Fineness(NamedTuple):
    spots: float
    sums: float


class States(NamedTuple):
    moves: Array  # by row: the logarithm of the spot, less its drift
    sums: Array  # of weight × summand
    firsts: Integers  # by row: its window of `sums`
    stops: Integers


@compiled
def _given_spot(times: Array, weights: Array, x: float, sigma: float, additive: bool) -> tuple[float, float]:
    """The centre and deviation of the logarithm of the average, when that of the spot ends at x.

    For a sum of prices, each weight is multiplied by the price on the likeliest path.
    """
    end = times[-1]
    later = first = second = 0.0  # W, ∫W and ∫W²
    for k in range(len(times) - 1, 0, -1):
        bulge = sigma**2 * times[k] * (1 - times[k] / end) / 4  # halfway from the bridge's median to its mean
        later += weights[k] * (1.0 if additive else math.exp(x * times[k] / end + bulge))
        first += (times[k] - times[k - 1]) * later
        second += (times[k] - times[k - 1]) * later**2
    centre = x * first / (later * end) if additive else math.log(later / weights[1:].sum())
    return centre, sigma * math.sqrt(max(second - first**2 / end, 0.0)) / later


@compiled
def _at_strike(dates: ExerciseSchedule, k: int, model: Model, open_weight: float) -> float:
    """The place on the grid of sums where the average so far is the strike."""
    held = dates.counted[k] if model.summand == Summand.RATE else dates.counted[k] + dates.after[k]
    strike = math.log(max(model.strike, _TINY)) if model.summand == Summand.LOGARITHM else model.strike
    average = (strike * held - dates.known[k]) / open_weight
    return math.log(max(average, _TINY)) if model.summand == Summand.PRICE else average


@compiled
def _gathered(low: float, high: float, anchor: float, step: float) -> Array:
    """Points from low to high that gather at the anchor, because the value keeps the payoff's corner there."""
    width = _PULLED * step
    first = math.floor((low - anchor - _PULL * width) / step) - _MARGIN
    last = math.ceil((high - anchor + _PULL * width) / step) + _MARGIN
    even = step * np.arange(first, last + 1)
    return anchor + even - _PULL * width * np.tanh(even / width)


@compiled
def on_date(dates: ExerciseSchedule, weights: Array, k: int, model: Model, fineness: Fineness) -> States:
    times, sigma = dates.times, model.sigma
    variances = sigma**2 * times
    deviation = math.sqrt(variances[k])
    additive = model.summand != Summand.PRICE
    open_weight = weights[1 : k + 1].sum()

    gap = spacing(variances, k, fineness.spots)
    higher = deviation if model.sign > 0 else 0.0  # a call's value lies above the probability, by the variance
    moves = gap * np.arange(-math.ceil(REACH * deviation / gap), math.ceil((REACH + higher) * deviation / gap) + 1)

    unit = deviation
    if k + 1 < len(times):
        next_share = min(k * weights[k] / open_weight, 1.0)
        unit = _NEXT_STEP * math.sqrt(variances[k + 1] - variances[k]) * next_share
    lows, highs = np.empty(_SAMPLES), np.empty(_SAMPLES)
    for m in range(_SAMPLES):
        x = model.drift * times[k] + moves[0] + (moves[-1] - moves[0]) * m / (_SAMPLES - 1)
        centre, spread = _given_spot(times[: k + 1], weights[: k + 1], x, sigma, additive)
        skew = 1.0 if additive else 1 + spread / 2  # a sum of prices follows its path's peak
        unit = max(unit, spread)
        lows[m] = centre - _WINDOW * spread
        highs[m] = centre + _WINDOW * spread * skew
    step = max(min(unit, _LARGEST_UNIT) / (_POINTS * fineness.sums), _FINEST)
    low, high = lows.min(), highs.max()
    logs = _gathered(low, high, min(max(_at_strike(dates, k, model, open_weight), low), high), step)

    firsts, stops = np.empty(len(moves), np.int64), np.empty(len(moves), np.int64)
    for j in range(len(moves)):
        place = j * (_SAMPLES - 1) / (len(moves) - 1)
        m = min(int(place), _SAMPLES - 2)
        firsts[j] = np.searchsorted(logs, lows[m] + (place - m) * (lows[m + 1] - lows[m])) - _MARGIN
        stops[j] = np.searchsorted(logs, highs[m] + (place - m) * (highs[m + 1] - highs[m])) + _MARGIN
    return States(moves, open_weight * (logs if additive else np.exp(logs)), firsts, stops)


@compiled
def needed(now: States, later: States, variance: float) -> tuple[Integers, Integers]:
    """For each later row, the window of today's sums from which a step reaches it."""
    count = len(later.moves)
    gap = later.moves[1] - later.moves[0]
    firsts, stops = np.full(count, len(now.sums)), np.zeros(count, np.int64)
    for row in range(len(now.moves)):
        first, stop = band(now.moves[row] - later.moves[0], variance, gap, count)
        for j in range(first, stop):
            firsts[j] = min(firsts[j], now.firsts[row])
            stops[j] = max(stops[j], now.stops[row])
    return firsts, np.maximum(firsts, stops)
