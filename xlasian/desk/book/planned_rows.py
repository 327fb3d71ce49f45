"""What every kind of row can say of itself once it is planned, for its size, its doubts and its terms in words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.period_grammar import Period
from xlasian.pricers.valuation import Valuation

_DAYS_A_MONTH = 365.25 / 12


class RowPeriods(NamedTuple):
    """The days of each of a row's options. A row in years has none."""

    every: Sequence[Period] = ()
    unpaid: Sequence[Period] = ()

    @property
    def span_several_months(self) -> bool:
        """Whether there is nearer two months than one from the first day to the last."""
        return bool(self.every) and month_count(Period(self.every[0].first, self.every[-1].last)) > 1


def day_count(period: Period) -> int:
    """A period's calendar days."""
    return period.last - period.first + 1


def month_count(period: Period) -> int:
    """The nearest whole number of months to a period's length, and at least 1."""
    return max(round(day_count(period) / _DAYS_A_MONTH), 1)


class PlannedRow(Protocol):
    """A row that is ready to price, for one unit. Its methods are called only where they are needed."""

    @property
    def valuation(self) -> Valuation: ...

    def periods(self) -> RowPeriods: ...

    def legs(self) -> Sequence[StructureLeg]: ...

    def forward(self) -> float:
        """Its swap price, or else its spot."""

    def arguments(self) -> Mapping[str, object]:
        """The value that is used for each argument that its kind of row takes, by that argument's name."""
