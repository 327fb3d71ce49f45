"""The methods that take a pass or two over the fixings."""

import math

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.core.kernels.black import black
from xlasian.core.resolved import Resolved
from xlasian.papers.kernels import two_moments
from xlasian.pricers import european
from xlasian.pricers.kernels import curran, normal
from xlasian.pricers.plan import Plan

_PAIR_BYTES = 8.0  # the covariance of two contracts


def tw_price(option: Resolved) -> float:
    start = option.schedule.start
    if start is None:
        return european.price(two_moments.values, option)
    amount = option.S * (1 - option.schedule.fixed)
    value = two_moments.continuous(
        amount, option.r - option.q, option.sigma, start, option.T - start, option.K - option.known, option.sign
    )
    return math.exp(-option.r * option.T) * value


def tw_plan(option: Resolved) -> Plan:
    if option.schedule.start is not None:
        return Plan(Cost(), tw_price)
    contracts = option.baskets.contracts
    count = min(contracts.item(-1) - contracts.item(0) + 1, len(contracts)) if len(contracts) else 0
    seconds = len(contracts) * (SECONDS.fixing + SECONDS.moment * count / 2)
    return european.plan(option, two_moments.values, Cost(seconds, _PAIR_BYTES * count**2))


def curran_plan(option: Resolved) -> Plan:
    return european.plan(option, curran.values, Cost(SECONDS.curran_fixing * european.fixings(option)))


def normal_plan(option: Resolved) -> Plan:
    return european.plan(option, normal.values, Cost(SECONDS.fixing * european.fixings(option)))


def geometric_price(option: Resolved) -> float:
    schedule, exposure = option.schedule, option.exposure()
    carry, variance = option.r - option.q, option.sigma**2
    mean = option.S * (schedule.so_far / option.S) ** schedule.fixed * exposure.mean(carry, option.sigma)
    if option.floating:
        final = option.S * math.exp(carry * option.T)
        value = black(final, mean, variance * exposure.fixed_squared, option.sign)
    else:
        value = black(mean, option.K, variance * exposure.open_squared, option.sign)
    return math.exp(-option.r * option.T) * value


def geometric_plan(option: Resolved) -> Plan:
    return Plan(Cost(SECONDS.fixing * len(option.schedule.times)), geometric_price)
