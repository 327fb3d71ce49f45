"""A row that names a market and a period, parsed into the arguments of ASIAN_DEAL and planned as it plans them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.dates import last_day, to_date
from xlasian.desk.book import row_legs, row_market
from xlasian.desk.book.conversions import PriceConverter
from xlasian.desk.book.markets import BookMarkets, underlying_key
from xlasian.desk.book.planned_rows import RowPeriods, day_count
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_DEAL,
    ASIAN_PRICE,
    BookDefaults,
    UnusableColumns,
    agreed_value_date,
    deal_argument,
    no_rate,
    parameters_except,
)
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.book.strike_columns import StrikeColumns
from xlasian.desk.conventions import calendars, period_names
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import deal_doubts, period_grammar, periods
from xlasian.desk.deal.deal_market import DealInputs
from xlasian.desk.deal.deal_pricing import Deal
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.period_grammar import Period
from xlasian.desk.deal.structures import Structure
from xlasian.desk.quotes import by_label
from xlasian.desk.quotes.two_way import TwoWay
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import months, notes
from xlasian.inputs.table import Records
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import Valuation

# The columns of an option that a deal's row may use. Any other is for what its market's terms settle, or needs a spot.
_READ_AS_ARGUMENTS = "value_date", "forward", "sigma", "r", "past", "quote", "q", "correlation", "model", "method"
_USABLE = *_READ_AS_ARGUMENTS, "first_date", "last_date", "K", "call_put", "holidays", "pay_date", "strip"
_UNUSABLE = [*parameters_except(ASIAN_PRICE, _USABLE), *parameters_except(ASIAN_APO, _USABLE)]


class DealRowTerms(NamedTuple):
    """The arguments of ASIAN_DEAL, each as read, for one lot in each period."""

    legs: Structure
    inputs: DealInputs
    quote: TwoWay | None
    method: PricingMethod


class PlannedDealRow(NamedTuple):
    """A deal's row, as a `PlannedRow`."""

    deal: Deal

    @property
    def valuation(self) -> Valuation:
        return self.deal.valuation

    def periods(self) -> RowPeriods:
        every = self.deal.inputs.period
        if len(self.deal.tranches) == len(every):
            return RowPeriods(every, every)
        unpaid_labels = {tranche.label for tranche in self.deal.tranches}
        return RowPeriods(every, [period for period in every if period.label in unpaid_labels])

    def legs(self) -> list[StructureLeg]:
        return self.deal.legs

    def forward(self) -> float:
        return self.deal.swap_price if self.deal.tranches else self.deal.legs[0].strike

    def arguments(self) -> Mapping[str, object]:
        deal = self.deal
        is_strip = len(deal.inputs.period) > 1
        return deal.inputs._asdict() | {"holidays": deal.terms.calendar, "method": deal.method, "strip": is_strip}


def planned(terms: DealRowTerms, is_by_day: bool) -> PlannedDealRow:
    """One unit of the deal in its market. If its size `is_by_day`, a period weighs as its days do."""
    lots = [float(day_count(period)) for period in terms.inputs.period] if is_by_day else None
    deal = Deal(terms.legs, terms.inputs._replace(lots=lots), None, terms.method)
    deal_doubts.of_terms(deal)
    if terms.legs.reference is not None:
        notes.doubt("legs has a reference price, which is used as the swap price", "leave it out for today's value")
    return PlannedDealRow(deal)


class DealRowParser:
    """Parses one table's rows that are deals."""

    def __init__(self, trades: Records, markets: BookMarkets, defaults: BookDefaults) -> None:
        self._unusable = UnusableColumns("a row with a period", _UNUSABLE, trades.columns)
        self._strike_columns = StrikeColumns(trades)
        self._converter = PriceConverter()
        self._markets = markets
        self._defaults = defaults

    def without_dates(self, row: BookRow) -> BookRow:
        """The row as the deal that its period names. Refuses if its dates are other days."""
        own_value_date = ASIAN_DEAL.parameter("value_date").in_table(row.value_date)
        _periods(row, market_terms(row).calendar, agreed_value_date(own_value_date, self._defaults.value_date))
        return row._replace(first_date=None, last_date=None)

    def parse(self, row: BookRow, market: MarketTerms, unit: RowUnit) -> DealRowTerms:
        """The row's terms in its market, with the book's market data in its blanks."""
        self._unusable.check_unused(row)
        arguments = {name: ASIAN_DEAL.parameter(name).in_table(getattr(row, name)) for name in _READ_AS_ARGUMENTS}
        underlying = row.underlying_or_market()
        value_date = agreed_value_date(arguments["value_date"], self._defaults.value_date)
        self._markets.fill_blanks(arguments, underlying_key(underlying), value_date, read_curve=by_label.prices)
        if arguments["forward"] is None:
            raise self._markets.missing_curve(underlying)
        r = self._defaults.r if arguments["r"] is None else arguments["r"]
        if r is None:
            raise no_rate()
        if unit.factors:
            self._converter.convert(arguments, unit)
        deal_periods = _periods(row, market.calendar, value_date)

        deal_inputs = DealInputs(
            market=_with_own_payment(market, deal_periods, row),
            period=deal_periods,
            value_date=value_date,
            forward=arguments["forward"],
            sigma=arguments["sigma"],
            r=r,
            past=arguments["past"],
            lots=None,
            swap=None,
            q=arguments["q"],
            correlation=arguments["correlation"],
            model=arguments["model"],
        )
        legs = row_legs.structure(row, unit, self._strike_columns)
        return DealRowTerms(legs, deal_inputs, arguments["quote"], arguments["method"])


