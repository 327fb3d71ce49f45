"""An option on the binomial tree of N steps, scaled to a spot of 1.

Source: the tree note, equation 1. Tests: tests/papers/test_lattice.py.
"""

import math

from xlasian.core.resolved import Resolved
from xlasian.errors import OutOfRange
from xlasian.papers.kernels.binomial import MAX_EXPONENT, Tree, up_chance

_LEAST_OPEN = 1e-300  # stands in for an open weight of 0, on expiry day


def past_count(option: Resolved, N: int) -> float:
    """How many lattice prices the past counts as: −start/Δt."""
    return N * option.schedule.fixed_weight / max(1 - option.schedule.fixed_weight, _LEAST_OPEN)


def past_total(option: Resolved, N: int) -> float:
    """The sum of the prices that the past counts as; for a geometric average, the sum of their logarithms."""
    so_far = option.schedule.past_average / option.S
    return past_count(option, N) * (math.log(so_far) if option.geometric else so_far)


def binomial(option: Resolved, N: int) -> Tree:
    """The Cox-Ross-Rubinstein tree. Refuses an N too small for valid probabilities, or so large that it overflows."""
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
    return tree_with(option, N, step, up_chance(carry * dt, step))


def tree_with(option: Resolved, N: int, step: float, p: float) -> Tree:
    """The option on a tree whose up move has this logarithm and this probability."""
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
