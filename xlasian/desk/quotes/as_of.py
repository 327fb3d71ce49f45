"""Forwards or vols that say when they were taken, and those of them that serve a value date.

If a label has rows of several dates, the table is a history, and its latest date that is not after the value date is
used. Otherwise all its rows are used. Either way, a row that is old, or is later than the value date, is doubted.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Generic, Protocol, Self, TypeVar

from xlasian.core.dates import to_date
from xlasian.core.job import or_error
from xlasian.desk.quotes import labels, quoted_rows
from xlasian.desk.quotes.quote_table import RowChecks
from xlasian.desk.quotes.quoted_rows import QuotedRow
from xlasian.errors import AsianError, BadValue, OutOfRange
from xlasian.inputs import Rows
from xlasian.inputs.notes import Doubt
from xlasian.inputs.values import comparable

_FRESH_DAYS = 7  # a table that is older than this is doubted
_LONG_WEEKEND = 4  # days. Two dates so near are one point of a curve, and no two contracts
_REMEMBERED_VALUE_DATES = 1024  # as each row of a book may have its own


class Checkable(Protocol):
    """Forwards or vols as read."""

    def with_checks(self, checks: RowChecks) -> Self: ...


Quotes = TypeVar("Quotes", bound=Checkable | None)
Dated = TypeVar("Dated", bound=Checkable | None, covariant=True)
_RowsReader = Callable[[str, Rows], Quotes]


class DatedQuotes(Generic[Dated]):
    """Rows with the dates on which they were taken. They are read once the value date is known."""

    def __init__(self, name: str, rows: Sequence[QuotedRow], read: _RowsReader[Dated], key_width: int) -> None:
        self._name = name
        self._rows = rows
        self._read = read
        self._key_width = key_width
        self._rows_by_day = _history(name, rows, key_width)
        self._days = list(self._rows_by_day)
        self._quotes_of_day = cache(self._read_day)
        self._remembered = lru_cache(_REMEMBERED_VALUE_DATES)(self._serving_or_refusal)

    def on(self, value_date: int) -> Dated:
        """The quotes that serve a value date, with their doubts. Refuses a history that starts after it."""
        outcome = self._remembered(value_date)
        if isinstance(outcome, AsianError):
            raise outcome.with_traceback(None)
        return outcome

    def _serving_or_refusal(self, value_date: int) -> Dated | AsianError:
        return or_error(lambda: self._of_history(value_date) if self._days else self._of_all_rows(value_date))

    def _of_history(self, value_date: int) -> Dated:
        """The quotes of the latest date that is not after the value date."""
        count_by_then = bisect_right(self._days, value_date)
        if not count_by_then:
            raise OutOfRange(
                f"{self._name} has no rows as early as value_date, {to_date(value_date)}, as its first are of "
                f"{to_date(self._days[0])}: add that day's"
            )
        day = self._days[count_by_then - 1]
        doubt = _date_doubt(self._name, day, day, value_date)
        checks = quoted_rows.checks(self._name, self._rows_by_day[day], lambda row: doubt)
        return _checked(self._quotes_of_day(day), checks)

    def _of_all_rows(self, value_date: int) -> Dated:
        """The quotes of a table that has each label once. If its dates could be day first or month first, they are
        taken in the order that brings them nearer the value date."""
        readings = {row.as_of for row in self._rows if any(row.as_of)}
        orders = [dict(zip(readings, days, strict=True)) for days in zip(*readings, strict=True)]
        days = min(orders, key=lambda order: max(abs(day - value_date) for day in order.values()))
        latest = max((day for day in days.values() if day <= value_date), default=value_date)
        doubts = {reading: _date_doubt(self._name, day, latest, value_date) for reading, day in days.items()}
        checks = quoted_rows.checks(self._name, self._rows, lambda row: doubts.get(row.as_of))
        return _checked(self._quotes_of_day(None), checks)

    def _read_day(self, day: int | None) -> Dated:
        """The quotes of one date of a history; or, for None, of all the rows. A contract that is missing on that date
        gets a row with no price, or its days would pass to the next contract."""
        if day is None:
            return self._read(self._name, [row.cells for row in self._rows])
        rows_so_far = {earlier: rows for earlier, rows in self._rows_by_day.items() if earlier <= day}
        cells = [row.cells for row in self._rows_by_day[day]]
        no_numbers = [None] * (len(cells[0]) - self._key_width)
        cells += [missing[: self._key_width] + no_numbers for missing in _missing_contracts(rows_so_far)]
        return self._read(f"{self._name} on {to_date(day)}", cells)


def read(
    name: str, rows: Sequence[QuotedRow], read_rows: _RowsReader[Quotes], key_width: int = 1
) -> Quotes | DatedQuotes[Quotes]:
    """What `read_rows` makes of these rows; or, if they say when they were taken, what will give that on a value date.
    The first `key_width` cells of a row tell it from the others of its date."""
    if any(row.as_of.day_first for row in rows):
        return DatedQuotes(name, rows, read_rows, key_width)
    quotes = read_rows(name, [row.cells for row in rows])
    return _checked(quotes, quoted_rows.checks(name, rows, lambda row: None))


def on(value_date: int, given: float | Quotes | DatedQuotes[Quotes]) -> float | Quotes:
    """The forwards or vols that serve a value date. Those that have no dates serve any."""
    return given.on(value_date) if isinstance(given, DatedQuotes) else given


def _checked(quotes: Quotes, checks: RowChecks) -> Quotes:
    return quotes.with_checks(checks) if quotes is not None and any(checks) else quotes


def _history(name: str, rows: Sequence[QuotedRow], key_width: int) -> dict[int, list[QuotedRow]]:
    """The rows of each date, the earliest first; or nothing, if the rows are no history. Refuses a history with a row
    whose date is not known."""
    dates_by_key = defaultdict(set)
    for row in rows:
        if row.as_of.day_first:
            dates_by_key[tuple(map(comparable, row.cells[:key_width]))].add(row.as_of)
    if all(len(dates) == 1 for dates in dates_by_key.values()) and not _are_moving_points(rows):
        return {}

    rows_by_day = defaultdict(list)
    for row in rows:
        day_first, month_first = row.as_of
        if not day_first or not month_first:
            raise BadValue(f"{name} has rows of several dates, and one with none, for {row.cells[0]}: fill it in")
        if day_first != month_first:
            raise BadValue(
                f"{name} has rows of a date that could be {to_date(day_first)} or {to_date(month_first)}: write it in "
                "that form, or give xlasian book --dates"
            )
        rows_by_day[day_first].append(row)
    return dict(sorted(rows_by_day.items()))


def _are_moving_points(rows: Sequence[QuotedRow]) -> bool:
    """Whether the rows are a history in which no label repeats, as each date has the same points, such as cash and
    three months, under their own prompts."""
    rows_by_day = defaultdict(list)
    for row in rows:
        if not row.as_of.day_first or not isinstance(labels.in_cell(row.cells[0]), int):
            return False
        rows_by_day[row.as_of.day_first].append(row)
    point_counts = set(map(len, rows_by_day.values()))
    has_several_of_each = len(rows_by_day) > 1 and len(point_counts) == 1 and point_counts != {1}
    return has_several_of_each and not _missing_contracts(dict(sorted(rows_by_day.items())))


def _missing_contracts(rows_by_day: dict[int, list[QuotedRow]]) -> Rows:
    """An earlier row of each contract that the last date lacks, though it has not expired. Only those labelled by a day
    are looked for, as a month or a code that is missing is refused wherever it is needed."""
    cells_by_day = {day: _cells_by_expiry(rows) for day, rows in rows_by_day.items()}
    missing: dict[int, list[object]] = {}
    for (earlier_day, earlier), (day, later) in pairwise(cells_by_day.items()):
        expiries = set(later)
        new_expiries = expiries - earlier.keys()
        for expiry in earlier.keys() - later.keys():
            has_moved = _is_near(expiry, expiries) or _is_near(expiry + day - earlier_day, new_expiries)  # as 3M does
            if not has_moved:
                missing[expiry] = earlier[expiry]
        missing = {expiry: cells for expiry, cells in missing.items() if expiry not in later and expiry >= day}
    return list(missing.values())


def _cells_by_expiry(rows: Sequence[QuotedRow]) -> dict[int, list[object]]:
    """The cells of the rows that are labelled by a day, by that day."""
    return {label: row.cells for row in rows if isinstance(label := labels.in_cell(row.cells[0]), int)}


def _is_near(day: int, others: set[int]) -> bool:
    return not others.isdisjoint(range(day - _LONG_WEEKEND, day + _LONG_WEEKEND + 1))


def _date_doubt(name: str, day: int, latest: int, value_date: int) -> Doubt | None:
    """The doubt about a row that was taken on a day, where the `latest` in use were taken on another; or None."""
    taken = f"{name} has rows of {to_date(day)}"
    remedy = f"give those of {to_date(value_date)}, or leave out the column that says when they were taken"
    if day > value_date:
        return Doubt(f"{taken}, which is after value_date", remedy)
    if value_date - day > _FRESH_DAYS:
        return Doubt(f"{taken}, which is {value_date - day:,} days before value_date", remedy)
    if day < latest:
        return Doubt(f"{taken} that are used, though others are of {to_date(latest)}", remedy)
    return None
