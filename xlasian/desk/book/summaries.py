"""What a priced book adds up to: its totals and its hedge, by underlying. Nothing adds two currencies."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.calling.results import Table, TableCell
from xlasian.core.forwards import Hedge
from xlasian.desk.book.markets import underlying_key
from xlasian.desk.book.results import BookResult, FailedRow, PricedRow, RowBasis
from xlasian.desk.conventions import market_names

SUMMED = ["value", "delta", "gamma", "vega", "theta", "rho"]
_NO_CONTRACT = Hedge(-math.inf, -math.inf, "spot or forward")  # for a row on one price; it sorts before every contract


class UnderlyingRows(NamedTuple):
    """The rows of one underlying that can be added together."""

    name: str
    basis: RowBasis
    priced: list[PricedRow]
    failed: list[FailedRow]  # all those of the underlying, as their units are not known

    def status(self) -> str:
        """The word ok, unless a row is missing from the sums or is doubted."""
        if self.failed:
            first = self.failed[0]
            return f"incomplete: {_counted(len(self.failed))} not priced. The first is {first.label}: {first.error}"
        if doubted := [row for row in self.priced if row.doubts]:
            label, doubt = doubted[0].label, doubted[0].doubts[0]
            return f"ok, but {_counted(len(doubted))} doubted. The first is {label}: {doubt}"
        return "ok"


def _counted(count: int) -> str:
    return "1 row is" if count == 1 else f"{count:,} rows are"


def by_underlying(results: Sequence[BookResult], parts_lots: bool = False) -> list[UnderlyingRows]:
    """The rows by underlying, whichever of its names they use, and then by unit; and by lot if it `parts_lots`."""
    rows_by_key: dict[object, list[BookResult]] = defaultdict(list)
    for result in results:
        key = "" if inputs.error_code(result.underlying) else underlying_key(result.underlying)
        rows_by_key[market_names.product(key) or key].append(result)

    groups = []
    for series, rows in rows_by_key.items():
        name = str(rows[0].underlying).strip() if series else "(none)"
        failed = [row for row in rows if isinstance(row, FailedRow)]
        rows_by_basis: dict[RowBasis, list[PricedRow]] = defaultdict(list)
        for row in rows:
            if isinstance(row, PricedRow):
                rows_by_basis[row.basis if parts_lots else row.basis._replace(lot=1.0)].append(row)
        for basis, priced in (rows_by_basis or {RowBasis(): []}).items():
            groups.append(UnderlyingRows(name, basis, priced, failed))
    return groups


def summed(rows: Iterable[PricedRow], figure: str) -> float:
    """The sum of one of SUMMED."""
    return math.fsum(getattr(row, figure) for row in rows)


def totals(results: Sequence[BookResult]) -> Table:
    """The value and the Greeks of each underlying, in each currency and measure that it is priced in."""
    rows: list[list[TableCell]] = []
    for group in by_underlying(results):
        sums = [summed(group.priced, figure) if group.priced else None for figure in SUMMED]
        rows.append([group.name, group.basis.currency, group.basis.measure, *sums, group.status()])
    return Table(["underlying", "currency", "unit", *SUMMED, "status"], rows)


def hedge(results: Sequence[BookResult]) -> Table:
    """The lots of each contract that cancel the book's delta: positive to buy, and negative to sell."""
    rows: list[list[TableCell]] = []
    for group in by_underlying(results, parts_lots=True):
        lot, status = group.basis.lot, group.status()
        for contract, delta in delta_by_contract(group.priced, _NO_CONTRACT).items():
            rows.append([group.name, contract.label, 0.0 - delta / lot, lot, status])  # never −0
        if not group.priced:
            rows.append([group.name, None, None, None, status])
    return Table(["underlying", "contract", "lots", "lot size", "status"], rows)


def delta_by_contract(rows: Sequence[PricedRow], no_contract: Hedge) -> dict[Hedge, float]:
    """The delta of some rows to each contract, in order of date. That of a row on one price is to `no_contract`."""
    deltas: dict[Hedge, list[float]] = defaultdict(list)
    for row in rows:
        for contract, delta in (row.hedges or {no_contract: row.delta}).items():
            deltas[contract].append(delta)
    return {contract: math.fsum(deltas[contract]) for contract in sorted(deltas)}
