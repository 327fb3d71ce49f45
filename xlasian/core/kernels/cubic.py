"""Lagrange's cubic through four points, which every grid of averages uses.

    f(x) ≈ Σₘ f(xₘ) × scaleₘ × Π (x − xₗ),    scaleₘ = 1 / Π (xₘ − xₗ),    both products over l ≠ m

The scales depend on the grid alone, so callers work them out once.

Source: Lagrange's interpolation formula. Tests: tests/core/test_cubic.py.
"""

from xlasian.core.kernels.jit import index, inlined
from xlasian.core.units import Array

Four = tuple[float, float, float, float]


@inlined
def four(numbers: Array, first: int) -> Four:
    """Four consecutive numbers, starting at position `first`."""
    return numbers[index(first)], numbers[index(first + 1)], numbers[index(first + 2)], numbers[index(first + 3)]


@inlined
def scales(knots: Four) -> Four:
    """Each knot's scale: 1 over the product of its distances from the other three."""
    x0, x1, x2, x3 = knots
    return (
        1 / ((x0 - x1) * (x0 - x2) * (x0 - x3)),
        1 / ((x1 - x0) * (x1 - x2) * (x1 - x3)),
        1 / ((x2 - x0) * (x2 - x1) * (x2 - x3)),
        1 / ((x3 - x0) * (x3 - x1) * (x3 - x2)),
    )


@inlined
def at(x: float, knots: Four, knot_scales: Four, values: Four) -> float:
    """The value at x of the cubic that has these values at the knots."""
    x0, x1, x2, x3 = knots
    scale0, scale1, scale2, scale3 = knot_scales
    f0, f1, f2, f3 = values
    gap0, gap1, gap2, gap3 = x - x0, x - x1, x - x2, x - x3
    # The first two terms share the factor gap2 × gap3, and the last two share gap0 × gap1.
    first_pair = gap1 * (scale0 * f0) + gap0 * (scale1 * f1)
    last_pair = gap3 * (scale2 * f2) + gap2 * (scale3 * f3)
    return (gap2 * gap3) * first_pair + (gap0 * gap1) * last_pair


@inlined
def on_even_grid(position: float, count: int) -> tuple[int, Four]:
    """The first of the four points around a position on the grid 0, 1, ..., count − 1, and the cubic's weight on each.

    A position outside the grid is taken to its nearer end.
    """
    position = min(max(position, 0.0), count - 1.0)
    first = min(max(int(position) - 1, 0), count - 4)
    x = position - first
    knots = 0.0, 1.0, 2.0, 3.0
    knot_scales = scales(knots)
    return first, (
        at(x, knots, knot_scales, (1.0, 0.0, 0.0, 0.0)),
        at(x, knots, knot_scales, (0.0, 1.0, 0.0, 0.0)),
        at(x, knots, knot_scales, (0.0, 0.0, 1.0, 0.0)),
        at(x, knots, knot_scales, (0.0, 0.0, 0.0, 1.0)),
    )


@inlined
def blend(weights: Four, values: Four) -> float:
    """The weighted sum of four values."""
    w0, w1, w2, w3 = weights
    f0, f1, f2, f3 = values
    return w0 * f0 + w1 * f1 + w2 * f2 + w3 * f3


@inlined
def beyond(x: float, knots: Array, values: Array) -> float:
    """An option's value outside its grid, where a cubic would run wild: a straight line, which stops at 0."""
    end = 0 if x < knots[0] else len(knots) - 1
    inner = 1 if x < knots[0] else end - 1
    slope = (values[end] - values[inner]) / (knots[end] - knots[inner])
    return max(values[end] + slope * (x - knots[end]), 0.0)
