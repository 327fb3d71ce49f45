"""When an option's prices are taken, and with what weights."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlasian.core.dates import to_date
from xlasian.core.units import INSTANT, Array
from xlasian.errors import OutOfRange

MAX_FIXINGS = 1_000_000
_NONE = np.empty(0)


class Averaging(NamedTuple):
    """Fixings; or, with a start, every moment from then until payment. Its arrays are shared, so never changed."""

    when: Array = _NONE  # rising
    weights: Array = _NONE  # which sum to 1
    start: float | None = None


_FROM_TODAY = Averaging(start=0.0)


def in_years(T: float, fixings: float | Array | None, start: float) -> Averaging:
    """`fixings` is nothing, a count, one time, or rows of time and optionally weight."""
    if start > T:
        raise OutOfRange(f"start is {start:g}, after T = {T:g}: averaging must start by expiry")
    if isinstance(fixings, np.ndarray):
        return _listed(fixings, T)
    if not fixings:
        return Averaging(start=start) if start else _FROM_TODAY
    count = round(fixings)
    if abs(fixings - count) > INSTANT:
        return _listed(np.array([[fixings]]), T)
    if not 1 <= count <= MAX_FIXINGS:
        raise OutOfRange(
            f"fixings is {fixings:g}, and a lone whole number is a count: enter 0 to {MAX_FIXINGS:,}, "
            f"or {fixings:g}y for a time"
        )
    return _evenly_spaced(count, start, T)


def evenly_weighted(when: Array) -> Averaging:
    return Averaging(when, _equal_weights(len(when)))


def by_month(days: Array) -> list[Array]:
    """Serial days, rising, in a group for each calendar month."""
    months = (np.datetime64(to_date(0)) + days.astype(int)).astype("datetime64[M]")
    return np.split(days, np.flatnonzero(months[1:] != months[:-1]) + 1)


@lru_cache(8)  # a sheet's options mostly share a few schedules
def _evenly_spaced(count: int, start: float, T: float) -> Averaging:
    steps_left = np.arange(count - 1.0, -1.0, -1.0)
    return evenly_weighted(T - steps_left * ((T - start) / count))


@lru_cache(8)  # as many lengths as a month has in business days
def _equal_weights(count: int) -> Array:
    return np.full(count, 1 / count)


def _listed(fixings: Array, T: float) -> Averaging:
    fixings = fixings[np.argsort(fixings[:, 0], kind="stable")]
    times = fixings[:, 0]
    weights = fixings[:, 1] if fixings.shape[1] == 2 else np.ones(len(times))
    if times[-1] > T + INSTANT:
        raise OutOfRange(f"fixings has a time of {times[-1]:g}, after T = {T:g}: give years from today, up to T")
    if weights.min() < 0 or not weights.any():
        raise OutOfRange(f"fixings has a weight of {weights.min():g}: weights are 0 or more, and not all 0")
    weights = weights / weights.max()  # so that their sum cannot overflow
    return Averaging(np.minimum(times, T), weights / weights.sum())
