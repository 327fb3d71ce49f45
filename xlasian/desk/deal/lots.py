"""The reader of a deal's lots, and the matching of labelled lots to its periods.

A list is in the order of the periods. So is a Series whose labels say nothing of time, such as the numbers of its rows.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import month_of, to_date
from xlasian.desk.conventions import period_names
from xlasian.desk.deal import period_grammar
from xlasian.desk.deal.period_grammar import Period
from xlasian.errors import BadValue
from xlasian.inputs import dates, frames, lists, months

_COLUMNS = f"{lists.DAYS} period periods month months delivery", lists.LOTS  # the words of each heading
_WITHOUT_YEAR = re.compile(r"[a-z]{3,9}|[qh]\d", re.IGNORECASE)  # Mar, March, Q1
_BY_POSITION = "or pass a list in the order of the periods"

_read_list = lists.one_list(inputs.number, lists.LOTS)


class LotsLabel(NamedTuple):
    """The days that some lots are for. It has none if it names a part of any year, as Mar does."""

    text: str
    days: Period | None = None


class LabelledLots(NamedTuple):
    """Lots that each say which periods they are for."""

    labels: list[LotsLabel]
    sizes: list[float]


DealSizes = list[float] | LabelledLots


def read_lots(name: str, value: object) -> DealSizes | None:
    """Reads one number, a list, or lots labelled by month, strip or date. Refuses labels of which only some are."""
    pairs = _labelled_cells(name, value)
    labels = [_label(name, cell) for cell, _ in pairs]
    if not any(labels) and not (pairs and isinstance(value, Mapping)):
        return _read_list(name, value)

    for label, (cell, _) in zip(labels, pairs, strict=True):
        if label is None:
            raise _unknown_label(name, cell)
    sizes = inputs.filled(name, [[size] for _, size in pairs], inputs.number)
    return LabelledLots([label for label in labels if label], [size for [size] in sizes])


def _labelled_cells(name: str, value: object) -> Sequence[Sequence[object]]:
    """Each label and its cell, from a Series, a dict, columns of period and lots, or a frame of one row or column."""
    if not frames.is_pandas(value) and not isinstance(value, Mapping):
        return []
    header, *body = frames.as_table(name, value)
    if len(header) == len(_COLUMNS) and (places := lists.header_places(header, _COLUMNS)):
        return [[row[place] for place in places] for row in body]
    if isinstance(value, Mapping):
        return list(value.items())
    if frames.is_frame(value) and len(value) == 1 and any(_label(name, cell) for cell in frames.column_names(value)):
        return list(zip(frames.column_names(value), frames.body(value)[0], strict=True))
    return frames.labelled_values(value) or []


def _label(name: str, cell: object) -> LotsLabel | None:
    """What a label says of time; None if it says nothing. Refuses a futures contract, which is no month of fixings."""
    if isinstance(cell, tuple):  # of an index with levels: a year and a month, or a month beside other things
        candidates = ["-".join(map(str, cell)), *cell]
        return next(filter(None, (_label(name, candidate) for candidate in candidates)), None)

    cell = frames.period_as_text(cell)
    if month := months.named(cell):
        return LotsLabel(str(month), Period(month.first, month.last))
    if dates.is_date(cell):
        day = dates.day(name, cell)
        return LotsLabel(str(to_date(day)), Period(day, day))
    if not isinstance(cell, str):
        return None
    if days := _named_days(cell) or period_grammar.from_day_to_day(name, cell):
        return LotsLabel(cell, days)
    if _WITHOUT_YEAR.fullmatch(cell) and _named_days(f"{cell} {months.YEARS.start}"):
        return LotsLabel(cell)
    if (code := months.coded(cell)) and code.root:
        raise _unknown_label(name, cell)
    return None


def _named_days(text: str) -> Period | None:
    """All the days of the months that a text names; None if it names none."""
    span = period_names.span(text)
    return Period(span.first.first, span.last.last) if span else None


def _unknown_label(name: str, cell: object) -> BadValue:
    return BadValue(
        f"{name} has the label {inputs.shown(cell)}: label each by a month such as Mar27, a strip or a date, "
        f"{_BY_POSITION}"
    )


def in_order(lots: LabelledLots, periods: Sequence[Period]) -> list[float]:
    """The lots of each period. Refuses a period that has no label or several, and a label that has no period.

    Labels that fit the periods one by one are taken as they come, so that a period may be repeated.
    """
    labels = [_widened(label, periods) for label in lots.labels]
    if len(labels) == len(periods) and all(map(_fits, labels, periods)):
        return lots.sizes

    places = [_place_of(period, labels) for period in periods]
    for place, label in enumerate(labels):
        if place not in places:
            raise BadValue(f"lots has {label.text}, which is not among the periods: leave it out, or add it to period")
    return [lots.sizes[place] for place in places]


def _widened(label: LotsLabel, periods: Sequence[Period]) -> LotsLabel:
    """The label; or its whole month, if it is a date in no period, as the 1st is to the balance of a month."""
    if label.days is None or label.days.first < label.days.last:
        return label
    if any(_fits(label, period) for period in periods):
        return label
    month = month_of(label.days.first)
    return label._replace(days=Period(month.first, month.last))


def _fits(label: LotsLabel, period: Period) -> bool:
    """Whether a label is a date in the period, or holds all of it."""
    days = label.days or _named_days(f"{label.text} {month_of(period.first).year}")
    if days is None:
        return False
    if days.first == days.last:
        return period.first <= days.first <= period.last
    return days.first <= period.first and period.last <= days.last


def _place_of(period: Period, labels: Sequence[LotsLabel]) -> int:
    """The place of the one label that fits a period. Refuses none, and several."""
    places = [place for place, label in enumerate(labels) if _fits(label, period)]
    if not places:
        raise BadValue(f"lots has nothing for {period.label}: add it, as 0 if there are none, {_BY_POSITION}")
    if len(places) > 1:
        first, second = (labels[place].text for place in places[:2])
        raise BadValue(f"lots has both {first} and {second} for {period.label}: keep one, {_BY_POSITION}")
    return places[0]
