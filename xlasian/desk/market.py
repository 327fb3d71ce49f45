"""Forward curves and past prices: reading them, and matching them to fixing days."""

import math
from typing import Any, NamedTuple

import numpy as np

from xlasian import reading
from xlasian.desk import dates
from xlasian.desk.dates import DAYS_A_YEAR, to_date
from xlasian.errors import BadValue, OutOfRange
from xlasian.schedule import Array


class Curve(NamedTuple):
    days: Array  # rising; one price alone is a contract that never expires
    prices: Array
    vols: Array | None = None


class Past(NamedTuple):
    by_day: dict[int, float]
    in_order: tuple[float, ...] = ()


_FOREVER = np.array([math.inf])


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


def curve(name: str, value: Any) -> Curve | None:
    """A reader of one price, or of rows of date, price and optionally vol."""
    if isinstance(value, Curve):
        return value
    rows = [[value]] if type(value) is float else _rows(value)
    if not rows:
        return None
    if _dates_alone(value, rows, (2, 3)):
        raise BadValue(f"{name} has a date with no price: fill the price in")
    if len(rows) == len(rows[0]) == 1:
        return Curve(_FOREVER, np.array([reading.number(name, rows[0][0])]))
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
    return Curve(days, prices, *vols)


def past(name: str, value: Any) -> Past | None:
    """A reader of rows of date and price, or of prices alone. A day with a blank price has not fixed."""
    if isinstance(value, Past):
        return value
    rows = _rows(value)
    if _dates_alone(value, rows, (2,)):
        return Past({})
    if not rows or len(rows[0]) == 1 or (len(rows) == 1 and not dates.is_date(rows[0][0])):
        prices = reading.one_list(reading.number)(name, rows or None)
        return Past({}, tuple(prices)) if prices else None
    if len(rows[0]) != 2:
        raise BadValue(f"{name} has {len(rows[0])} columns: give rows of date and price, or prices alone")
    return dated_past(name, rows)


def dated_past(name: str, rows: reading.Rows) -> Past:
    by_day: dict[int, float] = {}
    for cell, price in rows:
        if not reading.is_blank(price):
            day, price = dates.day(name, cell), reading.number(name, price)
            if by_day.setdefault(day, price) != price:
                raise BadValue(f"{name} has two prices for {to_date(day)}, {by_day[day]:g} and {price:g}: keep one")
    return Past(by_day)


def undated(given: Past | None, days: Array) -> Past | None:
    """Two numbers are a date and a price if the first is a fixing day, or near one and nothing like the second."""
    if given and len(given.in_order) == 2:
        day, price = given.in_order[0] + dates.serial_shift.get(), given.in_order[1]
        if day in days or (abs(day - days[0]) < 3650 and abs(price / day - 1) > 0.5):
            return Past({int(day): price})
    return given


def fixed_prices(given: Past | None, days: Array, today: int) -> list[float]:
    """A price for each day that has fixed. Today has if its price is given."""
    before, by_today = int(days.searchsorted(today)), int(days.searchsorted(today, "right"))
    if given and given.in_order:
        prices = list(given.in_order) * (before if len(given.in_order) == 1 and before else 1)
        if not before <= len(prices) <= by_today:
            extra = f" ({by_today} with today's)" if by_today > before else ""
            raise BadValue(
                f"past has {len(prices)} prices for {before} past fixings{extra}: give one for each, or dated rows"
            )
        return prices
    by_day = given.by_day if given else {}
    try:
        return [by_day[day] for day in days[: before + (by_today > before and today in by_day)].tolist()]
    except KeyError as missing:
        raise BadValue(
            f"past has no price for {to_date(missing.args[0])}: add it, or list that day in holidays"
        ) from None


def along(forward: Curve, vols: Array, roll: str, days: Array, today: int) -> tuple[Array, Array, Array, Array, Array]:
    """For each open day: the first five fields of `dated.Average`."""
    if len(days) and days[-1] > forward.days[-1]:
        raise OutOfRange(
            f"forward stops at {to_date(forward.days[-1])}, before the fixing on {to_date(days[-1])}: add a later row"
        )
    times = (days - today) / DAYS_A_YEAR
    if roll == "futures" or len(forward.days) == 1:
        rows = forward.days.searchsorted(days)
        exposures = vols[rows] * times
        return forward.prices[rows], times, exposures * vols[rows], exposures, forward.days[rows]
    ahead = forward.days > today
    knots, vols = np.append(0.0, forward.days[ahead] - today) / DAYS_A_YEAR, np.append(0.0, vols[ahead])
    variances = np.interp(times, knots, vols**2 * knots)
    if (falls := np.diff(variances) < -1e-15).any():
        raise OutOfRange(f"forward's total variance falls by {to_date(days[falls.argmax() + 1])}: check its vols")
    return (
        np.interp(days, forward.days, forward.prices),
        times,
        variances,
        np.interp(times, knots, vols * knots),
        np.full(len(days), math.inf),
    )
