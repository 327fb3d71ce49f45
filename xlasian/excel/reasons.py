"""Why cells show errors. A cell holds only the error, so its reason is kept here, in the one Python that the add-in and
every workbook share: ASIAN_WHY then works whichever copy of our VBA each formula is bound to."""

from typing import Any, NamedTuple

from xlasian import cells, reading

_NO_REASON = "No reason is known. If that cell holds an xlasian formula, recalculate it (Ctrl+Alt+F9)."


class Cell(NamedTuple):
    sheet: str  # with its workbook's name
    row: int
    column: int
    formula: str


class _Refusal(NamedTuple):
    text: str
    formulas: tuple[str, ...]  # that the cell may hold. If it holds another, rows have moved or it was typed over


_refusals: dict[tuple[str, int, int], _Refusal] = {}


def remember(caller: Cell, result: Any) -> None:
    for down, row in enumerate(result if isinstance(result, list) else [[result]]):
        for across, value in enumerate(row):
            if isinstance(value, str) and reading.error_code(value):
                formulas = (caller.formula, "") if down or across else (caller.formula,)  # a spilled cell has none
                _refusals[caller.sheet, caller.row + down, caller.column + across] = _Refusal(value, formulas)


def why(cell: Cell, error: Any) -> str:
    """The reason for the error that the cell now shows."""
    refusal = _refusals.get((cell.sheet, cell.row, cell.column))
    if refusal and cell.formula in refusal.formulas and reading.error_code(refusal.text) == reading.error_code(error):
        return cells.why(refusal.text)
    return _NO_REASON
