"""A deal's periods and its market, from a desk's description of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core import averaging
from xlasian.core.dates import month_of, to_date
from xlasian.core.forwards import Curve, Hedge, Underlying
from xlasian.core.history import History
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.market import Market
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import listed_days
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import deal_trade
from xlasian.desk.deal.deal_trade import Tranche
from xlasian.desk.deal.periods import Period
from xlasian.desk.quotes import by_label, rolls, smiles, tables
from xlasian.desk.quotes.by_label import Screen
from xlasian.desk.quotes.models import PriceModel, checked_vol
from xlasian.desk.quotes.smiles import Smiles
from xlasian.errors import BadValue, OutOfRange

_NO_DAYS = np.empty(0)
_UNUSED = Curve(np.array([np.inf]), np.ones(1))  # once every price has fixed


class DealMarket(NamedTuple):
    """All of a deal but its legs."""

    terms: MarketTerms
    tranches: list[Tranche]  # those not yet paid
    market: Market
    open_days: Array

    @property
    def lots(self) -> float:
        return math.fsum(each.lots for each in self.tranches)

    def fixings(self, tranche: Tranche) -> Array:
        """Each day's price if it has fixed, and otherwise its forward."""
        market, when = self.market, tranche.averaging.when
        fixed = market.history.prices(when, market.today)
        when = when[len(fixed) :]
        return np.concatenate((fixed, market.forwards.at(when, market.years_to(when), market.r, NO_BUMP)[0][0]))

    def swap_price(self) -> float:
        """The expected average, fixed days included, weighted over the periods as the premium is."""
        means = (float(self.fixings(each).mean()) for each in self.tranches)
        return math.fsum(share * mean for share, mean in zip(deal_trade.shares(self.tranches), means, strict=True))

    def at_swap_price(self, name: str, price: float) -> "DealMarket":
        """With all open forwards shifted equally. A spot and a yield cannot hold that, so they become a curve."""
        curve, shares = self.market.forwards, deal_trade.shares(self.tranches)
        if isinstance(curve, Underlying):
            [grown], _ = curve.at(self.open_days, self.market.years_to(self.open_days), self.market.r, NO_BUMP)
            curve = Curve(self.open_days, grown, True, hedges=by_label.serving(MarketTerms("spot"), self.open_days, ()))
        open_shares = (float(np.mean(each.averaging.when >= self.open_days[0])) for each in self.tranches)
        weight = math.fsum(share * part for share, part in zip(shares, open_shares, strict=True))
        prices = curve.prices + (price - self.swap_price()) / weight
        if prices.min() <= 0 and not self.market.normal:
            raise OutOfRange(
                f"{name} is {price:g}, which as the swap price, fixed days included, leaves {prices.min():g} for an "
                "open day: check it, or use model normal"
            )
        return self._replace(market=self.market._replace(forwards=curve._replace(prices=prices)))

    def contract_on(self, day: float) -> str:
        """The label of what a day's price is taken from; blank for a spot, or a fixed day with no rule to name it."""
        curve = self.market.forwards
        if self.terms.averages == "spot" or not isinstance(curve, Curve):
            return ""
        if self.terms.expiry or self.terms.averages == "index":
            return by_label.serving(self.terms, np.array([day]), ())[0].label
        return curve.hedges[int(curve.days.searchsorted(day))].label if day in self.open_days else ""

    def next_day(self) -> "DealMarket":
        """The next business day, if nothing moves: the days before it fix at their forwards."""
        today = int(self.market.today)
        tomorrow = calendars.business_day(today, 1, self.terms.calendar)
        fixed = {
            day: price
            for each in self.tranches
            for day, price in zip(each.averaging.when.tolist(), self.fixings(each).tolist(), strict=True)
            if day < tomorrow
        }
        vols = self.market.vols.from_day(tomorrow)
        market = self.market._replace(value_date=tomorrow, history=History(fixed), vols=vols)
        unpaid = [each for each in self.tranches if each.payment >= tomorrow]
        return DealMarket(self.terms, unpaid, market, self.open_days[self.open_days >= tomorrow])


class DealInputs(NamedTuple):
    """The arguments of ASIAN_DEAL that say when it averages and what is known, each as read."""

    market: MarketTerms
    period: list[Period]
    value_date: int
    forward: float | Screen
    sigma: float | Screen | Smiles | None
    r: float
    past: History | None
    lots: list[float] | None
    swap: float | None
    q: float | None
    correlation: float
    model: PriceModel


