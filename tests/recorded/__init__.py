"""A few thousand seeded calls of every function, and the results that the last release gave for them.

tests/test_recorded.py holds the code to those results. `python -m tests.recorded KIND...` records those kinds
again, which is for a result that was wrong: say so in the manual's upgrade notes. Only `xlasian.udfs` is called, so
that all behind it may be rearranged. The market data is invented.
"""

import json
import math
import re
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from tests.recorded import books, corners, deals, desk, textbook
from tests.recorded.draws import Call, Draw, Rows
from xlasian import udfs

FOLDER = Path(__file__).parent
_VERBATIM_DRAWS = textbook.VERBATIM_KINDS | desk.VERBATIM_KINDS | deals.VERBATIM_KINDS | books.VERBATIM_KINDS
_ABRIDGED_DRAWS = textbook.ABRIDGED_KINDS | desk.ABRIDGED_KINDS | books.ABRIDGED_KINDS
ABRIDGED_KINDS = list(_ABRIDGED_DRAWS)  # an error is kept as its code and the first word of its reason
VERBATIM_KINDS = [*_VERBATIM_DRAWS, "corners"]  # errors and notes are kept whole

_PLAIN_TYPES = float, int, bool, str, date, np.float64  # the release gives some Greeks as the last
_FIGURE = re.compile(r"-?\d+(\.\d+)?e-\d+|-?\d+\.\d{5,}")  # whose last digits may differ between machines
_NOISE = 1e-9


def calls(kind: str) -> list[Call]:
    if kind == "corners":
        return corners.CALLS
    count, drawn = (_ABRIDGED_DRAWS | _VERBATIM_DRAWS)[kind]
    return [drawn(Draw(f"{kind} {number}")) for number in range(count)]


def result(kind: str, call: Call) -> list[Any]:
    """The cells of a call's result, row by row. A verbatim kind's are followed by its shape and by what ASIAN_WHY()
    then says, which is None if the call gave it nothing new."""
    if kind in ABRIDGED_KINDS:
        return [_abridged(cell) for row in _rows(call) for cell in row]
    udfs.ASIAN_RATE()  # a refusal that no recorded call gives, in place of the last call's
    before = udfs.ASIAN_WHY()
    rows = _rows(call)
    why = udfs.ASIAN_WHY()
    cells = [_verbatim(cell) for row in rows for cell in row]
    return [*cells, f"{len(rows)} by {len(rows[0])}", None if why == before else _verbatim(why)]


def _rows(call: Call) -> Rows:
    """The result as a table, less any timings. Fails on a cell of a type that a host may not know."""
    name, terms = call
    found = getattr(udfs, f"ASIAN_{name}")(**terms)
    rows = found if isinstance(found, list) else [[found]]
    for cell in (cell for row in rows for cell in row):
        if type(cell) not in _PLAIN_TYPES:
            raise TypeError(f"{cell!r} is a {type(cell).__name__}, which is no plain type, in the result of {call}")
    return [row[:-1] for row in rows] if name == "COMPARE" and rows is found else rows


def _abridged(cell: Any) -> Any:
    if isinstance(cell, str) and cell.startswith("#"):
        return " ".join(cell.split()[:2])
    return str(cell) if isinstance(cell, date) else _rounded(cell)


def _verbatim(cell: Any) -> Any:
    if isinstance(cell, str):
        return _FIGURE.sub(_shortened, cell)
    return f"date {cell}" if isinstance(cell, date) else _rounded(cell)


def _shortened(figure: re.Match[str]) -> str:
    number = float(figure[0])
    return "0" if abs(number) < _NOISE else f"{number:.5g}"


def _rounded(cell: Any) -> Any:
    return float(f"{cell:.13g}") if isinstance(cell, float) and math.isfinite(cell) else cell


def stored(kind: str) -> list[list[Any]]:
    return [json.loads(line) for line in (FOLDER / f"{kind}.jsonl").read_text(encoding="utf-8").splitlines()]


def record(kind: str) -> None:
    """Writes the kind's file anew."""
    lines = [json.dumps(result(kind, call), separators=(",", ":")) + "\n" for call in calls(kind)]
    (FOLDER / f"{kind}.jsonl").write_text("".join(lines), encoding="utf-8")
