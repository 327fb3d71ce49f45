"""The example workbook: giving the user a copy, and checking a host against it."""

import math
from collections.abc import Mapping
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from xlasian.errors import SetupError


class Place(NamedTuple):
    sheet: str
    row: int  # from 0, as is the column
    column: int


NAME = "xlasian.xlsm"
LIVE = "Live: prices are calculated on this machine."
STATUS = Place("Start", 3, 2)  # the cell that says so
FORMULA = '=ASIAN_TREE(50,50,0.1,0.4,1,60,100,"European","linear")'
PRICE = 5.57973
_LAST_DIGIT = 1e-5  # of PRICE
MOST_SECONDS = 600  # for a host to recalculate it, even if every pricer must first be compiled
_ROUNDING = 1e-7  # processors differ in the last digits, which a Greek's differences magnify


def shipped() -> Path:
    """Inside the package in a wheel, and beside the code that builds it in a clone."""
    package = Path(__file__).parents[1]
    return package / NAME if (package / NAME).exists() else package.parent / "workbook" / NAME


def copy_to(folder: Path) -> Path:
    """A file that differs may hold the user's work, so the copy takes the next free name."""
    content, numbers = shipped().read_bytes(), count(2)
    path = folder / NAME
    while path.exists() and not (path.is_file() and path.read_bytes() == content):
        path = folder / f"xlasian-{next(numbers)}.xlsm"
    if not path.exists():
        with path.open("xb") as file:
            file.write(content)
    return path


def contents(path: Path, formulas: bool = False) -> dict[Place, Any]:
    """A workbook's stored values, or its formulas. Dates are serial numbers. Timings vary, and are left out."""
    import openpyxl
    from openpyxl.utils.datetime import to_excel

    found = {}
    for sheet in openpyxl.load_workbook(path, data_only=not formulas):
        for column in sheet.iter_cols():
            for cell in (cell for cell in column if cell.value is not None):
                value = to_excel(cell.value) if isinstance(cell.value, datetime) else cell.value
                found[Place(sheet.title, cell.row - 1, cell.column - 1)] = getattr(value, "text", value)
                if cell.value == "milliseconds":
                    break
    return found


def check_price(where: str, result: Any, fix: str) -> str:
    """`result` is FORMULA's."""
    if not isinstance(result, float) or abs(result - PRICE) > _LAST_DIGIT:
        raise SetupError(f"{where} gave {result!r}, not {PRICE}. {fix}")
    return f"{where} gives {PRICE}"


def check_values(host: str, found: Mapping[Place, Any], fix: str) -> str:
    """Compare a host's recalculation of the example with the stored values."""
    wanted = contents(shipped()) | {STATUS: LIVE}
    wrong = [place for place, value in wanted.items() if not _agree(found.get(place), value)]
    if wrong:
        sheet, row, column = first = wrong[0]
        raise SetupError(
            f"{len(wrong):,} cells of the example workbook are wrong in {host}. The first is on {sheet}, in row "
            f"{row + 1} and column {column + 1}: {found.get(first)!r}, not {wanted[first]!r}. {fix}"
        )
    return f"{host} recalculates the example workbook to its {len(wanted):,} stored values"


def _agree(found: Any, stored: Any) -> bool:
    if isinstance(stored, str):
        return (found or "") == stored
    return isinstance(found, int | float) and math.isclose(found, stored, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
