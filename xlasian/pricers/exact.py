"""The true price of a European arithmetic option on one underlying. One on several futures is passed to `futures`."""

from collections.abc import Callable
from functools import partial

from xlasian.core.cost import MAX_SECONDS, Cost
from xlasian.core.kernels.basket import Baskets
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.pricers import european, futures
from xlasian.pricers.kernels import batch, one_underlying, recursion
from xlasian.pricers.plan import Plan

_POINT_BYTES = 200  # the recursion's working rows, with their room to grow


def plan(option: Resolved) -> Plan:
    """The plan for the true price of a European option on an arithmetic average."""
    return _one_underlying_plan(option) if _is_one_underlying(option.baskets) else futures.plan(option)


def _is_one_underlying(baskets: Baskets) -> bool:
    """Whether all the open fixings are on one contract, or on contracts that move exactly alike."""
    contracts = baskets.contracts
    if not len(contracts) or contracts.item(0) == contracts.item(-1):
        return True
    return baskets.correlation == 1 and len(set(baskets.scales.ravel().tolist())) <= 1


def _one_underlying_plan(option: Resolved) -> Plan:
    """The plan for an option on one underlying, which is costed as if the recursion priced it.

    A fixed strike on fixings may take the short cut of `kernels.one_underlying`. The rest keep to the recursion, since
    a change of kernel between two trapezoid rules or two bumps would be magnified.
    """
    largest = european.largest_basket(option)
    points, widest_grid = recursion.size(largest.weights, largest.variances)
    is_continuous = option.schedule.start is not None
    seconds = SECONDS.recursion_point * points
    if is_continuous:
        seconds *= european.ALL_RULES_COST
    cost = Cost(seconds, _POINT_BYTES * widest_grid)
    if is_continuous or option.floating:
        return european.plan(option, recursion_values, cost)
    return european.plan(option, _one_underlying_values, cost, _one_underlying_batch)


def _within_time_limit(kernel: Callable[..., Array], *arguments: object) -> Array:
    """Calls a kernel whose last argument is the most points that it may use. Refuses if it needs more.

    The kernel needs a limit of its own because a bumped market can take finer grids than the one that was costed.
    """
    most_points = MAX_SECONDS / SECONDS.recursion_point
    try:
        return kernel(*arguments, most_points)
    except MemoryError:
        raise OutOfRange(
            "fixings are too many, or their variances too close, to price once the market is bumped: use method curran"
        ) from None


def recursion_values(baskets: Baskets, strikes: Array, sign: float, fineness: float = 1.0) -> Array:
    """The undiscounted value by the recursion alone, by row and strike. A `fineness` above 1 shows the error."""
    return _within_time_limit(recursion.values, baskets, strikes, sign, fineness)


# These are made once, because legs are valued in one batch only if their plans have the very same batch kernel.
_one_underlying_values = partial(_within_time_limit, one_underlying.values)
_one_underlying_batch = partial(_within_time_limit, batch.one_underlying_values)
