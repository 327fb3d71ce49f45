"""The error of reading a smile at an option's own strike, against local vol. The surfaces are invented."""

import math
from datetime import date
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

import xlasian
from tests.support.local_vol import Surface, puts
from xlasian.core.units import DAYS_A_YEAR, POINT, Array

TODAY = date(2026, 12, 31)
SURFACES = {
    "FX": Surface(vol=0.09, skew=-0.15, wings=0.8),
    "Oil": Surface(vol=0.35, skew=-0.25, wings=0.7),
    "Equity": Surface(vol=0.18, skew=-0.7, wings=1.0),
    "Gas": Surface(vol=0.6, skew=0.4, wings=0.7),
}
AVERAGES = {
    "A month, three months out": pd.bdate_range("2027-04-01", "2027-04-30"),
    "A month, from now": pd.bdate_range("2027-01-01", "2027-01-31"),
    "A year of monthly fixings": pd.date_range("2027-01-28", periods=12, freq=pd.DateOffset(months=1)),
}
DELTAS = {"5P": 0.95, "10P": 0.9, "25P": 0.75, "ATM": 0.5, "25C": 0.25, "10C": 0.1, "5C": 0.05}
_QUOTED_STRIKES = 81  # of a smile by strike: so many that interpolation adds nothing


class Errors(NamedTuple):
    """The error of each way to give the vol, in vol points, at the strike where it is largest."""

    by_strike: float
    by_delta: float
    at_the_money: float
    own: float  # the local-vol price's, as a grid half as fine shows it


def vol_at_delta(surface: Surface, t: float, delta: float) -> float:
    """The implied vol at the strike where a call that expires in t years has this forward delta."""

    def gap(log_strike: float) -> float:
        variance = float(surface.variance(t, np.array(log_strike)))
        return float(ndtr((variance / 2 - log_strike) / math.sqrt(variance))) - delta

    reach = 10 * surface.vol * math.sqrt(t)
    return math.sqrt(surface.variance(t, np.array(brentq(gap, -reach, reach))) / t)


def errors(surface: Surface, days: pd.DatetimeIndex, points: int = 401) -> Errors:
    """The errors of ASIAN_DEAL for puts on the average over these days, against local vol on this many points."""
    dates = list(days.date)
    times = np.array([(day - TODAY).days / DAYS_A_YEAR for day in dates])
    horizon = np.minimum.outer(times, times).mean()
    deviations = np.array([vol_at_delta(surface, horizon, delta) for delta in DELTAS.values()]) * math.sqrt(horizon)
    strikes = np.exp(deviations**2 / 2 - ndtri(list(DELTAS.values())) * deviations)

    quoted = np.geomspace(strikes[0], strikes[-1], _QUOTED_STRIKES)
    by_strike: list[list[Any]] = [["strike", *quoted]]
    by_delta: list[list[Any]] = [["delta", *DELTAS]]
    for day, t in zip(dates, times, strict=True):
        by_strike.append([day, *np.sqrt(surface.variance(t, np.log(quoted)) / t)])
        by_delta.append([day, *(vol_at_delta(surface, t, delta) for delta in DELTAS.values())])

    legs = [f"{strike:.12f} put" for strike in strikes]
    deal = partial(xlasian.deal, "spot", [[day] for day in dates], legs, TODAY, forward=1.0, r=0.0)

    def vols(prices: Array) -> Array:
        return np.asarray(deal(sigma=None, quote=prices, show="vol"))

    truth = vols(puts(surface, times, strikes, points))
    coarse = puts(surface, times, strikes, points // 2 + 1)

    def largest_error(prices: Array) -> float:
        return float(abs(vols(prices) - truth).max()) / POINT

    return Errors(
        by_strike=largest_error(deal(sigma=by_strike)),
        by_delta=largest_error(deal(sigma=by_delta)),
        at_the_money=largest_error(deal(sigma=surface.vol)),
        own=largest_error(coarse),
    )
