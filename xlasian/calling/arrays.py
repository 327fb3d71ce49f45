"""Arrays given in Python where a cell would spill. They broadcast as numpy's do, in up to two dimensions."""

from datetime import date
from typing import Any

import numpy as np

from xlasian.calling import spill
from xlasian.calling.definition import Definition
from xlasian.calling.results import Table
from xlasian.errors import BadValue
from xlasian.inputs import frames

_NEVER_FRAMES = type(None), float, int, str, list, tuple, date, np.number, np.datetime64


def with_frames_prepared(definition: Definition, given: list[object]) -> list[object]:
    """The bound values as the readers take them: every library's frames as pandas', with their dates settled."""
    values = given.copy()
    for position, value in enumerate(given):
        if not isinstance(value, _NEVER_FRAMES):
            values[position] = _prepared(definition.parameters[position].name, value)
    return values


def _prepared(name: str, value: object) -> object:
    from xlasian.inputs import frame_dates, other_frames  # late, as most calls have no frame

    return frame_dates.settled(name, other_frames.as_pandas(name, value))


def result(definition: Definition, given: list[object]) -> Any:
    """A number, a table, or an array of prices. One of pandas' among the arrays lends the result its labels."""
    values = with_frames_prepared(definition, given)
    spilling = {
        parameter.name: value
        for parameter, value in zip(definition.parameters, values, strict=True)
        if parameter.spills(value)
    }
    shapes = {name: shape for name, value in spilling.items() if (shape := _shape(name, value))}
    as_given = {name: given[definition.positions[name]] for name in shapes}
    labelled = _lender_of_labels({name: value for name, value in as_given.items() if frames.is_pandas(value)})

    cells: list[spill.SpilledCell]
    if ranges := spill.take_ranges(definition, values):
        cells = [cell for row in spill.prices(definition, values, ranges) for cell in row]
    elif isinstance(single := definition.result(values), Table):
        return single
    else:
        cells = [single]
    if not shapes:
        return cells[0]

    shape = np.broadcast_shapes(*shapes.values())
    _raise_first_failure(cells, shape)
    prices = np.array(cells).reshape(shape)
    return prices if labelled is None else frames.labelled_like(labelled, prices)


def _shape(name: str, value: Any) -> tuple[int, ...]:
    """The shape of an array, or () for one value. Refuses what is neither."""
    if not (isinstance(value, list | tuple | range | set | frozenset) or hasattr(value, "shape")):
        return ()
    try:
        shape = np.shape(value)
    except ValueError:
        raise BadValue(f"{name} has rows of different lengths: give an array") from None
    if len(shape) > 2 or 0 in shape or isinstance(value, set | frozenset):
        raise BadValue(f"{name} is not an array in one or two dimensions with something in it: give one, or one value")
    return shape


def _lender_of_labels(by_argument: dict[str, Any]) -> Any:
    """The Series or frame that labels the result, or None. Elements are matched by place, so this refuses any two
    whose labels differ."""
    if not by_argument:
        return None
    (first_name, first), *others = by_argument.items()
    for other_name, other in others:
        if not frames.have_same_labels(first, other):
            raise BadValue(f"{first_name} and {other_name} have different labels: align them, or pass .to_numpy()")
    return max(by_argument.values(), key=frames.is_frame)


def _raise_first_failure(cells: list[spill.SpilledCell], shape: tuple[int, ...]) -> None:
    for place, cell in enumerate(cells):
        if isinstance(cell, Exception):
            element = ", ".join(map(str, np.unravel_index(place, shape)))
            cell.add_note(f"This is for element {element} of the result.")
            raise cell
