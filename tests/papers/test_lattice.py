"""ASIAN_TREE's methods, against every path, parities and closed forms. The papers' tables are in tests/reference."""

import math
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlasian
from tests.support.baseline import plain_tree

GRIDS = ["window", "linear", "log", "hull-white", "forsyth", "moon-kim", "costabile"]
TERMS = st.fixed_dictionaries(
    {
        "S": st.just(1.0),
        "K": st.floats(0.6, 1.5),
        "r": st.floats(-0.03, 0.1),
        "q": st.floats(0, 0.08),
        "sigma": st.floats(0.15, 0.9),
        "T": st.floats(0.05, 3),
        "call_put": st.sampled_from(["call", "put"]),
        "style": st.sampled_from(["European", "American"]),
        "strike_type": st.sampled_from(["fixed", "floating"]),
    }
)
PASTS = st.sampled_from([{}, {"start": -0.37, "past": 0.9}, {"start": -5.0, "past": 1.2}])


def by_recursion(S, K, r, q, sigma, T, call_put, style, strike_type, N, start=0, past=1, average="arithmetic"):
    """The tree's price by following every path, written apart from the package."""
    up, count = math.exp(sigma * math.sqrt(T / N)), -start * N / T
    p = (math.exp((r - q) * T / N) - 1 / up) / (up - 1 / up)
    into, back = (math.log, math.exp) if average == "geometric" else (float, float)

    def value(path):
        mean = back((count * into(past) + sum(map(into, path))) / (count + len(path)))
        payoff = max(0, (1 if call_put == "call" else -1) * (mean - K if strike_type == "fixed" else path[-1] - mean))
        if len(path) > N:
            return payoff
        held = math.exp(-r * T / N) * (p * value([*path, path[-1] * up]) + (1 - p) * value([*path, path[-1] / up]))
        return max(held, payoff) if style == "American" else held

    return value([S])


@given(terms=TERMS, past=PASTS, average=st.sampled_from(["arithmetic", "geometric"]))
def test_exact_is_every_path(terms, past, average):
    terms = {**terms, **past, "N": 7, "average": average}
    assert xlasian.tree(**terms, method="exact") == pytest.approx(by_recursion(**terms), abs=1e-13)


@pytest.mark.parametrize("method", GRIDS[1:])
@given(terms=TERMS, past=PASTS)
def test_linear_interpolation_overprices_and_only_slightly(method, terms, past):
    """With `points` blank, forsyth can exceed this bound: the next test and test_manual.py pin its true error."""
    points = 1000 if method == "forsyth" else None
    exact = xlasian.tree(**terms, **past, N=12, method="exact")
    error = xlasian.tree(**terms, **past, N=12, method=method, points=points) - exact
    assert -1e-11 < error < 1e-2


def test_forsyth_can_overprice_by_over_1e_2_with_points_blank_and_more_points_mend_it():
    terms = {"S": 1, "K": 1, "r": 0, "sigma": 0.75, "T": 1, "N": 12, "start": -0.37, "past": 0.9}
    terms |= {"style": "American", "call_put": "put"}
    exact = xlasian.tree(**terms, method="exact")
    blank, finer, finest = (
        xlasian.tree(**terms, method="forsyth", points=points) - exact for points in (None, 1000, 10_000)
    )
    assert blank == pytest.approx(1.14e-2, abs=5e-5)
    assert 0 < finest < 1e-6 < finer < 1e-3


@given(terms=TERMS, past=PASTS, N=st.integers(3, 18))
def test_window_is_the_lattices_own_price(terms, past, N):
    exact = xlasian.tree(**terms, **past, N=N, method="exact")
    assert xlasian.tree(**terms, **past, N=N) == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize(("sigma", "T"), [(0.05, 0.1), (0.4, 1), (1.5, 10)])
@pytest.mark.parametrize("style", ["European", "American"])
def test_window_loses_nothing_outside_its_window(sigma, T, style):
    whole_range = xlasian.tree(1, 1.02, 0.04, sigma, T, 90, 20_000, style, "log")
    assert xlasian.tree(1, 1.02, 0.04, sigma, T, 90, style=style) == pytest.approx(whole_range, abs=3e-6)


@pytest.mark.parametrize("method", GRIDS)
@pytest.mark.parametrize("N", [1, 2, 40])
def test_call_less_put_is_the_swap(method, N):
    mean = (N / 2 * 45 + sum(50 * math.exp(0.07 * k / N) for k in range(N + 1))) / (N / 2 + N + 1)
    call, put = (xlasian.tree(50, 48, 0.1, 0.4, 1, N, None, "E", method, side, 0.03, -0.5, 45) for side in "CP")
    assert call - put == pytest.approx(math.exp(-0.1) * (mean - 48), abs=1e-7)


def test_linear_is_the_plain_loop_algorithm():
    assert xlasian.tree(50, 53, 0.04, 0.3, 2, 25, 17) == pytest.approx(
        plain_tree(50, 53, 0.04, 0.3, 2, 25, 17), abs=1e-8
    )


