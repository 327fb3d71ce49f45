"""An option on an average, the choices among its terms, and a trade of several options."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from xlasian.core.averaging import Averaging


class OptionType(StrEnum):
    CALL = "call"
    PUT = "put"


class ExerciseStyle(StrEnum):
    EUROPEAN = "European"
    AMERICAN = "American"  # pays on the average so far


class StrikeKind(StrEnum):
    FIXED = "fixed"  # a call pays average − K
    FLOATING = "floating"  # a call pays spot − average


class AverageKind(StrEnum):
    ARITHMETIC = "arithmetic"
    GEOMETRIC = "geometric"


SIGNS = {OptionType.CALL: 1.0, OptionType.PUT: -1.0}


class Option(NamedTuple):
    """One option on one average. Its moments are on its market's clock: years from today, or serial days."""

    averaging: Averaging
    payment: float  # which is also expiry
    strike: float  # 0 when it floats
    sign: float  # 1 for a call, -1 for a put
    american: bool = False
    floating: bool = False
    geometric: bool = False


class OptionLeg(NamedTuple):
    """So many of one option."""

    quantity: float  # negative if sold
    option: Option


Trade = Sequence[OptionLeg]
