"""A row with a first and a last date, parsed into the arguments of ASIAN_APO and planned as it plans them."""

from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple

from xlasian.core.dates import Month, first_day, last_day, month_of, to_date
from xlasian.desk.apo import apo_valuation
from xlasian.desk.apo.apo_valuation import ApoMarket, ApoOption
from xlasian.desk.book.conversions import PriceConverter
from xlasian.desk.book.markets import BookMarkets, underlying_key
from xlasian.desk.book.planned_rows import RowPeriods, day_count
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_PRICE,
    ArgumentColumns,
    BookDefaults,
    RowArguments,
    UnusableColumns,
    agreed_value_date,
    parameters_except,
)
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.period_grammar import Period
from xlasian.desk.deal.structures import PayoffKind
from xlasian.desk.quotes import tables
from xlasian.errors import OutOfRange
from xlasian.inputs import months, notes
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import Valuation

OWN_ARGUMENTS = "K", "call_put", "sigma"  # in which rows that are alike may differ
# Each field is the argument of its own name. These pick them in order, which is quicker than passing keywords.
_option_arguments = itemgetter(*ApoOption._fields)
_market_arguments = itemgetter(*ApoMarket._fields)


class DatedRowTerms(NamedTuple):
    """The arguments of ASIAN_APO, each as read."""

    option: ApoOption
    market: ApoMarket
    method: PricingMethod


class PlannedDatedRow(NamedTuple):
    """A row with dates, as a `PlannedRow`."""

    terms: DatedRowTerms  # which rows that are alike share, but for their K, call_put and sigma
    valuation: Valuation
    own: RowArguments  # has those three

    def periods(self) -> RowPeriods:
        option = self.terms.option
        if len(option.first_date) > 1:
            fixings = tuple(sorted(map(first_day, option.first_date)))
            whole = Period(fixings[0], fixings[-1], listed=fixings)
        else:
            whole = Period(first_day(option.first_date[0]), last_day(option.last_date or option.first_date[0]))
        if not option.strip:
            return RowPeriods([whole], [whole] if self.valuation.trade else [])
        days = fixing_days(option.first_date, option.last_date, option.holidays or calendars.WEEKDAYS)
        fixing_months = set(map(month_of, days.tolist()))
        every = [period for period in whole.by_month() if month_of(period.first) in fixing_months]
        return RowPeriods(every, every[len(every) - len(self.valuation.trade) :])

    def legs(self) -> list[StructureLeg]:
        return [StructureLeg(1.0, PayoffKind(self.own["call_put"]), self.own["K"])]

    def forward(self) -> float:
        legs = self.valuation.legs
        return legs[0].resolved.expected_average() if legs else float(self.own["K"])

    def arguments(self) -> Mapping[str, object]:
        option, market, method = self.terms
        own = {name: self.own[name] for name in OWN_ARGUMENTS}
        return option._asdict() | market._asdict() | {"method": method} | own


def planned(terms: DatedRowTerms, is_by_day: bool) -> PlannedDatedRow:
    """One unit of the option or the strip in its market. If its size `is_by_day`, a month weighs as its days do."""
    own = {"K": terms.option.K, "call_put": terms.option.call_put, "sigma": terms.market.sigma}
    row = PlannedDatedRow(terms, apo_valuation.valuation(*terms), own)
    _doubt_lone_fixing(terms.option)
    if not is_by_day:
        return row
    days = list(map(day_count, row.periods().unpaid))
    trade = [leg._replace(quantity=count / sum(days)) for leg, count in zip(row.valuation.trade, days, strict=True)]
    return row._replace(valuation=Valuation(trade, row.valuation.market, terms.method))


def _doubt_lone_fixing(option: ApoOption) -> None:
    """Doubts an option that fixes only on the 1st of a month, as a month's cell does that has lost its format."""
    day = option.last_date
    if isinstance(day, int) and option.first_date == [day] and to_date(day).day == 1:
        notes.doubt(f"it has one fixing, on {to_date(day)}", f"for the month, enter {month_of(day)}")


class DatedRowParser:
    """Parses one table's rows that have dates."""

    def __init__(self, columns: Mapping[str, int], markets: BookMarkets, defaults: BookDefaults) -> None:
        spot_only = parameters_except(ASIAN_PRICE, ASIAN_APO.positions)
        self._unusable = UnusableColumns("a row with dates", spot_only, columns)
        self._arguments = ArgumentColumns(ASIAN_APO, columns, defaults.r)
        self._converter = PriceConverter()
        self._markets = markets
        self._value_date = defaults.value_date

    def parse(self, row: BookRow, unit: RowUnit) -> DatedRowTerms:
        """The row's terms, with the book's market data in its blanks."""
        self._unusable.check_unused(row)
        arguments = self._arguments.read(row)
        arguments["value_date"] = agreed_value_date(arguments["value_date"], self._value_date)
        key = underlying_key(row.underlying)
        self._markets.fill_blanks(arguments, key, arguments["value_date"], read_curve=tables.curve)
        if arguments["forward"] is None and key:
            raise self._markets.missing_curve(row.underlying)
        self._arguments.check_complete(arguments)
        if unit.factors:
            self._converter.convert(arguments, unit)

        option = ApoOption._make(_option_arguments(arguments))
        if row.expiry_date is not None:
            option = _with_expiry(option, months.day_or_month("expiry", row.expiry_date))
        market = ApoMarket._make(_market_arguments(arguments))
        return DatedRowTerms(option, market, arguments["method"])


def _with_expiry(option: ApoOption, expiry: int | Month) -> ApoOption:
    """The option with its expiry taken in. That ends an average that has no last_date; and if it comes after the
    average, it is the day of payment where there is no other. Refuses an expiry before the last fixing."""
    expiry_day = last_day(expiry)
    if option.last_date is None and len(option.first_date) == 1:
        option = option._replace(last_date=expiry_day)

    last_fixing = fixing_days(option.first_date, option.last_date, option.holidays or calendars.WEEKDAYS)[-1]
    if expiry_day < last_fixing:
        raise OutOfRange(
            f"expiry is {to_date(expiry_day)}, before the last fixing on {to_date(last_fixing)}: check them"
        )

    end_of_average = last_fixing if option.last_date is None else last_day(option.last_date)
    if option.pay_date is None and first_day(expiry) > end_of_average:
        option = option._replace(pay_date=expiry_day)
    return option
