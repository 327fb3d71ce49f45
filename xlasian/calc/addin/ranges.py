"""Cutting whole columns and rows, such as A:A, down to the part that is used."""

from __future__ import annotations

from collections.abc import Sequence

_WHOLE_COLUMN, _WHOLE_ROW = 2**20, 2**10  # the fewest cells that either has in any version of Calc
_BLANK = ""  # as Calc passes one in a block


def used_parts(values: Sequence[object]) -> list[object]:
    """A call's values, with whole columns all cut off where the longest ends, so that they still match one another;
    and likewise whole rows."""
    blocks = {position: value for position, value in enumerate(values) if isinstance(value, tuple)}
    trimmed = list(values)
    if not blocks:
        return trimmed

    tall = {position: rows for position, rows in blocks.items() if len(rows) >= _WHOLE_COLUMN}
    if tall:
        height = max(_used_length(rows, blank=(_BLANK,) * len(rows[0])) for rows in tall.values())
        for position, rows in tall.items():
            trimmed[position] = blocks[position] = rows[:height]

    wide = {position: rows for position, rows in blocks.items() if len(rows[0]) >= _WHOLE_ROW}
    if wide:
        width = max(_used_length(row, blank=_BLANK) for rows in wide.values() for row in rows)
        for position, rows in wide.items():
            trimmed[position] = [row[:width] for row in rows]
    return trimmed


def _used_length(items: Sequence[object], blank: object) -> int:
    """The count of the items up to the last that is not blank; at least 1."""
    for length in range(len(items), 0, -1):
        if items[length - 1] != blank:
            return length
    return 1
