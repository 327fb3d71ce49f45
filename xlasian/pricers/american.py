"""The true American price: quadrature on the grids of `american_grids`, extrapolated if the average is continuous."""

import math
from functools import partial

from xlasian.core import deterministic, early_exercise
from xlasian.core.cost import Cost
from xlasian.core.resolved import Resolved
from xlasian.errors import OutOfRange
from xlasian.pricers import american_grids
from xlasian.pricers.american_grids import COARSE_STRIDE, FINE_STRIDE, MIDDLE_STRIDE, STRIDES, TO_LIMIT, AmericanGrids
from xlasian.pricers.kernels.american import fixed, floating
from xlasian.pricers.kernels.american.states import FixedStrikeModel, Summand
from xlasian.pricers.plan import ROUGH_NOISE, Plan

# Past these the grids grow without bound.
MAX_DEVIATION = 6.0  # σ√T
_MAX_GROWTH = 20.0  # |r − q| T
_ROUNDING = 1e-9  # so that the last trial of a search for the vol, at the limit itself, is accepted


def plan(option: Resolved, european: Plan, finer: float = 1.0) -> Plan:
    """The plan for an American option, given that for its European twin. `finer` refines every grid."""
    if not option.T:
        return Plan(Cost(), deterministic.price)
    _check_within_reach(option)
    grids = american_grids.choose_grids(option, finer)
    finest_dates = american_grids.dates(option, grids, FINE_STRIDE)
    finest_run = american_grids.cost(finest_dates, option.sigma, grids.fineness, option.floating)
    seconds = european.cost.seconds + finest_run.seconds * american_grids.relative_cost(_strides_run(grids))
    return Plan(Cost(seconds, finest_run.memory), partial(_price, european, grids), is_rough=True, noise=ROUGH_NOISE)


def _check_within_reach(option: Resolved) -> None:
    """Refuses an option whose deviation or growth is too large for the grids."""
    deviation = option.sigma * math.sqrt(option.T)
    growth = abs(option.r - option.q) * option.T
    if deviation > MAX_DEVIATION + _ROUNDING or growth > _MAX_GROWTH:
        raise OutOfRange(
            f"sigma = {option.sigma:g}, r - q = {option.r - option.q:g} and T = {option.T:g} are too much for an "
            f"American price: keep sigma × √T within {MAX_DEVIATION:g} and (r - q) × T within {_MAX_GROWTH:g}, "
            "or use ASIAN_TREE"
        )


def _strides_run(grids: AmericanGrids) -> tuple[int, ...]:
    """The stride of each run of the quadrature that one price takes."""
    if grids.shares is None:
        return (FINE_STRIDE,)
    if grids.just_begun:  # the handicaps take two more
        return (*STRIDES, COARSE_STRIDE, MIDDLE_STRIDE)
    return STRIDES


def _price(european: Plan, grids: AmericanGrids, option: Resolved) -> float:
    """The American price. The European one is exact, so it is a floor that the grids' error could otherwise cross."""
    if deterministic.is_deterministic(option):
        return deterministic.price(option)
    return max(by_quadrature(option, grids), european.price(option._replace(american=False)))


def by_quadrature(option: Resolved, grids: AmericanGrids) -> float:
    """The American price on these grids, without the floor of the European price."""
    if grids.shares is None:
        return _value(option, grids, FINE_STRIDE)
    options = _handicapped(option, grids) if grids.just_begun else [option] * len(STRIDES)
    values = [_value(for_set, grids, stride) for for_set, stride in zip(options, STRIDES, strict=True)]
    return max(float(TO_LIMIT @ values), early_exercise.payoff_today(option))


def _handicapped(option: Resolved, grids: AmericanGrids) -> list[Resolved]:
    """For each set of dates, the option with its past moved so that exercise today loses what that set loses later.

    With a short past the choice is between exercise at once and a fresh option, which each set undervalues in 1/n. Left
    alone, the sets would choose differently, and could not be extrapolated. The handicap is in 1/n too, so it cancels.
    """
    as_if_fresh = _with_past(option, option.S)
    coarse = _holding_value(as_if_fresh, grids, COARSE_STRIDE)
    middle = _holding_value(as_if_fresh, grids, MIDDLE_STRIDE)
    loss = (middle - coarse) / (COARSE_STRIDE - MIDDLE_STRIDE)  # for each unit of stride
    so_far = option.schedule.past_average
    if 2 * COARSE_STRIDE * abs(loss) > so_far:  # the past would near 0, which is also too far off for a close choice
        loss = 0.0
    direction = option.sign if option.floating else -option.sign  # in which the average makes exercise pay less
    return [_with_past(option, so_far + direction * loss * stride) for stride in STRIDES]


def _with_past(option: Resolved, so_far: float) -> Resolved:
    """The option with another average so far."""
    return option._replace(schedule=option.schedule._replace(past_average=so_far))


def _value(option: Resolved, grids: AmericanGrids, stride: int) -> float:
    """The option's value on one set of dates: the better of holding it and exercising today."""
    return max(_holding_value(option, grids, stride), early_exercise.payoff_today(option))


def _holding_value(option: Resolved, grids: AmericanGrids, stride: int) -> float:
    """The value of not exercising today, on one set of dates. The kernels work with a spot of 1."""
    dates, fineness = american_grids.dates(option, grids, stride), grids.fineness
    r, q, sigma = option.r, option.q, option.sigma
    if option.floating:
        return option.S * floating.holding_value(dates, r, q, sigma, option.sign, option.geometric, fineness.spots)
    summand = Summand.LOGARITHM if option.geometric else Summand.PRICE
    model = FixedStrikeModel(summand, option.K / option.S, option.sign, r, drift=r - q - sigma**2 / 2, sigma=sigma)
    return option.S * fixed.holding_value(dates, model, fineness)
