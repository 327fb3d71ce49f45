"""How much of a trade is held: its side, and its size in units or in lots, in all or for each day or month."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.descriptions import SIDES, HeldSide
from xlasian.desk.book.planned_rows import PlannedRow, RowPeriods, day_count, month_count
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.book.stated_sizes import SizeColumns, StatedSize
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal.period_grammar import Period
from xlasian.errors import BadValue
from xlasian.inputs import notes
from xlasian.inputs.table import Records
from xlasian.inputs.written_units import DAY, MONTH, PERIOD, how_many

_SIDES_BY_SIGN = {1.0: HeldSide.BUY, -1.0: HeldSide.SELL}
_MONEY_FACTOR = 2.0  # a notional within this factor of the units times a strike is their worth in money
_MEGATONNE = re.compile(r"\bMt\b")  # to miners; and to others, as mt and MT are, a metric tonne
_FEW_TONNES = 1000  # more millions than any mine makes in a year
_ROUNDING = 0.01  # by which a table's total may differ from its volume a day times the days


class RowHolding(NamedTuple):
    """How much of a row's trade is held."""

    units: float  # of all its unpaid periods, in the measure that it is priced in; negative if sold
    size: StatedSize | None = None  # that which gave them

    @property
    def is_sold(self) -> bool:
        return self.units < 0


_ONE_UNIT = RowHolding(1.0)


class _CountedSize(NamedTuple):
    """A size, with the units that it makes."""

    stated: StatedSize
    units: float  # in the unpaid periods
    units_with_paid: float


