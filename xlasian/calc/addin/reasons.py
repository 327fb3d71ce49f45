"""Real errors in cells, and ASIAN_WHY. An error carries only its code, and Calc never says which cell is calling, so a
reason is kept under the call's arguments, and found again from the formula of the cell that is asked about."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from . import formulas
from .document import Area, Document
from .values import UNKNOWN, CellOffset, UnoObject, fingerprint

# Calc's numbers for the errors that it shares with Excel. Any other becomes #VALUE!.
_NUMBERS = {"#NUM!": 503, "#VALUE!": 519, "#NULL!": 521, "#REF!": 524, "#NAME?": 525, "#DIV/0!": 532, "#N/A": 32767}
_QUIET_NAN = 0x7FF8 << 48  # Calc takes such a number for an error, whose number is its low bits
_MOST_CALLS = 100_000  # whose reasons are kept: some tens of megabytes
_MOST_SHOWN = 3  # of the reasons that could be a cell's
_NO_ERROR = "No error."
_NO_REASON = "No reason is known. If that cell holds an xlasian formula, recalculate it (Ctrl+Shift+F9)."


class _Remarks(NamedTuple):
    """What the server said of one call, besides its values."""

    reasons: dict[CellOffset, str]  # for each cell of the result that is an error
    note: str  # what was passed over; or empty

    def reasons_for(self, offset: CellOffset | None) -> list[str]:
        """The reason for this cell of the result; or every reason, if it has none or is not known."""
        return [self.reasons[offset]] if offset in self.reasons else list(self.reasons.values())


class _TracedCall(NamedTuple):
    """A call in the formula of the cell that is asked about."""

    arguments: dict[str, object]  # their values, by name
    remarks: list[_Remarks]  # of each remembered call that it could be, the latest first


class Reasons:
    """The reasons and the notes of the latest calls that had any, in all documents."""

    def __init__(self, arguments: Mapping[str, Sequence[str]], error_codes: Sequence[str]) -> None:
        self.arguments = arguments  # the names of each function's
        self.refusal_starts = tuple(f"{code} " for code in error_codes)
        self.remarks: dict[tuple[object, ...], _Remarks] = {}  # by `_call_key`, the latest last
        self.has_notes = False  # whether any call has had one

    def as_cells(self, name: str, values: Sequence[object], answer: object) -> tuple[tuple[object, ...], ...]:
        """The server's answer to a call as Calc takes it: rows, with real errors. Their reasons are remembered."""
        note = ""
        if isinstance(answer, dict):
            answer, note = answer["value"], answer["note"]
            self.has_notes = True
        rows = answer if isinstance(answer, list) else [[answer]]
        reasons = {}
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if isinstance(cell, str) and cell.startswith(self.refusal_starts):
                    code, _, reason = cell.partition(" ")
                    reasons[CellOffset(down, across)] = reason
                    row[across] = _real_error(code)
        if reasons or note:
            self._remember(_call_key(name, values), _Remarks(reasons, note))
        elif self.remarks:
            self.remarks.pop(_call_key(name, values), None)
        return tuple(map(tuple, rows))

    def why(self, model: UnoObject, cell: UnoObject) -> str:
        """The reason for a cell's error; or, if it has none, what its formula passed over."""
        if cell.getError():
            return self._reason(Document(model), cell)
        return self._note(Document(model), cell) if self.has_notes else _NO_ERROR

    def _reason(self, document: Document, cell: UnoObject) -> str:
        """The reason for a cell's error, from the innermost call that explains it. If several fit, each is given."""
        for call in self._traced_calls(document, cell):
            for name, value in call.arguments.items():
                if isinstance(value, tuple) and any(None in row for row in value):
                    return f"{name} holds an error: correct that input"
            offset = _offset_in_result(document, cell)
            reasons = [reason for remarks in call.remarks for reason in remarks.reasons_for(offset)]
            if reasons:
                distinct_reasons = list(dict.fromkeys(reasons))
                return ". Or: ".join(distinct_reasons[:_MOST_SHOWN])
        return _NO_REASON

    def _note(self, document: Document, cell: UnoObject) -> str:
        """The latest note of the first call in a cell's formula that has one."""
        for call in self._traced_calls(document, cell):
            for remarks in call.remarks:
                if remarks.note:
                    return remarks.note
        return _NO_ERROR

    def _traced_calls(self, document: Document, cell: UnoObject) -> Iterator[_TracedCall]:
        """Each call to this add-in in a cell's formula, with what is remembered of it."""
        sheet = cell.Spreadsheet.Name
        for call in document.bound_calls(cell.Formula, cell.CellAddress.Row):
            names = self.arguments.get(call.name, ())
            values = [_argument_value(document, text, sheet) for text in call.padded(len(names))]
            yield _TracedCall(dict(zip(names, values)), self._fitting(_call_key(call.name, values)))

    def _remember(self, key: tuple[object, ...], remarks: _Remarks) -> None:
        """Keeps a call's remarks as the latest, and drops the oldest if there are too many."""
        self.remarks.pop(key, None)
        self.remarks[key] = remarks
        if len(self.remarks) > _MOST_CALLS:
            del self.remarks[next(iter(self.remarks))]

    def _fitting(self, wanted_key: tuple[object, ...]) -> list[_Remarks]:
        """The remarks of every call that fits this key, the latest first. Several may fit where an argument is a
        calculation, whose value we cannot see."""
        if UNKNOWN not in wanted_key:
            return [self.remarks[wanted_key]] if wanted_key in self.remarks else []
        known_parts = [(index, part) for index, part in enumerate(wanted_key) if part is not UNKNOWN]
        fitting_keys = (key for key in reversed(self.remarks) if all(key[index] == part for index, part in known_parts))
        return [self.remarks[key] for key in fitting_keys]


