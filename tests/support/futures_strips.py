"""Seeded averages over several futures, and their prices by plain simulation."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from tests.support.independent import Terms
from xlasian.core.units import Array
from xlasian.pricers.kernels import monte_carlo

TODAY = 46_400  # as a serial number, as are all dates here
MONTH = 30  # days


class Strip(NamedTuple):
    """An average over a run of futures whose forwards are near 1."""

    days: Array  # of the fixings
    curve: Array  # rows of expiry, forward and vol
    correlation: float
    K: float

    @property
    def terms(self) -> Terms:
        """The arguments of ASIAN_APO for the call."""
        dates = {"value_date": TODAY, "first_date": self.days, "last_date": None}
        return dates | {"forward": self.curve, "K": self.K, "r": 0, "sigma": None, "correlation": self.correlation}

    def lognormals(self) -> tuple[Array, Array]:
        """Each fixing's weight times its forward, and the covariance of the logarithms."""
        expiries, forwards, vols = self.curve.T
        rows = expiries.searchsorted(self.days)
        times = (self.days - TODAY) / 365
        correlations = np.where(rows[:, None] == rows, 1, self.correlation)
        return forwards[rows] / len(rows), np.outer(vols[rows], vols[rows]) * np.minimum.outer(
            times, times
        ) * correlations

    def simulated(self, paths: int) -> tuple[float, float]:
        """The price of the call by simulation, and its standard error."""
        amounts, covariance = self.lognormals()
        payoff = monte_carlo.Payoff(amounts, self.K, 1.0)
        return monte_carlo.estimate(-covariance.diagonal() / 2, covariance, [payoff], paths, 1)


def draw(random: np.random.Generator, months: range, vol: float, correlations: list[float], every: int = 1) -> Strip:
    """A strip that starts up to a year ahead, and lasts for one of these counts of months. Each contract has its own
    vol, up to `vol`. A fixing comes once in `every` weekdays."""
    count = int(random.choice(months))
    first = TODAY + 1 + int(random.choice([1, MONTH, 365]) * random.random())
    weekdays = [day for day in range(first, first + MONTH * count) if day % 7 > 1]  # 0 is a Saturday
    days = np.array(weekdays, float)[::every]
    expiries = first + 19 + MONTH * np.arange(count + 1)
    vols = vol * random.uniform(0.3, 1) * random.uniform(0.7, 1, count + 1)
    curve = np.column_stack([expiries, random.uniform(0.95, 1.05, count + 1), vols])
    strip = Strip(days, curve, float(random.choice(correlations)), 1.0)
    _, covariance = strip.lognormals()
    deviation = min(np.sqrt(covariance.mean()), 1)
    return strip._replace(K=float(np.exp(random.normal(0, 0.7 * deviation))))


def on_months(months: int, vol: float, correlation: float, days: int = MONTH) -> Terms:
    """The arguments of ASIAN_APO for an average at the money, from tomorrow, on contracts that last `days` each."""
    span = MONTH * months
    curve = [[float(TODAY + day), 100.0] for day in range(days, span + days, days)]
    dates = {"value_date": float(TODAY), "first_date": TODAY + 1.0, "last_date": float(TODAY + span)}
    return dates | {"forward": curve, "K": 100.0, "r": 0.04, "sigma": vol, "correlation": correlation}


class StripKind(NamedTuple):
    """A family of strips, and how closely the benchmark examines it."""

    draw: Callable[[np.random.Generator], Strip]
    draws: int
    paths: int  # of each simulation


KINDS = {
    "2 to 4, vols to 70%, correlation from 0.7": StripKind(
        partial(draw, months=range(1, 4), vol=0.7, correlations=[1, 0.98, 0.9, 0.7]),
        draws=30,
        paths=2**21,
    ),
    "to 13, vols to 60%, any correlation": StripKind(
        partial(draw, months=range(4, 13), vol=0.6, correlations=[0.95, 0.8, 0.5, 0]),
        draws=8,
        paths=2**20,
    ),
    "to 60, vols to 50%, correlation from 0.5": StripKind(
        partial(draw, months=range(13, 60), vol=0.5, correlations=[0.95, 0.8, 0.5], every=5),
        draws=8,
        paths=2**20,
    ),
    "to 60, vols to 300%, any correlation": StripKind(
        partial(draw, months=range(1, 60), vol=3.0, correlations=[1, 0.9, 0.6, 0.3, 0], every=5),
        draws=40,
        paths=2**19,
    ),
}
