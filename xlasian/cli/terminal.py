"""Tables for a terminal. No number is cut, wrapped or put in exponent form: a table too wide comes in parts."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from rich.cells import cell_len, set_cell_size

from xlasian import inputs
from xlasian.inputs import Rows

_GAP = "  "
_DIGITS = 7  # significant, in a number that stands alone
_MOST_DECIMALS = 12
_LONGEST_LABEL = 26


def plain(number: float, digits: int = _DIGITS) -> str:
    """With so many significant digits, or its whole part if that has more."""
    return _fixed(number, decimals_for(number, digits)).rstrip("0").rstrip(".") if number % 1 else _fixed(number, 0)


def decimals_for(number: float, digits: int) -> int:
    whole_digits = math.floor(math.log10(abs(number))) + 1 if number else digits
    return min(max(digits - whole_digits, 1), _MOST_DECIMALS)


def _fixed(number: float, decimals: int) -> str:
    return f"{number:z,.{decimals}f}"


def aligned(column: Sequence[Any], digits: int) -> list[Any]:
    """Its numbers as text with the same decimals: enough for the smallest to have `digits`, within reason."""
    sizes = [abs(cell) for cell in column if isinstance(cell, float) and cell]
    most = decimals_for(max(sizes, default=0.0), 2 * digits + 1)
    decimals = min(decimals_for(min(sizes, default=0.0), digits), most)
    return [Figure(_fixed(cell, max(decimals, 2))) if isinstance(cell, float) else cell for cell in column]


class Figure(str):
    """A number already written out, which is set to the right."""

    __slots__ = ()


def lines(rows: Rows, width: int) -> Iterator[str]:
    """Each part repeats the first column, if that holds labels. An error's reason follows the table."""
    reasons = dict.fromkeys(cell for row in rows for cell in row[1:] if inputs.error_code(cell) and " " in cell)
    columns = [_set(column, is_first=not place) for place, column in enumerate(zip(*rows, strict=True))]
    has_labels = not all(isinstance(row[0], float) for row in rows)
    repeated, others = columns[:has_labels], columns[has_labels:]
    parts = [list(repeated)]
    for column in others:
        if len(parts[-1]) > len(repeated) and cell_len(_GAP.join(each[0] for each in [*parts[-1], column])) > width:
            parts.append(list(repeated))
        parts[-1].append(column)
    for number, part in enumerate(parts):
        if number:
            yield ""
        yield from (_GAP.join(cells).rstrip() for cells in zip(*part, strict=True))
    yield from reasons


def _set(column: Sequence[Any], is_first: bool) -> list[str]:
    """Its cells as text of one width."""
    texts = [plain(cell) if isinstance(cell, float) else printable(cell) for cell in column]
    if not is_first:
        texts = [inputs.error_code(text) or text for text in texts]
    width = max(map(cell_len, texts))
    if any(isinstance(cell, float | Figure) for cell in column):
        return [" " * (width - cell_len(text)) + text for text in texts]
    if is_first and width > _LONGEST_LABEL and not any(map(inputs.error_code, texts)):
        width = _LONGEST_LABEL
    return [set_cell_size(text, width) if cell_len(text) <= width else _shortened(text, width) for text in texts]


def _shortened(text: str, width: int) -> str:
    """In the middle, as ids mostly differ at their ends."""
    tail = text[-(width // 4) :]
    return set_cell_size(text, width - cell_len(tail) - 1) + "…" + tail


def printable(cell: Any) -> str:
    """A user's text may hold line ends, or codes that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in str(cell))
