"""What each column of dates or months is for, in a table of forwards or of vols.

One labels the rows. Another may say as of when they were taken, and another may repeat the label as a month. Headings
do not settle which is which: Date may be any of them, and Settlement Date may be the day's or the contract's last.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import starmap
from typing import NamedTuple

from xlasian.core.dates import Month, month_of
from xlasian.desk.quotes import labels, tenors
from xlasian.inputs import dates, is_blank, months, mostly, squeeze
from xlasian.inputs.as_of_dates import AS_OF, MONTH, possible_days
from xlasian.inputs.headers import RankedColumn, Spelling, Vocabulary
from xlasian.inputs.table import Records
from xlasian.inputs.values import comparable
from xlasian.inputs.words import heading_words

_BARE_HEADINGS = "date", "dates"
_AS_OF_WORDS = {"as", "asof", "cob", "trade", "tradedate", "business", "biz", "curve", "valuation"}
_DATE_WORDS = {"date", "day", "dt", "time", "timestamp", "updated", "as", "asof", "cob", "tradedate"}
# A column with one of these words is about the contract, or about another day's prices.
_NOT_AS_OF_WORDS = {
    *("first", "final", "listed", "listing", "start", "end", "notice", "expiry", "expiration", "exp", "delivery"),
    *("pay", "payment", "prior", "prev", "previous", "next", "open", "high", "low", "volume", "oi", "interest", "size"),
}
_RANK_OF_SYMBOLS = 99  # after every heading for a label
_MONTHS_BEFORE_A_CURVE = 24  # within which a bare number could be the day on which the curve was taken


class _AsOfCandidate(NamedTuple):
    """A column that could say when the rows were taken. Of several, the one that sorts last does."""

    parts_repeats: bool  # whether some label has rows of several of its dates
    is_so_headed: bool
    leftness: int  # its place, negated


def settled(quotes: Records, vocabulary: Vocabulary) -> dict[int, Spelling | None]:
    """What the cells show some columns to be, by their places, for `Vocabulary.columns`."""
    ranked = _ranked(quotes, vocabulary, "date")
    underlyings = _ranked(quotes, vocabulary, "underlying")[:1]
    symbols = [column for column in underlyings if column.rank and _has_codes(quotes, column.place)]  # such as CLH7
    underlying_place = underlyings[0].place if underlyings and not symbols else None
    code_place = symbols[0].place if symbols else None
    ranked += [column._replace(rank=_RANK_OF_SYMBOLS) for column in symbols]

    unknown = [place for place, heading in enumerate(quotes.header) if not vocabulary.spelling(heading)]
    if len(ranked) < 2 and not unknown:  # as in most tables, which leaves nothing to settle
        return {}

    of_labels = [column for column in ranked if _has_labels(quotes, column.place)] or ranked
    meanings: dict[int, Spelling | None] = {column.place: None for column in ranked if column not in of_labels}
    bare = [column.place for column in of_labels[:1] if is_bare_heading(quotes.header[column.place])]
    if bare and len(of_labels) > 1 and _is_as_of_and_no_label(quotes, bare[0], of_labels[1].place, underlying_place):
        meanings[of_labels.pop(0).place] = None
        unknown += bare
    if not of_labels:
        return meanings

    label, beside = _label_and_month(quotes, of_labels)
    if beside and beside.place != code_place:
        meanings[beside.place] = Spelling(MONTH, 0)
    if (place := as_of_place(quotes, unknown, label.place, underlying_place)) is not None:
        meanings[place] = Spelling(AS_OF, 0)
    return meanings


def as_of_place(quotes: Records, places: Iterable[int], label_place: int, underlying_place: int | None) -> int | None:
    """The one of these places whose column says when the rows were taken; None if none does."""
    candidates = []
    for place in places:
        words = set(heading_words(quotes.header[place]))
        if not words.isdisjoint(_NOT_AS_OF_WORDS) or not _has_days(quotes, place, label_place):
            continue
        pairing = _Pairing(quotes, place, label_place, underlying_place)
        is_so_headed = is_as_of_heading(quotes.header[place])
        if is_so_headed or pairing.parts_repeats or pairing.is_shared or pairing.is_long_before():
            candidates.append(_AsOfCandidate(pairing.parts_repeats, is_so_headed, -place))
    return -max(candidates).leftness if candidates else None


def is_bare_heading(heading: object) -> bool:
    """Whether a heading says only that its cells are dates."""
    return squeeze(str(heading)) in _BARE_HEADINGS


def is_as_of_heading(heading: object) -> bool:
    """Whether a heading says that its dates are those on which the rows were taken."""
    words = heading_words(heading)
    return not _AS_OF_WORDS.isdisjoint(words) and _NOT_AS_OF_WORDS.isdisjoint(words) and "last" not in words


class _Pairing:
    """How the dates in one column go with the labels in another, within each underlying."""

    def __init__(self, quotes: Records, place: int, label_place: int, underlying_place: int | None) -> None:
        labels_by_date = defaultdict(set)
        dates_by_label = defaultdict(set)
        self._pairs = set()
        for row in quotes.rows:
            if is_blank(row[place]) or is_blank(row[label_place]):
                continue
            day, label = comparable(row[place]), comparable(row[label_place])
            underlying = None if underlying_place is None else comparable(row[underlying_place])
            labels_by_date[underlying, day].add(label)
            dates_by_label[underlying, label].add(day)
            self._pairs.add((day, label))

        is_constant = len({day for day, _ in self._pairs}) == 1 and len(self._pairs) > 1
        shared_pairs = (
            (day, label) for (_, day), shared in labels_by_date.items() if len(shared) > 1 for label in shared
        )
        self.is_shared = is_constant or any(starmap(_is_before, shared_pairs))  # a month and its quarter end together
        self.parts_repeats = any(len(days) > 1 for days in dates_by_label.values())

    def is_long_before(self) -> bool:
        """Whether every date is too early to be one of its own label's, or has a label that is no time at all."""
        for day_cell, label_cell in self._pairs:
            label = labels.in_cell(label_cell)
            days = [day for day in possible_days(day_cell) if day]
            if label is None and dates.is_date(label_cell):  # whose day and month are in an order not yet known
                return False
            if label is not None and not all(labels.is_long_before(day, label) for day in days):
                return False
        return bool(self._pairs)


