"""Lists and small tables, with or without their header row.

A kind of column is given as the words that its heading may be made of. The first of them is its name in a reason.
"""

import re
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from xlasian.core.units import Array
from xlasian.errors import BadValue
from xlasian.inputs import frames, notes
from xlasian.inputs.numeric import number, time_with_unit, years
from xlasian.inputs.ranges import Rows, filled, trimmed, without_blank_rows
from xlasian.inputs.values import Read, Reader, error_code, shown
from xlasian.inputs.words import heading_words

TIMES = "time times t year years y date dates fixing fixings reset resets tenor term maturity in from today"
WEIGHTS = "weight weights w relative fixing"
RATES = "rate rates r zero zeros yield yields continuous"
PRICES = "price prices past fixing fixings settle settles settlement close value spot"
DAYS = "date dates day days fixing fixings pricing averaging holiday holidays calendar calendars"
LOTS = "lots lot volume volumes per each period month"
STEPS = "n step steps lattice"
_COUNT_WORDS = {"fixings", "resets"}  # a lone number under just one of these is still a count
_SIGN_OF_VALUE = re.compile(r"[\d#]")  # the 6 in "6m", or the # in "#N/A"
_LIST_SEPARATOR = re.compile("[,;]")  # the comma in "tw, curran"


def header_places(row: Sequence[object], kinds: Sequence[str]) -> list[int] | None:
    """The place of each kind of column in a header; None if the row is no header. One of n cells names the first n
    kinds, in any order."""
    if not all(isinstance(cell, str) for cell in row) or not 0 < len(row) <= len(kinds):
        return None
    headings = [set(heading_words(cell)) for cell in row]
    if not all(headings):
        return None
    for places in permutations(range(len(row))):
        if all(headings[place] <= set(kind.split()) for place, kind in zip(places, kinds, strict=False)):
            return list(places)
    return None


def named_rows(value: object, *layouts: Sequence[str]) -> Rows:
    """A range's rows that are not blank. A header that names the kinds of one of the layouts is dropped, and the
    columns are put in that layout's order."""
    rows = without_blank_rows(trimmed(value))
    if not rows:
        return rows
    header, *body = [frames.column_names(value), *rows] if frames.is_frame(value) else rows
    for kinds in layouts:
        if body and len(header) == len(body[0]) and (places := header_places(header, kinds)):
            return [[row[place] for place in places] for row in body]
    return rows


def numbers(layout: str, *kinds: str) -> Reader[float | Array | None]:
    """A reader of one number; or of a list or a table of these kinds of column, as an array in two dimensions.

    One number that is plainly a time, by its unit or by its header, is an array too: a lone number may be a count.
    All blanks are read as None. `layout` says what is wanted, in the refusal of too many columns.
    """
    read_first = years if kinds[0] == TIMES else number

    def read(name: str, value: object) -> float | Array | None:
        if type(value) is float:
            return number(name, value)
        all_rows = _upright(_arranged(name, value, kinds))
        rows = _below_header(name, all_rows, kinds)
        if not rows:
            return None
        if len(rows[0]) > len(kinds):
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give {layout}")
        cells = filled(name, rows)
        table = np.array([[read_first(name, first), *(number(name, cell) for cell in rest)] for first, *rest in cells])
        is_headed = len(all_rows) > len(rows) and not _COUNT_WORDS.issuperset(heading_words(all_rows[0][0]))
        is_time = kinds[0] == TIMES and (is_headed or time_with_unit(rows[0][0]) is not None)
        return table.item() if table.size == 1 and not is_time else table

    return read


def one_list(read: Reader[Read], kind: str = "", split: bool = False) -> Reader[list[Read] | None]:
    """A reader of one value, or of a row or a column of them, as a list; None if all are blank. It may be headed as
    this `kind` of column. With `split`, a single text is divided at its commas and semicolons."""
    kinds = [kind] if kind else []

    def read_list(name: str, value: object) -> list[Read] | None:
        if type(value) is float:
            return [read(name, value)]
        rows = _upright(value)
        if split and len(rows) == 1 and isinstance(text := rows[0][0], str) and not error_code(text):
            rows = _upright(_LIST_SEPARATOR.split(text))
        if rows and len(rows[0]) > 1:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give one row or one column")
        rows = _below_header(name, rows, kinds)
        return [row[0] for row in filled(name, rows, read)] or None

    return read_list


def _upright(value: object) -> Rows:
    """A range, trimmed; and turned into a column if it is one row."""
    rows = trimmed(value)
    return [[cell] for cell in rows[0]] if len(rows) == 1 else rows


def _below_header(name: str, rows: Rows, kinds: Sequence[str]) -> Rows:
    """The rows below the header, if there is one, with the columns in the kinds' order. Refuses an unknown header."""
    if len(rows) < 2 or not kinds or not all(isinstance(cell, str) for cell in rows[0]):
        return rows
    top = rows[0]
    if places := header_places(top, kinds):
        return [[row[place] for place in places] for row in rows[1:]]
    if len(top) <= len(kinds) and all(cell.strip() and not _SIGN_OF_VALUE.search(cell) for cell in top):
        headings, wanted = ", ".join(map(shown, top)), _kind_names(kinds[: len(top)])
        raise BadValue(f"{name} starts with {headings}, which is no value and no known header: call it {wanted}")
    return rows


def _arranged(name: str, value: object, kinds: Sequence[str]) -> object:
    """A Series or a frame, arranged by what its labels say; any other value as it is.

    An index of years is the first column, and one of dates gives the order. Columns with unknown names stay in order.
    """
    if len(kinds) > 1 and frames.is_series_by_years(value):
        return frames.labelled_values(value)
    if frames.is_frame(value) and len(header := frames.column_names(value)) == len(kinds) > 1:
        if header_places(header, kinds):
            return [header, *frames.body(value)]
        if not frames.has_numbered_columns(value):
            notes.add(f"the columns of {name} are read as {_kind_names(kinds)}, in order.")
    return frames.in_date_order(value)


def _kind_names(kinds: Sequence[str]) -> str:
    """The kinds as a reason lists them: "time and weight"."""
    return " and ".join(kind.split()[0] for kind in kinds)
