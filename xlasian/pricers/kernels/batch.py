"""Many claims in one compiled call, during which other threads can run Python."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.basket import Baskets, Claim
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels import expansion, one_underlying


class Packed(NamedTuple):
    """The claims' arrays, end to end."""

    shapes: Integers  # for each claim: its rows, its fixings, and its rows of scales
    terms: Array  # its strike, sign and correlation
    weights: Array
    contracts: Integers
    forwards: Array
    variances: Array
    scales: Array


@compiled
def _each(packed: Packed, is_nested: bool, most_points: float, found: Array) -> None:
    weights, contracts = packed.weights, packed.contracts
    forwards, variances, scales = packed.forwards, packed.variances, packed.scales
    for claim in range(len(packed.shapes)):
        rows, fixings, scale_rows = packed.shapes[claim]
        strike, sign, correlation = packed.terms[claim]
        size = rows * fixings
        baskets = Baskets(
            weights[:fixings],
            forwards[:size].reshape((rows, fixings)),
            variances[:size].reshape((rows, fixings)),
            scales[: scale_rows * fixings].reshape((scale_rows, fixings)),
            contracts[:fixings],
            correlation,
        )
        if is_nested:
            values = one_underlying.values(baskets, np.full(1, strike), sign, most_points)
        else:
            values = expansion.values(baskets, np.full(1, strike), sign, np.arange(fixings + 1), True)
        for row in range(rows):
            found[row] = values[row, 0]
        weights, contracts, found = weights[fixings:], contracts[fixings:], found[rows:]
        forwards, variances, scales = forwards[size:], variances[size:], scales[scale_rows * fixings :]


def _values(claims: Sequence[Claim], is_nested: bool, most_points: float) -> Array:
    every = [claim.baskets for claim in claims]
    packed = Packed(
        shapes=np.array([(*each.forwards.shape, len(each.scales)) for each in every]),
        terms=np.array([(claim.strike, claim.sign, claim.baskets.correlation) for claim in claims]),
        weights=np.concatenate([each.weights for each in every]),
        contracts=np.concatenate([each.contracts for each in every]),
        forwards=np.concatenate([each.forwards.ravel() for each in every]),
        variances=np.concatenate([each.variances.ravel() for each in every]),
        scales=np.concatenate([each.scales.ravel() for each in every]),
    )
    found = np.empty(sum(len(each.forwards) for each in every))
    _each(packed, is_nested, most_points, found)
    return found


def one_underlying_values(claims: Sequence[Claim], most_points: float) -> Array:
    """As `nested.values`, for every row of every claim."""
    return _values(claims, True, most_points)


def expanded_values(claims: Sequence[Claim]) -> Array:
    """As `expansion.values`, with a term for each fixing."""
    return _values(claims, False, 0.0)
