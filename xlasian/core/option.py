"""An option on an average, and a trade of several."""

from collections.abc import Sequence
from typing import NamedTuple

from xlasian.core.averaging import Averaging

SIGNS = {"call": 1.0, "put": -1.0}


class Option(NamedTuple):
    """Its moments are on its market's clock: years from today, or serial days."""

    averaging: Averaging
    payment: float  # which is also expiry
    strike: float  # 0 when it floats
    sign: float  # 1 for a call, -1 for a put
    american: bool = False
    floating: bool = False
    geometric: bool = False


class OptionLeg(NamedTuple):
    quantity: float  # negative if sold
    option: Option


Trade = Sequence[OptionLeg]
