"""Slow pricers that share no method with the package, and seeded contracts to try them on. All have a spot of 1."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import solve_banded
from scipy.special import exprel, ndtr, roots_legendre

import xlasian
from xlasian.core.units import Array

Terms = dict[str, Any]


def random_contract(random: np.random.Generator, fixings: int = 0) -> Terms:
    """Volatility from 1% to 150% and expiry from a day to ten years; fresh, seasoned or forward-starting."""
    sigma, T = np.exp(random.uniform(np.log([0.01, 1 / 365]), np.log([1.5, 10])))
    if random.random() < 0.5:  # half of them evenly, where the errors are largest
        sigma, T = random.uniform([0.01, 1 / 365], [1.5, 10])
    r, q = random.uniform([-0.02, 0], [0.1, 0.06])
    near = np.exp(random.normal(0, 0.4 * min(sigma * math.sqrt(T), 1), 2))
    terms = {"S": 1.0, "K": near[0] * math.exp((r - q) * T / 2), "r": r, "q": q, "sigma": sigma, "T": T}
    terms |= {"call_put": str(random.choice(["call", "put"])), "strike_type": str(random.choice(["fixed", "floating"]))}
    start = T * random.choice([0, random.uniform(-2, 0), random.uniform(0, 0.9)])
    if fixings:
        times = np.append(random.uniform(max(start, 0), T, fixings - 1), T)
        rows = np.column_stack(
            [np.append(times, [start] * int(start < 0)), random.uniform(0.2, 1, fixings + (start < 0))]
        )
        terms["fixings"] = rows
    else:
        terms["start"] = start
    terms |= {"past": near[1]} if start < 0 else {}
    return {name: float(value) if isinstance(value, float) else value for name, value in terms.items()}


def _schedule(terms: Terms) -> tuple[Array, Array, float]:
    """The open fixings and their weights, and the weight of the past."""
    times, weights = terms["fixings"][np.argsort(terms["fixings"][:, 0])].T
    return times[times > 0], weights[times > 0] / weights.sum(), weights[times < 0].sum() / weights.sum()


def _sign(terms: Terms) -> float:
    return 1.0 if terms["call_put"] == "call" else -1.0


def by_splines(terms: Terms) -> float:
    """European with fixings: the put as a function of its strike, carried back on quintic splines."""
    (times, weights, fixed), carry, T = _schedule(terms), terms["r"] - terms["q"], terms["T"]
    amounts, known, sign = weights * np.exp(carry * times), fixed * terms.get("past", 0), _sign(terms)
    strike = terms["K"] - known
    if terms["strike_type"] == "floating":  # in units of the final price; the last fixing is that price
        strike, sign = math.exp(carry * T) - amounts[-1], -sign
        amounts, times = (
            np.append(amounts[-2::-1], [known] * bool(known)),
            np.append(T - times[-2::-1], [T] * bool(known)),
        )
    steps = terms["sigma"] * np.sqrt(np.diff(times, prepend=0))
    nodes, shares = roots_legendre(1200)

    def put(k: int, strikes: Array, inner: Any) -> Array:
        if inner is None:
            d = np.log(strikes / amounts[k]) / steps[k] + steps[k] / 2
            return strikes * ndtr(d) - amounts[k] * ndtr(d - steps[k])
        half = np.clip(np.log(strikes / amounts[k]) / steps[k] - steps[k] / 2, -13, 9)[:, None] / 2 + 6.5
        z = half * (nodes + 1) - 13  # up to where this fixing alone passes the strike
        left = strikes[:, None] * np.exp(-steps[k] * z - steps[k] ** 2 / 2) - amounts[k]
        logs = np.log(np.maximum(left, 1e-300))
        values = np.where(
            logs > inner.t[-1], left - amounts[k + 1 :].sum(), left * inner(np.clip(logs, inner.t[0], inner.t[-1]))
        )
        return (np.where(logs < inner.t[0], 0, values) * np.exp(-z * z / 2) * half) @ shares / math.sqrt(2 * math.pi)

    inner = None
    for k in range(len(amounts) - 1, 0, -1):
        spread = math.hypot(*steps[k:])
        logs = math.log(amounts[k:].sum()) + (8 + spread / 2) * spread * np.sinh(np.linspace(-3, 3, 801)) / math.sinh(3)
        inner = make_interp_spline(logs, put(k, np.exp(logs), inner) / np.exp(logs), k=5)
    value = put(0, np.array([strike]), inner)[0] if strike > 0 else 0.0
    return math.exp(-terms["r"] * T) * float(value + (amounts.sum() - strike) * (sign > 0))


def by_pde(terms: Terms) -> float:
    """European and continuous: Večeř's equation (2001) by Crank-Nicolson, extrapolated over three grids.

    x is the payoff's forward value in shares, and the hedge holds `shares(t)` of them.
    """
    carry, T, start, sigma = terms["r"] - terms["q"], terms["T"], terms["start"], terms["sigma"]
    floating, sign, begun = terms["strike_type"] == "floating", _sign(terms), max(start, 0)

    def shares(t: float) -> float:
        left = T - max(t, begun)
        return float(left * exprel(-carry * left) / (T - start) - floating)

    known = max(-start, 0) / (T - start) * terms.get("past", 0)
    today = shares(0) + (known - (0 if floating else terms["K"])) * math.exp(-carry * T)
    deviation, sign = sigma * math.sqrt(T), -sign if floating else sign
    width = 0.03 * min(deviation, 0.3) * (shares(0) + floating)
    reach = math.asinh(
        (abs(today) + max(abs(shares(0)), floating) * math.expm1((7 + deviation / 2) * deviation)) / width
    )

    def solve(n: int) -> float:
        x = width * np.sinh(np.linspace(-reach, reach, 2 * n * math.ceil(reach) + 1))
        down, up, put = x[1:-1] - x[:-2], x[2:] - x[1:-1], np.maximum(-x, 0)
        times = T - (T - begun) * np.linspace(0, 1, 4 * n + 1) ** 4
        times = np.append(times, np.linspace(begun, 0, 4 * n + 1)[1:]) if begun else times
        for later, earlier in pairwise(times):
            half = (later - earlier) * sigma**2 * (x[1:-1] - shares((later + earlier) / 2)) ** 2 / (2 * (down + up))
            bands = np.zeros((3, len(x)))
            bands[0, 2:], bands[1], bands[2, :-2] = -half / up, 1 + np.pad(half / up + half / down, 1), -half / down
            put = 2 * solve_banded((1, 1), bands, put, check_finite=False) - put
        return float(make_interp_spline(x, put, k=5)(today))

    coarse, middle, fine = (solve(n * math.ceil(deviation + 0.5)) for n in (30, 60, 120))
    return math.exp(-terms["q"] * T) * ((64 * fine - 20 * middle + coarse) / 45 + today * (sign > 0))


def by_nested_sums(terms: Terms) -> float:
    """American with two or three fixings, the last at expiry: dense sums over the earlier ones, then Black."""
    (times, weights, fixed), r, sigma, sign = _schedule(terms), terms["r"], terms["sigma"], _sign(terms)
    geometric, floating, carry = terms.get("average") == "geometric", terms["strike_type"] == "floating", r - terms["q"]
    z = np.linspace(-7, 7 + sigma * math.sqrt(terms["T"]), 2401)
    chances = np.exp(-z * z / 2) * (z[1] - z[0]) / math.sqrt(2 * math.pi)

    def held(k: int, spot: Array, total: Array) -> Array:
        dt, w = times[k] - (times[k - 1] if k else 0), weights[k]
        move, forward = sigma * math.sqrt(dt), spot * math.exp(carry * dt)
        if k == len(times) - 1:
            mean = np.exp(total + w * np.log(forward) + move**2 * w * (w - 1) / 2)
            if geometric:
                long, short, move = (forward, mean, move * (1 - w)) if floating else (mean, terms["K"], move * w)
            else:
                long, short = (forward * (1 - w), total) if floating else (forward * w, terms["K"] - total)
            d = np.log(long / np.maximum(short, 1e-200)) / move + move / 2
            return math.exp(-r * dt) * sign * (long * ndtr(sign * d) - short * ndtr(sign * (d - move)))
        spots = forward[..., None] * np.exp(move * z - move**2 / 2)
        totals = total[..., None] + w * (np.log(spots) if geometric else spots)
        average = (np.exp if geometric else np.asarray)(totals / (fixed + weights[: k + 1].sum()))
        gain = sign * (spots - average if floating else average - terms["K"])
        return math.exp(-r * dt) * np.maximum(gain, held(k + 1, spots, totals)) @ chances

    past = terms.get("past", 1.0)
    with np.errstate(over="ignore"):
        return float(held(0, np.array(1.0), np.array(fixed * (math.log(past) if geometric else past))))


def by_lattice(terms: Terms, N: int = 400) -> float:
    """American and continuous: the binomial tree at N, 2N, 4N and 8N steps, extrapolated in 1/N, 1/N^1.5 and 1/N²."""
    sizes, points = np.array([1, 2, 4, 8]), round(400 + 200 * terms["sigma"] * math.sqrt(terms["T"]))
    prices = [xlasian.tree(**terms, N=N * size, points=points, method="window", style="American") for size in sizes]
    return float(np.linalg.solve(sizes[:, None] ** -np.array([0, 1, 1.5, 2]), prices)[0])
