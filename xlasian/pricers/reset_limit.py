"""The limit of the average reset option: which grids may be run, and when their answer can be given.

Errors are shares of the spot.
"""

import math

import numpy as np

from xlasian.core.costs import SECONDS
from xlasian.core.job import Cost, Job
from xlasian.core.resolved import Resolved
from xlasian.core.units import INSTANT, Array
from xlasian.errors import BadValue, OutOfRange
from xlasian.papers.reset_methods import SCALED_BYTES, shares_of_expiry
from xlasian.pricers.kernels import continuous_reset

LIMIT_ERROR = 5e-5
_AIM = 1.5e-5  # for two extrapolations, which can be nearer to one another than to the truth
_FINENESSES = 1, 2, 4, 8, 16
_FEWEST_GRIDS = 3  # which give two extrapolations
_USUAL_GRIDS = 4  # after which nearly all options are done, so the estimate counts no more
_PATIENCE = 8.0  # seconds, beyond which no finer grid is tried
_MAX_RESETS = 1000  # which take about that long
_WILDEST = 8  # σ√T + |r − q|T, as for 200% over 16 years; a wilder option is refused untried
_WORKING_ROWS = 4  # beside the table of values


def job(option: Resolved, resets: float | Array, window: int | None) -> Job[float]:
    if window not in (None, 1):
        raise BadValue(
            f"window is {window} steps, but N is blank, so steps have no length: enter N; or for the limit leave "
            "window blank, or enter 1 for a reset to the day's spot"
        )
    shares = shares_of_expiry(resets, option.T, _MAX_RESETS, f"{_MAX_RESETS}, or enter N")
    if option.T < INSTANT:  # any reset is to the spot, and then the option is worth no more than without it
        return Job(lambda: max(option.sign * (option.S - option.K), 0.0))
    if len(shares) > _MAX_RESETS:
        raise OutOfRange(f"resets has {len(shares)} dates: give at most {_MAX_RESETS}, or enter N")
    times = option.T * shares[np.diff(shares, prepend=-1.0) > INSTANT]  # dates that differ by rounding are one
    terms = continuous_reset.ResetOption(
        strike=option.K / option.S,
        r=option.r,
        carry=option.r - option.q,
        sigma=option.sigma,
        T=option.T,
        sign=option.sign,
        american=option.american,
        averaged=window is None,
    )
    grids = _affordable(terms, times)

    def run() -> float:
        price, error = continuous_reset.price(terms, grids, _AIM)
        if not error <= LIMIT_ERROR:
            raise OutOfRange(
                f"N is blank, but the limit, near {option.S * price:.5g}, is only known to {option.S * error:.1g} at "
                "this sigma and T: enter N for a lattice price"
            )
        return option.S * price

    return Job(run, Cost(_cost(terms, grids[:_USUAL_GRIDS]).seconds, _cost(terms, grids).memory))


def _affordable(terms: continuous_reset.ResetOption, times: Array) -> list[list[continuous_reset.Stage]]:
    """The fewest grids, which must fit the limits, and as many finer ones as are worth waiting for."""
    grids = [continuous_reset.stages(terms, times, fineness) for fineness in _FINENESSES]
    wildness = terms.sigma * math.sqrt(terms.T) + abs(terms.carry) * terms.T
    if wildness > _WILDEST or not _cost(terms, grids[:_FEWEST_GRIDS]).fits:
        raise OutOfRange(
            f"N is blank, but the limit is out of reach at sigma = {terms.sigma:g} over T = {terms.T:g} with these "
            "resets and rates: enter N for a lattice price"
        )
    while len(grids) > _FEWEST_GRIDS:
        cost = _cost(terms, grids)
        if cost.fits and cost.seconds <= _PATIENCE:
            break
        grids.pop()
    return grids


def _cost(terms: continuous_reset.ResetOption, grids: list[list[continuous_reset.Stage]]) -> Cost:
    stages = [stage for grid in grids for stage in grid]
    each = SECONDS.limit_state + (SECONDS.scaled_exercise if terms.american else 0.0)
    seconds = sum(stage.steps * stage.averages * (stage.strikes * each + SECONDS.scaled_row) for stage in stages)
    memory = SCALED_BYTES * max(stage.strikes * (stage.averages + _WORKING_ROWS) for stage in stages)
    return Cost(seconds + len(stages) * SECONDS.python_step, memory)
