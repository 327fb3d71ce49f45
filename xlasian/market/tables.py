"""Tables of forwards and of past prices, as people give them."""

from typing import Any, NamedTuple

import numpy as np

from xlasian import reading
from xlasian.errors import BadValue
from xlasian.market.history import History
from xlasian.reading import dates
from xlasian.reading.dates import to_date
from xlasian.units import Array

_FOREVER = np.array([np.inf])


class PriceRows(NamedTuple):
    days: Array  # rising; one price alone is a contract that never expires
    prices: Array
    vols: Array | None = None


def _rows(value: Any) -> reading.Rows:
    rows = reading.trimmed(value)
    return [row for row in rows if not all(map(reading.is_blank, row))] if rows and len(rows[0]) > 1 else rows


def _is_serial(cell: Any) -> bool:
    """A whole number that is a day of this century, in either of Excel's date systems."""
    return isinstance(cell, int | float) and 35_000 <= cell <= 73_050 and cell % 1 == 0


def _dates_alone(value: Any, rows: reading.Rows, widths: tuple[int, ...]) -> bool:
    """Whether a range is a dated table with no price filled in. Trimmed, its serial numbers would pass for prices."""
    if not rows or len(rows[0]) > 1:
        return False
    tabular = len(reading.as_block(value)[0]) in widths
    cells = [cell for [cell] in rows if not reading.is_blank(cell)]
    return all(dates.is_date(cell) or (tabular and _is_serial(cell)) for cell in cells)


def curve(name: str, value: Any) -> PriceRows | None:
    """A reader of one price, or of rows of date, price and optionally vol."""
    rows = [[value]] if type(value) is float else _rows(value)
    if not rows:
        return None
    if _dates_alone(value, rows, (2, 3)):
        raise BadValue(f"{name} has a date with no price: fill the price in")
    if len(rows) == len(rows[0]) == 1:
        return PriceRows(_FOREVER, np.array([reading.number(name, rows[0][0])]))
    if len(rows[0]) not in (2, 3):
        raise BadValue(
            f"{name} is {len(rows)} by {len(rows[0])}: give one price, or rows of date, price and optionally vol"
        )
    cells = reading.filled(name, rows, lambda _, cell: cell)
    table = np.array(
        sorted({(dates.day(name, day), *(reading.number(name, cell) for cell in rest)) for day, *rest in cells})
    )
    if not np.diff(table[:, 0]).all():
        raise BadValue(f"{name} has two rows for {to_date(table[np.diff(table[:, 0]).argmin(), 0])}: keep one")
    days, prices, *vols = table.T.copy()
    return PriceRows(days, prices, *vols)


def past(name: str, value: Any) -> History | None:
    """A reader of rows of date and price, or of prices alone. A day with a blank price has not fixed."""
    rows = _rows(value)
    if _dates_alone(value, rows, (2,)):
        return History({})
    if not rows or len(rows[0]) == 1 or (len(rows) == 1 and not dates.is_date(rows[0][0])):
        prices = reading.one_list(reading.number)(name, rows or None)
        return History(in_order=prices) if prices else None
    if len(rows[0]) != 2:
        raise BadValue(f"{name} has {len(rows[0])} columns: give rows of date and price, or prices alone")
    return dated_past(name, rows)


def dated_past(name: str, rows: reading.Rows) -> History:
    by_day: dict[float, float] = {}
    for cell, price in rows:
        if not reading.is_blank(price):
            day, price = dates.day(name, cell), reading.number(name, price)
            if by_day.setdefault(day, price) != price:
                raise BadValue(f"{name} has two prices for {to_date(day)}, {by_day[day]:g} and {price:g}: keep one")
    return History(by_day)


def disambiguated(given: History, days: Array) -> History:
    """Two numbers are a date and a price if the first is a fixing day, or near one and nothing like the second."""
    if len(given.in_order) == 2:
        day, price = given.in_order[0] + dates.serial_shift.get(), given.in_order[1]
        if day in days or (abs(day - days[0]) < 3650 and abs(price / day - 1) > 0.5):
            return History({int(day): price})
    return given
