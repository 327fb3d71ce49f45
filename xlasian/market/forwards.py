"""What a fixing is expected to be. `at` gives a row of forwards for each move, and each fixing's contract."""

from typing import NamedTuple

import numpy as np

from xlasian.errors import OutOfRange
from xlasian.methods import curves
from xlasian.methods.moves import Move
from xlasian.reading.dates import to_date
from xlasian.units import Array, Integers


class Underlying(NamedTuple):
    """A spot price, which grows at the interest rate less its yield."""

    S: float
    q: float

    def at(self, when: Array, times: Array, r: float, moves: Array) -> tuple[Array, Integers]:
        forwards = np.empty((len(moves), len(times)))
        curves.grow(self.S, r - self.q, times, moves, forwards)
        return forwards, np.zeros(len(times), np.int64)

    def moved(self, move: Move) -> "Underlying":
        return Underlying(self.S + move.price, self.q)


class Curve(NamedTuple):
    """Forwards by date, which do not depend on the interest rate."""

    days: Array  # rising
    prices: Array
    linear: bool = False  # between rows; if not, a row is a futures contract, used up to and including its date

    def at(self, when: Array, times: Array, r: float, moves: Array) -> tuple[Array, Integers]:
        if len(when) and when.item(-1) > self.days.item(-1):
            raise OutOfRange(
                f"forward stops at {to_date(self.days[-1])}, before the fixing on {to_date(when[-1])}: add a later row"
            )
        forwards, contracts = np.empty((len(moves), len(when))), np.empty(len(when), np.int64)
        curves.quote(self.days, self.prices, self.linear, when, moves, forwards, contracts)
        return forwards, contracts

    def moved(self, move: Move) -> "Curve":
        chosen = (move.first <= self.days) & (self.days <= move.last)
        return self._replace(prices=self.prices + move.price * chosen)

    def expiries(self, contracts: Integers) -> list[float]:
        """The last days of these futures contracts. One price, and a curve of one underlying, have none."""
        days = self.days[np.unique(contracts)]
        return [] if self.linear else days[np.isfinite(days)].tolist()
