"""A definition as a function that stock xlwings can import into a workbook."""

import inspect
from collections import UserDict
from collections.abc import Callable
from functools import cached_property
from typing import Any

from xlasian.calling import cells, wizard
from xlasian.calling.catalog import DEFINITIONS, WHY


def derive(name: str, module: str) -> Callable[..., Any]:
    """The worksheet function of this name, as a plain function of that module, marked for xlwings."""
    entry = wizard.help_for(name)
    function = _why() if name == WHY else _pricing(name)
    _describe(function, entry)
    function.__module__ = module
    vars(function)["__xlfunc__"] = _Marks(entry)
    return function


def _why() -> Callable[..., Any]:
    return lambda cell=None: cells.why(cell)


def _pricing(name: str) -> Callable[..., Any]:
    definition = DEFINITIONS[name]
    return lambda *positional, **named: cells.call(definition, positional, named)


def _describe(function: Any, entry: wizard.Help) -> None:
    """Gives a function its name, help and arguments. Every argument is optional and has no type hint, so that xlwings
    converts nothing and we name what is missing."""
    function.__name__ = function.__qualname__ = entry.name
    function.__doc__ = entry.summary
    function.__signature__ = inspect.Signature(
        [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None) for name in entry.arguments]
    )


class _Marks(UserDict[str, Any]):
    """What xlwings' decorators would leave on a function. They are run only when xlwings looks inside, because
    importing xlwings takes as long as a first price."""

    def __init__(self, entry: wizard.Help) -> None:
        self.entry = entry

    @cached_property
    def data(self) -> dict[str, Any]:  # type: ignore[override]
        import xlwings

        # It has no annotation, as xlwings would take that for the type to convert the result from.
        def stand_in(): ...  # type: ignore[no-untyped-def]

        _describe(stand_in, self.entry)
        for name, text in self.entry.arguments.items():
            xlwings.arg(name, ndim=2, err_to_str=True, doc=text)(stand_in)
        xlwings.func(category="xlasian")(stand_in)
        return vars(stand_in).get("__xlfunc__", {})  # off Windows, the decorators do nothing
