"""What the lognormal and the normal model each ask of a dated option's vols, strikes and method."""

from collections.abc import Sequence
from enum import StrEnum

from xlasian import inputs
from xlasian.core.units import Array
from xlasian.errors import BadValue, OutOfRange
from xlasian.pricers.methods import PricingMethod


class PriceModel(StrEnum):
    """How prices are distributed."""

    LOGNORMAL = "lognormal"
    NORMAL = "normal"  # prices are Gaussian, and vols are in their units


def check_vol(name: str, vol: float, normal: bool) -> None:
    """Refuses a negative vol, and a lognormal one that is too large. A normal vol is in price units, so it has no upper
    limit."""
    if vol < 0 or not normal:
        inputs.volatility(name, vol)


def check_vols(name: str, vols: Array, normal: bool) -> None:
    """Refuses a column of vols if `check_vol` refuses its lowest or its highest."""
    listed = vols.tolist()
    check_vol(name, min(listed), normal)
    check_vol(name, max(listed), normal)


def check_model(normal: bool, method: PricingMethod, strike_name: str, strikes: Sequence[float]) -> None:
    """Refuses an approximate method under the normal model, and a negative strike under the lognormal."""
    if normal:
        if method != PricingMethod.EXACT:
            raise BadValue(f"method is {method}, but the normal model has an exact price: leave method blank")
        return
    for strike in strikes:
        if strike < 0:
            raise OutOfRange(f"{strike_name} is {strike:g}: for a negative strike use model normal")
