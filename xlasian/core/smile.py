"""Vols that depend on the strike. An option reads them once, at its own strike, and is then priced on what it read.

Only the fixings still to come matter. So here `strike` is what they must average, and `forward` is their expected mean.
"""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels import smile_reading
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.kernels.smile_reading import Knots, OpenFixings, SmileRows
from xlasian.core.vols import FlatVol, VolTable, first_row_ahead


class Axis(Enum):
    """What a smile's vols are quoted against."""

    STRIKE = "strike"
    MONEYNESS = "moneyness"  # strike over forward
    DELTA = "delta"  # a call's


class Smile(NamedTuple):
    """A smile for each futures contract, or for each of several days, or one for all."""

    axis: Axis
    knots: Knots
    rows: SmileRows
    name: str = "sigma"  # of the argument that gave it, for a refusal

    def shifted(self, shift: float) -> "Smile":
        """The smiles with this added to every vol."""
        return self._replace(rows=self.rows._replace(shift=self.rows.shift + shift))

    def from_day(self, today: int) -> "Smile":
        """The smiles as they stand on this day: if they are interpolated, without the rows that have passed."""
        days, smile_numbers, is_interpolated, shift = self.rows
        first = first_row_ahead(days, today) if is_interpolated else 0
        return self._replace(rows=SmileRows(days[first:], smile_numbers[first:], is_interpolated, shift))

    def vols_for(self, strike: float, forward: float, fixings: OpenFixings) -> FlatVol | VolTable:
        """The vols on which an option is priced: each row's, at the option's coordinate. One vol, if all are equal."""
        days, smile_numbers, is_interpolated, shift = self.rows
        row_vols = np.empty(len(smile_numbers))
        smile_reading.read_vols(self.knots, smile_numbers, self._coordinate(strike, forward, fixings), row_vols)
        vols: FlatVol | VolTable
        if len(set(row_vols.tolist())) > 1:
            name = f"at a strike of {strike:.6g}, {self.name}" if is_interpolated else self.name
            vols = VolTable(days, row_vols, is_interpolated, name)
        else:
            vols = FlatVol(row_vols.item(0))
        if shift < 0:  # a fall changes the delta, perhaps to one whose vols cannot fall so far
            shift = max(shift, -vols.max_fall(fixings.when, fixings.times))
        return vols.shifted(shift) if shift else vols

    def has_several_deltas(self, strike: float, forward: float, fixings: OpenFixings) -> bool:
        """Whether more than one delta gives this strike, which means that the smile allows an arbitrage."""
        if self.axis is not Axis.DELTA or strike <= 0:
            return False
        return smile_reading.count_deltas(self.knots, self.rows, fixings, math.log(forward / strike), NO_BUMP) > 1

    def _coordinate(self, strike: float, forward: float, fixings: OpenFixings) -> float:
        """Where an option is on the axis: its strike, its moneyness or its call delta."""
        if self.axis is Axis.STRIKE or forward <= 0:  # such a forward is refused later
            return strike
        if self.axis is Axis.MONEYNESS:
            return strike / forward
        if strike <= 0:  # a call is certain to be exercised
            return 1.0
        return smile_reading.solve_delta(self.knots, self.rows, fixings, math.log(forward / strike), NO_BUMP)
