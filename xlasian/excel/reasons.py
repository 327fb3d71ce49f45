"""Why cells show errors. A cell holds only the error, so its reason is kept here, in the one Python that the add-in and
every workbook share: ASIAN_WHY then works whichever copy of our VBA each formula is bound to."""

from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling import cells

_NO_REASON = "No reason is known. If that cell holds an xlasian formula, recalculate it (Ctrl+Alt+F9)."


class Cell(NamedTuple):
    sheet: str  # with its workbook's name
    row: int
    column: int
    formula: str


class _Refusal(NamedTuple):
    text: str
    formulas: tuple[str, ...]  # that the cell may hold. If it holds another, rows have moved or it was typed over


class _Note(NamedTuple):
    text: str
    caller: Cell
    height: int
    width: int


_refusals: dict[tuple[str, int, int], _Refusal] = {}
_notes: dict[tuple[str, int, int], _Note] = {}


def remember(caller: Cell, answer: cells.Answer) -> None:
    rows: inputs.Rows = answer.value if isinstance(answer.value, list) else [[answer.value]]
    _notes.pop(caller[:3], None)
    if answer.note:
        _notes[caller[:3]] = _Note(answer.note, caller, len(rows), len(rows[0]))
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if isinstance(value, str) and inputs.error_code(value):
                formulas = (caller.formula, "") if down or across else (caller.formula,)  # a spilled cell has none
                _refusals[caller.sheet, caller.row + down, caller.column + across] = _Refusal(value, formulas)


def why(cell: Cell, error: Any) -> str:
    """The reason for the error that the cell now shows; or, with none, what its formula passed over."""
    if not inputs.error_code(error):
        return next((note.text for note in reversed(_notes.values()) if _covers(note, cell)), cells.NO_ERROR)
    refusal = _refusals.get((cell.sheet, cell.row, cell.column))
    if refusal and cell.formula in refusal.formulas and inputs.error_code(refusal.text) == inputs.error_code(error):
        return cells.why(refusal.text)
    return _NO_REASON


def _covers(note: _Note, cell: Cell) -> bool:
    down, across = cell.row - note.caller.row, cell.column - note.caller.column
    is_inside = cell.sheet == note.caller.sheet and 0 <= down < note.height and 0 <= across < note.width
    return is_inside and (cell.formula == note.caller.formula or (not cell.formula and bool(down or across)))
