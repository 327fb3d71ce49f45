"""A row's sizes as it states them, each with the unit that its heading and the row's column of units give."""

import math
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.cell_contents import numbers_in
from xlasian.desk.book.row import SIZE_COLUMNS, BookRow
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import notes, written_units
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words
from xlasian.inputs.written_numbers import Money
from xlasian.inputs.written_units import DAY, LOTS, MONTH, NO_UNIT, PERIOD, Unit

_WORDS_FOR_A_TOTAL = {"notional", "remaining", "outstanding"}  # besides Total itself, which is part of a unit
_UNITS_OF_NAMES = {"lots": Unit(measure=LOTS), "volume_per_day": Unit(every=DAY), "volume_per_month": Unit(every=MONTH)}


class StatedSize(NamedTuple):
    """The number in one column of sizes."""

    column: str
    title: str
    number: float
    unit: Unit
    is_money: bool = False  # it has a currency's sign or name

    @property
    def is_in_lots(self) -> bool:
        return self.unit.measure == LOTS

    @property
    def is_repeated(self) -> bool:
        """Whether it is for each day, month or period, and not a total."""
        return bool(self.repeated_for)

    @property
    def repeated_for(self) -> str:
        """The time that it is for: a day, a month or a period; or "" for a total."""
        return self.unit.every or (PERIOD if self.is_in_lots and not self.unit.is_total else "")


class SizeColumns:
    """Reads the sizes of one table's rows."""

    def __init__(self, trades: Records) -> None:
        self.names = [name for name in SIZE_COLUMNS if name in trades.columns]
        self._title_of = trades.title_of
        self._titles = {name: trades.title_of(name) for name in self.names}
        self._said_to_be_totals = {
            name
            for name, title in self._titles.items()
            if trades.columns[name] in trades.declared or not _WORDS_FOR_A_TOTAL.isdisjoint(heading_words(title))
        }
        self._units = {
            name: _UNITS_OF_NAMES.get(name, NO_UNIT).over(trades.units.get(name, NO_UNIT))
            for name in (*self.names, "lot_size")
        }

    def sizes(self, row: BookRow, knows_measure: bool) -> list[StatedSize]:
        """Each size that the row has, with the leading one first. Refuses a unit that desks differ on, or that is for a
        time that we do not count. If the row `knows_measure` of its prices, a unit that we do not know is doubted."""
        sizes = []
        for name in self.names:
            cell = getattr(row, name)
            if cell is not None:
                title, unit = self._titles[name], self._units[name]
                is_money = type(cell) is Money or unit.is_money
                sizes.append(StatedSize(name, title, _number(title, cell), unit, is_money))
        if sizes and row.unit is not None:
            sizes = self._with_unit_of_row(row, sizes, self._unit_in_cell(row.unit, knows_measure))
        for size in sizes:
            if size.unit is not NO_UNIT:
                _check_can_be_counted(size)
        return sizes

    def says_total(self, size: StatedSize) -> bool:
        """Whether a size's heading says that it is a total, or the desk has named its column."""
        return size.unit.is_total or size.column in self._said_to_be_totals

    def lot_size(self, row: BookRow) -> StatedSize | None:
        """The size of one lot, if the row gives it."""
        if row.lot_size is None:
            return None
        title = self._title_of("lot_size")
        lot = inputs.number(title, row.lot_size)
        if lot <= 0:
            raise OutOfRange(f"{title} is {lot:g}: enter the units in a lot, above 0")
        of_row = written_units.alone(row.unit) or NO_UNIT
        measure = "" if of_row.is_money or of_row.measure == LOTS else of_row.measure
        return StatedSize("lot_size", title, lot, self._units["lot_size"].over(Unit(measure=measure)))

    def _unit_in_cell(self, cell: object, knows_measure: bool) -> Unit:
        """What the row's column of units says of its size. A price's unit says nothing of it."""
        inputs.refuse_excel_error("unit", cell)
        words, unit = written_units.split(str(cell))
        if words == ("contract",):
            return unit._replace(measure=LOTS)
        if words and (unit.every or unit.multiple != 1 or unit.measure):
            raise BadValue(f"{self._title_of('unit')} is {inputs.shown(cell)}: enter one such as bbl, kt or gal/month")
        if words and knows_measure and not inputs.is_no_price(cell):
            evidence = f"{self._title_of('unit')} is {inputs.shown(cell)}, which is no unit that we know"
            notes.doubt(evidence, "enter one such as bbl, or in columns call it ignore")
        return NO_UNIT if words or (unit.is_money and unit.measure) else unit

    def _with_unit_of_row(self, row: BookRow, sizes: list[StatedSize], of_row: Unit) -> list[StatedSize]:
        """The sizes, of which the leading one is in the row's unit. The others share only its measure."""
        leading, *further = sizes
        if row.lots is not None and of_row.measure == LOTS and not leading.is_in_lots:
            return sizes  # the unit is that of the column of lots
        if leading.is_in_lots and of_row.measure != LOTS and not of_row.every and of_row.multiple == 1:
            unit = leading.unit  # the row's is that of what a lot holds
        else:
            unit = written_units.agreed(leading.title, leading.unit, of_row)
        shared = Unit(measure="" if of_row.measure == LOTS else of_row.measure)
        leading = leading._replace(unit=unit, is_money=leading.is_money or unit.is_money)
        return [leading, *(size._replace(unit=size.unit.over(shared)) for size in further)]


def _number(title: str, cell: object) -> float:
    """Reads a size. Refuses one that has its unit in its cell."""
    if type(cell) is str and cell.strip()[-1].isalpha() and numbers_in(cell):
        raise BadValue(f"{title} is {inputs.shown(cell)}: put its unit in the heading, or in a column of units")
    return inputs.number(title, cell)


def _check_can_be_counted(size: StatedSize) -> None:
    if math.isnan(size.unit.multiple):
        raise BadValue(
            f"{size.title} is in a unit whose M is a thousand to some desks and a million to others: write k for a "
            f"thousand or MM for a million, as in k{size.unit.measure}"
        )
    if size.unit.every not in ("", DAY, MONTH, PERIOD):
        raise BadValue(f"{size.title} is for each {size.unit.every}: give it for each day or month, or in all")
