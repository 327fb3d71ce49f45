"""Ranges given to arguments that take one value: a price for each element."""

from functools import partial
from typing import Any

import numpy as np

from xlasian import inputs
from xlasian.calling.definition import Definition
from xlasian.calling.results import Table, checked
from xlasian.core.costs import SECONDS
from xlasian.core.job import MAX_SECONDS, Cost, Job, run_all
from xlasian.errors import AsianError, BadValue, OutOfRange
from xlasian.inputs import Rows

MAX_CELLS = 200_000
PLAIN = {float, int, str, type(None)}  # values of these types hold no range, and nothing to pass over


def take_ranges(definition: Definition, values: list[Any]) -> dict[int, Rows]:
    """The ranges given to one-value arguments, by position. A range of one cell is unwrapped in place."""
    ranges = {}
    for position, parameter in enumerate(definition.parameters):
        if parameter.spills(values[position]) and (rows := inputs.as_rows(values[position])):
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


def prices(definition: Definition, values: list[Any], ranges: dict[int, Rows]) -> Rows:
    """Rows of prices, with the failure in place of each that fails.

    Every element is costed before any is run. Elements that differ only in strike share a job that has a ladder.
    """
    height, width = _shape(definition, ranges)
    cells = height * width
    strike = definition.positions.get("K")

    def own_strike() -> float | None:
        return None if strike is None else definition.parameters[strike].value(values[strike])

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
            K = own_strike() if key in groups else None
            if K is None:
                job = definition.job(values)
                seconds += job.seconds + SECONDS.spilled_cell
                K = own_strike() or 0.0
                key = key if job.ladder else cell
                groups[key] = job, {}
            groups[key][1][cell] = K
        except AsianError as error:
            results[cell] = error
        if seconds > MAX_SECONDS:
            names = " and ".join(definition.parameters[position].name for position in ranges)
            advice = f"give at most {cell} at a time, or make each smaller"
            raise Cost(seconds * cells / (cell + 1)).refusal(f"the {cells} prices for {names}", advice)
    jobs = [
        Job(partial(_run, job, list(strikes.values())), job.seconds, job.memory) for job, strikes in groups.values()
    ]
    for (_, strikes), found in zip(groups.values(), run_all(jobs), strict=True):
        for number, cell in enumerate(strikes):
            results[cell] = found if isinstance(found, Exception) else found[number]
    return [results[start : start + width] for start in range(0, cells, width)]


def _run(job: Job[Any], strikes: list[float]) -> list[Any] | Exception:
    try:
        results = job.ladder(np.array(strikes)).tolist() if job.ladder else [job.run()]
        if isinstance(results[0], Table):
            raise BadValue("show asks for a table, so the other arguments must be one value each")
        return list(map(checked, results))
    except Exception as error:
        return error
