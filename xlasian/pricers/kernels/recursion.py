"""The true European price on one underlying, by carrying the density of the average back from the last fixing.

With amounts a and independent returns Z, the sum is exp(Z₁)(a₁ + exp(Z₂)(a₂ + ...)). The logarithm of a bracket obeys

    Yₖ = log(aₖ + exp(Zₖ₊₁ + Yₖ₊₁))

and its law is held as masses on points. Adding Z spreads them onto an even grid, where the trapezoid rule on Gaussians
converges exponentially. The outermost step is Black's formula, so one density prices every strike.

Source: the factorisation is Carverhill and Clewlow's (1990). Cost: n^1.5 for n even fixings, and more where two
fixings are very close. Its error is absolute, so a price below 1e-11 of spot has no correct digit.
Tests: tests/pricers/test_true_price.py.
"""

import math

import numpy as np

from xlasian.core.kernels import basket
from xlasian.core.kernels.basket import Basket, Baskets
from xlasian.core.kernels.black import black
from xlasian.core.kernels.jit import brief, compiled, index, kernel
from xlasian.core.units import Array

_SPACING = 0.9  # of the grid, in deviations of the two steps that it serves: the error is exp(−2π²/0.9²) = 3e-11
_BAND = 7.0  # deviations of a Gaussian that are kept, which drops 3e-12 of it
_CURVATURE = 2.5  # keeps log(a + exp(y)), whose poles are π off the real line, resolved when a step is large
_NEGLIGIBLE_MASS = 1e-14  # which is dropped from either end of a grid
_ROUNDING = 1e-13  # a share by which two steps differ through rounding alone
_EXP = tuple(1 / math.factorial(k) for k in range(11, -1, -1))  # exp's series, exact to 1e-13 within ±_SPACING²/2
_ATANH = tuple(2 / (2 * k + 1) for k in range(7, -1, -1))  # log(1 + s) = x × this in x², where x = s / (2 + s)
_ATANH_REACH = 0.35  # the largest s at which that is exact to 1e-15
_FEWEST_SLOTS = 16  # below this, vector loops do not pay for their setting up
_WIDTH = 11.0  # of a grid, in deviations of the last fixing from that date on; measured on even fixings
_TAPS = 32  # cells that one point can be spread to in the time that the rest of its work takes
_WORK_ROWS = 7  # that `_spread` needs: three by point, and four by slot


@kernel
def _spacing(variances: Array, k: int, fineness: float) -> float:
    """The spacing of the grid that the step to fixing k is spread on. It must resolve that step and the one before."""
    step = variances[k] - variances[k - 1]
    step_before = variances[k - 1] - (variances[k - 2] if k > 1 else 0.0)
    return _SPACING / fineness / math.sqrt(1 / step + 1 / step_before + _CURVATURE)


@kernel
def _series(x: float, coefficients: tuple[float, ...]) -> float:
    """The sum of a power series, highest term first. Unlike the library's exp and log, it vectorises."""
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


@kernel
def _spread(points: Array, masses: Array, spacing: float, step: float, bell: Array, grid: Array, work: Array) -> None:
    """Adds to the grid a Gaussian of variance `step` about each point.

    A point that is u cells off the centre of its cell gives, to the cell m further on,

        mass × exp(−s(m − u)²/2) = height × ratio^m × bell[m],    s = spacing² / step.

    Where points are about one to a cell, each takes its cell's slot, and all slots are spread together in vector loops.
    """
    reach = len(bell) - 1
    steepness = spacing**2 / step
    heights, ratios, cells = work[0], work[1], work[2]  # by point
    rightward, right_ratios, leftward, left_ratios = work[3], work[4], work[5], work[6]  # by slot
    origin = points[0]
    for k in range(len(points)):
        position = (points[k] - origin) / spacing
        cells[k] = np.floor(position + 0.5)
        offset = position - cells[k]
        heights[k] = masses[k] * _series(-0.5 * steepness * offset**2, _EXP)
        ratios[k] = _series(steepness * offset, _EXP)

    span = len(grid) - 2 * reach
    slots = span if _FEWEST_SLOTS < span < 2 * len(points) else 0
    for slot in range(slots):
        rightward[slot] = 0.0
        right_ratios[slot] = 1.0
    for k in range(len(points)):
        cell = int(cells[k])
        grid[index(reach + cell)] += heights[k]
        if slots and rightward[index(cell)] == 0:
            rightward[index(cell)] = heights[k]
            right_ratios[index(cell)] = ratios[k]
        else:
            _spread_one(grid, reach + cell, heights[k], ratios[k], bell)

    if slots:
        for slot in range(slots):
            leftward[slot] = rightward[slot]
            left_ratios[slot] = 1 / right_ratios[slot]
        for m in range(1, reach + 1):
            _tap(grid[reach + m :], bell[m], rightward, right_ratios, slots)
            _tap(grid[reach - m :], bell[m], leftward, left_ratios, slots)