class RowSizer:
    """Sizes one table's rows."""

    def __init__(self, trades: Records) -> None:
        self.columns = SizeColumns(trades)
        self._title_of = trades.title_of
        # A blank is worth a doubt only where other rows have a value.
        self._any_row_has_size = any(map(trades.has_values, self.columns.names))
        self._any_row_has_side = trades.has_values("side")

    def holding(
        self, row: BookRow, sizes: Sequence[StatedSize], planned: PlannedRow, unit: RowUnit, deal_in: MarketTerms | None
    ) -> RowHolding:
        """The units that a row with these sizes holds. With none, a deal is for one lot of the market that it is
        `deal_in`, and an option for one unit."""
        if sizes:
            holding = self._of_sizes(row, sizes, planned, unit, deal_in)
        else:
            holding = self._by_default(row, planned, unit, deal_in)
        if row.side is not None:
            return holding._replace(units=self._signed(holding.units, row.side))
        if self._any_row_has_side and holding.units > 0 and not row.strikes:  # whose columns have their own sides
            notes.doubt("its side is blank, and is taken as a buy", "enter buy or sell")
        return holding

    def _by_default(self, row: BookRow, planned: PlannedRow, unit: RowUnit, deal_in: MarketTerms | None) -> RowHolding:
        """The holding of a row with no size. Refuses an option that has a lot size, whose lots may have gone unread."""
        if self._any_row_has_size:
            notes.doubt(f"its quantity is blank, and is taken as {'1 lot' if deal_in else '1'}", "enter it")
        if deal_in:
            periods = planned.periods()
            _doubt_long_dates(row, periods, "its lot")
            lot = self.lot(row, unit, deal_in)
            if lot is None:
                raise BadValue(f"its size is blank, and a lot's size in {unit.measure} is not known: give a quantity")
            return RowHolding(_repeats(PERIOD, periods.unpaid) * lot)
        if row.lot_size is not None and self.lot(row, unit, None) != 1:
            raise BadValue(f"{self._title_of('lot_size')} is given, but no number of lots: add a lots column")
        return _ONE_UNIT

    def _of_sizes(
        self, row: BookRow, sizes: Sequence[StatedSize], planned: PlannedRow, unit: RowUnit, deal_in: MarketTerms | None
    ) -> RowHolding:
        """The holding that all the row's sizes give, negative if any of them is."""
        periods = planned.periods()
        lot = self.lot(row, unit, deal_in)
        sizes = self._that_can_be_counted(row, sizes, lot)
        leading, *further = (_counted(size, periods, lot, unit) for size in sizes)
        is_sold = leading.units < 0
        for other in further:
            if _agree(leading, other):
                is_sold |= other.units < 0
                leading = other if other.stated.unit.every and not leading.stated.is_repeated else leading
            else:
                _check_may_differ(leading, other, planned)
        is_known_total = len(sizes) > 1 or bool(row.strikes) or self.columns.says_total(leading.stated)
        _doubt_size(row, leading.stated, periods, could_be_for_each=bool(deal_in) and not is_known_total)
        return RowHolding(math.copysign(leading.units, -1.0 if is_sold else 1.0), leading.stated)

    def lot(self, row: BookRow, unit: RowUnit, market: MarketTerms | None) -> float | None:
        """The units in one lot, in the measure that the row is priced in: its own, or else the market's, or None."""
        if own := self.columns.lot_size(row):
            return _in_measure(own, unit)
        if market is None:
            return None
        count = how_many(unit.measure, market.unit)
        return None if count is None else market.lot * count

    def _that_can_be_counted(
        self, row: BookRow, sizes: Sequence[StatedSize], lot: float | None
    ) -> Sequence[StatedSize]:
        """The sizes, without lots of unknown size if another column has their total. Refuses such lots otherwise, and
        a lot size beside a size that is not said to be in lots."""
        leading = sizes[0]
        in_units = [size for size in sizes if not size.is_in_lots]
        if len(in_units) == len(sizes):
            own_lot = self.columns.lot_size(row)
            if own_lot and own_lot.number != 1 and not leading.unit.measure:
                raise BadValue(
                    f"{leading.title} is {leading.number:g} and {own_lot.title} is {own_lot.number:g}, so it could be "
                    "in units or in lots: call that column lots, or leave the lot size out"
                )
        elif lot is None:
            lots = next(size for size in sizes if size.is_in_lots)
            is_one_lots_size = inputs.squeeze(leading.title) == "size"
            if leading.is_in_lots or abs(leading.number) == abs(lots.number) or is_one_lots_size:
                raise BadValue(
                    f"{lots.title} is {lots.number:g}, and a lot's size is not known: add a lot size column, or give "
                    "the units as quantity"
                )
            return in_units
        return sizes

    def _signed(self, units: float, side_cell: object) -> float:
        """The units, negative for a sale. A side is a word, or 1 or -1. Refuses a buy of a negative size."""
        title = self._title_of("side")
        side = _SIDES_BY_SIGN.get(inputs.attempted(inputs.number, side_cell) or 0.0) or SIDES(title, side_cell)
        if side is HeldSide.SELL:
            return -abs(units)
        if units < 0:
            raise BadValue(
                f"{title} is {inputs.shown(side_cell)}, but the size is {units:g}, so the trade could be bought or "
                "sold: correct one of them"
            )
        return units


def _in_measure(size: StatedSize, unit: RowUnit) -> float:
    """A size's number in single units of the measure that the row is priced in. Refuses if that is not exact."""
    count = how_many(unit.measure, size.unit.measure)
    if count is None:
        raise BadValue(
            f"{size.title} is in {size.unit.measure}, but the prices are per {unit.measure}, which xlasian does not "
            f"convert it to: give the size in {unit.measure}"
        )
    return size.number * size.unit.multiple * count


def _counted(size: StatedSize, periods: RowPeriods, lot: float | None, unit: RowUnit) -> _CountedSize:
    """A size with the units that it makes. Refuses one for each day or month in a row that has no dates."""
    if size.unit.every and not periods.every:
        raise BadValue(f"{size.title} is for each {size.unit.every}, but the row has no dates: give its whole size")
    each = size.number * size.unit.multiple * lot if size.is_in_lots and lot else _in_measure(size, unit)
    return _CountedSize(
        size, each * _repeats(size.repeated_for, periods.unpaid), each * _repeats(size.repeated_for, periods.every)
    )


