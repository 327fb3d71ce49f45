"""A call from a cell: ranges spill, and every failure becomes an error's text instead of an exception."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from xlasian import inputs
from xlasian.calling import arrays, spill
from xlasian.calling.catalog import DEFINITIONS
from xlasian.calling.definition import Definition
from xlasian.calling.results import ShownCell, Table
from xlasian.core.dates import to_date, to_serial
from xlasian.errors import BadValue, described
from xlasian.inputs import dates, months, notes

NO_ERROR = "No error."
MONTH = "#MONTH!"  # a host puts this before the serial number in a cell that is formatted as a month

CellResult = float | str | list[list[ShownCell]]  # a number, an error with its reason, or rows


class Answer(NamedTuple):
    """What a host gets for a call."""

    value: CellResult
    note: str = ""  # what was doubted or passed over, as ASIAN_WHY tells it


class _KeptTable(NamedTuple):
    function: str
    arguments: str  # as text, in which TRUE is not 1
    answer: Answer


class _Latest:
    """What this process remembers of its latest calls."""

    reason = "No error so far."  # the latest refusal's, or the latest note
    noted_cell: ShownCell | None = None  # the first cell of the latest result that had a note
    note = ""
    table: _KeptTable | None = None  # a sheet often asks for one twice running: for its count of rows, or for two cells


_latest = _Latest()


def answer(name: str, values: Sequence[object], shift: int) -> Answer:
    """The answer to a host's call. `values` are as many as the function had when the host's side was made. Dates, in
    and out, are serial numbers that are `shift` less than in Excel's 1900 system."""
    if name not in DEFINITIONS or len(values) > len(DEFINITIONS[name].parameters):
        return Answer(too_new(name))
    result, note = _kept_or_new(name, values, shift)
    if isinstance(result, list):
        result = [
            [float(to_serial(cell) - shift) if isinstance(cell, date) else cell for cell in row] for row in result
        ]
    return Answer(result, note)


def _kept_or_new(name: str, values: Sequence[object], shift: int) -> Answer:
    """The latest table, if this is the same call; or else a new answer, which is kept if it is a table."""
    kept = _latest.table
    if kept and kept.function == name and kept.arguments == repr((values, shift)):
        return kept.answer
    token = dates.serial_shift.set(shift)
    try:
        result, sentences = noted_call(DEFINITIONS[name], [_with_months(value, shift) for value in values], {})
    finally:
        dates.serial_shift.reset(token)
    new = Answer(result, _as_note(sentences))
    _latest.table = _KeptTable(name, repr((values, shift)), new) if isinstance(result, list) else None
    return new


def _with_months(value: object, shift: int) -> object:
    """A value or a range, with each cell that the host has marked as a month turned into one."""
    if isinstance(value, list | tuple):
        return [cell if type(cell) is float else _with_months(cell, shift) for cell in value]
    if isinstance(value, str) and value.startswith(MONTH) and value.removeprefix(MONTH).isdecimal():
        day = to_date(int(value.removeprefix(MONTH)) + shift)
        return months.ShownAsMonth(day.year, day.month, day.day)
    return value


def too_new(name: str) -> str:
    """The error for a function, or an argument of one, that came with a later release."""
    return refused(BadValue(f"this workbook's {name} is newer than the xlasian installed: upgrade xlasian"))


def call(definition: Definition, positional: Sequence[object], named: Mapping[str, object]) -> CellResult:
    """What a cell shows for this call. It never raises."""
    result, _ = noted_call(definition, positional, named)
    return result


def noted_call(
    definition: Definition, positional: Sequence[object], named: Mapping[str, object]
) -> tuple[CellResult, list[str]]:
    """What a cell shows for this call, and the sentences that say what was doubted or passed over. It never raises."""
    with notes.Collector() as noted:
        try:
            result = _result(definition, definition.bind(positional, named))
        except Exception as error:
            return refused(noted.explained(described(error))), list(noted.passed_over)
    sentences = noted.sentences()
    if sentences or _latest.note:
        _remember(result, _as_note(sentences))
    return result, sentences


def _result(definition: Definition, values: list[object]) -> CellResult:
    ranges = None
    if not spill.are_plain(values):
        values = arrays.with_frames_prepared(definition, values)
        ranges = spill.take_ranges(definition, values)
    if not ranges:
        return _shown(definition.result(values))
    rows = spill.prices(definition, values, ranges)
    return [[refused(cell) if isinstance(cell, Exception) else cell for cell in row] for row in rows]


def _shown(result: float | Table) -> CellResult:
    return result.cells() if isinstance(result, Table) else result


def _as_note(sentences: Sequence[str]) -> str:
    return " ".join([NO_ERROR, *sentences]) if sentences else ""


def _remember(result: CellResult, note: str) -> None:
    """Keeps a result's note for `why`. A result with none clears the note of an earlier one that began alike."""
    first_cell = result[0][0] if isinstance(result, list) else result
    if note or first_cell == _latest.noted_cell:
        _latest.noted_cell = first_cell
        _latest.note = note
    if note:
        _latest.reason = note


def why(cell: object = None) -> str:
    """The reason in an error's text, or the note of the latest result that began with this value. Our add-ins look
    both up by cell instead, as their cells hold real errors."""
    value = inputs.as_block(cell)[0][0]
    if inputs.is_blank(value):
        return _latest.reason
    if inputs.error_code(value):
        _, _, reason = str(value).partition(" ")
        return reason or "That error is not from an xlasian formula."
    if value == _latest.noted_cell and _latest.note:
        return _latest.note
    return NO_ERROR


def refused(error: Exception) -> str:
    """The failure as a cell's text. Its reason is remembered as the latest."""
    refusal = described(error)
    _latest.reason = str(refusal)
    return refusal.text
