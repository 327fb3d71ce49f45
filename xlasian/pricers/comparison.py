"""Every method that applies to an option, beside its true price."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from xlasian.core.applicability import applicable
from xlasian.core.job import Cost, Job
from xlasian.core.resolved import Resolved
from xlasian.errors import AsianError
from xlasian.papers import lattice_methods
from xlasian.pricers import greeks
from xlasian.pricers.methods import PRICERS, PricingMethod
from xlasian.pricers.valuation import Valuation

STEPS = 60
_SLOWEST = 2.0  # seconds; a method that needs longer for this option is left out
_TRUE_RUNS = 5  # three for vega, and two to time it
_LOADING = 3  # times its estimate: a first call that takes longer has also loaded the method, and is timed again
_NO_VEGA = 1e-9  # as a share of the spot


class Comparison(NamedTuple):
    method: str
    price: float
    error: float
    vol_points: float | None
    seconds: float


def _candidates(option: Resolved) -> dict[str, Job[float]]:
    jobs: dict[str, Job[float]] = {}
    for method in applicable(PRICERS, option):
        if method != PricingMethod.EXACT and (plan := PRICERS[method].plan(option)).cost.fits:
            jobs[method] = Job(partial(plan.price, option), plan.cost)
    if option.schedule.start == 0:
        for name in applicable(lattice_methods.LATTICES, option):
            with suppress(AsianError):
                jobs[f"{name}, N = {STEPS}"] = lattice_methods.job(option, STEPS, None, name)
    return {name: job for name, job in jobs.items() if job.cost.seconds < _SLOWEST}


def _timed(run: Callable[[], float]) -> tuple[float, float]:
    start = time.perf_counter()
    return run(), time.perf_counter() - start


def job(true: Valuation) -> Job[list[Comparison]]:
    [position] = true.legs
    others = _candidates(position.resolved)
    jobs = {"exact": Job(true.price, true.cost()), **others}

    def run() -> list[Comparison]:
        rows: list[Comparison] = []
        vega = greeks.vega(position)
        for name, each in jobs.items():
            price, seconds = _timed(each.run)
            if seconds > _LOADING * each.cost.seconds:
                price, seconds = _timed(each.run)
            error = price - rows[0].price if rows else 0.0
            points = error / vega if abs(vega) > _NO_VEGA * position.resolved.S else None
            rows.append(Comparison(name, price, error, points, seconds))
        return rows

    seconds = true.cost(lambda _: _TRUE_RUNS).seconds + sum(each.cost.seconds for each in others.values())
    return Job(run, Cost(seconds))
