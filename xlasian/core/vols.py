"""How uncertain a fixing is, by contract and day.

`variances` gives two arrays with a row for each move: each fixing's variance, and its scale, by which `methods.basket`
links one fixing to another.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from xlasian.core.dates import to_date
from xlasian.core.kernels import curves
from xlasian.core.kernels.basket import ALIKE
from xlasian.core.kernels.bumps import Bump
from xlasian.core.units import Array
from xlasian.errors import OutOfRange

_ROUNDING = 1e-11  # of a total variance, as a share of it, once `room` has been taken off its vols


class FallingVariance(OutOfRange):
    """Vols whose total variance falls from one day to a later one, which no price process can have."""

    def __init__(self, fault: str) -> None:
        super().__init__(fault)
        self.fault = fault

    def __str__(self) -> str:
        return f"{self.fault}: check its vols"


def first_ahead(days: Array, today: int) -> int:
    """A row up to today has no variance left to interpolate. The last is kept, for a table that ends today."""
    return min(int(days.searchsorted(today, "right")), len(days) - 1)


class FlatVol(NamedTuple):
    sigma: float

    def from_day(self, today: int) -> "FlatVol":
        return self

    def shifted(self, shift: float) -> "FlatVol":
        return FlatVol(self.sigma + shift)

    def variances(self, when: Array, times: Array, moves: Array) -> tuple[Array, Array]:
        variances = np.empty((len(moves), len(times)))
        curves.accrue_flat(self.sigma, times, moves, variances)
        return variances, ALIKE

    def room(self, when: Array, times: Array) -> float:
        """How far the vol can fall."""
        return self.sigma


class VolTable(NamedTuple):
    days: Array  # rising; if linear, all after today
    vols: Array
    linear: bool = False  # in total variance, between rows; if not, a row is a futures contract
    name: str = "forward"  # of the argument that gave it

    def shifted(self, shift: float) -> "VolTable":
        return self._replace(vols=self.vols + shift)

    def from_day(self, today: int) -> "VolTable":
        first = first_ahead(self.days, today) if self.linear else 0
        return self._replace(days=self.days[first:], vols=self.vols[first:]) if first else self

    def variances(self, when: Array, times: Array, moves: Array) -> tuple[Array, Array]:
        variances, scales = self._accrued(when, times, moves)
        if self.linear and (falls := variances[0, 1:] < (1 - _ROUNDING) * variances[0, :-1]).any():
            raise FallingVariance(f"{self.name}'s total variance falls by {to_date(when[falls.argmax() + 1])}")
        return variances, scales

    def room(self, when: Array, times: Array) -> float:
        """How far all vols can fall together, before one is 0 or total variance falls between two of these fixings."""
        days = self.days.tolist()
        rows = [bisect_left(days, day) for day, time in zip(when.tolist(), times.tolist(), strict=True) if time]
        vols: list[float] = self.vols.tolist()
        if not rows:
            return max(vols)
        if not self.linear:
            return min(vols[row] for row in rows)
        return min(*vols[max(rows[0] - 1, 0) : rows[-1] + 1], self._room_between(when, times))

    def _accrued(self, when: Array, times: Array, moves: Array) -> tuple[Array, Array]:
        variances, scales = np.empty((len(moves), len(when))), np.empty((len(moves), len(when)))
        curves.accrue(self.days, self.vols, self.linear, when, times, moves, variances, scales)
        return variances, scales

    def _room_between(self, when: Array, times: Array) -> float:
        """Under a fall f, a step of total variance is step − 2 × slope × f + Δt × f². This is its first root."""
        steps, raised = np.diff(self._accrued(when, times, np.array([Bump(), Bump(vol=1.0)]))[0])
        lengths = np.diff(times)
        slopes = (raised - steps - lengths) / 2
        discriminants = slopes**2 - lengths * steps
        roots = (slopes - np.sqrt(np.maximum(discriminants, 0))) / lengths
        reached = (discriminants > _ROUNDING * slopes**2) & (slopes > 0)
        return max(float(roots[reached].min(initial=np.inf)), 0.0)
