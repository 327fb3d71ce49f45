"""An option and a market, resolved into the one form that every method reads. Times are years from today.

Every price passes through `resolve`, so its tuples are built by position, which is quicker than by name.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.averaging import Averaging
from xlasian.core.forwards import Underlying
from xlasian.core.kernels import geometric
from xlasian.core.kernels.basket import EQUAL_SCALES, Baskets
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.kernels.geometric import Exposure
from xlasian.core.kernels.smile_reading import OpenFixings
from xlasian.core.market import Market
from xlasian.core.option import AverageKind, ExerciseStyle, Option, StrikeKind
from xlasian.core.smile import Smile
from xlasian.core.units import INSTANT, Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.errors import BadValue, OutOfRange

# Takes baskets, strikes and a sign, and gives undiscounted values by row and strike.
Kernel = Callable[[Baskets, Array, float], Array]

_EMPTY = np.empty(0)
_NO_FIXINGS = Baskets(_EMPTY, np.empty((1, 0)), np.empty((1, 0)), EQUAL_SCALES, np.empty(0, np.int64), 1.0)

# Looked up once, since a formula takes only microseconds.
_AMERICAN, _EUROPEAN = ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN
_FLOATING, _FIXED = StrikeKind.FLOATING, StrikeKind.FIXED
_GEOMETRIC, _ARITHMETIC = AverageKind.GEOMETRIC, AverageKind.ARITHMETIC


class Schedule(NamedTuple):
    """An average as it stands today: a part that has fixed, and an open part to come. Their weights sum to 1."""

    fixed: float  # the weight of the part that has fixed
    so_far: float  # that part's average, arithmetic or geometric as the option is; 1 if nothing has fixed
    start: float | None = None  # when the open part of a continuous average begins; None with fixings
    times: Array = _EMPTY  # of the open fixings, rising; one at time 0 is today's price
    weights: Array = _EMPTY  # of the open fixings
    when: Array = _EMPTY  # the open fixings, on the market's clock
    fixes_today: bool = False  # whether or not today's price is known yet

    @property
    def allows_exercise_today(self) -> bool:
        """Whether an American option can be exercised now: on a fixing, or during a continuous average."""
        return self.fixes_today or self.start == 0

    def effective_strike(self, strike: float) -> float:
        """What the open part must average for the whole to be the strike; the strike itself if nothing is open."""
        return (strike - self.fixed * self.so_far) / (1 - self.fixed) if self.fixed < 1 else strike


_CONTINUOUS_FROM_TODAY = Schedule(fixed=0.0, so_far=1.0, start=0.0)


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
    on_spot: bool  # if not, on a curve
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
    def known(self) -> float:
        """What the prices that have fixed add to an arithmetic average: their weight times their mean."""
        return self.schedule.fixed * self.schedule.so_far

    def expected_average(self) -> float:
        """The mean of an arithmetic average of fixings, past and open, which is its swap price."""
        return self.known + float(self.baskets.weights @ self.baskets.forwards[0])

    def price_on_fixings(self, kernel: Kernel) -> float:
        """The price of a European fixed strike on arithmetic fixings. What has fixed is taken off the strike."""
        value = kernel(self.baskets, np.array([self.K - self.known]), self.sign).item()
        return math.exp(-self.r * self.T) * value

    def exposure(self) -> Exposure:
        """The years of the spot's drift and variance that a geometric average on this schedule takes in."""
        schedule = self.schedule
        if schedule.start is None:
            return geometric.of_fixings(schedule.times, schedule.weights, self.T)
        return geometric.of_continuous(schedule.start, self.T - schedule.start, 1 - schedule.fixed)


def resolve(option: Option, market: Market) -> Resolved:
    """The option in this market. Refuses past prices, forwards or vols that do not suit its fixings or its model."""
    averaging, payment, K, sign, american, floating, is_geometric = option
    if averaging.start is None:
        schedule = _schedule_of_fixings(averaging, is_geometric, market)
    else:
        schedule = _continuous_schedule(averaging.start, option, market)
    if schedule.so_far <= 0 and (american or floating):
        raise OutOfRange(f"past averages {schedule.so_far:g}: an American or floating option needs it above 0")

    vols = market.vols
    if isinstance(vols, Smile):
        vols = vols.vols_for(*smile_reading(market, schedule, K)) if len(schedule.times) else FlatVol(0.0)
    baskets = baskets_in(market, vols, schedule) if schedule.start is None else _NO_FIXINGS
    sigma = vols.sigma if isinstance(vols, FlatVol) else _last_fixings_vol(schedule, baskets)

    if isinstance(market.forwards, Underlying):
        on_spot = True
        S, q = market.forwards
    else:
        on_spot = False
        S, q = _forward_for_scale(baskets, market.normal), market.r
    T = market.years_to(payment) - market.elapsed
    r, normal = market.r, market.normal
    return Resolved(
        S, K, r, q, sigma, T, sign, american, floating, is_geometric, schedule, vols, baskets, on_spot, normal
    )


