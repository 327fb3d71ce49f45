"""The closed forms of Wang's section I, against the same formulas in high precision, limits and parities."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlasian

MARKETS = st.fixed_dictionaries(
    {
        "S": st.floats(50, 150),
        "K": st.floats(50, 150),
        "r": st.floats(-0.05, 0.2),
        "q": st.floats(-0.05, 0.2),
        "sigma": st.floats(0.01, 1.5),
        "T": st.floats(0.01, 10),
    }
)


def exchange(first, second, variance):
    """The mean of max(X − Y, 0), to 60 digits."""
    d = mpmath.log(first / second) / mpmath.sqrt(variance) + mpmath.sqrt(variance) / 2
    return first * mpmath.ncdf(d) - second * mpmath.ncdf(d - mpmath.sqrt(variance))


@pytest.mark.parametrize("pole", [0, -1, -0.5])
@pytest.mark.parametrize("gap", [0, 1e-15, -1e-12, 1e-9, -1e-6, 1e-3, 0.1])
@pytest.mark.parametrize(("sigma", "T"), [(0.25, 2), (1e-4, 0.01), (0.9, 30)])
@mpmath.workdps(120)
def test_turnbull_wakeman_is_the_textbook_formula_through_each_pole(pole, gap, sigma, T):
    carry = pole * sigma**2 + gap
    b, v = mpmath.mpf(carry) + mpmath.mpf("1e-40"), mpmath.mpf(sigma) ** 2
    first = mpmath.expm1(b * T) / (b * T)
    second = 2 * mpmath.exp((2 * b + v) * T) / ((b + v) * (2 * b + v) * mpmath.mpf(T) ** 2)
    second += 2 / (b * mpmath.mpf(T) ** 2) * (1 / (2 * b + v) - mpmath.exp(b * T) / (b + v))
    expected = exchange(first, 1, mpmath.log(second / first**2))
    assert xlasian.tw(1, 1, 0, sigma, T, q=-carry) == pytest.approx(float(expected), abs=1e-13)


@pytest.mark.parametrize("function", [xlasian.tw, xlasian.geo])
@given(market=MARKETS)
def test_one_fixing_at_expiry_is_black_scholes(function, market):
    S, K, r, q, sigma, T = map(market.get, ("S", "K", "r", "q", "sigma", "T"))
    expected = exchange(S * math.exp(-q * T), K * math.exp(-r * T), sigma**2 * T)
    assert function(**market, fixings=1) == pytest.approx(float(expected), abs=1e-10)
    assert function(**market, start=T) == pytest.approx(float(expected), abs=1e-10)


@pytest.mark.parametrize(
    ("function", "terms"), [(xlasian.tw, {}), (xlasian.geo, {}), (xlasian.geo, {"strike_type": "floating"})]
)
@pytest.mark.parametrize("timing", [{}, {"start": 0.5}, {"start": -2, "past": 93}])
def test_continuous_is_the_limit_of_fixings(function, terms, timing):
    def price(fixings):
        return function(100, 97, 0.06, 0.45, 2, "put", 0.01, fixings, **timing, **terms)

    assert price(None) == pytest.approx(2 * price(200_000) - price(100_000), abs=1e-7)


def test_geometric_prices_match_the_covariance_matrix():
    times, weights = np.array([0.1, 0.35, 0.4, 0.9, 1.2]), np.array([0.1, 0.3, 0.15, 0.25, 0.0])  # the last is expiry
    covariance = 0.16 * np.minimum.outer(times, times)
    mean = 0.2 * math.log(90) + weights @ (math.log(100) + (0.03 - 0.08) * times)
    forward, spread = math.exp(mean + weights @ covariance @ weights / 2), np.eye(5)[4] - weights
    terms = {"q": 0.02, "fixings": [[-0.3, 0.2], *zip(times[:4], weights[:4], strict=True)], "past": 90}
    fixed = exchange(forward, 95, weights @ covariance @ weights)
    floating = exchange(100 * math.exp(0.036), forward, spread @ covariance @ spread)
    for strike_type, value in ("fixed", fixed), ("floating", floating):
        price = xlasian.geo(100, 95, 0.05, 0.4, 1.2, strike_type=strike_type, **terms)
        assert price == pytest.approx(float(value) * math.exp(-0.06), abs=1e-11)


@given(market=MARKETS, fixings=st.integers(1, 60))
def test_call_less_put_is_the_swap(market, fixings):
    S, K, r, q, T = map(market.get, "SKrqT")
    swap = math.exp(-r * T) * (S * np.exp((r - q) * T * np.arange(1, fixings + 1) / fixings).mean() - K)
    call, put = (xlasian.tw(**market, call_put=side, fixings=fixings) for side in "CP")
    assert call - put == pytest.approx(swap, abs=1e-9)


def test_unbounded_variance_gives_the_forward():
    assert xlasian.tw(100, 100, 0, 5, 100) == xlasian.tw(100, 100, 0, 5, 100, fixings=4) == pytest.approx(100)


@pytest.mark.parametrize("K", [-9.0, -1.0, 4.0])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_normal_model_on_one_fixing_is_the_mean_of_its_payoff(K, sign):
    side = [K, sign * mpmath.inf]
    expected = mpmath.quad(lambda x: (x - K) * mpmath.npdf(x, -2, 6), side)
    price = xlasian.apo(46_400, 46_765, 46_765, -2, K, 0, 6, "call" if sign > 0 else "put", model="normal")
    assert price == pytest.approx(float(expected), abs=1e-12)