def setting(inputs: DealInputs, sigma: float | Screen | Smiles) -> DealMarket:
    """The deal's periods and its market, with `sigma` as its vols."""
    terms, period, value_date, forward, _, r, past, lots, swap, q, correlation, model = inputs
    normal = model == PriceModel.NORMAL
    every = _tranches(period, lots, terms)
    tranches = [each for each in every if each.payment >= value_date and each.lots]
    days = _days(tranches)
    given = tables.disambiguated(past, _days(every)) if past else History({})
    history = _dated(given, every, tranches, value_date)
    open_days = days[len(history.prices(days, value_date)) :] if tranches else days

    flat = FlatVol(checked_vol("sigma", sigma, normal) if isinstance(sigma, float) else 0.0)
    rate = 0.0 if terms.margined else r
    state = Market(_UNUSED, flat, rate, history, value_date, correlation, normal, terms.margined)
    if not len(open_days):
        return DealMarket(terms, tranches, state, open_days)

    vol_rows = sigma.screen if isinstance(sigma, Smiles) else sigma
    served = by_label.serving(terms, open_days, [each for each in (forward, vol_rows) if isinstance(each, Screen)])
    if isinstance(sigma, Smiles):
        state = state._replace(vols=smiles.laid_out(sigma, served, terms, open_days, value_date))
    elif isinstance(sigma, Screen):
        state = state._replace(vols=_vols(sigma, served, terms, open_days, value_date, normal))
    forwards: Underlying | Curve
    if q is not None:
        forwards = _grown(forward, vol_rows, r, q, terms)
    else:
        forwards = _curve(forward, served, terms, open_days, value_date)
        if terms.averages == "index":
            forwards = _as_swaps(forwards, isinstance(forward, Screen), terms, given, days, open_days, value_date)
    found = DealMarket(terms, tranches, state._replace(forwards=forwards), open_days)
    if swap is not None:
        return found.at_swap_price("swap", swap)
    return found.at_swap_price("forward", forward) if isinstance(forward, float) and q is None else found


def _tranches(periods: list[Period], lots: list[float] | None, terms: MarketTerms) -> list[Tranche]:
    own = [each.lots for each in periods if each.lots is not None]
    if own and lots:
        raise BadValue("lots is given, and so are lots in period: leave one of them out")
    sizes = own or lots or [1.0]
    if len(sizes) not in (1, len(periods)):
        raise BadValue(
            f"lots has {len(sizes)} numbers for {len(periods)} periods: give one, or one for each, paid or not"
        )
    if min(sizes) < 0 < max(sizes) or not any(sizes):
        raise OutOfRange(f"lots runs from {min(sizes):g} to {max(sizes):g}: give all bought or all sold, and not all 0")
    tranches = []
    for each, size in zip(periods, sizes * (len(periods) // len(sizes)), strict=True):
        if each.listed:
            days = listed_days("period", each.listed, terms.calendar)
        elif not len(days := calendars.business_days(each.first, each.last, terms.calendar)):
            raise OutOfRange(f"period has no business day from {to_date(each.first)} to {to_date(each.last)}: check it")
        payment = calendars.business_day(int(days[-1]), terms.payment_days, terms.calendar)
        tranches.append(Tranche(each.label, averaging.evenly_weighted(days), payment, size))
    return tranches


def _days(tranches: Sequence[Tranche]) -> Array:
    return np.unique(np.concatenate([_NO_DAYS, *(each.averaging.when for each in tranches)]))


def _dated(given: History, every: list[Tranche], unpaid: list[Tranche], today: int) -> History:
    """Prices in order are of the periods not yet paid, or of them all; one number is the current period's average."""
    if given.by_day is not None or not unpaid:
        return given
    begun = [each.label for each in unpaid if each.averaging.when[0] <= today]
    if len(given.in_order) == 1 and len(begun) > 1:
        raise BadValue(
            f"past is one number, which could be the average of {' or of '.join(begun[:2])}: give each price"
        )
    return given.dated(_days(every), _days(unpaid), today)


def _curve(forward: float | Screen, served: list[Hedge], terms: MarketTerms, open_days: Array, today: int) -> Curve:
    """With one price it is all 0, to be shifted to that swap price."""
    if terms.averages == "spot":
        prices = by_label.at_prompts(forward, open_days, terms) if isinstance(forward, Screen) else 0 * open_days
        return Curve(open_days, prices, linear=True, hedges=served)
    ends = np.array([each.last for each in served], float)
    prices = by_label.looked_up(forward, served, terms, today) if isinstance(forward, Screen) else np.zeros(len(ends))
    return Curve(ends, prices, hedges=served)


def _as_swaps(
    curve: Curve, has_rows: bool, terms: MarketTerms, past: History, days: Array, open_days: Array, today: int
) -> Curve:
    """An index is quoted and hedged in monthly swaps, whose prices include their fixed days."""
    month = month_of(open_days[0])
    if has_rows:
        return rolls.swaps(curve, open_days, rolls.fixed_in(month, terms.calendar, past, days, today), terms.calendar)
    passed = calendars.business_days(month.first, min(month.last, today - (open_days[0] == today)), terms.calendar)
    return rolls.swaps(curve, open_days, [0.0] * len(passed), terms.calendar)  # for its gearing alone


def _grown(spot: float | Screen, sigma: float | Screen | None, r: float, q: float, terms: MarketTerms) -> Underlying:
    if isinstance(spot, Screen):
        raise BadValue("q is given, but forward has rows, which need no yield: leave q blank, or give today's spot")
    if isinstance(sigma, Screen) and terms.averages != "spot":
        raise BadValue(f"q is given, which makes forward one spot, but {sigma.name} is by contract: give one vol")
    if spot <= 0:
        raise OutOfRange(f"forward is {spot:g}: with q it is today's spot, which must be above 0")
    return Underlying(spot, q - r if terms.margined else q)  # it grows at r − q, though nothing is discounted


def _vols(
    screen: Screen, served: list[Hedge], terms: MarketTerms, open_days: Array, today: int, normal: bool
) -> VolTable:
    table = by_label.vol_table(screen, served, terms, open_days, today)
    for vol in table.vols.min(), table.vols.max():
        checked_vol(screen.name, float(vol), normal)
    return table
