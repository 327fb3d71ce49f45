"""Lagrange's cubic through four points, which every grid of averages uses.

    f(x) ≈ Σₘ f(xₘ) × scaleₘ × Π (x − xₗ),    scaleₘ = 1 / Π (xₘ − xₗ),    both products over l ≠ m

The scales depend on the grid alone, so callers work them out once.

Source: Abramowitz and Stegun (1964), section 25.2. Tests: tests/core/test_cubic.py.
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
    a, b, c, d = knots
    return (
        1 / ((a - b) * (a - c) * (a - d)),
        1 / ((b - a) * (b - c) * (b - d)),
        1 / ((c - a) * (c - b) * (c - d)),
        1 / ((d - a) * (d - b) * (d - c)),
    )


@inlined
def at(x: float, knots: Four, knot_scales: Four, values: Four) -> float:
    """The value at x of the cubic that has these values at the knots."""
    a, b, c, d = x - knots[0], x - knots[1], x - knots[2], x - knots[3]
    left = b * (knot_scales[0] * values[0]) + a * (knot_scales[1] * values[1])
    right = d * (knot_scales[2] * values[2]) + c * (knot_scales[3] * values[3])
    return (c * d) * left + (a * b) * right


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
    return weights[0] * values[0] + weights[1] * values[1] + weights[2] * values[2] + weights[3] * values[3]


@inlined
def beyond(x: float, knots: Array, values: Array) -> float:
    """An option's value outside its grid, where a cubic would run wild: a straight line, which stops at 0."""
    end = 0 if x < knots[0] else len(knots) - 1
    inner = 1 if x < knots[0] else end - 1
    slope = (values[end] - values[inner]) / (knots[end] - knots[inner])
    return max(values[end] + slope * (x - knots[end]), 0.0)
