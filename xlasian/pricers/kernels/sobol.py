"""Standard normals from scrambled Sobol points. Each scramble is unbiased, so their scatter measures the error."""

import math

import numpy as np

from xlasian.core.units import Array

SCRAMBLES = 16
_DIMENSIONS = 48  # the factors after these matter too little to gain from even spacing, and are plainly random
_HALF_CELL = 2.0**-31  # scipy's points are multiples of 2⁻³⁰, and 0 has no normal


class Scramble:
    def __init__(self, dimensions: int, random: np.random.Generator) -> None:
        from scipy.stats.qmc import Sobol

        self.random = random
        self.points = Sobol(min(dimensions, _DIMENSIONS), rng=random)
        self.plain = max(dimensions - _DIMENSIONS, 0)

    def normals(self, count: int) -> Array:
        """The next points, a row each. They are balanced whenever the number drawn so far is a power of two."""
        from scipy.special import ndtri

        even = ndtri(self.points.random(count) + _HALF_CELL)
        return np.hstack((even, self.random.standard_normal((count, self.plain))))


def scrambles(dimensions: int, seed: int) -> list[Scramble]:
    return [Scramble(dimensions, random) for random in np.random.default_rng(seed).spawn(SCRAMBLES)]


def standard_error(estimates: Array) -> Array:
    """Of their mean, with a row for each scramble."""
    return estimates.std(axis=0, ddof=1) / math.sqrt(SCRAMBLES)
