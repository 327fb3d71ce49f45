"""Ranges: lists and tables of values, with the blank cells that come with them."""

import json
from typing import Any

import numpy as np

from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import time_spans
from xlasian.inputs.values import Reader, is_blank

Rows = list[list[Any]]

# Blanks that may be added to short rows, which is more than the largest file can need. Without a limit, a text with one
# long row and many empty ones would take memory in the square of its length.
_MOST_PADDING = 50_000_000


def as_rows(value: object) -> Rows | None:
    """A range as rows of one length, or None for a single value. A flat list is one row, as in xlwings. Refuses rows
    that would take far too many blanks to even out."""
    if hasattr(value, "shape"):
        value = as_lists(np.asarray(value))
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if not isinstance(value, list | tuple | range):
        return None
    if value and all(isinstance(row, list | tuple) for row in value):
        rows: list[Any] = list(value)
        lengths = list(map(len, rows))
        width = max(1, *lengths)
        if width * len(rows) - sum(lengths) > _MOST_PADDING:
            raise OutOfRange(f"a range of {len(rows):,} rows has one of {width:,} cells: give rows of one length")
        return [[*row, *[None] * (width - len(row))] for row in rows]
    return [list(value) or [None]]


def as_lists(array: np.ndarray[Any, Any]) -> Any:
    """An array as Python's own values, in lists as deep as it is. A time becomes its day, a month or a year becomes its
    name, and NaT becomes a blank."""
    if time_spans.is_of_spans(array.dtype):
        names = [None if np.isnat(span) else time_spans.as_text(span) for span in array.flat]
        return np.array(names, dtype=object).reshape(array.shape).tolist()
    is_of_dates = array.dtype.kind == "M"
    return (array.astype("datetime64[D]") if is_of_dates else array).tolist()


def as_block(value: object) -> Rows:
    """A range as rows, and a single value as one row of one."""
    return as_rows(value) or [[value]]


def literal(text: str) -> Any:
    """The range that a text writes: {1,2;3,4} as in Excel, the same in square brackets, or JSON. Any other text is
    returned without its quotation marks."""
    text = text.strip()
    if text[:1] + text[-1:] not in ("{}", "[]"):
        return text.strip('"')
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return [[cell.strip().strip('"') for cell in row.split(",")] for row in text[1:-1].split(";")]


def trimmed(value: object, keep: int = 0) -> Rows:
    """A range without the blank rows below it and the blank columns to its right. The first `keep` columns stay."""
    rows = as_block(value)
    while rows and all(map(is_blank, rows[-1])):
        rows.pop()
    while rows and len(rows[0]) > keep and all(is_blank(row[-1]) for row in rows):
        for row in rows:
            row.pop()
    return rows


def without_blank_rows(rows: Rows) -> Rows:
    return [row for row in rows if not all(map(is_blank, row))]


def filled(name: str, rows: Rows, read: Reader[object] | None = None) -> Rows:
    """The rows, with every cell read if there is a reader. Refuses a blank, which is a missing value and not a zero."""
    for position, row in enumerate(rows, 1):
        if any(map(is_blank, row)):
            raise BadValue(f"{name} has a blank at entry {position}: fill it in or close the gap")
    return [[read(name, cell) for cell in row] for row in rows] if read else rows
