"""The tests that a cell which is not read calls for: by what it holds, and by what its heading says."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

from xlasian import inputs
from xlasian.core.dates import months_between
from xlasian.core.option import AverageKind, ExerciseStyle, StrikeKind
from xlasian.desk.book import descriptions, suspicions, unpriced_terms, unread_headings
from xlasian.desk.book.cell_contents import days_in, numbers_in, unit_in_sentence
from xlasian.desk.book.descriptions import SIDES, HeldSide
from xlasian.desk.book.row import is_dash
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS, WORD_READERS
from xlasian.desk.book.suspicions import RowJudge, Suspicion
from xlasian.desk.book.unread_headings import UnreadTopic
from xlasian.desk.conventions import market_names, period_names
from xlasian.desk.conventions.calendars import EXCHANGES
from xlasian.inputs import headers, months, written_units
from xlasian.inputs.choices import OPTION_TYPES
from xlasian.inputs.table import Records
from xlasian.inputs.values import comparable

_LONGEST_ABBREVIATION = 3  # letters
_FEWEST_ROW_NUMBERS = 4  # fewer could be sizes that happen to count up
_REFUSED_ELSEWHERE = UnreadTopic.UNPRICED_TERM, UnreadTopic.UNPRICED_FACTOR  # by unpriced_terms.py
# These patterns are matched against the words of a cell or a heading, in lower case and with one space between them.
_DEAD_STATE = re.compile(
    r"\b(cancel+(ed|ation)?|void(ed)?|terminated|unwound|novated|deleted|torn up|liquidated|moneti[sz]ed)\b"
    r"|^(canc|cxld?|dead|inactive|closed( out)?|expired|matured|exercised"
    r"|rejected|reversed|superseded|busted|withdrawn|offset|draft|proposed|what if|not live)$"
)
_OF_A_DEATH = re.compile(r"\b(cancel\w*|unwind|early termination|novation) (date|dt)")
_OF_AN_INDEX = re.compile(r"\b(index|benchmark)$")
_LIVE_STATE = re.compile(r"^(is )?(live|active|open)( flag)?$")
_EITHER_SIDE = re.compile(r"^(we )?(pay(s|er)?|rec(eives?|eiver)?|rcv|sto|stc)\b( \w+)?$")
_SELLING = re.compile(r"\b(sell|sold|short|written)\b(?! (term|dated|puts?))")
_OF_ROW_NUMBERS = re.compile(r"^(index|unnamed 0)$")  # as pandas saves them
_OF_FIXINGS = re.compile(r"\b(fixing|observation|sampling)")
_OF_AVERAGING = re.compile(r"\b(averag|pricing|reset)")  # of which Daily is the fixings', and Monthly the periods'
_OF_PAYMENTS = re.compile(r"\b(settle|pay|billing|period)")
_OF_A_CONSUMER = re.compile(r"\b(fuel|consumption)\b")  # as in % of Fuel Requirements
_LIST = re.compile(r"\s*[{\[][^A-Za-z]*\d")  # {0.5;1} or [0.5, 1]
_CURRENCY_CODE = re.compile(r"[A-Z]{3}")
_CHOICES_BY_PATTERN = {
    r"\bamerican\b": ("style", ExerciseStyle.AMERICAN),
    r"\bgeometric\b": ("average", AverageKind.GEOMETRIC),
    r"\b(average|floating) strike\b": ("strike_type", StrikeKind.FLOATING),
}

_Test = Callable[[RowJudge], Suspicion | None]  # what a cell may be in a row, if it could change that row's value


class UnreadColumn:
    """One column, with the tests that each of its distinct cells calls for."""

    def __init__(self, trades: Records, place: int) -> None:
        self.place = place
        self.title = trades.title(place)
        self._heading = headers.phrase(trades.header[place])
        self._topic = unread_headings.topic(trades.header[place])
        self._sample = [str(comparable(cell)).strip() for cell in trades.sample(place)]
        self._numbers_the_rows = bool(_OF_ROW_NUMBERS.search(self._heading)) or _count_up(self._sample)
        # An abbreviation or a common word, such as S or Normal, counts only in a column that has nothing else.
        self._is_all = lru_cache(None)(self._has_only)
        self._remembered_tests = lru_cache(REMEMBERED_CELLS, typed=True)(self._tests_of)

    def suspicion(self, cell: object, judge: RowJudge) -> Suspicion | None:
        """What a cell that is not blank may be, if that could change its row's value."""
        for test in self._remembered_tests(comparable(cell)):  # which makes text of a list from Python
            if suspicion := test(judge):
                return suspicion
        return None

    def _has_only(self, read: inputs.Reader[object]) -> bool:
        return all(inputs.attempted(read, text) is not None for text in self._sample)

    def _tests_of(self, cell: object) -> Sequence[_Test]:
        text = str(cell).strip()
        if self._is_dead(cell, text):
            return [lambda judge: suspicions.DEAD]
        if inputs.is_no_price(cell) or self._topic in _REFUSED_ELSEWHERE:
            return ()
        if self._topic is UnreadTopic.FREE_TEXT:
            return list(_tests_of_free_text(text))
        tests = list(self._tests_under_any_heading(text))
        if _OF_A_CONSUMER.search(self._heading):
            tests.append(RowJudge.of_consumer)
        if self._topic is not UnreadTopic.DESKS_OWN:
            tests += [*self._tests_by_heading(cell), *self._tests_of_figures(cell), *self._tests_of_words(text)]
        return tests

    def _is_dead(self, cell: object, text: str) -> bool:
        """Whether a cell says that its trade is over: in words, or by a date, a yes or a no under its heading."""
        if _OF_A_DEATH.search(self._heading):
            return bool(days_in(cell))
        is_yes = inputs.attempted(inputs.flag, text)
        if is_yes is None:
            return bool(_DEAD_STATE.search(headers.phrase(text)))
        return bool((_DEAD_STATE if is_yes else _LIVE_STATE).search(self._heading.removeprefix("is ")))

    def _tests_under_any_heading(self, text: str) -> Iterator[_Test]:
        """The tests of a side or a type, which are such even in a desk's own column if they are whole words."""
        is_whole_word = len(text) > _LONGEST_ABBREVIATION
        is_own = self._topic is UnreadTopic.DESKS_OWN
        for read, judged in (SIDES, RowJudge.of_side), (OPTION_TYPES, RowJudge.of_type):
            word = read.known.get(inputs.squeeze(text))
            counts = (is_whole_word and self._is_all(read)) if is_own else (is_whole_word or self._is_all(read))
            if word and counts:
                yield _with(judged, word)

    def _tests_by_heading(self, cell: object) -> Iterator[_Test]:
        """The tests that a heading calls for, whatever the cell holds."""
        has_figure = any(numbers_in(cell))
        if self._topic is UnreadTopic.ADJUSTMENT and has_figure:
            is_factor_of_one = not unpriced_terms.gives_factor(str(cell)) and re.search("weight|ratio", self._heading)
            if not is_factor_of_one:
                yield lambda judge: suspicions.UNPRICED
        if unread_headings.ABOUT_SIZE.search(self._heading):
            yield lambda judge: suspicions.A_SIZE if judge.lacks_size else None
            if has_figure and unread_headings.ABOUT_A_PART.search(self._heading):
                yield _with(RowJudge.of_part_size, numbers_in(cell))
        if unread_headings.ABOUT_CURRENCY.search(self._heading) and _CURRENCY_CODE.fullmatch(str(cell).strip()):
            yield _with(RowJudge.of_unit, written_units.alone(cell) or written_units.Unit(str(cell).strip()))
        if unread_headings.ABOUT_SIDE.search(self._heading):
            yield lambda judge: suspicions.A_SIDE if judge.lacks_side else None
        if unread_headings.ABOUT_TYPE.search(self._heading):
            yield lambda judge: suspicions.A_TYPE if judge.lacks_type else None
        if unread_headings.is_of_strikes(self._heading) and (has_figure or not numbers_in(cell)) and not is_dash(cell):
            yield lambda judge: suspicions.A_STRIKE if has_figure or judge.has_strike_columns else None

    def _tests_of_figures(self, cell: object) -> Iterator[_Test]:
        """The tests of a number, a date, a period or a list."""
        if self._topic is not UnreadTopic.ADJUSTMENT and not self._numbers_the_rows:
            yield from (_with(RowJudge.of_number, number) for number in numbers_in(cell))
        yield from (_with(RowJudge.of_day, day) for day in days_in(cell))
        if span := period_names.span(f"{cell} {months.YEARS.start}" if period_names.lacks_year(cell) else cell):
            yield _with(RowJudge.of_period, len(months_between(*span)))
        if isinstance(cell, tuple) or _LIST.match(str(cell)):
            yield lambda judge: suspicions.A_LIST

    def _tests_of_words(self, text: str) -> Iterator[_Test]:
        """The tests of a side, a description, a market, a unit, a frequency or a choice."""
        words = headers.phrase(text)
        if self._topic is UnreadTopic.UNKNOWN and unpriced_terms.mentions_term(text):
            yield lambda judge: suspicions.UNPRICED
        if _EITHER_SIDE.search(words) and inputs.squeeze(text) not in SIDES.known:
            yield _with(RowJudge.of_side, None)
        described = descriptions.read(text)
        if described.shape:
            yield _with(RowJudge.of_description, described)
        if (
            self._topic is UnreadTopic.DESCRIPTION
            and not (described.shape and described.side)
            and _SELLING.search(words)
        ):
            yield _with(RowJudge.of_side, HeldSide.SELL)
        if market_names.product(text) and (len(text) > _LONGEST_ABBREVIATION or self._is_all(_market)):
            yield _with(RowJudge.of_market, text)
        if _OF_AN_INDEX.search(self._heading) and text[:1].isalpha() and inputs.squeeze(text) not in EXCHANGES.known:
            yield _with(RowJudge.of_index, words.split())
        yield from self._tests_of_unit(text)
        yield from self._tests_of_choices(text, words)

    def _tests_of_choices(self, text: str, words: str) -> Iterator[_Test]:
        """The tests of the words of an argument, such as a style or a calendar."""
        for pattern, (name, choice) in _CHOICES_BY_PATTERN.items():
            if re.search(pattern, words):
                yield _with(RowJudge.of_choice, name, choice)
        for name, read in WORD_READERS.items():
            if _could_be_word_of(name, text) and self._is_all(read):
                yield _with(partial(_of_word, name), inputs.attempted(read, text))

    def _tests_of_unit(self, text: str) -> Iterator[_Test]:
        """The test of a frequency, such as Daily or M; or else of a unit."""
        unit = written_units.alone(text)
        if not unit and self._is_all(_frequency):
            unit = _frequency("", text)
        if unit and unit == written_units.Unit(every=unit.every):
            is_of_averaging = bool(_OF_AVERAGING.search(self._heading))
            is_daily = unit.every == written_units.DAY
            is_of_fixings = bool(_OF_FIXINGS.search(self._heading)) or (is_of_averaging and is_daily)
            is_of_payments = is_of_averaging or bool(_OF_PAYMENTS.search(self._heading))
            yield _with(RowJudge.of_frequency, unit.every, is_of_fixings, is_of_payments)
        elif unit:
            yield _with(RowJudge.of_unit, unit)


