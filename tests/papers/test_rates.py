"""The option on an average short rate of Dai and Lyuu's section 3: its tree, and the limit of that tree."""

import math

import numpy as np
import pytest

import xlasian
from xlasian import udfs
from xlasian.papers.kernels import rate_tree
from xlasian.papers.kernels.rate_option import RateOption
from xlasian.pricers.kernels import continuous_rate
from xlasian.pricers.rate_limit import by_quadrature, exercise_times

YEARS = np.arange(0, 10.1, 0.25)
ZEROS = 0.08 - 0.05 * np.exp(-0.18 * YEARS)
CURVE = np.column_stack([YEARS, ZEROS])


@pytest.mark.parametrize(
    ("a", "sigma", "T", "N"), [(0.1, 0.01, 1, 50), (0, 0.02, 12, 37), (1.5, 0.03, 5, 80), (0.1, 0, 2, 3)]
)
def test_the_tree_reprices_its_zero_curve(a, sigma, T, N):
    lattice = rate_tree.build(RateOption(YEARS, ZEROS, 0.04, a, sigma, T, 1.0, False), N)
    assert lattice.chances[abs(lattice.terms) < N].min() >= 0
    for maturity in range(1, N + 1):
        bond, time = np.ones(len(lattice.terms)), T * maturity / N
        for discounts in lattice.discounts[:maturity][::-1]:
            bond = discounts * (lattice.chances * bond[lattice.children]).sum(axis=1)
        assert bond[lattice.root] == pytest.approx(math.exp(-time * np.interp(time, YEARS, ZEROS)), abs=1e-10)


def test_the_trees_centres_are_hull_and_whites():
    lattice = rate_tree.build(RateOption(YEARS, ZEROS, 0.04, 0.1, 0.01, 3, 1.0, False), 3)
    assert -np.log(lattice.discounts[:, lattice.root]) == pytest.approx([0.03824, 0.05205, 0.06254], abs=5e-6)


@pytest.mark.slow
@pytest.mark.parametrize(("style", "slack"), [("European", 3e-4), ("American", 1e-3)])
@pytest.mark.parametrize(
    ("curve", "a", "T", "call_put"),
    [(0.04, 0.1, 1, "call"), (0.04, 0, 5, "put"), (0.04, 2, 3, "put"), (CURVE, 0.1, 1, "call")],
)
def test_the_tree_tends_to_the_limit(style, slack, curve, a, T, call_put):
    sizes = np.array([60, 120, 240]) * (4 if a > 1 else 1)  # a step must be short beside 1/a
    prices = [xlasian.rate(curve, 0.04, a, 0.01, T, N, style, call_put) for N in sizes]
    extrapolated = np.linalg.solve(sizes[:, None] ** -np.array([0, 1, 1.5]), prices)[0]
    assert xlasian.rate(curve, 0.04, a, 0.01, T, None, style, call_put) == pytest.approx(extrapolated, abs=slack)


@pytest.mark.parametrize("N", [None, 20])
@pytest.mark.parametrize("style", ["European", "American"])
def test_no_volatility_and_no_time_have_exact_answers(N, style):
    assert xlasian.rate(0.05, 0.04, 0.1, 0, 2, N, style) == pytest.approx(1 if style == "American" else math.exp(-0.1))
    assert xlasian.rate(CURVE, 0.04, 0.1, 0.01, 0, N, style, "put", 1e6) == pytest.approx(10_000)


def test_the_limit_is_smooth_in_mean_reversion():
    assert xlasian.rate(0.04, 0.04, 1e-12, 0.01, 5) == pytest.approx(xlasian.rate(0.04, 0.04, 0, 0.01, 5), abs=1e-10)
    assert xlasian.rate(0.04, 0.04, 8 + 1e-9, 0.01, 5) == pytest.approx(xlasian.rate(0.04, 0.04, 8, 0.01, 5), abs=1e-10)


def test_a_call_is_exercised_where_the_rate_has_fallen_below_its_average():
    shares = xlasian.rate(0.05, 0.04, 0.1, 0.01, 1, 20, show="exercise").iloc[:, -1]
    assert shares[shares.index > 0.02].max() < 0.01
    assert shares[(shares.index < -0.005) & (shares.index > -0.01)].min() > 0.5


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"K": 4}, "#NUM! K"),
        ({"sigma": 1}, "#NUM! sigma"),
        ({"curve": [[1, 0.03], [2, 4]]}, "#NUM! curve"),
        ({"curve": [[1, 0.03], [1, 0.04]]}, "#NUM! curve"),
        ({"curve": [1, 0.03]}, "#VALUE! curve"),
        ({"a": -0.1}, "#NUM! a"),
        ({"a": 50, "N": 10}, "#NUM! N is 10"),
        ({"N": 5000}, "#NUM! N = 5000"),
        ({"show": "exercise"}, "#VALUE! N is blank"),
    ],
)
def test_bad_input_is_refused(changes, reason):
    assert udfs.ASIAN_RATE(**{"curve": 0.04, "K": 0.04, "a": 0.1, "sigma": 0.01, "T": 1, **changes}).startswith(reason)


HUMPED = np.array([[0, 0.04], [0.5, 0.052], [1, 0.049], [2, 0.044], [5, 0.04], [10, 0.04]])
JAGGED = np.column_stack([np.arange(150) / 12, 0.04 + np.cumsum(np.random.default_rng(0).normal(0, 4e-4, 150))])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("curve", "K", "sign"), [(HUMPED, 0.045, 1.0), (HUMPED * [1, -1], -0.045, -1.0), (JAGGED, 0.04, 1.0)]
)
@pytest.mark.parametrize("sigma", [0.001, 0.008])
def test_the_american_limit_holds_on_a_curve_with_corners(curve, K, sign, sigma):
    """The quadrature is tested alone, without the floor that the European price gives ASIAN_RATE."""
    option = RateOption(*curve.T, K, 0.1, sigma, 10.0, sign, True)
    limit = by_quadrature(option, exercise_times(option))
    assert limit > max(continuous_rate.european(option, time) for time in option.years[option.years <= 10]) - 1e-8
    # Exercise on 1,200 and on 2,400 even dates, which have every knot among them, and no extrapolation but in 1/n.
    coarse, fine = (
        continuous_rate.holding_value(option, continuous_rate.dates(option, np.linspace(0, 10, n + 1)))
        for n in (1200, 2400)
    )
    assert limit == pytest.approx(2 * fine - coarse, abs=2e-6)
