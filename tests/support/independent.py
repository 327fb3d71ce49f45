"""Slow pricers that share no method with the package, and seeded contracts to try them on. All have a spot of 1."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline
from scipy.linalg import solve_banded
from scipy.special import exprel, ndtr, roots_legendre

import xlasian
from xlasian.core.units import Array

Terms = dict[str, Any]  # a function's arguments, by name

_LOWEST_Z, _HIGHEST_Z = -13, 9  # the span of the normal variable over which `by_splines` integrates


def random_contract(random: np.random.Generator, fixings: int = 0) -> Terms:
    """A contract with volatility from 1% to 150% and expiry from a day to ten years, whose average starts today, has
    begun, or is yet to. It has this many open fixings, of uneven times and weights; with 0, it is continuous."""
    sigma, T = np.exp(random.uniform(np.log([0.01, 1 / 365]), np.log([1.5, 10])))
    if random.random() < 0.5:  # half of them evenly, where the errors are largest
        sigma, T = random.uniform([0.01, 1 / 365], [1.5, 10])
    r, q = random.uniform([-0.02, 0], [0.1, 0.06])
    moneyness, past = np.exp(random.normal(0, 0.4 * min(sigma * math.sqrt(T), 1), 2))
    terms = {"S": 1.0, "K": moneyness * math.exp((r - q) * T / 2), "r": r, "q": q, "sigma": sigma, "T": T}
    terms["call_put"] = str(random.choice(["call", "put"]))
    terms["strike_type"] = str(random.choice(["fixed", "floating"]))
    start = T * random.choice([0, random.uniform(-2, 0), random.uniform(0, 0.9)])
    has_begun = start < 0
    if fixings:
        times = np.append(random.uniform(max(start, 0), T, fixings - 1), T)
        if has_begun:
            times = np.append(times, start)
        terms["fixings"] = np.column_stack([times, random.uniform(0.2, 1, len(times))])
    else:
        terms["start"] = start
    if has_begun:
        terms["past"] = past
    return {name: float(value) if isinstance(value, float) else value for name, value in terms.items()}


class _Schedule(NamedTuple):
    """A contract's open fixings, in order. Their weights and that of the past sum to 1."""

    times: Array
    weights: Array
    past_weight: float


def _schedule(terms: Terms) -> _Schedule:
    rows = terms["fixings"]
    times, weights = rows[np.argsort(rows[:, 0])].T
    is_open, is_past = times > 0, times < 0
    return _Schedule(times[is_open], weights[is_open] / weights.sum(), weights[is_past].sum() / weights.sum())


def _sign(terms: Terms) -> float:
    return 1.0 if terms["call_put"] == "call" else -1.0