def _tests_of_free_text(text: str) -> Iterator[_Test]:
    """The tests of a note, whose words are too loose for any but an exotic term and a size's time."""
    if unpriced_terms.mentions_term(text):
        yield lambda judge: suspicions.UNPRICED
    if (unit := unit_in_sentence(text)) and unit.every:
        yield _with(RowJudge.of_unit, written_units.Unit(every=unit.every))


def _count_up(texts: Sequence[str]) -> bool:
    """Whether there are several texts, and they are the numbers from 0 or from 1 in order."""
    numbers = [next(iter(numbers_in(text)), None) for text in texts]
    return len(texts) >= _FEWEST_ROW_NUMBERS and any(
        numbers == list(range(first, first + len(texts))) for first in (0, 1)
    )


def _with(judged: Callable[..., Suspicion | None], *held: object) -> _Test:
    """The test that has a row judge what a cell holds."""
    return lambda judge: judged(judge, *held)


def _could_be_word_of(name: str, text: str) -> bool:
    """Whether a text is worth trying as one of an argument's words. Types have a test of their own."""
    if name == "holidays":
        return text[:1].isalpha() and (text.isupper() or len(text) > _LONGEST_ABBREVIATION)  # No is not Norway
    is_frequency = name == "roll" and text.casefold() == "monthly"
    return text[:1].isalpha() and name != "call_put" and not is_frequency


def _of_word(name: str, judge: RowJudge, choice: object) -> Suspicion | None:
    """Judges one of an argument's words. Floating alone is a swap's leg, in a row that takes no strike_type."""
    return judge.of_choice(name, choice) if name != "strike_type" or judge.takes(name) else None


def _market(name: str, text: str) -> object:
    return market_names.product(text)


def _frequency(name: str, text: str) -> written_units.Unit | None:
    """The unit of a word such as Day or M, which says how often; None for any other."""
    unit = written_units.alone(f"per {text}")
    is_yes = text.casefold() == "y"
    return unit if unit and unit.every and not is_yes else None
