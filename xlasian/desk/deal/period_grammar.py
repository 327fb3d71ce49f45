"""The grammar of a deal's periods in one cell.

periods = item { ";" item }
item    = ( name | balance | average | day "to" day ) [ "," number "lots" ]
balance = "balmo" | "bal" name                                          Bal27, remainder of 2027, bal Mar27
average = "one average" ( "from" day "to" day | "over" name | "on" day { "," day } )

A name, such as Q2 27, gives an option for each of its months. conventions/period_names.py has its grammar.
"""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.dates import Month, month_of, months_between, to_date
from xlasian.desk.conventions import period_names
from xlasian.desk.conventions.period_names import LONGEST_NAME, MonthSpan
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import dates

MAX_PERIODS = 600
_EXAMPLES = "Mar27, Q2 27, 2H27, Cal27, Mar27-Jul27 or balmo"
_BALANCE = re.compile(r"(?:balance|bal|remainder|rest)(?: of)?(?: the)?[ .-]*(?P<name>.*)")
_THIS_MONTH = "mo", "month"
_ONE_AVERAGE = re.compile(r"one average (?P<how>from|over|on) (?P<when>.*)", re.IGNORECASE)


class Period(NamedTuple):
    """The days of one option, as serial numbers."""

    first: int
    last: int
    lots: float | None = None
    listed: tuple[int, ...] = ()  # its fixings, if they are not every business day

    @property
    def is_month(self) -> bool:
        """Whether it is all the business days of one month."""
        month = month_of(self.first)
        return (self.first, self.last) == (month.first, month.last) and not self.listed

    @property
    def label(self) -> str:
        """The period as a report names it: by its month if it is a whole one, or else by its first and last day."""
        return str(month_of(self.first)) if self.is_month else f"{to_date(self.first)} to {to_date(self.last)}"

    def by_month(self) -> list["Period"]:
        """Its part in each calendar month."""
        parts = []
        for month in months_between(month_of(self.first), month_of(self.last)):
            listed = tuple(day for day in self.listed if month.first <= day <= month.last)
            parts.append(Period(max(self.first, month.first), min(self.last, month.last), self.lots, listed))
        return parts


class Balance(NamedTuple):
    """What is left of a month or of a strip, which only a value date settles."""

    text: str
    span: MonthSpan | None  # None for the value date's own month
    lots: float | None = None

    def periods(self, value_date: int) -> list[Period]:
        """Of one month, its days from the value date on; of a strip, its months after that of the value date. Refuses
        if there are none."""
        this_month = month_of(value_date)
        first, last = self.span or (this_month, this_month)
        if first == last and value_date <= last.last:
            return [Period(max(value_date, first.first), last.last, self.lots)]
        if last <= this_month:
            raise OutOfRange(
                f"period is {inputs.shown(self.text)}, which has no month left after {this_month}: check value_date, "
                "or for the rest of that month enter balmo"
            )
        return _monthly(MonthSpan(max(first, this_month.plus(1)), last), self.lots)


WrittenPeriod = Period | Balance


def parse(name: str, cell: object) -> list[WrittenPeriod]:
    """The periods that a cell gives in words. Refuses if only some have lots."""
    if not isinstance(cell, str):  # a year, or a month such as 202703
        return list(_monthly(_span(name, cell), lots=None))
    text = " ".join(cell.split())
    periods: list[WrittenPeriod] = []
    for item in text.split(";"):
        periods += _item(name, item.strip())
        check_count(name, periods)
    if len({period.lots is None for period in periods}) > 1:
        raise BadValue(f"{name} has lots for only some of its periods: give them for each, or for none")
    return periods


def check_count(name: str, periods: Sequence[WrittenPeriod]) -> None:
    """Refuses too many periods."""
    if len(periods) > MAX_PERIODS:
        raise OutOfRange(f"{name} has {len(periods)} periods: give at most {MAX_PERIODS}")


def is_name(cell: object) -> bool:
    """Whether a cell gives periods in words."""
    if period_names.span(cell):  # even if it runs backwards, which `parse` refuses
        return True
    return isinstance(cell, str) and inputs.attempted(parse, cell) is not None


