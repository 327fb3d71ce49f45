"""Quoted prices or vols: as a screen lists them, and laid out in the order of their days."""

import math
from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlasian.core.dates import Month, first_day, to_date
from xlasian.core.units import Array
from xlasian.desk.quotes.strips import StripLabel
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import notes
from xlasian.inputs.months import ContractCode
from xlasian.inputs.notes import Doubt

Label = int | Month | ContractCode | StripLabel  # of a row. A whole number is a serial day


class RowsByDay(NamedTuple):
    """Quotes laid out with one row for each day. Its arrays are shared, so never changed."""

    days: Array  # rising
    numbers: Array  # NaN where a row has none
    vols: Array | None = None  # likewise, if the numbers are prices that carry their vols
    has_gaps: bool = False  # whether either has a NaN

    def without_gaps(self, name: str, needed_days: Array, is_interpolated: bool) -> "RowsByDay":
        """The rows that lack neither price nor vol. Refuses if one of the days needs a row that does lack one. A day
        needs the first row on or after it; and between two rows of an interpolated curve, the earlier too."""
        if not self.has_gaps:
            return self
        is_gap = _are_gaps(self.numbers, self.vols)
        count = len(self.days)
        for day, row in zip(needed_days.tolist(), self.days.searchsorted(needed_days).tolist(), strict=True):
            if row == count:  # a day after the last row is refused later
                continue
            is_between_rows = is_interpolated and row > 0 and self.days[row] > day
            if is_between_rows and is_gap[row - 1]:
                raise self._gap_refusal(name, row - 1, day)
            if is_gap[row]:
                raise self._gap_refusal(name, row, day)
        if is_gap.all():
            raise BadValue(f"{name} has a date with no price, and no other: fill the price in")
        is_kept = ~is_gap
        vols = None if self.vols is None else self.vols[is_kept]
        return RowsByDay(self.days[is_kept], self.numbers[is_kept], vols)

    def _gap_refusal(self, name: str, row: int, fixing_day: float) -> BadValue:
        missing = "price" if math.isnan(self.numbers[row]) else "vol"
        row_date = to_date(math.ceil(self.days[row]))  # a contract may end on the eve of its date
        return BadValue(
            f"{name} has a date with no {missing}, {row_date}, which the fixing on {to_date(fixing_day)} needs: "
            f"fill the {missing} in"
        )


class RowChecks(NamedTuple):
    """What a table says about its rows besides their numbers, by their labels."""

    doubts: dict[Label | None, list[Doubt]]  # to be raised if the row is used. None is for a smile's all or tenor
    months: dict[Label, Month | ContractCode]  # beside the label, in a column of their own

    def add_doubt(self, label: Label | None, doubt: Doubt) -> None:
        self.doubts.setdefault(label, []).append(doubt)

    def joined(self, other: "RowChecks") -> "RowChecks":
        """These checks and the other's together."""
        labels = self.doubts | other.doubts
        doubts = {label: self.doubts.get(label, []) + other.doubts.get(label, []) for label in labels}
        return RowChecks(doubts, self.months | other.months)


