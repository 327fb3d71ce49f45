"""European values by simulation. It shares no numerics with the recursion, so it is a check on it.

Scrambled Sobol points drive the principal components of the logarithms. The control is a lognormal with the sum's mean:

    sample = payoff(Σ wX) − payoff(proxy) + Black(proxy),    log proxy = Σ share × log X, plus a constant

Cost: paths × fixings², in bounded memory. Far out of the money no path may pay, and then the error reads 0.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.black import black
from xlasian.core.units import Array
from xlasian.pricers.kernels import sobol

_BATCH = 2**18  # prices held at once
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


def paths_run(paths: int) -> int:
    """Sobol points are balanced in powers of two, and a scramble takes two at least."""
    return sobol.SCRAMBLES * 2 ** max(math.ceil(math.log2(paths / sobol.SCRAMBLES)), 1)


def _sampler(payoff: Payoff, means: Array, covariance: Array) -> Callable[[Array, Array], Array]:
    """From paths, as logarithms and as prices, to unbiased samples of the payoff's mean."""
    strike = payoff.strike
    amounts = payoff.weights * np.exp(means + np.diag(covariance) / 2)
    shares = payoff.weights if payoff.geometric else amounts / (amounts.sum() or 1.0)
    variance = max(float(shares @ covariance @ shares), 0.0)
    mean = math.exp(shares @ means + variance / 2) if payoff.geometric else float(amounts.sum())
    # The side that is out of the money is sampled, and the other follows by parity.
    light = variance < _HEAVY_PROXY and covariance.diagonal().max() < _HEAVY_PRICE
    side = 1.0 if strike > mean and light else -1.0
    parity = payoff.sign * (mean - strike) if side != payoff.sign else 0.0

    def sample(logs: Array, prices: Array) -> Array:
        proxy = mean * np.exp(logs @ shares - shares @ means - variance / 2)
        control = np.maximum(side * (proxy - strike), 0.0)
        if payoff.geometric:  # the proxy is the average itself
            return payoff.quantity * (control + parity)
        paid = np.maximum(side * (prices @ payoff.weights - strike), 0.0)
        return payoff.quantity * (paid - control + black(mean, strike, variance, side) + parity)

    return sample


def _components(covariance: Array) -> Array:
    """A row of loadings for each, the largest first. Their signs are fixed, so that a bump keeps its paths."""
    sizes, vectors = np.linalg.eigh(covariance)
    signs = np.where(vectors[-1] < 0, -1, 1)
    return (vectors * signs * np.sqrt(np.maximum(sizes, 0.0))).T[::-1].copy()


def estimate(means: Array, covariance: Array, payoffs: Sequence[Payoff], paths: int, seed: int) -> tuple[float, float]:
    """The mean and standard error of a sum of payoffs, the logarithms of X being Gaussian."""
    loadings = _components(covariance)
    samplers = [_sampler(payoff, means, covariance) for payoff in payoffs]
    count = paths_run(paths) // sobol.SCRAMBLES
    batch = min(count, 2 ** int(math.log2(_BATCH / len(means))))
    results = np.zeros(sobol.SCRAMBLES)
    for number, scramble in enumerate(sobol.scrambles(len(means), seed)):
        for _ in range(count // batch):
            logs = means + scramble.normals(batch) @ loadings
            prices = np.exp(logs)
            results[number] += sum(sample(logs, prices).sum() for sample in samplers) / count
    return max(0.0, float(results.mean())), float(sobol.standard_error(results))