def _item(name: str, text: str) -> Sequence[WrittenPeriod]:
    """The periods of one item."""
    lots = None
    body, comma, size = text.rpartition(", ")
    if comma and size.lower().endswith((" lots", " lot")):
        text, lots = body, inputs.number(f"{name}'s lots", size.rpartition(" ")[0])
    if average := _ONE_AVERAGE.fullmatch(text):
        return [_one_average(name, average["how"].lower(), average["when"])._replace(lots=lots)]
    if balance := _balance(text):
        return [balance._replace(lots=lots)]
    if days := from_day_to_day(name, text):
        _check_in_one_month(name, text, days)
        return [days._replace(lots=lots)]
    return _monthly(_span(name, text), lots)


def _monthly(span: MonthSpan, lots: float | None) -> list[Period]:
    return [Period(month.first, month.last, lots) for month in months_between(*span)]


def _span(name: str, cell: object) -> MonthSpan:
    """The months of a name. Refuses one that is unknown, has two meanings or runs backwards."""
    stated = f"{name} is {inputs.shown(cell)}"
    span = period_names.span(cell)
    if span is None:
        if isinstance(cell, str) and (readings := period_names.readings(cell)):
            raise BadValue(f"{stated}, {readings}")
        raise BadValue(f"{stated}: enter one such as {_EXAMPLES}, or rows of first and last date")
    if span.last < span.first:
        raise OutOfRange(f"{stated}, which runs back from {span.first} to {span.last}: check its years")
    return span


def _balance(text: str) -> Balance | None:
    """The balance that a text names; None if it names none."""
    match = _BALANCE.fullmatch(text.lower()) if len(text) <= LONGEST_NAME else None
    if not match:
        return None
    if match["name"] in _THIS_MONTH:
        return Balance(text, None)
    span = period_names.span(match["name"]) or period_names.span(f"Cal {match['name']}")
    return Balance(text, span) if span and span.first <= span.last else None


def from_day_to_day(name: str, text: str) -> Period | None:
    """The one period from a date to another; None if the text is not two dates."""
    if len(text) > LONGEST_NAME:
        return None
    for start, end in period_names.halves(text):
        if dates.is_date(start) and dates.is_date(end):
            return Period(dates.day(name, start), dates.day(name, end))
    return None


def _check_in_one_month(name: str, text: str, days: Period) -> None:
    """Refuses two dates in different months, which a hedger writes for a strip and a confirmation for one option."""
    first, last = month_of(days.first), month_of(days.last)
    if first < last:
        raise BadValue(
            f"{name} is {inputs.shown(text)}, which could be a strip or one average: write {first}-{last}, or one "
            f"average from {to_date(days.first)} to {to_date(days.last)}"
        )


def _one_average(name: str, how: str, when: str) -> Period:
    """The one period that follows "one average", and the word that says `how` its days are given."""
    if how == "over":
        first, last = _span(name, when)
        return Period(first.first, last.last)
    if how == "on":
        fixings = sorted(dates.day(name, day.strip()) for day in when.split(","))
        return Period(fixings[0], fixings[-1], listed=tuple(fixings))
    if days := from_day_to_day(name, when):
        return days
    raise BadValue(f"{name} has one average from {inputs.shown(when)}: give two dates, as in 2027-03-15 to 2027-04-14")


def in_words(periods: Sequence[Period]) -> str:
    """The text that is read back as these periods. Months that follow one another with the same lots are one item."""

    def strip_of(placed: tuple[int, Period]) -> object:
        place, period = placed
        return (month_of(period.first).plus(-place), period.lots) if period.is_month else place

    items = []
    for _, placed in groupby(enumerate(periods), strip_of):
        strip = [period for _, period in placed]
        lots = strip[0].lots
        items.append(_days_in_words(strip) + ("" if lots is None else f", {lots:.15g} lots"))
    return "; ".join(items)


def _days_in_words(strip: Sequence[Period]) -> str:
    """One period, or a strip of whole months."""
    first, last = strip[0], strip[-1]
    if first.listed:
        return f"one average on {', '.join(str(to_date(day)) for day in first.listed)}"
    if not first.is_month:
        return f"one average from {first.label}"
    ends: list[Month] = sorted({month_of(first.first), month_of(last.first)})
    return " to ".join(month.in_full for month in ends)
