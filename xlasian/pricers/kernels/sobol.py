"""Standard normals from scrambled Sobol points. Each scramble is unbiased, so their scatter measures the error.

Source: Sobol (1967), through SciPy; the error from independent scrambles is Owen's (1998).
Tests: the Monte Carlo ones of tests/pricers/test_true_price.py.
"""

import math

import numpy as np

from xlasian.core.units import Array

SCRAMBLES = 16  # independent estimates, whose scatter is the error
_DIMENSIONS = 48  # the factors after these matter too little to gain from even spacing, and are plainly random
_HALF_CELL = 2.0**-31  # scipy's points are multiples of 2⁻³⁰, and 0 has no normal


class Scramble:
    """One randomised Sobol sequence, which gives its points in order."""

    def __init__(self, dimensions: int, random: np.random.Generator) -> None:
        from scipy.stats.qmc import Sobol

        self.random = random
        self.points = Sobol(min(dimensions, _DIMENSIONS), rng=random)
        self.random_dimensions = max(dimensions - _DIMENSIONS, 0)

    def normals(self, count: int) -> Array:
        """The next points, a row each. They are balanced whenever the number drawn so far is a power of two."""
        from scipy.special import ndtri

        even = ndtri(self.points.random(count) + _HALF_CELL)
        plainly_random = self.random.standard_normal((count, self.random_dimensions))
        return np.hstack((even, plainly_random))


def scrambles(dimensions: int, seed: int) -> list[Scramble]:
    """Independent sequences, which are always the same for one seed."""
    return [Scramble(dimensions, random) for random in np.random.default_rng(seed).spawn(SCRAMBLES)]


def standard_error(estimates: Array) -> Array:
    """The standard error of the mean of these estimates, which have a row for each scramble."""
    return estimates.std(axis=0, ddof=1) / math.sqrt(SCRAMBLES)
