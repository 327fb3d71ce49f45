"""The readers of words, whatever their case and however they are joined."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any, Generic, TypeVar, overload

from xlasian.errors import BadValue
from xlasian.inputs.values import refuse_excel_error, shown

Word = TypeVar("Word", bound=str)

LONGEST_GUESSED = 40  # letters that are compared in guessing what was meant, which takes time in their square
_LONGEST_HEADING = 200  # letters that are looked at
_JOINER = re.compile(r"[\s_\-–]")  # the _ in "call_put"
_HIDDEN_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)")  # the place before "Date" and "1" in "PayDate1"
_WORD = re.compile(r"[^\W_]+")  # "pay" and "date" in "pay_date"
_FLAGS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)


def squeeze(text: str) -> str:
    """A word without its case, spaces, hyphens and underscores."""
    return _JOINER.sub("", text).casefold()


def heading_words(heading: object) -> list[str]:
    """The words of a header's cell, in lower case, however it joins them."""
    parted = _HIDDEN_BREAK.sub(" ", str(heading)[:_LONGEST_HEADING])
    return _WORD.findall(parted.casefold())


def flag(name: str, value: object) -> bool:
    """Reads TRUE or FALSE, yes or no, 1 or 0."""
    refuse_excel_error(name, value)
    word = squeeze(shown(value).strip("'"))
    if word not in _FLAGS:
        raise BadValue(f"{name} is {shown(value)}: enter TRUE or FALSE")
    return _FLAGS[word]


class Words(Generic[Word]):
    """Reads one of a set of words. Each is given with its other forms, as in "European|E|Euro". What is read is the
    first form; or, with a `kind`, the member of that enum. Refuses any other word, and suggests the nearest."""

    @overload
    def __init__(self: "Words[str]", *forms: str) -> None: ...
    @overload
    def __init__(self, *forms: str, kind: Callable[[str], Word]) -> None: ...
    def __init__(self, *forms: str, kind: Callable[[str], Any] = str) -> None:
        spellings = {kind(form.partition("|")[0]): form.split("|") for form in forms}
        self.choices: list[Word] = list(spellings)
        self._as_listed: dict[str, Word] = {word: choice for choice, words in spellings.items() for word in words}
        self.known = {squeeze(word): choice for word, choice in self._as_listed.items()}  # by squeezed form

    def __call__(self, name: str, value: object) -> Word:
        if isinstance(value, str) and value in self._as_listed:  # most are, and need no squeezing
            return self._as_listed[value]
        word = squeeze(str(value))
        if word in self.known:
            return self.known[word]
        refuse_excel_error(name, value)
        nearest = get_close_matches(word[:LONGEST_GUESSED], self.known, 1)
        hint = f"did you mean {self.known[nearest[0]]}? Use" if nearest else "use"
        raise BadValue(f"{name} is {shown(value)}: {hint} one of {', '.join(self.choices)}")
