"""The doubt of a period that stands beside a row's own strike and dates, and so is taken as a label."""

import math
from collections.abc import Hashable

import numpy as np

from xlasian import inputs
from xlasian.core.job import or_error
from xlasian.core.resolved import Resolved
from xlasian.desk.book import deal_rows
from xlasian.desk.book.deal_rows import DealRowParser
from xlasian.desk.book.understood import UnderstoodRow
from xlasian.desk.deal import periods
from xlasian.errors import AsianError
from xlasian.inputs import notes

_ROUNDING = 1e-9  # as a share of either of two numbers


class PeriodLabels:
    """Sets the periods of one table's dated rows against their dates."""

    def __init__(self, deal_parser: DealRowParser) -> None:
        self._deal_parser = deal_parser
        self._differences: dict[Hashable, str | None] = {}

    def doubt(self, understood: UnderstoodRow, alike_key: Hashable) -> None:
        """Doubts a row's period if the deal that it names would be worth something else. Rows that have the same
        `alike_key`, unless that is None, are judged once."""
        row = understood.row
        key = alike_key, str(row.period), str(row.market)
        if alike_key is None or key not in self._differences:
            with notes.Collector():  # and dropped, as that deal is not the row's
                difference = or_error(lambda: self._difference(understood))
            self._differences[key] = None if isinstance(difference, AsianError) else difference
        if difference := self._differences[key]:
            notes.doubt(
                f"period is {inputs.shown(row.period)}, which is taken as a label beside the row's dates, but "
                f"{difference}",
                "for that deal leave the dates blank, or in columns call them ignore; for the dates, do so with it",
            )

    def _difference(self, understood: UnderstoodRow) -> str | None:
        """How the deal that a row's period names differs from the row, in words; None if it does not. Refuses if there
        is no such deal."""
        row, planned, _, unit, _ = understood
        if not periods.is_name(row.period):
            return None
        value_date = planned.arguments()["value_date"]
        assert isinstance(value_date, int)
        named = periods.on_date(periods.read("period", row.period) or [], value_date)
        if len(named) > len(planned.periods().every):
            return f"names {len(named)} monthly averages"

        without_dates = row._replace(first_date=None, last_date=None)
        terms = self._deal_parser.parse(without_dates, deal_rows.market_terms(row), unit)
        own_legs, deals_legs = planned.valuation.legs, deal_rows.planned(terms, is_by_day=False).valuation.legs
        pairs = zip(own_legs, deals_legs, strict=False)
        is_same = len(own_legs) == len(deals_legs) and all(
            _are_same(own.resolved, of_deal.resolved) for own, of_deal in pairs
        )
        return None if is_same else "as a deal in its market has other fixings, forwards, vols or payments"


def _are_same(first: Resolved, second: Resolved) -> bool:
    """Whether two options at one strike have the same average and discount, and so the same price."""
    if not np.array_equal(first.schedule.when, second.schedule.when):
        return False
    pairs = (
        (first.baskets.forwards, second.baskets.forwards),
        (first.baskets.variances, second.baskets.variances),
        (first.past_contribution, second.past_contribution),
        (math.exp(-first.r * first.T), math.exp(-second.r * second.T)),
    )
    are_same_contracts = np.array_equal(np.diff(first.baskets.contracts), np.diff(second.baskets.contracts))
    moves_alike = first.baskets.correlation == 1 or are_same_contracts
    return moves_alike and all(np.allclose(own, other, rtol=_ROUNDING, atol=0) for own, other in pairs)
