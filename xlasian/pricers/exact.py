"""The true price of a European arithmetic option: by the recursion on one underlying, or else as `futures` has it."""

from collections.abc import Callable
from functools import partial

from xlasian.core.costs import SECONDS
from xlasian.core.job import MAX_SECONDS, Cost
from xlasian.core.kernels.basket import Baskets
from xlasian.core.resolved import Resolved
from xlasian.core.units import Array
from xlasian.errors import OutOfRange
from xlasian.pricers import european, futures
from xlasian.pricers.kernels import batch, one_underlying, recursion
from xlasian.pricers.plan import Plan

_POINT_BYTES = 200  # the recursion's working rows, with their room to grow


def plan(option: Resolved) -> Plan:
    return _by_recursion(option) if _is_nested(option.baskets) else futures.plan(option)


def _is_nested(baskets: Baskets) -> bool:
    contracts = baskets.contracts
    if not len(contracts) or contracts.item(0) == contracts.item(-1):
        return True
    return baskets.correlation == 1 and len(set(baskets.scales.flat)) <= 1


def _by_recursion(option: Resolved) -> Plan:
    """A fixed strike on fixings may take `nested`'s short cut. The rest keep to one kernel, since a change of kernel
    between two trapezoid rules or two bumps would be magnified."""
    largest = european.largest_basket(option)
    points, widest = recursion.size(largest.weights, largest.variances)
    continuous = option.schedule.start is not None
    cost = Cost(SECONDS.recursion_point * points * (european.ALL_RULES if continuous else 1), _POINT_BYTES * widest)
    if continuous or option.floating:
        return european.plan(option, recursed, cost)
    return european.plan(option, _nested, cost, _nested_at_once)


def _limited(kernel: Callable[..., Array], *arguments: object) -> Array:
    """A market nearby can need finer grids than the one that was costed, so the kernel is given a limit too."""
    try:
        return kernel(*arguments, MAX_SECONDS / SECONDS.recursion_point)
    except MemoryError:
        raise OutOfRange(
            "fixings are too many, or their variances too close, to price once the market is bumped: use method curran"
        ) from None


def recursed(baskets: Baskets, strikes: Array, sign: float, fineness: float = 1.0) -> Array:
    return _limited(recursion.values, baskets, strikes, sign, fineness)


_nested = partial(_limited, one_underlying.values)
_nested_at_once = partial(_limited, batch.one_underlying_values)
