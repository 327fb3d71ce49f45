"""A plan: one method set up for one option, with what it will cost and which short cuts it offers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlasian.core.cost import Cost
from xlasian.core.kernels.basket import Claim
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array

# Differences of price that mean nothing, as shares of the spot.
SMOOTH_NOISE = 1e-11
ROUGH_NOISE = 1e-8  # for early exercise, and for whatever is sampled

BatchKernel = Callable[[Sequence[Claim]], Array]  # gives the undiscounted value of every row of every claim, end to end


class Plan(NamedTuple):
    """A method set up for one option. Its settings stay put when `price` is given that option in a bumped market."""

    cost: Cost  # of one price
    price: Callable[[Resolved], float]
    is_rough: bool = False  # its error is not smooth in the inputs, so Greeks need wide bumps
    noise: float = SMOOTH_NOISE
    ladder: Callable[[Resolved, Array], Array] | None = None  # prices many strikes for little more than the cost of one
    batch_kernel: BatchKernel | None = None  # values many bumped markets, and many options, in one call
    bump_cost: float = 1.0  # of the price in each bumped market, as a share of the first price's
