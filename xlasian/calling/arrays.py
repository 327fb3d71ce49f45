"""Arrays given in Python where a cell would spill. They broadcast as numpy's do, in up to two dimensions."""

from typing import Any

import numpy as np

from xlasian.calling import spill
from xlasian.calling.definition import Definition
from xlasian.calling.results import Table
from xlasian.errors import BadValue
from xlasian.inputs import frames


def result(definition: Definition, values: list[object]) -> Any:
    """A number, a table, or an array of prices. A Series or a frame among the arrays lends the result its labels."""
    spilling = {
        parameter.name: value
        for parameter, value in zip(definition.parameters, values, strict=True)
        if parameter.spills(value)
    }
    shapes = [shape for name, value in spilling.items() if (shape := _shape(name, value))]
    labelled = _lender_of_labels({name: value for name, value in spilling.items() if frames.is_pandas(value)})

    cells: list[spill.SpilledCell]
    if ranges := spill.take_ranges(definition, values):
        cells = [cell for row in spill.prices(definition, values, ranges) for cell in row]
    elif isinstance(single := definition.result(values), Table):
        return single
    else:
        cells = [single]
    if not shapes:
        return cells[0]

    shape = np.broadcast_shapes(*shapes)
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
