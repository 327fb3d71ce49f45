"""Dai and Lyuu's trinomial prices: whole multiples of a power of two, so that their sums can all be kept.

From a price whose next change has mean m and second moment s, steps of −b and +a match both with the probabilities

    rise = (s + m b) / (a (a + b)),    fall = (s − m a) / (b (a + b)).

The paper leaves the rounding open. Here a price's unit is the largest power of two that is at most 1 and at most the
deviation of its next change. Its step is that deviation rounded up to the unit, and widened until the probabilities are
valid. The spot is scaled to 50 unless it is a whole number from 50 to 100.

Cost: it grows faster than any power of N, as the lowest prices need ever finer units.
Source: Dai and Lyuu, section 4.1, equations 3 to 5. Tests: tests/papers/test_integer.py.
"""

import math
from typing import NamedTuple

_LOWEST_SPOT, _HIGHEST_SPOT = 50.0, 100.0  # those of the paper's tables, which set how fine a whole number is
_MAX_VARIANCE = 100  # of a step: no lattice exists long before this, and the cap keeps exp finite
_MAX_WIDENINGS = 2000  # of a step, before giving up
_WIDENING_PARTS = 256  # a step widens by one unit, or by 1/256 of itself if that is more


class BranchChances(NamedTuple):
    """The probabilities of the three branches from a price."""

    fall: float
    stay: float
    rise: float


class Branching(NamedTuple):
    """The steps down and up from a price, with the probabilities of its branches."""

    down: float
    up: float
    chances: BranchChances


class PriceLadder(NamedTuple):
    """Every price in the lattice. Each time level has the same ones, as far as paths reach."""

    prices: list[float]  # 2N + 1 of them, rising
    chances: list[BranchChances]  # from each


def _branching(price: float, down: float, up: float, growth: float, deviation_share: float) -> Branching | None:
    """The steps from a price; None if no probabilities are valid. A `down` or `up` of 0 is still to be chosen."""
    mean = price * growth
    deviation = price * deviation_share
    second_moment = deviation**2 + mean**2
    unit = 2.0 ** min(0, math.floor(math.log2(deviation)))
    step = math.ceil(deviation / unit) * unit
    for _ in range(_MAX_WIDENINGS):
        below = down or step
        above = up or step
        rise = (second_moment + mean * below) / (above * (above + below))
        fall = (second_moment - mean * above) / (below * (above + below))
        if min(rise, fall) < 0 or below >= price:
            return None
        if rise + fall <= 1:
            return Branching(below, above, BranchChances(fall, 1 - rise - fall, rise))
        step += max(unit, step // (_WIDENING_PARTS * unit) * unit)
    return None


def ladder(S: float, carry: float, sigma: float, T: float, N: int) -> PriceLadder | None:
    """The lattice's prices and probabilities, built outward from the spot; None if no valid ones exist."""
    dt = T / N
    growth = math.expm1(carry * dt)
    deviation_share = (1 + growth) * math.sqrt(math.expm1(min(sigma**2 * dt, _MAX_VARIANCE)))
    keeps_spot = S.is_integer() and _LOWEST_SPOT <= S <= _HIGHEST_SPOT
    prices = {0: S if keeps_spot else _LOWEST_SPOT}  # by height
    chances = dict.fromkeys((-N, N), BranchChances(0.0, 1.0, 0.0))  # no step starts from either end
    for height in (*range(N), *range(-1, -N, -1)):  # upward from the spot, and then downward
        price = prices[height]
        down = price - prices.get(height - 1, price)
        up = prices.get(height + 1, price) - price
        branching = _branching(price, down, up, growth, deviation_share)
        if branching is None:
            return None
        prices[height - 1] = price - branching.down
        prices[height + 1] = price + branching.up
        chances[height] = branching.chances
    heights = range(-N, N + 1)
    return PriceLadder([prices[height] for height in heights], [chances[height] for height in heights])