def _repeats(repeated_for: str, periods: Sequence[Period]) -> int:
    """How many times these periods hold a size that is for each day, month or period; and 1 for a total."""
    if repeated_for == DAY:
        count = sum(map(day_count, periods))
    elif repeated_for == MONTH:
        count = sum(map(month_count, periods))
    else:
        count = len(periods) if repeated_for == PERIOD else 1
    return count or 1


def _agree(leading: _CountedSize, other: _CountedSize) -> bool:
    """Whether two sizes are the same trade's. A total beside a volume a day may be rounded, and include paid months."""
    if not (leading.stated.unit.every or other.stated.unit.every):
        return math.isclose(abs(leading.units), abs(other.units))
    pairs = (leading.units, other.units), (leading.units_with_paid, other.units_with_paid)
    return any(math.isclose(abs(first), abs(second), rel_tol=_ROUNDING) for first, second in pairs)


def _check_may_differ(leading: _CountedSize, other: _CountedSize, planned: PlannedRow) -> None:
    """Passes over a notional that is the units' worth in money. Doubts any other that differs from them, and a volume
    a day that does, as either may be no size of the trade's. Refuses any other size that differs."""
    title = other.stated.title
    is_notional = other.stated.column == "notional"
    if is_notional and _is_money(other.units, leading.units, planned):
        return
    evidence = f"{leading.stated.title} makes {abs(leading.units):g} units, but {title} makes {abs(other.units):g}"
    if not is_notional and not other.stated.unit.every:
        raise BadValue(f"{evidence}: correct one of them, or in columns call it ignore")
    notes.doubt(f"{evidence}, and is not used", "correct it, or in columns call it ignore")


def _is_money(notional: float, units: float, planned: PlannedRow) -> bool:
    """Whether a notional is about what the units are worth, at the forward or at a strike."""
    worths = (abs(units * price) for price in (planned.forward(), *(leg.strike for leg in planned.legs())))
    return any(worth / _MONEY_FACTOR <= abs(notional) <= worth * _MONEY_FACTOR for worth in worths)


def _doubt_size(row: BookRow, size: StatedSize, periods: RowPeriods, could_be_for_each: bool) -> None:
    """Doubts a size that may be money, or be for other periods than it is taken for. `could_be_for_each` says that
    nothing shows it to be the total of a deal's periods."""
    unpaid_count = len(periods.unpaid)
    if size.is_money:
        notes.doubt(f"{size.title} is an amount of money, but is taken as units", "give the units instead")
    if 0 < abs(size.number) < _FEW_TONNES and any(_MEGATONNE.search(str(text)) for text in (size.title, row.unit)):
        notes.doubt(f"{size.title} is in Mt, which is taken as tonnes", "write t for that, or MMt for millions of them")
    if size.is_repeated or row.strikes:
        _doubt_long_dates(row, periods, size.title)
    if size.is_repeated:
        return
    if 0 < unpaid_count < len(periods.every):
        notes.doubt(
            f"{size.title} is taken as the total of the {unpaid_count} unpaid periods, not of all {len(periods.every)}",
            "give lots, a volume per month or a volume per day instead",
        )
    elif could_be_for_each and unpaid_count > 1:
        notes.doubt(
            f"its size is taken as the total of its {unpaid_count} unpaid periods, not as that of each",
            f"in columns call {size.title} total volume, volume per month or volume per day",
        )


def _doubt_long_dates(row: BookRow, periods: RowPeriods, size_title: str) -> None:
    """Doubts dates that span several months, where nothing says whether they are one average or one for each month."""
    if row.period is None and row.strip is None and periods.span_several_months:
        count = len(periods.every)
        taken_as = "one average" if count == 1 else f"a strip of {count} monthly averages"
        notes.doubt(
            f"its dates span several months, and {size_title} is taken to be for {taken_as}",
            "add a strip column, with TRUE for an average in each month or FALSE for one over all",
        )
