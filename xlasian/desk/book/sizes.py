"""How much of a trade is held: its side, and its size in units or in lots."""

import math
import re
from enum import StrEnum
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book.row import BookRow
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs.table import Records


class HeldSide(StrEnum):
    """Whether a trade is bought or sold."""

    BUY = "buy"
    SELL = "sell"


SIDES = inputs.Words(
    "buy|B|bought|buyer|bot|long|L|purchase|purchased|we buy",
    "sell|S|sold|seller|sld|short|sale|written|write|we sell",
    kind=HeldSide,
)
_SIDES_BY_SIGN = {1.0: HeldSide.BUY, -1.0: HeldSide.SELL}

SIZE_COLUMNS = "quantity", "volume", "lots", "notional"  # the first that a row has is its size; the others must agree
_UNIT_OF_LOTS = re.compile(r"lots?|contracts?", re.IGNORECASE)
# Thousands or millions of a unit, or an amount for each hour, day or month.
_SCALED_UNIT = re.compile(
    r"\b(k|k(b|bbls?|t|mt|gal)|mb|mm|mm?bbls?|mw|bp[dm]|daily|monthly|thousands?|millions?)\b|000"
    r"|(/|\bper\b)\s*(d|day|m|mo|mth|month|h|hour)\b",
    re.IGNORECASE,
)
_MONEY_FACTOR = 2.0  # a notional within this factor of the units times the strike is their worth in money

SizesByColumn = dict[str, float]  # those that a row has, in the order of SIZE_COLUMNS


class RowHolding(NamedTuple):
    """How much of a row's trade is held."""

    units: float  # negative if sold
    assumptions: list[str]  # for the row's status


