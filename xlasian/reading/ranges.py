"""Ranges: lists and tables of values, with the blank cells that come with them."""

import json
import re
from typing import Any

import numpy as np

from xlasian.errors import BadValue
from xlasian.reading.values import Reader, error_code, is_blank, number
from xlasian.units import Array

Rows = list[list[Any]]


def as_rows(value: Any) -> Rows | None:
    """A range as rows, or None for a single value. A flat list is one row, as in xlwings."""
    if hasattr(value, "shape"):
        array = np.asarray(value)
        value = (array.astype("datetime64[D]") if array.dtype.kind == "M" else array).tolist()
    if not isinstance(value, list | tuple | range):
        return None
    if value and all(isinstance(row, list | tuple) for row in value):
        rows: list[Any] = list(value)
        width = max(1, *map(len, rows))
        return [[*row, *[None] * (width - len(row))] for row in rows]
    return [list(value) or [None]]


def as_block(value: Any) -> Rows:
    """A range as rows, and a single value as one row of one."""
    return as_rows(value) or [[value]]


def literal(text: str) -> Any:
    """A value as it is, or a range written as text: {1,2;3,4} as in Excel, the same in square brackets, or JSON."""
    text = text.strip()
    if text[:1] + text[-1:] not in ("{}", "[]"):
        return text.strip('"')
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return [[cell.strip().strip('"') for cell in row.split(",")] for row in text[1:-1].split(";")]


def trimmed(value: Any) -> Rows:
    """A range without the blank rows below it and the blank columns to its right."""
    rows = as_block(value)
    while rows and all(map(is_blank, rows[-1])):
        rows.pop()
    while rows and all(is_blank(row[-1]) for row in rows):
        rows = [row[:-1] for row in rows]
    return rows


def records(value: Any) -> Rows:
    """A list, whether a row or a column, as one-cell rows; a table as it is."""
    rows = trimmed(value)
    return [[cell] for cell in rows[0]] if len(rows) == 1 else rows


def filled(name: str, rows: Rows, read: Reader) -> Rows:
    """Every cell read. A blank inside a list or a table is a missing value, not a zero."""
    for position, row in enumerate(rows, 1):
        if any(map(is_blank, row)):
            raise BadValue(f"{name} has a blank at entry {position}: fill it in or close the gap")
    return [[read(name, cell) for cell in row] for row in rows]


def numbers(columns: int, layout: str) -> Reader:
    """One number, or a list or table of at most so many columns as a two-dimensional array. None if all blank."""

    def read(name: str, value: Any) -> float | Array | None:
        if type(value) is float:
            return number(name, value)
        rows = records(value)
        if rows and len(rows[0]) > columns:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give {layout}")
        table: Array = np.array(filled(name, rows, number))
        return None if not rows else table.item() if table.size == 1 else table

    return read


def one_list(read: Reader, split: bool = False) -> Reader:
    """One value, or a row or column of them, as a list; None if all blank. `split` also divides text at commas."""

    def read_all(name: str, value: Any) -> list[Any] | None:
        if type(value) is float:
            return [read(name, value)]
        rows = records(value)
        if split and len(rows) == 1 and isinstance(rows[0][0], str) and not error_code(rows[0][0]):
            rows = records(re.split("[,;]", rows[0][0]))
        if rows and len(rows[0]) > 1:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give one row or one column")
        return [row[0] for row in filled(name, rows, read)] or None

    return read_all
