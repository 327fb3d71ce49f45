"""Seeded choices, and the dates and mistakes that the kinds of call share."""

from collections.abc import Callable
from datetime import date, timedelta
from random import Random
from typing import Any

TODAY = 46_400.0  # 13 January 2027
Terms = dict[str, Any]
Rows = list[list[Any]]
Call = tuple[str, Terms]
Kinds = dict[str, tuple[int, Callable[["Draw"], Call]]]  # how many calls of each kind, and how one is drawn

_DAY_ZERO = date(1899, 12, 30)
_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
_BAD_CELLS = None, "x", "#N/A", -1.0, 0.0, 40.0, True


class Draw:
    """Python promises only that `random()` repeats from version to version, so all else is made of it."""

    def __init__(self, seed: str) -> None:
        self.share = Random(seed).random

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self.share(), 4)

    def whole(self, low: int, high: int) -> int:
        return low + int((high - low + 1) * self.share())

    def one(self, *choices: Any) -> Any:
        return choices[self.whole(0, len(choices) - 1)]

    def chance(self, probability: float) -> bool:
        return self.share() < probability

    def sometimes(self, probability: float, terms: Terms) -> Terms:
        """The terms, or else none."""
        return terms if self.chance(probability) else {}


def day_text(serial: float) -> str:
    return str(_DAY_ZERO + timedelta(serial))


def month_name(month: int) -> str:
    """Such as Mar27. Here and below, month 0 is January 2027."""
    return f"{_MONTHS[month % 12]}{27 + month // 12}"


def month_code(month: int) -> str:
    """Such as H27."""
    return f"{'FGHJKMNQUVXZ'[month % 12]}{27 + month // 12}"


def month_start(month: int) -> float:
    """The serial number of its 1st."""
    return float((date(2027 + month // 12, month % 12 + 1, 1) - _DAY_ZERO).days)


def weekdays(first: float, last: float) -> list[float]:
    return [float(day) for day in range(int(first), int(last) + 1) if day % 7 > 1]


def spoilt(draw: Draw, terms: Terms, mistakes: dict[str, list[Any]]) -> Terms:
    """The terms with one or two spoilt: two show which fault is found first. `mistakes` are likely ones, by name."""
    terms = dict(terms)
    for _ in range(draw.whole(1, 2)):
        if draw.chance(0.6):
            name = draw.one(*mistakes)
            terms[name] = draw.one(*mistakes[name])
        else:
            name = draw.one(*terms)
            terms[name] = damaged(draw, terms[name])
    return terms


def damaged(draw: Draw, value: Any) -> Any:
    """A bad cell in place of a value; or a table with a bad cell, or with rows or columns lost or repeated."""
    if not (isinstance(value, list) and value and isinstance(value[0], list) and value[0]):
        return draw.one(*_BAD_CELLS)
    row = draw.whole(0, min(len(value) - 1, 4))
    cells = list(value[row])
    cells[draw.whole(0, len(cells) - 1)] = draw.one(*_BAD_CELLS)
    with_bad_cell = [*value[:row], cells, *value[row + 1 :]]
    repeated = [*value, [*value[row][:-1], 0.77]]
    cut_short = value[: row + 1]
    headless = value[row + 1 :] or None
    one_column = [each[:1] for each in value]
    widened = [[*each, 1.0, 2.0] for each in value]
    return draw.one(with_bad_cell, with_bad_cell, with_bad_cell, repeated, cut_short, headless, one_column, widened)
