"""Hull and White's trinomial tree (1994), fitted to the zero curve. The option averages its N + 1 period rates.

Rates at a level are spaced by σ√(3Δt). With m the mean of the next rate from the middle branch, in those spacings,

    chances = 1/6 + (m² − m)/2,    2/3 − m²,    1/6 + (m² + m)/2.

Even spacing makes sums of rates whole numbers, so all are kept. Cost: N⁴. Its error falls as 1/N.
Source: Dai and Lyuu, section 3. Tests: tests/papers/test_rates.py.
"""

import math

import numpy as np

from xlasian.papers.kernels.integer import IntegerLattice
from xlasian.papers.kernels.rate_option import RateOption

_TURN = 0.184  # 1 − √(2/3), rounded up: the least pull, in spacings, at which a branching turned inward is valid


def highest_node(option: RateOption, N: int) -> int:
    """The height, in spacings, at which the branching turns inward; or one beyond every path if it never does."""
    pull = option.a * option.T / N
    return math.ceil(_TURN / pull) if pull * (N + 1) > _TURN else N + 1


def build(option: RateOption, N: int) -> IntegerLattice:
    """The tree of N steps. A step must not overshoot the mean: aΔt is at most 1."""
    dt = option.T / N
    highest = highest_node(option, N)
    spacing = option.sigma * math.sqrt(3 * dt)
    terms = np.arange(-highest, highest + 1)  # by node: its rate above the centre, in spacings
    middles = np.clip(terms, 1 - highest, highest - 1)  # where its middle branch leads
    children = np.add.outer(highest + middles, [-1, 0, 1])
    mean = terms * (1 - option.a * dt) - middles
    chances = np.column_stack([1 / 6 + (mean**2 - mean) / 2, 2 / 3 - mean**2, 1 / 6 + (mean**2 + mean) / 2])

    counts = np.arange(1, N + 2)  # by level: how many rates the average holds
    forwards = np.diff(option.zero(dt * counts) * counts, prepend=0)
    extra_discounts = np.expm1(-spacing * dt * terms)  # a node's discount over the centre's, less 1

    # Each level's centre is what makes the tree price the next zero-coupon bond.
    centres = np.empty(N + 1)
    state_prices = np.where(terms == 0, 1.0, 0.0)  # scaled to sum to 1
    for level in range(N + 1):
        excess = state_prices @ extra_discounts
        centres[level] = forwards[level] + (math.log1p(excess) / dt if dt else 0.0)
        discounted = state_prices * (1 + extra_discounts) / (1 + excess)
        by_branch = discounted[:, None] * chances
        state_prices = np.bincount(children.ravel(), by_branch.ravel(), len(terms))
    return IntegerLattice(
        root=highest,
        terms=terms,
        heights=spacing * terms,
        children=children,
        chances=chances,
        discounts=np.outer(np.exp(-centres[:N] * dt), 1 + extra_discounts),
        offsets=np.cumsum(centres) / counts,
        scales=spacing / counts,
        strike=option.K,
        sign=option.sign,
        american=option.american,
    )
