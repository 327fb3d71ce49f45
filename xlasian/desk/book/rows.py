"""A table of trades, read a row at a time into what ASIAN_PRICE or ASIAN_APO would price."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling.definition import Definition
from xlasian.core import in_years
from xlasian.core.dates import Month, first_day, last_day, month_of, to_date
from xlasian.core.units import DAYS_A_YEAR
from xlasian.desk.apo import apo_valuation
from xlasian.desk.apo.apo_valuation import ApoMarket, ApoOption
from xlasian.desk.book import deal_rows
from xlasian.desk.book.columns import DATED, IN_YEARS
from xlasian.desk.book.markets import BookMarkets, ByUnderlying, key_of
from xlasian.desk.book.other_terms import OtherTerms
from xlasian.desk.book.sizes import Holdings
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.quotes import tables
from xlasian.errors import AsianError, BadValue, OutOfRange
from xlasian.inputs import dates, is_blank, months
from xlasian.inputs.table import Records
from xlasian.pricers import arbitrage
from xlasian.pricers.valuation import Valuation

_NO_TYPE = "its type is blank, and is taken as a call"
_REMEMBERED = 1024  # distinct cells of a column


class BookTrade(NamedTuple):
    quantity: float
    valuation: Valuation
    quote: float | None
    underlying: Any
    remarks: list[str]  # for its status


class _Reader:
    """Reads rows as the arguments of one function. A column repeats itself, so its cells are remembered as read."""

    def __init__(self, definition: Definition, other: Definition, columns: Mapping[str, int]) -> None:
        self.kind = "with" if definition is DATED else "without"
        self.defaults = {each.name: each.default for each in definition.parameters}
        self.required = [each for each in definition.parameters if each.required]
        self.columns = [
            (each.name, columns[each.name], lru_cache(_REMEMBERED, typed=True)(each.in_table))
            for each in definition.parameters
            if each.name in columns
        ]
        self.foreign = [
            (each, columns[each.name])
            for each in other.parameters
            if each.name in columns and each.name not in (*definition.positions, "value_date")
        ]

    def given(self, row: Sequence[Any]) -> dict[str, Any]:
        """With None for a blank that has no default. A column of the other kind of row may hold its own default."""
        for each, position in self.foreign:
            if not is_blank(cell := row[position]) and each.value(cell) != each.default:
                raise BadValue(
                    f"{each.name} is {inputs.shown(cell)}, which a row {self.kind} dates cannot use: leave it blank"
                )
        arguments = self.defaults.copy()
        try:
            for name, position, read in self.columns:
                cell = row[position]
                arguments[name] = read(cell) if cell.__hash__ else read.__wrapped__(cell)  # a list, from Python
        except AsianError:
            for name, position, _ in self.columns:
                inputs.pass_error(name, row[position])
            raise
        return arguments

    def complete(self, arguments: dict[str, Any]) -> dict[str, Any]:
        for each in self.required:
            if arguments[each.name] is None:
                raise each.missing()
        return arguments


class TradeRows:
    def __init__(self, trades: Records, markets: Mapping[str, Records | None], value_date: int | None) -> None:
        self.trades = trades
        self.value_date = value_date  # of the rows that have none
        self.dated = _Reader(DATED, IN_YEARS, trades.columns)
        self.in_years = _Reader(IN_YEARS, DATED, trades.columns)
        self.sizes = Holdings(trades)
        self.others = OtherTerms(trades)
        self.markets = BookMarkets(*(ByUnderlying(name, markets.get(name), trades) for name in BookMarkets._fields))
        self.has_deals = "period" in trades.columns or "legs" in trades.columns
        self.has_types = trades.has_values("call_put")

    def label(self, number: int) -> Any:
        """The row's id, or else its number from 1."""
        cell = self.trades.cell(self.trades.rows[number], "id")
        if cell is None:
            return number + 1
        return cell if type(cell) in (int, float) else str(cell).strip()

    def entry(self, number: int) -> BookTrade:
        row = self.trades.rows[number]
        self.trades.check_width(row)
        remarks = self.others.check_priced(row) if self.others.watched else []
        if self.has_deals and deal_rows.is_deal(partial(self.trades.cell, row)):
            return self._deal(row, remarks)
        underlying, quote = self.trades.cell(row, "underlying"), self.trades.cell(row, "quote")
        if self._is_dated(row):
            arguments = self._dated(row, underlying)
            valuation = apo_valuation.valuation(
                ApoOption(*(arguments[name] for name in ApoOption._fields)),
                ApoMarket(*(arguments[name] for name in ApoMarket._fields)),
                arguments["method"],
            )
            remarks += _lost_month(arguments["first_date"], arguments["last_date"])
            if self.markets.vols.groups:
                remarks += self._on_smile(row, arbitrage.first_fault(valuation.legs))
        else:
            arguments = self._in_years(row)
            terms = "K", "T", "call_put", "fixings", "start", "style", "strike_type", "average"
            option = in_years.option(**{name: arguments[name] for name in terms})
            market = in_years.market(**{name: arguments[name] for name in ("S", "r", "sigma", "q", "past")})
            valuation = Valuation.of(option, market, arguments["method"])
        quantity, assumed = self.sizes.of(row, len(valuation.trade) or 1, arguments["K"] or 0.0)
        if self.others.watched:
            self.others.check_agreed(row, quantity, arguments)
        if self.has_types and self.trades.cell(row, "call_put") is None:
            remarks.append(_NO_TYPE)
        quote = None if quote is None else inputs.number("quote", quote)
        return BookTrade(quantity, valuation, quote, underlying, remarks + assumed)

    def _deal(self, row: Sequence[Any], remarks: list[str]) -> BookTrade:
        cell = partial(self.trades.cell, row)
        deal = deal_rows.deal(cell, self._today, self.markets)
        periods, lot = len(deal.setting.tranches) or 1, deal.setting.terms.lot
        quantity, assumed = self.sizes.of(row, periods, deal.swap_price, lot)
        if cell("legs") is None and cell("call_put") is None:
            assumed.append(_NO_TYPE)
        if self.others.watched:
            kind = deal.parts[0].kind if len(deal.parts) == 1 else None
            model = "normal" if deal.setting.market.normal else "lognormal"
            self.others.check_agreed(row, quantity, {"call_put": kind, "model": model}, is_deal=True)
        if self.markets.vols.groups and deal.needs_vols:
            remarks += self._on_smile(row, deal.arbitrage())
        quote = deal.quote.middle if deal.quote else None
        return BookTrade(quantity, deal.valuation, quote, cell("underlying") or cell("market"), remarks + assumed)

    def _on_smile(self, row: Sequence[Any], fault: str | None) -> list[str]:
        """Remarks, in a book that has smiles. Unseen, a mistyped name in them would leave a trade on one vol."""
        cell = partial(self.trades.cell, row)
        if cell("sigma") is None and key_of(cell("underlying") or cell("market")) not in self.markets.vols.groups:
            return ["vols has no smile for it, so it is on its curve's vols"]
        return [f"its smile allows an arbitrage: {fault}"] if fault else []

    def _is_dated(self, row: Sequence[Any]) -> bool:
        """With a spot and no days to average over, a value date and an expiry only give T."""
        if self.trades.cell(row, "first_date") is not None or self.trades.cell(row, "last_date") is not None:
            return True
        has_date = any(self.trades.cell(row, name) is not None for name in ("value_date", "expiry_date", "forward"))
        return has_date and self.trades.cell(row, "S") is None

    def _today(self, own: int | None) -> int:
        if own and self.value_date and own != self.value_date:
            raise BadValue(
                f"value_date is {to_date(own)}, but --value-date is {to_date(self.value_date)}: leave one of them out"
            )
        if not (today := own or self.value_date):
            raise BadValue("value_date is blank: add that column, or give xlasian book a --value-date")
        return today

    def _dated(self, row: Sequence[Any], underlying: Any) -> dict[str, Any]:
        arguments = self.dated.given(row)
        arguments["value_date"] = self._today(arguments["value_date"])
        key = key_of(underlying)
        self.markets.fill(arguments, key, tables.curve)
        if arguments["forward"] is None and key:
            raise BadValue(f"{self.markets.curves.lacks(underlying)}: add them, or give the row a forward")
        self.dated.complete(arguments)
        if (expiry := self.trades.cell(row, "expiry_date")) is not None:
            _expire(arguments, months.day_or_month("expiry", expiry))
        return arguments

    def _in_years(self, row: Sequence[Any]) -> dict[str, Any]:
        arguments = self.in_years.given(row)
        if (expiry := self.trades.cell(row, "expiry_date")) is not None:
            if arguments["T"] is not None:
                raise BadValue("T is given, and so is an expiry date: leave one of them blank")
            arguments["T"] = IN_YEARS.parameter("T").value(self._years_to(row, expiry))
        return self.in_years.complete(arguments)

    def _years_to(self, row: Sequence[Any], expiry: Any) -> Any:
        """A column of expiries may have years in some rows, and dates in others."""
        try:
            day = dates.day("expiry", expiry)
        except BadValue:
            return expiry
        own = self.trades.cell(row, "value_date")
        return (day - self._today(None if own is None else dates.day("value_date", own))) / DAYS_A_YEAR


def _lost_month(first: list[Any], last: Any) -> list[str]:
    """A month's cell that is saved without its format is the 1st."""
    if type(last) is not int or first != [last] or to_date(last).day != 1:
        return []
    return [f"it has one fixing, on {to_date(last)}: for the month, enter {month_of(last)}"]


def _expire(arguments: dict[str, Any], given: int | Month) -> None:
    """An expiry ends an average that has no last_date. One that is later is the payment, if there is no other."""
    first, last, paid = arguments["first_date"], arguments["last_date"], arguments["pay_date"]
    expiry = last_day(given)
    if last is None and len(first) == 1:
        last = arguments["last_date"] = expiry
    final = fixing_days(first, last, arguments["holidays"] or calendars.WEEKDAYS)[-1]
    if expiry < final:
        raise OutOfRange(f"expiry is {to_date(expiry)}, before the last fixing on {to_date(final)}: check them")
    if paid is None and first_day(given) > (final if last is None else last_day(last)):
        arguments["pay_date"] = expiry
