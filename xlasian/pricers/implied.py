"""The volatility at which a trade is worth a price. If it has several vols, they all shift alike.

The unknown is the rise of the vols above the lowest that they can go, so that every search starts at 0.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from xlasian.core.cost import MAX_SECONDS, Cost
from xlasian.core.resolved import Resolved
from xlasian.core.units import MAX_VOL
from xlasian.core.vols import FlatVol
from xlasian.errors import OutOfRange
from xlasian.pricers import american, solver
from xlasian.pricers.plan import SMOOTH_NOISE
from xlasian.pricers.valuation import PlannedLeg, Valuation

USUAL_TRIALS = 12  # prices for one solution, as a rule
USUAL_VOL = 0.25  # the first trial, and the scale of a search under the lognormal model
_RISING_RATIO = 1.6  # between trials, for a price that only rises with vol
# A geometric average's mean falls as vol rises, so its price can fall, rise and fall again, as can a trade with a sold
# leg. Their trials start low and are close together; less so for an American option, where each takes milliseconds.
_LOWEST_TRIAL = 0.04  # of the search's scale
_EUROPEAN_RATIO = 1.07
_AMERICAN_RATIO = 1.35
_FIRST_STEP = 0.04  # of the valuation's own vol, in seeking the solution nearest to it
# Vols this far apart, as shares of the search's scale, that give one price are a range. Early exercise makes a price
# truly flat; a European price only moves by less than the noise, so there the range must be wide.
_AMERICAN_RANGE = 0.004
_EUROPEAN_RANGE = 0.25
# The precision of a solution, as a share of the search's scale, for a plan with smooth noise and for any other.
_SMOOTH_PRECISION = 1e-12
_ROUGH_PRECISION = 1e-7
_MAX_NORMAL_VOL = 1e4  # times the sum of the forward and the price
_FLAT_STRETCH = 1e-6  # of the forward: a price that has moved less from that with no vol is far within any quote's tick
_STRETCH_RATIO = 1.2  # between the trials that look for the end of that stretch
_HIGHEST_REAL_VOL = 1.5  # markets seldom quote one above it
_REAL_FACTOR = 3  # a second vol that is further from the one nearest to the user's own is not worth naming
_BESIDE = 0.02  # of a vol: a second one that is nearer is the same to a trader
_OTHER_PRECISION = 4e-4  # of the first vol, as the second is told to three digits


class Implied(NamedTuple):
    """The vols at which a trade is worth a price."""

    vol: float  # their mean over the open fixings
    shift: float  # from the valuation's own vols
    other_vol: float | None = None  # a second mean that a quote could imply


def volatility(valuation: Valuation, price: float) -> float:
    """The lowest vol at which the trade is worth a price. Refuses if none gives it, or if a whole range does."""
    return _VolSearch(valuation, "price", price, MAX_SECONDS).solve(nearest=False).vol


def of_quote(valuation: Valuation, quote: float, nearest: bool, seconds: float = MAX_SECONDS) -> Implied:
    """The vols that a quote implies: the lowest, or the `nearest` to the valuation's own, found within `seconds`.

    Unlike `volatility`, it passes over the vols near 0 at which the price has not begun to move. A collar costs nothing
    at all of those, and no market quotes it for that reason.
    """
    search = _VolSearch(valuation, "quote", quote, seconds)
    search.pass_flat_stretch()
    found = search.solve(nearest)
    with suppress(OutOfRange):  # a trial that is too slow, or cannot be vouched for, leaves the first vol good
        found = found._replace(other_vol=search.other_vol(found, nearest))
    return found


def mean_vol(legs: Sequence[PlannedLeg]) -> float | None:
    """The mean vol of these legs' open fixings, or None if they have none."""
    options = _uncertain_options(legs)
    return _mean_open_vol(options) if options else None


def flattened(valuation: Valuation) -> Valuation:
    """The valuation with one vol, the mean of its own, for every fixing and strike."""
    flat_vol = FlatVol(mean_vol(valuation.legs) or 0.0)
    return valuation.in_market(valuation.market.with_vols(flat_vol))


