"""Several futures, against simulation and against the recursion."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr

import xlasian
from tests.support import futures_strips
from tests.support.futures_strips import on_months
from xlasian import udfs

ORDINARY, YEAR, _, WILD = (draw for draw, _, _ in futures_strips.KINDS.values())


@pytest.mark.parametrize(("draw", "seed"), [*((ORDINARY, seed) for seed in range(6)), (YEAR, 0), (YEAR, 1)])
def test_at_ordinary_vols_they_match_simulation_to_a_millionth(draw, seed):
    strip = draw(np.random.default_rng(seed))
    mean, error = strip.simulated(2**17)
    assert xlasian.apo(**strip.terms) == pytest.approx(mean, abs=1e-6 + 4 * error)
    assert error < 2e-5


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1, 2, 4])
def test_at_any_vol_they_match_simulation_to_a_thousandth(seed):
    strip = WILD(np.random.default_rng(seed))
    mean, error = strip.simulated(2**17)
    assert xlasian.apo(**strip.terms) == pytest.approx(mean, abs=min(2e-4 + 5 * error, 1e-3 + 2 * error))


@pytest.mark.parametrize(
    ("months", "vol", "slack"),
    [
        (2, 0.35, 3e-8),
        (3, 0.6, 1e-7),
        (12, 0.15, 1e-8),
        (12, 0.4, 1e-7),
        (36, 0.4, 2e-7),
        (60, 0.5, 1e-6),
        (60, 3, 2e-4),
    ],
)
@pytest.mark.parametrize("K", [75, 100, 140])
def test_all_but_fully_correlated_they_are_one_underlying(months, vol, slack, K):
    as_one, as_several = (xlasian.apo(**on_months(months, vol, link) | {"K": K}) for link in (1, 1 - 1e-13))
    assert as_several != as_one
    assert as_several == pytest.approx(as_one, abs=100 * slack)


@pytest.mark.parametrize(("method", "slack"), [("exact", 1e-3), ("mc", 5e-3)])
def test_a_few_wild_contracts_among_calmer_ones_are_worth_what_plain_draws_give(method, slack):
    vols = np.tile([0.3, 5.0, 0.5, 1.0], 4)
    days = 48_000.0 + 7 * np.arange(16)
    deviations = vols * np.sqrt((days - futures_strips.TODAY) / 365)
    logs = np.random.default_rng(0).standard_normal((1_000_000, 16)) * deviations - deviations**2 / 2
    put = np.maximum(1.1 - np.exp(logs).mean(axis=1), 0).mean()
    strip = futures_strips.Strip(days, np.column_stack([days, np.ones(16), vols]), 0.0, 1.1)
    assert xlasian.apo(**strip.terms, call_put="put", method=method) == pytest.approx(put, abs=slack)


def test_a_price_that_sampling_cannot_vouch_for_is_refused():
    reason = udfs.ASIAN_APO(**on_months(60, 3.0, 0.0) | {"K": 2000.0})
    assert reason.startswith("#NUM! correlation is 0")
    assert "cannot vouch for 0.1%" in reason
    assert "too much for several futures" in udfs.ASIAN_APO(**on_months(300, 5.0, 0.5))


@pytest.mark.parametrize(("vol", "correlation", "slack"), [(0.5, 0.7, 2e-5), (2.0, 0.3, 4e-3)])
def test_sampled_greeks_and_hedges_are_the_slopes_of_the_price(vol, correlation, slack):
    terms = on_months(6, vol, correlation)
    report = dict(udfs.ASIAN_QUOTE(1.0, **terms))

    def slope(moved):
        def price(bump):
            curve = [[day, price + bump * (row in moved)] for row, (day, price) in enumerate(terms["forward"])]
            return xlasian.apo(**terms | {"forward": curve})

        return (price(4 * vol * vol) - price(-4 * vol * vol)) / (8 * vol * vol)

    hedges = list(report.values())[13:]
    assert report["fair value"] == xlasian.apo(**terms)
    assert sum(hedges) == pytest.approx(report["delta"], abs=1e-12)
    assert [hedges[0], hedges[3], hedges[5]] == pytest.approx([slope([0]), slope([3]), slope([5])], abs=slack)
    wilder, calmer = (xlasian.apo(**terms | {"sigma": vol * side}) for side in (1.02, 0.98))
    assert report["vega"] == pytest.approx((wilder - calmer) / (4 * vol), rel=10 * slack)


def test_a_contract_with_no_vol_is_a_known_price():
    days = {"value_date": 46400, "first_date": [46430, 46460, 46490], "last_date": None, "r": 0, "sigma": None}
    curve = [[46430, 90, 0.0], [46460, 100, 0.8], [46490, 110, 0.7]]
    rest = xlasian.apo(**days | {"first_date": [46460, 46490]}, forward=curve, K=105, correlation=0.2)
    assert xlasian.apo(**days, forward=curve, K=100, correlation=0.2) == pytest.approx(rest * 2 / 3, abs=3e-5)
    assert xlasian.apo(**days, forward=curve, K=29, correlation=0.2) == pytest.approx(71, abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_approximations_are_their_formulas_on_the_whole_covariance(seed):
    strip = YEAR(np.random.default_rng(seed))
    amounts, covariance = strip.lognormals()
    mean = amounts.sum()
    deviation = np.sqrt(np.log(amounts @ np.exp(covariance) @ amounts / mean**2))
    d = np.log(mean / strip.K) / deviation + deviation / 2
    assert xlasian.apo(**strip.terms, method="tw") == pytest.approx(
        mean * ndtr(d) - strip.K * ndtr(d - deviation), abs=1e-12
    )
    loadings = covariance @ amounts / np.sqrt(amounts @ covariance @ amounts)
    z = brentq(lambda z: amounts @ np.exp(loadings * (z - loadings / 2)) - strip.K, -10, 10)
    assert xlasian.apo(**strip.terms, method="curran") == pytest.approx(
        amounts @ ndtr(loadings - z) - strip.K * ndtr(-z), abs=1e-12
    )
