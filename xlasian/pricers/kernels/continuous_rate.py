"""The average-rate option with a continuous average, per unit of notional: the limit of the tree.

The average rate to time t is Gaussian, with variance v(t) = 2σ²t × exp[0, 0, −at, −2at], a divided difference. Under
the forward measure its mean is the zero rate z(t) less vt/2, so

    European = exp(−zt) × Bachelier(z − vt/2, K, v).

The rate less its mean is exp(−at) times a Brownian motion on the clock ∫ exp(2as) ds, so the American price is found
as an equity option's is.

Source: Hull and White's model, and Bachelier (1900). Tests: tests/papers/test_rates.py.
"""

import math

import numpy as np

from xlasian.core.kernels.black import bachelier
from xlasian.core.kernels.exercise_dates import ExerciseDates
from xlasian.core.kernels.exponential import exp_difference
from xlasian.core.units import Array
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers.kernels.american import fixed
from xlasian.pricers.kernels.american.states import Fineness, FixedStrikeModel, Summand

_DECAYED = 40  # a × t, past which the exponentials are below rounding, and their series would overflow
FINENESS = Fineness(spots=1.0, sums=1.5)  # of the American price's grids


def _variance(option: RateOption, time: float) -> float:
    """v(t): the variance of the average rate from today to this time."""
    decay = option.a * time
    if decay > _DECAYED:
        return (option.sigma / option.a) ** 2 / time * (1 - 1.5 / decay)
    return 2 * option.sigma**2 * time * exp_difference((0.0, 0.0, -decay, -2 * decay))


def european(option: RateOption, time: float) -> float:
    """The value of the option if it is exercised at this time, and at no other."""
    zero = float(option.zero(time))
    variance = _variance(option, time)
    mean = zero - variance * time / 2
    return math.exp(-zero * time) * bachelier(mean, option.K, variance, option.sign)


def dates(option: RateOption, times: Array) -> ExerciseDates:
    """The schedule of exercise at these times, from 0 to T, on the Brownian motion's clock.

    That clock is scaled to run at a speed of 1 at T.
    """
    a, T = option.a, option.T
    half_steps = np.diff(times) / 2
    scales = np.exp(a * (T - times))
    variances = np.array([_variance(option, time) for time in times])
    return ExerciseDates(
        times=np.array([time * exp_difference((-2 * a * T, -2 * a * (T - time))) for time in times]),
        weights_before=np.append(0, half_steps) * scales,
        weights_after=np.append(half_steps, 0) * scales,
        weights_so_far=times.copy(),  # a strided view would be compiled for separately
        known_sums=times * (option.zero(times) + times * variances / 2),  # the mean of the rate's integral
    )


def holding_value(option: RateOption, schedule: ExerciseDates) -> float:
    """The value of not exercising today, when exercise is on these dates."""
    model = FixedStrikeModel(Summand.RATE, option.K, option.sign, r=0.0, drift=0.0, sigma=option.sigma)
    return fixed.holding_value(schedule, model, FINENESS)
