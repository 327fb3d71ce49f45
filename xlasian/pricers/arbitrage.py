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

_STEP = 1e-4  # of the average's deviation
_ROUNDING = 1e-13  # of a price, as a share of the forward and the strike


def first_fault(positions: Sequence[PlannedLeg]) -> str | None:
    """Among dated options in the order of their periods, with how many other periods have one."""
    found = []
    for _, own in groupby(positions, lambda each: id(each.option.averaging)):  # a period's options share theirs
        period = list(own)
        try:
            fault = next(_faults(period), None)
        except FallingVariance as refusal:  # at a strike nearby
            fault = refusal.fault
        if fault:
            found.append(f"{fault}, for the average to {to_date(period[0].option.averaging.when[-1])}")
    others = f" and {len(found) - 1} more" if len(found) > 1 else ""
    return found[0] + others if found else None


def _faults(positions: Sequence[PlannedLeg]) -> Iterator[str]:
    """Of options on one average."""
    first = positions[0]
    option, market = first.resolved, first.market
    if not isinstance(market.vols, Smile) or not option.baskets.variances.any():
        return
    mean = option.expected_average()
    strikes = sorted({each.option.strike for each in positions})
    noise = _ROUNDING * (option.S + max(map(abs, strikes)))

    def call(strike: float) -> float:
        leg = OptionLeg(
            math.exp(option.r * option.T), first.option._replace(strike=strike, sign=SIGNS[OptionType.CALL])
        )
        return Valuation([leg], market, PricingMethod.CURRAN).price()

    deviation = float(option.baskets.weights @ np.sqrt(option.baskets.variances[0]))
    step = _STEP * deviation * (1.0 if market.normal else option.S)
    calls = {mean: call(mean)}
    for strike in strikes:
        if market.vols.has_several_places(*resolved.smile_reading(market, option.schedule, strike)):
            yield f"more than one delta gives the strike {strike:.6g}"
        calls[strike] = call(strike)
        bends = []
        for side in -1, 1:
            near = call(strike + side * step)
            far = call(strike + 2 * side * step)
            yield from _slope_faults(side * (calls[strike] - near), step, noise, f"at {strike:.6g}")
            bends.append(far - 2 * near + calls[strike])
        if min(bends) < -noise:
            yield f"the density is negative at {strike:.6g}"
    for low, high in pairwise(sorted(calls)):
        yield from _slope_faults(calls[low] - calls[high], high - low, noise, f"from {low:.6g} to {high:.6g}")


def _slope_faults(fall: float, width: float, noise: float, where: str) -> Iterator[str]:
    """`fall` is that of a call, as its strike rises by `width`."""
    if fall < -noise:
        yield f"a call rises with its strike {where}"
    if fall > width + noise:
        yield f"a put falls with its strike {where}"
