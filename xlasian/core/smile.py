"""Vols that depend on the strike. An option reads them once, at its own, and is then priced on what it read."""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import smile_reading
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.kernels.smile_reading import Knots, OpenFixings, SmileRows
from xlasian.core.vols import FlatVol, VolTable, first_ahead


class Axis(Enum):
    STRIKE = "strike"
    MONEYNESS = "moneyness"
    DELTA = "delta"  # a call's


class Smile(NamedTuple):
    axis: Axis
    knots: Knots
    rows: SmileRows
    name: str = "sigma"  # of the argument that gave it

    def shifted(self, shift: float) -> "Smile":
        return self._replace(rows=self.rows._replace(shift=self.rows.shift + shift))

    def from_day(self, today: int) -> "Smile":
        days, numbers, linear, shift = self.rows
        first = first_ahead(days, today) if linear else 0
        return self._replace(rows=SmileRows(days[first:], numbers[first:], linear, shift))

    def place(self, strike: float, forward: float, fixings: OpenFixings) -> float:
        """Where on the axis an option is. `strike` is what its open fixings must average, and `forward` what they are
        expected to."""
        if self.axis is Axis.STRIKE or forward <= 0:  # such a forward is refused later
            return strike
        if self.axis is Axis.MONEYNESS:
            return strike / forward
        if strike <= 0:  # a call is certain to be exercised
            return 1.0
        return smile_reading.own_delta(self.knots, self.rows, fixings, math.log(forward / strike), NO_BUMP)

    def has_several_places(self, strike: float, forward: float, fixings: OpenFixings) -> bool:
        if self.axis is not Axis.DELTA or strike <= 0:
            return False
        return smile_reading.solutions(self.knots, self.rows, fixings, math.log(forward / strike), NO_BUMP) > 1

    def at(self, strike: float, forward: float, fixings: OpenFixings) -> FlatVol | VolTable:
        days, numbers, linear, shift = self.rows
        vols = np.empty(len(numbers))
        smile_reading.read(self.knots, numbers, self.place(strike, forward, fixings), vols)
        found: FlatVol | VolTable = FlatVol(vols.item(0))
        if len(set(vols.tolist())) > 1:
            found = VolTable(days, vols, linear, f"at a strike of {strike:.6g}, {self.name}" if linear else self.name)
        if shift < 0:  # a fall moves the delta, perhaps to where the vols have less room
            shift = max(shift, -found.room(fixings.when, fixings.times))
        return found.shifted(shift) if shift else found
