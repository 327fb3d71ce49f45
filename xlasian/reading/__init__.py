"""Numbers, words, dates, tables and files, as people give them."""

from xlasian.reading.ranges import Rows, as_block, as_rows, filled, literal, numbers, one_list, trimmed
from xlasian.reading.values import (
    EXCEL_ERRORS,
    Reader,
    Words,
    error_code,
    flag,
    is_blank,
    number,
    pass_error,
    rate,
    shown,
    squeeze,
    volatility,
    whole,
    within,
)

__all__ = [
    "EXCEL_ERRORS",
    "Reader",
    "Rows",
    "Words",
    "as_block",
    "as_rows",
    "error_code",
    "filled",
    "flag",
    "is_blank",
    "literal",
    "number",
    "numbers",
    "one_list",
    "pass_error",
    "rate",
    "shown",
    "squeeze",
    "trimmed",
    "volatility",
    "whole",
    "within",
]
