"""Repeated integrals of exponentials, without the poles of their closed forms.

Source: the Taylor series of exp, differenced term by term. Tests: tests/papers/test_formulas.py, through each pole.
"""

import math

import numpy as np

from xlasian.core.kernels.jit import compiled

_INVERSE_FACTORIALS = 1.0, 1.0, 1 / 2, 1 / 6  # 1 / n!, for up to four nodes
_LAST_BIT = 1e-17  # a term that is a smaller share of the total no longer changes it


@compiled
def exp_difference(nodes: tuple[float, ...]) -> float:
    """The divided difference of exp on n + 1 nodes, four at most, which may coincide:

        exp[x₀, ..., xₙ] = exp(low) Σₘ hₘ(x − low) / (n + m)!,    hₘ being the sum of all products of m nodes.

    The textbook moments are such differences written out, which is where their poles come from. About the lowest
    node the series has only positive terms, so nothing cancels.
    """
    low = min(nodes)
    order = len(nodes) - 1
    # terms[k] is the series' latest term, taken over nodes 0 to k only. The last is therefore the term itself.
    terms = np.full(len(nodes), _INVERSE_FACTORIALS[order])
    total = terms[0]
    degree = 0
    while terms[order] > _LAST_BIT * total:
        degree += 1
        next_term = 0.0
        for k in range(len(nodes)):
            next_term += terms[k] * (nodes[k] - low) / (order + degree)
            terms[k] = next_term
        total += next_term
    return math.exp(low) * total
