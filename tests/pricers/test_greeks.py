"""ASIAN_GREEKS against closed forms, differences of prices and the pricing equation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlasian
from tests.support import price_errors
from tests.support.independent import random_contract
from xlasian import udfs

MARKET = {"S": 100.0, "K": 100.0, "r": 0.05, "sigma": 0.3, "T": 1.0}
CONTRACTS = st.builds(
    lambda seed, n: random_contract(np.random.default_rng(seed), n), st.integers(0, 10**6), st.sampled_from([0, 5])
)


def greeks(**terms):
    """The rows of ASIAN_GREEKS, by label."""
    return dict(udfs.ASIAN_GREEKS(**terms))


@pytest.mark.parametrize("method", ["exact", "tw", "curran"])
def test_one_fixing_has_the_black_scholes_greeks(method):
    d1, strike = 0.095 / 0.3, 100 * math.exp(-0.05)
    n1 = (1 + math.erf(d1 / 2**0.5)) / 2
    n2 = (1 + math.erf((d1 - 0.3) / 2**0.5)) / 2
    density = math.exp(-d1 * d1 / 2) / math.sqrt(2 * math.pi)
    expected = [
        100 * n1 - strike * n2,
        n1,
        density / 30,
        density,
        -(15 * density + 0.05 * strike * n2) / 365,
        strike * n2 / 100,
    ]
    assert list(greeks(**MARKET, fixings=1, method=method).values()) == pytest.approx(expected, rel=1e-6)


@given(terms=CONTRACTS, average=st.sampled_from(["arithmetic", "geometric"]))
def test_greeks_match_finite_differences_and_the_pricing_equation(terms, average):
    terms = {**terms, "average": average}
    risks, deviation = greeks(**terms), terms["sigma"] * math.sqrt(terms["T"])
    for name, greek, bump, unit in (
        ("S", "delta", 3e-4 * min(deviation, 1), 1),
        ("sigma", "vega", 1e-5, 0.01),
        ("r", "rho", 1e-5, 0.01),
    ):
        up, down = (xlasian.price(**{**terms, name: terms[name] + move}) for move in (bump, -bump))
        assert risks[greek] == pytest.approx(unit * (up - down) / (2 * bump), rel=1e-4, abs=1e-7)
    drift = (terms["r"] - terms["q"]) * risks["delta"] + terms["sigma"] ** 2 / 2 * risks["gamma"]
    assert 365 * risks["theta"] == pytest.approx(terms["r"] * risks["price"] - drift, rel=1e-4, abs=1e-6)


def test_todays_fixing_moves_with_spot_but_is_held_for_theta():
    moving, held = greeks(**MARKET, fixings=[0, 1]), greeks(**MARKET, fixings=[0, 1], past=100)
    assert moving["theta"] == pytest.approx(held["theta"], rel=1e-7)
    assert moving["delta"] > held["delta"] + 0.2


@pytest.mark.slow
@pytest.mark.parametrize("terms", [{}, {"fixings": 12}, {"strike_type": "floating", "start": -0.5, "past": 104}])
def test_american_greeks_are_smooth_in_spot_and_obey_the_pricing_equation(terms):
    spots = np.linspace(97, 103, 13)
    by_spot = [greeks(**{**MARKET, "S": S}, **terms, style="American") for S in spots]
    for name, noise in ("delta", 2e-4), ("gamma", 3e-3), ("vega", 1e-3), ("theta", 5e-3), ("rho", 3e-3):
        values = np.array([risks[name] for risks in by_spot])
        wobble = values - np.polynomial.Polynomial.fit(spots, values, 3)(spots)
        assert abs(wobble).max() < noise * abs(values).max(), name
    at = by_spot[len(spots) // 2]  # a spot of 100
    assert 365 * at["theta"] == pytest.approx(0.05 * at["price"] - 5 * at["delta"] - 450 * at["gamma"], rel=1e-2)


def test_greeks_on_expiry_day_and_when_all_is_fixed():
    assert list(greeks(**{**MARKET, "T": 0}, start=-1, past=107).values()) == pytest.approx(
        [7, 0, 0, 0, 0, 0], abs=1e-9
    )
    value = 7 * math.exp(-0.05)
    expected = [value, 0, 0, 0, 0.05 * value / 365, -value / 100]
    assert list(greeks(**MARKET, fixings=[-1, -0.5], past=107).values()) == pytest.approx(expected, abs=1e-7)


def test_a_payoff_that_is_a_straight_line_has_no_gamma_or_vega():
    risks = greeks(**{**MARKET, "K": 90, "sigma": 0})
    assert (risks["gamma"], risks["vega"]) == (0, 0)
    assert risks["delta"] == pytest.approx(-math.expm1(-0.05) / 0.05)
    assert dict(udfs.ASIAN_QUOTE(2, 46400, 46419, 46446, 72, 70, 0.04, 0))["gamma"] == 0


@pytest.mark.parametrize(("sigma", "start"), [(0.2, 0.5), (0.35, 0.0), (0.6, 0.05), (0.85, 0.0)])
def test_a_short_averages_greeks_by_the_expansion_are_those_of_the_recursion(sigma, start):
    terms = {**MARKET, "sigma": sigma, "T": start + 1 / 12, "start": start, "fixings": 21, "K": 103.0}
    risks, h = greeks(**terms), 0.02
    down, price, up = (
        price_errors.finer(terms | {"S": 100 + bump, "fixings": 21.0}, "European") for bump in (-h, 0, h)
    )
    calmer, wilder = (
        price_errors.finer(terms | {"sigma": sigma + bump, "fixings": 21.0}, "European") for bump in (-1e-5, 1e-5)
    )
    assert risks["price"] == pytest.approx(price, abs=3e-9)
    expected = (up - down) / (2 * h), (up + down - 2 * price) / h**2, (wilder - calmer) * 500
    assert [risks["delta"], risks["gamma"], risks["vega"]] == pytest.approx(expected, rel=3e-6)


def test_an_american_option_that_is_exercised_on_todays_fixing_has_no_theta():
    assert greeks(**MARKET, fixings=[-1, 0, 1], past=[200, 200], style="American")["theta"] == 0
