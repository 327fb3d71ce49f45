"""A deal's periods and its market, from a desk's description of them."""

from typing import NamedTuple

import numpy as np

from xlasian.core.dates import month_of
from xlasian.core.forwards import Curve, Hedge, SpotForwards
from xlasian.core.history import History
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.market import Market
from xlasian.core.smile import Smile
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.terms import Averaged, MarketTerms
from xlasian.desk.deal.lots import DealSizes
from xlasian.desk.deal.period_grammar import Period
from xlasian.desk.deal.tranches import Tranche, all_days, total_lots, tranches_of, weighted_mean
from xlasian.desk.quotes import doubts, hedges, lookups, models, past_prices, smiles, swaps
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.desk.quotes.smiles import Smiles
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import typed_months

# A market's forwards and vols once every price has fixed, when neither is used.
_UNUSED_CURVE = Curve(np.array([np.inf]), np.ones(1))
_UNUSED_VOL = FlatVol(0.0)

QuotedVols = float | QuoteTable | Smiles


class DealInputs(NamedTuple):
    """The arguments of ASIAN_DEAL that say when it averages and what is known, each as read."""

    market: MarketTerms
    period: list[Period]
    value_date: int
    forward: float | QuoteTable
    sigma: QuotedVols | None
    r: float
    past: History | None
    lots: DealSizes | None
    swap: float | None
    q: float | None
    correlation: float
    model: PriceModel

    def swap_price_source(self) -> str | None:
        """The name of the argument whose price includes the fixed days; None if all are for the open days alone."""
        if self.swap is not None:
            return "swap"
        has_swap_prices = isinstance(self.forward, float) or self.market.averages == Averaged.INDEX
        return "forward" if has_swap_prices and self.q is None else None


class DealMarket(NamedTuple):
    """All of a deal but its legs."""

    terms: MarketTerms
    tranches: list[Tranche]  # those not yet paid
    market: Market
    open_days: Array  # the fixings that have no price yet

    @property
    def lots(self) -> float:
        """The lots in all the periods that are not yet paid."""
        return total_lots(self.tranches)

    def forwards_on(self, days: Array) -> Array:
        """The forward for each of these open days."""
        market = self.market
        [forwards], _ = market.forwards.at(days, market.years_to(days), market.r, NO_BUMP)
        return forwards

    def fixings(self, tranche: Tranche) -> Array:
        """The price of each of a tranche's days if it has fixed, and otherwise its forward."""
        fixed_prices = self.market.history.prices(tranche.days, self.market.today)
        open_days = tranche.days[len(fixed_prices) :]
        return np.concatenate((fixed_prices, self.forwards_on(open_days)))

    def expected_average(self, tranche: Tranche) -> float:
        """One tranche's swap price, fixed days included."""
        return float(self.fixings(tranche).mean())

    def swap_price(self) -> float:
        """The expected average, fixed days included, weighted over the periods as the premium is."""
        return weighted_mean(self.tranches, [self.expected_average(tranche) for tranche in self.tranches])

    def open_share(self) -> float:
        """The share of the swap price that is yet to fix, for a deal that has an open day."""
        open_shares = [float(np.mean(tranche.days >= self.open_days[0])) for tranche in self.tranches]
        return weighted_mean(self.tranches, open_shares)

    def at_swap_price(self, name: str, price: float) -> "DealMarket":
        """This market with all its open forwards shifted equally, so that its swap price is that of the argument
        `name`. Under the lognormal model, refuses a shift that takes a forward to 0 or below."""
        shift = (price - self.swap_price()) / self.open_share()
        lowest = self.forwards_on(self.open_days).min() + shift
        if lowest <= 0 and not self.market.normal:
            raise OutOfRange(
                f"{name} is {price:g}, which as the swap price, fixed days included, leaves {lowest:g} for an "
                "open day: check it, or use model normal"
            )
        forwards = self.market.forwards
        if isinstance(forwards, SpotForwards):  # it stays a spot, so that its Greeks are to the spot
            forwards = forwards._replace(shift=forwards.shift + shift)
        else:
            forwards = forwards._replace(prices=forwards.prices + shift)
        return self._replace(market=self.market._replace(forwards=forwards))

    def contract_on(self, day: float) -> str | None:
        """The label of the contract or month that a day's price is taken from. A spot has none; nor has a fixed day, if
        no expiry rule names its contract."""
        curve = self.market.forwards
        if self.terms.averages == Averaged.SPOT or not isinstance(curve, Curve):
            return None
        if self.terms.expiry or self.terms.averages == Averaged.INDEX:
            [contract] = hedges.serving(self.terms, np.array([day]))
            return contract.label
        if day not in self.open_days:
            return None
        row = int(curve.days.searchsorted(day))
        return curve.hedges[row].label

    def next_day(self) -> "DealMarket":
        """This market on the next business day, if nothing moves: the days before it fix at their forwards."""
        tomorrow = calendars.add_business_days(int(self.market.today), 1, self.terms.calendar)
        fixed_prices = {}
        for tranche in self.tranches:
            for day, price in zip(tranche.days.tolist(), self.fixings(tranche).tolist(), strict=True):
                if day < tomorrow:
                    fixed_prices[day] = price
        vols = self.market.vols.from_day(tomorrow)
        market = self.market._replace(value_date=tomorrow, history=History(fixed_prices), vols=vols)
        unpaid = [tranche for tranche in self.tranches if tranche.payment >= tomorrow]
        return DealMarket(self.terms, unpaid, market, self.open_days[self.open_days >= tomorrow])