@kernel
def _spread_one(grid: Array, centre: int, height: float, ratio: float, bell: Array) -> None:
    """Adds one point's Gaussian, height × ratio^m × bell[m], to the cells on each side of its own."""
    above = below = height
    inverse = 1 / ratio
    for m in range(1, len(bell)):
        above *= ratio
        below *= inverse
        grid[index(centre + m)] += above * bell[index(m)]
        grid[index(centre - m)] += below * bell[index(m)]


@kernel
def _tap(grid: Array, height: float, terms: Array, ratios: Array, count: int) -> None:
    """Takes every slot's geometric series on by one cell, and adds it to the grid there."""
    for slot in range(count):
        term = terms[slot] * ratios[slot]
        terms[slot] = term
        grid[slot] += height * term


@kernel
def _add_amount(amount: float, origin: float, spacing: float, points: Array) -> None:
    """Writes log(amount + exp(y)) = y + log(1 + share) to `points`, for y along an even grid from `origin`.

    The share, amount / exp(y), falls along the grid, and once it is small a series stands in for the logarithm.
    """
    share = amount * math.exp(-origin)
    shrink = math.exp(-spacing)
    large = 0  # how many shares are too large for the series
    for k in range(len(points)):
        points[k] = share
        if share > _ATANH_REACH:
            large += 1
        share *= shrink
    for k in range(large):
        points[k] = origin + k * spacing + math.log1p(points[k])
    rest = points[large:]
    origin += large * spacing
    for k in range(len(rest)):
        x = rest[k] / (2 + rest[k])
        rest[k] = origin + k * spacing + x * _series(x * x, _ATANH)


@compiled
def _law_of_bracket(amounts: Array, variances: Array, fineness: float) -> tuple[Array, Array]:
    """The law of Y₁, as points and their masses. The variances must rise."""
    points = np.full(1, math.log(amounts[-1]))
    masses = np.full(1, 1.0)
    work = np.empty((_WORK_ROWS, 0))  # for `_spread`
    bell: Array = np.empty(0)  # the Gaussian by cell, which is kept for as long as the steps are even
    steepness = 0.0
    for k in range(len(amounts) - 1, 0, -1):
        # Add Z, by spreading the masses onto a new grid.
        step = variances[k] - variances[k - 1]
        spacing = _spacing(variances, k, fineness)
        reach = int(_BAND * math.sqrt(step * fineness) / spacing)
        if len(bell) != reach + 1 or abs(spacing**2 / step - steepness) > _ROUNDING * steepness:
            steepness = spacing**2 / step
            bell = np.empty(reach + 1)
            for m in range(reach + 1):
                bell[m] = math.exp(-0.5 * steepness * m * m)
        grid = np.zeros(int((points[-1] - points[0]) / spacing) + 2 * reach + 2)
        if work.shape[1] < 2 * len(points):
            work = np.empty((_WORK_ROWS, 3 * len(points) + 200))  # with room to grow, so that it is seldom made again
        _spread(points, masses, spacing, step, bell, grid, work)

        # Drop the tails, and add the amount of the fixing before.
        total = basket.total(grid)
        first, last = 0, len(grid) - 1
        while grid[first] < _NEGLIGIBLE_MASS * total:
            first += 1
        while grid[last] < _NEGLIGIBLE_MASS * total:
            last -= 1
        origin = points[0] - step / 2 + (first - reach) * spacing
        masses = grid[first : last + 1] * (1 / total)
        points = np.empty(len(masses))
        _add_amount(amounts[k - 1], origin, spacing, points)
    return points, masses


