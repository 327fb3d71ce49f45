"""Tables of forwards and of past prices, as people give them."""

import math
from typing import Any, NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.dates import Month, first_day, to_date
from xlasian.core.history import History
from xlasian.core.units import Array
from xlasian.desk.quotes import vendors
from xlasian.errors import BadValue
from xlasian.inputs import dates, frames, lists, months, table
from xlasian.inputs.headers import Vocabulary

_FOREVER = np.array([np.inf])


class PriceRows(NamedTuple):
    days: Array  # rising; one price alone is a contract that never expires
    prices: Array  # NaN where a row has none
    vols: Array | None = None
    has_gaps: bool = False  # whether any is NaN
    has_months: bool = False  # whether any row names a month, whose day here is its first
    on_the_first: bool = False  # whether every row falls on the 1st, as a month's cell does


def _rows(name: str, value: Any, vocabulary: Vocabulary) -> tuple[inputs.Rows, int]:
    """Without their header, and in its order; and the width of the range, which has blank columns trimmed away."""
    block = frames.as_table(name, value)
    rows = inputs.trimmed(block)
    if rows and len(rows[0]) > 1:
        rows = inputs.without_blank_rows(rows)
    is_list = bool(rows) and len(rows[0]) == 1
    if len(rows) < 2 or not vendors.has_header(rows) or (is_list and not vocabulary.spelling(rows[0][0])):
        return rows, len(block[0])
    found = vendors.records(name, rows, vocabulary)
    assert found
    if "underlying" in found.columns:
        names = list(dict.fromkeys(map(table.key, found.cells(found.columns["underlying"]))))
        is_by_contract = vocabulary is not vendors.PAST and all(map(months.coded, names))
        if len(names) > 1 and not is_by_contract:
            raise BadValue(f"{name} has prices of {' and '.join(names[:3])}: give those of one underlying")
    rows = vendors.in_order(found)
    return rows, len(rows[0]) if rows else 0


def _dates_alone(rows: inputs.Rows, is_tabular: bool) -> bool:
    """Whether a range is a dated table with no price filled in. Trimmed, its serial numbers would pass for prices."""
    if not rows or len(rows[0]) > 1:
        return False
    cells = [cell for [cell] in rows if not inputs.is_blank(cell)]
    return all(dates.is_date(cell) or (is_tabular and dates.is_serial(cell)) for cell in cells)


def price(name: str, cell: Any) -> float:
    return math.nan if inputs.is_no_price(cell) else inputs.number(name, cell)


def curve(name: str, value: Any) -> PriceRows | None:
    """A reader of one price, or of rows of date or month, price and optionally vol."""
    rows = price_rows(name, value)
    if isinstance(rows, float):
        return PriceRows(_FOREVER, np.array([rows]))
    return of_days(name, rows) if rows else None


def price_rows(name: str, value: Any, vocabulary: Vocabulary = vendors.CURVES) -> float | inputs.Rows | None:
    """One number; or rows of a label and one or two numbers, not yet read."""
    if type(value) is float:
        return inputs.number(name, value)
    rows, width = _rows(name, value, vocabulary)
    if not rows:
        return None
    if _dates_alone(rows, width in (2, 3)):
        raise BadValue(f"{name} has a date with no price: fill the price in")
    if len(rows) == len(rows[0]) == 1:
        return inputs.number(name, rows[0][0])
    if len(rows[0]) not in (2, 3):
        raise BadValue(
            f"{name} is {len(rows)} by {len(rows[0])}: give one price, or rows of date, price and optionally vol"
        )
    return rows


def of_days(name: str, rows: inputs.Rows) -> PriceRows:
    labels = inputs.filled(name, [row[:1] for row in rows], label)
    by_day: dict[int, list[float]] = {}
    for [moment], row in zip(labels, rows, strict=True):
        numbers = [price(name, cell) for cell in row[1:]]
        earlier = by_day.setdefault(first_day(moment), numbers)
        if earlier is not numbers and not np.array_equal(earlier, numbers, equal_nan=True):
            raise BadValue(f"{name} has two rows for {shown(moment)}: keep one")
    days = sorted(by_day)
    prices, *others = np.array([by_day[day] for day in days]).T.copy()
    vols = others[0] if others and not np.isnan(others[0]).all() else None
    return PriceRows(
        np.array(days, float),
        prices,
        vols,
        has_gaps=bool(np.isnan(prices if vols is None else prices + vols).any()),
        has_months=any(isinstance(moment, Month) for [moment] in labels),
        on_the_first=all(to_date(day).day == 1 for day in days),
    )


def label(name: str, cell: Any) -> int | Month:
    """A cell that is only shown as a month may be an expiry, so it is the day that it holds."""
    return dates.day(name, cell) if isinstance(cell, months.ShownAsMonth) else months.day_or_month(name, cell)


def shown(label: int | Month | months.Code) -> str:
    return str(to_date(label) if isinstance(label, int) else label)


def past(name: str, value: Any) -> History | None:
    """A reader of rows of date and price, or of prices alone. A day with no price has not fixed."""
    rows, width = _rows(name, value, vendors.PAST)
    if _dates_alone(rows, width == 2):
        return History({})
    if not rows or len(rows[0]) == 1 or (len(rows) == 1 and not dates.is_date(rows[0][0])):
        return _in_order(name, rows)
    if len(rows[0]) != 2:
        raise BadValue(
            f"{name} has {len(rows[0])} columns: give rows of date and price, with a header if there are more, "
            "or prices alone"
        )
    return dated_past(name, rows)


def _in_order(name: str, rows: inputs.Rows) -> History | None:
    """The last may be days with no price yet, unless that would leave one number, which is an average."""
    cells = [cell for row in rows for cell in row]
    if len(cells) == 2 and dates.is_serial(cells[0]) and len(rows) == 1 and inputs.is_no_price(cells[1]):
        return History({})
    while len(cells) > 2 and inputs.is_no_price(cells[-1]):
        cells.pop()
    prices = lists.one_list(inputs.number, lists.PRICES)(name, cells)
    return History(in_order=prices) if prices else None


def dated_past(name: str, rows: inputs.Rows) -> History:
    by_day: dict[float, float] = {}
    for moment, cell in rows:
        if not inputs.is_no_price(cell):
            day, fixed = dates.day(name, moment), inputs.number(name, cell)
            if by_day.setdefault(day, fixed) != fixed:
                raise BadValue(f"{name} has two prices for {to_date(day)}, {by_day[day]:g} and {fixed:g}: keep one")
    return History(by_day)


def disambiguated(given: History, days: Array) -> History:
    """Two numbers are a date and a price if the first is a fixing day, or near one and nothing like the second."""
    if len(given.in_order) == 2:
        day, price = given.in_order[0] + dates.serial_shift.get(), given.in_order[1]
        if day in days or (abs(day - days[0]) < 3650 and abs(price / day - 1) > 0.5):
            return History({int(day): price})
    return given
