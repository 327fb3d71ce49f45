"""The last trading day of a futures contract, by its exchange's rule."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from xlasian.core.dates import Month
from xlasian.desk.conventions.calendars import business_day
from xlasian.errors import OutOfRange

_CME, _ENGLAND = frozenset(["CME"]), frozenset(["GB"])
_FIRST_BRENT = Month(2016, 3)  # earlier contracts ended in the middle of the month before


@cache
def _wti(month: Month) -> int:
    """Three business days before the 25th of the month before, or four if that is none: so four before the 26th."""
    return business_day(month.plus(-1).day(26), -4, _CME)


@cache
def _refined(month: Month) -> int:
    return business_day(month.first, -1, _CME)


@cache
def _brent(month: Month) -> int:
    """The last business day of the second month before; but not the one that comes before New Year's Day."""
    if month < _FIRST_BRENT:
        raise OutOfRange(f"period needs Brent's {month}, but its rule is known from {_FIRST_BRENT}: use ASIAN_APO")
    following = month.plus(-1)
    return business_day(following.first, -2 if following.number == 1 else -1, _ENGLAND)


@cache
def _gasoil(month: Month) -> int:
    return business_day(month.day(14), -2, _ENGLAND)


class Rule(NamedTuple):
    expiry: Callable[[Month], int]
    lead: int  # months by which a contract expires before its own
    roots: tuple[str, ...]  # of its codes, on the exchange and at the vendors


RULES = {
    "WTI": Rule(_wti, 1, ("CL",)),
    "ULSD": Rule(_refined, 1, ("HO",)),
    "RBOB": Rule(_refined, 1, ("RB", "XB")),
    "Brent": Rule(_brent, 2, ("B", "BRN", "BZ", "CO", "LCO")),
    "gasoil": Rule(_gasoil, 0, ("G", "GAS", "LGO", "QS")),
}
