"""The methods that a price may be asked for by."""

from collections.abc import Callable
from typing import NamedTuple

from xlasian.core.applicability import check_applies
from xlasian.core.resolved import Resolved
from xlasian.pricers import american, closed_forms, exact, simulation
from xlasian.pricers.plan import Plan


class Pricer(NamedTuple):
    plan: Callable[[Resolved], Plan]
    needs: tuple[str, ...] = ()


def true_price(option: Resolved, finer: float = 1.0) -> Plan:
    european = closed_forms.geometric_plan(option) if option.geometric else exact.plan(option)
    return american.plan(option, european, finer) if option.american else european


PRICERS = {
    "exact": Pricer(true_price),
    "tw": Pricer(closed_forms.tw_plan, ("European", "fixed", "arithmetic")),
    "curran": Pricer(closed_forms.curran_plan, ("European", "arithmetic")),
    "mc": Pricer(simulation.plan, ("European",)),
}


def plan(option: Resolved, method: str) -> Plan:
    """Every method is exact under the normal model, and on a table once everything has fixed."""
    if option.normal or not (option.on_spot or len(option.schedule.times)):
        return closed_forms.normal_plan(option)
    check_applies(PRICERS, method, option)
    return PRICERS[method].plan(option)
