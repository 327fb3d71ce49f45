"""One definition per function. Its signature and docstring are all that the other forms are derived from."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

from xlasian import inputs
from xlasian.calling.results import Table
from xlasian.core.job import Job
from xlasian.errors import AsianError, BadValue

if TYPE_CHECKING:
    pass


class Argument(NamedTuple):
    """The annotation that says how an argument is read, and what Excel's help says of it."""

    read: inputs.Reader
    help: str
    takes_range: bool = False  # if not, a range makes the result spill
    are_several: Callable[[Any], bool] | None = None  # whether a range that it takes spills after all


class Parameter(NamedTuple):
    name: str
    read: inputs.Reader
    help: str
    takes_range: bool
    are_several: Callable[[Any], bool] | None
    optional: bool  # has a default
    required: bool  # may not be blank
    default: Any

    def spills(self, given: Any) -> bool:
        """Whether each of its cells, if it is a range, is for a price of its own."""
        if not self.are_several:
            return not self.takes_range
        return inputs.as_rows(given) is not None and self.are_several(given)

    def value(self, given: Any) -> Any:
        found = self.read(self.name, given) if type(given) is float or not inputs.is_blank(given) else None
        if found is not None:
            return found
        if self.required:
            raise BadValue(f"{self.name} is blank, and is required. {self.help}")
        return self.default

    def in_table(self, cell: Any) -> Any:
        """From one cell of a book, where a range is written as text. A blank is left for the row to fill."""
        if inputs.is_blank(cell):
            return self.default
        return self.value(inputs.literal(cell) if type(cell) is str and cell[0] in "{[" else cell)


class Definition:
    def __init__(self, plan: Callable[..., Job[Any]]) -> None:
        self.plan = plan
        self.name = f"ASIAN_{plan.__name__.upper()}"
        text, _, examples = (inspect.getdoc(plan) or "").partition("\n\nExamples:\n")
        summary, _, self.details = text.partition("\n\n")
        self.summary = " ".join(summary.split())
        self.examples = [line.strip().split("  ->  ") for line in examples.splitlines()]
        self.parameters = [_parameter(each) for each in inspect.signature(plan).parameters.values()]
        self.tabular = get_args(plan.__annotations__["return"]) == (Table,)
        self.positions = {parameter.name: position for position, parameter in enumerate(self.parameters)}
        self._defaults = [each.default for each in self.parameters]
        self._omitted = [None] * len(self.parameters)
        self._readers = [(each.name, each.read) for each in self.parameters]
        self._optional_from = sum(not each.optional for each in self.parameters)

    @property
    def usage(self) -> str:
        return f"{self.name}({','.join(f'[{each.name}]' if each.optional else each.name for each in self.parameters)})"

    def parameter(self, name: str) -> Parameter:
        return self.parameters[self.positions[name]]

    def bind(self, positional: Sequence[Any], named: Mapping[str, Any]) -> list[Any]:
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

    def job(self, values: Sequence[Any]) -> Job[Any]:
        return self.plan(*self.read(values))

    def read(self, values: Sequence[Any]) -> list[Any]:
        """Read each value on its own. An Excel error in any of them comes before all other faults."""
        found = self._defaults.copy()
        try:
            for position, value in enumerate(values):
                if type(value) is float:  # most are, and a number is never blank
                    name, read = self._readers[position]
                    found[position] = read(name, value)
                elif value is not None or position < self._optional_from:
                    found[position] = self.parameters[position].value(value)
            return found
        except AsianError:
            for each, value in zip(self.parameters, values, strict=True):
                for row in inputs.as_block(value):
                    for cell in row:
                        inputs.pass_error(each.name, cell)
            raise


DEFINITIONS: dict[str, Definition] = {}


def _parameter(declared: inspect.Parameter) -> Parameter:
    kind, argument = get_args(declared.annotation)
    optional = declared.default is not declared.empty
    required = not optional and type(None) not in get_args(kind)
    return Parameter(declared.name, *argument, optional, required, declared.default if optional else None)  # type: ignore[call-arg]
