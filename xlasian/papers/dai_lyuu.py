"""Dai and Lyuu's three methods on a spot. Each keeps every average that a path can give, so none interpolates.

None uses `points`. `kernels.dai_lyuu_ladder` states how `dai-lyuu` rounds its prices.

Source: Dai and Lyuu, section 2.1, equations 1 and 2 (`cho-lee`); section 2.2 (`combinatorial`); section 4.1, equations
3 to 5 (`dai-lyuu`). Tests: tests/papers/test_lattice.py and tests/papers/test_integer.py.
"""

import math
from functools import partial

import numpy as np

from xlasian.core.cost import Cost
from xlasian.core.resolved import Resolved
from xlasian.core.unit_seconds import SECONDS
from xlasian.errors import OutOfRange
from xlasian.papers import scaling
from xlasian.papers.kernels import binomial, dai_lyuu_ladder, integer
from xlasian.papers.kernels.binomial import MAX_EXPONENT
from xlasian.papers.kernels.combinatorial import log_totals
from xlasian.papers.kernels.integer import IntegerLattice
from xlasian.papers.tree_plan import TreePlan

_SUM_BYTES = 24  # a value on two levels, and an average
_FEWEST_SUMS = 1 / 40  # times N⁴, that the trinomial lattice could keep
_EXACT_INTEGERS = 2**52  # a float holds every whole number up to this
_SIZES_TO_OFFER = 8, 16, 32, 64, 128  # in place of an N that has no valid probabilities


def cho_lee(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for section 2.1: every geometric average on the binomial tree, after Cho and Lee (1997)."""
    cost = Cost(float(N) ** 4 / 24 * SECONDS.geometric_sum, N**3 / 6 * _SUM_BYTES)
    lattice = partial(geometric_lattice, option, N)
    return TreePlan(cost, lambda: integer.price(lattice()), lambda: integer.exercise_map(lattice()))


def combinatorial(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for section 2.2: a count of the paths with each geometric average, on Jarrow and Rudd's tree."""

    def price() -> float:
        dt = option.T / N
        drift = (option.r - option.q - option.sigma**2 / 2) * dt
        totals, chances = log_totals(N, drift, option.sigma * math.sqrt(dt))
        log_averages = (scaling.past_total(option, N) + totals) / (scaling.past_count(option, N) + N + 1)
        averages = np.exp(np.minimum(log_averages, MAX_EXPONENT))
        payoffs = np.maximum(option.sign * (averages - option.K / option.S), 0)
        return math.exp(-option.r * option.T) * float(chances @ payoffs)

    return TreePlan(Cost(N**3 * SECONDS.partition, _SUM_BYTES * N * N), price)


def trinomial(option: Resolved, N: int, points: float | None) -> TreePlan:
    """The plan for section 4.1: every arithmetic average on a trinomial lattice of whole-number prices."""
    least_cost = Cost(float(N) ** 4 * _FEWEST_SUMS * SECONDS.trinomial_sum)
    if not least_cost.fits:  # too large even to count its sums, so it is refused and never run
        return TreePlan(least_cost, lambda: math.nan)
    lattice = trinomial_lattice(option, N)
    sizes = integer.level_sizes(lattice)
    cost = Cost(float(sizes.sum()) * SECONDS.trinomial_sum, float(sizes.max()) * _SUM_BYTES)
    return TreePlan(cost, partial(integer.price, lattice), partial(integer.exercise_map, lattice))


def geometric_lattice(option: Resolved, N: int) -> IntegerLattice:
    """The binomial tree as an integer lattice: the logarithm of a price is a whole number of steps."""
    tree = scaling.binomial(option, N)
    nodes = np.arange(2 * N + 1)
    counts = tree.past_count + np.arange(1, N + 2)  # by level: how many prices the average holds
    return IntegerLattice(
        root=N,
        terms=nodes - N,
        heights=binomial.prices(tree),
        children=np.add.outer(nodes, [-1, 1]),
        chances=np.tile([1 - tree.p, tree.p], (len(nodes), 1)),
        discounts=np.full((N, len(nodes)), tree.discount),
        offsets=tree.past_total / counts,
        scales=tree.step / counts,
        strike=tree.strike,
        sign=tree.sign,
        american=tree.american,
        floating=tree.floating,
        geometric=True,
    )


def trinomial_lattice(option: Resolved, N: int) -> IntegerLattice:
    """The trinomial lattice, for a spot of 1. Refuses an N with no valid probabilities, or whose sums overflow."""
    ladder_for = partial(dai_lyuu_ladder.ladder, option.S, option.r - option.q, option.sigma, option.T)
    ladder = ladder_for(N)
    if ladder is None:
        valid_N = next((steps for steps in _SIZES_TO_OFFER if steps > N and ladder_for(steps)), None)
        advice = f"N = {valid_N} works" if valid_N else "use method window"
        raise OutOfRange(f"N is {N}, at which dai-lyuu has a branch probability outside 0 to 1: {advice}")
    prices, chances = ladder
    denominator = max(price.as_integer_ratio()[1] for price in prices)  # the power of two that makes all of them whole
    if prices[-1] * denominator * N > _EXACT_INTEGERS:
        raise OutOfRange(f"N is {N}, at which the sums of dai-lyuu overflow: use a smaller N, or method window")
    nodes = np.arange(2 * N + 1)
    counts = scaling.past_count(option, N) + np.arange(1, N + 2)  # by level: how many prices the average holds
    return IntegerLattice(
        root=N,
        terms=(np.array(prices) * denominator).astype(np.int64),
        heights=np.array(prices) / prices[N],
        children=np.add.outer(nodes, [-1, 0, 1]),
        chances=np.array(chances),
        discounts=np.full((N, len(nodes)), math.exp(-option.r * option.T / N)),
        offsets=scaling.past_total(option, N) / counts,
        scales=1 / (denominator * prices[N] * counts),
        strike=option.K / option.S,
        sign=option.sign,
        american=option.american,
        floating=option.floating,
    )
