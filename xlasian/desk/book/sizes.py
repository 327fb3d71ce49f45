"""How much of a trade is held: its side, and its size in units or in lots."""

import math
import re
from collections.abc import Sequence
from typing import Any

from xlasian import inputs
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import is_blank
from xlasian.inputs.table import Records

SIDES = inputs.Words(
    "buy|B|bought|buyer|bot|long|L|purchase|purchased|we buy",
    "sell|S|sold|seller|sld|short|sale|written|write|we sell",
)
_SIGNS = {1.0: "buy", -1.0: "sell"}
SIZES = "quantity", "volume", "lots", "notional"  # the first that a row has is its size; the others must agree
_IN_LOTS = re.compile(r"lots?|contracts?", re.IGNORECASE)
# Thousands or millions of a unit, or so many in each day or month.
_SCALED = re.compile(
    r"\b(k|k(b|bbls?|t|mt|gal)|mb|mm|mm?bbls?|mw|bp[dm]|daily|monthly|thousands?|millions?)\b|000"
    r"|(/|\bper\b)\s*(d|day|m|mo|mth|month|h|hour)\b",
    re.IGNORECASE,
)
_MONEY = 2.0  # a notional within this factor of the units times the strike is their worth in money


class Holdings:
    def __init__(self, trades: Records) -> None:
        self.titles = {name: trades.title(place) for name, place in trades.columns.items()}
        self.places = {name: trades.columns[name] for name in (*SIZES, "lot_size", "unit") if name in trades.columns}
        self.side = trades.columns.get("side")
        self.has_sizes = any(map(trades.has_values, SIZES))
        self.has_sides = trades.has_values("side")

    def of(self, row: Sequence[Any], periods: int, strike: float, lot: float | None = None) -> tuple[float, list[str]]:
        """The units held, negative if sold; and what was assumed. Lots are for each of so many periods. A deal has its
        market's `lot`, and is by default for one."""
        assumed = []
        given = {name: row[place] for name, place in self.places.items() if not is_blank(row[place])}
        size = self._units(given, periods, strike, lot) if given else None
        if size is None:
            size = periods * (self._lot(given) or lot) if lot else 1.0
            if self.has_sizes:
                assumed.append(f"its quantity is blank, and is taken as 1{' lot' if lot else ''}")
        elif lot and periods > 1 and "lots" not in given and not self._is_in_lots(given):
            assumed.append(f"its size is taken as the total of its {periods} unpaid periods, not as that of each")
        if self.side is None or is_blank(row[self.side]):
            if self.has_sides and size > 0:
                assumed.append("its side is blank, and is taken as a buy")
            return size, assumed
        return self._sided(size, row[self.side]), assumed

    def _sided(self, size: float, side: Any) -> float:
        title = self.titles["side"]
        if (_SIGNS.get(inputs.attempted(inputs.number, side)) or SIDES(title, side)) == "sell":
            return -abs(size)
        if size < 0:
            raise BadValue(
                f"{title} is {inputs.shown(side)}, but the size is {size:g}, so the trade could be bought or sold: "
                "correct one of them"
            )
        return size

    def _units(self, given: dict[str, Any], periods: int, strike: float, usual_lot: float | None) -> float | None:
        sizes = {name: inputs.number(self.titles[name], given[name]) for name in SIZES if name in given}
        if not sizes and not usual_lot and self._lot(given) not in (None, 1):
            raise BadValue(
                f"{self.titles['lot_size']} is given, but no number of lots: add a lots column, or rename it"
            )
        if not sizes:
            return None
        first = next(iter(sizes))
        if len(given) == 1 and first != "lots":
            return sizes[first]
        in_lots = "lots" if "lots" in sizes else first if self._is_in_lots(given) else None
        lot = self._lot(given) or (usual_lot if in_lots else None)
        if in_lots and lot:
            sizes[in_lots] *= lot * periods
        elif in_lots == "lots" != first and self._is_total(first, sizes):
            del sizes[in_lots]
        elif in_lots:
            raise BadValue(
                f"{self.titles[in_lots]} is {sizes[in_lots]:g}, and a lot's size is not known: add a lot size column, "
                "or give the units as quantity"
            )
        elif lot not in (None, 1):
            raise BadValue(
                f"{self.titles[first]} is {sizes[first]:g} and {self.titles['lot_size']} is {lot:g}, so it could be in "
                "units or in lots: call that column lots, or leave the lot size out"
            )
        return self._agreed(sizes, strike)

    def _is_total(self, name: str, sizes: dict[str, float]) -> bool:
        """Whether a size beside lots is their units: not the lots again, nor headed as if it were one lot's."""
        return abs(sizes[name]) != abs(sizes["lots"]) and inputs.squeeze(self.titles[name]) != "size"

    def _is_in_lots(self, given: dict[str, Any]) -> bool:
        unit = str(given.get("unit", "")).strip()
        inputs.pass_error("unit", given.get("unit"))
        if _SCALED.search(unit):
            raise BadValue(f"{self.titles['unit']} is {unit!r}: give the size of the whole trade in single units")
        return bool(_IN_LOTS.fullmatch(unit))

    def _lot(self, given: dict[str, Any]) -> float | None:
        if "lot_size" not in given:
            return None
        if (lot := inputs.number(self.titles["lot_size"], given["lot_size"])) <= 0:
            raise OutOfRange(f"{self.titles['lot_size']} is {lot:g}: enter the units in a lot, above 0")
        return lot

    def _agreed(self, sizes: dict[str, float], strike: float) -> float:
        """The first, and a sale if any is negative."""
        (first, size), *others = sizes.items()
        for name, other in others:
            worth = abs(size * strike)
            is_money = name == "notional" and (not strike or worth / _MONEY <= abs(other) <= worth * _MONEY)
            if not (is_money or math.isclose(abs(size), abs(other))):
                raise BadValue(
                    f"{self.titles[first]} makes {abs(size):g} units, but {self.titles[name]} makes {abs(other):g}: "
                    "correct one of them, or rename it"
                )
            if other < 0 and not is_money:
                size = -abs(size)
        return size
