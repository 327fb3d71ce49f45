"""ASIAN_APO's `roll`, which says what a row of forward is. A deal takes the same from its market's terms."""

from enum import StrEnum

import numpy as np

from xlasian.core.dates import month_of
from xlasian.core.units import Array
from xlasian.desk.conventions.terms import EVE, Averaged
from xlasian.desk.quotes.quote_table import QuoteTable, RowsByDay
from xlasian.errors import BadValue
from xlasian.inputs import Words

_NEVER_EXPIRES = np.array([np.inf])


class Roll(StrEnum):
    """What a row of forward is."""

    FUTURES = "futures"  # a contract, used up to and including its date
    CURVE = "curve"  # a point, with lines between
    MONTHS = "months"  # a month's swap price, fixed days included
    BEFORE_EXPIRY = "before expiry"  # a contract, used up to the day before its date


class BlankRoll(StrEnum):
    """The default. It prints as futures and equals that word, but is another object, so that rows which could be months
    are refused unless the word was typed."""

    FUTURES = "futures"


BLANK = BlankRoll.FUTURES
ROLLS = Words(
    "futures|future",
    "curve",
    "months|month|monthly|swaps|monthly swaps",
    "before expiry|day before expiry|next on expiry",
    kind=Roll,
)


def averaged(roll: Roll | BlankRoll, rows: RowsByDay) -> Averaged:
    """What a market with this roll averages. A curve of one row has no line to draw, and so is one contract."""
    if roll is Roll.MONTHS:
        return Averaged.INDEX
    if roll is Roll.CURVE and len(rows.days) > 1:
        return Averaged.SPOT
    return Averaged.FUTURES


def laid_out(forward: float | QuoteTable, roll: Roll | BlankRoll) -> RowsByDay:
    """The rows of forward, each at the last day that it serves, or on a curve at its own. One price is a contract that
    never expires."""
    if not isinstance(forward, QuoteTable):
        return RowsByDay(_NEVER_EXPIRES, np.array([forward]))
    rows = forward.by_day
    if roll is Roll.MONTHS:
        return rows._replace(days=_month_ends(rows.days))
    _check_not_months(forward, roll)
    if roll is Roll.BEFORE_EXPIRY:
        return rows._replace(days=rows.days - EVE)
    return rows


def _month_ends(days: Array) -> Array:
    """The last day of each row's month. Refuses two rows in one month."""
    ends = np.array([month_of(day).last for day in days.tolist()], float)
    steps = np.diff(ends)
    if not steps.all():
        raise BadValue(f"forward has two rows for {month_of(ends[steps.argmin()])}: keep one")
    return ends


def _check_not_months(forward: QuoteTable, roll: Roll | BlankRoll) -> None:
    """Refuses rows that are labelled by month; and, if roll is blank, rows that could be."""
    if not forward.is_by_date:
        typed = "blank" if roll is BLANK else roll
        raise BadValue(
            f"roll is {typed}, but forward has months: use roll months if they are monthly swaps, or give each futures "
            "contract's last trading day"
        )
    if roll is BLANK and forward.is_on_the_first:
        raise BadValue(
            "roll is blank, and every row of forward falls on the 1st, so it could be a month's swap price or a "
            "contract's expiry: set roll to months, or to futures or curve"
        )
