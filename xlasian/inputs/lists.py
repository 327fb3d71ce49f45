"""Lists and small tables of one kind of value, with or without their header row."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np

from xlasian.core.units import Array
from xlasian.errors import BadValue
from xlasian.inputs import frames, headers, notes
from xlasian.inputs.ranges import Rows, filled, trimmed, without_blank_rows
from xlasian.inputs.values import Reader, error_code, number, shown, time_with_unit, years

# For each kind of column, the words that its header may be made of.
TIMES = "time times t year years y date dates fixing fixings reset resets tenor term maturity in from today"
WEIGHTS = "weight weights w relative fixing"
RATES = "rate rates r zero zeros yield yields continuous"
PRICES = "price prices past fixing fixings settle settles settlement close value spot"
DAYS = "date dates day days fixing fixings pricing averaging holiday holidays calendar calendars"
LOTS = "lots lot volume volumes per each period month"
STEPS = "n step steps lattice"
_COUNTED = {"fixings", "resets"}  # a lone number under just one of these is still a count


def records(value: Any) -> Rows:
    """A list, whether a row or a column, as one-cell rows; a table as it is."""
    rows = trimmed(value)
    return [[cell] for cell in rows[0]] if len(rows) == 1 else rows


def header_places(row: Sequence[Any], kinds: Sequence[str]) -> list[int] | None:
    """The place of each kind of column, if this row names so many of the first kinds and nothing else."""
    if not all(isinstance(cell, str) for cell in row) or not 0 < len(row) <= len(kinds):
        return None
    said = [set(headers.words(cell)) for cell in row]
    for places in permutations(range(len(row))):
        if all(set() < said[place] <= set(kind.split()) for place, kind in zip(places, kinds, strict=False)):
            return list(places)
    return None


def named_rows(value: Any, *tables: Sequence[str]) -> Rows:
    """Those that are not blank; under a header that names the kinds of one of these tables, in their order."""
    rows = without_blank_rows(trimmed(value))
    header, *body = [list(value.columns), *rows] if frames.is_frame(value) else rows or [[]]
    for kinds in tables:
        if body and len(header) == len(body[0]) and (places := header_places(header, kinds)):
            return [[row[place] for place in places] for row in body]
    return rows


def _below_header(name: str, rows: Rows, kinds: Sequence[str]) -> Rows:
    """With the columns in the order of their kinds."""
    if len(rows) < 2 or not kinds or not all(isinstance(cell, str) for cell in rows[0]):
        return rows
    if places := header_places(rows[0], kinds):
        return [[row[place] for place in places] for row in rows[1:]]
    if all(cell.strip() and not re.search(r"[\d#]", cell) for cell in rows[0]) and len(rows[0]) <= len(kinds):
        found, wanted = ", ".join(map(shown, rows[0])), " and ".join(kind.split()[0] for kind in kinds[: len(rows[0])])
        raise BadValue(f"{name} starts with {found}, which is no value and no known header: call it {wanted}")
    return rows


def _of_pandas(name: str, value: Any, kinds: Sequence[str]) -> Any:
    """An index of years is the first column. Names that are not ours were never read, so they still are not."""
    if frames.is_series(value) and len(kinds) > 1 and value.index.inferred_type == "floating":
        return list(value.items())
    if frames.is_frame(value) and value.shape[1] == len(kinds) > 1:
        if header_places(list(value.columns), kinds):
            return [list(value.columns), *value.to_numpy().tolist()]
        if value.columns.inferred_type != "integer":
            notes.add(f"the columns of {name} are read as {' and '.join(kind.split()[0] for kind in kinds)}, in order.")
    return value.sort_index(kind="stable") if frames.is_dated(value) else value


def numbers(layout: str, *kinds: str) -> Reader[Any]:
    """One number, or a list or a table of these kinds of column as a two-dimensional array. None if all blank.

    One number that is plainly a time, by its unit or by its header, is an array too: a lone number may be a count.
    """
    read_first = years if kinds[0] == TIMES else number

    def read(name: str, value: Any) -> float | Array | None:
        if type(value) is float:
            return number(name, value)
        given = records(_of_pandas(name, value, kinds))
        rows = _below_header(name, given, kinds)
        if not rows:
            return None
        if len(rows[0]) > len(kinds):
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give {layout}")
        cells = filled(name, rows)
        table = np.array([[read_first(name, first), *(number(name, cell) for cell in rest)] for first, *rest in cells])
        is_headed = len(given) > len(rows) and not _COUNTED.issuperset(headers.words(given[0][0]))
        is_time = kinds[0] == TIMES and (is_headed or time_with_unit(rows[0][0]) is not None)
        return table.item() if table.size == 1 and not is_time else table

    return read


def one_list(read: Reader[Any], kind: str = "", split: bool = False) -> Reader[Any]:
    """One value, or a row or column of them, as a list; None if all blank. `split` also divides text at commas."""

    def read_all(name: str, value: Any) -> list[Any] | None:
        if type(value) is float:
            return [read(name, value)]
        rows = records(value)
        if split and len(rows) == 1 and isinstance(rows[0][0], str) and not error_code(rows[0][0]):
            rows = records(re.split("[,;]", rows[0][0]))
        if rows and len(rows[0]) > 1:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give one row or one column")
        return [row[0] for row in filled(name, _below_header(name, rows, [kind] if kind else []), read)] or None

    return read_all