@compiled
def _distinct(all_amounts: Array, all_variances: Array) -> tuple[Array, Array]:
    """The amounts and variances of the terms that need a step of their own.

    Terms of all but equal variance merge, and those with no variance or no amount are left out.
    """
    amounts, variances = np.empty(len(all_amounts)), np.empty(len(all_amounts))
    least = basket.negligible_variance(all_variances)
    count = 0
    for k, variance in enumerate(all_variances):
        if count and variance - variances[count - 1] < least:
            amounts[count - 1] += all_amounts[k]
        elif all_amounts[k] and variance > least:
            amounts[count] = all_amounts[k]
            variances[count] = variance
            count += 1
    return amounts[:count], variances[:count]


@compiled
def _size(variances: Array) -> tuple[float, float]:
    """About how many points all the grids have together, and how many the widest has.

    Spreading a fine grid far costs points × reach, and where that is more it is counted instead.
    """
    total = widest = 0.0
    points_before = 1.0
    for k in range(len(variances) - 1, 0, -1):
        spacing = _spacing(variances, k, 1.0)
        points = _WIDTH * math.sqrt(variances[-1] - variances[k - 1]) / spacing
        taps = 2 * _BAND * math.sqrt(variances[k] - variances[k - 1]) / spacing
        total += max(points, points_before * taps / _TAPS)
        widest = max(widest, points)
        points_before = points
    return total, widest


@brief
def size(weights: Array, variances: Array) -> tuple[float, float]:
    """About how many points the first row's grids have together, and how many the widest has."""
    _, distinct_variances = _distinct(weights, variances[0])
    return _size(distinct_variances)


@compiled
def row_values(terms: Basket, strikes: Array, sign: float, fineness: float, most_points: float) -> Array:
    """The undiscounted value of one row at each strike. Raises MemoryError, before allocating, if over `most_points`.

    The put is bounded, so dropped tails cannot hurt it; the call follows by parity.
    """
    certain = basket.take_certain(terms)
    amounts, variances = _distinct(terms.amounts, terms.variances)
    points_needed, _ = _size(variances)
    if points_needed > most_points:
        raise MemoryError
    mean = basket.total(amounts)
    forwards: Array = np.zeros(1)  # a sum with nothing in it
    masses: Array = np.ones(1)
    variance = 0.0
    if len(amounts):
        points, masses = _law_of_bracket(amounts * (1 / mean), variances, fineness)
        forwards = mean * np.exp(points)
        variance = variances[0]
    reach = math.exp(_BAND * math.sqrt(variance) + variance / 2)  # the factor by which the first step can move a price
    by_strike = np.empty(len(strikes))
    for k in range(len(strikes)):
        strike = strikes[k] - certain
        put = 0.0
        for j, forward in enumerate(forwards):
            if forward * reach < strike:  # sure to be exercised
                put += masses[j] * (strike - forward)
            elif forward < strike * reach:
                put += masses[j] * black(forward, strike, variance, -1.0)
        by_strike[k] = basket.from_put(put, mean, strike, sign)
    return by_strike


@compiled
def values(baskets: Baskets, strikes: Array, sign: float, fineness: float, most_points: float) -> Array:
    """The true undiscounted value, by row and strike. A `fineness` above 1 shows the error.

    Raises MemoryError, before allocating, for a row over `most_points`.
    """
    by_row = np.empty((len(baskets.forwards), len(strikes)))
    for row in range(len(by_row)):
        for k, value in enumerate(row_values(basket.row(baskets, row), strikes, sign, fineness, most_points)):
            by_row[row, k] = value
    return by_row
