"""A call from a cell: ranges spill, and every failure becomes an error's text instead of an exception."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from xlasian import reading
from xlasian.errors import AsianError, BadValue, OutOfRange, described
from xlasian.functions import DEFINITIONS
from xlasian.functions.definition import Definition, Table, checked
from xlasian.job import MAX_SECONDS, Cost, Job, run_all
from xlasian.pricing.costs import SECONDS
from xlasian.reading import Rows, dates

MAX_CELLS = 200_000
WHY = "ASIAN_WHY"
_PLAIN = {float, int, str, type(None)}
_latest = "No error so far."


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
    "The reason for the error in a cell that holds an xlasian formula. In Excel, with no cell: for the latest error.",
    {"cell": "The cell that shows the error."},
)


def answer(name: str, values: Sequence[Any], shift: int) -> Any:
    """A host's call. `values` are as many as the function had when the host's side was made. Dates, in and out, are
    serial numbers that are `shift` less than in Excel's 1900 system."""
    if name not in DEFINITIONS or len(values) > len(DEFINITIONS[name].parameters):
        return too_new(name)
    token = dates.serial_shift.set(shift)
    try:
        result = call(DEFINITIONS[name], values, {})
    finally:
        dates.serial_shift.reset(token)
    if not isinstance(result, list):
        return result
    return [
        [float(dates.to_serial(cell) - shift) if isinstance(cell, date) else cell for cell in row] for row in result
    ]


def too_new(name: str) -> str:
    return refused(BadValue(f"this workbook's {name} is newer than the xlasian installed: upgrade xlasian"))


def call(definition: Definition, positional: Sequence[Any], named: Mapping[str, Any]) -> Any:
    """A number, a list of rows, or an error with its reason."""
    try:
        values = definition.bind(positional, named)
        if not _PLAIN.issuperset(map(type, values)) and (ranges := _take_ranges(definition, values)):
            return _spill(definition, values, ranges)
        result = checked(definition.job(values).run())
        return result.cells() if isinstance(result, Table) else result
    except Exception as error:
        return refused(error)


def why(cell: Any = None) -> str:
    """The reason in an error's text. Our add-ins look reasons up by cell instead, as their cells hold real errors."""
    value = reading.as_block(cell)[0][0]
    if reading.is_blank(value):
        return _latest
    if not reading.error_code(value):
        return "No error."
    return str(value).partition(" ")[2] or "That error is not from an xlasian formula."


def refused(error: Exception) -> str:
    """The failure as a cell's text, remembered as the latest."""
    global _latest
    refusal = described(error)
    _latest = str(refusal)
    return refusal.text


def _take_ranges(definition: Definition, values: list[Any]) -> dict[int, Rows]:
    """The ranges given to one-value arguments, by position. A range of one cell is unwrapped in place."""
    ranges = {}
    for position, parameter in enumerate(definition.parameters):
        if not parameter.takes_range and (rows := reading.as_rows(values[position])):
            values[position] = rows[0][0]
            if len(rows) > 1 or len(rows[0]) > 1:
                ranges[position] = rows
    return ranges


def _shape(definition: Definition, ranges: dict[int, Rows]) -> tuple[int, int]:
    height, width = max(map(len, ranges.values())), max(len(rows[0]) for rows in ranges.values())
    sizes = ", ".join(
        f"{definition.parameters[at].name} is {len(rows)} by {len(rows[0])}" for at, rows in ranges.items()
    )
    if definition.tabular:
        raise BadValue(f"{sizes}: {definition.name} returns a table, so give one value")
    if any(len(rows) not in (1, height) or len(rows[0]) not in (1, width) for rows in ranges.values()):
        raise BadValue(f"{sizes}: give ranges of one shape, or a column against a row")
    if height * width > MAX_CELLS:
        raise OutOfRange(f"{sizes}, which makes {height * width:,} prices: one formula gives at most {MAX_CELLS:,}")
    return height, width


def _spill(definition: Definition, values: list[Any], ranges: dict[int, Rows]) -> Rows:
    """Cost every element before running any. Elements that differ only in strike share a job that has a ladder."""
    height, width = _shape(definition, ranges)
    cells = height * width
    strike = definition.positions["K"]  # every function that gives one number has one
    seconds = 0.0
    results: list[Any] = [None] * cells
    groups: dict[Any, tuple[Job[Any], dict[int, float]]] = {}  # a job, and the strike of each cell that it serves
    for cell in range(cells):
        key: Any = ()
        for position, rows in ranges.items():
            row, column = cell // width % len(rows), cell % width % len(rows[0])
            values[position] = rows[row][column]
            if position != strike:
                key += (row, column)
        try:
            K = definition.parameters[strike].value(values[strike]) if key in groups else None
            if K is None:
                job = definition.job(values)
                seconds += job.seconds + SECONDS.spilled_cell
                K = definition.parameters[strike].value(values[strike])
                key = key if job.ladder else cell
                groups[key] = job, {}
            groups[key][1][cell] = K
        except AsianError as error:
            results[cell] = refused(error)
        if seconds > MAX_SECONDS:
            names = " and ".join(definition.parameters[position].name for position in ranges)
            advice = f"give at most {cell} at a time, or make each smaller"
            raise Cost(seconds * cells / (cell + 1)).refusal(f"the {cells} prices for {names}", advice)
    jobs = [
        Job(partial(_run, job, list(strikes.values())), job.seconds, job.memory) for job, strikes in groups.values()
    ]
    for (_, strikes), found in zip(groups.values(), run_all(jobs), strict=True):
        for number, cell in enumerate(strikes):
            results[cell] = refused(found) if isinstance(found, Exception) else found[number]
    return [results[start : start + width] for start in range(0, cells, width)]


def _run(job: Job[Any], strikes: list[float]) -> list[Any] | Exception:
    try:
        results = job.ladder(np.array(strikes)).tolist() if job.ladder else [job.run()]
        if isinstance(results[0], Table):
            raise BadValue("show asks for a table, so the other arguments must be one value each")
        return list(map(checked, results))
    except Exception as error:
        return error
