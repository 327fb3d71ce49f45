"""Values as people type them and as Excel sends them, read into numbers, words and lists.

A reader takes the argument's name, for its error message, and a value that is not blank.
"""

import json
import math
import re
from collections.abc import Callable
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlasian.errors import BadValue, OutOfRange, PassedError

Reader = Callable[[str, Any], Any]
Rows = list[list[Any]]

# Excel's XlCVError numbers.
EXCEL_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
_COM_ERROR = 0x800A0000 - 2**32
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)\s*(%?)", re.IGNORECASE)


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def error_code(value: Any) -> str | None:
    """The Excel error that a value stands for. xlwings names the seven oldest; the rest arrive as COM integers."""
    if isinstance(value, str):
        code = value.strip().partition(" ")[0]
        return code if code in EXCEL_ERRORS.values() else None
    if type(value) is int and 2000 <= value - _COM_ERROR < 2100:
        return EXCEL_ERRORS.get(value - _COM_ERROR, "#VALUE!")
    return None


def pass_error(name: str, value: Any) -> None:
    if code := error_code(value):
        raise PassedError(name, code)


def shown(value: Any) -> str:
    """A value as a reason quotes it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else text[:37] + "..."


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


def number(name: str, value: Any) -> float:
    if type(value) is not float:
        pass_error(name, value)
        if isinstance(value, str) and (match := _NUMBER.fullmatch(value.strip().replace("−", "-"))):
            value = Decimal(match[1]).scaleb(-2 if match[2] else 0)
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise BadValue(f"{name} is {shown(value)}, which is not a number: enter one such as 0.4 or 40%")
        value = float(Decimal(value) if isinstance(value, int) else value)
    if not math.isfinite(value):
        raise OutOfRange(f"{name} is {value}: enter a finite number")
    return value


def within(low: float, high: float, advice: str) -> Reader:
    """A number from `low` to `high`, both allowed."""

    def read(name: str, value: Any) -> float:
        found = number(name, value)
        if not low <= found <= high:
            raise OutOfRange(f"{name} is {shown(found)}: {advice}")
        return found

    return read


def whole(least: int) -> Reader:
    """A whole number. A count that a formula misses by a rounding error, such as 0.07 × 100, is that count."""

    def read(name: str, value: Any) -> int:
        found = number(name, value)
        if abs(found - round(found)) > 1e-9 or not least <= round(found) <= 1e15:
            raise OutOfRange(f"{name} is {shown(found)}: enter a whole number from {least} up")
        return round(found)

    return read


def percent_mistake(name: str, value: float) -> OutOfRange:
    return OutOfRange(f"{name} is {value:g}, which is {100 * value:g}%: enter {value / 100:g} or {value:g}%")


def rate(name: str, value: Any) -> float:
    found = number(name, value)
    if abs(found) >= 1:
        raise percent_mistake(name, found)
    return found


def volatility(name: str, value: Any) -> float:
    found = number(name, value)
    if found < 0:
        raise OutOfRange(f"{name} is {shown(found)}: a volatility is 0 or more")
    if found > 5:
        raise percent_mistake(name, found)
    return found


def flag(name: str, value: Any) -> bool:
    pass_error(name, value)
    word = squeeze(shown(value).strip("'"))
    if word not in ("true", "yes", "y", "1", "false", "no", "n", "0"):
        raise BadValue(f"{name} is {shown(value)}: enter TRUE or FALSE")
    return word in ("true", "yes", "y", "1")


def literal(text: str) -> Any:
    """A value as it is, or a range written as text: {1,2;3,4} as in Excel, the same in square brackets, or JSON."""
    text = text.strip()
    if text[:1] + text[-1:] not in ("{}", "[]"):
        return text.strip('"')
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return [[cell.strip().strip('"') for cell in row.split(",")] for row in text[1:-1].split(";")]


def squeeze(text: str) -> str:
    """A word without its case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-–]", "", text).casefold()


class Words:
    """Reads one of a set of words. Each is given with its other forms, as in "European|E|Euro"."""

    def __init__(self, *forms: str) -> None:
        self.choices = [form.split("|")[0] for form in forms]
        self.known = {squeeze(word): form.split("|")[0] for form in forms for word in form.split("|")}

    def __call__(self, name: str, value: Any) -> str:
        if isinstance(value, str) and value in self.choices:
            return value
        word = squeeze(str(value))
        if word in self.known:
            return self.known[word]
        pass_error(name, value)
        nearest = get_close_matches(word[:40], self.known, 1)
        hint = f"did you mean {self.known[nearest[0]]}? Use" if nearest else "use"
        raise BadValue(f"{name} is {shown(value)}: {hint} one of {', '.join(self.choices)}")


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

    def read(name: str, value: Any) -> float | NDArray[np.float64] | None:
        if type(value) is float:
            return number(name, value)
        rows = records(value)
        if rows and len(rows[0]) > columns:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give {layout}")
        table: NDArray[np.float64] = np.array(filled(name, rows, number))
        return None if not rows else table.item() if table.size == 1 else table

    return read


def one_list(read: Reader, split: bool = False) -> Reader:
    """One value, or a row or column of them, as a list; None if all blank. `split` also divides text at commas."""

    def read_all(name: str, value: Any) -> list[Any] | None:
        rows = records(value)
        if split and len(rows) == 1 and isinstance(rows[0][0], str) and not error_code(rows[0][0]):
            rows = records(re.split("[,;]", rows[0][0]))
        if rows and len(rows[0]) > 1:
            raise BadValue(f"{name} has {len(rows)} rows of {len(rows[0])} columns: give one row or one column")
        return [row[0] for row in filled(name, rows, read)] or None

    return read_all
