"""Numbers written out for people, with thousands separators and never in exponent form."""

import math
from collections.abc import Sequence

_USUAL_DIGITS = 7  # significant, in a number that stands alone
_MOST_DECIMALS = 12
_FEWEST_IN_A_COLUMN = 2  # decimals


class Figure(str):
    """A number already written out, which a table sets to the right."""

    __slots__ = ()


def plain(number: float, digits: int = _USUAL_DIGITS) -> str:
    """A number to this many significant digits, or to one decimal if that gives more, without trailing zeros."""
    if number % 1 == 0:
        return _fixed(number, decimals=0)
    return _fixed(number, _decimals_for(number, digits)).rstrip("0").rstrip(".")


def aligned(column: Sequence[object], digits: int) -> list[object]:
    """A column with its numbers written out, all to the same decimals. Those give the smallest number `digits`
    significant digits, unless the largest would then have more than twice as many and one."""
    sizes = [abs(cell) for cell in column if isinstance(cell, float) and cell]
    wanted_by_smallest = _decimals_for(min(sizes, default=0.0), digits)
    allowed_by_largest = _decimals_for(max(sizes, default=0.0), 2 * digits + 1)
    decimals = max(min(wanted_by_smallest, allowed_by_largest), _FEWEST_IN_A_COLUMN)
    return [Figure(_fixed(cell, decimals)) if isinstance(cell, float) else cell for cell in column]


def _decimals_for(number: float, digits: int) -> int:
    """The decimals that give a number this many significant digits, from 1 up to the most that are shown."""
    whole_digits = math.floor(math.log10(abs(number))) + 1 if number else digits
    return min(max(digits - whole_digits, 1), _MOST_DECIMALS)


def _fixed(number: float, decimals: int) -> str:
    """A number to these decimals, with no minus sign if it rounds to 0."""
    return f"{number:z,.{decimals}f}"
