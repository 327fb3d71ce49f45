"""An option and a market, resolved into the one form that every method reads. Times are years from today.

Every price passes through `resolve`, so its tuples are built by position, which is quicker than by name.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlasian.core.forwards import SpotForwards
from xlasian.core.kernels import geometric
from xlasian.core.kernels.basket import EQUAL_SCALES, Baskets
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.kernels.geometric import Exposure
from xlasian.core.kernels.smile_reading import OpenFixings
from xlasian.core.market import Market
from xlasian.core.option import AverageKind, ExerciseStyle, Option, StrikeKind
from xlasian.core.schedule import Schedule, continuous_schedule, schedule_of_fixings
from xlasian.core.smile import Smile
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.errors import OutOfRange

# Takes baskets, strikes and a sign, and gives undiscounted values by row and strike.
BasketPricer = Callable[[Baskets, Array, float], Array]

_NO_FIXINGS = Baskets(
    weights=np.empty(0),
    forwards=np.empty((1, 0)),
    variances=np.empty((1, 0)),
    scales=EQUAL_SCALES,
    contracts=np.empty(0, np.int64),
    correlation=1.0,
)

# Finding an enum's member takes time that shows in a price of a few microseconds, so these are found once.
_AMERICAN, _EUROPEAN = ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN
_FLOATING, _FIXED = StrikeKind.FLOATING, StrikeKind.FIXED
_GEOMETRIC, _ARITHMETIC = AverageKind.GEOMETRIC, AverageKind.ARITHMETIC


class Resolved(NamedTuple):
    """An option in its market, as every method reads it.

    On a spot with one vol, S, q and sigma are the whole market. A curve or a table of vols is priced from `baskets`
    alone, and then those three give only its scale: S is an open forward, q is r, and sigma is the last fixing's vol.
    """

    S: float
    K: float  # 0 for a floating strike
    r: float
    q: float
    sigma: float
    T: float  # until payment
    sign: float  # 1 for a call, -1 for a put
    american: bool
    floating: bool
    geometric: bool
    schedule: Schedule
    vols: FlatVol | VolTable  # as read at this option's strike, and held under every bump
    baskets: Baskets  # the open fixings, in one row; empty for a continuous average
    on_spot: bool  # if not, on a curve, which a spot's shifted forwards are too
    normal: bool  # prices are Gaussian

    @property
    def features(self) -> tuple[ExerciseStyle, StrikeKind, AverageKind]:
        """The option's style, kind of strike and kind of average, by which a method says what it prices."""
        return (
            _AMERICAN if self.american else _EUROPEAN,
            _FLOATING if self.floating else _FIXED,
            _GEOMETRIC if self.geometric else _ARITHMETIC,
        )

    @property
    def past_contribution(self) -> float:
        """What the prices that have fixed add to an arithmetic average: their weight times their mean."""
        return self.schedule.fixed_weight * self.schedule.past_average

    def expected_average(self) -> float:
        """The mean of an arithmetic average of fixings, past and open, which is its swap price."""
        return self.past_contribution + float(self.baskets.weights @ self.baskets.forwards[0])

    def price_on_fixings(self, kernel: BasketPricer) -> float:
        """The price of a European fixed strike on arithmetic fixings. What has fixed is taken off the strike."""
        value = kernel(self.baskets, np.array([self.K - self.past_contribution]), self.sign).item()
        return math.exp(-self.r * self.T) * value

    def exposure(self) -> Exposure:
        """The years of the spot's drift and variance that a geometric average on this schedule takes in."""
        schedule = self.schedule
        if schedule.start is None:
            return geometric.of_fixings(schedule.times, schedule.weights, self.T)
        return geometric.of_continuous(schedule.start, self.T - schedule.start, 1 - schedule.fixed_weight)


