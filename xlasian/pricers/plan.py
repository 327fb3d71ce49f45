"""What every method declares, so that dispatch, comparisons and "does not apply" all read one table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlasian.core.job import Cost
from xlasian.core.kernels.basket import Claim
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array

# Differences of price that mean nothing, as shares of the spot.
SMOOTH_NOISE = 1e-11
ROUGH_NOISE = 1e-8

AtOnce = Callable[[Sequence[Claim]], Array]  # undiscounted values, for every row of every claim


class Plan(NamedTuple):
    """A method set up for one option. Its settings stay put when `price` is given that option in a market nearby."""

    cost: Cost  # of one price
    price: Callable[[Resolved], float]
    rough: bool = False  # its error is not smooth in the inputs, so Greeks need wide bumps
    noise: float = SMOOTH_NOISE
    ladder: Callable[[Resolved, Array], Array] | None = None  # many strikes for little more than the cost of one
    at_once: AtOnce | None = None  # many markets nearby, and many options, in one call
    further: float = 1.0  # what each row after the first costs, as a share of one price
