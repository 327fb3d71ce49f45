"""An Asian put under Dupire's local vol, by finite differences. It imports nothing of xlasian.

The forward is 1, with no drift. U(t, S, k) is the put on the fixings still to come, at a strike of k for their average.

    between fixings    ∂U/∂t + ½ σ(t, S)² S² ∂²U/∂S² = 0
    at a fixing        U(S, k) ← (1 − a) U(S, (k − aS) / (1 − a)),    a being its share of those to come

The surface is Gatheral and Jacquier's SSVI (2014), whose smile keeps its shape in units of the deviation.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.linalg import solve_banded

Array = NDArray[np.floating]

_REACH = 9  # deviations to each side, as the wings are wilder than the middle
_STEPS = 120  # of time, even in its square root, besides the fixings
_SMOOTHING = 4  # implicit steps after the payoff's corner, which Crank-Nicolson would leave ringing
_BUMP = 1e-4  # for the surface's derivatives


class Surface(NamedTuple):
    """An SSVI surface of implied vols, with one vol at the money for every expiry."""

    vol: float  # at the money
    skew: float  # SSVI's ρ
    wings: float  # its η

    def variance(self, t: float, log_strike: Array) -> Array:
        """Total implied variance: θ/2 (1 + ρz + √((z + ρ)² + 1 − ρ²)), with θ = vol² t and z = η ln K / √θ."""
        theta = self.vol**2 * t
        z = self.wings * log_strike / math.sqrt(theta)
        return theta / 2 * (1 + self.skew * z + np.sqrt((z + self.skew) ** 2 + 1 - self.skew**2))

    def local_variance(self, t: float, y: Array) -> Array:
        """Dupire's local variance at y = ln S, from the total implied variance w."""
        w = self.variance(t, y)
        growth = (self.variance(t * (1 + _BUMP), y) - self.variance(t * (1 - _BUMP), y)) / (2 * _BUMP * t)
        above, below = self.variance(t, y + _BUMP), self.variance(t, y - _BUMP)
        slope = (above - below) / (2 * _BUMP)
        bend = (above - 2 * w + below) / _BUMP**2
        return growth / ((1 - y * slope / (2 * w)) ** 2 - slope**2 / 4 * (1 / w + 1 / 4) + bend / 2)


def puts(surface: Surface, fixings: Array, strikes: Array, points: int = 401) -> Array:
    """The undiscounted put at each strike, on equally weighted fixings at these years. Spots and strikes share a grid
    of this many points, which is finest at the money."""
    stretch = math.asinh(_REACH)
    logs = surface.vol * math.sqrt(fixings[-1]) * np.sinh(np.linspace(-stretch, stretch, points))
    spots = np.exp(logs)
    times = np.union1d(fixings, np.linspace(0, 1, _STEPS, endpoint=False) ** 2 * fixings[-1])
    values = np.maximum(spots - spots[:, None], 0.0)  # by spot and strike
    to_come = 1
    for step, (start, end) in enumerate(zip(times[-2::-1], times[:0:-1], strict=True)):
        half_variance = surface.local_variance((start + end) / 2, logs) * (end - start) / 2
        values = _diffused(values, spots, half_variance, implicit=1.0 if step < _SMOOTHING else 0.5)
        if start in fixings:
            to_come += 1
            values = _before_fixing(values, spots, 1 / to_come)
    return CubicSpline(spots, values[points // 2])(strikes)


def _diffused(values: Array, spots: Array, half_variance: Array, implicit: float) -> Array:
    """The values one step earlier, by a scheme of which this share is implicit. The grid's ends hold their values."""
    left, right = np.diff(spots)[:-1], np.diff(spots)[1:]
    scale = 2 * (half_variance * spots**2)[1:-1] / (left + right)
    down, up = scale / left, scale / right
    change = down[:, None] * (values[:-2] - values[1:-1]) + up[:, None] * (values[2:] - values[1:-1])
    known = values.copy()
    known[1:-1] += (1 - implicit) * change
    bands = np.zeros((3, len(spots)))
    bands[0, 2:] = -implicit * up
    bands[1] = 1 + implicit * np.pad(down + up, 1)
    bands[2, :-2] = -implicit * down
    return solve_banded((1, 1), bands, known)


def _before_fixing(values: Array, spots: Array, share: float) -> Array:
    """The values just before a fixing that is this share of those to come. For a strike that then falls off the grid,
    exercise is certain one way or the other."""
    later_strikes = (spots - share * spots[:, None]) / (1 - share)
    cubics = CubicSpline(spots, values, axis=1).c
    piece = np.clip(spots.searchsorted(later_strikes) - 1, 0, len(spots) - 2)
    interpolated = np.polyval(cubics[:, piece, np.arange(len(spots))[:, None]], later_strikes - spots[piece])
    is_inside = (spots[0] <= later_strikes) & (later_strikes <= spots[-1])
    return (1 - share) * np.where(is_inside, interpolated, np.maximum(later_strikes - spots[:, None], 0.0))
