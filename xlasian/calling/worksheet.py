"""A definition as a Python function, which takes arrays where a cell would spill, raises, and warns."""

import functools
import inspect
import textwrap
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol, get_args, overload

import numpy as np

from xlasian.calling import spill
from xlasian.calling.definition import DEFINITIONS, Definition
from xlasian.calling.results import Table, checked
from xlasian.core.job import Job
from xlasian.errors import AsianError, AsianWarning, BadValue, described
from xlasian.inputs import frames, notes

if TYPE_CHECKING:
    from pandas import DataFrame

Arguments = ParamSpec("Arguments")
_HELP_WIDTH = 100


class PriceFunction(Protocol[Arguments]):
    @overload
    def __call__(self, *positional: Arguments.args, **named: Arguments.kwargs) -> float: ...
    @overload
    def __call__(self, *arrays: Any, **named: Any) -> Any: ...


@overload
def worksheet(plan: Callable[Arguments, Job[float]]) -> PriceFunction[Arguments]: ...
@overload
def worksheet(plan: Callable[Arguments, Job[Table]]) -> Callable[Arguments, "DataFrame"]: ...
@overload
def worksheet(plan: Callable[Arguments, Job[float | Table]]) -> Callable[..., Any]: ...
def worksheet(plan: Callable[..., Job[Any]]) -> Callable[..., Any]:
    """Register a definition, which checks its arguments and returns the work to do, and give its Python function."""
    definition = Definition(plan)
    DEFINITIONS[definition.name] = definition

    @functools.wraps(plan)
    def function(*positional: Any, **named: Any) -> Any:
        values = definition.bind(positional, named)
        try:
            if spill.PLAIN.issuperset(map(type, values)):
                return _result(definition, values)
            with notes.collected() as said:
                result = _with_arrays(definition, values)
        except AsianError:
            raise
        except Exception as error:
            raise described(error) from error
        for note in said:
            warnings.warn(note, AsianWarning, stacklevel=2)
        return result

    function.__doc__ = _help(definition)
    function.__signature__ = _signature(definition)  # type: ignore[attr-defined]
    return function


def _result(definition: Definition, values: Sequence[Any]) -> Any:
    result = checked(definition.job(values).run())
    return result.frame() if isinstance(result, Table) else result


def _with_arrays(definition: Definition, values: list[Any]) -> Any:
    """Arrays broadcast as numpy's do, in up to two dimensions. A Series or a frame among them labels the result."""
    given = {each.name: value for each, value in zip(definition.parameters, values, strict=True) if each.spills(value)}
    shapes = {name: shape for name, value in given.items() if (shape := _shape(name, value))}
    labels = _labels({name: value for name, value in given.items() if hasattr(value, "iloc")})
    ranges = spill.take_ranges(definition, values)
    rows = spill.prices(definition, values, ranges) if ranges else [[_result(definition, values)]]
    if not shapes or not isinstance(rows[0][0], float | Exception):
        return rows[0][0]
    shape = np.broadcast_shapes(*shapes.values())
    cells = [cell for row in rows for cell in row]
    for place, cell in enumerate(cells):
        if isinstance(cell, Exception):
            cell.add_note(f"This is for element {', '.join(map(str, np.unravel_index(place, shape)))} of the result.")
            raise cell
    result = np.reshape(cells, shape)
    if labels is None or labels.shape != shape:
        return result
    return type(labels)(result, *labels.axes)


def _shape(name: str, value: Any) -> tuple[int, ...]:
    if not (isinstance(value, list | tuple | range | set | frozenset) or hasattr(value, "shape")):
        return ()
    try:
        shape = np.shape(value)
    except ValueError:
        raise BadValue(f"{name} has rows of different lengths: give an array") from None
    if len(shape) > 2 or 0 in shape or isinstance(value, set | frozenset):
        raise BadValue(f"{name} is not an array in one or two dimensions with something in it: give one, or one value")
    return shape


def _labels(labelled: dict[str, Any]) -> Any:
    """The one that labels the result. Elements are matched by place, so all must have the same labels."""
    if not labelled:
        return None
    (name, first), *others = labelled.items()
    for other, value in others:
        if not all(own.equals(theirs) for own, theirs in zip(first.axes[::-1], value.axes[::-1], strict=False)):
            raise BadValue(f"{name} and {other} have different labels: align them, or pass .to_numpy()")
    return max(labelled.values(), key=frames.is_frame)


def _help(definition: Definition) -> str:
    text, heading, examples = (inspect.getdoc(definition.plan) or "").partition("\n\nExamples:\n")
    lines = [
        textwrap.fill(f"{each.name}: {each.help}", _HELP_WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for each in definition.parameters
    ]
    return "\n".join([text, "", "Arguments:", *lines]) + heading.replace("Examples", "In a cell") + examples


def _signature(definition: Definition) -> inspect.Signature:
    """With a type only where it is short: what a range may be is in the help."""
    declared = inspect.signature(definition.plan).parameters.values()
    plain = [
        each.replace(annotation=each.empty if own.takes_range else get_args(each.annotation)[0])
        for each, own in zip(declared, definition.parameters, strict=True)
    ]
    return inspect.Signature(plain, return_annotation="DataFrame" if definition.tabular else float)
