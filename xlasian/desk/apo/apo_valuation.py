"""The arguments of ASIAN_APO, as a trade in a market."""

from typing import NamedTuple

from xlasian.core import averaging
from xlasian.core.dates import Month, month_of, to_date
from xlasian.core.forwards import Curve
from xlasian.core.history import History
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.market import Market
from xlasian.core.option import SIGNS, Option, OptionLeg, OptionType
from xlasian.core.smile import Smile
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol, VolTable
from xlasian.desk.apo import rolls
from xlasian.desk.apo.rolls import BlankRoll, Roll
from xlasian.desk.conventions.calendars import WEEKDAYS, Calendar
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.conventions.terms import Averaged, MarketTerms
from xlasian.desk.quotes import doubts, models, past_prices, smiles, swaps
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable, RowsByDay, vols_given_twice
from xlasian.desk.quotes.smiles import Smiles
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import typed_months
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import Valuation

_NEAR_STRIKE = 2  # times the lowest forward. Most strikes are within it, and need no swap price to show that they fit


class ApoOption(NamedTuple):
    """The arguments of ASIAN_APO that say what is owned, each as read."""

    first_date: list[int | Month]
    last_date: int | Month | None
    K: float
    call_put: OptionType
    holidays: Calendar | None
    pay_date: int | None
    strip: bool


class ApoMarket(NamedTuple):
    """The arguments of ASIAN_APO that say what is known, each as read."""

    value_date: int
    forward: float | QuoteTable
    r: float
    sigma: float | Smiles | None  # only a book gives smiles
    past: History | None
    roll: Roll | BlankRoll
    correlation: float
    model: PriceModel


class _ApoFixings(NamedTuple):
    """An option's or a strip's fixings, and the prices of those that are past. Most valuations need neither list of
    days that this gives, so each is worked out only when it is asked for."""

    days: Array  # paid or not
    holidays: Calendar
    unpaid: list[Option]
    history: History
    today: int

    def unpaid_days(self) -> Array:
        """The fixings of the options that are not yet paid."""
        if not self.unpaid:
            return self.days[:0]
        first_day = self.unpaid[0].averaging.when[0]
        return self.days[self.days >= first_day]

    def open_days(self) -> Array:
        """The fixings that have no price yet."""
        return past_prices.open_days(self.unpaid_days(), self.history, self.today)


def valuation(owned: ApoOption, known: ApoMarket, method: PricingMethod, has_vols: bool = True) -> Valuation:
    """The option, or each unpaid month of the strip in equal shares, in its market. It raises their doubts, for which
    `has_vols` says whether the vols are the user's own."""
    today = known.value_date
    _doubt_typed_months(owned, known)
    holidays = owned.holidays or WEEKDAYS
    days = fixing_days(owned.first_date, owned.last_date, holidays)
    normal = known.model == PriceModel.NORMAL
    models.check_model(normal, method, "K", (owned.K,))

    unpaid = [
        Option(averaging.evenly_weighted(period_days), payment, owned.K, SIGNS[owned.call_put])
        for period_days, payment in _periods(days, owned.pay_date, owned.strip)
        if payment >= today
    ]
    if not unpaid:
        doubts.of_all_paid(owned.pay_date or days[-1], today)
    history = past_prices.disambiguated(known.past, days) if known.past else past_prices.NO_PRICES
    if owned.strip and unpaid:
        history = history.dated(days, unpaid[0].averaging.when, today)

    market = _market(known, _ApoFixings(days, holidays, unpaid, history, today), normal)
    planned = Valuation([OptionLeg(1 / len(unpaid), option) for option in unpaid], market, method)
    if unpaid:
        _doubt_prices(planned, known.roll, has_vols)
    return planned


def restruck(like: Valuation, K: float, call_put: OptionType, sigma: float | None, roll: Roll | BlankRoll) -> Valuation:
    """What `valuation` gives for arguments that differ from those of `like` only in K, call_put and one sigma. The
    doubts that do not depend on those are not raised again."""
    normal = like.market.normal
    models.check_model(normal, like.method, "K", (K,))
    if sigma is not None:
        models.check_vol("sigma", sigma, normal)
    planned = like.restruck(K, SIGNS[call_put], sigma)
    if planned.legs:
        _doubt_prices(planned, roll, has_vols=True)
    return planned


def _doubt_typed_months(owned: ApoOption, known: ApoMarket) -> None:
    """Doubts the dates of the average, or of forward's rows, if a spreadsheet may have made them of months."""
    last = [owned.last_date] if owned.last_date else []
    typed_months.doubt_if_months("first_date", owned.first_date + last, known.value_date)
    if isinstance(known.forward, QuoteTable):
        typed_months.doubt_if_months(known.forward.name, known.forward.labels, known.value_date)


