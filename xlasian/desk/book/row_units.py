"""The unit in which a row is priced, and the conversion of its other prices to that.

It is the unit of the forward, in whole currency. A forward that states none is in its market's. Where there is no
market, it is in that of the row's other prices.
"""

from collections.abc import Mapping
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.cell_contents import numbers_in
from xlasian.desk.book.columns import PRICE_COLUMNS
from xlasian.desk.book.markets import BookMarkets
from xlasian.desk.book.row import SIZE_COLUMNS, BookRow
from xlasian.desk.conventions.terms import MARKETS, MarketTerms
from xlasian.errors import BadValue
from xlasian.inputs import notes, written_units
from xlasian.inputs.table import Records
from xlasian.inputs.written_numbers import Money
from xlasian.inputs.written_units import ANY_DOLLAR, ANY_MEASURE, CENT, LOTS, NO_UNIT, Unit, how_many

_COLUMNS_OF_UNITS = "unit", "price_unit", "currency"
_OTHER_CURRENCY = (
    "xlasian converts no currency: convert the forward and its vol, as Another currency in docs/columns.md shows"
)


class _MeasurePair(NamedTuple):
    """Two measures in which one kind of market is quoted, so far apart that a price shows which it is for."""

    small: str
    large: str
    dividing_price: float  # in dollars


# A gallon of oil costs a few dollars, and a barrel tens. A pound of tin, our dearest metal, costs less than a tonne of
# iron ore, our cheapest.
_PAIRS = _MeasurePair("gal", "bbl", 10.0), _MeasurePair("lb", "t", 30.0)
_PAIRS_BY_MEASURE = {measure: pair for pair in _PAIRS for measure in (pair.small, pair.large)}


class StatedUnit(NamedTuple):
    """A unit, and where it was read."""

    unit: Unit
    source: str  # a column's title, or a table's name


class RowUnit(NamedTuple):
    """The unit in which a row is priced."""

    currency: str = ""
    measure: str = ""
    factors: Mapping[str, float] = {}  # by a price's column: that which converts it, where that is not 1
    stated: tuple[Unit, ...] = ()  # all that the row states, for its prices and its sizes

    def __str__(self) -> str:
        return Unit(self.currency, measure=self.measure).in_words()


_NO_ROW_UNIT = RowUnit()
_UNITS_OF_MARKETS = {name: RowUnit(terms.currency, terms.unit) for name, terms in MARKETS.items()}


