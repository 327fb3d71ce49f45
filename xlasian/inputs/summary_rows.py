"""The rows of a table that are about it and not of it: lines of sums, and remarks such as a footer.

A row that could be a record, however little of it is filled in, is neither. It stays, to be read or refused.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from xlasian.inputs import dates
from xlasian.inputs.ranges import Rows
from xlasian.inputs.values import is_blank, is_no_price

_PLAIN_TOTAL = re.compile(r"(sub|grand)?[\s-]*+totals?:?", re.IGNORECASE)  # Total, Sub-total, Grand totals:
_SUM = re.compile(
    r"(sub|grand)?[\s-]*+totals?\b(?! return).*"  # Total 2027, but no total return swap
    r"|.*\b(sub)?totals?\b[\s:)]*+(\([^()]*\))?"  # WTI Total, WTI total (bbl)
    r"|(sum|count|(weighted )?average)( of .*|:)?",  # Sum of lots, but no Sum 27, which is a season
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(\(\w{1,2}\)|\[\d\d?\]|\d\d?\)|[*†‡¹²³#]++)\s*+[a-z]+\W+\w", re.IGNORECASE)  # (1) Not audited
_STAMP = re.compile(  # how what a program adds to its export opens
    r"\(?\d[\d,]*+ (rows?|records?|trades?|items?|results?)\b"  # 1 row selected, (3 rows affected)
    r"|(downloaded|exported|generated|printed|created|run|(last )?updated) (on|at|by|from|as of)\b"
    r"|(sources?|notes?|disclaimer|(last )?updated|generated|as of|report date|rows|records|elapsed) ?:"
    r"|(notes?|disclaimer|confidential)$|©|copyright\b|page \d+( of \d+)?$|\W*end of (report|file|data)\b"
    r"|[-=_*]{3,}$",  # a rule
    re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")
_LONGEST_SUM_LABEL = 200  # letters
_REMEMBERED_TEXTS = 4096  # as dates and periods repeat down a column
_SAMPLE_ROWS = 200  # enough to tell what a column holds
_MOST_CELLS_OF_A_STAMP = 3  # as in "Printed on Monday, May 3, 2027", which commas have split. A trade has more
_EXTRA_WORDS_OF_PROSE = 2  # beyond the longest entry in its column
_WORDS_OF_A_SENTENCE = 8  # more than a name or a period has
# The columns in which a line of sums may say what it sums.
_UNSUMMED_LABELS = "id", "underlying", "market", "unit", "price_unit", "currency", "as_of"
_PARTY = re.compile(r"party|cpty|client|customer|dealer|broker|buyer|seller|company", re.IGNORECASE)  # may be Total


class SortedRows(NamedTuple):
    """A table's rows, parted from its sums and remarks."""

    records: Rows
    passed_over: list[str]  # the first words of each other row, unless they are a plain Total


def sort_out(rows: Rows, columns: Mapping[str, int], header: Sequence[object]) -> SortedRows:
    """Parts the records from the other rows. `columns` has the place of each column that is read, by its name."""
    layout = _TableLayout(rows, columns, header)
    footer_start = layout.footer_start()
    records = []
    passed_over = []
    for number, row in enumerate(rows):
        if layout.is_plainly_record(row) and number < footer_start:
            records.append(row)
        elif label := layout.sum_label(row):
            if not _PLAIN_TOTAL.fullmatch(label) or layout.names_underlying(row):
                passed_over.append(label)
        elif remark := layout.remark(row, may_be_prose=number >= footer_start):
            passed_over.append(remark)
        else:
            records.append(row)
    return SortedRows(records, passed_over)


