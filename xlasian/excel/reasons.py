"""Why cells show errors. A cell holds only the error, so its reason is kept here, in the one Python that the add-in and
every workbook share: ASIAN_WHY then works whichever copy of our VBA each formula is bound to."""

from collections.abc import Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.calling import cells

_NO_REASON = "No reason is known. If that cell holds an xlasian formula, recalculate it (Ctrl+Alt+F9)."
_SPILLED = ""  # the formula of a cell that another cell's result has spilled into

_CellAddress = tuple[str, int, int]  # the sheet, the row and the column, as a key


class ExcelCell(NamedTuple):
    """A cell that calls us, or that ASIAN_WHY asks about, as the VBA describes it."""

    sheet: str  # with its workbook's name
    row: int
    column: int
    formula: str


class _CellRefusal(NamedTuple):
    """The latest error that we gave a cell."""

    text: str  # its code and its reason
    formulas: tuple[str, ...]  # that the cell may hold. If it holds another, rows have moved or it was typed over


class _ResultNote(NamedTuple):
    """What a formula passed over, and the block of cells that its result fills."""

    text: str
    caller: ExcelCell
    height: int
    width: int

    def covers(self, cell: ExcelCell) -> bool:
        """Whether the cell still shows a part of this result."""
        down, across = cell.row - self.caller.row, cell.column - self.caller.column
        if cell.sheet != self.caller.sheet or not (0 <= down < self.height and 0 <= across < self.width):
            return False
        return cell.formula in _possible_formulas(self.caller, down, across)


_refusals: dict[_CellAddress, _CellRefusal] = {}
_notes: dict[_CellAddress, _ResultNote] = {}  # by the calling cell, the latest last


def remember(caller: ExcelCell, answer: cells.Answer) -> None:
    """Keeps an answer's note, and the reason for each of its errors, under the cells that will show them."""
    rows: Sequence[Sequence[object]] = answer.value if isinstance(answer.value, list) else [[answer.value]]
    address = caller.sheet, caller.row, caller.column
    _notes.pop(address, None)
    if answer.note:
        _notes[address] = _ResultNote(answer.note, caller, height=len(rows), width=len(rows[0]))
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if isinstance(value, str) and inputs.error_code(value):
                refusal = _CellRefusal(value, _possible_formulas(caller, down, across))
                _refusals[caller.sheet, caller.row + down, caller.column + across] = refusal


def why(cell: ExcelCell, value: object) -> str:
    """The reason for the error that is now the cell's value; or, if that is no error, what its formula passed over."""
    code = inputs.error_code(value)
    if not code:
        return next((note.text for note in reversed(_notes.values()) if note.covers(cell)), cells.NO_ERROR)
    refusal = _refusals.get((cell.sheet, cell.row, cell.column))
    if refusal and cell.formula in refusal.formulas and inputs.error_code(refusal.text) == code:
        return cells.why(refusal.text)
    return _NO_REASON


def _possible_formulas(caller: ExcelCell, down: int, across: int) -> tuple[str, ...]:
    """The formulas that a cell of the caller's result may hold. Beyond the first, a cell of an array formula holds
    the caller's, and a spilled cell has none."""
    return (caller.formula, _SPILLED) if down or across else (caller.formula,)
