"""A market's terms: what is averaged, on which days, and when it is paid.

docs/sources.md says which of the built-in terms were confirmed, and where.
"""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.desk.conventions import calendars, market_names
from xlasian.desk.conventions.calendars import Calendar
from xlasian.desk.conventions.expiries import EXPIRY_RULES
from xlasian.errors import BadValue
from xlasian.inputs import Rows, Words, frames, lists, written_units

EVE = 0.5  # days; a contract that is not used on its last trading day ends between that day and the one before
_MOST_DAYS = 250  # to a prompt or a payment: a year's business days
_LETTERS_IN_A_CURRENCY = 3


class Averaged(StrEnum):
    """What a market averages, which decides what its forwards are quoted by."""

    FUTURES = "futures"  # by contract
    INDEX = "index"  # by month, as swap prices that include the fixed days
    SPOT = "spot"  # by date, with lines between


class OnExpiryDay(StrEnum):
    """The futures contract that fixes on a last trading day."""

    EXPIRING = "expiring"
    NEXT = "next"


class HedgeSettles(StrEnum):
    """When the gains of the futures or forwards that hedge a deal are paid."""

    DAILY = "daily"
    AT_MATURITY = "at maturity"


class MarketTerms(NamedTuple):
    """The conventions that a market's name stands for."""

    averages: Averaged
    calendar: Calendar = calendars.WEEKDAYS
    expiry: str = ""  # the market whose expiry rule applies, if any does
    on_expiry_day: OnExpiryDay = OnExpiryDay.EXPIRING
    prompt_days: int = 0  # business days from a spot's fixing to its delivery
    payment_days: int = 0  # business days from the last fixing to the payment
    margined: bool = False  # if so, nothing is discounted
    lot: float = 1.0  # units in a lot
    hedge_settles: HedgeSettles = HedgeSettles.DAILY
    unit: str = ""  # the measure that is priced and that a lot counts, such as bbl
    currency: str = ""
    name: str | None = None  # as ASIAN_MARKET lists it; None for a user's own terms. It is no term, and has no row


def _futures(
    expiry: str, calendar: str, lot: float, unit: str, on_expiry_day: OnExpiryDay = OnExpiryDay.EXPIRING
) -> MarketTerms:
    holidays = frozenset([calendar])
    return MarketTerms(Averaged.FUTURES, holidays, expiry, on_expiry_day, lot=lot, unit=unit, currency="USD")


def _lme_metal(tonnes: float) -> MarketTerms:
    return MarketTerms(
        Averaged.SPOT,
        frozenset(["LME"]),
        prompt_days=2,
        payment_days=2,
        lot=tonnes,
        hedge_settles=HedgeSettles.AT_MATURITY,
        unit="t",
        currency="USD",
    )


def _in_swaps(futures: MarketTerms) -> MarketTerms:
    return MarketTerms(Averaged.INDEX, futures.calendar, lot=futures.lot, unit=futures.unit, currency=futures.currency)


_FUTURES = {
    "WTI": _futures("WTI", "CME", lot=1000.0, unit="bbl"),
    "ULSD": _futures("ULSD", "CME", lot=42_000.0, unit="gal"),
    "RBOB": _futures("RBOB", "CME", lot=42_000.0, unit="gal"),
    "Brent": _futures("Brent", "ICE", lot=1000.0, unit="bbl", on_expiry_day=OnExpiryDay.NEXT),
    "gasoil": _futures("gasoil", "ICE", lot=100.0, unit="t", on_expiry_day=OnExpiryDay.NEXT),
}
_BUILT_IN = {  # market_names.py has their other names
    **_FUTURES,
    "LME copper": _lme_metal(tonnes=25.0),
    "LME aluminium": _lme_metal(tonnes=25.0),
    "LME zinc": _lme_metal(tonnes=25.0),
    "LME lead": _lme_metal(tonnes=25.0),
    "LME nickel": _lme_metal(tonnes=6.0),
    "LME tin": _lme_metal(tonnes=5.0),
    "iron ore": MarketTerms(Averaged.INDEX, frozenset(["SGX"]), lot=100.0, unit="t", currency="USD"),
    "freight": MarketTerms(Averaged.INDEX, frozenset(["Baltic"]), unit=written_units.DAY, currency="USD"),
    "index": MarketTerms(Averaged.INDEX),
    "spot": MarketTerms(Averaged.SPOT),
    **{market_names.swaps_of(name): _in_swaps(futures) for name, futures in _FUTURES.items()},
}
MARKETS = {name: terms._replace(name=name) for name, terms in _BUILT_IN.items()}


class _TermRow(NamedTuple):
    """How one row of a table of terms is read."""

    field: str  # of MarketTerms
    read: inputs.Reader[object]
    only_for: Averaged | None = None  # any other market must leave it at its default


def _business_day_count(name: str, value: object) -> int:
    """Reads a whole number of business days, up to a year's."""
    read_in_range = inputs.within(0, _MOST_DAYS, f"enter business days, up to {_MOST_DAYS}")
    read_whole = inputs.whole(0)
    return read_whole(name, read_in_range(name, value))


def _market_with_rule(name: str, value: object) -> str:
    """Reads any name of a market that has an expiry rule."""
    named = market_names.product(str(value))
    read_listed_name = Words(*EXPIRY_RULES)
    return read_listed_name(name, named.market if named and named.market in EXPIRY_RULES else value)


