"""A contract in years, by the names of ASIAN_PRICE's arguments, in the forms that the package uses inside."""

from xlasian.calling.catalog import DEFINITIONS
from xlasian.core import in_years
from xlasian.core.resolved import Resolved
from xlasian.pricers.valuation import Valuation


def valuation(**terms: object) -> Valuation:
    """The contract as ASIAN_PRICE would value it."""
    definition = DEFINITIONS["ASIAN_PRICE"]
    values = definition.read(definition.bind((), terms))
    by_name = dict(zip(definition.positions, values, strict=True))
    market = in_years.market(**{name: by_name.pop(name) for name in ("S", "r", "sigma", "q", "past")})
    method = by_name.pop("method")
    return Valuation.of(in_years.option(**by_name), market, method)


def resolved(**terms: object) -> Resolved:
    """The contract in the resolved form that the pricers take."""
    return valuation(**terms).legs[0].resolved
