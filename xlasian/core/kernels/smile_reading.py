"""Smiles read at a coordinate on their axis, and the delta at which an option on an average reads them.

Between two knots the vol is a monotone cubic, which is scipy's PCHIP: smooth, and never outside those two vols. It is
written out here because the search for a delta reads it in a loop. Beyond the ends it is flat.

An average's call delta x depends on the vols, which are read at x. So it solves

    x = N(d₁),    d₁ = (ln(F/K) + v/2) / √v,    v = Σ wᵢ wⱼ Cᵢⱼ(x),

where C is the covariance of the open fixings' logarithms, as `basket` has it. Cost: a dozen passes over the fixings.

Source: Fritsch and Butland (1984) for the cubic, and Dowell and Jarratt (1971) for the search.
Tests: tests/core/test_smile.py for the cubic, and tests/desk/test_smiles.py for the delta.
"""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import basket, term_structures
from xlasian.core.kernels.black import normal_cdf
from xlasian.core.kernels.jit import compiled, kernel
from xlasian.core.units import Array, Integers

_STRIDES = 10  # from 50 delta to either end, so that the deltas usually quoted are among the stops
_COUNTING_STEPS = 100  # from a delta of 0 to 1; two solutions within one step are not seen
_PRECISION = 1e-15  # of the delta; the check for arbitrage takes second differences, so it must be to rounding
_MAX_STEPS = 60  # of the search, which takes about six


class Knots(NamedTuple):
    """The quoted points of several smiles, end to end. Smile n has those from bounds[n] up to bounds[n + 1]."""

    bounds: Integers
    places: Array  # each a strike, a moneyness or a delta; rising within a smile
    vols: Array


class SmileRows(NamedTuple):
    """A table of vols by day, as `term_structures` reads one, but with a smile in each row."""

    days: Array
    numbers: Integers  # which smile each row has
    is_interpolated: bool  # in total variance, between rows; if not, a row is a futures contract
    shift: float  # added to every vol


class OpenFixings(NamedTuple):
    """The fixings that are still to come, taken as an average of their own."""

    when: Array  # on the market's clock
    times: Array  # in years from today
    weights: Array  # which sum to 1
    contracts: Integers
    correlation: float


@kernel
def _chord(coordinates: Array, vols: Array, left: int) -> tuple[float, float]:
    """The width and the slope of the straight line from knot `left` to the next."""
    width = coordinates[left + 1] - coordinates[left]
    return width, (vols[left + 1] - vols[left]) / width


@kernel
def _slope_at_knot(coordinates: Array, vols: Array, k: int) -> float:
    """The cubic's slope at knot k.

    At an inner knot it is a harmonic mean of the chords on each side, or 0 where the smile turns. At an end it is that
    of the parabola through three knots, kept from 0 to 3 times the chord's, which is what a monotone cubic allows.
    """
    last = len(coordinates) - 1
    if last == 1:
        _, only_slope = _chord(coordinates, vols, 0)
        return only_slope
    if 0 < k < last:
        left_width, left_slope = _chord(coordinates, vols, k - 1)
        right_width, right_slope = _chord(coordinates, vols, k)
        if left_slope * right_slope <= 0:
            return 0.0
        left_weight = left_width + 2 * right_width
        right_weight = 2 * left_width + right_width
        return (left_weight + right_weight) / (left_weight / left_slope + right_weight / right_slope)
    near_width, near_slope = _chord(coordinates, vols, 0 if k == 0 else last - 1)
    far_width, far_slope = _chord(coordinates, vols, 1 if k == 0 else last - 2)
    parabola_slope = near_slope + (near_slope - far_slope) * near_width / (near_width + far_width)
    lowest, highest = min(3 * near_slope, 0.0), max(3 * near_slope, 0.0)
    return min(max(parabola_slope, lowest), highest)


