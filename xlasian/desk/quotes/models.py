"""What the lognormal and the normal model each ask of a dated option's vols, strikes and method."""

from collections.abc import Sequence
from enum import StrEnum

from xlasian import inputs
from xlasian.errors import BadValue, OutOfRange
from xlasian.pricers.methods import PricingMethod


class PriceModel(StrEnum):
    LOGNORMAL = "lognormal"
    NORMAL = "normal"  # prices are Gaussian, and vols are in their units


def checked_vol(name: str, vol: float, normal: bool) -> float:
    """A normal vol is in price units, so it has no upper limit."""
    return inputs.volatility(name, vol) if vol < 0 or not normal else vol


def check_model(normal: bool, method: PricingMethod, name: str, strikes: Sequence[float]) -> None:
    if normal and method != PricingMethod.EXACT:
        raise BadValue(f"method is {method}, but the normal model has an exact price: leave method blank")
    for strike in () if normal else strikes:
        if strike < 0:
            raise OutOfRange(f"{name} is {strike:g}: for a negative strike use model normal")
