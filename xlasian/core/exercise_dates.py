"""The dates on which an American option may be exercised, and what that pays today."""

import math

import numpy as np

from xlasian.core.kernels.exercise_schedule import ExerciseSchedule
from xlasian.core.resolved import Resolved
from xlasian.core.units import INSTANT, Array

_CLOSEST = 1e-6  # of two dates, as a share of an expiry so short that INSTANT would merge real ones


def scheduled(option: Resolved) -> ExerciseSchedule:
    """The fixings, those at one moment merged, and expiry."""
    times = np.concatenate(([0.0], option.schedule.times, [option.T]))
    weights = np.concatenate(([0.0], option.schedule.weights, [0.0]))
    firsts = np.flatnonzero(np.append(True, np.diff(times) > min(INSTANT, option.T * _CLOSEST)))
    return _dates(option, times[firsts], np.add.reduceat(weights, firsts), np.zeros(len(firsts)))


def continuous(option: Resolved, shares: Array) -> ExerciseSchedule:
    """At these shares, from 0 to 1, of what is left of the period."""
    start = option.schedule.start or 0.0
    halves = (1 - option.schedule.fixed) * np.diff(shares) / 2
    today = [0.0] if start else []  # a date of no weight, if averaging has yet to start
    times = np.append(today, start + (option.T - start) * shares)
    return _dates(option, times, np.concatenate((today, [0], halves)), np.concatenate((today, halves, [0])))


def gain_today(option: Resolved) -> float:
    """0 if exercise is not allowed, or would not pay."""
    if not (option.schedule.fixes_today or option.schedule.start == 0):
        return 0.0
    days = scheduled(option)
    if not days.counted[0]:
        return 0.0
    return max(0.0, float(gains(option, option.S, days.known[0] / days.counted[0])))


def gains(option: Resolved, spots: Array | float, means: Array | float) -> Array:
    """What exercise pays. `means` are of prices over today's spot, or of their logarithms."""
    averages = option.S * (np.exp(means) if option.geometric else np.asarray(means))
    return option.sign * (spots - averages if option.floating else averages - option.K)


def _dates(option: Resolved, times: Array, before: Array, after: Array) -> ExerciseSchedule:
    fixed = option.schedule.fixed
    level = option.schedule.so_far / option.S
    known = fixed * math.log(level) if option.geometric else fixed * level + before[0] + after[0]
    counted = fixed + np.cumsum(before) + np.append(0.0, np.cumsum(after[:-1]))
    return ExerciseSchedule(times, before, after, counted, np.full(len(times), known))
