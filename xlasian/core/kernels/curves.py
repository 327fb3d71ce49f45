"""Forwards and variances of fixings, read off a market's tables. A row of the result is the market after one move.

A table's row is either a futures contract, which serves every day up to its own, or a point that lines join. Results
are written into arrays that the caller makes, because numba takes longer to hand an array back than to fill it.
"""

import math

from xlasian.core.kernels.bumps import Bump, bump_at
from xlasian.core.kernels.jit import brief
from xlasian.core.units import DAYS_A_YEAR, Array, Integers


@brief
def _left(time: float, passed: float) -> float:
    """The years until a fixing. Today's is held, whichever way the clock is put."""
    return time - passed if time > 0 else 0.0


@brief
def _row(days: Array, day: float, row: int) -> int:
    """The first row on or after a day. Days rise, so the search resumes."""
    while days[row] < day and row < len(days) - 1:
        row += 1
    return row


@brief
def grow(S: float, carry: float, times: Array, moves: Array, forwards: Array) -> None:
    """F = S exp(carry × t)."""
    for m in range(len(moves)):
        move = bump_at(moves, m)
        for k, time in enumerate(times):
            forwards[m, k] = (S + move.price) * math.exp((carry + move.rate) * _left(time, move.years))


@brief
def _moved(day: float, price: float, move: Bump) -> float:
    return price + move.price if move.first <= day <= move.last else price


@brief
def quote(
    days: Array, prices: Array, linear: bool, when: Array, moves: Array, forwards: Array, contracts: Integers
) -> None:
    """Before the first row, its price holds. A linear table is all one contract."""
    row = 0
    for k, day in enumerate(when):
        row = _row(days, day, row)
        contracts[k] = 0 if linear else row
        for m in range(len(moves)):
            move = bump_at(moves, m)
            forward = _moved(days[row], prices[row], move)
            if linear and row:
                earlier = _moved(days[row - 1], prices[row - 1], move)
                forward += (earlier - forward) * (days[row] - day) / (days[row] - days[row - 1])
            forwards[m, k] = forward


@brief
def accrue_flat(sigma: float, times: Array, moves: Array, variances: Array) -> None:
    """σ² t."""
    for m in range(len(moves)):
        move = bump_at(moves, m)
        for k, time in enumerate(times):
            variances[m, k] = (sigma + move.vol) ** 2 * _left(time, move.years)


@brief
def accrue(
    days: Array, vols: Array, linear: bool, when: Array, times: Array, moves: Array, variances: Array, scales: Array
) -> None:
    """vol² t, which on a linear table is interpolated. As time passes, it is the table's vols that are held."""
    row = 0
    for k, day in enumerate(when):
        row = _row(days, day, row)
        for m in range(len(moves)):
            move = bump_at(moves, m)
            time = _left(times[k], move.years)
            vol = vols[row] + move.vol
            scales[m, k] = 1.0 if linear else vol
            if linear and row:
                ahead = (days[row] - day) / DAYS_A_YEAR
                behind = (day - days[row - 1]) / DAYS_A_YEAR
                later = vol**2 * (time + ahead)
                earlier = (vols[row - 1] + move.vol) ** 2 * (time - behind)
                variances[m, k] = (behind * later + ahead * earlier) / (ahead + behind)
            else:
                variances[m, k] = vol**2 * time
