"""The package's type stubs, from the definitions: what a caller may pass to each function, and what comes back."""

import textwrap
from datetime import date
from pathlib import Path
from types import NoneType
from typing import get_args

from xlasian.calling import wizard, worksheet
from xlasian.calling.catalog import DEFINITIONS, WHY
from xlasian.calling.definition import Definition, Parameter

_PACKAGE = Path(__file__).parent.parent / "xlasian"
_WIDTH = 112  # of a docstring's lines, so that they fit the linter's 120 with their indent and quotes
_GENERATED = "# Generated from xlasian/functions by `python -m workbook`.\n"

_PYTHON_HEAD = """
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, Protocol, TypeAlias, overload

import numpy as np
from pandas import DataFrame

from xlasian import errors as errors
from xlasian.errors import AsianError as AsianError
from xlasian.errors import AsianWarning as AsianWarning
from xlasian.errors import BadValue as BadValue
from xlasian.errors import OutOfRange as OutOfRange

__version__: str

class _Array(Protocol):  # numpy's, or a Series or a frame
    def __array__(self) -> Any: ...
    def __len__(self) -> int: ...

_Number: TypeAlias = float | str | Decimal | np.number[Any]  # 0.1, or "10%"
_Day: TypeAlias = date | str | float | np.datetime64 | np.number[Any]
_Flag: TypeAlias = bool | str | float | np.bool_
_Many: TypeAlias = Sequence[Any] | _Array  # each element for a price of its own
_Range: TypeAlias = object  # one value, a list, rows, a dict, an array, a Series or a frame
"""
_UDFS_HEAD = """
from typing import Any
"""
_ONE_VALUE = {float: "_Number", int: "_Number", date: "_Day", bool: "_Flag", str: "str"}  # by a parameter's usual type


def _accepted(parameter: Parameter, arrays: bool) -> str:
    """The type that a caller may pass. None is a blank, which only a required argument refuses."""
    if parameter.takes_range:
        return "_Range"
    kinds = [_ONE_VALUE[worksheet.usual_type(parameter)]]
    if arrays:
        kinds.append("_Many")
    if parameter.optional or NoneType in get_args(parameter.kind):
        kinds.append("None")
    return " | ".join(kinds)


def _declared(parameter: Parameter, arrays: bool) -> str:
    default = repr(worksheet.plain_default(parameter)).replace("'", '"')
    return f"{parameter.name}: {_accepted(parameter, arrays)}" + (f" = {default}" if parameter.optional else "")


def _function(name: str, arguments: list[str], result: str, paragraphs: list[str]) -> str:
    """A function's stub, laid out as the formatter would leave it."""
    text = "\n\n".join(paragraphs)
    docstring = f'"""{text}\n"""' if "\n" in text else f'"""{text}"""'
    body = "".join(f"    {argument},\n" for argument in arguments)
    return f"def {name}(\n{body}) -> {result}:\n{textwrap.indent(docstring, '    ')}\n"


def _help_paragraphs(entry: wizard.Help) -> list[str]:
    """The summary, and the arguments' help."""
    arguments = (
        textwrap.fill(f"{name}: {text}", _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for name, text in entry.arguments.items()
    )
    return [textwrap.fill(entry.summary, _WIDTH), "\n".join(["Arguments:", *arguments])]


def _python_function(definition: Definition) -> str:
    """One signature; or, for a function that gives a number, a second for arrays, which give an array."""
    name = definition.plan.__name__
    paragraphs = _help_paragraphs(wizard.help_for(definition.name))
    single = [_declared(parameter, arrays=False) for parameter in definition.parameters]
    many = [_declared(parameter, arrays=True) for parameter in definition.parameters]
    if definition.tabular:
        return _function(name, single, "DataFrame", paragraphs)
    if definition.result_kind is not float:  # a number or a table, as `show` says
        return _function(name, many, "Any", paragraphs)
    for_one = _function(name, single, "float", paragraphs)
    for_arrays = _function(name, many, "Any", ["The same for arrays: an array of prices, broadcast as in numpy."])
    return f"@overload\n{for_one}\n@overload\n{for_arrays}"


def _udf(name: str) -> str:
    """Every argument may be left out, as in a cell, and then the result names what is missing."""
    entry = wizard.help_for(name)
    arguments = [f"{argument}: object = None" for argument in entry.arguments]
    return _function(name, arguments, "str" if name == WHY else "Any", [textwrap.fill(entry.summary, _WIDTH)])


def stubs() -> dict[Path, str]:
    """The text of each stub, by its path."""
    python_functions = map(_python_function, DEFINITIONS.values())
    return {
        _PACKAGE / "__init__.pyi": "\n".join([_GENERATED + _PYTHON_HEAD, *python_functions]),
        _PACKAGE / "udfs.pyi": "\n".join([_GENERATED + _UDFS_HEAD, *map(_udf, wizard.NAMES)]),
    }
