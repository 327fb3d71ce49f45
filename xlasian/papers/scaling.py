"""An option on a tree of N steps, scaled to a spot of 1; or the reason that N will not do."""

import math

import numpy as np

from xlasian.core.resolved import Resolved
from xlasian.errors import OutOfRange
from xlasian.papers.kernels import dai_lyuu_ladder
from xlasian.papers.kernels.binomial import MAX_EXPONENT, Tree, up_chance
from xlasian.papers.kernels.integer import Lattice

_LEAST_OPEN = 1e-300  # stands in for an open weight of 0, on expiry day
_EXACT_INTEGERS = 2**52  # that a float holds
_SIZES_TO_OFFER = 8, 16, 32, 64, 128


def past_count(option: Resolved, N: int) -> float:
    """How many lattice prices the past counts as: −start/Δt."""
    return N * option.schedule.fixed / max(1 - option.schedule.fixed, _LEAST_OPEN)


def past_total(option: Resolved, N: int) -> float:
    level = option.schedule.so_far / option.S
    return past_count(option, N) * (math.log(level) if option.geometric else level)


def binomial(option: Resolved, N: int) -> Tree:
    dt = option.T / N
    carry = option.r - option.q
    step = option.sigma * math.sqrt(dt)
    if abs(carry) * dt > step:
        least = math.floor((carry / option.sigma) ** 2 * option.T) + 1
        raise OutOfRange(
            f"N is {N}, at which the drift outruns sigma = {option.sigma:g} and a branch probability is outside "
            f"0 to 1: use N of {least} or more"
        )
    if step * N > MAX_EXPONENT:
        most = int(MAX_EXPONENT**2 / (option.sigma**2 * option.T))
        raise OutOfRange(f"N is {N}, at which the tree's highest price overflows: use N up to {most}")
    return with_moves(option, N, step, up_chance(carry * dt, step))


def with_moves(option: Resolved, N: int, step: float, p: float) -> Tree:
    return Tree(
        N=N,
        step=step,
        p=p,
        discount=math.exp(-option.r * option.T / N),
        strike=option.K / option.S,
        sign=option.sign,
        american=option.american,
        floating=option.floating,
        geometric=option.geometric,
        past_count=past_count(option, N),
        past_total=past_total(option, N),
    )


def trinomial(option: Resolved, N: int) -> Lattice:
    """Dai and Lyuu's."""
    market = option.S, option.r - option.q, option.sigma, option.T
    if not (found := dai_lyuu_ladder.ladder(*market, N)):
        works = next((steps for steps in _SIZES_TO_OFFER if steps > N and dai_lyuu_ladder.ladder(*market, steps)), None)
        advice = f"N = {works} works" if works else "use method window"
        raise OutOfRange(f"N is {N}, at which dai-lyuu has a branch probability outside 0 to 1: {advice}")
    prices, chances = found
    per_unit = max(price.as_integer_ratio()[1] for price in prices)
    if prices[-1] * per_unit * N > _EXACT_INTEGERS:
        raise OutOfRange(f"N is {N}, at which the sums of dai-lyuu overflow: use a smaller N, or method window")
    nodes = np.arange(2 * N + 1)
    counts = past_count(option, N) + np.arange(1, N + 2)
    return Lattice(
        root=N,
        terms=(np.array(prices) * per_unit).astype(np.int64),
        heights=np.array(prices) / prices[N],
        children=np.add.outer(nodes, [-1, 0, 1]),
        chances=np.array(chances),
        discounts=np.full((N, len(nodes)), math.exp(-option.r * option.T / N)),
        offsets=past_total(option, N) / counts,
        scales=1 / (per_unit * prices[N] * counts),
        strike=option.K / option.S,
        sign=option.sign,
        american=option.american,
        floating=option.floating,
    )
