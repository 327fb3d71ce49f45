"""The columns of a table of trades, by the names that desks give them."""

import re
from functools import partial
from typing import Any

from xlasian import inputs
from xlasian.calling.catalog import DEFINITIONS
from xlasian.desk.book import other_terms
from xlasian.desk.book.deal_rows import is_deal
from xlasian.desk.book.sizes import SIDES, SIZES
from xlasian.desk.deal import periods
from xlasian.desk.quotes import smile_tables, vendors
from xlasian.errors import BadValue
from xlasian.inputs import headers, months, notes, squeeze, table
from xlasian.inputs.headers import Spelling, Vocabulary
from xlasian.inputs.table import Records

DATED, IN_YEARS = DEFINITIONS["ASIAN_APO"], DEFINITIONS["ASIAN_PRICE"]
_SPELLINGS = {
    "id": "trade id|trade|deal id|deal",
    "K": "strike|strike price > strike level|exercise price",
    "sigma": "vol|volatility",
    "S": "spot|spot price",
    "r": "rate|interest rate > risk free rate|discount rate",
    "q": "yield|dividend|dividend yield|foreign rate > div|div yield|dividend rate|convenience yield",
    "T": "years|expiry|maturity",
    "call_put": "type|option type|call/put|put/call|put call|cp|c/p"
    "> p/c|pc|cap/floor|floor/cap|cap floor|call or put|put or call|cap or floor|opt type|right"
    "|c or p|call/put flag|put/call flag",
    "style": "exercise > option style|exercise style|exercise type",
    "value_date": "valuation date > val date|as of|as of date|cob|cob date",
    "first_date": "start date > first fixing|first fixing date|averaging start|averaging start date|avg start"
    "|average start|pricing start|period start|start month|first month|from|effective date",
    "last_date": "end date > last fixing|last fixing date|averaging end|averaging end date|avg end|average end"
    "|pricing end|period end|end month|last month|end|to|termination date",
    "expiry_date": "> expiration|expiration date|exp date|exp|option expiry|expires|expiry dt"
    "> exercise date > maturity date",
    "pay_date": "payment date > settlement date|settle date|settlement|payment|cash settlement date|settles|pay day"
    "|settlement dt|settle dt|payment dt|pay dt",
    "holidays": "calendar|holiday > holiday calendar|pricing calendar|fixing calendar",
    "forward": "fwd|forward price",
    "correlation": "corr",
    "quote": "premium",
    "underlying": "> commodity > product > asset|ticker|symbol|underlier|index",
    "market": ">",
    "period": "> pricing period|averaging period|delivery period|tenor|term > month|contract month|pricing month",
    "legs": "> structure",
    "side": "> buy/sell|b/s|bs|buy sell|buy or sell|sell/buy|long/short|l/s|long short|long or short|bought/sold"
    "|bought or sold|purchase/sale|our side|trade side > direction > sign",
    "quantity": "qty",
    "volume": "> position|size|units|total volume|trade size|net position|notional quantity|notional volume"
    "|total quantity|barrels|bbl|bbls|tonnes|tons|mt|gallons|mmbtu|mwh|ounces|tonnage|shares|pos|notional qty",
    "notional": "> nominal|notional amount > amount",
    "lots": "> lot|contracts|no of lots|no. of lots|number of lots|# lots|num lots|no of contracts|no. of contracts"
    "|number of contracts|# contracts",
    "lot_size": "> contract size|size per lot|units per lot|units/lot|lot units|contract multiplier|multiplier",
    "unit": "> uom|unit of measure|quantity unit|qty unit|volume unit",
}
# Columns of a desk's own, which a rule for misspellings would take for ours.
_OWN = (
    "trade date|deal date|entry date|booking date|premium date|trader|trade type|deal type|product type|status|state"
    "|date|notes|note|sales|site|slot|desk|book|broker|currency|ccy|price|value|delta|gamma|vega|theta|rho|mtm"
    "|implied vol|contract|account|source|model price|start time|market value|market price|settlement type"
    "|premium ccy|expiry cut|expired|exercised|fx rate"
)
TRADES = Vocabulary(
    dict.fromkeys(("id", "K", "sigma", *DATED.positions, *IN_YEARS.positions), "") | _SPELLINGS,
    priced=("S", "K", "forward", "quote"),
    counted=(*SIZES, "lot_size"),
    labels=("period", "underlying"),
    own=_OWN,
)
VOCABULARIES = {"trades": TRADES, "curves": vendors.CURVES, "past": vendors.PAST, "vols": vendors.SMILES}
# A header with such words is about a size or a type. Each pattern comes with the columns that make it a mere extra.
_TELLING = {
    r"\b(quantity|qty|volume|notional|nominal|lots|size|position|barrels|tonnes|kb|kbbl|kt|bpd)\b": (
        SIZES,
        "a size, in units that we cannot tell: give the units of the whole trade as quantity, or lots and lot size",
    ),
    r"^(is )?(call|put)( flag)?$": (("call_put",), "a type: give call or put under type"),
    r"^(is )?(buy|sell|long|short)( flag)?$|^pay rec(eive)?$": (("side",), "a side: give buy or sell under side"),
}
_OF_DEALS = "period", "legs", "market"  # mere labels in a book that has no deal
_LAST_RANK = 9  # after every spelling's, for a column that is known only by its cells