@pytest.mark.parametrize("method", ["linear", "log"])
def test_blank_points_converges(method):
    errors = [
        xlasian.tree(50, 50, 0.1, 0.4, 1, N, method=method) - xlasian.tree(50, 50, 0.1, 0.4, 1, N) for N in (60, 180)
    ]
    assert 0 < errors[1] < errors[0] / 2 < 0.002


@pytest.mark.parametrize("method", [*GRIDS, "exact"])
def test_no_volatility_and_no_time_have_exact_answers(method):
    mean = sum(100 * math.exp(0.005 * k) for k in range(11)) / 11
    assert xlasian.tree(100, 90, 0.05, 0, 1, 10, method=method) == pytest.approx(math.exp(-0.05) * (mean - 90))
    assert xlasian.tree(100, 110, 0.05, 0, 1, 10, None, "American", method, "put") == pytest.approx(10)
    assert xlasian.tree(100, 90, 0.05, 0.3, 0, 10, method=method) == pytest.approx(10)
    assert xlasian.tree(100, 90, 0.05, 0.3, 0, 10, method=method, start=-1, past=97) == pytest.approx(7)


@pytest.mark.parametrize("method", ["window", "linear", "log", "moon-kim", "costabile", "exact"])
@pytest.mark.parametrize("sigma", [1e-6, 1e-11])
def test_almost_no_volatility_is_almost_the_forward(method, sigma):
    assert xlasian.tree(100, 90, 0, sigma, 1, 12, method=method) == pytest.approx(10, abs=1e-9)


def test_the_size_that_a_refusal_names_works():
    with pytest.raises(xlasian.OutOfRange, match="N of 101 or more"):
        xlasian.tree(50, 50, 0.1, 0.01, 1, 4)
    assert xlasian.tree(50, 50, 0.1, 0.01, 1, 101) == pytest.approx(xlasian.tw(50, 50, 0.1, 0.01, 1), abs=1e-3)
    with pytest.raises(xlasian.OutOfRange, match=r"over the limit of 20: use N up to 30, or method window"):
        xlasian.tree(50, 50, 0.1, 0.4, 1, 60, method="exact")
    with pytest.raises(xlasian.OutOfRange, match=r"GB, over the limit of 1: use .*points up to"):
        xlasian.tree(50, 50, 0.1, 0.4, 1, 4, 1e8)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_memory_holds_two_levels_not_the_tree():
    code = """
import xlasian
from tests.support.memory import peak_growth
print(peak_growth(lambda N: xlasian.tree(100, 100, 0.05, 0.3, 1, N, 2000, method="linear"), 300))
"""
    peak = float(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2]))
    assert 5e6 < peak < 25e6  # two levels of sums and values are 19 MB, and the tree 1,450 MB


@given(terms=TERMS, past=PASTS)
def test_cho_lee_is_every_geometric_path(terms, past):
    terms = {**terms, **past, "N": 7, "average": "geometric"}
    assert xlasian.tree(**terms) == pytest.approx(by_recursion(**terms), abs=1e-13)


@pytest.mark.parametrize("method", ["cho-lee", "combinatorial"])
@pytest.mark.parametrize("past", [{}, {"start": -0.4, "past": 95}])
def test_the_geometric_lattices_tend_to_the_closed_form(method, past):
    coarse, fine = (
        xlasian.tree(100, 98, 0.1, 0.2, 1, N, None, "E", method, "put", 0.02, average="G", **past) for N in (100, 200)
    )
    assert 2 * fine - coarse == pytest.approx(xlasian.geo(100, 98, 0.1, 0.2, 1, "put", 0.02, **past), abs=2e-4)


def test_combinatorial_does_not_overflow_at_large_sizes():
    assert xlasian.tree(100, 100, 0.1, 0.2, 1, 2000, method="combinatorial", average="G") == pytest.approx(
        6.769951, abs=5e-4
    )


def test_converge_has_a_column_for_each_method_and_the_limit():
    table = xlasian.converge(50, 50, 0.1, 0.4, 1, [10, 40], methods="MK, exact")
    assert list(table.columns) == ["moon-kim", "exact", "limit"]
    assert table.loc[40, "moon-kim"] == xlasian.tree(50, 50, 0.1, 0.4, 1, 40, method="moon-kim")
    assert table.loc[40, "exact"].startswith("#NUM! N = 40")
    assert list(table["limit"]) == [xlasian.price(50, 50, 0.1, 0.4, 1)] * 2
    assert list(xlasian.converge(50, 50, 0.1, 0.4, 1, 9, style="A", average="G").columns) == ["cho-lee", "limit"]
    with pytest.raises(xlasian.OutOfRange, match="steps up to 480"):
        xlasian.converge(50, 50, 0.1, 0.4, 1, [480] * 5, methods="moon-kim")
