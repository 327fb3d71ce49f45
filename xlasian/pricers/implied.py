"""The lowest volatility, or the nearest, at which a trade is worth a price. Several vols all shift alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.job import MAX_SECONDS, Cost
from xlasian.core.resolved import Resolved
from xlasian.core.units import MAX_VOL
from xlasian.core.vols import FlatVol
from xlasian.errors import OutOfRange
from xlasian.pricers import american, solver
from xlasian.pricers.plan import SMOOTH_NOISE
from xlasian.pricers.valuation import PlannedLeg, Valuation

RUNS = 12  # prices for one solution, as a rule
USUAL_VOL = 0.25  # the first trial
_RATIO = 1.6  # between trials, for a price that rises with vol
# A geometric average's mean falls as vol rises, so its price can fall, rise and fall again, as can a trade with a sold
# leg. Their trials start low and are close together; less so for an American option, where each takes milliseconds.
_LOWEST_TRIAL = 0.04  # of the usual vol
_EUROPEAN_RATIO = 1.07
_AMERICAN_RATIO = 1.35
_FIRST_STEP = 0.04  # of the vol, from which the nearest solution is sought
# Vols this far apart, as shares of the first trial, that give one price are a range. Early exercise makes a price truly
# flat; a European price only moves by less than the noise, so there the range must be wide.
_AMERICAN_RANGE = 0.004
_EUROPEAN_RANGE = 0.25
_SMOOTH_PRECISION = 1e-12  # of the first trial
_ROUGH_PRECISION = 1e-7
_MAX_NORMAL_VOL = 1e4  # times the forward and the price


class Implied(NamedTuple):
    vol: float  # the mean over the open fixings
    shift: float


class _Trials:
    """The trade's price by how far the vols are above their lowest. Each is remembered, and all share one budget."""

    def __init__(self, valuation: Valuation, room: float, seconds: float, name: str) -> None:
        self.valuation = valuation
        self.lowest = valuation.market.shifted(-room)
        self.name = name
        self.allowed = seconds
        self.spent = 0.0
        self.prices: dict[float, float] = {}

    def __call__(self, rise: float) -> float:
        if rise not in self.prices:
            trial = self.valuation.in_market(self.lowest.shifted(rise))
            self.spent += trial.cost().seconds
            if self.spent > self.allowed:
                overrun = Cost(MAX_SECONDS + self.spent - self.allowed)
                raise overrun.refusal(f"the search for the vol in {self.name}", "use a quicker method")
            self.prices[rise] = trial.price()
        return self.prices[rise]


def volatility(
    valuation: Valuation, name: str, target: float, seconds: float = MAX_SECONDS, nearest: bool = False
) -> Implied:
    """`name` is the argument that holds the target, and `seconds` what the search may take. Of several solutions it
    gives the lowest, or the `nearest` to the valuation's own vols."""
    options = [each.resolved for each in valuation.legs if _has_chance(each.resolved)]
    if not options:
        raise OutOfRange(f"{name} is {target:g}, but every price has fixed, so it has no time value and implies no vol")
    mean, room = _vols(options)
    price = _Trials(valuation, room, seconds, name)
    level = max(option.S for option in options)
    roughness = max(each.plan.noise for each in valuation.legs)
    noise = roughness * level
    first, most = USUAL_VOL, min(map(_most, options))
    if valuation.market.normal:
        first, most = abs(target) or 1.0, _MAX_NORMAL_VOL * (level + abs(target))

    turns = any(each.resolved.geometric or each.quantity < 0 for each in valuation.legs)
    early = any(option.american for option in options)
    if turns:
        trials = solver.widening(_LOWEST_TRIAL * first, _AMERICAN_RATIO if early else _EUROPEAN_RATIO, most)
    elif target < price(0.0) - noise:
        lowest = "no volatility" if mean == room else "the vols as low as they can go"
        raise OutOfRange(f"{name} is {target:.10g}, below {price(0.0):.10g}, the value with {lowest}: enter more")
    else:
        trials = solver.widening(first, _RATIO, most)
    precision = first * (_SMOOTH_PRECISION if roughness == SMOOTH_NOISE else _ROUGH_PRECISION)

    def gap(rise: float) -> float:
        return price(rise) - target

    if turns and nearest:
        rise = solver.nearest_root(gap, room, (0.0, max(most, room)), _FIRST_STEP * (mean or first), noise, precision)
    else:
        rise = solver.lowest_root(gap, trials, noise, precision, turns)

    if rise is None:
        best = min(price.prices, key=lambda rise: (abs(price(rise) - target), -rise))
        gives = f"a volatility of {mean - room + best:g} gives"
        if price(best) < target:
            raise OutOfRange(f"{name} is {target:.10g}, but {gives} only {price(best):.10g}, the most: enter less")
        raise OutOfRange(f"{name} is {target:.10g}, but {gives} {price(best):.10g}, the least: enter more")
    if valuation.market.has_smile:
        solver.check_met(gap(rise), noise)
    width = first * (_AMERICAN_RANGE if early else _EUROPEAN_RANGE)
    if _stays(price, rise, width, most, noise) or (turns and _stays(price, rise, -width, most, noise)):
        cause = "has no time value" if abs(price(0.0) - target) <= noise else "does not move with vol there"
        raise OutOfRange(f"{name} is {target:.10g}, which {cause}, so many volatilities give it")
    return Implied(mean - room + rise, rise - room)


def mean_vol(positions: Sequence[PlannedLeg]) -> float | None:
    """Over their open fixings; None if they have none."""
    options = [each.resolved for each in positions if _has_chance(each.resolved)]
    return _vols(options)[0] if options else None


def flattened(valuation: Valuation) -> Valuation:
    """With one vol in place of its own: their mean."""
    return valuation.in_market(valuation.market._replace(vols=FlatVol(mean_vol(valuation.legs) or 0.0)))


def _stays(price: _Trials, rise: float, reach: float, most: float, noise: float) -> bool:
    """Whether the price is the same that much further on. The search has mostly shown already that it is not."""
    found = price(rise)
    if any(0 < (other - rise) / reach <= 1 and abs(value - found) > noise for other, value in price.prices.items()):
        return False
    return 0 <= rise + reach <= most and abs(price(rise + reach) - found) <= noise


def _has_chance(option: Resolved) -> bool:
    exposure = option.exposure()
    return (exposure.fixed_squared if option.floating else exposure.open_squared) > 0


def _vols(options: list[Resolved]) -> tuple[float, float]:
    """The mean vol of the open fixings, and how far all can fall."""
    found, room = [], math.inf
    for option in options:
        times, vols = option.schedule.times, option.vols
        room = min(room, vols.room(option.schedule.when, times))
        if isinstance(vols, FlatVol):
            found += [vols.sigma] * max(int(np.count_nonzero(times)), 1)
        else:
            found += np.sqrt(option.baskets.variances[0, times > 0] / times[times > 0]).tolist()
    return found[0] if min(found) == max(found) else math.fsum(found) / len(found), room


def _most(option: Resolved) -> float:
    return min(MAX_VOL, american.MAX_DEVIATION / math.sqrt(option.T)) if option.american else MAX_VOL
