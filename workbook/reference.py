"""The manual's page of functions, from their definitions."""

from pathlib import Path

from xlasian import cells
from xlasian.functions import DEFINITIONS
from xlasian.functions.definition import Definition

PATH = Path(__file__).parent.parent / "docs" / "functions.md"

_HEAD = """<!-- Generated from xlasian/functions by `python -m workbook`. -->
# Functions

`[x]` is optional: omitted, a blank cell and `""` all mean the default. In Python, `ASIAN_TREE` is `xlasian.tree`, and
so on. [Conventions](conventions.md) covers ranges, words and errors. The tests run every example.
Market data is invented.
"""


def _section(definition: Definition, described: set[tuple[str, str]]) -> str:
    """An argument is described where it first appears, and again only where its meaning differs."""
    hints = [(each.name, each.help) for each in definition.parameters if (each.name, each.help) not in described]
    described.update(hints)
    parts = [f"## {definition.name}", f"`{definition.usage}`", definition.summary, definition.details]
    if hints:
        parts.append(
            "| Argument | Meaning |\n|---|---|\n" + "\n".join(f"| `{name}` | {text} |" for name, text in hints)
        )
    parts.append("| Example | Result |\n|---|---|\n" + "\n".join(f"| `{a}` | {b} |" for a, b in definition.examples))
    return "\n\n".join(filter(None, parts))


def page() -> str:
    described: set[tuple[str, str]] = set()
    sections = [_section(definition, described) for definition in DEFINITIONS.values()]
    why = f"## ASIAN_WHY\n\n`ASIAN_WHY([cell])`\n\n{cells.HELP[cells.WHY].summary}"
    return (
        "\n\n".join([_HEAD + "An argument is described under the first function that takes it.", *sections, why]) + "\n"
    )
