"""The months that a period's name covers.

name  = part | part through part           Mar27, Q2 27, JV27; Mar27 to Jul27, Nov-Mar28, 2027 Jul - Dec
part  = month | label year | year label    where one of two parts may leave its year to the other
label = a month's name | a quarter | a half | "Cal" | the exchanges' letters for a first and a last month
"""

import re
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import MONTH_NAMES, Month
from xlasian.inputs import dates, frames, months, tokens
from xlasian.inputs.tokens import Token

LONGEST_NAME = 80  # letters; each mark in one is tried as its middle, so its time is in the square of this


class MonthSpan(NamedTuple):
    """The months from one to another, both included. As a user wrote it, it may run backwards."""

    first: Month
    last: Month


class _PartOfYear(NamedTuple):
    """Months by their numbers. If the first is the higher they run over the new year, and the year is the last's."""

    first: int
    last: int

    def in_year(self, year: int) -> MonthSpan:
        return MonthSpan(Month(year - (self.first > self.last), self.first), Month(year, self.last))


def _equal_parts(count: int, letter: str, *nouns: str) -> Iterator[tuple[str, _PartOfYear]]:
    """Each label for each of a year's quarters or halves, squeezed: q2, 2q, quarter2, 2ndquarter, secondquarter."""
    length = len(MONTH_NAMES) // count
    ordinals = ("1st", "first"), ("2nd", "second"), ("3rd", "third"), ("4th", "fourth")
    for number, words in enumerate(ordinals[:count], 1):
        labels = [f"{noun}{number}" for noun in (letter, *nouns)] + [f"{number}{letter}"]
        labels += [word + noun for word in words for noun in nouns]
        for label in labels:
            yield label, _PartOfYear((number - 1) * length + 1, number * length)


_LETTER_PAIRS = {  # JV is April to October
    (first + last).lower(): _PartOfYear(first_number, last_number)
    for (first_number, first), (last_number, last) in permutations(enumerate(months.LETTERS, 1), 2)
}
del _LETTER_PAIRS["ng"]  # which is natural gas, and not July to February
_YEAR_LABELS = "cal", "calendar", "cy", "calendaryear", "calyear", "fullyear"
_LABELS = {
    **_LETTER_PAIRS,
    **dict(_equal_parts(4, "q", "qtr", "quarter")),
    **dict(_equal_parts(2, "h", "half")),
    **dict.fromkeys(("", *_YEAR_LABELS), _PartOfYear(1, len(MONTH_NAMES))),
}
_FILLERS = "-", "/", "'", ",", ".", "of"  # between a label and its year
_THROUGH = re.compile(r"[-−–—:]|\.\.|to|thru|through")
_SLASH = re.compile("/")
_SEASONS = "sum", "summer", "win", "winter", "spring", "autumn", "fall"
_FISCAL = "fy", "fiscal"


def span(cell: object) -> MonthSpan | None:
    """The months that a cell names. None if it names no period, or could name two different ones."""
    cell = frames.period_as_text(cell)
    text = inputs.shown(cell) if isinstance(cell, float) else str(cell)  # so that 2027.0 is 2027
    if len(text) > LONGEST_NAME:
        return None
    if part := _part(text):
        return part
    readings = {reading for start, end in halves(text) if (reading := _from_part_to_part(start, end))}
    return readings.pop() if len(readings) == 1 else None


def halves(text: str, marks: re.Pattern[str] = _THROUGH) -> Iterator[tuple[str, str]]:
    """Each way to read a text as running from one thing to another. Every mark is tried as the one between them, since
    a hyphen may also stand inside either, as in Mar-27-Jul-27."""
    text = text.lower()
    for mark in marks.finditer(text):
        start, end = text[: mark.start()].strip(), text[mark.end() :].strip()
        if start and end:
            yield start, end


def readings(text: str) -> str | None:
    """For text that `span` does not read because it could mean several periods: why, and what to write instead."""
    if len(text) > LONGEST_NAME:
        return None
    words = {token.text for token in tokens.split(text, has_amounts=False)}
    if words.intersection(_SEASONS):
        return "but seasons differ by market: write its months, such as Apr27-Sep27 or Apr27-Oct27"
    if words.intersection(_FISCAL):
        return "but fiscal years differ by company: write Cal27, or its months, such as Jul26-Jun27"
    if any(_from_part_to_part(start, end) for start, end in halves(text, _SLASH)):
        return "which could be a strip or a time spread: write a strip with a hyphen, or price each side on its own"
    return "which has no year: add it" if lacks_year(text) else None


def lacks_year(cell: object) -> bool:
    """Whether a cell names months of a year, but not the year."""
    if not isinstance(cell, str) or len(cell) > LONGEST_NAME:
        return False
    words = [token.text for token in tokens.split(cell, has_amounts=False)]
    has_year = any(_is_year(word, may_be_short=True) for word in words)
    return bool(words) and not has_year and span(f"{cell} {months.YEARS.start}") is not None


def _part(text: str) -> MonthSpan | None:
    """The months of one label and its year; None for any other text."""
    if month := months.named(text):
        return MonthSpan(month, month)
    words = [word for token in tokens.split(text, has_amounts=False) for word in _unglued(token)]
    if words[-1:] == ["-"]:  # which may mean "and after"
        return None
    words = [word for word in words if word not in _FILLERS]
    if words and _is_year(words[-1], may_be_short=len(words) > 1):
        *label_words, year = words
    elif words and _is_year(words[0], may_be_short=False):
        year, *label_words = words
    else:
        return None
    label = "".join(label_words)
    if label in _LETTER_PAIRS and len(label_words) > 1:  # J/V may be a time spread
        return None
    if label.isalpha() and (number := dates.month_number(label)):
        return _PartOfYear(number, number).in_year(dates.full_year(year))
    return _LABELS[label].in_year(dates.full_year(year)) if label in _LABELS else None


def _unglued(token: Token) -> list[str]:
    """A token's text; or, for the digits of Q227, Q22027 or 20272Q, the quarter's and the year's as they come."""
    if not token.is_number or len(token.text) not in (3, 5):
        return [token.text]
    cut = 4 if _is_year(token.text[:4], may_be_short=False) else 1
    return [token.text[:cut], token.text[cut:]]


def _is_year(word: str, may_be_short: bool) -> bool:
    lengths = (2, 4) if may_be_short else (4,)
    return word.isascii() and word.isdecimal() and len(word) in lengths and dates.full_year(word) in months.YEARS


def _from_part_to_part(start: str, end: str) -> MonthSpan | None:
    """The months from one part to another. Either may leave out its year, and the second its Cal or its Q."""
    is_quarter_alone = start.startswith("q") and start[1:].strip().isdecimal()
    starts_with_lone_digit = end[0].isdecimal() and not end[1:2].isalnum()
    if end.isdecimal() and start.startswith(_YEAR_LABELS):  # Cal27-28
        end = f"cal{end}"
    elif is_quarter_alone and starts_with_lone_digit:  # Q2-4 2027, which does not end in April
        end = f"q{end}"
    opening, closing = _part(start), _part(end)
    if closing and not opening:  # the latest year that lets it start in time
        in_each_year = (_part(f"{start} {closing.last.year - back}") for back in (0, 1))
        opening = next((part for part in in_each_year if part and part.first <= closing.last), None)
    elif opening and not closing and not end.isdecimal():  # the earliest year that lets it end after its start
        in_each_year = (_part(f"{end} {opening.first.year + on}") for on in (0, 1))
        closing = next((part for part in in_each_year if part and part.last >= opening.first), None)
    return MonthSpan(opening.first, closing.last) if opening and closing else None
