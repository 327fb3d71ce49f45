"""A row of a book that names a market and a period, as the arguments of ASIAN_DEAL."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from xlasian import inputs
from xlasian.calling.catalog import DEFINITIONS
from xlasian.core.dates import last_day
from xlasian.desk.book.markets import BookMarkets, key_of
from xlasian.desk.conventions import calendars, terms
from xlasian.desk.conventions.schedules import fixing_days
from xlasian.desk.deal import periods, structures
from xlasian.desk.deal.deal_market import DealInputs
from xlasian.desk.deal.deal_pricing import Deal
from xlasian.desk.deal.periods import Period
from xlasian.desk.quotes import by_label
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import months

RowCells = Callable[[str], Any]  # a row's cell under a name; None if it is blank

_DEAL, _DATED, _IN_YEARS = (DEFINITIONS[f"ASIAN_{name}"] for name in ("DEAL", "APO", "PRICE"))
_AS_GIVEN = "value_date", "forward", "sigma", "r", "past", "quote", "q", "correlation", "model", "method"
_READ_HERE = "first_date", "last_date", "K", "call_put", "holidays"
# What a market's terms settle, or only an option in years has.
_FOREIGN = {
    each.name: each
    for each in (*_IN_YEARS.parameters, *_DATED.parameters)
    if each.name not in (*_AS_GIVEN, *_READ_HERE, "pay_date")
}
_REMEMBERED = 1024  # distinct periods, and distinct structures


def _read(name: str, cell: Any) -> Any:
    return _remembered(name, cell) if cell.__hash__ else _remembered.__wrapped__(name, cell)  # a list, from Python


@lru_cache(_REMEMBERED, typed=True)
def _remembered(name: str, cell: Any) -> Any:
    return _DEAL.parameter(name).in_table(cell)


def is_deal(cell: RowCells) -> bool:
    """Beside dates of its own, or a spot, a period is only a label; as is a structure beside a strike."""
    if cell("S") is not None:
        return False
    if cell("first_date") is None:
        return cell("period") is not None
    return cell("K") is None and structures.has_strike(cell("legs"))


def deal(cell: RowCells, today: Callable[[int | None], int], markets: BookMarkets) -> Deal:
    """For one lot in each period."""
    for name, each in _FOREIGN.items():
        if cell(name) is not None and each.value(cell(name)) != each.default:
            raise BadValue(
                f"{name} is {inputs.shown(cell(name))}, which a row with a period cannot use: leave it blank"
            )
    given = {name: _DEAL.parameter(name).in_table(cell(name)) for name in _AS_GIVEN}
    market, underlying = _market(cell), cell("underlying") or cell("market")
    markets.fill(given, key_of(underlying), by_label.prices)
    if given["forward"] is None:
        raise BadValue(f"{markets.curves.lacks(underlying)}: add them, or give the row a forward")
    if given["r"] is None:
        raise _DEAL.parameter("r").missing()
    given["value_date"] = today(given["value_date"])
    spans = _spans(cell, market.calendar)
    quote, method = given.pop("quote"), given.pop("method")
    known = DealInputs(**given, market=_paid(market, spans, cell), period=spans, lots=None, swap=None)
    found = Deal(_legs(cell), known, quote, method)
    if found.needs_vols and not found.has_vols:
        lacking = f", and {markets.vols.lacks(underlying)}" if markets.vols.groups else ""
        raise BadValue(f"sigma is blank{lacking}: enter a volatility, or give curves a column of vols")
    return found


def _market(cell: RowCells) -> terms.MarketTerms:
    """`market` may name the terms of an underlying that we do not know. A row's own holidays beat the market's."""
    underlying, market = cell("underlying"), cell("market")
    if underlying is None and market is None:
        raise BadValue("underlying is blank, but a row with a period needs its market, such as WTI, index or spot")
    is_known = inputs.squeeze(str(underlying)) in terms.NAMES.known
    found = _DEAL.parameter("market").in_table(underlying if is_known or market is None else market)
    own = calendars.calendar("holidays", cell("holidays"))
    return found._replace(calendar=own) if own else found


def _spans(cell: RowCells, calendar: calendars.Calendar) -> list[Period]:
    """From `period`, with which any dates must agree; or else from the dates, as one option."""
    period, first, last = cell("period"), cell("first_date"), cell("last_date")
    if period is None:
        return periods.read("first_date and last_date", [[first, last or first]]) or []
    found = _read("period", period)
    if any(each.lots is not None for each in found):
        raise BadValue("period has lots: in a book, give them in a lots column, and a row for each size")
    start = found[0].first if first is None else months.day_or_month("first_date", first)
    end = found[-1].last if last is None else months.day_or_month("last_date", last)
    days = calendars.business_days(found[0].first, found[-1].last, calendar)
    if not np.array_equal(fixing_days([start], end, calendar), days):
        raise BadValue(f"period is {inputs.shown(period)}, but the row's dates are other days: leave one of them blank")
    return found


def _paid(market: terms.MarketTerms, spans: list[Period], cell: RowCells) -> terms.MarketTerms:
    """A row's own payment beats the market's. Its expiry must not cut the period short."""
    last = fixing_days([spans[-1].first], spans[-1].last, market.calendar)[-1]
    for name in "expiry_date", "pay_date":
        if cell(name) is not None and last_day(months.day_or_month(name, cell(name))) < last:
            raise OutOfRange(f"{name} is {inputs.shown(cell(name))}, before the last fixing of period: check them")
    if cell("pay_date") is None:
        return market
    if len(spans) > 1:
        raise BadValue("pay_date is given, but each month of period is paid on its own: leave pay_date blank")
    paid = _DATED.parameter("pay_date").value(cell("pay_date"))
    return market._replace(payment_days=len(calendars.business_days(int(last) + 1, paid, market.calendar)))


def _legs(cell: RowCells) -> structures.Structure:
    """From `legs`; or from the strike, with the type or else the structure's name."""
    legs, strike, kind = cell("legs"), cell("K"), cell("call_put")
    inputs.pass_error("legs", legs)
    if strike is None and legs is None:
        raise BadValue("legs is blank, and so is K: enter a structure such as 60/80 collar, or a strike and a type")
    if strike is None:
        found = _read("legs", legs)
    elif structures.has_strike(legs):
        raise BadValue(f"legs is {inputs.shown(legs)}, and K is given too: leave one of them blank")
    else:
        found = structures.read("legs", [[1.0, kind or _name(legs), strike]])
    assert found
    if found.is_open:
        raise BadValue("legs has a ?, but a book values trades that are done: find the strike with ASIAN_DEAL")
    # Where both are given, a type must be that of a lone option. A structure's name may be that of the whole it is in.
    other = kind if strike is None else legs if kind else None
    named = structures.SHAPES.get(structures.NAMES.known.get(inputs.squeeze(str(other)), ""))
    shapes = [term.shape for term in found.terms]
    if named and len(named.legs) == len(named.legs[0]) == 1 and len(shapes[0].legs) == 1 and shapes != [named]:
        raise BadValue(f"legs is {inputs.shown(legs)}, but the type is {inputs.shown(kind)}: correct one of them")
    return found


def _name(legs: Any) -> Any:
    """A word that says nothing but that it is one option leaves the default."""
    return "call" if legs is None or inputs.squeeze(str(legs)) in ("vanilla", "outright", "asian", "apo") else legs
