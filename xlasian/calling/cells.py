"""A call from a cell: ranges spill, and every failure becomes an error's text instead of an exception."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling import spill
from xlasian.calling.definition import Definition
from xlasian.calling.results import Table, checked
from xlasian.core.dates import to_date, to_serial
from xlasian.errors import BadValue, described
from xlasian.functions import DEFINITIONS
from xlasian.inputs import dates, months, notes

WHY = "ASIAN_WHY"
NO_ERROR = "No error."
MONTH = "#MONTH!"  # a host puts this before the serial number in a cell that is formatted as a month
_latest = "No error so far."
_noted: tuple[Any, str] = None, ""  # the first cell of the latest result that had notes, and those notes


class Answer(NamedTuple):
    value: Any  # a number, a list of rows, or an error with its reason
    note: str = ""  # what was passed over, as ASIAN_WHY tells it


_last_table: tuple[str, str, Answer] | None = None  # its function, its values, and itself


class Help(NamedTuple):
    """A function as a host's wizard shows it."""

    name: str
    summary: str
    arguments: dict[str, str]  # the help for each, in order


HELP = {
    name: Help(name, definition.summary, {each.name: each.help for each in definition.parameters})
    for name, definition in DEFINITIONS.items()
}
HELP[WHY] = Help(
    WHY,
    "The reason for the error in a cell that holds an xlasian formula; or, if it has none, the columns that it "
    "did not read. In Excel, with no cell: the latest of either.",
    {"cell": "The cell that shows the error or the result."},
)


def answer(name: str, values: Sequence[Any], shift: int) -> Answer:
    """A host's call. `values` are as many as the function had when the host's side was made. Dates, in and out, are
    serial numbers that are `shift` less than in Excel's 1900 system."""
    if name not in DEFINITIONS or len(values) > len(DEFINITIONS[name].parameters):
        return Answer(too_new(name))
    result, note = _once(name, values, shift)
    if isinstance(result, list):
        result = [
            [float(to_serial(cell) - shift) if isinstance(cell, date) else cell for cell in row] for row in result
        ]
    return Answer(result, note)


def _once(name: str, values: Sequence[Any], shift: int) -> Answer:
    """The latest table is kept, as a sheet often asks for one twice running: for its count of rows, or for two of its
    cells. Values are compared as text, in which TRUE is not 1."""
    global _last_table
    if _last_table and _last_table[0] == name and _last_table[1] == repr((values, shift)):
        return _last_table[2]
    token = dates.serial_shift.set(shift)
    try:
        with notes.collected() as said:
            result = call(DEFINITIONS[name], [_with_months(value, shift) for value in values], {})
    finally:
        dates.serial_shift.reset(token)
    found = Answer(result, _joined(said))
    _last_table = (name, repr((values, shift)), found) if isinstance(result, list) else None
    return found


def _with_months(value: Any, shift: int) -> Any:
    if isinstance(value, list | tuple):
        return [cell if type(cell) is float else _with_months(cell, shift) for cell in value]
    if isinstance(value, str) and value.startswith(MONTH) and value.removeprefix(MONTH).isdecimal():
        return months.ShownAsMonth(*to_date(int(value.removeprefix(MONTH)) + shift).timetuple()[:3])
    return value


def too_new(name: str) -> str:
    return refused(BadValue(f"this workbook's {name} is newer than the xlasian installed: upgrade xlasian"))


def call(definition: Definition, positional: Sequence[Any], named: Mapping[str, Any]) -> Any:
    """A number, a list of rows, or an error with its reason."""
    try:
        values = definition.bind(positional, named)
        if spill.PLAIN.issuperset(map(type, values)):
            return _result(definition, values)
        with notes.collected(passed_on=True) as said:
            if ranges := spill.take_ranges(definition, values):
                rows = spill.prices(definition, values, ranges)
                result = [[refused(cell) if isinstance(cell, Exception) else cell for cell in row] for row in rows]
            else:
                result = _result(definition, values)
        _remember(result, _joined(said))
        return result
    except Exception as error:
        return refused(error)


def _result(definition: Definition, values: Sequence[Any]) -> Any:
    result = checked(definition.job(values).run())
    return result.cells() if isinstance(result, Table) else result


def _joined(said: Sequence[str]) -> str:
    return " ".join([NO_ERROR, *said]) if said else ""


def _remember(result: Any, note: str) -> None:
    global _latest, _noted
    first = result[0][0] if isinstance(result, list) else result
    if note or first == _noted[0]:
        _noted = first, note
    _latest = note or _latest


def why(cell: Any = None) -> str:
    """The reason in an error's text, or the notes of the latest result that began with this value. Our add-ins look
    both up by cell instead, as their cells hold real errors."""
    value = inputs.as_block(cell)[0][0]
    if inputs.is_blank(value):
        return _latest
    if not inputs.error_code(value):
        return (value == _noted[0] and _noted[1]) or NO_ERROR
    return str(value).partition(" ")[2] or "That error is not from an xlasian formula."


def refused(error: Exception) -> str:
    """The failure as a cell's text, remembered as the latest."""
    global _latest
    refusal = described(error)
    _latest = str(refusal)
    return refusal.text
