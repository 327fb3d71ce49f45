from .errors import AsianError, AsianWarning, BadValue, OutOfRange
from .functions.average_price import apo, fixings, quote
from .functions.books import book
from .functions.closed_forms import geo, tw
from .functions.comparisons import compare, converge
from .functions.deals import deal, market
from .functions.prices import greeks, iv, mc, price
from .functions.rates import rate
from .functions.resets import reset
from .functions.trees import exercise, tree

__version__: str
__all__ = [
    "AsianError",
    "AsianWarning",
    "BadValue",
    "OutOfRange",
    "apo",
    "book",
    "compare",
    "converge",
    "deal",
    "exercise",
    "fixings",
    "geo",
    "greeks",
    "iv",
    "market",
    "mc",
    "price",
    "quote",
    "rate",
    "reset",
    "tree",
    "tw",
]
