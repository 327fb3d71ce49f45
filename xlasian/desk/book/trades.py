"""Each row of a book as a trade that is ready to price: parsed, planned, sized and checked.

A row with several faults reports the first that these steps meet, so their order is part of what users see.
"""

from functools import lru_cache
from typing import NamedTuple

from xlasian.core.job import or_error
from xlasian.desk.book import dated_rows, deal_rows, row_legs, row_market, spot_rows
from xlasian.desk.book.alike_rows import AlikeRows
from xlasian.desk.book.dated_rows import DatedRowParser
from xlasian.desk.book.deal_rows import DealRowParser, PlannedDealRow
from xlasian.desk.book.markets import BookMarkets
from xlasian.desk.book.period_labels import PeriodLabels
from xlasian.desk.book.planned_rows import PlannedRow
from xlasian.desk.book.results import FailedRow, RowBasis, RowLabel, kept_refusal
from xlasian.desk.book.row import BookRow, BookRowLayout
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS, BookDefaults
from xlasian.desk.book.row_units import RowUnit, RowUnits
from xlasian.desk.book.sizes import RowSizer
from xlasian.desk.book.spot_rows import SpotRowParser
from xlasian.desk.book.strike_columns import StrikeColumns
from xlasian.desk.book.understood import UnderstoodRow
from xlasian.desk.book.unpriced_terms import UnpricedTerms
from xlasian.desk.book.unread_columns import UnreadColumns
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal.deal_pricing import Deal
from xlasian.desk.quotes import quote_grammar
from xlasian.desk.quotes.two_way import TwoWay
from xlasian.errors import AsianError
from xlasian.inputs import notes
from xlasian.inputs.notes import Doubt
from xlasian.inputs.table import Records
from xlasian.inputs.written_units import DAY, how_many
from xlasian.pricers import arbitrage
from xlasian.pricers.valuation import Valuation

_shared_basis = lru_cache(REMEMBERED_CELLS)(RowBasis)  # so that a large book holds few


class BookTrade(NamedTuple):
    """A row that is ready to price."""

    label: RowLabel
    understood: UnderstoodRow
    valuation: Valuation  # of one unit
    quote: TwoWay | None  # for the implied vol
    doubts: list[Doubt]
    underlying: object  # its cell
    basis: RowBasis
    deal: Deal | None  # if the row is one


