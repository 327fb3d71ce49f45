"""Numbers, words, dates, tables and files, as people give them."""

from xlasian.inputs.numeric import number, rate, volatility, whole, within, years
from xlasian.inputs.ranges import Rows, as_block, as_rows, filled, literal, trimmed, without_blank_rows
from xlasian.inputs.values import (
    EXCEL_ERRORS,
    Reader,
    attempted,
    error_code,
    is_blank,
    is_no_price,
    mostly,
    refuse_excel_error,
    shown,
)
from xlasian.inputs.words import Words, flag, squeeze

__all__ = [
    "EXCEL_ERRORS",
    "Reader",
    "Rows",
    "Words",
    "as_block",
    "as_rows",
    "attempted",
    "error_code",
    "filled",
    "flag",
    "is_blank",
    "is_no_price",
    "literal",
    "mostly",
    "number",
    "rate",
    "refuse_excel_error",
    "shown",
    "squeeze",
    "trimmed",
    "volatility",
    "whole",
    "within",
    "without_blank_rows",
    "years",
]
