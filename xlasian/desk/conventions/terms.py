"""A market's terms: what is averaged, on which days, and when it is paid. docs/deals.md gives each one's source."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.calendars import Calendar
from xlasian.desk.conventions.expiries import RULES
from xlasian.errors import BadValue
from xlasian.inputs import Rows, Words, frames, lists

_MOST_DAYS = 250  # to a prompt or a payment: a year's


class MarketTerms(NamedTuple):
    averages: str  # futures, index or spot
    calendar: Calendar = calendars.WEEKDAYS
    expiry: str = ""  # the market whose rule applies
    on_expiry_day: str = "expiring"
    prompt_days: int = 0
    payment_days: int = 0
    margined: bool = False
    lot: float = 1.0


def _futures(name: str, calendar: str, lot: float, on_expiry_day: str = "expiring") -> MarketTerms:
    return MarketTerms("futures", frozenset([calendar]), name, on_expiry_day, lot=lot)


def _metal(tonnes: float) -> MarketTerms:
    return MarketTerms("spot", frozenset(["LME"]), prompt_days=2, payment_days=2, lot=tonnes)


_BUILT_IN = {
    "WTI|CL|NYMEX WTI|WTI crude": _futures("WTI", "CME", 1000.0),
    "ULSD|HO|heating oil|NYMEX ULSD": _futures("ULSD", "CME", 42_000.0),
    "RBOB|RB|NYMEX RBOB": _futures("RBOB", "CME", 42_000.0),
    "Brent|ICE Brent|Brent crude": _futures("Brent", "ICE", 1000.0, "next"),
    "gasoil|ICE gasoil|LS gasoil|low sulphur gasoil": _futures("gasoil", "ICE", 100.0, "next"),
    "LME copper|LME Cu": _metal(25.0),
    "LME aluminium|LME aluminum": _metal(25.0),
    "LME zinc": _metal(25.0),
    "LME lead": _metal(25.0),
    "LME nickel": _metal(6.0),
    "LME tin": _metal(5.0),
    "iron ore|SGX iron ore": MarketTerms("index", frozenset(["SGX"]), lot=100.0),
    "freight|dry freight|FFA": MarketTerms("index", frozenset(["Baltic"])),
    "index": MarketTerms("index"),
    "spot": MarketTerms("spot"),
}
NAMES = Words(*_BUILT_IN)
MARKETS = dict(zip(NAMES.choices, _BUILT_IN.values(), strict=True))


def _days(name: str, value: Any) -> int:
    return inputs.whole(0)(name, inputs.within(0, _MOST_DAYS, f"enter business days, up to {_MOST_DAYS}")(name, value))


_READERS: dict[str, inputs.Reader[Any]] = {
    "averages": Words("futures|future", "index", "spot"),
    "calendar": calendars.calendar,
    "expiry": Words(*(forms for forms in _BUILT_IN if forms.partition("|")[0] in RULES)),
    "on expiry day": Words("expiring", "next"),
    "prompt days": _days,
    "payment days": _days,
    "margined": inputs.flag,
    "lot": inputs.within(1e-100, 1e100, "enter the units in a lot, above 0"),
}
_OTHER_FORMS = {"averages": "|average", "calendar": "|holidays", "lot": "|lot size"}
_TERMS = Words(*(term + _OTHER_FORMS.get(term, "") for term in _READERS))
_ONLY_FOR = {"expiry": "futures", "on expiry day": "futures", "prompt days": "spot"}
_COLUMNS = "term terms name measure", "value values"


def read(name: str, value: Any) -> MarketTerms | None:
    """A reader of a market's name, or of rows of term and value."""
    if isinstance(value, str):
        return MARKETS[NAMES(name, value)]
    rows = inputs.without_blank_rows(inputs.trimmed(_as_pairs(value)))
    if not rows:
        return None
    if len(rows) == len(rows[0]) == 1:
        return MARKETS[NAMES(name, rows[0][0])]
    if len(rows[0]) != 2:
        raise BadValue(f"{name} is {len(rows)} by {len(rows[0])}: give a name, or two columns of term and value")
    given: dict[str, Any] = {}
    for term, cell in rows[bool(lists.header_places(rows[0], _COLUMNS)) :]:
        if (term := _TERMS(f"a term of {name}", term)) in given:
            raise BadValue(f"{name} gives {term} twice: keep one")
        given[term] = None if inputs.is_blank(cell) else _READERS[term](f"{name}'s {term}", cell)
    if not given.get("averages"):
        raise BadValue(f"{name} does not say what it averages: add a row of averages and futures, index or spot")
    terms = MarketTerms(**{term.replace(" ", "_"): found for term, found in given.items() if found is not None})
    for term, kind in _ONLY_FOR.items():
        field = term.replace(" ", "_")
        if terms.averages != kind and getattr(terms, field) != MarketTerms._field_defaults[field]:
            raise BadValue(f"{name} gives {term}, which is only for {kind}, but averages {terms.averages}: check them")
    return terms


def _as_pairs(value: Any) -> Any:
    """Python's forms of them, among which is what `xlasian.market` returns."""
    if frames.is_frame(value) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if frames.is_series(value):
        return [[term, None if inputs.is_no_price(cell) else cell] for term, cell in value.items()]
    return list(map(list, value.items())) if isinstance(value, Mapping) else value


def are_several(value: Any) -> bool:
    """Whether a range holds names, each for a price of its own."""
    rows = inputs.as_block(value)
    cells = [cell for row in rows for cell in row if not inputs.is_blank(cell)]
    return len(cells) > 1 and all(isinstance(cell, str) for cell in cells) and _is_name(cells[0])


def _is_name(cell: str) -> bool:
    return inputs.squeeze(cell) in NAMES.known


def as_rows(terms: MarketTerms) -> Rows:
    """As `read` takes them."""
    values = terms._asdict() | {"calendar": calendars.named(terms.calendar)}
    return [[term, values[term.replace(" ", "_")]] for term in _READERS]