class RowSizer:
    """Sizes one table's rows."""

    def __init__(self, trades: Records) -> None:
        self._titles = {name: trades.title(place) for name, place in trades.columns.items()}
        self._size_columns = [name for name in SIZE_COLUMNS if name in trades.columns]
        # A blank is worth a remark only where other rows have a value.
        self._any_row_has_size = any(map(trades.has_values, SIZE_COLUMNS))
        self._any_row_has_side = trades.has_values("side")

    def holding(self, row: BookRow, periods: int, strike: float, market_lot: float | None = None) -> RowHolding:
        """The units that a row holds. Lots are for each of its `periods`, and `strike` tells a notional in money from
        one in units. Only a deal has a `market_lot`: with no size it is for one lot, and an option for one unit."""
        assumptions = []
        sizes = self._sizes(row)
        if sizes:
            units = self._reconciled_size(self._in_units(sizes, row, periods, market_lot), strike)
            if market_lot and periods > 1 and not self._column_of_lots(sizes, row):
                assumptions.append(
                    f"its size is taken as the total of its {periods} unpaid periods, not as that of each"
                )
        else:
            units = self._default_units(row, periods, market_lot)
            if self._any_row_has_size:
                assumptions.append(f"its quantity is blank, and is taken as {'1 lot' if market_lot else '1'}")

        if row.side is not None:
            units = self._signed(units, row.side)
        elif self._any_row_has_side and units > 0:
            assumptions.append("its side is blank, and is taken as a buy")
        return RowHolding(units, assumptions)

    def _sizes(self, row: BookRow) -> SizesByColumn:
        """The numbers in the row's size columns, whether they are units, lots or money."""
        sizes = {}
        for name in self._size_columns:
            cell = getattr(row, name)
            if cell is not None:
                sizes[name] = inputs.number(self._titles[name], cell)
        return sizes

    def _default_units(self, row: BookRow, periods: int, market_lot: float | None) -> float:
        """The units of a row with no size. Refuses an option that has a lot size, whose lots may have gone unread."""
        own_lot = self._own_lot(row)
        if market_lot:
            return periods * (own_lot or market_lot)
        if own_lot not in (None, 1):
            raise BadValue(
                f"{self._titles['lot_size']} is given, but no number of lots: add a lots column, or rename it"
            )
        return 1.0

    def _in_units(self, sizes: SizesByColumn, row: BookRow, periods: int, market_lot: float | None) -> SizesByColumn:
        """The sizes, with any lots turned into units. Lots of unknown size are left out if another column has their
        total, and are otherwise refused."""
        leading = next(iter(sizes))
        of_lots = self._column_of_lots(sizes, row)
        own_lot = self._own_lot(row)
        if of_lots is None:
            if own_lot not in (None, 1):
                raise BadValue(
                    f"{self._titles[leading]} is {sizes[leading]:g} and {self._titles['lot_size']} is {own_lot:g}, so "
                    "it could be in units or in lots: call that column lots, or leave the lot size out"
                )
            return sizes

        if lot := own_lot or market_lot:
            return sizes | {of_lots: sizes[of_lots] * (lot * periods)}
        if leading != of_lots and self._is_total_of_lots(leading, sizes):
            return {name: size for name, size in sizes.items() if name != of_lots}
        raise BadValue(
            f"{self._titles[of_lots]} is {sizes[of_lots]:g}, and a lot's size is not known: add a lot size column, "
            "or give the units as quantity"
        )

    def _column_of_lots(self, sizes: SizesByColumn, row: BookRow) -> str | None:
        """The size column that counts lots: `lots` itself, or the leading one if the row's unit is lots; or None.
        Refuses a unit that would scale the size."""
        if "lots" in sizes:
            return "lots"
        if row.unit is None:
            return None
        inputs.refuse_excel_error("unit", row.unit)
        unit = str(row.unit).strip()
        if _SCALED_UNIT.search(unit):
            raise BadValue(f"{self._titles['unit']} is {unit!r}: give the size of the whole trade in single units")
        return next(iter(sizes)) if _UNIT_OF_LOTS.fullmatch(unit) else None

    def _own_lot(self, row: BookRow) -> float | None:
        """The units in one lot, if the row gives them."""
        if row.lot_size is None:
            return None
        lot = inputs.number(self._titles["lot_size"], row.lot_size)
        if lot <= 0:
            raise OutOfRange(f"{self._titles['lot_size']} is {lot:g}: enter the units in a lot, above 0")
        return lot

    def _is_total_of_lots(self, name: str, sizes: SizesByColumn) -> bool:
        """Whether a size beside lots is their units: not the lots again, nor headed as if it were one lot's."""
        return abs(sizes[name]) != abs(sizes["lots"]) and inputs.squeeze(self._titles[name]) != "size"

    def _reconciled_size(self, sizes: SizesByColumn, strike: float) -> float:
        """The size that all the row's size columns give, negative if any of them is. Refuses if they disagree. A
        notional in money is passed over."""
        (leading, units), *further_sizes = sizes.items()
        for name, size in further_sizes:
            if name == "notional" and _is_money(size, units, strike):
                continue
            if not math.isclose(abs(units), abs(size)):
                raise BadValue(
                    f"{self._titles[leading]} makes {abs(units):g} units, but {self._titles[name]} makes "
                    f"{abs(size):g}: correct one of them, or rename it"
                )
            if size < 0:
                units = -abs(units)
        return units

    def _signed(self, units: float, side_cell: object) -> float:
        """The units, negative for a sale. A side is a word, or 1 or -1. Refuses a buy of a negative size."""
        title = self._titles["side"]
        side = _SIDES_BY_SIGN.get(inputs.attempted(inputs.number, side_cell) or 0.0) or SIDES(title, side_cell)
        if side is HeldSide.SELL:
            return -abs(units)
        if units < 0:
            raise BadValue(
                f"{title} is {inputs.shown(side_cell)}, but the size is {units:g}, so the trade could be bought or "
                "sold: correct one of them"
            )
        return units


def _is_money(notional: float, units: float, strike: float) -> bool:
    """Whether a notional is about what the units are worth at the strike. With no strike to tell by, it is taken so."""
    worth = abs(units * strike)
    return not strike or worth / _MONEY_FACTOR <= abs(notional) <= worth * _MONEY_FACTOR