class _VolSearch:
    """One search for the rise at which a trade is worth a target. Trials are remembered, and share one limit of time.

    `name` is the argument that holds the target.
    """

    def __init__(self, valuation: Valuation, name: str, target: float, seconds: float) -> None:
        options = _uncertain_options(valuation.legs)
        if not options:
            raise OutOfRange(
                f"{name} is {target:g}, but every price has fixed, so it has no time value and implies no vol"
            )
        self.valuation = valuation
        self.name = name
        self.target = target
        self.seconds_allowed = seconds
        self.seconds_spent = 0.0
        self.prices: dict[float, float] = {}  # by rise

        self.own_vol = _mean_open_vol(options)
        self.own_rise = min(option.vols.max_fall(option.schedule.when, option.schedule.times) for option in options)
        self.lowest_market = valuation.market.shifted(-self.own_rise)
        self.can_turn = any(leg.resolved.geometric or leg.quantity < 0 for leg in valuation.legs)
        self.is_american = any(option.american for option in options)

        level = max(option.S for option in options)
        if valuation.market.normal:  # whose vols are in the units of the price
            self.scale = abs(target) or 1.0
            self.highest_rise = _MAX_NORMAL_VOL * (level + abs(target))
        else:
            self.scale = USUAL_VOL
            self.highest_rise = min(map(_highest_vol, options))
        relative_noise = max(leg.plan.noise for leg in valuation.legs)
        self.noise = relative_noise * level
        self.flatness = max(self.noise, _FLAT_STRETCH * level) if self.can_turn else self.noise
        self.lowest_rise = 0.0  # from which solutions are sought
        self.precision = self.scale * (_SMOOTH_PRECISION if relative_noise == SMOOTH_NOISE else _ROUGH_PRECISION)

    def pass_flat_stretch(self) -> None:
        """If the target is the price with no vol, seeks solutions only among the real vols at which the price has moved
        from that. Refuses if there are none."""
        if abs(self._gap(0.0)) > self.flatness:
            return
        no_vol = self.valuation.in_market(self.valuation.market.with_vols(FlatVol(0.0)))
        if abs(no_vol.price() - self.target) > self.flatness:  # several vols fall only until the lowest is 0
            return
        if self.can_turn:
            self.highest_rise = self._rise_to(self._highest_real(self.own_vol))
            for rise in solver.widening(_LOWEST_TRIAL * self.scale, _STRETCH_RATIO, self.highest_rise):
                if abs(self._gap(rise)) > 2 * self.flatness:  # twice, so that this is no solution itself
                    self.lowest_rise = rise
                    return
        raise self._no_time_value()

    def other_vol(self, found: Implied, nearest: bool) -> float | None:
        """A second real vol that gives the target, if the price crosses it again above the one found, or else below."""
        if not self.can_turn or self.is_american:
            return None
        highest = self._highest_real(found.vol)
        if nearest or self.valuation.market.normal:  # a normal vol has no highest of its own
            highest = min(highest, found.vol * _REAL_FACTOR)
        above = self._crossing(found.vol, near=found.vol * (1 + _BESIDE), far=highest)
        if above is not None or not nearest:  # the lowest solution has none below it
            return above
        return self._crossing(found.vol, near=found.vol * (1 - _BESIDE), far=found.vol / _REAL_FACTOR)

    def _crossing(self, first_vol: float, near: float, far: float) -> float | None:
        """A vol between two that gives the target, if their prices lie on either side of it."""
        start, end = self._rise_to(near), self._rise_to(far)
        changes_sign = self._gap(start) * self._gap(end) < 0
        if not changes_sign or abs(self._gap(end)) <= self.flatness:  # which may be the flat stretch
            return None
        return self._vol_at(solver.root_between(self._gap, start, end, _OTHER_PRECISION * first_vol))

    def solve(self, nearest: bool) -> Implied:
        """The lowest solution, or the `nearest` to the valuation's own vols. Refuses if there is none, or a range."""
        if not self.can_turn:
            rise = self._only_root()
        elif nearest:
            rise = self._nearest_root()
        else:
            rise = self._lowest_root()
        if rise is None:
            raise self._no_time_value() if self.lowest_rise else self._out_of_reach()
        if self.valuation.market.has_smile:
            solver.check_met(self._gap(rise), self.noise)
        self._check_not_a_range(rise)
        return Implied(self._vol_at(rise), shift=rise - self.own_rise)

    def _price(self, rise: float) -> float:
        """The trade's price at this rise. Refuses a new trial for which there is no time left."""
        if rise not in self.prices:
            trial = self.valuation.in_market(self.lowest_market.shifted(rise))
            self.seconds_spent += trial.cost().seconds
            if self.seconds_spent > self.seconds_allowed:
                whole_call = Cost(MAX_SECONDS + self.seconds_spent - self.seconds_allowed)
                raise whole_call.refusal(f"the search for the vol in {self.name}", "use a quicker method")
            self.prices[rise] = trial.price()
        return self.prices[rise]

    def _gap(self, rise: float) -> float:
        return self._price(rise) - self.target

    def _vol_at(self, rise: float) -> float:
        """The mean vol of the open fixings at this rise."""
        return self.own_vol - self.own_rise + rise

    def _highest_real(self, likely_vol: float) -> float:
        """The highest vol that a market might quote, beside one that is known to be likely."""
        return math.inf if self.valuation.market.normal else max(_HIGHEST_REAL_VOL, 2 * likely_vol)

    def _rise_to(self, vol: float) -> float:
        """The rise that gives this mean vol, or the nearest at which solutions are sought."""
        return min(max(vol - self._vol_at(0.0), self.lowest_rise), self.highest_rise)

    def _only_root(self) -> float | None:
        """The rise that gives the target, for a price that only rises with vol. Refuses a target below its floor."""
        floor = self._price(0.0)
        if self.target < floor - self.noise:
            lowest = "no volatility" if self.own_vol == self.own_rise else "the vols as low as they can go"
            raise self._refusal(f"below {floor:.10g}, the value with {lowest}: enter more")
        trials = solver.widening(self.scale, _RISING_RATIO, self.highest_rise)
        return solver.lowest_root(self._gap, trials, self.noise, self.precision, can_turn=False)

    def _lowest_root(self) -> float | None:
        """The lowest rise that gives the target, for a price that can turn."""
        ratio = _AMERICAN_RATIO if self.is_american else _EUROPEAN_RATIO
        trials = solver.widening(_LOWEST_TRIAL * self.scale, ratio, self.highest_rise)
        trials = chain([self.lowest_rise], (rise for rise in trials if rise > self.lowest_rise))
        return solver.lowest_root(self._gap, trials, self.noise, self.precision, can_turn=True)

    def _nearest_root(self) -> float | None:
        """The rise nearest to the valuation's own that gives the target, for a price that can turn."""
        return solver.nearest_root(
            self._gap,
            start=max(self.own_rise, self.lowest_rise),
            low=self.lowest_rise,
            high=max(self.highest_rise, self.own_rise),
            step=_FIRST_STEP * (self.own_vol or self.scale),
            noise=self.noise,
            precision=self.precision,
        )

    def _check_not_a_range(self, rise: float) -> None:
        """Refuses a solution if the vols some way above it, or below it if the price can turn, give the same price."""
        width = self.scale * (_AMERICAN_RANGE if self.is_american else _EUROPEAN_RANGE)
        if self._is_flat(rise, width) or (self.can_turn and self._is_flat(rise, -width)):
            cause = "has no time value" if abs(self._gap(0.0)) <= self.noise else "does not move with vol there"
            raise self._refusal(f"which {cause}, so many volatilities give it")

    def _is_flat(self, rise: float, reach: float) -> bool:
        """Whether the price at rise + reach is that at the rise. Mostly a trial between them has shown it is not."""
        price = self._price(rise)
        for tried_rise, tried_price in self.prices.items():
            is_between = 0 < (tried_rise - rise) / reach <= 1
            if is_between and abs(tried_price - price) > self.noise:
                return False
        return 0 <= rise + reach <= self.highest_rise and abs(self._price(rise + reach) - price) <= self.noise

    def _out_of_reach(self) -> OutOfRange:
        """The refusal of a target that no vol gives. It names the closest trial, and of equals the highest."""
        closest = min(self.prices, key=lambda rise: (abs(self._gap(rise)), -rise))
        vol, price = self._vol_at(closest), self._price(closest)
        if price < self.target:
            return self._refusal(f"but a volatility of {vol:g} gives only {price:.10g}, the most: enter less")
        return self._refusal(f"but a volatility of {vol:g} gives {price:.10g}, the least: enter more")

    def _no_time_value(self) -> OutOfRange:
        return self._refusal("which has no time value, and so implies no vol")

    def _refusal(self, reason: str) -> OutOfRange:
        return OutOfRange(f"{self.name} is {self.target:.10g}, {reason}")


def _uncertain_options(legs: Sequence[PlannedLeg]) -> list[Resolved]:
    """The options of those legs whose payoff has something left to chance."""
    options = []
    for leg in legs:
        exposure = leg.resolved.exposure()
        variance_years = exposure.floating_variance_time if leg.resolved.floating else exposure.variance_time
        if variance_years > 0:
            options.append(leg.resolved)
    return options


def _mean_open_vol(options: list[Resolved]) -> float:
    """The mean vol of these options' fixings after today. A continuous average counts as one fixing."""
    vols: list[float] = []
    for option in options:
        times = option.schedule.times
        if isinstance(option.vols, FlatVol):
            vols += [option.vols.sigma] * max(int(np.count_nonzero(times)), 1)
        else:
            is_ahead = times > 0
            vols += np.sqrt(option.baskets.variances[0, is_ahead] / times[is_ahead]).tolist()
    if min(vols) == max(vols):  # a sum could round it
        return vols[0]
    return math.fsum(vols) / len(vols)


def _highest_vol(option: Resolved) -> float:
    """The highest lognormal vol at which this option can be priced."""
    return min(MAX_VOL, american.MAX_DEVIATION / math.sqrt(option.T)) if option.american else MAX_VOL
