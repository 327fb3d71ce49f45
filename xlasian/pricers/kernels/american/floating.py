"""Early exercise with a floating strike. In units of the stock there is one state, y = log(average / spot), and

    Hₖ₋₁(y) = exp(−qΔt) E[max(Hₖ(joined(y′)), sign × (1 − exp(joined(y′))))],    y′ = y + a Gaussian step

where `joined` adds that date's price to the average. So the value is needed only on the quadrature grid of y′, and
nothing is interpolated. Cost: n^1.5 for n dates.
"""

import math

import numpy as np

from xlasian.core.kernels.exercise_schedule import ExerciseSchedule
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array
from xlasian.pricers.kernels.american.quadrature import BAND, REACH, corner, gaussian, spacing


@kernel
def _joined(y: float, held: float, weight: float, geometric: bool) -> float:
    """The state once the spot joins, with this weight, an average that held that much."""
    share = held / (held + weight)
    if geometric:
        return share * y
    if y < 1:
        return math.log1p(share * math.expm1(y))
    return y + math.log(share + (1 - share) * math.exp(-y))  # the same, with no overflow


@compiled
def _ranges(today: float, variances: Array, drifts: Array, held: Array, geometric: bool) -> tuple[Array, Array]:
    """Each date's grid: near the state's path without chance, and within what the largest steps could reach."""
    lows, highs = np.full(len(variances), today), np.full(len(variances), today)
    low = centre = high = today
    for k in range(1, len(variances)):
        variance = variances[k] - variances[k - 1]
        step = BAND * math.sqrt(variance)
        spread = REACH * math.sqrt(variances[k])
        centre += drifts[k - 1]
        lows[k] = max(low + drifts[k - 1] - step, centre - spread)
        highs[k] = min(high + drifts[k - 1] + step + variance, centre + spread + variances[k])
        weight = held[k] - held[k - 1]
        low = _joined(lows[k], held[k - 1], weight, geometric)
        centre = _joined(centre, held[k - 1], weight, geometric)
        high = _joined(highs[k], held[k - 1], weight, geometric)
    return lows, highs


@kernel
def _expected(later: Array, offset: float, variance: float, gap: float, weights: Array) -> float:
    first, stop = gaussian(offset, variance, gap, weights)
    mean = 0.0
    for m in range(first, stop):
        mean += weights[m] * later[m]
    return mean


@compiled
def holding(
    dates: ExerciseSchedule, r: float, q: float, sigma: float, sign: float, geometric: bool, fineness: float
) -> float:
    """The value of not exercising today."""
    held = dates.counted + dates.after
    skip = np.argmax(held > 0)  # until there is an average, the option is a fixed number of shares
    times, held, before, after = dates.times[skip:], held[skip:], dates.before[skip:], dates.after[skip:]
    variances = sigma**2 * (times - times[0])
    steps = times[1:] - times[:-1]  # np.diff takes numba two seconds to compile
    drifts = (q - r - sigma**2 / 2) * steps
    today = 0.0
    if not skip:
        today = dates.known[0] / held[0] if geometric else math.log(dates.known[0] / held[0])
    lows, highs = _ranges(today, variances, drifts, held, geometric)

    later, later_gap = np.zeros(1), 1.0
    for k in range(len(times) - 1, -1, -1):
        gap = spacing(variances, k, fineness) if k else 1.0  # today's grid is one point
        values = np.zeros(math.ceil((highs[k] - lows[k]) / gap) + 1)
        weights = np.empty(len(later))
        previous = 0.0
        for j in range(len(values)):
            y = lows[k] + j * gap
            if k < len(steps):
                onward = _joined(y, held[k - 1], before[k] + after[k], geometric) if k else y
                offset = onward + drifts[k] - lows[k + 1]
                mean = _expected(later, offset, variances[k + 1] - variances[k], later_gap, weights)
                values[j] = math.exp(-q * steps[k]) * mean
            if k:
                gain = -sign * math.expm1(_joined(y, held[k - 1], before[k], geometric)) - values[j]
                values[j] += max(gain, 0.0)
                if j and (gain > 0) != (previous > 0):
                    left, right = corner(previous, gain)
                    values[j - 1] += left
                    values[j] += right
                previous = gain
        later, later_gap = values, gap
    return float(later[0]) * math.exp(-q * times[0])