def by_splines(terms: Terms) -> float:
    """The price of a European contract with fixings, from its put as a function of the strike, on quintic splines.

    Let P[k](x) be the put at strike x on fixings k and later, in units of the price at the fixing before. With a[k] a
    fixing's weight times its forward, s[k] the deviation of its step, and z standard normal,

        P[k](x) = E P[k + 1](x exp(−s[k] z − s[k]² / 2) − a[k])
    """
    times, weights, past_weight = _schedule(terms)
    carry, T, sign = terms["r"] - terms["q"], terms["T"], _sign(terms)
    amounts = weights * np.exp(carry * times)
    past_amount = past_weight * terms.get("past", 0)
    strike = terms["K"] - past_amount
    if terms["strike_type"] == "floating":
        # In units of the final price, time runs backwards, and the last fixing is a constant.
        strike, sign = math.exp(carry * T) - amounts[-1], -sign
        amounts, times = amounts[-2::-1].copy(), T - times[-2::-1]
        if past_amount:
            amounts, times = np.append(amounts, past_amount), np.append(times, T)
    steps = terms["sigma"] * np.sqrt(np.diff(times, prepend=0))
    nodes, node_weights = roots_legendre(1200)

    def puts(k: int, strikes: Array, next_put: BSpline | None) -> Array:
        """P[k] at these strikes. `next_put` is P[k + 1](x) / x in ln x; or None at the last fixing, which is Black."""
        if next_put is None:
            d = np.log(strikes / amounts[k]) / steps[k] + steps[k] / 2
            return strikes * ndtr(d) - amounts[k] * ndtr(d - steps[k])
        z_at_strike = np.log(strikes / amounts[k]) / steps[k] - steps[k] / 2  # above it, this fixing alone passes x
        half_span = np.clip(z_at_strike, _LOWEST_Z, _HIGHEST_Z)[:, None] / 2 - _LOWEST_Z / 2
        z = half_span * (nodes + 1) + _LOWEST_Z
        next_strikes = strikes[:, None] * np.exp(-steps[k] * z - steps[k] ** 2 / 2) - amounts[k]
        logs = np.log(np.maximum(next_strikes, 1e-300))
        lowest_log, highest_log = next_put.t[0], next_put.t[-1]
        values = next_strikes * next_put(np.clip(logs, lowest_log, highest_log))
        values = np.where(logs > highest_log, next_strikes - amounts[k + 1 :].sum(), values)  # exercise is certain
        values = np.where(logs < lowest_log, 0, values)
        return (values * np.exp(-z * z / 2) * half_span) @ node_weights / math.sqrt(2 * math.pi)

    next_put = None
    for k in range(len(amounts) - 1, 0, -1):
        deviation = math.hypot(*steps[k:])
        reach = (8 + deviation / 2) * deviation
        logs = math.log(amounts[k:].sum()) + reach * np.sinh(np.linspace(-3, 3, 801)) / math.sinh(3)
        next_put = make_interp_spline(logs, puts(k, np.exp(logs), next_put) / np.exp(logs), k=5)
    value = puts(0, np.array([strike]), next_put)[0] if strike > 0 else 0.0
    if sign > 0:  # by put-call parity
        value += amounts.sum() - strike
    return math.exp(-terms["r"] * T) * float(value)


def by_pde(terms: Terms) -> float:
    """The price of a continuous European contract, by Večeř's equation (2001), with x the payoff's forward value in
    shares, of which the hedge holds `shares(t)`:

        ∂u/∂t + ½ σ² (x − shares(t))² ∂²u/∂x² = 0

    It is solved for the put by Crank-Nicolson, and extrapolated over three grids.
    """
    carry, T, start, sigma = terms["r"] - terms["q"], terms["T"], terms["start"], terms["sigma"]
    if terms["strike_type"] == "floating":
        strike_in_shares, strike_in_cash, sign = 1.0, 0.0, -_sign(terms)
    else:
        strike_in_shares, strike_in_cash, sign = 0.0, terms["K"], _sign(terms)
    first_open_time = max(start, 0)

    def shares(t: float) -> float:
        years_left = T - max(t, first_open_time)
        return float(years_left * exprel(-carry * years_left) / (T - start) - strike_in_shares)

    past_amount = max(-start, 0) / (T - start) * terms.get("past", 0)
    x_today = shares(0) + (past_amount - strike_in_cash) * math.exp(-carry * T)
    deviation = sigma * math.sqrt(T)
    # The grid is even in asinh(x / width), and so is finest at the payoff's corner.
    width = 0.03 * min(deviation, 0.3) * (shares(0) + strike_in_shares)
    largest_move = max(abs(shares(0)), strike_in_shares) * math.expm1((7 + deviation / 2) * deviation)
    reach = math.asinh((abs(x_today) + largest_move) / width)

    def put_on_grid(fineness: int) -> float:
        x = width * np.sinh(np.linspace(-reach, reach, 2 * fineness * math.ceil(reach) + 1))
        inner_x = x[1:-1]
        down, up = inner_x - x[:-2], x[2:] - inner_x
        times = T - (T - first_open_time) * np.linspace(0, 1, 4 * fineness + 1) ** 4
        if first_open_time:
            times = np.append(times, np.linspace(first_open_time, 0, 4 * fineness + 1)[1:])
        put = np.maximum(-x, 0)
        for later, earlier in pairwise(times):
            half = (later - earlier) * sigma**2 * (inner_x - shares((later + earlier) / 2)) ** 2 / (2 * (down + up))
            bands = np.zeros((3, len(x)))
            bands[0, 2:] = -half / up
            bands[1] = 1 + np.pad(half / up + half / down, 1)
            bands[2, :-2] = -half / down
            put = 2 * solve_banded((1, 1), bands, put, check_finite=False) - put
        return float(make_interp_spline(x, put, k=5)(x_today))

    coarse, middle, fine = (put_on_grid(fineness * math.ceil(deviation + 0.5)) for fineness in (30, 60, 120))
    value = (64 * fine - 20 * middle + coarse) / 45  # without the errors of the second and the fourth order
    if sign > 0:  # by put-call parity
        value += x_today
    return math.exp(-terms["q"] * T) * value


