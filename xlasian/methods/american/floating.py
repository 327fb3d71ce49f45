"""Early exercise with a floating strike. In units of the stock there is one state, y = log(average / spot).

A step is a Gaussian in y and then a known map, so the value is needed only on the quadrature grid: nothing is
interpolated. Cost: n^1.5 for n dates.
"""

import math

import numpy as np

from xlasian.methods.american.dates import Dates
from xlasian.methods.american.quadrature import BAND, REACH, corner, gaussian, spacing
from xlasian.methods.jit import compiled, kernel


@kernel
def _joined(y: float, held: float, weight: float, geometric: bool) -> float:
    """The state once today's price joins, with this weight, an average that held that much."""
    share = held / (held + weight)
    return (
        share * y
        if geometric
        else math.log1p(share * math.expm1(y))
        if y < 1
        else y + math.log(share + (1 - share) * math.exp(-y))
    )


@compiled
def holding(dates: Dates, r: float, q: float, sigma: float, sign: float, geometric: bool, fineness: float) -> float:
    """The value of not exercising today."""
    held = dates.counted + dates.after
    skip = np.argmax(held > 0)  # until there is an average, the option is a fixed number of shares
    times, held, before, after = dates.times[skip:], held[skip:], dates.before[skip:], dates.after[skip:]
    variances = sigma**2 * (times - times[0])
    drifts = (q - r - sigma**2 / 2) * (times[1:] - times[:-1])  # np.diff takes numba two seconds to compile
    today = 0.0 if skip else dates.known[0] / held[0] if geometric else math.log(dates.known[0] / held[0])

    # The state stays near its path without chance, and within what the largest steps could reach.
    lows, highs = np.full(len(times), today), np.full(len(times), today)
    low = centre = high = today
    for k in range(1, len(times)):
        step, spread = BAND * math.sqrt(variances[k] - variances[k - 1]), REACH * math.sqrt(variances[k])
        centre += drifts[k - 1]
        lows[k] = max(low + drifts[k - 1] - step, centre - spread)
        highs[k] = min(high + drifts[k - 1] + step + variances[k] - variances[k - 1], centre + spread + variances[k])
        low, centre, high = [
            _joined(y, held[k - 1], before[k] + after[k], geometric) for y in (lows[k], centre, highs[k])
        ]

    later, later_gap = np.zeros(1), 1.0
    for k in range(len(times) - 1, -1, -1):
        gap = spacing(variances, k, fineness) if k else 1.0
        values = np.zeros(math.ceil((highs[k] - lows[k]) / gap) + 1)
        weights, previous = np.empty(len(later)), 0.0
        for j in range(len(values)):
            y, kept = lows[k] + j * gap, 0.0
            if k + 1 < len(times):
                onward = _joined(y, held[k - 1], before[k] + after[k], geometric) if k else y
                first, stop = gaussian(
                    onward + drifts[k] - lows[k + 1], variances[k + 1] - variances[k], later_gap, weights
                )
                for m in range(first, stop):
                    kept += weights[m] * later[m]
                kept *= math.exp(-q * (times[k + 1] - times[k]))
            gain = -sign * math.expm1(_joined(y, held[k - 1], before[k], geometric)) - kept if k else 0.0
            values[j] = kept + max(gain, 0.0)
            if j and (gain > 0) != (previous > 0):
                left, right = corner(previous, gain)
                values[j - 1] += left
                values[j] += right
            previous = gain
        later, later_gap = values, gap
    return float(later[0]) * math.exp(-q * times[0])
