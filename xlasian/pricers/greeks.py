"""The Greeks of any trade by any method: differences of prices in markets nearby.

Bumps are sized to each option's own deviation and time scale. Delta and gamma are for the spot, or for an equal shift
in every forward.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from xlasian.core import exercise_dates
from xlasian.core.forwards import Curve, Hedge
from xlasian.core.kernels.bumps import Bump
from xlasian.core.resolved import Resolved
from xlasian.core.units import DAYS_A_YEAR, POINT
from xlasian.pricers.bumped import Prices, Question
from xlasian.pricers.valuation import PlannedLeg, Valuation

_ROUNDING = 1e-13  # of a difference of prices, as a share of their size; a small bump would magnify it
_LEAST_STEP = 1e-5  # as a share of the spot
_ANY_VOL = 0.1  # sizes the bump of a vol that is 0
_LEAST_TIME = 0.01  # years, that size the bump of the rate
_LEAST_OPEN = 1e-9  # of the weight, which rounding can take to 0
_CONTRACT_STEP = 0.1  # of the price's bump: a contract's delta has two points, not five
# The moves, in units of their bumps: none, then four of the price, two of the vol, two of time and two of the rate.
_ON_SPOT = np.array(
    [
        Bump(),
        *(Bump(price=steps) for steps in (-2, -1, 1, 2)),
        *(Bump(vol=steps) for steps in (1, -1)),
        *(Bump(years=steps) for steps in (1, 2)),
        *(Bump(rate=steps) for steps in (1, -1)),
    ]
)
_ON_TABLE = _ON_SPOT[:-2]  # its forwards do not depend on the rate, which then only discounts
_CALMER = 6  # the row in which the vol falls


class Greeks(NamedTuple):
    price: float
    delta: float
    gamma: float
    vega: float  # per vol point
    theta: float  # per calendar day
    rho: float  # per rate point


class BumpSizes(NamedTuple):
    price: float  # as a share of the average's deviation
    vol: float  # of the vol
    years: float  # of the years of variance in the payoff
    rate: float  # of the price's bump, over T


_SMOOTH = BumpSizes(price=0.02, vol=3e-4, years=3e-4, rate=0.05)  # each difference is within 1e-7 of its derivative
_ROUGH = BumpSizes(price=0.15, vol=0.02, years=0.05, rate=0.25)  # wide enough to bridge the wobble of grids and paths


class _Stencil:
    """The moves for one leg's Greeks, and the differences that turn the prices after them into Greeks."""

    def __init__(self, position: PlannedLeg, contracts: Sequence[Hedge] = ()) -> None:
        self.position = position
        self.contracts = contracts
        option, schedule = position.resolved, position.resolved.schedule
        bumps = _ROUGH if position.plan.rough else _SMOOTH
        horizon = _horizon(option)
        deviation = option.sigma * math.sqrt(horizon)
        share = max(bumps.price * (deviation / option.S if option.normal else min(deviation, 1.0)), _LEAST_STEP)
        self.step = step = option.S * share / position.market.forwards.most_gearing(option.baskets.contracts)
        self.up = bumps.vol * (option.sigma or _ANY_VOL)
        self.down = min(self.up, option.vols.room(schedule.when, schedule.times))
        # Time runs backward, so that no fixing is passed, unless a continuous average is already accruing.
        self.years = min(bumps.years * horizon, option.T / 4) if schedule.start == 0 else -bumps.years * horizon
        self.rate = bumps.rate * share / max(option.T, _LEAST_TIME)

        sizes = Bump(step, self.up, self.years, self.rate, first=1, last=1)
        self.moves = (_ON_SPOT if option.on_spot else _ON_TABLE) * sizes
        if self.down < self.up:
            self.moves[_CALMER] = Bump(vol=-self.down)
        if len(contracts) > 1:
            steps = _CONTRACT_STEP * step, -_CONTRACT_STEP * step
            own = [Bump(size, first=each.first, last=each.last) for each in contracts[:-1] for size in steps]
            self.moves = np.concatenate((self.moves, own))

    def greeks(self, prices: Sequence[float]) -> Greeks:
        """Of the leg's whole quantity. Delta and gamma are to fourth order, and theta is one-sided."""
        option, quantity = self.position.resolved, self.position.quantity
        price, lowest, lower, higher, highest, wilder, calmer, sooner, later, *others = prices
        noise = _ROUNDING * (option.S + price)
        slope = (8 * (higher - lower) - (highest - lowest)) / 12
        bend = (16 * (lower + higher - 2 * price) - (lowest + highest - 2 * price)) / 12
        delta = slope / self.step if abs(slope) > noise else 0.0
        gamma = bend / self.step**2 if abs(bend) > noise else 0.0
        per_vol = (wilder - calmer) / (self.up + self.down) if abs(wilder - calmer) > noise else 0.0
        per_year = 0.0
        if option.T and not _is_exercised(option, price, noise):
            per_year = (4 * (sooner - price) - (later - price)) / (2 * self.years)
        per_rate = (others[0] - others[1]) / (2 * self.rate) if option.on_spot else -option.T * price
        if self.position.market.margined:
            per_rate += option.T * price  # the rate discounts nothing
        # Adding 0 turns −0 into 0.
        unit = Greeks(price, delta, gamma, POINT * per_vol, per_year / DAYS_A_YEAR + 0.0, POINT * per_rate + 0.0)
        return unit if quantity == 1 else Greeks(*(quantity * measure for measure in unit))

    def hedges(self, prices: Sequence[float]) -> dict[Hedge, float]:
        """The last contract takes what is left of the leg's delta, so that they sum to it."""
        if not self.contracts:
            return {}
        own = prices[len(prices) - 2 * (len(self.contracts) - 1) :]
        scale = self.position.quantity / (2 * _CONTRACT_STEP * self.step)
        deltas = [scale * (rise - fall) for rise, fall in zip(own[::2], own[1::2], strict=True)]
        return dict(zip(self.contracts, [*deltas, self.greeks(prices).delta - sum(deltas)], strict=True))


