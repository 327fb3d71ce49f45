"""Early exercise with a floating strike. In units of the stock there is one state, y = log(average / spot), and

    Hₖ₋₁(y) = exp(−qΔt) E[max(Hₖ(joined(y′)), sign × (1 − exp(joined(y′))))],    y′ = y + a Gaussian step

where `joined` adds that date's price to the average. So the value is needed only on the quadrature grid of y′, and
nothing is interpolated.

Source: derived here. Cost: n^1.5 for n dates. Tests: tests/pricers/test_american.py and test_true_price.py.
"""

import math

import numpy as np

from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array
from xlasian.pricers.kernels.american.quadrature import BAND, REACH, corner_corrections, spacing, step_weights


@kernel
def _joined(y: float, past_weight: float, spot_weight: float, geometric: bool) -> float:
    """The state y once the spot has joined the average. With s the past's share of the two weights, that is

    s y for a geometric average, and log(s exp(y) + 1 − s) for an arithmetic one.
    """
    share = past_weight / (past_weight + spot_weight)
    if geometric:
        return share * y
    if y < 1:
        return math.log1p(share * math.expm1(y))
    return y + math.log(share + (1 - share) * math.exp(-y))  # the same, with no overflow


@compiled
def _grid_ends(y_today: float, variances: Array, drifts: Array, accrued: Array, geometric: bool) -> tuple[Array, Array]:
    """The lowest and the highest y of each date's grid. `accrued` is the weight in the average after each date.

    A grid stays near the path that y takes without chance, and within what the largest steps could reach.
    """
    lows, highs = np.full(len(variances), y_today), np.full(len(variances), y_today)
    low = centre = high = y_today
    for k in range(1, len(variances)):
        variance = variances[k] - variances[k - 1]
        largest_step = BAND * math.sqrt(variance)
        reach = REACH * math.sqrt(variances[k])
        centre += drifts[k - 1]
        lows[k] = max(low + drifts[k - 1] - largest_step, centre - reach)
        highs[k] = min(high + drifts[k - 1] + largest_step + variance, centre + reach + variances[k])
        weight = accrued[k] - accrued[k - 1]
        low = _joined(lows[k], accrued[k - 1], weight, geometric)
        centre = _joined(centre, accrued[k - 1], weight, geometric)
        high = _joined(highs[k], accrued[k - 1], weight, geometric)
    return lows, highs


@kernel
def _expected(later: Array, offset: float, variance: float, gap: float, weights: Array) -> float:
    """The mean of the `later` values over a Gaussian step from `offset` above their grid's first point.

    `weights` is room for the step's.
    """
    first, stop = step_weights(offset, variance, gap, weights)
    mean = 0.0
    for m in range(first, stop):
        mean += weights[m] * later[m]
    return mean


@compiled
def holding_value(
    dates: ExerciseDates, r: float, q: float, sigma: float, sign: float, geometric: bool, fineness: float
) -> float:
    """The value of not exercising today, H₀, for a spot of 1."""
    accrued = dates.weights_so_far + dates.weights_after
    skip = np.argmax(accrued > 0)  # until there is an average, the option is a fixed number of shares
    times, accrued = dates.times[skip:], accrued[skip:]
    before, after = dates.weights_before[skip:], dates.weights_after[skip:]
    variances = sigma**2 * (times - times[0])
    steps = times[1:] - times[:-1]  # np.diff takes numba two seconds to compile
    drifts = (q - r - sigma**2 / 2) * steps
    y_today = 0.0
    if not skip:
        y_today = dates.known_sums[0] / accrued[0] if geometric else math.log(dates.known_sums[0] / accrued[0])
    lows, highs = _grid_ends(y_today, variances, drifts, accrued, geometric)

    later, later_gap = np.zeros(1), 1.0
    for k in range(len(times) - 1, -1, -1):
        gap = spacing(variances, k, fineness) if k else 1.0  # today's grid is one point
        values = np.zeros(math.ceil((highs[k] - lows[k]) / gap) + 1)
        weights = np.empty(len(later))
        gain_below = 0.0
        for j in range(len(values)):
            y = lows[k] + j * gap
            if k < len(steps):  # holding, on every date but expiry
                onward = _joined(y, accrued[k - 1], before[k] + after[k], geometric) if k else y
                offset = onward + drifts[k] - lows[k + 1]
                mean = _expected(later, offset, variances[k + 1] - variances[k], later_gap, weights)
                values[j] = math.exp(-q * steps[k]) * mean
            if k:  # exercise, on every date but the first
                payoff = -sign * math.expm1(_joined(y, accrued[k - 1], before[k], geometric))
                gain = payoff - values[j]
                values[j] += max(gain, 0.0)
                if j and (gain > 0) != (gain_below > 0):
                    left, right = corner_corrections(gain_below, gain)
                    values[j - 1] += left
                    values[j] += right
                gain_below = gain
        later, later_gap = values, gap
    return float(later[0]) * math.exp(-q * times[0])
