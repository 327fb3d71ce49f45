"""Every method that applies to an option, beside its true price."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from xlasian.core.applicability import applicable
from xlasian.core.cost import Cost
from xlasian.core.job import Job
from xlasian.core.resolved import Resolved
from xlasian.errors import AsianError
from xlasian.papers import lattice_methods
from xlasian.pricers import greeks
from xlasian.pricers.methods import PRICERS, PricingMethod
from xlasian.pricers.valuation import Valuation

STEPS = 60  # of each lattice
_SLOWEST = 2.0  # seconds; a method that needs longer for this option is left out
_TRUE_RUNS = 5  # of the true price: three for vega, and two to time it
_LOADING = 3  # times its estimate: a first call that takes longer has also loaded the method, and is timed again
_NO_VEGA = 1e-9  # as a share of the spot; with less, an error is not given in vol points


class Comparison(NamedTuple):
    """One method's row of the comparison."""

    method: str
    price: float
    error: float  # its price less the true one
    vol_points: float | None  # the error over vega; None where there is no vega
    seconds: float


def job(valuation: Valuation) -> Job[list[Comparison]]:
    """The job that compares the methods on one option, given its valuation by `exact`. That method's row is first."""
    [leg] = valuation.legs
    approximations = _approximations(leg.resolved)
    jobs = {"exact": Job(valuation.price, valuation.cost()), **approximations}

    def run() -> list[Comparison]:
        vega = greeks.vega(leg)
        has_vega = abs(vega) > _NO_VEGA * leg.resolved.S
        rows: list[Comparison] = []
        for name, method_job in jobs.items():
            price, seconds = _timed(method_job.run)
            if seconds > _LOADING * method_job.cost.seconds:
                price, seconds = _timed(method_job.run)
            error = price - rows[0].price if rows else 0.0
            rows.append(Comparison(name, price, error, error / vega if has_vega else None, seconds))
        return rows

    true_seconds = valuation.cost(lambda _: _TRUE_RUNS).seconds
    other_seconds = sum(approximation.cost.seconds for approximation in approximations.values())
    return Job(run, Cost(true_seconds + other_seconds))


def _approximations(option: Resolved) -> dict[str, Job[float]]:
    """The job of every method but `exact` that applies to the option and is quick enough, by the name of its row."""
    jobs: dict[str, Job[float]] = {}
    for method in applicable(PRICERS, option):
        if method == PricingMethod.EXACT:
            continue
        plan = PRICERS[method].plan(option)
        if plan.cost.fits:
            jobs[method] = Job(partial(plan.price, option), plan.cost)
    if option.schedule.start == 0:  # a lattice needs a continuous average that has begun
        for name in applicable(lattice_methods.LATTICES, option):
            with suppress(AsianError):
                jobs[f"{name}, N = {STEPS}"] = lattice_methods.job(option, STEPS, None, name)
    return {name: job for name, job in jobs.items() if job.cost.seconds < _SLOWEST}


def _timed(run: Callable[[], float]) -> tuple[float, float]:
    """The price that `run` gives, and the seconds that it takes."""
    start = time.perf_counter()
    price = run()
    return price, time.perf_counter() - start
