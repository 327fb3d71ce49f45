"""Which methods in a table can price an option. Dispatch, comparisons and refusals all ask here, so they agree."""

from collections.abc import Mapping
from typing import Protocol, TypeVar

from xlasian.core.resolved import Resolved
from xlasian.errors import BadValue

MethodKey = TypeVar("MethodKey", bound=str)


class MethodWithNeeds(Protocol):
    @property
    def needs(self) -> tuple[str, ...]:
        """The features that an option must have for the method to price it, as the option itself lists them."""


def applicable(methods: Mapping[MethodKey, MethodWithNeeds], option: Resolved) -> list[MethodKey]:
    """The names of the methods that can price the option, in the table's order."""
    features = option.features
    return [name for name, method in methods.items() if all(need in features for need in method.needs)]


def check_applies(methods: Mapping[MethodKey, MethodWithNeeds], name: MethodKey, option: Resolved) -> None:
    """Refuses a method that cannot price the option, and names those that can."""
    for need in methods[name].needs:
        if need not in option.features:
            alternatives = ", ".join(applicable(methods, option))
            raise BadValue(f"method is {name}, which prices only {need} options: use one of {alternatives}")
