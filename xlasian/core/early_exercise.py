"""Early exercise: the dates on which an American option allows it, and what it pays."""

import math

import numpy as np

from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.resolved import Resolved
from xlasian.core.units import INSTANT, Array

# Dates within INSTANT are merged. Very near expiry that would merge real ones, so the gap is at most this share of T.
_MIN_GAP_SHARE = 1e-6


def scheduled(option: Resolved) -> ExerciseDates:
    """The dates of an option with fixings: today, each open fixing, and expiry. Those at one moment are merged."""
    times = np.concatenate(([0.0], option.schedule.times, [option.T]))
    weights = np.concatenate(([0.0], option.schedule.weights, [0.0]))
    min_gap = min(INSTANT, option.T * _MIN_GAP_SHARE)
    is_new_date = np.append(True, np.diff(times) > min_gap)
    date_starts = np.flatnonzero(is_new_date)
    merged_weights = np.add.reduceat(weights, date_starts)
    return _with_past(option, times[date_starts], merged_weights, np.zeros(len(date_starts)))


def continuous(option: Resolved, shares: Array) -> ExerciseDates:
    """The dates that stand for a continuous average: at these shares, from 0 to 1, of what is left of its period."""
    start = option.schedule.start or 0.0
    today = [0.0] if start else []  # a date of no weight, if averaging has yet to start
    times = np.append(today, start + (option.T - start) * shares)
    # By the trapezoid rule, each step gives half its weight to the date at either end.
    half_steps = (1 - option.schedule.fixed_weight) * np.diff(shares) / 2
    weights_before = np.concatenate((today, [0], half_steps))
    weights_after = np.concatenate((today, half_steps, [0]))
    return _with_past(option, times, weights_before, weights_after)


def payoff_today(option: Resolved) -> float:
    """What exercise pays today; 0 if it is not allowed, or would not pay."""
    if not option.schedule.allows_exercise_today:
        return 0.0
    dates = scheduled(option)
    if not dates.weights_so_far[0]:
        return 0.0
    mean = dates.known_sums[0] / dates.weights_so_far[0]
    return max(0.0, float(payoffs(option, option.S, mean)))


def payoffs(option: Resolved, spots: Array | float, means: Array | float) -> Array:
    """What exercise pays, which is negative out of the money.

    `means` are of the prices divided by today's spot; for a geometric average, of the logarithms of those ratios.
    """
    averages = option.S * (np.exp(means) if option.geometric else np.asarray(means))
    call_payoffs = spots - averages if option.floating else averages - option.K
    return option.sign * call_payoffs


def _with_past(option: Resolved, times: Array, weights_before: Array, weights_after: Array) -> ExerciseDates:
    """The schedule of these dates, with what has already fixed counted in its average."""
    fixed_weight = option.schedule.fixed_weight
    past_over_spot = option.schedule.past_average / option.S
    if option.geometric:
        known_sum = fixed_weight * math.log(past_over_spot)  # today's price adds log 1, which is 0
    else:
        known_sum = fixed_weight * past_over_spot + weights_before[0] + weights_after[0]
    after_earlier_dates = np.append(0.0, np.cumsum(weights_after[:-1]))
    weights_so_far = fixed_weight + np.cumsum(weights_before) + after_earlier_dates
    return ExerciseDates(times, weights_before, weights_after, weights_so_far, np.full(len(times), known_sum))
