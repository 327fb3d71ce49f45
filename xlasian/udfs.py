"""The worksheet functions as xlwings calls them, derived from `xlasian.functions`.

Each takes cell values by position or by name, returns a number or a list of rows, and never raises: a failure comes
back as text such as `#NUM! sigma is 40, which is 4000%: enter 0.4 or 40%`. Stock xlwings can import this module.
"""

import inspect
from collections.abc import Callable
from functools import update_wrapper
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from xlasian.calling import cells
from xlasian.calling.definition import Definition
from xlasian.functions import DEFINITIONS


class _Function:
    """A function that is marked for xlwings only when xlwings asks: importing it takes as long as a first price."""

    def __init__(self, function: Any, entry: cells.Help) -> None:
        # Every argument is optional and has no type hint, so that xlwings converts nothing and we name what is missing.
        function.__name__ = function.__qualname__ = entry.name
        function.__doc__, function.__annotations__ = entry.summary, {}
        function.__signature__ = inspect.Signature(
            [inspect.Parameter(each, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None) for each in entry.arguments]
        )
        update_wrapper(self, function)
        self.function = function
        self.entry = entry

    __call__ = property(attrgetter("function"))  # quicker than a method that passes its arguments on

    def __reduce__(self) -> str:
        """Pickled by name, as a function is."""
        return self.entry.name

    def __getattr__(self, name: str) -> Any:
        """Not a property, by which xlwings would take this class too for a worksheet function."""
        if name != "__xlfunc__":
            raise AttributeError(name)
        import xlwings as xw

        for argument, text in self.entry.arguments.items():
            xw.arg(argument, ndim=2, err_to_str=True, doc=text)(self.function)
        self.__xlfunc__ = xw.func(category="xlasian")(self.function).__xlfunc__
        return self.__xlfunc__


def _derive(definition: Definition) -> _Function:
    def function(*positional: Any, **named: Any) -> Any:
        return cells.call(definition, positional, named)

    return _Function(function, cells.HELP[definition.name])


globals().update({name: _derive(definition) for name, definition in DEFINITIONS.items()})
ASIAN_WHY = _Function(lambda cell=None: cells.why(cell), cells.HELP[cells.WHY])

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
