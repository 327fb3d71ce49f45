"""The readers of words, whatever their case and however they are joined."""

import re
from collections.abc import Callable, Iterable, Iterator
from string import ascii_lowercase
from typing import Any, Generic, TypeVar, overload

from xlasian.errors import BadValue
from xlasian.inputs.values import refuse_excel_error, shown

Word = TypeVar("Word", bound=str)

LONGEST_GUESSED = 40  # letters that are compared in guessing what was meant, which takes time in their square
_LONGEST_HEADING = 200  # letters that are looked at
_JOINER = re.compile(r"[\s_\-–]")  # the _ in "call_put"
_HIDDEN_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)")  # the place before "Date" and "1" in "PayDate1"
_FOOTNOTE = re.compile(r"\(\s?[\dab]\s?\)|[*†‡]")
_LETTERS = re.compile(r"[^\W\d_]+")  # "c" and "tc" in "c5tc"
_WORD = re.compile(r"[^\W_]+")  # "pay" and "date" in "pay_date"
# The fewest letters in which each slip is looked for. A shorter word is more likely another code, as WTS is beside WTI
# and LSFO beside LSGO.
_FEWEST_FOR_ANY_SLIP = 3
_FEWEST_FOR_A_WRONG_LETTER = 5
_NO_SLIPS = "calspread", "strap"  # each is one letter from a structure of ours, and is another structure
_FLAGS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)


def squeeze(text: str) -> str:
    """A word without its case, spaces, hyphens and underscores."""
    return _JOINER.sub("", text).casefold()


def without_footnotes(text: str) -> str:
    """A text with a space for each mark of a footnote, such as (1), (a) or *."""
    return _FOOTNOTE.sub(" ", text)


def parted(text: str) -> str:
    """A text with a space wherever only a capital or a digit parts its words."""
    return _HIDDEN_BREAK.sub(" ", text)


def heading_words(heading: object) -> list[str]:
    """The words of a header's cell, in lower case, however it joins them."""
    return _WORD.findall(parted(str(heading)[:_LONGEST_HEADING]).casefold())


def slip_for(word: str, known: Iterable[str]) -> str | None:
    """The known word from which this one differs by one slip of the fingers; None if there is none.

    A slip is two letters swapped, or one that is doubled, missing, extra or wrong. It never adds or drops a whole word,
    or changes a digit, since that may make another product. Case, joiners and closing punctuation do not count.
    """
    text = word.casefold().rstrip(" .,;:!?")
    if len(text) > LONGEST_GUESSED or squeeze(text) in _NO_SLIPS:
        return None
    by_squeezed_form = {squeeze(form): form for form in known}
    corrections = map(squeeze, (text, *_corrected_texts(text)))
    return next((by_squeezed_form[form] for form in corrections if form in by_squeezed_form), None)


def _corrected_texts(text: str) -> Iterator[str]:
    """Each text that one slip, within one of its words, could have turned into this one."""
    for word in _LETTERS.finditer(text):
        before, after = text[: word.start()], text[word.end() :]
        for correction in _corrected_words(word[0]):
            yield before + correction + after


def _corrected_words(word: str) -> Iterator[str]:
    """Each word that one slip could have turned into this one, with the likelier slips first."""
    if len(word) < _FEWEST_FOR_ANY_SLIP:
        return
    cuts = [(word[:place], word[place:]) for place in range(len(word))]
    yield from (start + rest[1] + rest[0] + rest[2:] for start, rest in cuts[:-1])  # swapped
    yield from (start + rest[1:] for start, rest in cuts if start.endswith(rest[0]))  # doubled
    yield from (start + letter + rest for start, rest in (*cuts, (word, "")) for letter in ascii_lowercase)  # missing
    if len(word) >= _FEWEST_FOR_A_WRONG_LETTER:
        yield from (start + rest[1:] for start, rest in cuts)  # extra
        yield from (start + letter + rest[1:] for start, rest in cuts for letter in ascii_lowercase)  # wrong


def flag(name: str, value: object) -> bool:
    """Reads TRUE or FALSE, yes or no, 1 or 0."""
    refuse_excel_error(name, value)
    word = squeeze(shown(value).strip("'"))
    if word not in _FLAGS:
        raise BadValue(f"{name} is {shown(value)}: enter TRUE or FALSE")
    return _FLAGS[word]


class Words(Generic[Word]):
    """Reads one of a set of words. Each is given with its other forms, as in "European|E|Euro". What is read is the
    first form; or, with a `kind`, the member of that enum. Refuses any other word, and points out a slip."""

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
        meant = slip_for(str(value), self.known)
        hint = f"did you mean {self.known[meant]}? Use" if meant else "use"
        raise BadValue(f"{name} is {shown(value)}: {hint} one of {', '.join(self.choices)}")
