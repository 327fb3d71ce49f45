"""A Gaussian step between two exercise dates, by the trapezoid rule on an even grid:

    E[V(x + Z)] ≈ Σⱼ V(xⱼ) exp(−(xⱼ − x)² / 2v) / Σⱼ exp(−(xⱼ − x)² / 2v)

It converges exponentially where V is smooth. Where exercise gives V a corner, `corner_corrections` mends it.

Source: the Euler-Maclaurin formula. Tests: tests/pricers/test_american.py and test_true_price.py.
"""

import math

from xlasian.core.kernels.jit import kernel
from xlasian.core.units import Array

REACH = 5.2  # deviations of the spot that a grid covers, which leaves out 2e-7
BAND = 5.5  # deviations of one step that are summed, which leaves out 4e-8
SPACING = 0.85  # in deviations of the two steps that a grid serves: the error is exp(−2π²/0.85²) = 1e-12
# However long the steps are, a corner needs the grid to be this fine.
PER_DEVIATION = 6  # points to a deviation of the spot
WIDEST_GAP = 0.15  # in the logarithm of the spot


@kernel
def spacing(variances: Array, date: int, fineness: float) -> float:
    """The gap between the points of a date's grid, which must resolve the step into that date and the step out."""
    step_in = variances[date] - variances[date - 1]
    step_out = variances[date + 1] - variances[date] if date + 1 < len(variances) else variances[date]
    for_steps = SPACING / math.sqrt(1 / step_in + 1 / step_out)
    return min(for_steps, math.sqrt(variances[date]) / PER_DEVIATION, WIDEST_GAP) / fineness


@kernel
def _centre(offset: float, gap: float, count: int) -> float:
    """Where a step starts, in gaps from the first of `count` points. A start off the grid is moved to its end."""
    return min(max(offset / gap, 0.0), count - 1.0)


@kernel
def band(offset: float, variance: float, gap: float, count: int) -> tuple[int, int]:
    """The first point that a step reaches from `offset` above the start of a grid, and the point after its last.

    The band reaches higher by the variance, which is where a value that grows like the spot has its weight.
    """
    centre = _centre(offset, gap, count)
    reach = BAND * math.sqrt(variance) / gap
    first = max(0, math.ceil(centre - reach))
    stop = min(count, math.floor(centre + reach + variance / gap) + 1)
    return first, stop


@kernel
def step_weights(offset: float, variance: float, gap: float, weights: Array) -> tuple[int, int]:
    """Writes a Gaussian step's weights, which sum to 1, over its `band`, and returns that band.

    The ratio of neighbouring weights falls geometrically, so two exponentials give them all.
    """
    first, stop = band(offset, variance, gap, len(weights))
    steepness = gap**2 / variance
    ratio = math.exp((_centre(offset, gap, len(weights)) - first - 0.5) * steepness)
    shrink = math.exp(-steepness)
    weight, total = 1.0, 0.0
    for k in range(first, stop):
        weights[k] = weight
        total += weight
        weight *= ratio
        ratio *= shrink
    for k in range(first, stop):
        weights[k] /= total
    return first, stop


@kernel
def corner_corrections(left_gain: float, right_gain: float) -> tuple[float, float]:
    """What to add to the values at two neighbours, left and right, between which the gain from exercise changes sign.

    The value has a corner there, which costs the trapezoid rule the Euler-Maclaurin terms in Bernoulli's B₂ and B₃.
    """
    jump = abs(right_gain - left_gain)
    share = right_gain / (right_gain - left_gain)  # of the gap, from the corner to the right neighbour
    second = (share * (share - 1) + 1 / 6) / 2  # B₂(share) / 2
    third = share * (share - 0.5) * (share - 1) / 3  # B₃(share) / 3
    return jump * (second * share - third), jump * (second * (1 - share) + third)