def _is_before(day_cell: object, label_cell: object) -> bool:
    """Whether a date could be before its label starts."""
    label = labels.in_cell(label_cell)
    earliest = min(filter(None, possible_days(day_cell)), default=None)
    if label is None or earliest is None:
        return True
    return earliest < (label if isinstance(label, int) else labels.first_month(label, month_of(earliest)).first)


def _is_as_of_and_no_label(quotes: Records, place: int, rival_place: int, underlying_place: int | None) -> bool:
    """Whether a column that is headed only Date cannot label the rows, while its rival can."""
    pairing = _Pairing(quotes, place, rival_place, underlying_place)
    are_tenors = mostly(map(tenors.named, quotes.sample(rival_place)))  # beside which the dates may be their ends
    return pairing.is_shared or (not are_tenors and _has_labels(quotes, rival_place) and pairing.is_long_before())


def _label_and_month(quotes: Records, columns: list[RankedColumn]) -> tuple[RankedColumn, RankedColumn | None]:
    """The column that labels the rows, and any other that has their months. Of two that rank alike, days label."""
    of_months = [column for column in columns if mostly(map(_is_month_or_code, quotes.sample(column.place)))]
    label = min(columns, key=lambda column: (column.rank, column in of_months))
    return label, next((column for column in of_months if column != label), None)


def _ranked(quotes: Records, vocabulary: Vocabulary, name: str) -> list[RankedColumn]:
    """The columns that are headed for a name, the likeliest first."""
    spellings = enumerate(map(vocabulary.spelling, quotes.header))
    return sorted(RankedColumn(each.rank, place) for place, each in spellings if each and each.name == name)


def _has_codes(quotes: Records, place: int) -> bool:
    return mostly(map(months.coded, quotes.sample(place)))


def _has_labels(quotes: Records, place: int) -> bool:
    """Whether any of a column's first cells could label a row."""
    return any(dates.is_date(cell) or labels.in_cell(cell) or tenors.named(cell) for cell in quotes.sample(place))


def _has_days(quotes: Records, place: int, label_place: int) -> bool:
    """Whether a column holds days. Unless its heading says so, bare numbers must repeat, and be days shortly
    before the labels."""
    sample = quotes.sample(place)
    if not _DATE_WORDS.isdisjoint(heading_words(quotes.header[place])):
        return any(any(possible_days(cell)) for cell in sample)
    if mostly(map(dates.is_date, sample)):
        return True
    row_labels = list(filter(None, map(labels.in_cell, quotes.sample(label_place))))

    def is_day_of_curve(cell: object) -> bool:
        if not (day := possible_days(cell).day_first) or not row_labels:
            return False
        month = month_of(day)
        first_month = labels.first_month(row_labels[0], month)
        return first_month.plus(-_MONTHS_BEFORE_A_CURVE) <= month <= first_month

    return len(set(map(comparable, sample))) < len(sample) and all(map(is_day_of_curve, sample))


def _is_month_or_code(cell: object) -> bool:
    return isinstance(labels.in_cell(cell), Month | months.ContractCode)