def read_table(name: str, value: Any) -> Records | None:
    """A reader of trades, curves, past or vols."""
    if isinstance(value, Records):
        return value
    if name == "vols":
        found = smile_tables.records(name, value, by_underlying=True)
        if not found and table.filled_rows(name, value):
            raise BadValue(f"{name} has no header row: name its columns underlying, label, strike or delta, and vol")
        return found
    if name != "trades":
        return vendors.records(name, value, VOCABULARIES[name], by_underlying=True)
    rows = table.filled_rows(name, value)
    if not rows:
        return None
    count, top = table.header_at(rows, TRADES)
    if count < 2:
        raise BadValue(f"{name} has no header row: name its columns, such as {', '.join(TRADES.names[:4])}")
    found = table.below(name, rows, top)
    columns = TRADES.columns(name, found.header, _by_content(found))
    if "underlying" not in columns and "market" in columns:
        columns["underlying"] = columns.pop("market")
    found = table.with_columns(found, columns)
    if any(name in columns for name in _OF_DEALS) and not any(is_deal(partial(found.cell, row)) for row in found.rows):
        found = found._replace(columns={name: place for name, place in columns.items() if name not in _OF_DEALS})
    _check_unread(found)
    notes.ignored(name, "column", [found.title(place) for place in found.unread()])
    return found


def _by_content(found: Records) -> dict[int, Spelling | None]:
    """The columns that are not what their header alone would make them. None is no column of ours."""
    spellings = [TRADES.spelling(cell) for cell in found.header]
    settled: dict[int, Spelling | None] = {}
    for place, (cell, spelling) in enumerate(zip(found.header, spellings, strict=True)):
        if not spelling:
            if other_terms.is_unpriced(cell):
                settled[place] = None
        elif sample := found.sample(place):
            has_twin = sum(bool(other and other.name == spelling.name) for other in spellings) > 1
            if (name := _held(squeeze(str(cell)), spelling, sample, has_twin)) != spelling.name:
                settled[place] = Spelling(name, _LAST_RANK + place) if name else None
    return settled


def _held(word: str, spelling: Spelling, cells: list[Any], has_twin: bool) -> str | None:
    """What a column holds, where desks use its header for several things."""

    def any_is(read: inputs.Reader[Any]) -> bool:
        return any(inputs.attempted(read, cell) is not None for cell in cells)

    has_figures = any(letter.isdigit() for cell in cells for letter in str(cell))
    name, call_put = spelling.name, DATED.parameter("call_put").read
    if name in ("T", "start") and any_is(months.day_or_month):
        return "expiry_date" if name == "T" else "first_date"
    if word in ("settlement", "payment", "from", "to", "end", "exp", "cob"):
        return name if has_figures else None
    if word == "index" and any_is(inputs.number):  # of the rows
        return None
    if word == "sign" and not any_is(inputs.number):
        return None
    if word == "position" and any_is(SIDES):
        return "side"
    if word == "units" and not has_figures:
        return "unit"
    if name == "period" and has_twin and not any_is(periods.read):
        return None
    if name == "side" and any_is(call_put) and not any_is(SIDES):
        return "call_put"
    if name == "call_put" and not any_is(call_put):
        if any_is(SIDES):
            return "side"
        return None if has_twin else name
    return name


def _check_unread(found: Records) -> None:
    """Were such a column passed over, every trade would be valued as one bought call."""
    for place in found.unread():
        words = headers.phrase(found.header[place])
        for form, (names, what) in _TELLING.items():
            if re.search(form, words) and not any(name in found.columns for name in names):
                raise BadValue(f"trades has a column {found.title(place)!r}, which looks like {what}; or rename it")
