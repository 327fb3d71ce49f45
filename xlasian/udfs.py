"""The worksheet functions as xlwings calls them, derived from `xlasian.functions`.

Each takes cell values by position or by name, returns a number or a list of rows, and never raises: a failure comes
back as text such as `#NUM! sigma is 40, which is 4000%: enter 0.4 or 40%`. Stock xlwings can import this module.
"""

from xlasian.calling import wizard, xlwings_functions

__all__ = wizard.NAMES


def __getattr__(name: str) -> object:
    """The function of this name, made when it is first used so that it loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, xlwings_functions.derive(name, __name__))


def __dir__() -> list[str]:
    """The names among which xlwings looks for worksheet functions."""
    return list(__all__)
