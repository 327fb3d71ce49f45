"""The example workbook: giving the user a copy, and checking a host against it."""

import math
from collections.abc import Mapping
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from xlasian.errors import SetupError


class WorkbookPlace(NamedTuple):
    """Where a cell is in a workbook."""

    sheet: str
    row: int  # from 0, as is the column
    column: int


NAME = "xlasian.xlsm"
LIVE = "Live: prices are calculated on this machine."
STATUS = WorkbookPlace("Start", 3, 2)  # the cell that shows LIVE when a host has calculated it
MOST_SECONDS = 600  # for a host to recalculate the workbook, even if every pricer must first be compiled
_TIMINGS_HEADING = "milliseconds"
_ROUNDING = 1e-7  # processors differ in the last digits, which a Greek's differences magnify

# The one call with which each step on the way to a cell is checked.
FORMULA = '=ASIAN_TREE(50,50,0.1,0.4,1,60,100,"European","linear")'
PRICE = 5.57973
_LAST_DIGIT = 1e-5  # of PRICE


def shipped() -> Path:
    """The workbook's path: inside the package in a wheel, and beside the code that builds it in a clone."""
    package = Path(__file__).parents[1]
    return package / NAME if (package / NAME).exists() else package.parent / "workbook" / NAME


def copy_to(folder: Path) -> Path:
    """Returns an untouched copy of the workbook in this folder, which it makes if need be. A file that differs may
    hold the user's work, so the copy takes the next free name."""
    content = shipped().read_bytes()
    numbers = count(2)
    path = folder / NAME
    while path.exists():
        if path.is_file() and path.read_bytes() == content:
            return path
        path = folder / f"xlasian-{next(numbers)}.xlsm"
    with path.open("xb") as file:
        file.write(content)
    return path


def cell_values(path: Path, formulas: bool = False) -> dict[WorkbookPlace, object]:
    """A workbook's stored values, or its formulas. Dates are serial numbers. Timings vary, and are left out."""
    import openpyxl
    from openpyxl.utils.datetime import to_excel

    by_place = {}
    for sheet in openpyxl.load_workbook(path, data_only=not formulas):
        for column in sheet.iter_cols():
            for cell in column:
                if cell.value is None:
                    continue
                value = to_excel(cell.value) if isinstance(cell.value, datetime) else cell.value
                place = WorkbookPlace(sheet.title, cell.row - 1, cell.column - 1)
                by_place[place] = getattr(value, "text", value)  # an array formula is an object, which has a text
                if cell.value == _TIMINGS_HEADING:
                    break
    return by_place


def check_price(where: str, result: object, fix: str) -> str:
    """Checks what FORMULA gave in some place, and returns what to tell the user. A wrong result raises, with `fix`."""
    if not isinstance(result, float) or abs(result - PRICE) > _LAST_DIGIT:
        raise SetupError(f"{where} gave {result!r}, not {PRICE}. {fix}")
    return f"{where} gives {PRICE}"


def check_values(host: str, recalculated: Mapping[WorkbookPlace, object], fix: str) -> str:
    """Checks a host's recalculation of the workbook against the stored values, and returns what to tell the user. A
    wrong cell raises, with `fix`."""
    expected = cell_values(shipped()) | {STATUS: LIVE}
    wrong = [place for place, value in expected.items() if not _agree(recalculated.get(place), value)]
    if wrong:
        first = wrong[0]
        raise SetupError(
            f"{len(wrong):,} cells of the example workbook are wrong in {host}. The first is on {first.sheet}, in row "
            f"{first.row + 1} and column {first.column + 1}: {recalculated.get(first)!r}, not {expected[first]!r}. "
            f"{fix}"
        )
    return f"{host} recalculates the example workbook to its {len(expected):,} stored values"


def _agree(recalculated: object, stored: object) -> bool:
    """Whether two values are the same text, or the same number but for rounding."""
    if isinstance(stored, str):
        return (recalculated or "") == stored
    if not isinstance(recalculated, int | float) or not isinstance(stored, int | float):
        return False
    return math.isclose(recalculated, stored, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
