"""Each function's help, as a host's function wizard shows it."""

from typing import NamedTuple

from xlasian.calling.catalog import DEFINITIONS, WHY

NAMES = [*DEFINITIONS, WHY]  # of every worksheet function, in the hosts' order


class Help(NamedTuple):
    name: str
    summary: str
    arguments: dict[str, str]  # the help for each, in order


_WHY_HELP = Help(
    WHY,
    "The reason for the error in a cell that holds an xlasian formula; or, if it has none, the columns that it "
    "did not read. In Excel, with no cell: the latest of either.",
    {"cell": "The cell that shows the error or the result."},
)


def help_for(name: str) -> Help:
    """The help of the worksheet function of this name."""
    if name == WHY:
        return _WHY_HELP
    definition = DEFINITIONS[name]
    return Help(name, definition.summary, {parameter.name: parameter.help for parameter in definition.parameters})


def all_help() -> list[Help]:
    """The help of every worksheet function. This loads them all."""
    return [help_for(name) for name in NAMES]
