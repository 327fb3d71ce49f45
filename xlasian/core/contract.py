"""The trade and the market of a function whose times are in years."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from xlasian.core import averaging
from xlasian.core.forwards import Underlying
from xlasian.core.history import History
from xlasian.core.market import NO_HISTORY, Market
from xlasian.core.option import SIGNS, Option, OptionLeg
from xlasian.core.resolved import Resolved, resolve
from xlasian.core.units import Array
from xlasian.core.vols import FlatVol
from xlasian.errors import BadValue
from xlasian.pricers.valuation import Valuation


class Contract(NamedTuple):
    option: Option
    market: Market

    def resolved(self) -> Resolved:
        return resolve(self.option, self.market)

    def valuation(self, method: str = "exact") -> Valuation:
        return Valuation([OptionLeg(1.0, self.option)], self.market, method)


def contract(
    *,
    S: float,
    K: float | None,
    r: float,
    sigma: float,
    T: float,
    call_put: str = "call",
    q: float = 0.0,
    fixings: ArrayLike | None = None,
    start: float = 0.0,
    past: ArrayLike | None = None,
    style: str = "European",
    strike_type: str = "fixed",
    average: str = "arithmetic",
    **others: object,
) -> Contract:
    """A function passes all its arguments by name, each already read on its own. The others are for it to use."""
    floating = strike_type == "floating"
    if floating:
        K = 0.0
    elif K is None:
        raise BadValue("K is blank: enter the strike, which only a floating strike goes without")
    american, geometric = style == "American", average == "geometric"
    taken = averaging.in_years(T, cast("float | Array | None", fixings), start)
    option = Option(taken, T, K, SIGNS[call_put], american, floating, geometric)
    history = NO_HISTORY if past is None else History(in_order=np.ravel(past).tolist())
    return Contract(option, Market(Underlying(S, q), FlatVol(sigma), r, history))
