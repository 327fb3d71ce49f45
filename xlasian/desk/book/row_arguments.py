"""A row's cells as the arguments of a worksheet function: what the parsers of the three kinds of row share."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling.catalog import DEFINITIONS
from xlasian.calling.definition import Definition, Parameter
from xlasian.core.dates import to_date
from xlasian.desk.book.row import BookRow
from xlasian.errors import AsianError, BadValue

ASIAN_PRICE = DEFINITIONS["ASIAN_PRICE"]
ASIAN_APO = DEFINITIONS["ASIAN_APO"]
ASIAN_DEAL = DEFINITIONS["ASIAN_DEAL"]
REMEMBERED_CELLS = 1024  # a column repeats itself, so this many of its distinct cells are kept as read
# The reader of each argument that is given in words.
WORD_READERS: dict[str, inputs.Reader[object]] = {
    **{name: ASIAN_PRICE.parameter(name).read for name in ("call_put", "style", "strike_type", "average", "method")},
    **{name: ASIAN_APO.parameter(name).read for name in ("model", "roll", "strip", "holidays")},
}

RowArguments = dict[str, Any]  # by name, each of the type that its definition declares; None while it is blank


class BookDefaults(NamedTuple):
    """What is given for the whole book, to serve the rows that have none of their own."""

    value_date: int | None = None
    r: float | None = None


NO_DEFAULTS = BookDefaults()


class ArgumentColumns:
    """The columns of one table that are arguments of one function. `r` is for the rows that have none."""

    def __init__(self, definition: Definition, columns: Mapping[str, int], r: float | None = None) -> None:
        self._defaults = {parameter.name: parameter.default for parameter in definition.parameters}
        self._r = r
        self._required = [parameter for parameter in definition.parameters if parameter.required]
        self._columns = [
            (parameter, columns[parameter.name], _remembering_reader(parameter))
            for parameter in definition.parameters
            if parameter.name in columns
        ]

    def read(self, row: BookRow) -> RowArguments:
        """Every argument as read; for a blank, its default or else None. An Excel error in any of these cells is
        raised before all other faults, as in a formula."""
        arguments = self._defaults.copy()
        cells = row.cells
        try:
            for parameter, place, read_remembered in self._columns:
                cell = cells[place]
                if cell.__hash__ is None:  # a list, from Python, which cannot be remembered
                    arguments[parameter.name] = parameter.in_table(cell)
                else:
                    arguments[parameter.name] = read_remembered(cell)
        except AsianError:
            for parameter, place, _ in self._columns:
                inputs.refuse_excel_error(parameter.name, cells[place])
            raise
        if arguments["r"] is None:
            arguments["r"] = self._r
        return arguments

    def check_complete(self, arguments: RowArguments) -> None:
        """Refuses a required argument that is still blank."""
        for parameter in self._required:
            if arguments[parameter.name] is None:
                raise no_rate() if parameter.name == "r" else parameter.missing()


def no_rate() -> BadValue:
    """The refusal of a row with no rate."""
    return BadValue("r is blank: add a rate column, or give the book an r (for xlasian book, --rate), such as 4%")


def _remembering_reader(parameter: Parameter) -> Callable[[object], object]:
    """The reader of a column's cells as this argument, which keeps what it has read."""

    @lru_cache(REMEMBERED_CELLS, typed=True)
    def read(cell: object) -> object:
        # A short cut for strikes and vols, which seldom repeat: a number is neither a blank nor a range.
        value = parameter.read(parameter.name, cell) if type(cell) is float else None
        return parameter.in_table(cell) if value is None else value

    return read


class UnusableColumns:
    """The columns of one table that are for other kinds of row than `kind`, which is worded as "a row with dates"."""

    def __init__(self, kind: str, parameters: Iterable[Parameter], columns: Mapping[str, int]) -> None:
        self._kind = kind
        self._columns = [(parameter, columns[parameter.name]) for parameter in parameters if parameter.name in columns]

    def check_unused(self, row: BookRow) -> None:
        """Refuses a row that has anything in them but a blank or the argument's default."""
        for parameter, place in self._columns:
            cell = row.cells[place]
            if not inputs.is_blank(cell) and parameter.value(cell) != parameter.default:
                raise BadValue(
                    f"{parameter.name} is {inputs.shown(cell)}, which {self._kind} cannot use: leave it blank"
                )


def parameters_except(definition: Definition, names: Iterable[str]) -> list[Parameter]:
    """A function's parameters, in order, without those of these names."""
    left_out = set(names)
    return [parameter for parameter in definition.parameters if parameter.name not in left_out]


def agreed_value_date(of_row: int | None, of_book: int | None) -> int:
    """The row's value date, or else the one given for the whole book. Refuses if they differ, or if both are blank."""
    if of_row and of_book and of_row != of_book:
        raise BadValue(f"value_date is {to_date(of_row)}, but the book's is {to_date(of_book)}: leave one of them out")
    value_date = of_row or of_book
    if not value_date:
        raise BadValue("value_date is blank: add that column, or give the book one (for xlasian book, --value-date)")
    return value_date


def deal_argument(name: str, cell: object) -> Any:
    """A cell, read as the argument of ASIAN_DEAL that has this name. Periods and structures repeat, so it is kept."""
    if cell.__hash__ is None:  # a list, from Python, which cannot be remembered
        return _remembered_argument.__wrapped__(name, cell)
    return _remembered_argument(name, cell)


@lru_cache(REMEMBERED_CELLS, typed=True)
def _remembered_argument(name: str, cell: object) -> Any:
    return ASIAN_DEAL.parameter(name).in_table(cell)