def by_nested_sums(terms: Terms) -> float:
    """The price of an American contract with two or three fixings, the last at expiry: by dense sums over the earlier
    ones, and Black's formula for the last."""
    times, weights, past_weight = _schedule(terms)
    r, carry, sigma, sign = terms["r"], terms["r"] - terms["q"], terms["sigma"], _sign(terms)
    is_geometric = terms.get("average") == "geometric"
    is_floating = terms["strike_type"] == "floating"
    steps = np.diff(times, prepend=0)
    z = np.linspace(-7, 7 + sigma * math.sqrt(terms["T"]), 2401)
    chances = np.exp(-z * z / 2) * (z[1] - z[0]) / math.sqrt(2 * math.pi)

    def held_to_expiry(forward: Array, total: Array, deviation: float) -> Array:
        """The value before the last fixing, whose payoff exchanges two amounts whose ratio is lognormal."""
        weight = weights[-1]
        if is_geometric:
            mean = np.exp(total + weight * np.log(forward) + deviation**2 * weight * (weight - 1) / 2)
            received, paid = (forward, mean) if is_floating else (mean, terms["K"])
            deviation *= (1 - weight) if is_floating else weight
        elif is_floating:
            received, paid = forward * (1 - weight), total
        else:
            received, paid = forward * weight, terms["K"] - total
        d = np.log(received / np.maximum(paid, 1e-200)) / deviation + deviation / 2
        return math.exp(-r * steps[-1]) * sign * (received * ndtr(sign * d) - paid * ndtr(sign * (d - deviation)))

    def held(k: int, spot: Array, total: Array) -> Array:
        """The value of holding until fixing k, at the one before. `total` is the weighted sum of the fixings so far,
        or of their logarithms."""
        deviation = sigma * math.sqrt(steps[k])
        forward = spot * math.exp(carry * steps[k])
        if k == len(times) - 1:
            return held_to_expiry(forward, total, deviation)
        spots = forward[..., None] * np.exp(deviation * z - deviation**2 / 2)
        totals = total[..., None] + weights[k] * (np.log(spots) if is_geometric else spots)
        means = totals / (past_weight + weights[: k + 1].sum())
        averages = np.exp(means) if is_geometric else means
        gain = sign * (spots - averages if is_floating else averages - terms["K"])
        return math.exp(-r * steps[k]) * np.maximum(gain, held(k + 1, spots, totals)) @ chances

    past = terms.get("past", 1.0)
    past_total = past_weight * (math.log(past) if is_geometric else past)
    with np.errstate(over="ignore"):
        return float(held(0, np.array(1.0), np.array(past_total)))


def by_lattice(terms: Terms, N: int = 400) -> float:
    """The price of a continuous American contract, from the binomial tree at N, 2N, 4N and 8N steps, extrapolated in
    1/N, 1/N^1.5 and 1/N²."""
    multiples = np.array([1, 2, 4, 8])
    powers = np.array([0, 1, 1.5, 2])
    points = round(400 + 200 * terms["sigma"] * math.sqrt(terms["T"]))
    prices = [
        xlasian.tree(**terms, N=steps, points=points, method="window", style="American") for steps in N * multiples
    ]
    limit, *_ = np.linalg.solve(multiples[:, None] ** -powers, prices)
    return float(limit)