class QuoteTable:
    """A price or a vol for each label, in the order given. What a label means is left to the market's terms.

    A book values thousands of trades on one table, so what is worked out from it is kept.
    """

    def __init__(
        self, name: str, labels: Sequence[Label], numbers: Sequence[float], vols: "QuoteTable | None" = None
    ) -> None:
        self.name = name  # of the argument
        self.labels = labels
        self.numbers = numbers  # NaN where a row has none
        self.vols = vols  # from a third column, beside prices
        self.checks = RowChecks({}, {})

    def with_checks(self, checks: RowChecks) -> "QuoteTable":
        """A copy that has these checks as well as its own."""
        checked = copy(self)
        checked.checks = self.checks.joined(checks)
        if self.vols:  # whose rows are used with the prices', and so need no doubts of their own
            checked.vols = self.vols.with_checks(RowChecks({}, checks.months))
        return checked

    def doubt_row(self, label: Label) -> None:
        """Raises the doubts about a row that is used."""
        for doubt in self.checks.doubts.get(label, ()):
            notes.doubt(*doubt)

    def doubt_rows_used(self, row_ends: Array, needed_days: Array, is_interpolated: bool) -> None:
        """Raises the doubts about the rows that these days use. `row_ends` has the last day that each row serves, in
        the order of their days."""
        used_rows = set(row_ends.searchsorted(needed_days).tolist())
        if is_interpolated:
            used_rows.update((row_ends.searchsorted(needed_days, "right") - 1).tolist())
        label_days = sorted({day for label in self.labels for day in _days_of(label)})
        used_days = {day for row, day in enumerate(label_days) if row in used_rows}
        for label in self.checks.doubts:
            if label and not used_days.isdisjoint(_days_of(label)):
                self.doubt_row(label)

    @cached_property
    def is_by_date(self) -> bool:
        """Whether every label is a day, and none a month, a code or a strip."""
        return all(isinstance(label, int) for label in self.labels)

    @cached_property
    def is_on_the_first(self) -> bool:
        """Whether every label is the 1st of a month, which is what a month's cell holds."""
        return all(isinstance(label, int) and to_date(label).day == 1 for label in self.labels)

    @cached_property
    def by_day(self) -> RowsByDay:
        """The numbers and any vols, in the order of their days. Refuses two rows for a day that differ in either."""
        columns = [self.numbers, self.vols.numbers] if self.vols else [self.numbers]
        return lay_out(self.name, self.labels, zip(*columns, strict=True))

    def scaled(self, factor: float) -> "QuoteTable":
        """These prices in another unit, in which each is so many times what it was."""
        scaled = QuoteTable(self.name, self.labels, [factor * number for number in self.numbers], self.vols)
        scaled.checks = self.checks
        return scaled

    def refuse_conflicting_days(self) -> None:
        """Refuses two rows for a day that differ, which laying the table out finds."""
        _ = self.by_day

    def stops_early(self, last_row: object, needed: str) -> OutOfRange:
        """The refusal of a table whose last row comes before what is `needed`."""
        return OutOfRange(f"{self.name} stops at {last_row}, before {needed}: add a later row")


def lay_out(name: str, labels: Sequence[Label], rows: Iterable[Sequence[float]]) -> RowsByDay:
    """Rows of a number and optionally a vol, in the order of their labels' days, where a month's day is its first.
    Refuses two rows for a day that differ."""
    by_day: dict[int, Sequence[float]] = {}
    for label, row in zip(labels, rows, strict=True):
        assert not isinstance(label, ContractCode | StripLabel)  # neither of which has one day
        earlier = by_day.setdefault(first_day(label), row)
        if earlier is not row and not np.array_equal(earlier, row, equal_nan=True):
            raise BadValue(f"{name} has two rows for {shown_label(label)}: keep one")
    days = sorted(by_day)
    numbers, *vol_column = np.array([by_day[day] for day in days]).T.copy()
    vols = vol_column[0] if vol_column else None
    return RowsByDay(np.array(days, float), numbers, vols, has_gaps=bool(_are_gaps(numbers, vols).any()))


def _days_of(label: Label) -> list[int]:
    """The days of the rows that a label gives when it is laid out. A code gives none."""
    if isinstance(label, StripLabel):
        return [month.first for month in label.months]
    return [] if isinstance(label, ContractCode) else [first_day(label)]


def _are_gaps(numbers: Array, vols: Array | None) -> NDArray[np.bool_]:
    """Whether each row lacks its number or its vol."""
    return np.isnan(numbers if vols is None else numbers + vols)


def shown_label(label: Label) -> str:
    """A label as a reason quotes it."""
    return str(to_date(label) if isinstance(label, int) else label)


def month_doubt(name: str, label: Label, beside: Month | ContractCode) -> Doubt:
    """The doubt about a row whose label is not that of the month beside it."""
    return Doubt(
        f"{name} has a row for {shown_label(label)}, and is read so, but beside it is {beside}",
        "correct one of them, or leave out the column that is not meant",
    )


def vols_beside(forward: float | QuoteTable) -> QuoteTable | None:
    """The vols in forward's third column, if it has any."""
    return forward.vols if isinstance(forward, QuoteTable) else None


def vols_given_twice() -> BadValue:
    """The refusal of a sigma beside a forward that carries its own vols."""
    return BadValue("sigma is given, and so are vols in forward: leave one of them out")
