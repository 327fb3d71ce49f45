"""The manual's page of functions, from their definitions."""

from pathlib import Path

from xlasian.calling import examples, wizard
from xlasian.calling.catalog import DEFINITIONS, WHY
from xlasian.calling.definition import Definition

PATH = Path(__file__).parent.parent / "docs" / "functions.md"

_HEAD = """<!-- Generated from xlasian/functions by `python -m workbook`. -->
# Functions

An argument in square brackets is optional: leaving it out, a blank cell and `""` all mean its default.
[Conventions](conventions.md) covers ranges, words and errors.

The examples name their arguments, as Python and the command line can: `ASIAN_TREE` is `xlasian.tree(S=50, ...)`, or
`xlasian call tree S=50 ...`. A cell takes them in the numbered order instead, with `""` for each that is skipped. The
tests run every example, and their market data is invented."""


def page() -> str:
    """The text of the page: its head, a link to each function, and a section for each."""
    links = ", ".join(f"[{name}](#{name.lower()})" for name in sorted(wizard.NAMES))
    sections = [_section(DEFINITIONS[name]) for name in sorted(DEFINITIONS)]
    return "\n\n".join([_HEAD, links, *sections, _why_section()]) + "\n"


def _section(definition: Definition) -> str:
    """A function's section: how it is called, what it does, its arguments and its examples."""
    example_rows = [_example_row(example.formula, example.result) for example in definition.examples]
    paragraphs = [
        f"## {definition.name}",
        f"`{definition.usage}`",
        definition.summary,
        definition.details,
        _arguments_table(wizard.help_for(definition.name)),
        "\n".join(["| Example | Result |", "|---|---|", *example_rows]),
    ]
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph)


def _why_section() -> str:
    """The section for ASIAN_WHY, which has help but no definition."""
    why = wizard.help_for(WHY)
    return "\n\n".join([f"## {why.name}", f"`{why.name}([cell])`", why.summary, _arguments_table(why)])


def _arguments_table(function: wizard.Help) -> str:
    """A table of a function's arguments, each with its number and its help."""
    rows = [f"| {number} | `{name}` | {text} |" for number, (name, text) in enumerate(function.arguments.items(), 1)]
    return "\n".join(["| | Argument | Meaning |", "|---|---|---|", *rows])


def _example_row(formula: str, result: str) -> str:
    """An example's row of a table: by name each argument that it does not skip, and then its result."""
    call = examples.parse(formula)
    arguments = zip(call.definition.positions, call.texts, strict=False)
    named = ", ".join(f"`{name}={text}`" for name, text in arguments if text.strip('"'))
    if cell := examples.picked(formula):
        result += f", in row {cell.row} and column {cell.column}"
    return f"| {named} | {result} |"