def with_period_in_full(row: BookRow) -> BookRow:
    """The row with any year joined to its period; and, in a hedge table, with a period of two dates as its dates."""
    if row.year is not None and period_names.lacks_year(row.period):
        return row._replace(period=f"{row.period} {inputs.number('year', row.year):.0f}")
    if row.strikes and row.first_date is None and row.last_date is None and isinstance(row.period, str):
        days = period_grammar.from_day_to_day("period", row.period)
        if days:
            return row._replace(period=None, first_date=to_date(days.first), last_date=to_date(days.last))
    return row


def market_terms(row: BookRow) -> MarketTerms:
    """The terms of the market that the row names. The row's own holidays are used in place of the market's."""
    if row.underlying is None and row.market is None:
        raise BadValue("underlying is blank, but a row with a period needs its market, such as WTI, index or spot")
    market_name = row_market.name(row.underlying, row.market)
    market: MarketTerms = ASIAN_DEAL.parameter("market").in_table(market_name)
    own_calendar = calendars.calendar("holidays", row.holidays)
    return market._replace(calendar=own_calendar) if own_calendar else market


def _periods(row: BookRow, calendar: calendars.Calendar, value_date: int) -> list[Period]:
    """The periods under `period`, with which any dates in the row must agree; or else those of its dates."""
    is_strip = None if row.strip is None else inputs.flag("strip", row.strip)
    if row.period is None:
        return _of_dates(row, is_strip, value_date)
    named = periods.on_date(deal_argument("period", row.period), value_date)
    if is_strip is False and len(named) > 1:
        notes.doubt("strip is FALSE, but a period of several months is a strip", "write one average over before it")
    if any(period.lots is not None for period in named):
        raise BadValue("period has lots: in a book, give them in a lots column, and a row for each size")

    named_start, named_end = named[0].first, named[-1].last
    start = named_start if row.first_date is None else months.day_or_month("first_date", row.first_date)
    end = named_end if row.last_date is None else months.day_or_month("last_date", row.last_date)
    named_days = calendars.business_days(named_start, named_end, calendar)
    if not np.array_equal(fixing_days([start], end, calendar), named_days):
        raise BadValue(
            f"period is {inputs.shown(row.period)}, but the row's dates are other days: leave one of them blank"
        )
    return named


def _of_dates(row: BookRow, is_strip: bool | None, value_date: int) -> list[Period]:
    """The row's dates as one period, or as one in each month. Unless the row says which, only a hedge table's whole
    months are a strip."""
    if row.first_date is None:
        raise BadValue("period is blank: enter one such as Q2 27, or give a first and a last date")
    first_and_last = [[row.first_date, row.last_date or row.first_date]]
    [whole] = periods.on_date(periods.read("first_date and last_date", first_and_last) or [], value_date)
    if is_strip is None and not row_legs.is_from_strike_columns(row):
        return [whole]
    monthly = whole.by_month()
    if is_strip is None:
        is_strip = all(period.is_month for period in monthly)
    return monthly if is_strip and monthly else [whole]


def _with_own_payment(market: MarketTerms, deal_periods: list[Period], row: BookRow) -> MarketTerms:
    """The market's terms, but paid on the row's pay_date if it has one. Refuses a payment or an expiry that comes
    before the last fixing."""
    last_period = deal_periods[-1]
    last_fixing = fixing_days([last_period.first], last_period.last, market.calendar)[-1]
    for name, cell in ("expiry_date", row.expiry_date), ("pay_date", row.pay_date):
        if cell is not None and last_day(months.day_or_month(name, cell)) < last_fixing:
            raise OutOfRange(f"{name} is {inputs.shown(cell)}, before the last fixing of period: check them")

    if row.pay_date is None:
        return market
    if len(deal_periods) > 1:
        raise BadValue("pay_date is given, but each month of period is paid on its own: leave pay_date blank")
    pay_day = ASIAN_APO.parameter("pay_date").value(row.pay_date)
    days_to_payment = calendars.business_days(int(last_fixing) + 1, pay_day, market.calendar)
    return market._replace(payment_days=len(days_to_payment))
