"""Repeated integrals of exponentials, without the poles of their closed forms."""

import math

import numpy as np

from xlasian.core.kernels.jit import compiled

_OVER_FACTORIAL = 1.0, 1.0, 1 / 2, 1 / 6
_LAST_BIT = 1e-17  # a term this far below the total no longer changes it


@compiled
def exp_difference(nodes: tuple[float, ...]) -> float:
    """The divided difference of exp on n + 1 nodes, four at most, which may coincide:

        exp[x₀, ..., xₙ] = exp(low) Σₘ hₘ(x − low) / (n + m)!,    hₘ being the sum of all products of m nodes.

    The textbook moments are such differences written out, which is where their poles come from. About the lowest
    node the series has only positive terms, so nothing cancels.
    """
    low = min(nodes)
    order = len(nodes) - 1
    terms = np.full(len(nodes), _OVER_FACTORIAL[order])  # the latest term, on the first node, the first two, and so on
    total = terms[0]
    degree = 0
    while terms[order] > _LAST_BIT * total:
        degree += 1
        running = 0.0
        for k in range(len(nodes)):
            running += terms[k] * (nodes[k] - low) / (order + degree)
            terms[k] = running
        total += running
    return math.exp(low) * total