def runs(position: PlannedLeg, hedged: bool = False) -> float:
    """What the Greeks of a leg cost, in prices."""
    contracts = len(_contracts(position)) if hedged else 0
    return 1 + position.plan.further * (len(_ON_SPOT) - 1 + 2 * contracts)


class Batch:
    """The Greeks of several valuations, which is quicker than one at a time. `run` may be given to another thread."""

    def __init__(self, valuations: Sequence[Valuation], hedged: bool = False) -> None:
        self.valuations = valuations
        self.stencils = [
            _Stencil(position, _contracts(position) if hedged else ())
            for valuation in valuations
            for position in valuation.legs
        ]
        self.prices = Prices([Question(stencil.position, stencil.moves) for stencil in self.stencils])
        self.run = self.prices.run

    def by_leg(self) -> Iterator[Greeks]:
        return map(_Stencil.greeks, self.stencils, self.prices.result())

    def greeks(self) -> list[Greeks]:
        legs = self.by_leg()
        return [total(list(islice(legs, len(valuation.legs)))) for valuation in self.valuations]

    def hedges(self) -> list[dict[Hedge, float]]:
        """For each valuation, the delta of each contract that has an open fixing."""
        legs = zip(self.stencils, self.prices.result(), strict=True)
        hedges = []
        for valuation in self.valuations:
            found: dict[Hedge, float] = {}
            for stencil, prices in islice(legs, len(valuation.legs)):
                for contract, delta in stencil.hedges(prices).items():
                    found[contract] = found.get(contract, 0.0) + delta
            hedges.append(found)
        return hedges


def of(valuation: Valuation) -> Greeks:
    batch = Batch([valuation])
    batch.run()
    return batch.greeks()[0]


def with_hedges(valuation: Valuation) -> tuple[Greeks, dict[Hedge, float]]:
    batch = Batch([valuation], hedged=True)
    batch.run()
    return batch.greeks()[0], batch.hedges()[0]


def vega(position: PlannedLeg) -> float:
    """Alone, for three prices."""
    stencil = _Stencil(position)
    prices = Prices([Question(position, np.array([Bump(), Bump(vol=stencil.up), Bump(vol=-stencil.down)]))])
    prices.run()
    [(_, wilder, calmer)] = prices.result()
    return POINT * (wilder - calmer) / (stencil.up + stencil.down)


def total(legs: Sequence[Greeks]) -> Greeks:
    if len(legs) == 1:
        return legs[0]
    return Greeks(*(math.fsum(leg[field] for leg in legs) for field in range(len(Greeks._fields))))


def _contracts(position: PlannedLeg) -> list[Hedge]:
    forwards, option = position.market.forwards, position.resolved
    return forwards.hedges_for(option.schedule.when, option.baskets.contracts) if isinstance(forwards, Curve) else []


def _horizon(option: Resolved) -> float:
    """The years of variance in the payoff."""
    exposure = option.exposure()
    if option.floating:
        return exposure.fixed_squared or option.T
    return exposure.open_squared / max(1 - option.schedule.fixed, _LEAST_OPEN) ** 2 or option.T


def _is_exercised(option: Resolved, price: float, noise: float) -> bool:
    """Today is a fixing date, and exercise is best."""
    if not (option.american and option.schedule.fixes_today):
        return False
    gain = exercise_dates.gain_today(option)
    return gain > 0 and price - gain <= noise
