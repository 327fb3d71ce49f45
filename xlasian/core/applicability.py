"""Which methods of a table can price an option, so that dispatch, comparisons and refusals all read that table."""

from collections.abc import Mapping
from typing import Protocol, TypeVar

from xlasian.core.resolved import Resolved
from xlasian.errors import BadValue


class Selective(Protocol):
    @property
    def needs(self) -> tuple[str, ...]:
        """The features, of `Resolved.features`, that an option must have."""


Name = TypeVar("Name", bound=str)


def applicable(methods: Mapping[Name, Selective], option: Resolved) -> list[Name]:
    return [name for name, method in methods.items() if all(word in option.features for word in method.needs)]


def check_applies(methods: Mapping[Name, Selective], name: Name, option: Resolved) -> None:
    for word in methods[name].needs:
        if word not in option.features:
            others = ", ".join(applicable(methods, option))
            raise BadValue(f"method is {name}, which prices only {word} options: use one of {others}")
