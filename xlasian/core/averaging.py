"""When an option's prices are taken, and with what weights."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlasian.core.dates import to_date
from xlasian.core.units import INSTANT, Array
from xlasian.errors import OutOfRange

MAX_FIXINGS = 1_000_000
_EMPTY = np.empty(0)


class Averaging(NamedTuple):
    """A list of fixings, or a continuous average. Options share these arrays, so they must never be changed."""

    when: Array = _EMPTY  # the fixings, rising, on the market's clock: years from today, or serial days
    weights: Array = _EMPTY  # which sum to 1
    start: float | None = None  # of a continuous average, which runs from then until payment; None with fixings


_CONTINUOUS_FROM_TODAY = Averaging(start=0.0)


def in_years(T: float, fixings: float | Array | None, start: float) -> Averaging:
    """The averaging of an option that expires in T years. Refuses a start or a fixing after T, or a count out of range.

    `fixings` is None or 0 for a continuous average; a whole number for a count; any other number for one time; or rows
    of time and, optionally, weight.
    """
    if start > T:
        raise OutOfRange(f"start is {start:g}, after T = {T:g}: averaging must start by expiry")
    if isinstance(fixings, np.ndarray):
        return _listed(fixings, T)
    if not fixings:
        return Averaging(start=start) if start else _CONTINUOUS_FROM_TODAY
    count = round(fixings)
    is_a_time = abs(fixings - count) > INSTANT
    if is_a_time:
        return _listed(np.array([[fixings]]), T)
    if not 1 <= count <= MAX_FIXINGS:
        raise OutOfRange(
            f"fixings is {fixings:g}, and a lone whole number is a count: enter 0 to {MAX_FIXINGS:,}, "
            f"or {fixings:g}y for a time"
        )
    return _evenly_spaced(count, start, T)


def evenly_weighted(when: Array) -> Averaging:
    """The average of these fixings, each with the same weight."""
    return Averaging(when, _equal_weights(len(when)))


def by_month(days: Array) -> list[Array]:
    """Rising serial days, split into a group for each calendar month."""
    dates = np.datetime64(to_date(0)) + days.astype(int)
    months = dates.astype("datetime64[M]")
    month_starts = np.flatnonzero(months[1:] != months[:-1]) + 1
    return np.split(days, month_starts)


@lru_cache(8)  # a sheet's options mostly share a few schedules
def _evenly_spaced(count: int, start: float, T: float) -> Averaging:
    """An average of `count` fixings of equal weight: the first is one step after the start, and the last is at T."""
    step = (T - start) / count
    steps_left = np.arange(count - 1.0, -1.0, -1.0)
    return evenly_weighted(T - steps_left * step)


@lru_cache(8)  # enough for the different numbers of business days that months have
def _equal_weights(count: int) -> Array:
    return np.full(count, 1 / count)


def _listed(fixings: Array, T: float) -> Averaging:
    """The fixings in these rows of time and, optionally, weight. Refuses a time after T, or weights it cannot use."""
    fixings = fixings[np.argsort(fixings[:, 0], kind="stable")]
    times = fixings[:, 0]
    has_weights = fixings.shape[1] == 2
    weights = fixings[:, 1] if has_weights else np.ones(len(times))
    if times[-1] > T + INSTANT:
        raise OutOfRange(f"fixings has a time of {times[-1]:g}, after T = {T:g}: give years from today, up to T")
    if weights.min() < 0 or not weights.any():
        raise OutOfRange(f"fixings has a weight of {weights.min():g}: weights are 0 or more, and not all 0")
    weights = weights / weights.max()  # so that their sum cannot overflow
    return Averaging(np.minimum(times, T), weights / weights.sum())
