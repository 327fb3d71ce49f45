"""The time and memory that reading one workbook may take, counted as it goes."""

import sys
from pathlib import Path

from xlasian.errors import OutOfRange
from xlasian.inputs.sheets import MAX_BYTES

_MAX_UNPACKED_BYTES = 5 * MAX_BYTES
_MAX_PACKING = 100  # times its own size that a file may unpack to; a spreadsheet's cells pack by 5 to 30
_ALWAYS_UNPACKED_BYTES = 25_000_000  # however small the file is
_MAX_TEXT_BYTES = 300_000_000  # in memory, where a letter may take four

# Work is counted in the time that it takes to parse one byte of plain text.
ELEMENT_WORK = 100
ATTRIBUTE_WORK = 20
VALUE_WORK = 1000  # which each value earns, and is about three times what it needs; so a large table is never refused
_SPARE_WORK = 200_000_000  # for all else: a second or two, and enough for Excel's 65,000 styles beside as many names


class Allowance:
    """An amount that may be spent. `excess` says what is wrong with a part that needs more, and what to do."""

    def __init__(self, path: Path, amount: int, excess: str) -> None:
        self.left = amount
        self._path = path
        self._excess = excess

    def spend(self, amount: int, part_name: str) -> None:
        """Takes from what is left. Refuses the file if that is too little."""
        self.left -= amount
        if self.left < 0:
            raise OutOfRange(f"{self._path}, in {part_name}, {self._excess}")


class Allowances:
    """All that one file of this many bytes may use. Parts that are not read use nothing."""

    def __init__(self, path: Path, file_bytes: int) -> None:
        most_unpacked = min(max(_MAX_PACKING * file_bytes, _ALWAYS_UNPACKED_BYTES), _MAX_UNPACKED_BYTES)
        advice = "copy the table to a new workbook, or save it as CSV"
        self.unpacked = Allowance(path, most_unpacked, f"unpacks to over {most_unpacked // 10**6} MB: {advice}")
        self.work = Allowance(path, _SPARE_WORK, f"has too much that is not a cell's value: {advice}")
        self.text = Allowance(path, _MAX_TEXT_BYTES, f"has over {_MAX_TEXT_BYTES // 10**6} MB of text: split it")

    def kept(self, text: str, part_name: str) -> str:
        """The text, once its memory is counted."""
        self.text.spend(sys.getsizeof(text), part_name)
        return text
