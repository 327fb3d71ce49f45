"""A row's prices, as they were read, in the unit in which it is priced."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from xlasian.core.history import History
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS, RowArguments
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.quotes import doubts
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.errors import BadValue

_PRICES = "S", "forward", "K", "past"  # a deal's legs, and a quote, are converted where they are read


class PriceConverter:
    """Converts the arguments of one table's rows. A curve or a history that many rows share is converted once."""

    def __init__(self) -> None:
        # By the id of what was converted, and the factor: the original, which keeps that id taken, and the result.
        self._kept: dict[tuple[int, float], tuple[object, object]] = {}

    def convert(self, arguments: RowArguments, unit: RowUnit) -> None:
        """Converts the prices among these arguments in place, and doubts any that are then far from the forward."""
        if "forward" in unit.factors and arguments.get("model") == PriceModel.NORMAL:
            raise BadValue("the forward is in cents, so a normal vol could be in cents or not: convert them all")
        for name in _PRICES:
            if name in unit.factors and arguments.get(name) is not None:
                arguments[name] = self._converted(arguments[name], unit.factors[name])

        forward = _a_price(arguments.get("S") or arguments["forward"])
        if forward is not None and arguments.get("model") != PriceModel.NORMAL:
            if (fixed := _a_price(arguments["past"])) is not None:
                doubts.of_strike("past has a price of", fixed, forward, normal_vol=None)
            if "S" in arguments and arguments["K"]:  # other kinds of row always have their strikes checked
                doubts.of_strike("K is", arguments["K"], forward, normal_vol=None)

    def _converted(self, prices: Any, factor: float) -> object:
        if not isinstance(prices, QuoteTable | History):
            return factor * prices
        key = id(prices), factor
        if key not in self._kept:
            if len(self._kept) >= REMEMBERED_CELLS:
                self._kept.clear()
            self._kept[key] = prices, prices.scaled(factor)
        _, converted = self._kept[key]
        return converted


def _a_price(prices: Any) -> float | None:
    """One of the prices in an argument, to show their size; None if it has none."""
    listed: Iterable[float | None]
    if isinstance(prices, History):
        listed = prices.by_day.values() if prices.by_day else prices.in_order
    else:
        listed = prices.numbers if isinstance(prices, QuoteTable) else np.atleast_1d(prices)
    return next((float(price) for price in listed if price is not None and price > 0), None)
