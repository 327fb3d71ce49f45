"""What stands below a book's rows, for people: its total in each currency, and its delta by contract."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlasian.core.forwards import Hedge
from xlasian.desk.book import summaries
from xlasian.desk.book.results import BookResult, PricedRow

_ALL_CONTRACTS = Hedge(math.inf, math.inf, "all")  # which sorts after every contract


class BookTotals(NamedTuple):
    """Sums over rows that were priced. Delta and gamma have none, being in each underlying's own units."""

    label: str  # which says if any row is missing from them
    value: float
    vega: float
    theta: float
    rho: float


class BookDelta(NamedTuple):
    """A whole book's delta to one contract of an underlying, or to all of them, as the units to sell to be flat."""

    underlying: str
    contract: str
    delta: float


def totals(results: Sequence[BookResult]) -> list[BookTotals]:
    """The sums of the figures that can be added across underlyings: one for the book, or, if its rows are known to be
    in several currencies, one for each."""
    priced = [result for result in results if isinstance(result, PricedRow)]
    currencies = dict.fromkeys(row.basis.currency for row in priced)
    if len(currencies.keys() - {""}) < 2:
        label = "Total" if len(priced) == len(results) else f"Total of {len(priced)} of {len(results)}"
        return [_summed(label, priced)]
    sums = []
    for currency in currencies:
        rows = [row for row in priced if row.basis.currency == currency]
        sums.append(_summed(f"Total {currency or 'other'}, {len(rows)} of {len(results)}", rows))
    return sums


def _summed(label: str, rows: Sequence[PricedRow]) -> BookTotals:
    return BookTotals(label, *(summaries.summed(rows, figure) for figure in BookTotals._fields[1:]))


def deltas(results: Sequence[BookResult]) -> list[BookDelta]:
    """For each underlying, the delta to each contract in order of date, and then to all. That last includes its trades
    on one forward or a spot, which have no contract."""
    groups = [group for group in summaries.by_underlying(results) if group.priced]
    names = [group.name for group in groups]
    book_deltas = []
    for group in groups:
        is_in_several_units = names.count(group.name) > 1
        name = f"{group.name} ({group.basis.currency}/{group.basis.measure})" if is_in_several_units else group.name
        by_contract = summaries.delta_by_contract(group.priced, no_contract=_ALL_CONTRACTS)
        by_contract[_ALL_CONTRACTS] = math.fsum(by_contract.values())
        book_deltas += [BookDelta(name, contract.label, delta) for contract, delta in by_contract.items()]
    return book_deltas
