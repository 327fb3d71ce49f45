"""Formulas, each built together with its value, so that the workbook shows its results where nothing can calculate."""

from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.calling import cells
from xlasian.calling.catalog import DEFINITIONS

Constant = float | str | None  # None is a blank
_LEAST_ERROR = 1e-10  # that is shown, as a logarithmic axis has no 0


class Ref(NamedTuple):
    """Part of a formula, with its value: a name, an address, or an expression."""

    text: str
    value: Any  # a Constant or rows of them: the function that is called decides which


def call(function: str, **arguments: Constant | Ref) -> Ref:
    """A call of a worksheet function. An argument skipped in the middle is written as "", its default.

    Raises ValueError if any cell of the result is an error.
    """
    definition = DEFINITIONS[function]
    last_position = max(definition.positions[name] for name in arguments)
    bound = definition.bind((), arguments)
    written = [_as_ref(argument) for argument in bound[: last_position + 1]]
    text = f"{function}({','.join(argument.text for argument in written)})"
    result = cells.answer(function, [argument.value for argument in written], shift=0).value
    for row in inputs.as_block(result):
        if any(map(inputs.error_code, row)):
            raise ValueError(f"{text} gave {row}")
    return Ref(text, result)


def _as_ref(argument: object) -> Ref:
    """An argument as a formula has it: text in quotes, and a blank as ""."""
    if isinstance(argument, Ref):
        return argument
    if argument is None:
        return Ref('""', None)
    if isinstance(argument, str):
        return Ref(f'"{argument}"', argument)
    return Ref(str(argument), argument)


def without(terms: dict[str, Ref], omitted: str) -> dict[str, Ref]:
    """A call's arguments, less the one of this name."""
    return {name: term for name, term in terms.items() if name != omitted}


def value_beside(table: Ref, label: str) -> Ref:
    """The value that has this label, in a result whose two columns are labels and values."""
    values = dict(table.value)
    row_number = list(values).index(label) + 1
    return Ref(f"INDEX({table.text},{row_number},2)", values[label])


def column_of(table: Ref, heading: str) -> Ref:
    """The column that has this heading, heading included, of a result with a header."""
    header, *_ = table.value
    position = header.index(heading)
    return Ref(f"INDEX({table.text},0,{position + 1})", [[row[position]] for row in table.value])


def minus(left: Ref, right: Ref) -> Ref:
    return Ref(f"{left.text}-{right.text}", left.value - right.value)


def times(left: Ref, right: Ref) -> Ref:
    return Ref(f"{left.text}*{right.text}", left.value * right.value)


def size_of_error(price: Ref, true_price: Ref) -> Ref:
    """How far a price is from the true one, for a logarithmic axis."""
    error = minus(price, true_price)
    return Ref(f"MAX(ABS({error.text}),{_LEAST_ERROR:.0E})", max(abs(error.value), _LEAST_ERROR))


def or_none(formula: Ref) -> Ref:
    """The formula, with the word "none" in place of any error."""
    return Ref(f'IFERROR({formula.text},"none")', formula.value)


def reason_for(address: str) -> Ref:
    """Why the cell at this address is an error, or what its function passed over; and otherwise nothing."""
    return Ref(f'TRIM(SUBSTITUTE(ASIAN_WHY({address}),"{cells.NO_ERROR}",""))', "")