def smile_reading(market: Market, schedule: Schedule, strike: float) -> tuple[float, float, OpenFixings]:
    """The arguments with which a smile is read: the effective strike, the open fixings' mean forward, and those."""
    [forwards], contracts = market.forwards.at(schedule.when, schedule.times, market.r, NO_BUMP)
    weights = schedule.weights / (1 - schedule.fixed)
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
    forwards = baskets.forwards.tolist()[0]
    if is_normal:
        return max(map(abs, forwards), default=0.0) or 1.0
    lowest = min(forwards, default=1.0)
    if lowest <= 0:
        raise OutOfRange(f"forward is {lowest:g}: for a price at or below 0 use model normal")
    return lowest


def _past_average(prices: Sequence[float], weights: Sequence[float], is_geometric: bool) -> float:
    """The weighted average of past prices; 1 if they have no weight. Refuses a geometric one of a price not above 0."""
    if is_geometric and min(prices) <= 0:
        raise OutOfRange(f"past has {min(prices):g}: a geometric average needs prices above 0")
    total_weight = sum(weights)
    if not total_weight:
        return 1.0
    summands = map(math.log, prices) if is_geometric else prices
    mean = sum(weight / total_weight * summand for weight, summand in zip(weights, summands, strict=True))
    return math.exp(mean) if is_geometric else mean


def _schedule_of_fixings(averaging: Averaging, is_geometric: bool, market: Market) -> Schedule:
    """The fixings, split into those that have a past price and those still open."""
    when, weights = averaging.when, averaging.weights
    past_prices = market.history.prices(when, market.today)
    times = market.years_to(when)
    if times.item(0) > INSTANT and not market.elapsed:  # all are open, as they stand
        return Schedule(0.0, 1.0, None, times, weights, when)

    if 0.0 in past_prices and not market.normal:
        market.history.refuse_zero(when, past_prices, is_dated=bool(market.value_date))
    first_open = len(past_prices)
    past_weights = weights[:first_open].tolist()
    fixed_weight = math.fsum(past_weights)
    average = _past_average(past_prices, past_weights, is_geometric) if past_prices else 1.0

    # When a bump puts the clock on, today's fixing is held at time 0, but its chance of exercise is gone.
    fixes_today = not market.elapsed and bool((abs(times) <= INSTANT).any())
    times = np.where(times > INSTANT, times - market.elapsed, 0.0)
    return Schedule(
        fixed_weight, average, None, times[first_open:], weights[first_open:], when[first_open:], fixes_today
    )


def _continuous_schedule(start: float, option: Option, market: Market) -> Schedule:
    """The schedule of a continuous average, which is always in years and on one spot.

    Refuses one that has begun without its average so far, or has past prices without having begun.
    """
    T, past = option.payment, market.history.in_order
    has_begun = start < -INSTANT or (start < 0 and past)
    if has_begun:
        if len(past) != 1:
            mistake = "a list" if past else "blank"
            raise BadValue(f"past is {mistake}, but averaging began {-start:g} years ago: give the average so far")
        if not T:
            return Schedule(1.0, _past_average(past, [1.0], option.geometric), fixes_today=True)
        return _continuous_under_way(-start, past[0], option, market)
    if past:
        raise BadValue("past is given, but averaging has not begun: make start negative, or leave past blank")
    if start >= T or not T:  # a period of no length is one fixing, at expiry
        return _schedule_of_fixings(Averaging(np.array([T]), np.ones(1)), option.geometric, market)
    if start > 0:
        return Schedule(0.0, 1.0, start - market.elapsed)
    if market.elapsed:
        return _continuous_under_way(0.0, None, option, market)
    return _CONTINUOUS_FROM_TODAY


def _continuous_under_way(years_past: float, past_average: float | None, option: Option, market: Market) -> Schedule:
    """The schedule of a continuous average that began so many years ago. Time that a bump adds accrues at the spot."""
    assert isinstance(market.forwards, Underlying)
    spot = market.forwards.S
    prices = [spot if past_average is None else past_average, spot]
    average = _past_average(prices, [years_past, market.elapsed], option.geometric)
    fixed_weight = (years_past + market.elapsed) / (option.payment + years_past)
    return Schedule(fixed_weight, average, 0.0)
