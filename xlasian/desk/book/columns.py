"""The columns of a table of trades, by the names that desks give them. composed_headings.py reads the others."""

from xlasian.desk.book import composed_headings
from xlasian.desk.book.row import SIZE_COLUMNS, STRIKE_COLUMNS
from xlasian.desk.book.row_arguments import ASIAN_APO, ASIAN_PRICE
from xlasian.desk.quotes import vendors
from xlasian.inputs.headers import Vocabulary

# Each column's other names, with | between them. Where a table has two for one column, a name that follows a > gives
# way to those before it.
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
    "year": ">",
    "legs": "> structure",
    "side": "> buy/sell|b/s|bs|buy sell|buy or sell|sell/buy|long/short|l/s|long short|long or short|bought/sold"
    "|bought or sold|purchase/sale|our side|trade side > direction > sign",
    "quantity": "qty",
    "volume": "> position|size|units|total volume|trade size|net position|notional quantity|notional volume"
    "|total quantity|barrels|bbl|bbls|tonnes|tons|mt|gallons|mmbtu|mwh|ounces|tonnage|shares|pos|notional qty",
    "notional": "> nominal|notional amount",
    "lots": "> lot|contracts|no of lots|no. of lots|number of lots|# lots|num lots|no of contracts|no. of contracts"
    "|number of contracts|# contracts",
    "lot_size": "> contract size|size per lot|units per lot|units/lot|lot units|contract multiplier|multiplier",
    "unit": "> uom|unit of measure|quantity unit|qty unit|volume unit|quantity uom|qty uom|volume uom",
    "price_unit": "> price uom|strike unit|strike uom",
    "currency": "> ccy > strike currency|strike ccy|price currency|price ccy|trade currency|trade ccy",
}
# Every argument is a column under its own name. A refusal gives the first few of these as examples.
_NAMES = "id", "K", "sigma", *ASIAN_APO.positions, *ASIAN_PRICE.positions
PRICE_COLUMNS = "S", "forward", "K", "legs", *STRIKE_COLUMNS, "quote"

TRADES = Vocabulary(
    dict.fromkeys(_NAMES, "") | _SPELLINGS,
    priced=PRICE_COLUMNS,
    counted=(*SIZE_COLUMNS, "lot_size"),
    labels=("period", "underlying", "currency"),
    compose=composed_headings.spelling,
)
VOCABULARIES = {"trades": TRADES, "curves": vendors.CURVES, "past": vendors.PAST, "vols": vendors.SMILES}