class RowUnits:
    """Works out the unit of each of one table's rows."""

    def __init__(self, trades: Records, markets: BookMarkets) -> None:
        self._trades = trades
        self._markets = markets
        self._price_columns = [name for name in PRICE_COLUMNS if name in trades.columns]
        places = [trades.columns[name] for name in self._price_columns]
        has_money = any(type(row[place]) is Money for place in places for row in trades.rows)
        has_columns = any(name in trades.columns for name in _COLUMNS_OF_UNITS)
        self._are_stated = bool(trades.units) or has_columns or has_money or markets.state_units

    def of(self, row: BookRow, market: MarketTerms | None, is_deal: bool) -> RowUnit:
        """The row's unit. Refuses a price in a unit that cannot be converted to it exactly."""
        if not is_deal and not self._are_stated:
            return _UNITS_OF_MARKETS[market.name] if market and market.name else _NO_ROW_UNIT
        prices = self._of_prices(row)
        own_forward = "S" if row.spot is not None else "forward" if row.forward is not None else None
        underlying = row.underlying_or_market()
        if own_forward is None:
            prices["forward"] = StatedUnit(self._markets.curve_unit(underlying), "curves")
        forward_unit = prices[own_forward or "forward"].unit
        past_unit = self._markets.past_unit(underlying) if row.past is None and row.spot is None else NO_UNIT
        prices["past"] = StatedUnit(past_unit if past_unit.is_money else past_unit.over(forward_unit), "past")

        # An option on its own forward takes nothing from its underlying, whose name may be a mere label.
        is_bound = is_deal or own_forward is None
        sizes = self._of_sizes(row)
        currency = self._currency(row, market, forward_unit, prices, is_bound)
        measure = self._measure(row, market, forward_unit, [*prices.values(), *sizes], is_bound)
        if not measure:
            measure = next((price.unit.measure for price in prices.values() if price.unit.measure), "")
        priced_in = RowUnit(currency, measure, stated=tuple(unit for unit, _ in (*prices.values(), *sizes)))
        factors = {name: _factor(price, priced_in) for name, price in prices.items()}
        return priced_in._replace(factors={name: factor for name, factor in factors.items() if factor != 1})

    def _of_prices(self, row: BookRow) -> dict[str, StatedUnit]:
        """The unit of each price that the row has: by its sign, its heading, and the row's column of price units."""
        of_row = self._price_unit_in_cell(row)
        prices = {}
        for name in self._price_columns:
            place = self._trades.columns[name]
            cell = row.cells[place]
            if inputs.is_blank(cell):
                continue
            unit = self._trades.units.get(name, NO_UNIT)
            title = self._trades.title(place)
            # A forward is from a screen, and so may not be in the currency of the row's other prices.
            unit = written_units.agreed(title, unit, of_row._replace(currency="") if name == "forward" else of_row)
            if type(cell) is Money:
                unit = written_units.agreed(title, unit, Unit(cell.currency))
            prices[name] = StatedUnit(unit, title)
        return prices

    def _price_unit_in_cell(self, row: BookRow) -> Unit:
        """What the row says that all its prices are in. Refuses a price unit that is none."""
        of_currency = written_units.of_price(row.currency)
        cents = Unit(in_cents=bool(of_currency and of_currency.in_cents))  # as USc says
        if row.price_unit is None:
            unit = written_units.of_price(row.unit)
            return unit.over(cents) if unit and unit.is_money and unit.measure else cents
        inputs.refuse_excel_error("price_unit", row.price_unit)
        unit = written_units.of_price(row.price_unit)
        if unit is None:
            raise BadValue(f"price_unit is {inputs.shown(row.price_unit)}: enter one such as USD/bbl or c/gal")
        return unit.over(cents)

    def _of_sizes(self, row: BookRow) -> list[StatedUnit]:
        """The units that the row states for its sizes."""
        names = [name for name in (*SIZE_COLUMNS, "lot_size") if getattr(row, name) is not None]
        sizes = [StatedUnit(self._trades.units.get(name, NO_UNIT), self._trades.title_of(name)) for name in names]
        in_cell = written_units.alone(row.unit)
        if in_cell and not in_cell.is_money and names not in ([], ["lots"]):
            sizes.append(StatedUnit(in_cell, self._trades.title_of("unit")))
        return sizes

    def _currency(
        self,
        row: BookRow,
        market: MarketTerms | None,
        forward_unit: Unit,
        prices: Mapping[str, StatedUnit],
        is_bound: bool,
    ) -> str:
        """The currency of the forward. Refuses or doubts another in the row's column of currencies."""
        of_market = market.currency if market else ""
        of_row = _currency_in(row.currency)
        of_prices = [price.unit.currency for price in prices.values()]
        in_order = [of_market, *of_prices, of_row] if is_bound else [*of_prices, of_row, of_market]
        named = [currency for currency in (forward_unit.currency, *in_order) if currency]
        if not named:
            return ""
        like_first = (currency for currency in named if written_units.is_same_currency(currency, named[0]))
        currency = next((currency for currency in like_first if currency != ANY_DOLLAR), ANY_DOLLAR)

        if not written_units.is_same_currency(of_row, currency):
            evidence = f"{self._trades.title_of('currency')} is {of_row}, but the forward is in {currency}"
            if is_bound:
                raise BadValue(f"{evidence}, and {_OTHER_CURRENCY}")
            notes.doubt(evidence, "convert its prices to one currency")
        elif not forward_unit.currency and not written_units.is_same_currency(of_market, currency):
            notes.doubt(
                f"its forward is taken to be in {currency}, though {row.underlying} is quoted in {of_market}",
                f"if that is right, head its column forward ({currency})",
            )
        return currency

    def _measure(
        self, row: BookRow, market: MarketTerms | None, forward_unit: Unit, stated: list[StatedUnit], is_bound: bool
    ) -> str:
        """The measure that the forward is for; "" if neither it nor a market says. If it states none, that is its
        market's, unless the row states another that the forward must be for."""
        if not market or not market.unit:
            return forward_unit.measure
        if forward_unit.measure:
            if self._measure_by_price(row, forward_unit.measure, forward_unit) != forward_unit.measure:
                notes.doubt(f"its forward is said to be per {forward_unit.measure}, but does not look it", "check that")
            return forward_unit.measure
        others = [unit.measure for unit, _ in stated if unit.measure not in ("", ANY_MEASURE, LOTS, market.unit)]
        inexact = [measure for measure in others if how_many(measure, market.unit) is None]
        likely = inexact[0] if inexact and not is_bound else self._measure_by_price(row, market.unit, forward_unit)
        if likely == market.unit:
            return market.unit
        quoted = f"{market.name or 'its market'} is quoted per {market.unit}"
        if likely in others:
            remedy = f"if that is right, put ({market.currency or '$'}/{likely}) in its heading"
            notes.doubt(f"its forward is taken to be per {likely}, though {quoted}", remedy)
            return likely
        notes.doubt(f"its forward looks to be in other units, as {quoted}", "put them in its heading, such as (c/gal)")
        return market.unit

    def _measure_by_price(self, row: BookRow, quoted_in: str, forward_unit: Unit) -> str:
        """The measure that the size of the forward shows it to be for. A row that names its model may be on a spread,
        whose size shows nothing."""
        pair = _PAIRS_BY_MEASURE.get(quoted_in)
        own = row.forward if row.spot is None else row.spot
        prices = self._markets.first_price(row.underlying_or_market()) if own is None else numbers_in(own)
        if not pair or not prices or row.model is not None:
            return quoted_in
        in_dollars = prices[0] * (CENT if forward_unit.in_cents else 1.0)
        return pair.large if in_dollars > pair.dividing_price else pair.small


def _currency_in(cell: object) -> str:
    """The currency that a cell names; for one that we do not know, its text."""
    if inputs.is_no_price(cell):
        return ""
    inputs.refuse_excel_error("currency", cell)
    unit = written_units.alone(cell)
    return unit.currency if unit and unit.is_money else str(cell).strip()


def _factor(price: StatedUnit, priced_in: RowUnit) -> float:
    """That by which a price is multiplied to be in the row's unit. Refuses if no factor is exact."""
    unit, source = price
    if not written_units.is_same_currency(unit.currency, priced_in.currency):
        raise BadValue(
            f"{source} is in {unit.currency}, but the forward is in {priced_in.currency}, and {_OTHER_CURRENCY}"
        )
    count = how_many(unit.measure, priced_in.measure)
    if count is None:
        raise BadValue(
            f"{source} is per {unit.measure}, but the forward is per {priced_in.measure}, which xlasian does not "
            f"convert it to: do so yourself; or, if the forward is per {unit.measure} too, say so in its heading"
        )
    return count * (CENT if unit.in_cents else 1.0)