def of_inputs(inputs: DealInputs, sigma: QuotedVols) -> DealMarket:
    """The deal's unpaid periods and its market, with `sigma` as its vols in place of the inputs' own."""
    terms, today, forward = inputs.market, inputs.value_date, inputs.forward
    normal = inputs.model == PriceModel.NORMAL
    every_tranche = tranches_of(inputs.period, inputs.lots, terms)
    unpaid = [tranche for tranche in every_tranche if tranche.payment >= today and tranche.lots != 0]
    if not unpaid:
        doubts.of_all_paid(max(tranche.payment for tranche in every_tranche if tranche.lots != 0), today)
    if isinstance(forward, QuoteTable):
        typed_months.doubt_if_months(forward.name, forward.labels, today)
    unpaid_days = all_days(unpaid)
    past = past_prices.disambiguated(inputs.past, all_days(every_tranche)) if inputs.past else past_prices.NO_PRICES
    history = _dated(past, every_tranche, unpaid, today)
    open_days = past_prices.open_days(unpaid_days, history, today)

    vols: FlatVol | VolTable | Smile = _UNUSED_VOL
    if isinstance(sigma, float):
        models.check_vol("sigma", sigma, normal)
        vols = FlatVol(sigma)
    forwards: SpotForwards | Curve = _UNUSED_CURVE
    if len(open_days):
        vol_rows = _rows_of(sigma)
        served = hedges.serving(terms, open_days, _rows_of(forward) or vol_rows)
        if isinstance(sigma, Smiles):
            vols = smiles.laid_out(sigma, served, terms, open_days, today)
        elif isinstance(sigma, QuoteTable):
            vols = lookups.vol_table(sigma, served, terms, open_days, today)
            models.check_vols(sigma.name, vols.vols, normal)
        if inputs.q is not None:
            forwards = _growing_spot(forward, vol_rows, inputs.r, inputs.q, terms)
        else:
            forwards = _curve(inputs, served, open_days)
            if terms.averages == Averaged.INDEX:
                forwards = _from_swap_prices(forwards, inputs, past, unpaid_days, open_days)

    market = Market(
        forwards=forwards,
        vols=vols,
        r=0.0 if terms.margined else inputs.r,
        history=history,
        value_date=today,
        correlation=inputs.correlation,
        normal=normal,
        margined=terms.margined,
    )
    return _at_stated_swap_price(DealMarket(terms, unpaid, market, open_days), inputs)