@kernel
def _vol_at(coordinates: Array, vols: Array, coordinate: float) -> float:
    """One smile's vol, by Hermite's cubic. It is exactly the quoted vol on a knot, and between two equal ones."""
    if coordinate <= coordinates[0]:
        return float(vols[0])
    left, last = 0, len(coordinates) - 1
    while left < last and coordinates[left + 1] <= coordinate:
        left += 1
    if left == last:
        return float(vols[left])
    width, chord_slope = _chord(coordinates, vols, left)
    share = (coordinate - coordinates[left]) / width
    left_bend = (1 - share) * (_slope_at_knot(coordinates, vols, left) - chord_slope)
    right_bend = share * (_slope_at_knot(coordinates, vols, left + 1) - chord_slope)
    bend = left_bend - right_bend
    return float(vols[left] + share * width * (chord_slope + (1 - share) * bend))


@kernel
def read_vols(knots: Knots, smile_numbers: Integers, coordinate: float, vols: Array) -> None:
    """Writes into `vols` the vol that each of these smiles has at one coordinate."""
    for row, number in enumerate(smile_numbers):
        first, end = knots.bounds[number], knots.bounds[number + 1]
        vols[row] = _vol_at(knots.places[first:end], knots.vols[first:end], coordinate)


@compiled
def _delta_gap(
    knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, delta: float, no_bump: Array
) -> float:
    """N(d₁) − x at x = delta: the delta that the vols there give, less that delta. `log_ratio` is ln(F/K)."""
    vols = np.empty(len(rows.numbers))
    read_vols(knots, rows.numbers, delta, vols)
    for row in range(len(vols)):
        vols[row] = max(vols[row] + rows.shift, 0.0)
    variances = np.empty((1, len(fixings.when)))
    scales = np.empty((1, len(fixings.when)))
    term_structures.table_variances(
        rows.days, vols, rows.is_interpolated, fixings.when, fixings.times, no_bump, variances, scales
    )
    average = basket.Basket(fixings.weights, variances[0], scales[0], fixings.contracts, fixings.correlation)
    variance = basket.dot(fixings.weights, basket.covariance_with(average, fixings.weights))
    if variance <= 0:
        return (1.0 if log_ratio > 0 else 0.0) - delta
    return normal_cdf((log_ratio + variance / 2) / math.sqrt(variance)) - delta


@compiled
def solve_delta(knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, no_bump: Array) -> float:
    """The call delta x that solves x = N(d₁); of several, the first on the way out from 50 delta.

    There is always one, as N(d₁) − x is 0 or more at x = 0, and 0 or less at x = 1. `log_ratio` is ln(F/K), and
    `no_bump` is NO_BUMP.
    """
    # Stride outwards until the gap changes sign between two deltas: the one kept, and the latest.
    kept = latest = 0.5
    kept_gap = latest_gap = _delta_gap(knots, rows, fixings, log_ratio, latest, no_bump)
    for stride in range(1, _STRIDES + 1):
        if kept_gap * latest_gap <= 0:
            break
        kept, kept_gap = latest, latest_gap
        latest = 0.5 + math.copysign(0.5 * stride / _STRIDES, kept_gap)
        latest_gap = _delta_gap(knots, rows, fixings, log_ratio, latest, no_bump)

    # Close in by false position. An end that is kept has its gap halved, so it cannot hold the search back (Illinois).
    for _ in range(_MAX_STEPS):
        if abs(latest_gap) <= _PRECISION or abs(latest - kept) <= _PRECISION:
            break
        trial = latest - latest_gap * (latest - kept) / (latest_gap - kept_gap)
        trial_gap = _delta_gap(knots, rows, fixings, log_ratio, trial, no_bump)
        if trial_gap * latest_gap < 0:
            kept, kept_gap = latest, latest_gap
        else:
            kept_gap /= 2
        latest, latest_gap = trial, trial_gap
    return latest


@compiled
def count_deltas(knots: Knots, rows: SmileRows, fixings: OpenFixings, log_ratio: float, no_bump: Array) -> int:
    """How many deltas solve x = N(d₁).

    There is one unless the smile allows an arbitrage, since without one d₁ falls as the strike rises.
    """
    crossings = 0
    was_above = True
    for step in range(1, _COUNTING_STEPS + 1):
        is_above = _delta_gap(knots, rows, fixings, log_ratio, step / _COUNTING_STEPS, no_bump) > 0
        if is_above != was_above:
            crossings += 1
        was_above = is_above
    return crossings
