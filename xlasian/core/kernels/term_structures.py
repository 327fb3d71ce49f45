"""Forwards and variances of fixings, read off a market's tables. Each result has a row for each bump of the market.

A table's row is a futures contract, which serves every day up to its own; or, if the table is interpolated, a point
that straight lines join. `when` holds the fixings' days, and `times` their years from today. Results are written into
arrays that the caller makes, because numba takes longer to hand an array back than to fill it.

Source: the usual conventions, linear in price and in total variance. Tests: tests/desk/test_dated.py.
"""

import math

from xlasian.core.kernels.bumps import Bump, bump_at
from xlasian.core.kernels.jit import brief
from xlasian.core.units import DAYS_A_YEAR, Array, Integers


@brief
def _years_left(time: float, years_passed: float) -> float:
    """The years until a fixing, once some have passed. Today's fixing stays today's, whichever way the clock is put."""
    return time - years_passed if time > 0 else 0.0


@brief
def _row_serving(days: Array, day: float, row: int) -> int:
    """The first row on or after a day, or else the last. The search resumes from `row`, which served an earlier day."""
    while days[row] < day and row < len(days) - 1:
        row += 1
    return row


@brief
def spot_forwards(S: float, carry: float, times: Array, bumps: Array, forwards: Array) -> None:
    """Writes each fixing's forward, S exp(carry × t)."""
    for market in range(len(bumps)):
        bump = bump_at(bumps, market)
        for k, time in enumerate(times):
            forwards[market, k] = (S + bump.price) * math.exp((carry + bump.rate) * _years_left(time, bump.years))


@brief
def _bumped_price(day: float, price: float, bump: Bump) -> float:
    """The price of the row for this day, bumped if the day is among the bump's."""
    return price + bump.price if bump.first <= day <= bump.last else price


@brief
def curve_forwards(
    days: Array, prices: Array, is_interpolated: bool, when: Array, bumps: Array, forwards: Array, contracts: Integers
) -> None:
    """Writes each fixing's forward, and the number of its contract.

    The first row also serves earlier days. A linear curve is all one contract.
    """
    row = 0
    for k, day in enumerate(when):
        row = _row_serving(days, day, row)
        contracts[k] = 0 if is_interpolated else row
        for market in range(len(bumps)):
            bump = bump_at(bumps, market)
            forward = _bumped_price(days[row], prices[row], bump)
            if is_interpolated and row:
                earlier = _bumped_price(days[row - 1], prices[row - 1], bump)
                forward += (earlier - forward) * (days[row] - day) / (days[row] - days[row - 1])
            forwards[market, k] = forward


@brief
def flat_variances(sigma: float, times: Array, bumps: Array, variances: Array) -> None:
    """Writes each fixing's variance, σ² t."""
    for market in range(len(bumps)):
        bump = bump_at(bumps, market)
        for k, time in enumerate(times):
            variances[market, k] = (sigma + bump.vol) ** 2 * _years_left(time, bump.years)


@brief
def table_variances(
    days: Array,
    vols: Array,
    is_interpolated: bool,
    when: Array,
    times: Array,
    bumps: Array,
    variances: Array,
    scales: Array,
) -> None:
    """Writes each fixing's variance, vol² t, and its scale, as `basket` defines that.

    On a linear table the variance is interpolated between rows. As time passes, it is the table's vols that are held.
    """
    row = 0
    for k, day in enumerate(when):
        row = _row_serving(days, day, row)
        for market in range(len(bumps)):
            bump = bump_at(bumps, market)
            time = _years_left(times[k], bump.years)
            vol = vols[row] + bump.vol
            scales[market, k] = 1.0 if is_interpolated else vol
            if is_interpolated and row:
                ahead = (days[row] - day) / DAYS_A_YEAR  # years from the fixing to the later row
                behind = (day - days[row - 1]) / DAYS_A_YEAR  # and from the earlier row to the fixing
                later_variance = vol**2 * (time + ahead)
                earlier_variance = (vols[row - 1] + bump.vol) ** 2 * (time - behind)
                variances[market, k] = (behind * later_variance + ahead * earlier_variance) / (ahead + behind)
            else:
                variances[market, k] = vol**2 * time
