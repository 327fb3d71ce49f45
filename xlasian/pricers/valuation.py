"""A trade in a market: each leg resolved and given its method, ready to be costed and priced."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlasian.core.job import Cost
from xlasian.core.market import Market
from xlasian.core.option import Option, OptionLeg, Trade
from xlasian.core.resolved import Resolved, resolve
from xlasian.core.units import Array
from xlasian.pricers import european, methods
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.plan import Plan


class PlannedLeg(NamedTuple):
    quantity: float
    option: Option
    market: Market
    resolved: Resolved
    plan: Plan


class Valuation:
    def __init__(self, trade: Trade, market: Market, method: PricingMethod = PricingMethod.EXACT) -> None:
        self.trade = trade
        self.market = market
        self.method = method
        self.legs = []
        for quantity, option in trade:
            resolved = resolve(option, market)
            self.legs.append(PlannedLeg(quantity, option, market, resolved, methods.plan(resolved, method)))

    @classmethod
    def of(cls, option: Option, market: Market, method: PricingMethod = PricingMethod.EXACT) -> "Valuation":
        """The valuation of one unit of one option."""
        return cls([OptionLeg(1.0, option)], market, method)

    def price(self) -> float:
        return math.fsum([each.quantity * each.plan.price(each.resolved) for each in self.legs])

    def in_market(self, market: Market) -> "Valuation":
        return Valuation(self.trade, market, self.method)

    def ladder(self) -> Callable[[Array], Array] | None:
        """A lone option's price at other strikes, if one run gives them all. It cannot if each has its own vol."""
        if len(self.legs) != 1 or self.market.has_smile:
            return None
        only = self.legs[0]
        return partial(only.plan.ladder, only.resolved) if only.plan.ladder and only.quantity == 1 else None

    def cost(self, runs: Callable[[PlannedLeg], float] = lambda position: 1) -> Cost:
        """Of so many prices of each leg, or a refusal."""
        seconds = memory = 0.0
        for each in self.legs:
            seconds += each.plan.cost.seconds * runs(each)
            memory = max(memory, each.plan.cost.memory)
        if not (cost := Cost(seconds, memory)).fits:
            raise cost.refusal(*self._too_large())
        return cost

    def _too_large(self) -> tuple[str, str]:
        """The cause, and what to do."""
        option = self.legs[0].resolved
        count = sum(european.fixings(each.resolved) for each in self.legs)
        if self.market.value_date:
            cause, advice = f"the {count} fixings of the period", "use a shorter period"
        elif option.schedule.start is None:
            cause, advice = f"{count} fixings", "use fewer or further apart, or a continuous average"
        else:
            cause, advice = f"sigma = {option.sigma:g} over T = {option.T:g}", "check them and start, or use ASIAN_TREE"
        return f"{cause} by method {self.method}", advice if option.american else f"{advice}, or method curran"
