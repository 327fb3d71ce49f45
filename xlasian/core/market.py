"""All that is known on one day."""

from typing import NamedTuple, TypeVar

from xlasian.core.forwards import Curve, Underlying
from xlasian.core.history import History
from xlasian.core.kernels.bumps import Bump
from xlasian.core.smile import Smile
from xlasian.core.units import DAYS_A_YEAR, Array
from xlasian.core.vols import FlatVol, VolTable

NO_HISTORY = History()
Moments = TypeVar("Moments", float, Array)


class Market(NamedTuple):
    forwards: Underlying | Curve
    vols: FlatVol | VolTable | Smile
    r: float
    history: History = NO_HISTORY
    value_date: int | None = None  # with one, moments are serial days; without, years from today
    correlation: float = 1.0  # between futures contracts
    normal: bool = False  # prices are Gaussian, and vols in their units
    margined: bool = False  # nothing is discounted, so r is 0, and stays so for discounting under a move
    elapsed: float = 0.0  # years by which a move has put the clock on, too few for anything to fix

    @property
    def today(self) -> float:
        return self.value_date or 0.0

    @property
    def has_smile(self) -> bool:
        return isinstance(self.vols, Smile)

    def years_to(self, when: Moments) -> Moments:
        return (when - float(self.value_date)) / float(DAYS_A_YEAR) if self.value_date else when

    def shifted(self, vol: float) -> "Market":
        return self._replace(vols=self.vols.shifted(vol))

    def bumped(self, move: Bump) -> "Market":
        return self._replace(
            forwards=self.forwards.bumped(move) if move.price else self.forwards,
            vols=self.vols.shifted(move.vol),
            r=self.r + move.rate,
            elapsed=self.elapsed + move.years,
        )
