"""Whether a smile allows an arbitrage at the strikes that a trade uses.

Undiscounted, a call's slope in its strike is −P(average > K), so it lies from −1 to 0, and its curvature is the
average's density. Both are measured on Curran's price, which is smooth and quick, with the vols read anew at each
strike. Curvature is taken on each side of a strike and not across it, where a smile that ends there has a corner.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from xlasian.core import resolved
from xlasian.core.dates import to_date
from xlasian.core.option import SIGNS, OptionLeg, OptionType
from xlasian.core.smile import Smile
from xlasian.core.vols import FallingVariance
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import PlannedLeg, Valuation

_STEP = 1e-4  # of the strike, as a share of the average's deviation
_ROUNDING = 1e-13  # of a price, as a share of the forward and the strike


def first_fault(legs: Sequence[PlannedLeg]) -> str | None:
    """A note of the first arbitrage at these legs' strikes, and of how many other periods have one; or None.

    The legs are dated options, in the order of their periods.
    """
    faults = []
    for period in _by_period(legs):
        try:
            fault = next(_faults(period), None)
        except FallingVariance as refusal:  # at a strike nearby
            fault = refusal.fault
        if fault:
            last_fixing = period[0].option.averaging.when[-1]
            faults.append(f"{fault}, for the average to {to_date(last_fixing)}")
    if not faults:
        return None
    first, *later = faults
    return f"{first} and {len(later)} more" if later else first


def _by_period(legs: Sequence[PlannedLeg]) -> list[list[PlannedLeg]]:
    """The legs in a list for each period. The options of one period are together, and share one `Averaging` object."""
    return [list(period) for _, period in groupby(legs, lambda leg: id(leg.option.averaging))]


def _faults(period: Sequence[PlannedLeg]) -> Iterator[str]:
    """Each arbitrage among options on one average, in words: at each strike, and then between neighbouring ones."""
    leg = period[0]
    option, market = leg.resolved, leg.market
    if not isinstance(market.vols, Smile) or not option.baskets.variances.any():
        return
    strikes = sorted({period_leg.option.strike for period_leg in period})
    noise = _ROUNDING * (option.S + max(map(abs, strikes)))
    deviation = float(option.baskets.weights @ np.sqrt(option.baskets.variances[0]))
    step = _STEP * deviation * (1.0 if market.normal else option.S)

    at_the_money = option.expected_average()
    calls = {at_the_money: _undiscounted_call(leg, at_the_money)}  # by strike
    for strike in strikes:
        if market.vols.has_several_deltas(*resolved.smile_arguments(market, option.schedule, strike)):
            yield f"more than one delta gives the strike {strike:.6g}"
        calls[strike] = _undiscounted_call(leg, strike)
        yield from _local_faults(leg, strike, calls[strike], step, noise)
    for low, high in pairwise(sorted(calls)):
        yield from _slope_faults(calls[low] - calls[high], high - low, noise, f"from {low:.6g} to {high:.6g}")


def _local_faults(leg: PlannedLeg, strike: float, call: float, step: float, noise: float) -> Iterator[str]:
    """The faults of slope and of curvature within two steps of a strike, at which the call is worth `call`."""
    bends = []
    for side in -1, 1:
        near = _undiscounted_call(leg, strike + side * step)
        far = _undiscounted_call(leg, strike + 2 * side * step)
        yield from _slope_faults(side * (call - near), step, noise, f"at {strike:.6g}")
        bends.append(far - 2 * near + call)
    if min(bends) < -noise:
        yield f"the density is negative at {strike:.6g}"


def _slope_faults(fall: float, width: float, noise: float, where: str) -> Iterator[str]:
    """The faults of a call whose value falls by `fall` as its strike rises by `width`."""
    if fall < -noise:
        yield f"a call rises with its strike {where}"
    if fall > width + noise:
        yield f"a put falls with its strike {where}"


def _undiscounted_call(leg: PlannedLeg, strike: float) -> float:
    """Curran's undiscounted value of a call on the leg's average, with the smile read at this strike."""
    call = leg.option._replace(strike=strike, sign=SIGNS[OptionType.CALL])
    quantity = math.exp(leg.resolved.r * leg.resolved.T)  # which undoes the discount
    return Valuation([OptionLeg(quantity, call)], leg.market, PricingMethod.CURRAN).price()
