"""One definition for each function. Its signature and docstring are all that the other forms are derived from."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, get_args

from xlasian import inputs
from xlasian.calling.catalog import cell_name
from xlasian.calling.results import Table, checked
from xlasian.core.job import Job
from xlasian.errors import AsianError, BadValue

EXAMPLES_HEADING = "\n\nExamples:\n"  # in a definition's docstring
_GIVES = "  ->  "  # between an example's formula and its result


class Argument(NamedTuple):
    """The annotation that says how an argument is read, and what a host's help says of it. The type beside it is that
    of the value once read, which is what the definition's body gets."""

    read: inputs.Reader[object]
    help: str
    takes_range: bool = False  # if not, a range makes the result spill
    are_several: Callable[[object], bool] | None = None  # whether a range that it takes spills after all


class Parameter(NamedTuple):
    """An argument in its place in one definition."""

    name: str
    kind: Any  # the type of its value once read
    read: inputs.Reader[Any]
    help: str
    takes_range: bool
    are_several: Callable[[object], bool] | None
    optional: bool  # it has a default
    required: bool  # it may not be blank
    default: Any

    @property
    def usage(self) -> str:
        """Its name, in square brackets if it is optional."""
        return f"[{self.name}]" if self.optional else self.name

    def spills(self, passed: object) -> bool:
        """Whether each cell of what is passed, if that is a range, is for a price of its own."""
        if not self.are_several:
            return not self.takes_range
        return inputs.as_rows(passed) is not None and self.are_several(passed)

    def value(self, passed: object) -> Any:
        """What is passed, as read; for a blank, the default. Refuses a blank if the argument is required."""
        value = None if inputs.is_blank(passed) else self.read(self.name, passed)
        if value is not None:
            return value
        if self.required:
            raise self.missing()
        return self.default

    def in_table(self, cell: object) -> Any:
        """One cell of a book, as read. There a range is written as text, and a blank is left for the row to fill."""
        if inputs.is_blank(cell):
            return self.default
        if type(cell) is str and cell[0] in "{[":
            return self.value(inputs.literal(cell))
        return self.value(cell)

    def missing(self) -> BadValue:
        """The refusal of a blank."""
        return BadValue(f"{self.name} is blank, and is required. {self.help}")


class Example(NamedTuple):
    """One of the examples that end a definition's docstring."""

    formula: str
    result: str  # to as many digits as are promised


class Definition:
    """A function's name, arguments and help, taken from its `plan`, which checks its inputs and returns the work."""

    def __init__(self, plan: Callable[..., Job[Any]]) -> None:
        self.plan = plan
        self.name = cell_name(plan.__name__)
        text, _, examples = (inspect.getdoc(plan) or "").partition(EXAMPLES_HEADING)
        summary, _, self.details = text.partition("\n\n")
        self.summary = " ".join(summary.split())
        self.examples = [Example(*line.strip().split(_GIVES)) for line in examples.splitlines()]

        signature = inspect.signature(plan)
        (self.result_kind,) = get_args(signature.return_annotation)  # float, Table, or either
        self.parameters = [_parameter(declared) for declared in signature.parameters.values()]
        self.positions = {parameter.name: position for position, parameter in enumerate(self.parameters)}

        # Worked out once, since a formula takes only microseconds.
        self._defaults = [parameter.default for parameter in self.parameters]
        self._omitted = [None] * len(self.parameters)
        self._readers = [(parameter.name, parameter.read) for parameter in self.parameters]
        self._first_optional = sum(not parameter.optional for parameter in self.parameters)

    @property
    def tabular(self) -> bool:
        """Whether the result is always a table."""
        return self.result_kind is Table

    @property
    def usage(self) -> str:
        """The call with its arguments' names, the optional ones in square brackets."""
        names = (parameter.usage for parameter in self.parameters)
        return f"{self.name}({','.join(names)})"

    def parameter(self, name: str) -> Parameter:
        return self.parameters[self.positions[name]]

    def bind(self, positional: Sequence[object], named: Mapping[str, object]) -> list[object]:
        """A value for every parameter, in order; None where one is omitted."""
        if len(positional) > len(self.parameters):
            raise BadValue(f"{len(positional)} arguments are too many for {self.usage}")
        values = [*positional, *self._omitted[len(positional) :]]
        for name, value in named.items():
            position = self.positions.get(name)
            if position is None:
                raise BadValue(f"{name} is no argument of {self.usage}")
            if position < len(positional):
                raise BadValue(f"{name} is given twice to {self.usage}")
            values[position] = value
        return values

    def job(self, bound_values: Sequence[object]) -> Job[Any]:
        """The work for these bound values, checked and costed but not started."""
        return self.plan(*self.read(bound_values))

    def result(self, bound_values: Sequence[object]) -> float | Table:
        """The number or the table for these bound values."""
        return checked(self.job(bound_values).run())

    def read(self, bound_values: Sequence[object]) -> list[Any]:
        """Each bound value, read on its own. An Excel error in any of them is raised before all other faults."""
        values = self._defaults.copy()
        try:
            for position, value in enumerate(bound_values):
                if type(value) is float:  # most are, and a number is never blank
                    name, read = self._readers[position]
                    values[position] = read(name, value)
                elif value is not None or position < self._first_optional:
                    values[position] = self.parameters[position].value(value)
        except AsianError:
            self._pass_any_error(bound_values)
            raise
        return values

    def _pass_any_error(self, bound_values: Sequence[object]) -> None:
        for parameter, value in zip(self.parameters, bound_values, strict=True):
            for row in inputs.as_block(value):
                for cell in row:
                    inputs.refuse_excel_error(parameter.name, cell)


def _parameter(declared: inspect.Parameter) -> Parameter:
    """The parameter that an annotated argument declares. One with no default may be blank if its type allows None."""
    kind, argument = get_args(declared.annotation)
    optional = declared.default is not declared.empty
    return Parameter(
        name=declared.name,
        kind=kind,
        read=argument.read,
        help=argument.help,
        takes_range=argument.takes_range,
        are_several=argument.are_several,
        optional=optional,
        required=not optional and type(None) not in get_args(kind),
        default=declared.default if optional else None,
    )
