"""A trinomial lattice whose prices are whole multiples of a power of two, so that their sums can all be kept.

From a price whose next change has mean m and second moment s, steps of −b and +a match both with the probabilities

    rise = (s + m b) / (a (a + b)),    fall = (s − m a) / (b (a + b)).

Source: Dai and Lyuu, Efficient algorithms for average-rate option pricing, section 4, which leaves the rounding open.
Here a level's unit is the largest power of two, at most 1, not above its deviation; its step is the deviation rounded
up to that unit, and widened until the probabilities are valid. The spot is scaled to 50 unless it is a whole number
from 50 to 100. Cost: faster than any power of N, as the lowest prices need ever finer units.
"""

import math
from typing import NamedTuple

_SPOTS = 50.0, 100.0  # those of the paper's tables, which set how fine a whole number is
_MAX_VARIANCE = 100  # of a step: no lattice exists long before this, and the cap keeps exp finite
_WIDENINGS = 2000  # of a step, before giving up
_SLOWEST = 256  # a step widens by one unit, or by this fraction of itself if that is more


class Chances(NamedTuple):
    fall: float
    stay: float
    rise: float


class Branch(NamedTuple):
    down: float
    up: float
    chances: Chances


def _branch(price: float, down: float, up: float, growth: float, spread: float) -> Branch | None:
    """The steps from a price, where 0 is one still to be chosen. None if no probabilities are valid."""
    mean = price * growth
    deviation = price * spread
    second = deviation**2 + mean**2
    unit = 2.0 ** min(0, math.floor(math.log2(deviation)))
    step = math.ceil(deviation / unit) * unit
    for _ in range(_WIDENINGS):
        below = down or step
        above = up or step
        rise = (second + mean * below) / (above * (above + below))
        fall = (second - mean * above) / (below * (above + below))
        if min(rise, fall) < 0 or below >= price:
            return None
        if rise + fall <= 1:
            return Branch(below, above, Chances(fall, 1 - rise - fall, rise))
        step += max(unit, step // (_SLOWEST * unit) * unit)
    return None


def ladder(S: float, carry: float, sigma: float, T: float, N: int) -> tuple[list[float], list[Chances]] | None:
    """The 2N + 1 prices, rising, with the probabilities from each; None if no valid ones exist."""
    dt = T / N
    growth = math.expm1(carry * dt)
    spread = (1 + growth) * math.sqrt(math.expm1(min(sigma**2 * dt, _MAX_VARIANCE)))
    lowest, highest = _SPOTS
    prices = {0: S if S.is_integer() and lowest <= S <= highest else lowest}
    chances = dict.fromkeys((-N, N), Chances(0.0, 1.0, 0.0))  # no step starts from either end
    for height in (*range(N), *range(-1, -N, -1)):
        price = prices[height]
        down = price - prices.get(height - 1, price)
        up = prices.get(height + 1, price) - price
        if not (branch := _branch(price, down, up, growth, spread)):
            return None
        prices[height - 1] = price - branch.down
        prices[height + 1] = price + branch.up
        chances[height] = branch.chances
    heights = range(-N, N + 1)
    return [prices[height] for height in heights], [chances[height] for height in heights]
