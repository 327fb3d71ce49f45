"""The market that a row names, in its columns of underlying and of market."""

from xlasian import inputs
from xlasian.desk.conventions import market_names
from xlasian.desk.conventions.terms import MARKETS, MarketTerms
from xlasian.errors import BadValue

# Under these underlyings, stored books have their terms whatever stands under `market`. Under any other, such as copper
# beside spot, they have that column's. So this list must not grow.
_BEFORE_MARKET = inputs.Words(
    "WTI|CL|NYMEX WTI|WTI crude",
    "ULSD|HO|heating oil|NYMEX ULSD",
    "RBOB|RB|NYMEX RBOB",
    "Brent|ICE Brent|Brent crude",
    "gasoil|ICE gasoil|LS gasoil|low sulphur gasoil",
    "LME copper|LME Cu|LME aluminium|LME aluminum|LME zinc|LME lead|LME nickel|LME tin",
    "iron ore|SGX iron ore",
    "freight|dry freight|FFA",
    "index|spot",
).known


def name(underlying: object, market: object) -> object:
    """The name of the row's market: one of its two cells, or both if they are an exchange and a product. Refuses an
    underlying of futures beside the market of their swaps, as either could be what its curve holds."""
    if market is None:
        return underlying
    named = market_names.product(str(market))
    if own_market := _BEFORE_MARKET.get(inputs.squeeze(str(underlying))):
        if named and named.market == market_names.swaps_of(own_market):
            raise BadValue(
                f"underlying is {inputs.shown(underlying)}, which is in futures, but market is {inputs.shown(market)}: "
                f"for swap prices, call the underlying {named.market}, here and in curves"
            )
        return underlying
    both = f"{market} {underlying}"
    return both if not named and market_names.product(both) else market


def named_by(underlying: object) -> MarketTerms | None:
    """The terms of the market that an underlying names; None if it names none of ours."""
    named = market_names.product(underlying) if type(underlying) is str else None
    return MARKETS[named.market] if named else None
