"""A market: all that is known on one day, apart from the option."""

from typing import NamedTuple, TypeVar

from xlasian.core.forwards import Curve, SpotForwards
from xlasian.core.history import History
from xlasian.core.kernels.bumps import Bump
from xlasian.core.smile import Smile
from xlasian.core.units import DAYS_A_YEAR, Array
from xlasian.core.vols import FlatVol, VolTable

NO_HISTORY = History()
ClockTime = TypeVar("ClockTime", float, Array)  # one moment on a market's clock, or several


class Market(NamedTuple):
    """Forwards, vols, the interest rate and past prices.

    Its clock is serial days if it has a value date, and otherwise years from today.
    """

    forwards: SpotForwards | Curve
    vols: FlatVol | VolTable | Smile
    r: float
    history: History = NO_HISTORY
    value_date: int | None = None  # today, as a serial day
    correlation: float = 1.0  # between futures contracts
    normal: bool = False  # prices are Gaussian, and vols in their units
    margined: bool = False  # the premium is not discounted: r is 0, and the Greeks leave it undiscounted as r is bumped
    elapsed: float = 0.0  # years by which a bump has put the clock on, too few for anything to fix

    @property
    def today(self) -> float:
        """Today on the market's clock: the value date, or 0."""
        return self.value_date or 0.0

    @property
    def has_smile(self) -> bool:
        return isinstance(self.vols, Smile)

    def years_to(self, when: ClockTime) -> ClockTime:
        """The years from today until these moments on the market's clock, before any bump of time."""
        return (when - float(self.value_date)) / float(DAYS_A_YEAR) if self.value_date else when

    def with_vols(self, vols: FlatVol | VolTable | Smile) -> "Market":
        """The market with other vols. This is quicker than `_replace`, and a book asks it of every row."""
        return Market._make((self.forwards, vols, *self[2:]))

    def shifted(self, vol: float) -> "Market":
        """The market with this added to every vol."""
        return self.with_vols(self.vols.shifted(vol))

    def bumped(self, bump: Bump) -> "Market":
        """The market with the bump applied to its forwards, vols, interest rate and clock."""
        return self._replace(
            forwards=self.forwards.bumped(bump) if bump.price else self.forwards,
            vols=self.vols.shifted(bump.vol),
            r=self.r + bump.rate,
            elapsed=self.elapsed + bump.years,
        )