def _dated(past: History, every_tranche: list[Tranche], unpaid: list[Tranche], today: int) -> History:
    """The past prices by day. Prices in order are those of the unpaid periods, or of them all. One number is the
    current period's average, and is refused if several periods have begun."""
    if past.by_day is not None or not unpaid:
        return past
    begun = [tranche.label for tranche in unpaid if tranche.days[0] <= today]
    if len(past.in_order) == 1 and len(begun) > 1:
        first, second, *_ = begun
        raise BadValue(f"past is one number, which could be the average of {first} or of {second}: give each price")
    return past.dated(all_days(every_tranche), all_days(unpaid), today)


def _rows_of(quoted: QuotedVols) -> QuoteTable | None:
    """The labelled rows of forward or of sigma; None if one price, one vol or one smile is for all days."""
    if isinstance(quoted, Smiles):
        return quoted.labelled
    return quoted if isinstance(quoted, QuoteTable) else None


def _growing_spot(
    spot: float | QuoteTable, vol_rows: QuoteTable | None, r: float, q: float, terms: MarketTerms
) -> SpotForwards:
    """Today's spot, growing at r − q. Refuses rows of forwards, and vols by contract."""
    if isinstance(spot, QuoteTable):
        raise BadValue("q is given, but forward has rows, which need no yield: leave q blank, or give today's spot")
    if vol_rows and terms.averages != Averaged.SPOT:
        raise BadValue(f"q is given, which makes forward one spot, but {vol_rows.name} is by contract: give one vol")
    if spot <= 0:
        raise OutOfRange(f"forward is {spot:g}: with q it is today's spot, which must be above 0")
    # A margined market's rate is 0, so its yield alone must give that growth.
    return SpotForwards(spot, q - r if terms.margined else q)


def _curve(inputs: DealInputs, served: list[Hedge], open_days: Array) -> Curve:
    """A price for each of the `served` contracts or months, or for each of a spot's open days. If forward is one price
    they are all 0, to be shifted later until that is the swap price."""
    forward, terms = inputs.forward, inputs.market
    is_spot = terms.averages == Averaged.SPOT
    days = open_days if is_spot else np.array([hedge.last for hedge in served], float)
    prices: Array
    if not isinstance(forward, QuoteTable):
        prices = np.zeros(len(days))
    elif is_spot:
        prices = lookups.at_prompts(forward, open_days, terms)
    else:
        prices = lookups.for_hedges(forward, served, terms, inputs.value_date, are_prices=True)
    discounts = hedges.discounts(served, terms, open_days, inputs.value_date, inputs.r)
    return Curve(days, prices, is_interpolated=is_spot, hedges=served, hedge_discounts=discounts)


def _from_swap_prices(curve: Curve, inputs: DealInputs, past: History, unpaid_days: Array, open_days: Array) -> Curve:
    """An index's forwards for its open days. It is quoted and hedged in monthly swaps, fixed days included."""
    today, holidays = inputs.value_date, inputs.market.calendar
    month = month_of(open_days[0])
    if isinstance(inputs.forward, QuoteTable):
        fixed_prices = swaps.fixed_in(month, holidays, past, unpaid_days, today)
    else:  # the curve is all 0 as yet, so only the count of fixed days matters, for its gearing
        is_today_open = open_days[0] == today
        last_fixed_day = today - 1 if is_today_open else today
        fixed_days = calendars.business_days(month.first, min(month.last, last_fixed_day), holidays)
        fixed_prices = [0.0] * len(fixed_days)
    return swaps.for_open_days(curve, open_days, fixed_prices, holidays)


def _at_stated_swap_price(unshifted: DealMarket, inputs: DealInputs) -> DealMarket:
    """The market shifted to the swap price that the inputs state, if any: `swap`, or else a forward that is one price
    and no spot."""
    if not len(unshifted.open_days):
        return unshifted
    if inputs.swap is not None:
        return unshifted.at_swap_price("swap", inputs.swap)
    if isinstance(inputs.forward, float) and inputs.q is None:
        return unshifted.at_swap_price("forward", inputs.forward)
    return unshifted
