"""A contract in years, by the names of ASIAN_PRICE's arguments, in the forms that the package uses inside."""

from typing import Any

from xlasian.calling.catalog import DEFINITIONS
from xlasian.core import in_years
from xlasian.core.resolved import Resolved
from xlasian.pricers.valuation import Valuation


def valuation(**terms: Any) -> Valuation:
    definition = DEFINITIONS["ASIAN_PRICE"]
    read = dict(zip(definition.positions, definition.read(definition.bind((), terms)), strict=True))
    market = in_years.market(**{name: read.pop(name) for name in ("S", "r", "sigma", "q", "past")})
    method = read.pop("method")
    return Valuation.of(in_years.option(**read), market, method)


def resolved(**terms: Any) -> Resolved:
    return valuation(**terms).legs[0].resolved
