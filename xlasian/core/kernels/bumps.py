"""A change in a market, as the Greeks make it. Several are an array with a row for each, which kernels take quickly."""

import math
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.jit import brief
from xlasian.core.units import Array


class Bump(NamedTuple):
    price: float = 0.0  # added to the spot, or to the forwards
    vol: float = 0.0  # added to every quoted vol
    years: float = 0.0  # that pass, with every quote held
    rate: float = 0.0  # added to the interest rate
    first: float = -math.inf  # `price` is added to the rows of forwards from this date
    last: float = math.inf  # to this


NO_BUMP = np.array([Bump()])


@brief
def bump_at(moves: Array, row: int) -> Bump:
    return Bump(moves[row, 0], moves[row, 1], moves[row, 2], moves[row, 3], moves[row, 4], moves[row, 5])
