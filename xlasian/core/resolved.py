"""An option and a market, resolved into the one form that every method reads. Times are years from today."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.averaging import Averaging
from xlasian.core.forwards import Underlying
from xlasian.core.kernels import geometric
from xlasian.core.kernels.basket import ALIKE, Baskets
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.kernels.geometric import Exposure
from xlasian.core.kernels.smile_reading import OpenFixings
from xlasian.core.market import Market
from xlasian.core.option import Option
from xlasian.core.smile import Smile
from xlasian.core.units import INSTANT, Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.errors import BadValue, OutOfRange

Kernel = Callable[[Baskets, Array, float], Array]  # from strikes and a sign, to undiscounted values by row and strike

_NONE = np.empty(0)
_NO_FIXINGS = Baskets(_NONE, np.empty((1, 0)), np.empty((1, 0)), ALIKE, np.empty(0, np.int64), 1.0)


class Schedule(NamedTuple):
    """The average as a known part and a part to come, whose weights sum to 1."""

    fixed: float  # the weight of what is known
    so_far: float  # its average, arithmetic or geometric as the option is; 1 if nothing is known
    start: float | None = None  # when the open part of a continuous average begins; None with fixings
    times: Array = _NONE  # of the open fixings, rising; one at time 0 is today's price
    weights: Array = _NONE
    when: Array = _NONE  # the same fixings, on the market's clock
    fixes_today: bool = False  # so that an American option can be exercised

    def effective_strike(self, strike: float) -> float:
        """What the open part must average for the whole to be the strike."""
        return (strike - self.fixed * self.so_far) / (1 - self.fixed) if self.fixed < 1 else strike


_FROM_TODAY = Schedule(fixed=0.0, so_far=1.0, start=0.0)


class Resolved(NamedTuple):
    """On a spot with one vol, S, q and sigma are the whole market. A table is in `baskets` alone, and then they give
    only its scale: an open forward, r, and the vol of the last fixing."""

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
    baskets: Baskets  # the open fixings, in one row
    on_spot: bool
    normal: bool

    @property
    def features(self) -> tuple[str, str, str]:
        """The words by which a method says what it prices."""
        return (
            "American" if self.american else "European",
            "floating" if self.floating else "fixed",
            "geometric" if self.geometric else "arithmetic",
        )

    @property
    def known(self) -> float:
        """What the past adds to an arithmetic average."""
        return self.schedule.fixed * self.schedule.so_far

    def expected_average(self) -> float:
        """Of an arithmetic one with fixings."""
        return self.known + float(self.baskets.weights @ self.baskets.forwards[0])

    def price_on_fixings(self, kernel: Kernel) -> float:
        """The price of a European fixed strike on arithmetic fixings. What is known moves the strike."""
        value = kernel(self.baskets, np.array([self.K - self.known]), self.sign).item()
        return math.exp(-self.r * self.T) * value

    def exposure(self) -> Exposure:
        schedule = self.schedule
        if schedule.start is None:
            return geometric.of_fixings(schedule.times, schedule.weights, self.T)
        return geometric.of_continuous(schedule.start, self.T - schedule.start, 1 - schedule.fixed)


def resolve(option: Option, market: Market) -> Resolved:
    averaging, payment, K, sign, american, floating, is_geometric = option
    if averaging.start is None:
        schedule = _of_fixings(averaging, is_geometric, market)
    else:
        schedule = _of_continuous(averaging.start, option, market)
    if schedule.so_far <= 0 and (american or floating):
        raise OutOfRange(f"past averages {schedule.so_far:g}: an American or floating option needs it above 0")
    vols = market.vols
    if isinstance(vols, Smile):
        vols = vols.at(*smile_reading(market, schedule, K)) if len(schedule.times) else FlatVol(0.0)
    baskets = baskets_in(market, vols, schedule) if schedule.start is None else _NO_FIXINGS
    sigma = vols.sigma if isinstance(vols, FlatVol) else _last_vol(schedule, baskets)
    on_spot = False
    if isinstance(market.forwards, Underlying):
        on_spot = True
        S, q = market.forwards
    else:
        S, q = _level(baskets, market.normal), market.r
    T = market.years_to(payment) - market.elapsed
    return Resolved(
        S,
        K,
        market.r,
        q,
        sigma,
        T,
        sign,
        american,
        floating,
        is_geometric,
        schedule,
        vols,
        baskets,
        on_spot,
        market.normal,
    )


def smile_reading(market: Market, schedule: Schedule, strike: float) -> tuple[float, float, OpenFixings]:
    """What a smile is read by: the effective strike, the mean of the open forwards, and their fixings."""
    [forwards], contracts = market.forwards.at(schedule.when, schedule.times, market.r, NO_BUMP)
    weights = schedule.weights / (1 - schedule.fixed)
    fixings = OpenFixings(schedule.when, schedule.times, weights, contracts, market.correlation)
    return schedule.effective_strike(strike), float(weights @ forwards), fixings


def baskets_in(market: Market, vols: FlatVol | VolTable, schedule: Schedule, moves: Array = NO_BUMP) -> Baskets:
    """The open fixings, in a row for each move of the market."""
    forwards, contracts = market.forwards.at(schedule.when, schedule.times, market.r, moves)
    variances, scales = vols.variances(schedule.when, schedule.times, moves)
    return Baskets(schedule.weights, forwards, variances, scales, contracts, market.correlation)


def _last_vol(schedule: Schedule, baskets: Baskets) -> float:
    time = schedule.times.item(-1) if len(schedule.times) else 0.0
    return math.sqrt(baskets.variances.item(-1) / time) if time else 0.0


def _level(baskets: Baskets, normal: bool) -> float:
    """The lowest open forward, which no bump may take to 0; under the normal model the largest in size. Or else 1."""
    forwards = baskets.forwards.tolist()[0]
    if normal:
        return max(map(abs, forwards), default=0.0) or 1.0
    if (lowest := min(forwards, default=1.0)) <= 0:
        raise OutOfRange(f"forward is {lowest:g}: for a price at or below 0 use model normal")
    return lowest


def _mean(prices: Sequence[float], weights: Sequence[float], is_geometric: bool) -> float:
    if is_geometric and min(prices) <= 0:
        raise OutOfRange(f"past has {min(prices):g}: a geometric average needs prices above 0")
    if not (whole := sum(weights)):
        return 1.0
    terms = map(math.log, prices) if is_geometric else prices
    mean = sum(weight / whole * term for weight, term in zip(weights, terms, strict=True))
    return math.exp(mean) if is_geometric else mean


def _of_fixings(averaging: Averaging, is_geometric: bool, market: Market) -> Schedule:
    when, weights = averaging.when, averaging.weights
    prices = market.history.prices(when, market.today)
    times = market.years_to(when)
    if times.item(0) > INSTANT and not market.elapsed:
        return Schedule(0.0, 1.0, None, times, weights, when)

    if 0.0 in prices and not market.normal:
        market.history.refuse_zero(when, prices, is_dated=bool(market.value_date))
    known = len(prices)
    fixed = weights[:known].tolist()
    so_far = _mean(prices, fixed, is_geometric) if known else 1.0
    # As time passes today's fixing is held, and its chance of exercise is gone.
    fixes_today = not market.elapsed and bool((abs(times) <= INSTANT).any())
    times = np.where(times > INSTANT, times - market.elapsed, 0.0)
    return Schedule(math.fsum(fixed), so_far, None, times[known:], weights[known:], when[known:], fixes_today)


def _of_continuous(start: float, option: Option, market: Market) -> Schedule:
    """Such an option is always in years, on one spot."""
    T, past = option.payment, market.history.in_order
    if start < -INSTANT or (start < 0 and past):
        if len(past) != 1:
            got = "a list" if past else "blank"
            raise BadValue(f"past is {got}, but averaging began {-start:g} years ago: give the average so far")
        if not T:
            return Schedule(1.0, _mean(past, [1.0], option.geometric), fixes_today=True)
    elif past:
        raise BadValue("past is given, but averaging has not begun: make start negative, or leave past blank")
    elif start >= T or not T:
        return _of_fixings(Averaging(np.array([T]), np.ones(1)), option.geometric, market)
    elif start > 0:
        return Schedule(0.0, 1.0, start - market.elapsed)
    elif not market.elapsed:
        return _FROM_TODAY

    # Under way: the time that has elapsed accrues at the spot.
    assert isinstance(market.forwards, Underlying)
    spans = [-start if past else 0.0, market.elapsed]
    so_far = _mean([past[0] if past else market.forwards.S, market.forwards.S], spans, option.geometric)
    return Schedule(sum(spans) / (T + spans[0]), so_far, 0.0)
