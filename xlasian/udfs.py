"""The worksheet functions as xlwings calls them, derived from `xlasian.functions`.

Each takes cell values by position or by name, returns a number or a list of rows, and never raises: a failure comes
back as text such as `#NUM! sigma is 40, which is 4000%: enter 0.4 or 40%`. Stock xlwings can import this module.
"""

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import xlwings as xw

from xlasian import cells
from xlasian.functions import DEFINITIONS
from xlasian.functions.definition import Definition


def _expose(function: Any, name: str, summary: str, arguments: dict[str, str]) -> Callable[..., Any]:
    # Every argument is optional and has no type hint, so that xlwings converts nothing and we name what is missing.
    function.__name__ = function.__qualname__ = name
    function.__doc__, function.__annotations__ = summary, {}
    function.__signature__ = inspect.Signature(
        [inspect.Parameter(each, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None) for each in arguments]
    )
    for argument, text in arguments.items():
        function = xw.arg(argument, ndim=2, err_to_str=True, doc=text)(function)
    return xw.func(category="xlasian", call_in_wizard=False)(function)


def _derive(definition: Definition) -> Callable[..., Any]:
    def function(*positional: Any, **named: Any) -> Any:
        return cells.call(definition, positional, named)

    arguments = {parameter.name: parameter.help for parameter in definition.parameters}
    return _expose(function, definition.name, definition.summary, arguments)


globals().update({name: _derive(definition) for name, definition in DEFINITIONS.items()})
ASIAN_WHY = _expose(lambda cell=None: cells.why(cell), "ASIAN_WHY", cells.WHY_SUMMARY, {"cell": cells.WHY_CELL})

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
