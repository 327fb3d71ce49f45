"""Every function's name, and the module that defines it. A module is imported only when one of its functions is
wanted, so that a tree does not wait for the desk to load."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlasian.calling.definition import Definition

# The modules in `xlasian.functions`, by the name of the Python function. The hosts list functions in this order, so a
# new one goes at the end.
MODULES = {
    "apo": "average_price",
    "quote": "average_price",
    "fixings": "average_price",
    "deal": "deals",
    "market": "deals",
    "price": "prices",
    "mc": "prices",
    "greeks": "prices",
    "iv": "prices",
    "compare": "comparisons",
    "book": "books",
    "tw": "closed_forms",
    "geo": "closed_forms",
    "tree": "trees",
    "converge": "comparisons",
    "exercise": "trees",
    "rate": "rates",
    "reset": "resets",
}
WHY = "ASIAN_WHY"  # which prices nothing, and so has no definition


def cell_name(python_name: str) -> str:
    """The name that a formula calls: ASIAN_TREE for tree."""
    return f"ASIAN_{python_name.upper()}"


def functions_by_module() -> dict[str, list[str]]:
    """The Python functions' names, by their module's path inside the package."""
    by_module: dict[str, list[str]] = {}
    for python_name, module in MODULES.items():
        by_module.setdefault(f"functions.{module}", []).append(python_name)
    return by_module


_PYTHON_NAMES = {cell_name(python_name): python_name for python_name in MODULES}


@cache
def _load(name: str) -> "Definition":
    python_name = _PYTHON_NAMES[name]
    module = import_module(f"xlasian.functions.{MODULES[python_name]}")
    return getattr(module, python_name)._definition


class _Definitions(Mapping[str, "Definition"]):
    """The definitions by the names that formulas call. Asking for the names alone imports nothing."""

    def __getitem__(self, name: str) -> "Definition":
        return _load(name)

    def __contains__(self, name: object) -> bool:
        return name in _PYTHON_NAMES

    def __iter__(self) -> Iterator[str]:
        return iter(_PYTHON_NAMES)

    def __len__(self) -> int:
        return len(_PYTHON_NAMES)


DEFINITIONS = _Definitions()
