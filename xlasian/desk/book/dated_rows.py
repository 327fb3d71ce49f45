"""A row with a first and a last date, parsed into the arguments of ASIAN_APO."""

from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple

from xlasian.core.dates import Month, first_day, last_day, to_date
from xlasian.desk.apo.apo_valuation import ApoMarket, ApoOption
from xlasian.desk.book.markets import BookMarkets, underlying_key
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_PRICE,
    ArgumentColumns,
    UnusableColumns,
    agreed_value_date,
    parameters_except,
)
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.quotes import tables
from xlasian.errors import OutOfRange
from xlasian.inputs import months
from xlasian.pricers.methods import PricingMethod

# Each field is the argument of its own name. These pick them in order, which is quicker than passing keywords.
_option_arguments = itemgetter(*ApoOption._fields)
_market_arguments = itemgetter(*ApoMarket._fields)


class DatedRowTerms(NamedTuple):
    """The arguments of ASIAN_APO, each as read."""

    option: ApoOption
    market: ApoMarket
    method: PricingMethod


class DatedRowParser:
    """Parses one table's rows that have dates. `value_date` is for those that have none of their own."""

    def __init__(self, columns: Mapping[str, int], markets: BookMarkets, value_date: int | None) -> None:
        spot_only = parameters_except(ASIAN_PRICE, ASIAN_APO.positions)
        self._unusable = UnusableColumns("a row with dates", spot_only, columns)
        self._arguments = ArgumentColumns(ASIAN_APO, columns)
        self._markets = markets
        self._value_date = value_date

    def parse(self, row: BookRow) -> DatedRowTerms:
        """The row's terms, with the book's market data in its blanks."""
        self._unusable.check_unused(row)
        arguments = self._arguments.read(row)
        arguments["value_date"] = agreed_value_date(arguments["value_date"], self._value_date)
        key = underlying_key(row.underlying)
        self._markets.fill_blanks(arguments, key, arguments["value_date"], read_curve=tables.curve)
        if arguments["forward"] is None and key:
            raise self._markets.missing_curve(row.underlying)
        self._arguments.check_complete(arguments)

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
