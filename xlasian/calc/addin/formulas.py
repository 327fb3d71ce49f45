"""The text of a formula as Calc's API gives it, whatever the user's language: `;` between arguments, A1 references."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

SERVICE = "org.xlasian.Functions"  # stored in users' files, so it never changes

# Quoted text, a quoted name, a word with any bracket that opens after it, or else one character.
_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]+\(?|.""", re.DOTALL)
_NUMBER = re.compile(r"(?P<digits>-?\d+\.?\d*(?:E[+-]?\d+)?)(?P<percent>%?)", re.IGNORECASE)
_TEXT = re.compile(r'"(?P<inside>(?:[^"]|"")*)"', re.DOTALL)
_OPENING, _CLOSING, _OPERATORS = "({[", ")}]", "+-*/^&%<>="


class FormulaCall(NamedTuple):
    """A call in a formula, or a pair of brackets, with the text of each argument."""

    name: str  # in capitals; empty for plain brackets
    arguments: list[str]
    text: str  # of the whole call

    def padded(self, count: int) -> list[str]:
        """Exactly `count` arguments, with empty text for each that is left out."""
        return (self.arguments + [""] * count)[:count]


@lru_cache(maxsize=1)  # an array formula is met once for each of its cells
def calls(formula: str) -> list[FormulaCall]:
    """Every call and pair of brackets in a formula, each after those inside it."""
    closed: list[FormulaCall] = []
    unclosed: list[tuple[re.Match[str], list[int]]] = []  # an opening, and where each of its arguments starts
    for token in _TOKEN.finditer(formula):
        text = token[0]
        if text[-1] in _OPENING:
            unclosed.append((token, [token.end()]))
        elif unclosed and text == ";":
            _, starts = unclosed[-1]
            starts.append(token.end())
        elif unclosed and text in _CLOSING:
            opening, starts = unclosed.pop()
            stops = [*starts[1:], token.end()]  # each is just past the separator or bracket that ends an argument
            arguments = [formula[start : stop - 1].strip() for start, stop in zip(starts, stops)]
            name = opening[0][:-1].upper()
            closed.append(FormulaCall(name, arguments, formula[opening.start() : token.end()]))
    return closed


def bound_calls(formula: str) -> list[FormulaCall]:
    """The calls in a formula that are bound to this add-in, under the names that a cell shows."""
    prefix = SERVICE.upper() + "."
    if prefix not in formula.upper():
        return []
    return [call._replace(name=call.name[len(prefix) :]) for call in calls(formula) if call.name.startswith(prefix)]


def is_unbound(formula: str) -> bool:
    """Whether a formula calls one of our functions by a name that Calc has not matched to the add-in."""
    return "ASIAN_" in formula.upper() and any(call.name.startswith("ASIAN_") for call in calls(formula))


def is_array(formula: str) -> bool:
    """Whether a cell's formula is an array formula, which the API gives in braces."""
    return formula.startswith("{")


def only_call(text: str) -> FormulaCall | None:
    """The call or pair of brackets that is the whole of this text; None if there is more to it, or less."""
    if not text.endswith((")", "}")):
        return None
    inner_to_outer = calls(text)
    return inner_to_outer[-1] if inner_to_outer and inner_to_outer[-1].text == text else None


def bare(text: str) -> str:
    """An argument without the brackets and plus signs around it, which Calc passes a reference through."""
    text = text.lstrip("+ ").rstrip()
    brackets = only_call(text) if text.startswith("(") else None
    return bare(brackets.arguments[0]) if brackets else text


def is_calculation(text: str) -> bool:
    """Whether an argument has an operator outside all brackets, so that it gives a value and not a cell."""
    depth = 0
    for token in _TOKEN.findall(text):
        if token[-1] in _OPENING:
            depth += 1
        elif token in _CLOSING:
            depth -= 1
        elif depth == 0 and token in _OPERATORS:
            return True
    return False


def constant(text: str) -> float | str | None:
    """The value of an argument that is a number or quoted text; None for any other."""
    if number := _NUMBER.fullmatch(text):
        value = float(number["digits"])
        return value / 100 if number["percent"] else value
    if quoted := _TEXT.fullmatch(text):
        return quoted["inside"].replace('""', '"')
    return None