def _doubt_prices(planned: Valuation, roll: Roll | BlankRoll, has_vols: bool) -> None:
    """Doubts a strike that is far from the first unpaid option's swap price, and the forward that a monthly swap price
    leaves for its open days."""
    leg = planned.legs[0]
    option, market = leg.resolved, planned.market
    normal_vol = doubts.normal_vol(planned, has_vols)
    if normal_vol or not option.S / _NEAR_STRIKE < option.K < option.S * _NEAR_STRIKE:
        doubts.of_strike("K is", option.K, option.expected_average(), normal_vol)
    if roll is Roll.MONTHS and len(option.schedule.times):
        fixed_prices = market.history.prices(leg.option.averaging.when, market.today)
        open_price = option.baskets.forwards.item(0)
        doubts.of_open_days("forward", option.expected_average(), fixed_prices, open_price, normal_vol)


def _periods(days: Array, pay_date: int | None, strip: bool) -> list[tuple[Array, float]]:
    """The fixings of each option, and its day of payment. Refuses a pay_date for a strip, or before the last fixing."""
    if pay_date is None:
        periods = averaging.by_month(days) if strip else [days]
        return [(period_days, period_days.item(-1)) for period_days in periods]
    if strip:
        raise BadValue("pay_date is given, but a strip pays each month on its last fixing: leave pay_date blank")
    if pay_date < days[-1]:
        raise OutOfRange(
            f"pay_date is {to_date(pay_date)}, before the last fixing on {to_date(days[-1])}: enter a later date"
        )
    return [(days, pay_date)]


def _market(known: ApoMarket, fixings: _ApoFixings, normal: bool) -> Market:
    """The market, with its forwards and vols laid out as the roll says."""
    rows = rolls.laid_out(known.forward, known.roll)
    averaged = rolls.averaged(known.roll, rows)
    is_interpolated = averaged is Averaged.SPOT
    if isinstance(known.forward, QuoteTable) and known.forward.checks.doubts:
        known.forward.doubt_rows_used(rows.days, fixings.open_days(), is_interpolated)
    if rows.has_gaps:
        rows = rows.without_gaps("forward", fixings.open_days(), is_interpolated)
    curve = Curve(rows.days, rows.numbers, is_interpolated)
    if averaged is Averaged.INDEX:
        curve = _from_swap_prices(curve, fixings, has_rows=isinstance(known.forward, QuoteTable))

    vols: FlatVol | VolTable | Smile
    if isinstance(known.sigma, Smiles):
        vols = _smile(known.sigma, curve, averaged, fixings, normal)
    else:
        vols = _vols(known.sigma, rows, is_interpolated, fixings.today, normal)
    return Market(
        forwards=curve,
        vols=vols,
        r=known.r,
        history=fixings.history,
        value_date=fixings.today,
        correlation=known.correlation,
        normal=normal,
    )


def _from_swap_prices(curve: Curve, fixings: _ApoFixings, has_rows: bool) -> Curve:
    """The open days' forwards, from a curve of monthly swap prices. Refuses one price for a month that has begun."""
    open_days = fixings.open_days()
    if not len(open_days):
        return curve
    month = month_of(open_days[0])
    fixed_prices = swaps.fixed_in(month, fixings.holidays, fixings.history, fixings.unpaid_days(), fixings.today)
    if has_rows:
        return swaps.for_open_days(curve, open_days, fixed_prices, fixings.holidays)
    if fixed_prices:
        raise BadValue(
            "roll is months, but forward is one price, which could be the month's swap price or the open days' "
            "alone: give a row of month and price, or leave roll blank"
        )
    return curve


def _vols(
    sigma: float | None, forward: RowsByDay, is_interpolated: bool, today: int, normal: bool
) -> FlatVol | VolTable:
    """The one vol in sigma, or those in forward's third column. Refuses both, and neither."""
    if forward.vols is None:
        if sigma is None:
            raise BadValue("sigma is blank: enter a volatility, or give forward a third column of vols")
        models.check_vol("sigma", sigma, normal)
        return FlatVol(sigma)
    if sigma is not None:
        raise vols_given_twice()
    models.check_vols("forward's vol", forward.vols, normal)
    return VolTable(forward.days, forward.vols, is_interpolated).from_day(today)


def _smile(sigma: Smiles, curve: Curve, averaged: Averaged, fixings: _ApoFixings, normal: bool) -> FlatVol | Smile:
    """A book's smiles, whose rows are labelled as the curve's are, laid out for the open days. With no day open, no vol
    is needed."""
    open_days = fixings.open_days()
    if not len(open_days):
        return FlatVol(0.0)
    [forwards], contracts = curve.at(open_days, open_days, 0.0, NO_BUMP)
    smiles.check_fits(sigma, float(forwards.mean()), normal)
    hedges = curve.hedges_for(open_days, contracts)
    is_one_price = not hedges and not curve.is_interpolated
    if is_one_price and not sigma.is_for_all_days:
        raise BadValue(f"forward is one price, but {sigma.name} has a smile for each contract or date: give a curve")
    return smiles.laid_out(sigma, hedges, MarketTerms(averaged, fixings.holidays), open_days, fixings.today)