def resolve(option: Option, market: Market) -> Resolved:
    """The option in this market. Refuses past prices, forwards or vols that do not suit its fixings or its model."""
    averaging, payment, K, sign, american, floating, is_geometric = option
    if averaging.start is None:
        schedule = schedule_of_fixings(averaging, is_geometric, market)
    else:
        schedule = continuous_schedule(averaging.start, option, market)
    if schedule.past_average <= 0 and (american or floating):
        raise OutOfRange(f"past averages {schedule.past_average:g}: an American or floating option needs it above 0")

    vols = market.vols
    if isinstance(vols, Smile):
        vols = vols.vols_for(*smile_arguments(market, schedule, K)) if len(schedule.times) else FlatVol(0.0)
    baskets = baskets_in(market, vols, schedule) if schedule.start is None else _NO_FIXINGS
    sigma = vols.sigma if isinstance(vols, FlatVol) else _last_fixings_vol(schedule, baskets)

    if isinstance(market.forwards, SpotForwards) and not market.forwards.shift:
        on_spot = True
        S, q, _ = market.forwards
    else:
        on_spot = False
        S, q = _forward_for_scale(baskets, market.normal), market.r
    T = market.years_to(payment) - market.elapsed
    r, normal = market.r, market.normal
    return Resolved(
        S, K, r, q, sigma, T, sign, american, floating, is_geometric, schedule, vols, baskets, on_spot, normal
    )


def restruck(like: Resolved, K: float, sign: float, vols: FlatVol | VolTable) -> Resolved:
    """What `resolve` gives for an option on fixings that differs from this one only in its strike, its sign and perhaps
    its one vol. It shares the schedule and the forwards, which take most of the time."""
    S, _, r, q, sigma, T, _, american, floating, is_geometric, schedule, old_vols, baskets, on_spot, normal = like
    if vols is not old_vols:
        assert isinstance(vols, FlatVol)
        sigma = vols.sigma
        variances, scales = vols.variances(schedule.when, schedule.times, NO_BUMP)
        baskets = Baskets(baskets.weights, baskets.forwards, variances, scales, baskets.contracts, baskets.correlation)
    return Resolved(
        S, K, r, q, sigma, T, sign, american, floating, is_geometric, schedule, vols, baskets, on_spot, normal
    )


def smile_arguments(market: Market, schedule: Schedule, strike: float) -> tuple[float, float, OpenFixings]:
    """The arguments with which a smile is read: the effective strike, the mean open forward, and the open fixings."""
    [forwards], contracts = market.forwards.at(schedule.when, schedule.times, market.r, NO_BUMP)
    weights = schedule.weights / (1 - schedule.fixed_weight)
    fixings = OpenFixings(schedule.when, schedule.times, weights, contracts, market.correlation)
    return schedule.effective_strike(strike), float(weights @ forwards), fixings


def baskets_in(market: Market, vols: FlatVol | VolTable, schedule: Schedule, bumps: Array = NO_BUMP) -> Baskets:
    """The open fixings on the market's forwards and these vols, in a row for each bump."""
    forwards, contracts = market.forwards.at(schedule.when, schedule.times, market.r, bumps)
    variances, scales = vols.variances(schedule.when, schedule.times, bumps)
    return Baskets(schedule.weights, forwards, variances, scales, contracts, market.correlation)


def _last_fixings_vol(schedule: Schedule, baskets: Baskets) -> float:
    """The vol of the last fixing; 0 if that is today's, or has fixed."""
    time = schedule.times.item(-1) if len(schedule.times) else 0.0
    return math.sqrt(baskets.variances.item(-1) / time) if time else 0.0


def _forward_for_scale(baskets: Baskets, is_normal: bool) -> float:
    """The price that stands for a spot on a curve: the lowest open forward, which no bump may take to 0.

    It is refused at or below 0. The normal model takes the largest in size instead. With nothing to go by, it is 1.
    """
    [forwards] = baskets.forwards.tolist()
    if is_normal:
        return max(map(abs, forwards), default=0.0) or 1.0
    lowest = min(forwards, default=1.0)
    if lowest <= 0:
        raise OutOfRange(f"forward is {lowest:g}: for a price at or below 0 use model normal")
    return lowest
