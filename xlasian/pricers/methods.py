"""The methods that a price may be asked for by: which options each prices, and how each is planned."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from xlasian.core.applicability import check_applies
from xlasian.core.resolved import Resolved
from xlasian.pricers import american, closed_forms, exact, simulation
from xlasian.pricers.plan import Plan


class PricingMethod(StrEnum):
    """The choices of the argument `method`."""

    EXACT = "exact"  # the true price
    TW = "tw"  # Turnbull and Wakeman's approximation
    CURRAN = "curran"  # Curran's lower bound
    MC = "mc"  # Monte Carlo


class Pricer(NamedTuple):
    """How one method is planned, and which options it prices."""

    plan: Callable[[Resolved], Plan]
    needs: tuple[str, ...] = ()  # the features, of `Resolved.features`, that an option must have


def true_price_plan(option: Resolved, finer: float = 1.0) -> Plan:
    """The plan for any option's true price. `finer` refines an American option's grids, to measure the error."""
    european = closed_forms.geometric_plan(option) if option.geometric else exact.plan(option)
    return american.plan(option, european, finer) if option.american else european


PRICERS = {
    PricingMethod.EXACT: Pricer(true_price_plan),
    PricingMethod.TW: Pricer(closed_forms.tw_plan, ("European", "fixed", "arithmetic")),
    PricingMethod.CURRAN: Pricer(closed_forms.curran_plan, ("European", "arithmetic")),
    PricingMethod.MC: Pricer(simulation.plan, ("European",)),
}


def plan(option: Resolved, method: PricingMethod) -> Plan:
    """The plan for pricing the option by this method. Refuses a method that does not apply.

    Under the normal model, and on a table of forwards once everything has fixed, one exact formula serves every method.
    """
    is_fixed_on_table = not option.on_spot and not len(option.schedule.times)
    if option.normal or is_fixed_on_table:
        return closed_forms.normal_plan(option)
    check_applies(PRICERS, method, option)
    return PRICERS[method].plan(option)
