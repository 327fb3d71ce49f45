"""Many claims in one compiled call, during which other threads can run Python.

It has no equation or source of its own: each claim goes to `one_underlying` or to `expansion`.
Tests: tests/pricers/test_valuation.py and tests/desk/test_books.py.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.basket import Baskets, Claim
from xlasian.core.kernels.jit import compiled
from xlasian.core.units import Array, Integers
from xlasian.pricers.kernels import expansion, one_underlying


class PackedClaims(NamedTuple):
    """Several claims, as compiled code can take them: the arrays of their baskets are end to end."""

    shapes: Integers  # for each claim: its rows, its fixings, and its rows of scales
    scalars: Array  # for each claim: its strike, sign and correlation
    weights: Array
    contracts: Integers
    forwards: Array
    variances: Array
    scales: Array


def one_underlying_values(claims: Sequence[Claim], most_points: float) -> Array:
    """The value of every row of every claim, end to end, by `one_underlying.values`."""
    return _values(claims, is_one_underlying=True, most_points=most_points)


def expanded_values(claims: Sequence[Claim]) -> Array:
    """The value of every row of every claim, end to end, by `expansion.values` with a term for each fixing."""
    return _values(claims, is_one_underlying=False, most_points=0.0)


def _values(claims: Sequence[Claim], is_one_underlying: bool, most_points: float) -> Array:
    """Packs the claims, and returns the value of every row of each."""
    all_baskets = [claim.baskets for claim in claims]
    packed = PackedClaims(
        shapes=np.array([(*baskets.forwards.shape, len(baskets.scales)) for baskets in all_baskets]),
        scalars=np.array([(claim.strike, claim.sign, claim.baskets.correlation) for claim in claims]),
        weights=np.concatenate([baskets.weights for baskets in all_baskets]),
        contracts=np.concatenate([baskets.contracts for baskets in all_baskets]),
        forwards=np.concatenate([baskets.forwards.ravel() for baskets in all_baskets]),
        variances=np.concatenate([baskets.variances.ravel() for baskets in all_baskets]),
        scales=np.concatenate([baskets.scales.ravel() for baskets in all_baskets]),
    )
    values = np.empty(sum(len(baskets.forwards) for baskets in all_baskets))
    _write_values(packed, is_one_underlying, most_points, values)
    return values


@compiled
def _write_values(packed: PackedClaims, is_one_underlying: bool, most_points: float, values: Array) -> None:
    """Writes the value of every row of every claim. Each claim in turn is taken off the front of the arrays."""
    weights, contracts = packed.weights, packed.contracts
    forwards, variances, scales = packed.forwards, packed.variances, packed.scales
    for claim in range(len(packed.shapes)):
        rows, fixings, scale_rows = packed.shapes[claim]
        strike, sign, correlation = packed.scalars[claim]
        size = rows * fixings
        baskets = Baskets(
            weights[:fixings],
            forwards[:size].reshape((rows, fixings)),
            variances[:size].reshape((rows, fixings)),
            scales[: scale_rows * fixings].reshape((scale_rows, fixings)),
            contracts[:fixings],
            correlation,
        )
        if is_one_underlying:
            claim_values = one_underlying.values(baskets, np.full(1, strike), sign, most_points)
        else:
            claim_values = expansion.values(baskets, np.full(1, strike), sign, np.arange(fixings + 1), True)
        for row in range(rows):
            values[row] = claim_values[row, 0]
        weights, contracts, values = weights[fixings:], contracts[fixings:], values[rows:]
        forwards, variances, scales = forwards[size:], variances[size:], scales[scale_rows * fixings :]
