"""Lagrange's cubic through four points, which every grid of averages uses.

    f(x) ≈ Σₘ f(xₘ) × scaleₘ × Π (x − xₗ),    scaleₘ = 1 / Π (xₘ − xₗ),    both products over l ≠ m

The scales depend on the grid alone, so callers work them out once.
"""

from xlasian.core.kernels.jit import index, inlined
from xlasian.core.units import Array

Four = tuple[float, float, float, float]


@inlined
def four(numbers: Array, first: int) -> Four:
    return numbers[index(first)], numbers[index(first + 1)], numbers[index(first + 2)], numbers[index(first + 3)]


@inlined
def scales(knots: Four) -> Four:
    a, b, c, d = knots
    return (
        1 / ((a - b) * (a - c) * (a - d)),
        1 / ((b - a) * (b - c) * (b - d)),
        1 / ((c - a) * (c - b) * (c - d)),
        1 / ((d - a) * (d - b) * (d - c)),
    )


@inlined
def at(x: float, knots: Four, scale: Four, known: Four) -> float:
    a, b, c, d = x - knots[0], x - knots[1], x - knots[2], x - knots[3]
    left = b * (scale[0] * known[0]) + a * (scale[1] * known[1])
    right = d * (scale[2] * known[2]) + c * (scale[3] * known[3])
    return (c * d) * left + (a * b) * right


@inlined
def on_even_grid(position: float, count: int) -> tuple[int, Four]:
    """The first of four points, and the weight of each. A position outside the grid is moved to its end."""
    position = min(max(position, 0.0), count - 1.0)
    first = min(max(int(position) - 1, 0), count - 4)
    x = position - first
    knots = 0.0, 1.0, 2.0, 3.0
    scale = scales(knots)
    return first, (
        at(x, knots, scale, (1.0, 0.0, 0.0, 0.0)),
        at(x, knots, scale, (0.0, 1.0, 0.0, 0.0)),
        at(x, knots, scale, (0.0, 0.0, 1.0, 0.0)),
        at(x, knots, scale, (0.0, 0.0, 0.0, 1.0)),
    )


@inlined
def blend(weights: Four, known: Four) -> float:
    return weights[0] * known[0] + weights[1] * known[1] + weights[2] * known[2] + weights[3] * known[3]


@inlined
def beyond(x: float, knots: Array, known: Array) -> float:
    """Outside a grid, where a cubic would run wild, an option's value goes on in a straight line, down to 0."""
    end = 0 if x < knots[0] else len(knots) - 1
    inner = 1 if x < knots[0] else end - 1
    slope = (known[end] - known[inner]) / (knots[end] - knots[inner])
    return max(known[end] + slope * (x - knots[end]), 0.0)
