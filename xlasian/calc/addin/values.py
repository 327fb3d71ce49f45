"""The values that Calc passes to an add-in. A cell is a number or text, and a range is a tuple of rows: a block."""

from __future__ import annotations

from typing import Any, NamedTuple

UnoObject = Any  # anything of the office's. Its members are looked up as they are used, so no type describes them

UNKNOWN = object()  # stands for a value that a formula's text does not show, as it takes calculating
ANY_BLOCK = object()  # the fingerprint of every block
_DIGITS = 12  # that are compared: fewer than the 15 of a formula's text, so that its rounding does not show


class CellOffset(NamedTuple):
    """Where a cell is in a block, from its top left."""

    down: int
    across: int


def fingerprint(value: object) -> object:
    """As much of a value as a formula's text shows, by which a call is matched to the formulas that could have made it.
    A number is rounded, and text loses any ' in front, which Calc may have put there."""
    if isinstance(value, float):
        return float(f"{value:.{_DIGITS}g}")
    if isinstance(value, str):
        return value.lstrip("'")
    return ANY_BLOCK if isinstance(value, tuple) else value
