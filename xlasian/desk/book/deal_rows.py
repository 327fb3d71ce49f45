"""A row that names a market and a period, parsed into the arguments of ASIAN_DEAL."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.dates import last_day
from xlasian.desk.book import row_market
from xlasian.desk.book.markets import BookMarkets, underlying_key
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_DEAL,
    ASIAN_PRICE,
    REMEMBERED_CELLS,
    UnusableColumns,
    agreed_value_date,
    parameters_except,
)
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal import deal_legs, periods, structure_names
from xlasian.desk.deal.deal_market import DealInputs
from xlasian.desk.deal.period_grammar import Period
from xlasian.desk.deal.structures import Structure
from xlasian.desk.quotes import by_label
from xlasian.desk.quotes.two_way import TwoWay
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import months
from xlasian.pricers.methods import PricingMethod

# The columns of an option that a deal's row may use. Any other is for what its market's terms settle, or needs a spot.
_READ_AS_ARGUMENTS = "value_date", "forward", "sigma", "r", "past", "quote", "q", "correlation", "model", "method"
_USABLE = *_READ_AS_ARGUMENTS, "first_date", "last_date", "K", "call_put", "holidays", "pay_date"
_UNUSABLE = [*parameters_except(ASIAN_PRICE, _USABLE), *parameters_except(ASIAN_APO, _USABLE)]

_WORDS_FOR_ONE_OPTION = "vanilla", "outright", "asian", "apo"  # under legs, these do not say which type it is


class DealRowTerms(NamedTuple):
    """The arguments of ASIAN_DEAL, each as read, for one lot in each period."""

    legs: Structure
    inputs: DealInputs
    quote: TwoWay | None
    method: PricingMethod


class DealRowParser:
    """Parses one table's rows that are deals. `value_date` is for those that have none of their own."""

    def __init__(self, columns: Mapping[str, int], markets: BookMarkets, value_date: int | None) -> None:
        self._unusable = UnusableColumns("a row with a period", _UNUSABLE, columns)
        self._markets = markets
        self._value_date = value_date

    def parse(self, row: BookRow) -> DealRowTerms:
        """The row's terms, with the book's market data in its blanks."""
        self._unusable.check_unused(row)
        arguments = {name: ASIAN_DEAL.parameter(name).in_table(getattr(row, name)) for name in _READ_AS_ARGUMENTS}
        market = _market_terms(row)
        underlying = row.underlying_or_market()
        value_date = agreed_value_date(arguments["value_date"], self._value_date)
        self._markets.fill_blanks(arguments, underlying_key(underlying), value_date, read_curve=by_label.prices)
        if arguments["forward"] is None:
            raise self._markets.missing_curve(underlying)
        if arguments["r"] is None:
            raise ASIAN_DEAL.parameter("r").missing()
        deal_periods = _periods(row, market.calendar, value_date)

        deal_inputs = DealInputs(
            market=_with_own_payment(market, deal_periods, row),
            period=deal_periods,
            value_date=value_date,
            forward=arguments["forward"],
            sigma=arguments["sigma"],
            r=arguments["r"],
            past=arguments["past"],
            lots=None,
            swap=None,
            q=arguments["q"],
            correlation=arguments["correlation"],
            model=arguments["model"],
        )
        return DealRowTerms(_structure(row), deal_inputs, arguments["quote"], arguments["method"])


def _market_terms(row: BookRow) -> MarketTerms:
    """The terms of the market that the row names. The row's own holidays are used in place of the market's."""
    if row.underlying is None and row.market is None:
        raise BadValue("underlying is blank, but a row with a period needs its market, such as WTI, index or spot")
    market_name = row_market.name(row.underlying, row.market)
    market: MarketTerms = ASIAN_DEAL.parameter("market").in_table(market_name)
    own_calendar = calendars.calendar("holidays", row.holidays)
    return market._replace(calendar=own_calendar) if own_calendar else market


def _periods(row: BookRow, calendar: calendars.Calendar, value_date: int) -> list[Period]:
    """The periods under `period`, with which any dates in the row must agree; or else its dates, as one period."""
    if row.period is None:
        first_and_last = [[row.first_date, row.last_date or row.first_date]]
        return periods.on_date(periods.read("first_date and last_date", first_and_last) or [], value_date)
    named = periods.on_date(_argument("period", row.period), value_date)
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


def _structure(row: BookRow) -> Structure:
    """The structure under `legs`; or the one at the row's strike, which its type names, or else its `legs`."""
    inputs.refuse_excel_error("legs", row.legs)
    if row.strike is None and row.legs is None:
        raise BadValue("legs is blank, and so is K: enter a structure such as 60/80 collar, or a strike and a type")

    structure: Structure | None
    if row.strike is None:
        structure = _argument("legs", row.legs)
        unused_name = row.call_put
    elif deal_legs.is_whole_structure(row.legs):
        raise BadValue(f"legs is {inputs.shown(row.legs)}, and K is given too: leave one of them blank")
    else:
        structure = deal_legs.read("legs", [[1.0, row.call_put or _name_under_legs(row.legs), row.strike]])
        unused_name = row.legs if row.call_put else None
    assert structure

    if structure.has_sought_strike:
        raise BadValue("legs has a ?, but a book values trades that are done: find the strike with ASIAN_DEAL")
    if _contradicts(unused_name, structure):
        raise BadValue(
            f"legs is {inputs.shown(row.legs)}, but the type is {inputs.shown(row.call_put)}: correct one of them"
        )
    return structure


def _name_under_legs(cell: object) -> object:
    """The name of the structure under `legs`; a call, if that is blank or says only that it is one option."""
    return "call" if cell is None or inputs.squeeze(str(cell)) in _WORDS_FOR_ONE_OPTION else cell


def _contradicts(name: object, structure: Structure) -> bool:
    """Whether a cell names a lone call, put or swap, while the structure starts at one strike and is something else.
    A larger structure's name contradicts nothing, since the row may be one of its legs."""
    named_shape = structure_names.shape_called(str(name))
    if named_shape is None:
        return False
    shapes = [term.shape for term in structure.terms]
    return named_shape.leg_count == 1 and len(shapes[0].legs) == 1 and shapes != [named_shape]


def _argument(name: str, cell: object) -> Any:
    """A cell, read as the argument of ASIAN_DEAL that has this name. Periods and structures repeat, so it is kept."""
    if cell.__hash__ is None:  # a list, from Python, which cannot be remembered
        return _remembered_argument.__wrapped__(name, cell)
    return _remembered_argument(name, cell)


@lru_cache(REMEMBERED_CELLS, typed=True)
def _remembered_argument(name: str, cell: object) -> Any:
    return ASIAN_DEAL.parameter(name).in_table(cell)