class _TableLayout:
    """What one table's records look like, against which its other rows are known."""

    def __init__(self, rows: Rows, columns: Mapping[str, int], header: Sequence[object]) -> None:
        self._rows = rows
        self._columns = columns
        self._header = header
        self._never_summed = [place for name, place in columns.items() if _is_never_summed(name)]
        self._described = [place for name, place in columns.items() if name not in _UNSUMMED_LABELS]
        self._sample = [row for row in rows[:_SAMPLE_ROWS] if self.is_plainly_record(row)]

    def is_plainly_record(self, row: Sequence[object]) -> bool:
        """Whether a row has a date, a period or a spot. Most have, and this is all that is asked of them."""
        for place in self._never_summed:
            cell = row[place]
            is_term = _could_be_term(cell) if isinstance(cell, str) else cell is not None
            if is_term:
                return True
        return False

    def footer_start(self) -> int:
        """The number of the row from which there are only sums, remarks and lone cells."""
        start = len(self._rows)
        for row in reversed(self._rows):
            is_lone = len(_filled_places(row)) == 1
            if not (is_lone or self.sum_label(row) or self.remark(row, may_be_prose=True)):
                break
            start -= 1
        return start

    def sum_label(self, row: Sequence[object]) -> str | None:
        """The words by which a row says that it is a line of sums. None if it has none; or if it has a date, a period,
        a spot, or words such as a side or a structure, as a trade with Total would."""
        texts = {place: cell.strip() for place, cell in enumerate(row) if isinstance(cell, str)}
        label_place = next((place for place, text in texts.items() if _is_sum(text)), None)
        if label_place is None:
            return None
        others = {place for place in _filled_places(row) if place != label_place and not is_no_price(row[place])}
        has_words = any(texts.get(place, "")[:1].isalpha() for place in others.intersection(self._described))
        if has_words or others.intersection(self._never_summed) or self._columns.get("legs") in others:
            return None
        is_under_party = label_place < len(self._header) and _PARTY.search(str(self._header[label_place]))
        if self.names_underlying(row) and (is_under_party or self._columns.get("K") in others):
            return None
        return texts[label_place]

    def names_underlying(self, row: Sequence[object]) -> bool:
        """Whether a row has an underlying that is not the label of a sum."""
        cell = row[self._columns["underlying"]] if "underlying" in self._columns else None
        return not is_no_price(cell) and not _is_sum(str(cell).strip())

    def remark(self, row: Sequence[object], may_be_prose: bool) -> str | None:
        """The first cell of a row that opens as a footnote or a stamp does, or else of one that is prose; or None. The
        cells after it must be more of its words, and not a record's values."""
        if not (filled_places := _filled_places(row)):
            return None
        first_place, *other_places = filled_places
        text = row[first_place]
        if not isinstance(text, str) or dates.is_date(text):
            return None
        if any(self._column_has(place, row) for place in other_places):
            return None
        text = text.strip()
        if _STAMP.match(text) and len(filled_places) <= _MOST_CELLS_OF_A_STAMP:
            return text
        reads_as_remark = _is_remark(text) or (may_be_prose and self._is_prose(text, first_place))
        return text if reads_as_remark and all(_could_continue(text, row[place]) for place in other_places) else None

    def _column_has(self, place: int, row: Sequence[object]) -> bool:
        """Whether a row's text in this place is also in a record."""
        cell = row[place]
        in_column = (record[place] for record in self._sample if record is not row)
        return isinstance(cell, str) and any(isinstance(other, str) and other == cell for other in in_column)

    def _is_prose(self, text: str, place: int) -> bool:
        """Whether a text is in the table's first column, and has clearly more words than a record has there."""
        if not all(map(is_blank, self._header[:place])):
            return False
        in_column = (cell for record in self._sample if isinstance(cell := record[place], str))
        word_counts = (len(cell.split()) for cell in in_column if cell.strip() != text)
        return len(text.split()) >= max(word_counts, default=1) + _EXTRA_WORDS_OF_PROSE


def _is_never_summed(name: str) -> bool:
    return name in ("S", "period") or name.endswith("date")


def _filled_places(row: Sequence[object]) -> list[int]:
    return [place for place, cell in enumerate(row) if not is_blank(cell)]


def _is_sum(text: str) -> bool:
    return len(text) <= _LONGEST_SUM_LABEL and bool(_SUM.fullmatch(text))


def _is_remark(text: str) -> bool:
    return bool(_FOOTNOTE.match(text) or _STAMP.match(text))


def _could_continue(opening: str, cell: object) -> bool:
    """Whether a cell could be more of a sentence that a comma has split, and not a name or a value."""
    if not isinstance(cell, str):
        return False
    is_sentence = len(cell.split()) >= _WORDS_OF_A_SENTENCE
    follows_sentence = len(opening.split()) >= _WORDS_OF_A_SENTENCE
    return is_sentence or (not _DIGIT.search(cell) and (follows_sentence or cell.strip()[0].islower()))


@lru_cache(_REMEMBERED_TEXTS)
def _could_be_term(text: str) -> bool:
    """Whether a text could be a date, a period or a spot: it is no blank, dash, sum's label or remark."""
    text = text.strip()
    if text[:1].isdigit() and text[-1].isdigit():  # as spots are, which seldom repeat
        return True
    return not (is_no_price(text) or _is_sum(text) or _is_remark(text))
