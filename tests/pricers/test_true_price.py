"""ASIAN_PRICE against independent pricers, and the properties that any true price has."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlasian
from tests.support import independent, price_errors
from tests.support.independent import random_contract
from xlasian import udfs

MARKET = {"S": 1.0, "K": 1.02, "r": 0.05, "sigma": 0.3, "T": 1.0}
KINDS = [
    {"strike_type": strike, "average": mean} for strike in ("fixed", "floating") for mean in ("arithmetic", "geometric")
]
CONTRACTS = st.builds(
    lambda seed, n: random_contract(np.random.default_rng(seed), n), st.integers(0, 10**6), st.sampled_from([0, 2, 9])
)
MILD = CONTRACTS.filter(lambda terms: terms["sigma"] ** 2 * terms["T"] < 0.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("check", "count", "limit"),
    [
        (0, 60, 1e-9),
        (1, 12, 1e-9),
        (2, 60, 1e-9),
        (3, 8, 1e-9),
        (4, 15, 2e-5),
        (5, 12, 2e-5),
        (6, 5, 2e-5),
        (8, 8, 2e-5),
    ],
)
def test_random_contracts_are_within_the_stated_error(check, count, limit):
    assert max(price_errors.errors(check, count)) < limit


@pytest.mark.parametrize("terms", [{"call_put": "put"}, {"strike_type": "floating", "start": -0.5, "past": 0.97}])
def test_continuous_american_is_the_limit_of_the_lattice(terms):
    limit = independent.by_lattice({**MARKET, **terms}, N=96)
    assert xlasian.price(**MARKET, **terms, style="American") == pytest.approx(limit, abs=2e-5)


def test_forward_starting_american_is_the_fresh_option_averaged_over_its_starting_spot():
    z, chances = np.polynomial.hermite_e.hermegauss(15)
    spots = np.exp(0.005 * 0.2 + 0.3 * math.sqrt(0.2) * z)
    fresh = [xlasian.price(spot, 1.02, 0.05, 0.3, 0.8, style="American") for spot in spots]
    expected = math.exp(-0.01) * chances @ fresh / chances.sum()
    assert xlasian.price(**MARKET, start=0.2, style="American") == pytest.approx(expected, abs=1e-5)


@given(terms=CONTRACTS, average=st.sampled_from(["arithmetic", "geometric"]))
def test_monte_carlo_agrees_within_its_error(terms, average):
    [[price, error]] = udfs.ASIAN_MC(**terms, average=average, paths=4096)
    assert price == pytest.approx(xlasian.price(**terms, average=average), abs=6 * error + 1e-6)
    assert error < 5e-3


def test_monte_carlo_repeats_with_its_seed():
    first, again, reseeded = (udfs.ASIAN_MC(**MARKET, paths=256, seed=seed) for seed in (7, 7, 8))
    assert first == again != reseeded


@given(terms=CONTRACTS)
def test_call_less_put_is_the_swap(terms):
    def spread(sigma):
        call, put = (xlasian.price(**{**terms, "sigma": sigma, "call_put": side}) for side in "CP")
        return call - put

    assert spread(terms["sigma"]) == pytest.approx(spread(0), abs=1e-9)


@given(terms=MILD, style=st.sampled_from("EA"), scale=st.sampled_from([1e-6, 37.0, 1e8]))
def test_price_scales_with_spot_and_strike(terms, style, scale):
    scaled = {name: value * scale if name in ("S", "K", "past") else value for name, value in terms.items()}
    assert xlasian.price(**scaled, style=style) / scale == pytest.approx(xlasian.price(**terms, style=style), abs=1e-9)


@given(terms=CONTRACTS)
def test_a_call_falls_and_is_convex_in_strike(terms):
    ladder = {"K": list(terms["K"] * np.linspace(0, 3, 61)), "call_put": "call", "strike_type": "fixed"}
    [prices] = udfs.ASIAN_PRICE(**{**terms, **ladder})
    assert np.diff(prices).max() < 1e-10
    assert np.diff(prices, 2).min() > -1e-10


@given(terms=MILD)
def test_curran_and_the_geometric_call_are_lower_bounds(terms):
    true = xlasian.price(**terms)
    assert true - 1e-3 < xlasian.price(**terms, method="curran") < true + 1e-9
    call = {**terms, "call_put": "call", "strike_type": "fixed"}
    assert xlasian.price(**call, average="geometric") <= xlasian.price(**call) + 1e-10


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("style", "noise"), [("European", 1e-7), ("American", 1e-5)])
def test_nothing_jumps_as_a_fixing_passes(kind, style, noise):
    def price(time, past):
        return xlasian.price(**MARKET, **kind, style=style, fixings=[-0.25, time, 0.5, 1], past=past)

    today = price(0, [0.97])
    assert [price(1e-8, [0.97]), price(0, [0.97, 1]), price(-1e-8, [0.97, 1])] == pytest.approx([today] * 3, abs=noise)


@pytest.mark.parametrize(("style", "widest", "noise"), [("European", 1e-7, 1e-8), ("American", 1e-6, 1e-5)])
def test_fixings_a_moment_apart_are_one_fixing(style, widest, noise):
    merged = xlasian.price(**MARKET, fixings=[[0.5, 2], [1, 1]], style=style)
    for gap in 0, 1e-12, 1e-9, widest:
        assert xlasian.price(**MARKET, fixings=[0.5, 0.5 + gap, 1], style=style) == pytest.approx(merged, abs=noise)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("fixings", [None, 6])
@pytest.mark.parametrize("sigma", [1e-11, 1e-7, 1e-5])
def test_american_tends_to_its_value_without_volatility(kind, fixings, sigma):
    terms = {"S": 1, "K": 0.8, "r": 0.3, "T": 8, "q": 0.25, "fixings": fixings, "style": "American", **kind}
    assert xlasian.price(**terms, sigma=sigma) == pytest.approx(xlasian.price(**terms, sigma=0), abs=2e-5)


def test_american_is_exercised_only_when_it_may_be():
    deep = {"S": 1, "K": 1, "r": 0.05, "sigma": 0.1, "T": 1, "style": "American"}
    assert xlasian.price(**deep, start=-1, past=2) == pytest.approx(1)
    assert xlasian.price(**deep, fixings=[-1, 0, 1], past=[2, 2]) == pytest.approx(1)
    assert xlasian.price(**deep, fixings=[-1, 1], past=2) == pytest.approx(
        0.5 * math.exp(-0.05) * (2 + math.exp(0.05) - 2)
    )
    assert xlasian.price(**deep, fixings=[-1, -0.5], past=2) == pytest.approx(math.exp(-0.05))
    assert xlasian.price(**{**deep, "T": 0}, start=-1, past=2) == pytest.approx(1)


@pytest.mark.parametrize(
    "terms",
    [{"style": "A", "method": "mc"}, {"average": "G", "method": "curran"}, {"strike_type": "float", "method": "tw"}],
)
def test_a_method_that_does_not_apply_is_refused(terms):
    with pytest.raises(xlasian.BadValue, match="use one of exact"):
        xlasian.price(**MARKET, **terms)


def test_sizes_past_the_limit_are_refused():
    assert udfs.ASIAN_PRICE(**MARKET, fixings=100_000, style="A").startswith("#NUM! 100000 fixings")
    assert "too much for an American" in udfs.ASIAN_PRICE(1, 1, 0, 5, 10, fixings=12, style="A")
    assert "too much for an American" in udfs.ASIAN_PRICE(1, 1, 0, 0.3, 100, q=-0.9, fixings=[0, 1], style="A")
    assert "volatility of 1.89737 gives only" in udfs.ASIAN_IV(9, 1, 1, 0, 10, fixings=2, style="A")
    assert "use paths up to" in udfs.ASIAN_MC(**MARKET, paths=1e10)


def test_compare_lists_what_applies():
    table = xlasian.compare(**MARKET, fixings=12)
    assert list(table.index) == ["exact", "tw", "curran", "mc"]
    shift = xlasian.iv(xlasian.tw(**MARKET, fixings=12), 1, 1.02, 0.05, 1, fixings=12) - 0.3
    assert table.loc["tw", "vol points"] == pytest.approx(100 * shift, rel=1e-3)
    assert list(xlasian.compare(**MARKET, style="American").index[:2]) == ["exact", "window, N = 60"]
