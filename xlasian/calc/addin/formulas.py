"""The text of a formula as Calc's API gives it, whatever the user's language: `;` between arguments, A1 references."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

SERVICE = "org.xlasian.Functions"  # stored in users' files, so it never changes

_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]+\(?|.""", re.DOTALL)
_NUMBER = re.compile(r"(-?\d+\.?\d*(?:E[+-]?\d+)?)(%?)", re.IGNORECASE)
_TEXT = re.compile(r'"((?:[^"]|"")*)"', re.DOTALL)
_OPENING, _CLOSING, _OPERATORS = "({[", ")}]", "+-*/^&%<>="


class Call(NamedTuple):
    name: str  # in capitals; empty for plain brackets
    arguments: list[str]
    text: str  # of the whole call

    def padded(self, count: int) -> list[str]:
        """So many arguments, those left out being empty."""
        return (self.arguments + [""] * count)[:count]


@lru_cache(maxsize=1)  # an array formula is met once for each of its cells
def calls(formula: str) -> list[Call]:
    """Every call and bracket, each after those inside it."""
    found: list[Call] = []
    unclosed: list[tuple[re.Match[str], list[int]]] = []  # an opening, and where each of its arguments starts
    for token in _TOKEN.finditer(formula):
        if token[0][-1] in _OPENING:
            unclosed.append((token, [token.end()]))
        elif unclosed and token[0] == ";":
            unclosed[-1][1].append(token.end())
        elif unclosed and token[0] in _CLOSING:
            opening, starts = unclosed.pop()
            stops = [*starts[1:], token.end()]
            arguments = [formula[start : stop - 1].strip() for start, stop in zip(starts, stops)]
            found.append(Call(opening[0][:-1].upper(), arguments, formula[opening.start() : token.end()]))
    return found


def ours(formula: str) -> list[Call]:
    """The calls that are bound to this add-in, under their names in a cell."""
    prefix = SERVICE.upper() + "."
    if prefix not in formula.upper():
        return []
    return [call._replace(name=call.name[len(prefix) :]) for call in calls(formula) if call.name.startswith(prefix)]


def is_unbound(formula: str) -> bool:
    """Whether it calls one of our functions by a name that Calc has not matched to the add-in."""
    return "ASIAN_" in formula.upper() and any(call.name.startswith("ASIAN_") for call in calls(formula))


def only_call(text: str) -> Call | None:
    """The call or bracket that is the whole of this text."""
    found = calls(text) if text.endswith((")", "}")) else []
    return found[-1] if found and found[-1].text == text else None


def bare(text: str) -> str:
    """Without the brackets and plus signs around it, which Calc passes a reference through."""
    text = text.lstrip("+ ").rstrip()
    whole = only_call(text) if text.startswith("(") else None
    return bare(whole.arguments[0]) if whole else text


def is_calculation(text: str) -> bool:
    """Whether an operator stands outside all brackets, so that the result is a value and not a cell."""
    depth = 0
    for token in _TOKEN.findall(text):
        depth += (token[-1] in _OPENING) - (token in _CLOSING)
        if not depth and token in _OPERATORS:
            return True
    return False


def constant(text: str) -> float | str | None:
    """The value of a number or of quoted text."""
    if number := _NUMBER.fullmatch(text):
        return float(number[1]) / (100 if number[2] else 1)
    if quoted := _TEXT.fullmatch(text):
        return quoted[1].replace('""', '"')
    return None
