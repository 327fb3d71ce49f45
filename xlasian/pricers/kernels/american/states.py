"""The states that a fixed-strike option is valued at on one date: the spot, and the sum of the fixings from today on.

All rows of spot share one grid of sums, and each keeps only the window of it that paths to that spot are likely to
reach. Given the spot the path is a Brownian bridge, so with W(t) the weight that fixes after t, the logarithm of the
average has the variance

    σ² (∫W² − (∫W)² / T) / W(0)²

Source: derived here. Tests: tests/pricers/test_american.py and test_true_price.py.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels.american.quadrature import REACH, band, spacing

_WINDOW = 4.7  # deviations of the sum, given the spot, that a row keeps; beyond them its value is a straight line
_POINTS_PER_DEVIATION = 4.0  # of the sum, given the spot
_LARGEST_UNIT = 0.5  # past this deviation the value bends on the scale of the logarithm, so the grid gets no coarser
_NEXT_STEP = 0.3  # the share of the next step's deviation that the grid resolves, if the spot all but fixes the sum
_FINEST = 1e-12  # a spacing, below which rounding would make two sums one
_PULL = 0.97  # the share by which the spacing narrows at the strike
_PULLED_POINTS = 16  # to each side of the strike, over which the spacing widens again
_SAMPLES = 5  # spots at which the window is worked out; it is linear between them
_MARGIN = 2  # points to each side of a window, for the cubics
_TINY = 1e-300  # stands in for a sum of 0 or less, which has no logarithm


class Summand(IntEnum):
    """What each fixing adds to the sum, times its weight."""

    PRICE = 0  # for an arithmetic average
    LOGARITHM = 1  # for a geometric one
    RATE = 2  # the sum is the integral of the short rate, and discounts too


class FixedStrikeModel(NamedTuple):
    """The payoff and the market of a fixed-strike option, for a spot of 1."""

    summand: Summand
    strike: float
    sign: float
    r: float
    drift: float  # of the logarithm of the spot
    sigma: float


class Fineness(NamedTuple):
    """How many times finer than usual each of the two grids is."""

    spots: float
    sums: float


class States(NamedTuple):
    """One date's grid: a row for each spot, which keeps sums[first:stop]."""

    shocks: Array  # by row: the logarithm of the spot, less its drift
    sums: Array  # of weight × summand
    firsts: Integers  # by row
    stops: Integers  # by row


@compiled
def _log_average_given_spot(
    times: Array, weights: Array, x: float, sigma: float, additive: bool
) -> tuple[float, float]:
    """The centre and deviation of the logarithm of the average, when that of the spot ends at x.

    For a sum of prices, which is not `additive`, each weight is multiplied by the price on the likeliest path.
    """
    end = times[-1]
    later_weight = integral = integral_of_square = 0.0  # W, ∫W and ∫W²
    for k in range(len(times) - 1, 0, -1):
        bulge = sigma**2 * times[k] * (1 - times[k] / end) / 4  # halfway from the bridge's median to its mean
        later_weight += weights[k] * (1.0 if additive else math.exp(x * times[k] / end + bulge))
        integral += (times[k] - times[k - 1]) * later_weight
        integral_of_square += (times[k] - times[k - 1]) * later_weight**2
    centre = x * integral / (later_weight * end) if additive else math.log(later_weight / weights[1:].sum())
    deviation = sigma * math.sqrt(max(integral_of_square - integral**2 / end, 0.0)) / later_weight
    return centre, deviation


@compiled
def _log_average_at_strike(dates: ExerciseDates, k: int, model: FixedStrikeModel, open_weight: float) -> float:
    """The logarithm of what the fixings from today to date k must average, for the average so far to be the strike."""
    accrued = dates.weights_so_far[k]
    if model.summand != Summand.RATE:
        accrued += dates.weights_after[k]
    strike = math.log(max(model.strike, _TINY)) if model.summand == Summand.LOGARITHM else model.strike
    average = (strike * accrued - dates.known_sums[k]) / open_weight
    return math.log(max(average, _TINY)) if model.summand == Summand.PRICE else average


