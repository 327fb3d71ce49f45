"""Bumps of a market, as the Greeks make them. Several are an array with a row for each, which kernels take quickly."""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import brief
from xlasian.core.units import Array


class Bump(NamedTuple):
    """A small change in a market."""

    price: float = 0.0  # added to the spot, or to the forwards
    vol: float = 0.0  # added to every quoted vol
    years: float = 0.0  # that pass, with every quote held
    rate: float = 0.0  # added to the interest rate
    first: float = -math.inf  # on a curve, `price` is added only to the rows from this day
    last: float = math.inf  # up to and including this day


NO_BUMP = np.array([Bump()])  # one row: the market as it is


@brief
def bump_at(bumps: Array, row: int) -> Bump:
    """The bump in one row of an array whose columns are the fields of `Bump`, in order."""
    return Bump(bumps[row, 0], bumps[row, 1], bumps[row, 2], bumps[row, 3], bumps[row, 4], bumps[row, 5])


@brief
def scale_bumps(bumps: Array, price: float, vol: float, years: float, rate: float) -> None:
    """Multiplies the four changes in each row by these steps, in place. The days that a row covers stay as they are."""
    for row in range(len(bumps)):
        for column, step in enumerate((price, vol, years, rate)):
            bumps[row, column] *= step
