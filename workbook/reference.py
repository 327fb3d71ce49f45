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


def _example(text: str, result: str) -> str:
    definition, texts = examples.parse(text)
    named = ", ".join(
        f"`{name}={own}`" for name, own in zip(definition.positions, texts, strict=False) if own.strip('"')
    )
    picked = examples.picked(text)
    return f"| {named} | {result}{f', in row {picked[0]} and column {picked[1]}' if picked else ''} |"


def _section(definition: Definition) -> str:
    arguments = (f"| {place} | `{each.name}` | {each.help} |" for place, each in enumerate(definition.parameters, 1))
    parts = [
        f"## {definition.name}",
        f"`{definition.usage}`",
        definition.summary,
        definition.details,
        "\n".join(["| | Argument | Meaning |", "|---|---|---|", *arguments]),
        "\n".join(["| Example | Result |", "|---|---|", *(_example(*each) for each in definition.examples)]),
    ]
    return "\n\n".join(filter(None, parts))


def page() -> str:
    why = wizard.help_for(WHY)
    contents = ", ".join(f"[{name}](#{name.lower()})" for name in sorted(wizard.NAMES))
    last = f"## {why.name}\n\n`{why.name}([cell])`\n\n{why.summary}"
    last += f"\n\n| | Argument | Meaning |\n|---|---|---|\n| 1 | `cell` | {why.arguments['cell']} |"
    return "\n\n".join([_HEAD, contents, *(_section(DEFINITIONS[name]) for name in sorted(DEFINITIONS)), last]) + "\n"
