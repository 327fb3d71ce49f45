"""The reset option on every path of its tree. At a reset a call's strike becomes min(K, A), and a put's max(K, A).

Cost: 2^N in time and memory.
Source: the contract of Wang, section III. Tests: tests/papers/test_reset.py.
"""

import numpy as np

from xlasian.papers.kernels.binomial import Tree
from xlasian.papers.kernels.reset.dates import ResetDates


def price(tree: Tree, dates: ResetDates, moves: tuple[float, ...] = (-1.0, 1.0)) -> float:
    """The price for a spot of 1. `moves` are the branches from a node, in steps; with one, the tree is one path."""
    better = np.minimum if tree.sign > 0 else np.maximum
    spots, totals, strikes = np.ones(1), np.zeros(1), np.full(1, tree.strike)
    payoffs = [tree.sign * (spots - strikes)]  # by level, and path to it
    for count, is_reset in zip(dates.counts[1:], dates.resets[1:], strict=True):
        spots = np.outer(spots, np.exp(tree.step * np.array(moves))).ravel()
        totals = spots + totals.repeat(len(moves)) if count > 1 else spots
        strikes = strikes.repeat(len(moves))
        if is_reset:
            strikes = better(strikes, totals / count)
        payoffs.append(tree.sign * (spots - strikes))

    values = np.maximum(payoffs.pop(), 0)
    for payoff in reversed(payoffs):
        branches = values.reshape(-1, len(moves))
        values = tree.discount * ((1 - tree.p) * branches[:, 0] + tree.p * branches[:, -1])
        if tree.american:
            values = np.maximum(values, payoff)
    return values.item()
