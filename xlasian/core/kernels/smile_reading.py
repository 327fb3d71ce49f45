"""Smiles read at a place on their axis, and the delta at which an average reads them.

Between two points the vol is Fritsch and Butland's monotone cubic, which is scipy's PCHIP: smooth, and never outside
those two vols. It is written out here because the search for a delta reads it in a loop. Beyond the ends it is flat.

An average's call delta x depends on the vols, which are read at x. So it solves

    x = N(d₁),    d₁ = (ln(F/K) + v/2) / √v,    v = Σ wᵢ wⱼ Cᵢⱼ(x),

where C is the covariance of the open fixings' logarithms, as `basket` has it. Cost: a dozen passes over the fixings.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import basket, curves
from xlasian.core.kernels.black import normal_cdf
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array, Integers

_STRIDES = 10  # from 50 delta to either end, so that the usual points are among the stops
_CELLS = 100  # of delta, in which solutions are counted
_PRECISION = 1e-15  # of the delta; the check for arbitrage takes second differences, so it must be to rounding
_MAX_STEPS = 60  # it takes about six


class Knots(NamedTuple):
    """Several smiles, end to end. Smile n has the points from bounds[n] up to bounds[n + 1]."""

    bounds: Integers
    places: Array  # rising within a smile
    vols: Array


class SmileRows(NamedTuple):
    """A table of vols, as `curves` reads one, with a smile in each row."""

    days: Array
    numbers: Integers  # of each row's smile
    linear: bool
    shift: float  # added to every vol


class OpenFixings(NamedTuple):
    when: Array
    times: Array
    weights: Array  # which sum to 1
    contracts: Integers
    correlation: float


@kernel
def _chord(places: Array, vols: Array, left: int) -> tuple[float, float]:
    """The width and the slope of the interval that starts at a point."""
    width = places[left + 1] - places[left]
    return width, (vols[left + 1] - vols[left]) / width


@kernel
def _slope(places: Array, vols: Array, k: int) -> float:
    """Inside: a harmonic mean of the chords on each side, or 0 at a turn. At an end: that of the parabola through three
    points, kept from 0 to 3 times the chord's, which is what a monotone cubic allows."""
    last = len(places) - 1
    if last == 1:
        return _chord(places, vols, 0)[1]
    if 0 < k < last:
        left_width, left = _chord(places, vols, k - 1)
        right_width, right = _chord(places, vols, k)
        if left * right <= 0:
            return 0.0
        left_weight = left_width + 2 * right_width
        right_weight = 2 * left_width + right_width
        return (left_weight + right_weight) / (left_weight / left + right_weight / right)
    near_width, near = _chord(places, vols, 0 if k == 0 else last - 1)
    far_width, far = _chord(places, vols, 1 if k == 0 else last - 2)
    slope = near + (near - far) * near_width / (near_width + far_width)
    return min(max(slope, min(3 * near, 0.0)), max(3 * near, 0.0))


@kernel
def _vol(places: Array, vols: Array, place: float) -> float:
    """Hermite's cubic, written so that a point, or two equal ones, give their own vol exactly."""
    if place <= places[0]:
        return float(vols[0])
    left = 0
    while left < len(places) - 1 and places[left + 1] <= place:
        left += 1
    if left == len(places) - 1:
        return float(vols[left])
    width, chord = _chord(places, vols, left)
    share = (place - places[left]) / width
    bend = (1 - share) * (_slope(places, vols, left) - chord) - share * (_slope(places, vols, left + 1) - chord)
    return float(vols[left] + share * width * (chord + (1 - share) * bend))


@kernel
def read(knots: Knots, numbers: Integers, place: float, vols: Array) -> None:
    """Write the vol of each of these smiles."""
    for row, number in enumerate(numbers):
        first, end = knots.bounds[number], knots.bounds[number + 1]
        vols[row] = _vol(knots.places[first:end], knots.vols[first:end], place)


@compiled
def _gap(knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, delta: float, still: Array) -> float:
    """N(d₁) − x, at x = delta. `log_ratio` is ln(F/K)."""
    vols = np.empty(len(rows.numbers))
    read(knots, rows.numbers, delta, vols)
    for row in range(len(vols)):
        vols[row] = max(vols[row] + rows.shift, 0.0)
    variances, scales = np.empty((1, len(fixings.when))), np.empty((1, len(fixings.when)))
    curves.accrue(rows.days, vols, rows.linear, fixings.when, fixings.times, still, variances, scales)
    logs = basket.Basket(fixings.weights, variances[0], scales[0], fixings.contracts, fixings.correlation)
    variance = basket.dot(fixings.weights, basket.covariance_with(logs, fixings.weights))
    if variance <= 0:
        return (1.0 if log_ratio > 0 else 0.0) - delta
    return normal_cdf((log_ratio + variance / 2) / math.sqrt(variance)) - delta


@compiled
def own_delta(knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, still: Array) -> float:
    """The first solution on the way out from 50 delta. The gap is 0 or more at x = 0, and 0 or less at x = 1, so there
    is always one. `still` is the move that is none."""
    kept = latest = 0.5
    kept_gap = latest_gap = _gap(knots, rows, fixings, log_ratio, latest, still)
    for stride in range(1, _STRIDES + 1):
        if kept_gap * latest_gap <= 0:
            break
        kept, kept_gap = latest, latest_gap
        latest = 0.5 + math.copysign(0.5 * stride / _STRIDES, kept_gap)
        latest_gap = _gap(knots, rows, fixings, log_ratio, latest, still)

    # False position. An end that is kept has its gap halved, so that it cannot hold the search back (Illinois).
    for _ in range(_MAX_STEPS):
        if abs(latest_gap) <= _PRECISION or abs(latest - kept) <= _PRECISION:
            break
        trial = latest - latest_gap * (latest - kept) / (latest_gap - kept_gap)
        gap = _gap(knots, rows, fixings, log_ratio, trial, still)
        if gap * latest_gap < 0:
            kept, kept_gap = latest, latest_gap
        else:
            kept_gap /= 2
        latest, latest_gap = trial, gap
    return latest


@compiled
def solutions(knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, still: Array) -> int:
    """How many there are. Unless the smile allows an arbitrage, d₁ falls as the strike rises, so there is one."""
    count, was_above = 0, True
    for cell in range(1, _CELLS + 1):
        is_above = _gap(knots, rows, fixings, log_ratio, cell / _CELLS, still) > 0
        count += is_above != was_above
        was_above = is_above
    return count
