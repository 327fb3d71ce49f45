"""The methods that a price may be asked for by."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from xlasian.core.applicability import check_applies
from xlasian.core.resolved import Resolved
from xlasian.pricers import american, closed_forms, exact, simulation
from xlasian.pricers.plan import Plan


class PricingMethod(StrEnum):
    EXACT = "exact"
    TW = "tw"
    CURRAN = "curran"
    MC = "mc"


class Pricer(NamedTuple):
    plan: Callable[[Resolved], Plan]
    needs: tuple[str, ...] = ()


def true_price(option: Resolved, finer: float = 1.0) -> Plan:
    european = closed_forms.geometric_plan(option) if option.geometric else exact.plan(option)
    return american.plan(option, european, finer) if option.american else european


PRICERS = {
    PricingMethod.EXACT: Pricer(true_price),
    PricingMethod.TW: Pricer(closed_forms.tw_plan, ("European", "fixed", "arithmetic")),
    PricingMethod.CURRAN: Pricer(closed_forms.curran_plan, ("European", "arithmetic")),
    PricingMethod.MC: Pricer(simulation.plan, ("European",)),
}


def plan(option: Resolved, method: PricingMethod) -> Plan:
    """Every method is exact under the normal model, and on a table once everything has fixed."""
    if option.normal or not (option.on_spot or len(option.schedule.times)):
        return closed_forms.normal_plan(option)
    check_applies(PRICERS, method, option)
    return PRICERS[method].plan(option)
