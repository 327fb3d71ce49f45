"""A deal's legs in their setting: its premium, its sought strike and its implied vol."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost
from xlasian.desk.deal import deal_market, deal_trade
from xlasian.desk.deal.deal_market import DealInputs
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.structures import Structure
from xlasian.desk.quotes import smiles
from xlasian.desk.quotes.by_label import Screen
from xlasian.desk.quotes.models import check_model
from xlasian.desk.quotes.smiles import Smiles
from xlasian.errors import BadValue, OutOfRange
from xlasian.pricers import arbitrage, implied, solver, strikes
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import PlannedLeg, Valuation

MAX_OPTIONS = 5000  # in all periods, as each is planned before the cost of the whole is known
_WIDEST = 2  # times the bid; a whole-number offer beyond that is more likely its last digits


class TwoWay(NamedTuple):
    bid: float
    offer: float

    @property
    def middle(self) -> float:
        return (self.bid + self.offer) / 2


def two_way(name: str, value: Any) -> TwoWay:
    """A reader of a premium, or of a bid and an offer."""
    if not isinstance(value, str) or value.count("/") != 1 or inputs.error_code(value):
        return TwoWay(*[inputs.number(name, value)] * 2)
    left, right = (side.strip() for side in value.split("/"))
    bid, offer = inputs.number(name, left), inputs.number(name, right)
    if bid > offer:
        raise BadValue(f"{name} is {inputs.shown(value)}, whose bid is above its offer: write the lower first, in full")
    is_last_digits = "." in left and "." not in right and len(right) > 1
    if is_last_digits and offer > _WIDEST * abs(bid):
        short = f"{left}/{left[: -len(right)]}{right}"
        raise BadValue(f"{name} is {inputs.shown(value)}, which could be short for {short}: write the offer in full")
    return TwoWay(bid, offer)


class Deal:
    def __init__(self, legs: Structure, given: DealInputs, quote: TwoWay | None, method: PricingMethod) -> None:
        sigma = given.sigma
        own_vols = given.forward.vols if isinstance(given.forward, Screen) else None
        if sigma is not None and own_vols:
            raise BadValue("sigma is given, and so are vols in forward: leave one of them out")
        self.has_vols = sigma is not None or own_vols is not None
        self.legs = legs
        self.quote = quote
        self.method = method
        self.setting = deal_market.setting(given, own_vols or (implied.USUAL_VOL if sigma is None else sigma))
        self.swap_price = self.setting.swap_price()
        self.written = deal_trade.parts_of(legs, self.swap_price)
        if len(self.written) * len(self.setting.tranches) > MAX_OPTIONS:
            raise OutOfRange(f"legs and period make over {MAX_OPTIONS:,} options: split the deal")
        normal = self.setting.market.normal
        if isinstance(sigma, Smiles):
            smiles.check_fits(sigma, self.swap_price, normal)
        if normal and legs.signed:
            raise BadValue(
                f"legs has {legs.signed}, which under the normal model could be a sale or a negative strike: write "
                f"-1 {legs.signed[1:]} or +1 {legs.signed}"
            )
        check_model(normal, method, "the strike in legs", [part.strike for part in self.written])

    @property
    def needs_vols(self) -> bool:
        return len(self.setting.open_days) > 0 and any(part.kind != "swap" for part in self.written)

    def valued(self, parts: Sequence[StructureLeg]) -> Valuation:
        return Valuation(deal_trade.trade(parts, self.setting.tranches), self.setting.market, self.method)

    def cost(self, runs: Callable[[PlannedLeg], float] = lambda position: 1) -> Cost:
        """Of the sought strike, if there is one, and then so many prices of each leg. Each trial is planned anew."""
        trials = strikes.RUNS if self.legs.is_open else 0
        valuation = self.valued(self._with(self.swap_price)) if trials else self.valuation
        seconds, memory = valuation.cost(lambda each: trials + runs(each))
        return Cost(seconds + (1 + trials) * len(valuation.trade) * SECONDS.spilled_cell, memory)

    @cached_property
    def strike(self) -> float:
        """The K at which the other legs, and the sought one at K, are together worth the quote."""
        if not self.setting.tranches:
            raise OutOfRange("value_date is after the last payment, so every strike gives 0: enter an earlier date")
        sought = [part for part in self.written if math.isnan(part.strike)]
        if not sought[0].quantity:
            raise BadValue("legs has its ? in a leg whose quantity is 0: check it")
        rest = self.valued([part for part in self.written if not math.isnan(part.strike)]).price()

        @cache
        def at(strike: float) -> Valuation:
            return self.valued([part._replace(strike=strike) for part in sought])

        target = self.quote.middle if self.quote else 0.0
        quantity = sought[0].quantity
        first = at(self.swap_price).legs
        is_normal = self.setting.market.normal  # whose swap price may be 0, so that only its vol gives a scale
        low, high = deal_trade.room(self.legs, self.swap_price)
        search = strikes.Search(
            lambda strike: rest + at(strike).price(),
            start=self.swap_price,
            scale=max(abs(self.swap_price), first[-1].resolved.sigma if is_normal else 0.0) or 1.0,
            room=(low if is_normal else max(low, 0.0), high),
            noise=abs(quantity) * max(each.plan.noise for each in first),
        )
        if len(sought) > 1:
            found = search.either_side(target, is_bought=quantity > 0)
        else:
            found = search.one_way(target, rises=(sought[0].kind == "put") == (quantity > 0))
        if self.setting.market.has_smile:
            solver.check_met(search.value(found) - target, search.noise)
        return found

    @cached_property
    def parts(self) -> list[StructureLeg]:
        return self._with(self.strike) if self.legs.is_open else self.written

    @cached_property
    def valuation(self) -> Valuation:
        return self.valued(self.parts)

    def flat_vol(self) -> float:
        """The one vol at which it is worth its quote: the nearest to those given, or with none the lowest."""
        assert self.quote
        if refusal := self.lacks_implied_vol():
            raise refusal
        flat = implied.flattened(self.valuation)
        return implied.volatility(flat, "quote", self.quote.middle, nearest=self.has_vols).vol

    def lacks_implied_vol(self) -> OutOfRange | None:
        """The refusal of a quote for swaps alone, which are worth the same at every vol."""
        if self.quote and len(self.setting.open_days) and not self.needs_vols:
            return OutOfRange(f"quote is {self.quote.middle:g}, but legs has only swaps, which imply no vol")
        return None

    def options(self) -> list[tuple[deal_trade.Owner, PlannedLeg]]:
        """The positions, but for the swaps', which need no vol."""
        owned = zip(deal_trade.owners(self.parts, self.setting.tranches), self.valuation.legs, strict=True)
        return [(owner, position) for owner, position in owned if self.parts[owner.part].kind != "swap"]

    def arbitrage(self) -> str | None:
        return arbitrage.first_fault([position for _, position in self.options()])

    def _with(self, strike: float) -> list[StructureLeg]:
        return [part._replace(strike=strike) if math.isnan(part.strike) else part for part in self.written]
