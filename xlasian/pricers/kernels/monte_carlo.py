"""European values by simulation. It shares no numerics with the recursion, so it is a check on it.

Scrambled Sobol points drive the principal components of the logarithms. The control is a lognormal with the sum's mean:

    sample = payoff(Σ wX) − payoff(proxy) + Black(proxy),    log proxy = Σ share × log X, plus a constant

Source: the points are those of `sobol`, and the control's value is Black's (1976). Cost: paths × fixings², in bounded
memory. Far out of the money no path may pay, and then the error reads 0. Tests: tests/pricers/test_true_price.py.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.black import black
from xlasian.core.units import Array
from xlasian.pricers.kernels import sobol

_PRICES_HELD = 2**18  # at once, which bounds the memory
# Variances of the logarithm, of the proxy and of any one price, above which a call's tail cannot be sampled.
_HEAVY_PROXY = 1.0
_HEAVY_PRICE = 3.0


class Payoff(NamedTuple):
    """quantity × max(sign × (Σ weight × X − strike), 0), or the same on Π X^weight."""

    weights: Array
    strike: float
    sign: float
    geometric: bool = False
    quantity: float = 1.0


class SimulatedValue(NamedTuple):
    """A value by simulation."""

    mean: float
    standard_error: float


def paths_run(paths: int) -> int:
    """How many paths are run when so many are asked for.

    Sobol points are balanced in powers of two, and a scramble takes two at least.
    """
    doublings = max(math.ceil(math.log2(paths / sobol.SCRAMBLES)), 1)
    return sobol.SCRAMBLES * 2**doublings


def _sampler(payoff: Payoff, means: Array, covariance: Array) -> Callable[[Array, Array], Array]:
    """A function that takes paths, as logarithms and as prices, and gives unbiased samples of the payoff's mean."""
    strike = payoff.strike
    amounts = payoff.weights * np.exp(means + np.diag(covariance) / 2)
    shares = payoff.weights if payoff.geometric else amounts / (amounts.sum() or 1.0)
    variance = max(float(shares @ covariance @ shares), 0.0)
    mean = math.exp(shares @ means + variance / 2) if payoff.geometric else float(amounts.sum())

    # The side that is out of the money is sampled, unless that is a call with a heavy tail. Parity gives the other.
    has_light_tail = variance < _HEAVY_PROXY and covariance.diagonal().max() < _HEAVY_PRICE
    side = 1.0 if strike > mean and has_light_tail else -1.0
    parity = payoff.sign * (mean - strike) if side != payoff.sign else 0.0

    def sample(logs: Array, prices: Array) -> Array:
        proxy = mean * np.exp(logs @ shares - shares @ means - variance / 2)
        control = np.maximum(side * (proxy - strike), 0.0)
        if payoff.geometric:  # the proxy is the average itself
            return payoff.quantity * (control + parity)
        paid = np.maximum(side * (prices @ payoff.weights - strike), 0.0)
        return payoff.quantity * (paid - control + black(mean, strike, variance, side) + parity)

    return sample


def _principal_loadings(covariance: Array) -> Array:
    """The loadings of the principal components: a row for each, the largest first.

    Their signs are fixed, so that a bump keeps its paths.
    """
    variances, vectors = np.linalg.eigh(covariance)
    signs = np.where(vectors[-1] < 0, -1, 1)
    loadings = vectors * signs * np.sqrt(np.maximum(variances, 0.0))  # in columns, the smallest first
    return loadings.T[::-1].copy()


def estimate(means: Array, covariance: Array, payoffs: Sequence[Payoff], paths: int, seed: int) -> SimulatedValue:
    """The mean and standard error of a sum of payoffs, the logarithms of X being Gaussian."""
    loadings = _principal_loadings(covariance)
    samplers = [_sampler(payoff, means, covariance) for payoff in payoffs]
    paths_per_scramble = paths_run(paths) // sobol.SCRAMBLES
    batch = min(paths_per_scramble, 2 ** int(math.log2(_PRICES_HELD / len(means))))
    by_scramble = np.zeros(sobol.SCRAMBLES)
    for number, scramble in enumerate(sobol.scrambles(len(means), seed)):
        for _ in range(paths_per_scramble // batch):
            logs = means + scramble.normals(batch) @ loadings
            prices = np.exp(logs)
            by_scramble[number] += sum(sample(logs, prices).sum() for sample in samplers) / paths_per_scramble
    return SimulatedValue(max(0.0, float(by_scramble.mean())), float(sobol.standard_error(by_scramble)))
