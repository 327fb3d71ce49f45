"""An option's average as it stands today: what has fixed, and what is still open. Times are years from today."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.averaging import Averaging
from xlasian.core.forwards import SpotForwards
from xlasian.core.market import Market
from xlasian.core.option import Option
from xlasian.core.units import INSTANT, Array
from xlasian.errors import BadValue, OutOfRange

_EMPTY = np.empty(0)


class Schedule(NamedTuple):
    """An average as it stands today: a part that has fixed, and an open part to come. Their weights sum to 1."""

    fixed_weight: float  # the weight of the part that has fixed
    past_average: float  # that part's average, arithmetic or geometric as the option is; 1 if nothing has fixed
    start: float | None = None  # when the open part of a continuous average begins; None with fixings
    times: Array = _EMPTY  # of the open fixings, rising; one at time 0 is today's price
    weights: Array = _EMPTY  # of the open fixings
    when: Array = _EMPTY  # the open fixings, on the market's clock
    fixes_today: bool = False  # a fixing falls today, whether or not its price is known yet

    @property
    def allows_exercise_today(self) -> bool:
        """Whether an American option can be exercised now: on a fixing, or during a continuous average."""
        return self.fixes_today or self.start == 0

    def effective_strike(self, strike: float) -> float:
        """What the open part must average for the whole to be the strike; the strike itself if nothing is open."""
        return (
            (strike - self.fixed_weight * self.past_average) / (1 - self.fixed_weight)
            if self.fixed_weight < 1
            else strike
        )


_CONTINUOUS_FROM_TODAY = Schedule(fixed_weight=0.0, past_average=1.0, start=0.0)


def schedule_of_fixings(averaging: Averaging, is_geometric: bool, market: Market) -> Schedule:
    """The schedule of an average of fixings: those that have a past price have fixed, and the rest are open."""
    when, weights = averaging.when, averaging.weights
    past_prices = market.history.prices(when, market.today)
    times = market.years_to(when)
    if times.item(0) > INSTANT and not market.elapsed:  # every fixing is open, and no time needs adjusting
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


def continuous_schedule(start: float, option: Option, market: Market) -> Schedule:
    """The schedule of a continuous average, which is always in years and on one spot.

    Refuses one that has begun without its average so far, or has past prices without having begun.
    """
    T, past = option.payment, market.history.in_order
    has_begun = start < -INSTANT or (start < 0 and len(past) > 0)
    if has_begun:
        if len(past) != 1:
            mistake = "a list" if past else "blank"
            raise BadValue(f"past is {mistake}, but averaging began {-start:g} years ago: give the average so far")
        if not T:  # it expires today, so all of it has fixed
            return Schedule(1.0, _past_average(past, [1.0], option.geometric), fixes_today=True)
        return _continuous_under_way(-start, past[0], option, market)
    if past:
        raise BadValue("past is given, but averaging has not begun: make start negative, or leave past blank")
    if start >= T or not T:  # a period of no length is one fixing, at expiry
        return schedule_of_fixings(Averaging(np.array([T]), np.ones(1)), option.geometric, market)
    if start > 0:
        return Schedule(0.0, 1.0, start - market.elapsed)
    if market.elapsed:
        return _continuous_under_way(0.0, None, option, market)
    return _CONTINUOUS_FROM_TODAY


def _continuous_under_way(years_past: float, past_average: float | None, option: Option, market: Market) -> Schedule:
    """The schedule of a continuous average that began `years_past` ago.

    Any time that a bump has let pass counts as fixed too, at today's spot.
    """
    assert isinstance(market.forwards, SpotForwards)
    spot = market.forwards.S
    prices = [spot if past_average is None else past_average, spot]
    average = _past_average(prices, [years_past, market.elapsed], option.geometric)
    fixed_weight = (years_past + market.elapsed) / (option.payment + years_past)
    return Schedule(fixed_weight, average, 0.0)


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
