"""Interpolation on a grid of averages, and extrapolation beyond it."""

import numpy as np
import pytest

from xlasian.core.kernels import cubic

CUBIC = np.polynomial.Polynomial([1.0, -2.0, 0.5, 0.25])


@pytest.mark.parametrize("x", [0.1, 0.7, 2.9])
def test_a_cubic_is_reproduced_on_any_grid(x):
    knots = 0.0, 0.3, 1.1, 3.0
    values = tuple(map(CUBIC, knots))
    assert cubic.at(x, knots, cubic.scales(knots), values) == pytest.approx(CUBIC(x), abs=1e-13)
    first, weights = cubic.on_even_grid(x, 5)
    assert np.dot(weights, CUBIC(first + np.arange(4))) == pytest.approx(CUBIC(x), abs=1e-13)


def test_an_even_grid_uses_the_four_points_around():
    assert [cubic.on_even_grid(position, 10)[0] for position in (-1.0, 0.5, 4.5, 8.5, 12.0)] == [0, 0, 3, 6, 6]


def test_beyond_a_grid_a_value_goes_on_in_a_straight_line_down_to_0():
    knots, values = np.array([1.0, 2.0, 4.0, 8.0]), np.array([0.5, 1.5, 2.0, 4.0])
    assert [cubic.beyond(x, knots, values) for x in (0.0, 0.75, 10.0)] == [0, 0.25, 5]
