"""What a fixing is expected to be. `at` gives a row of forwards for each move, and each fixing's contract."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.dates import month_of, to_date
from xlasian.core.kernels import curves
from xlasian.core.kernels.bumps import Bump
from xlasian.core.units import Array, Integers
from xlasian.errors import OutOfRange


class Hedge(NamedTuple):
    """What hedges the rows of forwards from one day to another: a futures contract, or a month's swap."""

    first: float
    last: float
    label: str


class Underlying(NamedTuple):
    """A spot price, which grows at the interest rate less its yield."""

    S: float
    q: float

    def at(self, when: Array, times: Array, r: float, moves: Array) -> tuple[Array, Integers]:
        forwards = np.empty((len(moves), len(times)))
        curves.grow(self.S, r - self.q, times, moves, forwards)
        return forwards, np.zeros(len(times), np.int64)

    def bumped(self, move: Bump) -> "Underlying":
        return Underlying(self.S + move.price, self.q)

    def most_gearing(self, contracts: Integers) -> float:
        return 1.0


class Curve(NamedTuple):
    """Forwards by date, which do not depend on the interest rate."""

    days: Array  # rising
    prices: Array
    linear: bool = False  # between rows; if not, a row is a futures contract, used up to and including its date
    # Of monthly swaps: how far a month's open days move when its swap price, fixed days and all, moves by 1.
    gearing: Array | None = None
    hedges: Sequence[Hedge] = ()  # if they have names of their own: one for each row, or if linear for each month

    def at(self, when: Array, times: Array, r: float, moves: Array) -> tuple[Array, Integers]:
        if len(when) and when.item(-1) > self.days.item(-1):
            raise OutOfRange(
                f"forward stops at {to_date(self.days[-1])}, before the fixing on {to_date(when[-1])}: add a later row"
            )
        forwards, contracts = np.empty((len(moves), len(when))), np.empty(len(when), np.int64)
        curves.quote(self.days, self.prices, self.linear, when, moves, forwards, contracts)
        if self.gearing is not None:
            forwards += (forwards - self.prices[contracts]) * (self.gearing[contracts] - 1)
        return forwards, contracts

    def bumped(self, move: Bump) -> "Curve":
        chosen = (move.first <= self.days) & (self.days <= move.last)
        return self._replace(prices=self.prices + move.price * chosen * (1.0 if self.gearing is None else self.gearing))

    def most_gearing(self, contracts: Integers) -> float:
        return 1.0 if self.gearing is None else self.gearing[contracts].max(initial=1.0)

    def hedges_for(self, when: Array, contracts: Integers) -> list[Hedge]:
        """Of these fixings, which use these rows. One price, and a curve of one underlying, have none unless named."""
        if self.linear:
            return [each for each in self.hedges if ((each.first <= when) & (when <= each.last)).any()]
        rows = np.unique(contracts).tolist()
        if self.hedges:
            return [self.hedges[row] for row in rows]
        days = [day for day in self.days[rows].tolist() if math.isfinite(day)]
        if self.gearing is None:
            return [Hedge(day, day, str(to_date(math.ceil(day)))) for day in days]
        return [Hedge(month_of(day).first, day, str(month_of(day))) for day in days]
