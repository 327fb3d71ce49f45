"""A trade in a market: each leg resolved and given its method, ready to be costed and priced."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlasian.core.cost import Cost
from xlasian.core.market import Market
from xlasian.core.option import Option, OptionLeg, Trade
from xlasian.core.resolved import Resolved, resolve, restruck
from xlasian.core.smile import Smile
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol
from xlasian.errors import OutOfRange
from xlasian.pricers import european, methods
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.plan import Plan


class PlannedLeg(NamedTuple):
    """One leg of a trade, with all that is needed to price it in its market or in a bumped one."""

    quantity: float  # negative if sold
    option: Option
    market: Market
    resolved: Resolved
    plan: Plan


class Valuation:
    """A trade, a market and a method. Making one plans every leg, and prices nothing."""

    def __init__(self, trade: Trade, market: Market, method: PricingMethod = PricingMethod.EXACT) -> None:
        self.trade = trade
        self.market = market
        self.method = method
        self.legs: list[PlannedLeg] = []
        for quantity, option in trade:
            resolved = resolve(option, market)
            self.legs.append(PlannedLeg(quantity, option, market, resolved, methods.plan(resolved, method)))

    @classmethod
    def of(cls, option: Option, market: Market, method: PricingMethod = PricingMethod.EXACT) -> "Valuation":
        """The valuation of one unit of one option."""
        return cls([OptionLeg(1.0, option)], market, method)

    def price(self) -> float:
        """The price of the whole trade."""
        return math.fsum([leg.quantity * leg.plan.price(leg.resolved) for leg in self.legs])

    def in_market(self, market: Market) -> "Valuation":
        """The valuation of this trade by this method in another market, planned anew."""
        return Valuation(self.trade, market, self.method)

    def restruck(self, K: float, sign: float, sigma: float | None) -> "Valuation":
        """The valuation of these options on fixings at another strike and sign, and at any other one vol. It is quicker
        than a new one, and is not for a market with a smile."""
        market = self.market if sigma is None else self.market.with_vols(FlatVol(sigma))
        assert not isinstance(market.vols, Smile)
        trade, legs = [], []
        for quantity, old_option, _, like, _ in self.legs:
            option = Option(old_option.averaging, old_option.payment, K, sign)
            resolved = restruck(like, K, sign, market.vols)
            trade.append(OptionLeg(quantity, option))
            legs.append(PlannedLeg(quantity, option, market, resolved, methods.plan(resolved, self.method)))
        valuation = Valuation([], market, self.method)
        valuation.trade, valuation.legs = trade, legs
        return valuation

    def ladder(self) -> Callable[[Array], Array] | None:
        """A function that prices one unit of a lone option at many strikes in one run, or None if there is none.

        A smile rules it out, since each strike then has its own vol.
        """
        if len(self.legs) != 1 or self.market.has_smile:
            return None
        [leg] = self.legs
        if leg.plan.ladder is None or leg.quantity != 1:
            return None
        return partial(leg.plan.ladder, leg.resolved)

    def cost(self, runs: Callable[[PlannedLeg], float] = lambda leg: 1) -> Cost:
        """The cost of pricing each leg as many times as `runs` gives for it. Refuses a cost that is over the limits."""
        seconds = memory = 0.0
        for leg in self.legs:
            seconds += leg.plan.cost.seconds * runs(leg)
            memory = max(memory, leg.plan.cost.memory)
        cost = Cost(seconds, memory)
        if not cost.fits:
            raise self._too_costly(cost)
        return cost

    def _too_costly(self, cost: Cost) -> OutOfRange:
        """The refusal of a cost that is over the limits, which names its cause and what to do."""
        option = self.legs[0].resolved
        fixings = sum(european.fixing_count(leg.resolved) for leg in self.legs)
        if self.market.value_date:
            cause, advice = f"the {fixings} fixings of the period", "use a shorter period"
        elif option.schedule.start is None:
            cause, advice = f"{fixings} fixings", "use fewer or further apart, or a continuous average"
        else:
            cause, advice = f"sigma = {option.sigma:g} over T = {option.T:g}", "check them and start, or use ASIAN_TREE"
        if not option.american:
            advice += ", or method curran"
        return cost.refusal(f"{cause} by method {self.method}", advice)