def _measure(name: str, value: object) -> str:
    """Reads one measure, such as bbl or tonnes."""
    unit = written_units.alone(f"per {value}") or written_units.NO_UNIT
    if unit.every == written_units.DAY:
        return written_units.DAY
    if not unit.measure or unit != written_units.Unit(measure=unit.measure):
        inputs.refuse_excel_error(name, value)
        raise BadValue(f"{name} is {inputs.shown(value)}: enter one such as bbl, gal, t or lb, or leave it blank")
    return unit.measure


def _currency(name: str, value: object) -> str:
    """Reads a currency's code."""
    inputs.refuse_excel_error(name, value)
    code = str(value).strip().upper()
    if len(code) != _LETTERS_IN_A_CURRENCY or not code.isalpha():
        raise BadValue(f"{name} is {inputs.shown(value)}: enter a code such as USD, or leave it blank")
    return code


_ROWS_BY_FORMS = {  # by a term's name and its other forms
    "averages|average": _TermRow("averages", Words("futures|future", "index", "spot", kind=Averaged)),
    "calendar|holidays": _TermRow("calendar", calendars.calendar),
    "expiry": _TermRow("expiry", _market_with_rule, only_for=Averaged.FUTURES),
    "on expiry day": _TermRow("on_expiry_day", Words("expiring", "next", kind=OnExpiryDay), only_for=Averaged.FUTURES),
    "prompt days": _TermRow("prompt_days", _business_day_count, only_for=Averaged.SPOT),
    "payment days": _TermRow("payment_days", _business_day_count),
    "margined": _TermRow("margined", inputs.flag),
    "lot|lot size": _TermRow("lot", inputs.within(1e-100, 1e100, "enter the units in a lot, above 0")),
    "hedge settles": _TermRow("hedge_settles", Words("daily", "at maturity|maturity", kind=HedgeSettles)),
    "unit": _TermRow("unit", _measure),
    "currency": _TermRow("currency", _currency),
}
_TERM_NAMES = Words(*_ROWS_BY_FORMS)
_TERM_ROWS = dict(zip(_TERM_NAMES.choices, _ROWS_BY_FORMS.values(), strict=True))
_HEADER_WORDS = "term terms name measure", "value values"  # that may head each of the two columns


def read(name: str, value: object) -> MarketTerms | None:
    """Reads a market's name, or rows of term and value."""
    if isinstance(value, str):
        return _of_name(name, value)
    rows = inputs.without_blank_rows(inputs.trimmed(_as_pairs(value)))
    if not rows:
        return None
    if len(rows) == len(rows[0]) == 1:
        return _of_name(name, rows[0][0])
    if len(rows[0]) != 2:
        raise BadValue(f"{name} is {len(rows)} by {len(rows[0])}: give a name, or two columns of term and value")
    has_header = lists.header_places(rows[0], _HEADER_WORDS) is not None
    terms = _of_rows(name, rows[1:] if has_header else rows)
    _check_terms_apply(name, terms)
    return terms


def _of_name(name: str, value: object) -> MarketTerms:
    """The terms of the market that has this name. Refuses one that is none of ours."""
    if named := market_names.product(str(value)):
        return MARKETS[named.market]
    inputs.refuse_excel_error(name, value)
    raise market_names.refusal(name, value)


def _of_rows(name: str, rows: Rows) -> MarketTerms:
    """The terms in rows of term and value, where a blank value leaves the default. Refuses a term that comes twice, and
    rows that do not say what is averaged."""
    by_field: dict[str, Any] = {}
    for label, cell in rows:
        term = _TERM_NAMES(f"a term of {name}", label)
        field, read_value, _ = _TERM_ROWS[term]
        if field in by_field:
            raise BadValue(f"{name} gives {term} twice: keep one")
        by_field[field] = None if inputs.is_blank(cell) else read_value(f"{name}'s {term}", cell)
    stated = {field: value for field, value in by_field.items() if value is not None}
    if "averages" not in stated:
        raise BadValue(f"{name} does not say what it averages: add a row of averages and futures, index or spot")
    return MarketTerms(**stated)


def _check_terms_apply(name: str, terms: MarketTerms) -> None:
    """Refuses a term that means nothing for what the market averages, such as an index's expiry."""
    for term, (field, _, only_for) in _TERM_ROWS.items():
        applies = only_for is None or only_for == terms.averages
        if not applies and getattr(terms, field) != MarketTerms._field_defaults[field]:
            raise BadValue(
                f"{name} gives {term}, which is only for {only_for}, but averages {terms.averages}: check them"
            )


def _as_pairs(value: object) -> object:
    """Rows of term and value, from a dict, a Series, or a frame such as `xlasian.market` returns; or else the value."""
    if (pairs := frames.labelled_values(value)) is not None:
        return [[term, None if inputs.is_no_price(cell) else cell] for term, cell in pairs]
    if isinstance(value, Mapping):
        return [[term, cell] for term, cell in value.items()]
    return value


def are_several(value: object) -> bool:
    """Whether a range holds markets' names, each for a price of its own."""
    cells = [cell for row in inputs.as_block(value) for cell in row if not inputs.is_blank(cell)]
    if len(cells) < 2 or not all(isinstance(cell, str) for cell in cells):
        return False
    return market_names.product(cells[0]) is not None


def as_rows(terms: MarketTerms) -> Rows:
    """A market's terms as rows of term and value, which `read` takes back."""
    by_field = terms._asdict() | {"calendar": calendars.as_text(terms.calendar)}
    return [[term, by_field[row.field]] for term, row in _TERM_ROWS.items()]