def _real_error(code: str) -> float:
    """The number that Calc shows as the error with this code."""
    bits = _QUIET_NAN | _NUMBERS.get(code, _NUMBERS["#VALUE!"])
    (error,) = struct.unpack("d", struct.pack("Q", bits))
    return error


def _call_key(name: str, values: Sequence[object]) -> tuple[object, ...]:
    """What a call is remembered under: its function's name, and a part for each value."""
    return (name, *map(_key_part, values))


def _key_part(value: object) -> object:
    """A single value's fingerprint, or a block's hash. That is of its text, because Python gives -1 and -2 one hash."""
    return hash(repr(value)) if isinstance(value, tuple) else fingerprint(value)


def _argument_value(document: Document, text: str, sheet: str) -> object:
    """An argument's value as Calc passed it, or UNKNOWN if that takes calculating. A cell or a range with an error,
    which Calc never passes, is a block with None for each. It is safe to read the inputs of a calculated cell."""
    target = document.resolve(text, sheet)
    if not isinstance(target, Area):
        if not target:  # it is left out
            return None
        value = formulas.constant(target)
        return UNKNOWN if value is None else value
    cells = document.cells(target)
    block = cells.DataArray
    first_value = block[0][0]
    if not target.cell or first_value is None:
        return block
    is_blank = not cells.FormulaArray[0][0]
    return 0.0 if is_blank else first_value


def _offset_in_result(document: Document, cell: UnoObject) -> CellOffset | None:
    """Which cell of the call's result this cell shows. None if its formula may pick any, as INDEX does."""
    formula = cell.Formula
    if formulas.is_array(formula):
        array = document.array_of(cell.Spreadsheet.Name, cell).RangeAddress
        has_several_cells = (array.StartRow, array.StartColumn) != (array.EndRow, array.EndColumn)
        if has_several_cells:
            address = cell.CellAddress
            return CellOffset(address.Row - array.StartRow, address.Column - array.StartColumn)
    starts_with_our_call = formula.lstrip("{=").upper().startswith(formulas.SERVICE.upper())
    return CellOffset(0, 0) if starts_with_our_call else None
