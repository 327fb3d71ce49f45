"""A priced book for people: its totals, and its delta by underlying and contract."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from xlasian import inputs
from xlasian.cli import terminal
from xlasian.cli.saving import Page
from xlasian.core.forwards import Hedge
from xlasian.desk.book.book_pricing import RESULTS, BookResult
from xlasian.desk.book.markets import key_of
from xlasian.inputs import Rows

_ADDITIVE = "value", "vega", "theta", "rho"  # delta and gamma are in each underlying's own units
_WHOLE = Hedge(math.inf, math.inf, "all")
_DELTA = RESULTS.index("delta")
_VOL = RESULTS.index("implied vol")
_PRICE_DIGITS = 5
_DIGITS = 3  # of a column's smallest number
_FORMATS = {"price": "#,##0.0000##", "implied vol": "0.00%"}
_AMOUNT = "#,##0.00##"


def rows(lines: Sequence[BookResult]) -> Rows:
    """As the cell has them, but that an error's reason stands once, in the row's status."""
    cells = (line.cells for line in lines)
    return [RESULTS, *([label, *map(_code, results), status] for label, *results, status in cells)]


def _code(cell: Any) -> Any:
    return inputs.error_code(cell) or cell


def _total(lines: Sequence[BookResult]) -> list[Any]:
    """Its label says if any row is missing from it."""
    priced = [line.cells for line in lines if not line.has_failed]
    label = "Total" if len(priced) == len(lines) else f"Total of {len(priced)} of {len(lines)}"
    sums = {name: math.fsum(row[RESULTS.index(name)] for row in priced) for name in _ADDITIVE}
    return [label, *(sums.get(name, "") for name in RESULTS[1:])]


def _deltas(lines: Sequence[BookResult]) -> Rows:
    """Each underlying's contracts by date, and then the whole, which includes its trades on one forward or a spot."""
    names: dict[str, str] = {}
    parts: dict[str, dict[Hedge, list[float]]] = {}
    for line in lines:
        if not line.has_failed:
            key = "" if inputs.error_code(line.underlying) else key_of(line.underlying)
            names.setdefault(key, str(line.underlying).strip() if key else "(none)")
            for contract, delta in {**(line.hedges or {}), _WHOLE: line.cells[_DELTA]}.items():
                parts.setdefault(key, {}).setdefault(contract, []).append(delta)
    table = [[names[key], each.label, math.fsum(own[each])] for key, own in parts.items() for each in sorted(own)]
    return [["underlying", "contract", "delta"], *table]


def pages(lines: Sequence[BookResult]) -> list[Page]:
    """For a workbook. The totals have a sheet of their own, so that the first can be sorted and summed."""
    total = [RESULTS, _total(lines)]
    sums = [[row[0], *(row[RESULTS.index(name)] for name in _ADDITIVE)] for row in total]
    return [
        Page("book", rows(lines), ["General", *(_FORMATS.get(name, _AMOUNT) for name in RESULTS[1:])]),
        Page("totals", sums, [_AMOUNT] * len(sums[0])),
        Page("delta", _deltas(lines), [_AMOUNT] * 3),
    ]


def text(lines: Sequence[BookResult], width: int) -> Iterator[str]:
    """For a terminal. A status other than ok follows the table."""
    table = [*rows(lines), _total(lines)]
    for row in table[1:]:
        row[0] = inputs.shown(row[0]) if isinstance(row[0], float) else row[0]
        row[1] = terminal.Figure(terminal.plain(row[1], _PRICE_DIGITS)) if isinstance(row[1], float) else row[1]
        row[_VOL] = terminal.Figure(f"{row[_VOL]:.2%}") if isinstance(row[_VOL], float) else row[_VOL]
    has_vols = any(isinstance(line.cells[_VOL], float) for line in lines)
    shown = [row[: _VOL + has_vols] for row in table]
    yield from terminal.lines(_aligned(shown), width)
    yield ""
    yield from terminal.lines(_aligned(_deltas(lines)), width)
    remarks = [f"{row[0]}: {row[-1]}" for row in table[1:-1] if row[-1] != "ok"]
    if remarks:
        yield ""
    for remark in map(terminal.printable, remarks):
        yield textwrap.fill(remark, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _aligned(table: Rows) -> Rows:
    columns = (terminal.aligned(column, _DIGITS) for column in zip(*table, strict=True))
    return list(map(list, zip(*columns, strict=True)))