class BookTrades:
    """Makes the trades of one table, a row at a time. Rows are numbered from 0."""

    def __init__(self, trades: Records, markets: BookMarkets, defaults: BookDefaults) -> None:
        self._table = trades
        self._markets = markets
        self._layout = BookRowLayout(trades)
        self._units = RowUnits(trades, markets)
        self._spot_parser = SpotRowParser(trades.columns, defaults)
        self._dated_parser = DatedRowParser(trades.columns, markets, defaults)
        self._alike_rows = AlikeRows(trades.columns)
        self._deal_parser = DealRowParser(trades, markets, defaults)
        self._period_labels = PeriodLabels(self._deal_parser)
        self._strike_columns = StrikeColumns(trades)
        self._sizer = RowSizer(trades)
        self._unpriced_terms = UnpricedTerms(trades)
        self._unread_columns = UnreadColumns(trades)
        self._any_row_has_type = trades.has_values("call_put")

    def label(self, number: int) -> RowLabel:
        """The row's id, or else its number from 1."""
        cell = self._table.cell(self._table.rows[number], "id")
        if cell is None:
            return number + 1
        if type(cell) is int or type(cell) is float:
            return cell
        return str(cell).strip()

    def trade(self, number: int) -> BookTrade:
        """The row's trade, with its doubts. Refuses a row that has a fault. One that cannot be priced by its dates is
        the deal that its period names, if they are that period's."""
        cells = self._table.rows[number]
        self._table.check_width(cells)
        row = self._layout.row(cells)
        if row.period is not None:
            row = deal_rows.with_period_in_full(row)
        try:
            return self._trade(number, row)
        except AsianError:
            if row.period is None or row.spot is not None or row.is_deal():
                raise
            as_deal = or_error(lambda: self._trade(number, self._deal_parser.without_dates(row)))
            if isinstance(as_deal, AsianError):
                raise
            return as_deal

    def _trade(self, number: int, row: BookRow) -> BookTrade:
        with notes.RowCollector() as noted:
            try:
                understood = self._understood(row)
                quote = _quote(understood) if row.quote is not None else None
            except AsianError as refusal:
                raise noted.explained(refusal) from None
        planned = understood.planned
        return BookTrade(
            self.label(number),
            understood,
            planned.valuation,
            quote,
            list(noted.doubts),
            row.underlying_or_market(),
            self._basis(understood),
            planned.deal if type(planned) is PlannedDealRow else None,
        )

    def failed(self, number: int, failure: Exception) -> FailedRow:
        """The result of a row that could not be made a trade."""
        row = self._layout.row(self._table.rows[number])
        return FailedRow(self.label(number), kept_refusal(failure), row.underlying_or_market())

    def _understood(self, row: BookRow) -> UnderstoodRow:
        self._unpriced_terms.check(row)
        is_deal = row.is_deal()
        market = deal_rows.market_terms(row) if is_deal else row_market.named_by(row.underlying)
        unit = self._units.of(row, market, is_deal)
        sizes = self._sizer.columns.sizes(row, knows_measure=bool(unit.measure))
        is_by_day = bool(sizes) and any(size.unit.every == DAY for size in sizes)

        planned: PlannedRow
        if is_deal and market:
            planned = self._planned_deal(row, market, unit, is_by_day)
            row_legs.doubt_market(row, market)
        elif row.is_dated():
            planned = self._planned_dated(row, unit, is_by_day)
        else:
            planned = spot_rows.planned(self._spot_parser.parse(row, unit))
        if row.strikes and not (is_deal and row_legs.is_from_strike_columns(row)):
            self._strike_columns.check_repeat(row, unit, planned.legs(), planned.forward())
        if row.call_put is None:
            self._doubt_blank_type(row, is_deal)

        holding = self._sizer.holding(row, sizes, planned, unit, market if is_deal else None)
        understood = UnderstoodRow(row, planned, holding, unit, market)
        if type(planned) is PlannedDealRow:
            row_legs.doubt_side(row, planned.deal.structure, planned.legs(), holding.is_sold)
        elif row.period is not None and row.spot is None:
            self._period_labels.doubt(understood, self._alike_rows.key(row))
        if self._unread_columns.are_any:
            self._unread_columns.doubt(understood)
        return understood

    def _basis(self, understood: UnderstoodRow) -> RowBasis:
        """The units of a row's results. It is hedged in its exchange's lots, or if it has no exchange in its own."""
        row, _, _, unit, market = understood
        if market and market.unit and (count := how_many(unit.measure, market.unit)):
            return _shared_basis(unit.currency, unit.measure, market.lot * count)
        return _shared_basis(unit.currency, unit.measure, self._sizer.lot(row, unit, market) or 1.0)

    def _planned_dated(self, row: BookRow, unit: RowUnit, is_by_day: bool) -> PlannedRow:
        key = None if is_by_day or unit.factors else self._alike_rows.key(row)
        planned = self._alike_rows.planned(key, row)
        if planned is None:
            planned = dated_rows.planned(self._dated_parser.parse(row, unit), is_by_day)
            self._alike_rows.keep(key, planned)
        if self._markets.has_smiles:
            self._doubt_smile(row, arbitrage.first_fault(planned.valuation.legs))
        return planned

    def _planned_deal(self, row: BookRow, market: MarketTerms, unit: RowUnit, is_by_day: bool) -> PlannedRow:
        """A deal's row, planned. Refuses one that needs vols and has none."""
        planned = deal_rows.planned(self._deal_parser.parse(row, market, unit), is_by_day)
        deal = planned.deal
        if deal.needs_vols and not deal.has_vols:
            raise self._markets.missing_vols(row.underlying_or_market())
        if self._markets.has_smiles and deal.needs_vols:
            self._doubt_smile(row, deal.arbitrage())
        return planned

    def _doubt_blank_type(self, row: BookRow, is_deal: bool) -> None:
        """Doubts a deal that nothing names, and an option with no type where others have one."""
        is_unnamed_deal = is_deal and row.legs is None and row.strike is not None
        is_unlike_other_options = not is_deal and self._any_row_has_type
        if is_unnamed_deal or is_unlike_other_options:
            notes.doubt("its type is blank, and is taken as a call", "enter call or put")

    def _doubt_smile(self, row: BookRow, smile_fault: str | None) -> None:
        """In a book that has smiles, doubts a row that has none, or whose own allows an arbitrage. Unseen, a mistyped
        name among the smiles would leave a trade on one vol."""
        if row.sigma is None and not self._markets.has_smile_for(row.underlying_or_market()):
            notes.doubt("vols has no smile for it, so it is on its curve's vols", "add one, or give the row a vol")
        elif smile_fault:
            notes.doubt(f"its smile allows an arbitrage: {smile_fault}", "check its vols")


def _quote(understood: UnderstoodRow) -> TwoWay:
    """The row's quote, for its legs as they are written and in the unit that it is priced in."""
    row, planned, holding, unit, _ = understood
    quote = quote_grammar.read("quote", row.quote).scaled(unit.factors.get("quote", 1.0))
    if isinstance(planned, PlannedDealRow):
        return planned.deal.signed(quote, holding.is_sold)
    return quote.signed(is_sold=holding.is_sold)
