"""Hull and White's trinomial tree (1994), fitted to the zero curve. The option averages its N + 1 period rates.

Rates at a level are spaced by σ√(3Δt). With m the mean of the next rate from the middle branch, in those spacings,

    chances = 1/6 + (m² − m)/2,    2/3 − m²,    1/6 + (m² + m)/2.

Even spacing makes sums of rates whole numbers, so all are kept (Dai and Lyuu, section 3).
Cost: N⁴. Its error falls as 1/N.
"""

import math

import numpy as np

from xlasian.papers.kernels.integer import Lattice
from xlasian.papers.kernels.rate_option import RateOption

_TURN = 0.184  # 1 − √(2/3), rounded up: the least pull, in spacings, at which a branching turned inward is valid


def top(option: RateOption, N: int) -> int:
    """The highest node: where the branching turns inward, or beyond every path."""
    pull = option.a * option.T / N
    return math.ceil(_TURN / pull) if pull * (N + 1) > _TURN else N + 1


def build(option: RateOption, N: int) -> Lattice:
    """A step must not overshoot the mean: aΔt is at most 1."""
    dt = option.T / N
    highest = top(option, N)
    spacing = option.sigma * math.sqrt(3 * dt)
    terms = np.arange(-highest, highest + 1)
    middles = np.clip(terms, 1 - highest, highest - 1)
    children = np.add.outer(highest + middles, [-1, 0, 1])
    mean = terms * (1 - option.a * dt) - middles
    chances = np.column_stack([1 / 6 + (mean**2 - mean) / 2, 2 / 3 - mean**2, 1 / 6 + (mean**2 + mean) / 2])

    # Each level's centre is what makes the tree price the next zero-coupon bond.
    counts = np.arange(1, N + 2)
    forwards = np.diff(option.zero(dt * counts) * counts, prepend=0)
    offsets = np.expm1(-spacing * dt * terms)  # a node's discount over the centre's, less 1
    centres = np.empty(N + 1)
    weights = np.where(terms == 0, 1.0, 0.0)  # the state prices, scaled to sum to 1
    for level in range(N + 1):
        excess = weights @ offsets
        centres[level] = forwards[level] + (math.log1p(excess) / dt if dt else 0.0)
        discounted = weights * (1 + offsets) / (1 + excess)
        weights = np.bincount(children.ravel(), (discounted[:, None] * chances).ravel(), len(terms))
    return Lattice(
        root=highest,
        terms=terms,
        heights=spacing * terms,
        children=children,
        chances=chances,
        discounts=np.outer(np.exp(-centres[:N] * dt), 1 + offsets),
        offsets=np.cumsum(centres) / counts,
        scales=spacing / counts,
        strike=option.K,
        sign=option.sign,
        american=option.american,
    )
