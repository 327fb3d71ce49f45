"""The prices of legs in bumped markets. A kernel that can takes every market of every leg in one call."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.basket import Claim
from xlasian.core.kernels.bumps import Bump
from xlasian.core.resolved import baskets_in, resolve
from xlasian.core.units import Array
from xlasian.pricers.plan import BatchKernel
from xlasian.pricers.valuation import PlannedLeg


class BumpRequest(NamedTuple):
    """A leg, and the bumps of its market after which its price is wanted."""

    leg: PlannedLeg
    bumps: Array  # a `Bump` in each row, of which the first changes nothing


class BumpedPrices:
    """The prices that some requests ask for. Make it, call `run`, and then read `result`.

    Making it and reading it are Python. `run` is mostly compiled code, so it may be given to another thread.
    """

    def __init__(self, requests: Sequence[BumpRequest]) -> None:
        self._requests = requests
        self._by_kernel: dict[BatchKernel | None, list[BumpRequest]] = defaultdict(list)  # None for those with none
        for request in requests:
            self._by_kernel[request.leg.plan.batch_kernel].append(request)
        self._claims = {kernel: list(map(_claim, batch)) for kernel, batch in self._by_kernel.items() if kernel}

    def run(self) -> None:
        """Values each batch in one call of its kernel, and the other requests one market at a time."""
        self._batch_values = {kernel: kernel(claims) for kernel, claims in self._claims.items()}
        self._unbatched_prices = list(map(_priced_one_by_one, self._by_kernel[None]))

    def result(self) -> list[list[float]]:
        """For each request, in order, the price of one unit of its option after each bump."""
        prices: dict[BatchKernel | None, Iterator[list[float]]] = {None: iter(self._unbatched_prices)}
        for kernel, values in self._batch_values.items():
            prices[kernel] = _discounted(self._by_kernel[kernel], values)
        return [next(prices[request.leg.plan.batch_kernel]) for request in self._requests]


def _claim(request: BumpRequest) -> Claim:
    """The request as a batch kernel takes it: a claim with a row for each bump."""
    option = request.leg.resolved
    baskets = baskets_in(request.leg.market, option.vols, option.schedule, request.bumps)
    return Claim(baskets, option.K - option.past_contribution, option.sign)


def _discounted(requests: list[BumpRequest], values: Array) -> Iterator[list[float]]:
    """Each request's prices in turn, from the undiscounted values of all their rows, end to end."""
    row_counts = [len(request.bumps) for request in requests]
    r = np.repeat([request.leg.resolved.r for request in requests], row_counts)
    T = np.repeat([request.leg.resolved.T for request in requests], row_counts)
    all_bumps = np.concatenate([request.bumps for request in requests])
    bump = Bump(*all_bumps.T)  # each field is a whole column
    discounts = np.exp(-(r + bump.rate) * (T - bump.years))
    prices = iter((discounts * values).tolist())
    return (list(islice(prices, count)) for count in row_counts)


def _priced_one_by_one(request: BumpRequest) -> list[float]:
    """The price after each bump, by resolving the option anew in each market. The vols read from a smile are held."""
    leg = request.leg
    market = leg.market.with_vols(leg.resolved.vols)
    bumped_markets = (market.bumped(Bump(*row)) for row in request.bumps.tolist())
    return [leg.plan.price(resolve(leg.option, bumped_market)) for bumped_market in bumped_markets]
