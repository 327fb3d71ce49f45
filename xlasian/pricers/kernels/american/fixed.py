"""Early exercise with a fixed strike. With x the logarithm of the spot and Σ the sum so far, holding is worth

    Hₖ₋₁(x, Σ) = exp(−rΔt) E[max(Hₖ(x′, Σ + wₖ f(x′)), sign × (average − K))],    x′ = x + a Gaussian step

where f(x) is the price, or x itself. The step is by `quadrature`, and H is interpolated by cubics along the sum.
Cost: n^1.5 for n dates, and more when averaging starts long after today.
"""

import math

import numpy as np

from xlasian.core.kernels import cubic
from xlasian.core.kernels.exercise_schedule import ExerciseSchedule
from xlasian.core.kernels.jit import compiled, index, kernel
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels.american import states
from xlasian.pricers.kernels.american.quadrature import corner, gaussian
from xlasian.pricers.kernels.american.states import Fineness, Model, States, Summand

_LEAST_WEIGHT = 1e-18  # so that a sum with nothing in it yet still has a logarithm


@compiled
def _scales(sums: Array) -> Array:
    """Those of the cubic from each point, four to a point."""
    found = np.ones(4 * len(sums))
    for j in range(len(sums) - 3):
        for m, scale in enumerate(cubic.scales(cubic.four(sums, j))):
            found[4 * j + m] = scale
    return found


@kernel
def _interpolate(targets: Array, shift: float, sums: Array, scales: Array, known: Array, values: Array) -> None:
    """Write `known` at targets + shift. Targets rise, so the search for each resumes from the last."""
    last = len(sums) - 1
    j = 0
    for k in range(len(targets)):
        x = targets[k] + shift
        if x < sums[0] or x > sums[last]:
            values[k] = cubic.beyond(x, sums, known)
            continue
        while j < last - 3 and sums[index(j + 2)] < x:
            j += 1
        values[k] = cubic.at(x, cubic.four(sums, j), cubic.four(scales, 4 * j), cubic.four(known, j))


@kernel
def _exercise(values: Array, gains: Array, firsts: Integers, stops: Integers) -> None:
    """Take the gain from exercise where there is one. Each row's window starts at its own column 0."""
    for j in range(len(values)):
        for m in range(stops[j] - firsts[j]):
            values[j, m] += max(gains[j, m], 0.0)
    for j in range(1, len(values)):
        for i in range(max(firsts[j], firsts[j - 1]), min(stops[j], stops[j - 1])):
            here = index(i - firsts[j])
            there = index(i - firsts[j - 1])
            if (gains[j, here] > 0) != (gains[j - 1, there] > 0):
                left, right = corner(gains[j - 1, there], gains[j, here])
                values[j - 1, there] += left
                values[j, here] += right


@kernel
def _expect(
    now: States,
    later: States,
    values: Array,
    firsts: Integers,
    variance: float,
    discount: float,
    weights: Array,
    held: Array,
) -> None:
    """Add the discounted mean of the later values to `held`. `weights` is room for one row's."""
    gap = later.moves[1] - later.moves[0]
    for row in range(len(now.moves)):
        first, stop = gaussian(now.moves[row] - later.moves[0], variance, gap, weights)
        own = held[row, : now.stops[row] - now.firsts[row]]
        for j in range(first, stop):
            weight = discount * weights[j]
            reached = values[j, now.firsts[row] - firsts[j] :]
            for m in range(len(own)):
                own[m] += weight * reached[m]


@compiled
def holding(dates: ExerciseSchedule, model: Model, fineness: Fineness) -> float:
    """The value of not exercising today."""
    times, summand = dates.times, model.summand
    weights = dates.before + dates.after + _LEAST_WEIGHT
    today = States(np.zeros(1), np.zeros(1), np.zeros(1, np.int64), np.ones(1, np.int64))
    later = states.on_date(dates, weights, len(times) - 1, model, fineness)
    held = np.zeros((0, 0))  # at expiry, holding is worth nothing
    for k in range(len(times) - 1, 0, -1):
        now = states.on_date(dates, weights, k - 1, model, fineness) if k > 1 else today
        dt = times[k] - times[k - 1]
        variance = model.sigma**2 * dt
        counted = dates.counted[k]

        # Date k is valued on its own spots, and on the sums of the date before.
        firsts, stops = states.needed(now, later, variance)
        values = np.zeros((len(firsts), (stops - firsts).max()))
        gains = np.empty_like(values)
        scales = _scales(later.sums)
        totals = dates.known[k] + now.sums
        averages = np.exp(totals / counted) if summand == Summand.LOGARITHM else totals / counted
        discounts = np.exp(-totals) if summand == Summand.RATE else np.ones(len(totals))
        for j in range(len(firsts)):
            x = model.drift * times[k] + later.moves[j]
            term = math.exp(x) if summand == Summand.PRICE else x
            if len(held):
                first, stop = later.firsts[j], later.stops[j]
                targets = now.sums[firsts[j] : stops[j]]
                _interpolate(
                    targets, weights[k] * term, later.sums[first:stop], scales[4 * first :], held[j], values[j]
                )

            # With this date's own term in it, the average less the strike is factor × average + level.
            latest = dates.before[k] * term
            factor = math.exp(latest / counted) if summand == Summand.LOGARITHM else 1.0
            level = -model.strike if summand == Summand.LOGARITHM else latest / counted - model.strike
            scale = model.sign * math.exp(-latest) if summand == Summand.RATE else model.sign
            for m in range(stops[j] - firsts[j]):
                i = index(firsts[j] + m)
                gains[j, m] = scale * discounts[i] * (factor * averages[i] + level) - values[j, m]
        if counted > 0:
            _exercise(values, gains, firsts, stops)
        held = np.zeros((len(now.moves), (now.stops - now.firsts).max()))
        _expect(now, later, values, firsts, variance, math.exp(-model.r * dt), np.empty(len(firsts)), held)
        later = now
    return float(held[0, 0])
