"""Seeded dated options over the whole accepted range, checked against bounds and simulation.

It is a program, so that a test can run it under a cap on memory: python sweep.py FIRST_SEED LAST_SEED
"""

import math
import sys

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from xlasian import udfs
from xlasian.pricers.kernels import monte_carlo

TODAY = 46_400


def draw(random):
    """Random terms for ASIAN_APO.

    Vols from 0 to 500%, and any correlation; a week to four years; fresh or partly fixed; either roll.
    """
    first = TODAY + int(random.choice([-20, 0, 1, 40, 900]))
    span = int(random.choice([7, 30, 30, 90, 365, 1500]))
    days = [day for day in range(first, first + span, 1 + span // 50) if day % 7 > 1]
    gap = max(int(random.choice([7, 30, 91])), span // 60)
    expiries = np.arange(max(first, TODAY) + int(random.integers(1, gap)), max(days[-1], TODAY) + 2 * gap, gap)
    level = random.choice([1e-4, 0.02, 0.3, 0.3, 0.8, 2.0, 5.0])
    roll = str(random.choice(["futures", "curve"]))
    vols = level * random.uniform(0.3, 1, len(expiries)) * (random.random(len(expiries)) > 0.05)
    if roll == "curve":  # those are the forward vols, so that total variance never falls
        vols = np.sqrt(np.cumsum(vols**2 * np.diff(expiries, prepend=TODAY)) / (expiries - TODAY)).clip(0, 5)
    curve = np.column_stack([expiries, np.exp(random.normal(0, 0.2, len(expiries))), vols])
    return {
        "value_date": TODAY,
        "first_date": days,
        "forward": curve.tolist(),
        "K": float(np.exp(random.normal(0, random.choice([0.02, 0.3, 1])))),
        "r": 0.0,
        "call_put": str(random.choice(["call", "put"])),
        "past": [[day, float(random.uniform(0.8, 1.2))] for day in days if day < TODAY] or None,
        "pay_date": max(days[-1], TODAY),
        "roll": roll,
        "correlation": float(random.choice([0, 0.3, 0.9, 0.999, 1])),
    }


def lognormals(terms):
    """Each open fixing's weight times its forward, the covariance of the logarithms, and the strike less the past."""
    days = np.array(terms["first_date"])
    expiries, prices, vols = np.array(terms["forward"]).T
    strike = terms["K"] - sum(price for _, price in terms["past"] or []) / len(days)
    open_days = days[days >= TODAY]
    times = (open_days - TODAY) / 365
    if terms["roll"] == "curve":
        knots = np.append(0, expiries - TODAY) / 365
        variances = np.interp(times, knots, np.append(0, vols) ** 2 * knots)
        return np.interp(open_days, expiries, prices) / len(days), np.minimum.outer(variances, variances), strike
    rows = expiries.searchsorted(open_days)
    links = np.where(rows[:, None] == rows, 1, terms["correlation"])
    return prices[rows] / len(days), np.outer(vols[rows], vols[rows]) * np.minimum.outer(times, times) * links, strike


def comonotonic_put(amounts, deviations, strike):
    """The put if one factor drove every fixing, which is an upper bound."""

    def excess(z):
        return amounts @ np.exp(deviations * (z - deviations / 2)) - strike

    if excess(-30) >= 0:
        z = -30
    elif excess(30) <= 0:
        z = 30
    else:
        z = brentq(excess, -30, 30)
    return strike * ndtr(z) - amounts @ ndtr(z - deviations)


def check(seed):
    """Checks one drawn option's price, Greeks and implied vol, and says whether it was priced or refused."""
    terms = draw(np.random.default_rng(seed))
    price = udfs.ASIAN_APO(**terms)
    if isinstance(price, str):
        assert "cannot vouch" in price, price
        return "refused"
    amounts, covariance, strike = lognormals(terms)
    mean, wildest = amounts.sum(), covariance.max(initial=0)
    slack = (1e-6 if wildest < 0.3 else 1e-3) * mean + 1e-12
    put = price - (mean - strike) if terms["call_put"] == "call" else price
    assert udfs.ASIAN_APO(**terms, method="curran") <= price + slack
    assert put <= comonotonic_put(amounts, np.sqrt(covariance.diagonal()), strike) + slack
    if wildest and strike > 0:
        payoff = monte_carlo.Payoff(amounts, strike, -1.0)
        simulated, error = monte_carlo.estimate(-covariance.diagonal() / 2, covariance, [payoff], 2**14, seed)
        assert abs(put - simulated) <= slack + 6 * error + (1e-5 * mean if error < 1e-6 else 0)  # rare paths

    if len(amounts) and wildest < 2:  # beyond which a quote takes seconds
        report = dict(udfs.ASIAN_QUOTE(price, **terms))
        assert math.isclose(report["fair value"], price, rel_tol=1e-13, abs_tol=1e-15)
        assert -1e-3 < report["delta"] * (1 if terms["call_put"] == "call" else -1) < 1 + 1e-3
        if report["vega"] > 1e-4:
            assert abs(report["vol points"]) < 1e-3 + slack / report["vega"], report
    return "priced"


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        print(seed, end=" ", flush=True)
        print(check(seed))