@compiled
def _gathered_grid(low: float, high: float, anchor: float, step: float) -> Array:
    """Points from low to high that gather at the anchor, because the value keeps the payoff's corner there."""
    width = _PULLED_POINTS * step
    first = math.floor((low - anchor - _PULL * width) / step) - _MARGIN
    last = math.ceil((high - anchor + _PULL * width) / step) + _MARGIN
    even = step * np.arange(first, last + 1)
    return anchor + even - _PULL * width * np.tanh(even / width)


@compiled
def on_date(dates: ExerciseDates, weights: Array, k: int, model: FixedStrikeModel, fineness: Fineness) -> States:
    """The states of date k, which is after today. `weights` are those with which each date's term joins the sum."""
    times, sigma = dates.times, model.sigma
    variances = sigma**2 * times
    deviation = math.sqrt(variances[k])
    additive = model.summand != Summand.PRICE
    open_weight = weights[1 : k + 1].sum()

    # The rows of spot.
    gap = spacing(variances, k, fineness.spots)
    higher = deviation if model.sign > 0 else 0.0  # a call's value lies above the probability, by the variance
    rows_below = math.ceil(REACH * deviation / gap)
    rows_above = math.ceil((REACH + higher) * deviation / gap)
    shocks = gap * np.arange(-rows_below, rows_above + 1)

    # The windows at a few of those spots, and the deviation that the grid of sums must resolve.
    unit = deviation
    if k + 1 < len(times):
        next_share = min(k * weights[k] / open_weight, 1.0)
        unit = _NEXT_STEP * math.sqrt(variances[k + 1] - variances[k]) * next_share
    lows, highs = np.empty(_SAMPLES), np.empty(_SAMPLES)
    for m in range(_SAMPLES):
        x = model.drift * times[k] + shocks[0] + (shocks[-1] - shocks[0]) * m / (_SAMPLES - 1)
        centre, spread = _log_average_given_spot(times[: k + 1], weights[: k + 1], x, sigma, additive)
        skew = 1.0 if additive else 1 + spread / 2  # a sum of prices follows its path's peak
        unit = max(unit, spread)
        lows[m] = centre - _WINDOW * spread
        highs[m] = centre + _WINDOW * spread * skew

    # The one grid that covers them all.
    step = max(min(unit, _LARGEST_UNIT) / (_POINTS_PER_DEVIATION * fineness.sums), _FINEST)
    low, high = lows.min(), highs.max()
    anchor = min(max(_log_average_at_strike(dates, k, model, open_weight), low), high)
    log_averages = _gathered_grid(low, high, anchor, step)

    # Every row's window of it.
    firsts, stops = np.empty(len(shocks), np.int64), np.empty(len(shocks), np.int64)
    for j in range(len(shocks)):
        place = j * (_SAMPLES - 1) / (len(shocks) - 1)
        m = min(int(place), _SAMPLES - 2)
        firsts[j] = np.searchsorted(log_averages, lows[m] + (place - m) * (lows[m + 1] - lows[m])) - _MARGIN
        stops[j] = np.searchsorted(log_averages, highs[m] + (place - m) * (highs[m + 1] - highs[m])) + _MARGIN
    return States(shocks, open_weight * (log_averages if additive else np.exp(log_averages)), firsts, stops)


@compiled
def windows_reached(now: States, later: States, variance: float) -> tuple[Integers, Integers]:
    """For each later row, the first and the stop of the window of `now.sums` from which a step reaches that row."""
    count = len(later.shocks)
    gap = later.shocks[1] - later.shocks[0]
    firsts, stops = np.full(count, len(now.sums)), np.zeros(count, np.int64)
    for row in range(len(now.shocks)):
        first, stop = band(now.shocks[row] - later.shocks[0], variance, gap, count)
        for j in range(first, stop):
            firsts[j] = min(firsts[j], now.firsts[row])
            stops[j] = max(stops[j], now.stops[row])
    return firsts, np.maximum(firsts, stops)
