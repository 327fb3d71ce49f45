"""The methods that take a pass or two over the fixings."""

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.core.resolved import Resolved
from xlasian.papers import kemna_vorst, turnbull_wakeman
from xlasian.papers.kernels import two_moments
from xlasian.pricers import european
from xlasian.pricers.kernels import curran, normal
from xlasian.pricers.plan import Plan

_PAIR_BYTES = 8.0  # the covariance of two contracts


def tw_plan(option: Resolved) -> Plan:
    if option.schedule.start is not None:
        return Plan(Cost(), turnbull_wakeman.price)
    contracts = option.baskets.contracts
    count = min(contracts.item(-1) - contracts.item(0) + 1, len(contracts)) if len(contracts) else 0
    seconds = len(contracts) * (SECONDS.fixing + SECONDS.moment * count / 2)
    return european.plan(option, two_moments.values, Cost(seconds, _PAIR_BYTES * count**2))


def curran_plan(option: Resolved) -> Plan:
    return european.plan(option, curran.values, Cost(SECONDS.curran_fixing * european.fixings(option)))


def normal_plan(option: Resolved) -> Plan:
    return european.plan(option, normal.values, Cost(SECONDS.fixing * european.fixings(option)))


def geometric_plan(option: Resolved) -> Plan:
    return Plan(Cost(SECONDS.fixing * len(option.schedule.times)), kemna_vorst.price)
