"""The plans of the methods that are formulas, which take a pass or two over the fixings."""

from xlasian.core.cost import Cost
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.papers import kemna_vorst, turnbull_wakeman
from xlasian.papers.kernels import two_moments
from xlasian.pricers import european
from xlasian.pricers.kernels import curran, normal
from xlasian.pricers.plan import Plan

_PAIR_BYTES = 8.0  # the covariance of two contracts


def tw_plan(option: Resolved) -> Plan:
    """The plan for Turnbull and Wakeman's approximation: a lognormal with the average's first two moments."""
    if option.schedule.start is not None:
        return Plan(Cost(), turnbull_wakeman.price)
    contracts = option.baskets.contracts  # by fixing, rising
    fixings = len(contracts)
    most_contracts = min(contracts.item(-1) - contracts.item(0) + 1, fixings) if fixings else 0
    seconds = fixings * (SECONDS.fixing + SECONDS.moment * most_contracts / 2)
    return european.plan(option, two_moments.values, Cost(seconds, _PAIR_BYTES * most_contracts**2))


def curran_plan(option: Resolved) -> Plan:
    """The plan for Curran's lower bound."""
    return european.plan(option, curran.values, Cost(SECONDS.curran_fixing * european.fixing_count(option)))


def normal_plan(option: Resolved) -> Plan:
    """The plan for Bachelier's formula, which is exact under the normal model."""
    return european.plan(option, normal.values, Cost(SECONDS.fixing * european.fixing_count(option)))


def geometric_plan(option: Resolved) -> Plan:
    """The plan for Kemna and Vorst's formula, which is exact for a European option on a geometric average."""
    return Plan(Cost(SECONDS.fixing * len(option.schedule.times)), kemna_vorst.price)
