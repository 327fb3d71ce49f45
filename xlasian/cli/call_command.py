"""`xlasian call`: one worksheet function, called as a cell would call it."""

import re
import shutil
import sys
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from xlasian.calling.catalog import DEFINITIONS
from xlasian.cli import console

if TYPE_CHECKING:
    from xlasian.calling.cells import CellResult
    from xlasian.calling.definition import Definition

_NAMED_ARGUMENT = re.compile(r"-*(?P<name>[A-Za-z][\w-]*)=(?P<value>.*)", re.DOTALL)


class _CommandLineArguments(NamedTuple):
    """A call's arguments, each as a constant or a range."""

    positional: list[object]
    named: dict[str, object]


def call(
    function: Annotated[str, typer.Argument(help=", ".join(sorted(DEFINITIONS)))],
    arguments: Annotated[
        list[str] | None, typer.Argument(help='Values in order, then name=value. A range is "{1,2;3,4}".')
    ] = None,
) -> None:
    """Call a worksheet function: xlasian call ASIAN_TREE 50 50 10% 40% 1 60 100 style=American

    With no arguments, print the function's help.
    """
    from xlasian import inputs
    from xlasian.calling import cells

    read_name = inputs.Words(*(f"{name}|{name.removeprefix('ASIAN_')}" for name in DEFINITIONS))
    with console.reporting_failures():
        definition = DEFINITIONS[read_name("function", function)]
    if not arguments:
        console.show(*_help(definition))
        return

    positional, named = _parsed(arguments, definition)
    result, sentences = cells.noted_call(definition, positional, named)
    for sentence in sentences:
        console.tell(sentence)
    _print(result)
    if any(inputs.error_code(cell) for row in inputs.as_block(result) for cell in row):
        raise typer.Exit(console.FAILED)


def _help(definition: "Definition") -> list[str]:
    """A function's usage and summary, and a line for each argument."""
    argument_lines = [f"  {parameter.name:<12} {parameter.help}" for parameter in definition.parameters]
    return [definition.usage, definition.summary, *argument_lines]


def _parsed(texts: list[str], definition: "Definition") -> _CommandLineArguments:
    """The arguments in these texts. A name may be in any letter case; one that is unknown is left for the call to
    refuse."""
    from xlasian import inputs

    proper_names = {inputs.squeeze(name): name for name in definition.positions}
    positional: list[object] = []
    named: dict[str, object] = {}
    for text in texts:
        if match := _NAMED_ARGUMENT.fullmatch(text):
            name = proper_names.get(inputs.squeeze(match["name"]), match["name"])
            if name in named:
                raise typer.BadParameter(f"{name} is given twice")
            named[name] = inputs.literal(match["value"])
        elif named:
            raise typer.BadParameter(f"{text} follows a named argument, so it needs a name too")
        else:
            positional.append(inputs.literal(text))
    return _CommandLineArguments(positional, named)


def _print(result: "CellResult") -> None:
    """Prints a result: for people on a terminal, and in a pipe as CSV with every digit. An error goes to standard
    error."""
    from xlasian.cli import figures, saving, terminal

    if isinstance(result, str):
        console.tell(result)
    elif not isinstance(result, list):
        console.show(figures.plain(result, sys.float_info.dig) if sys.stdout.isatty() else str(result))
    elif sys.stdout.isatty():
        console.show(*terminal.lines(result, shutil.get_terminal_size().columns))
    else:
        saving.write_csv(sys.stdout, result)
