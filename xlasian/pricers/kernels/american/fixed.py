"""Early exercise with a fixed strike. With x the logarithm of the spot and Σ the sum so far, holding is worth

    Hₖ₋₁(x, Σ) = exp(−rΔt) E[max(Hₖ(x′, Σ + wₖ f(x′)), sign × (average − K))],    x′ = x + a Gaussian step

where f(x) is the price, or x itself. The step is by `quadrature`, and H is interpolated by cubics along the sum.

Source: derived here. Cost: n^1.5 for n dates, and more when averaging starts long after today.
Tests: tests/pricers/test_american.py and test_true_price.py.
"""

import math

import numpy as np

from xlasian.core.kernels import cubic
from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.kernels.jit import compiled, index, kernel
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels.american import states
from xlasian.pricers.kernels.american.quadrature import corner_corrections, step_weights
from xlasian.pricers.kernels.american.states import Fineness, FixedStrikeModel, States, Summand

_LEAST_WEIGHT = 1e-18  # so that a sum with nothing in it yet still has a logarithm


@compiled
def _cubic_scales(sums: Array) -> Array:
    """The four scales of the cubic that starts at each point of the grid, end to end."""
    scales = np.ones(4 * len(sums))
    for j in range(len(sums) - 3):
        for m, scale in enumerate(cubic.scales(cubic.four(sums, j))):
            scales[4 * j + m] = scale
    return scales


@kernel
def _interpolate(targets: Array, shift: float, sums: Array, scales: Array, at_sums: Array, values: Array) -> None:
    """Writes to `values`, at each target + shift, the function that is `at_sums` on the grid `sums`.

    The targets rise, so the search for each resumes from the last.
    """
    last = len(sums) - 1
    j = 0
    for k in range(len(targets)):
        x = targets[k] + shift
        if x < sums[0] or x > sums[last]:
            values[k] = cubic.beyond(x, sums, at_sums)
            continue
        while j < last - 3 and sums[index(j + 2)] < x:
            j += 1
        values[k] = cubic.at(x, cubic.four(sums, j), cubic.four(scales, 4 * j), cubic.four(at_sums, j))


@kernel
def _exercise(values: Array, gains: Array, firsts: Integers, stops: Integers) -> None:
    """Adds to `values` the gain from exercise where there is one, and corrects for the corner where that begins.

    Row j holds the sums from firsts[j] to stops[j], starting at its column 0.
    """
    for j in range(len(values)):
        for m in range(stops[j] - firsts[j]):
            values[j, m] += max(gains[j, m], 0.0)
    for j in range(1, len(values)):
        for i in range(max(firsts[j], firsts[j - 1]), min(stops[j], stops[j - 1])):
            column = index(i - firsts[j])
            column_below = index(i - firsts[j - 1])
            if (gains[j, column] > 0) != (gains[j - 1, column_below] > 0):
                left, right = corner_corrections(gains[j - 1, column_below], gains[j, column])
                values[j - 1, column_below] += left
                values[j, column] += right


@kernel
def _step_back(
    now: States,
    later: States,
    values: Array,
    firsts: Integers,
    variance: float,
    discount: float,
    weights: Array,
    holding_values: Array,
) -> None:
    """Adds to `holding_values` the discounted mean of the later `values`, over one Gaussian step of the spot.

    `firsts` is the sum at which each row of `values` starts, and `weights` is room for one row's step.
    """
    gap = later.shocks[1] - later.shocks[0]
    for row in range(len(now.shocks)):
        first, stop = step_weights(now.shocks[row] - later.shocks[0], variance, gap, weights)
        window = holding_values[row, : now.stops[row] - now.firsts[row]]
        for j in range(first, stop):
            weight = discount * weights[j]
            reached = values[j, now.firsts[row] - firsts[j] :]
            for m in range(len(window)):
                window[m] += weight * reached[m]


@compiled
def holding_value(dates: ExerciseDates, model: FixedStrikeModel, fineness: Fineness) -> float:
    """The value of not exercising today, H₀, for a spot of 1."""
    times, summand = dates.times, model.summand
    weights = dates.weights_before + dates.weights_after + _LEAST_WEIGHT
    today = States(np.zeros(1), np.zeros(1), np.zeros(1, np.int64), np.ones(1, np.int64))
    later = states.on_date(dates, weights, len(times) - 1, model, fineness)
    holding_values = np.zeros((0, 0))  # at expiry, holding is worth nothing
    for k in range(len(times) - 1, 0, -1):
        now = states.on_date(dates, weights, k - 1, model, fineness) if k > 1 else today
        dt = times[k] - times[k - 1]
        variance = model.sigma**2 * dt
        counted = dates.weights_so_far[k]

        # Date k is valued on its own spots, and on the sums of the date before.
        firsts, stops = states.windows_reached(now, later, variance)
        values = np.zeros((len(firsts), (stops - firsts).max()))
        gains = np.empty_like(values)
        scales = _cubic_scales(later.sums)
        totals = dates.known_sums[k] + now.sums
        averages = np.exp(totals / counted) if summand == Summand.LOGARITHM else totals / counted
        discounts = np.exp(-totals) if summand == Summand.RATE else np.ones(len(totals))
        for j in range(len(firsts)):
            x = model.drift * times[k] + later.shocks[j]
            term = math.exp(x) if summand == Summand.PRICE else x

            # Holding: Hₖ, at each sum once this date's term has joined it.
            if len(holding_values):
                first, stop = later.firsts[j], later.stops[j]
                targets = now.sums[firsts[j] : stops[j]]
                shift = weights[k] * term
                _interpolate(targets, shift, later.sums[first:stop], scales[4 * first :], holding_values[j], values[j])

            # Exercise: with this date's term in it, the average less the strike is factor × average + level.
            latest = dates.weights_before[k] * term
            factor = math.exp(latest / counted) if summand == Summand.LOGARITHM else 1.0
            level = -model.strike if summand == Summand.LOGARITHM else latest / counted - model.strike
            scale = model.sign * math.exp(-latest) if summand == Summand.RATE else model.sign
            for m in range(stops[j] - firsts[j]):
                i = index(firsts[j] + m)
                payoff = scale * discounts[i] * (factor * averages[i] + level)
                gains[j, m] = payoff - values[j, m]
        if counted > 0:
            _exercise(values, gains, firsts, stops)

        holding_values = np.zeros((len(now.shocks), (now.stops - now.firsts).max()))
        discount = math.exp(-model.r * dt)
        _step_back(now, later, values, firsts, variance, discount, np.empty(len(firsts)), holding_values)
        later = now
    return float(holding_values[0, 0])
