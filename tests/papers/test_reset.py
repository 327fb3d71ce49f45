"""The average reset option of Wang's section III on a tree, against every path."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlasian
from tests.support import contracts
from xlasian import udfs
from xlasian.papers import scaling
from xlasian.papers.kernels.reset import kim_chang_byun
from xlasian.papers.reset_methods import METHODS, dates_on_tree

TERMS = st.fixed_dictionaries(
    {
        "S": st.just(1.0),
        "K": st.floats(0.5, 2) | st.sampled_from([0.0, 1e-3, 30.0]),
        "r": st.floats(-0.03, 0.1),
        "q": st.floats(0, 0.08),
        "sigma": st.floats(0.1, 0.6),
        "T": st.floats(0.05, 2),
        "N": st.integers(6, 16),
        "resets": st.integers(0, 4),
        "window": st.none() | st.integers(1, 4),
        "call_put": st.sampled_from(["call", "put"]),
        "style": st.sampled_from(["European", "American"]),
    }
)


# With `points` blank, scaled can exceed 5e-5: the next test and test_manual.py pin its true error.
# The other two exceed 5e-4 only on one or two of the 5,000 contracts in small_tree_errors.py.
@pytest.mark.parametrize(
    ("method", "points", "slack"), [("scaled", 4000, 5e-5), ("kim-chang-byun", None, 5e-4), ("global", None, 5e-4)]
)
@given(terms=TERMS)
def test_each_method_is_close_to_every_path(method, points, slack, terms):
    exact = xlasian.reset(**terms, method="exact")
    assert xlasian.reset(**terms, method=method, points=points) == pytest.approx(exact, abs=slack)


def test_scaled_can_miss_by_over_5e_5_with_points_blank_and_more_points_mend_it():
    terms = {"S": 1, "K": 1, "r": 0, "sigma": 0.5, "T": 1, "N": 8, "resets": 3, "call_put": "put"}
    exact = xlasian.reset(**terms, method="exact")
    blank, finer, finest = (xlasian.reset(**terms, points=points) - exact for points in (None, 1000, 4000))
    assert blank == pytest.approx(6.0e-5, abs=1e-6)
    assert 0 < finest < 1e-5 < finer < 5e-5


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("style", ["European", "American"])
@pytest.mark.parametrize(("K", "resets"), [(600, 3), (105, 0)])
def test_a_strike_that_can_never_reset_gives_the_plain_tree_price(method, style, K, resets):
    up = math.exp(0.3 / 4)
    p = (math.exp(0.05 / 16) - 1 / up) / (up - 1 / up)
    values = np.maximum(K - 100 * up ** np.arange(-16, 17, 2), 0)
    for level in range(15, -1, -1):
        values = math.exp(-0.05 / 16) * (p * values[1:] + (1 - p) * values[:-1])
        if style == "American":
            values = np.maximum(values, K - 100 * up ** np.arange(-level, level + 1, 2))
    assert xlasian.reset(100, K, 0.05, 0.3, 1, 16, resets, None, style, method, "put") == pytest.approx(
        values[0], abs=1e-9
    )


@pytest.mark.parametrize(("call_put", "better"), [("call", min), ("put", max)])
def test_a_nodes_bounds_are_those_of_its_paths(call_put, better):
    tree = scaling.binomial(contracts.resolved(S=1.0, K=1.05, r=0.05, sigma=0.3, T=1.0, call_put=call_put), 10)
    bounds = np.concatenate(kim_chang_byun.bounds(tree, dates_on_tree(np.array([0.3, 0.8]), 1.0, 10, 4)), axis=2)
    seen = {}
    for moves in itertools.product((0, 1), repeat=10):
        spots, strike = np.exp(tree.step * np.cumsum(2 * np.array(moves) - 1)), 1.05
        for level, first in {1: 1, 2: 1, 3: 1, 4: 4, 5: 5, 6: 5, 7: 5, 8: 5, 9: 9, 10: 10}.items():
            average = spots[first - 1 : level].mean()
            strike = better(strike, average) if level in (3, 8) else strike
            seen.setdefault((level, sum(moves[:level])), []).append((strike, average))
    for node, states in seen.items():
        assert bounds[node] == pytest.approx(np.column_stack([np.min(states, 0), np.max(states, 0)]).ravel())


def test_scaled_holds_its_accuracy_on_a_large_tree():
    terms = 100, 100, 0.05, 0.5, 2, 300, 3
    assert xlasian.reset(*terms, style="A") == pytest.approx(xlasian.reset(*terms, 300, "A"), abs=2e-3)


def test_dates_move_to_the_nearest_step_and_halves_up():
    assert np.flatnonzero(dates_on_tree(np.array([0.64, 0.35]), 1.0, 10, None).resets).tolist() == [4, 6]
    assert np.flatnonzero(dates_on_tree(3.0, 1.0, 10, None).resets).tolist() == [3, 5, 8]


def test_without_volatility_the_strike_follows_the_forward():
    mean = 50 * (math.exp(0.025) + math.exp(0.05))
    assert xlasian.reset(100, 120, 0.1, 0, 1, 4, 1) == pytest.approx(100 - mean * math.exp(-0.1))
    assert xlasian.reset(100, 90, 0.1, 0.3, 0, 4, 1) == pytest.approx(10)


@pytest.mark.parametrize(
    ("N", "resets", "method", "reason"),
    [
        (10, [0.5, 0.52], None, "#NUM! N is 10, at which two of resets"),
        (10, [0.5, 1.5], None, "#NUM! resets"),
        (10, 50, None, "#NUM! resets"),
        (10, [[None]], None, "#VALUE! resets is blank"),
        (40, 2, "exact", "#NUM! N = 40 by exact"),
        (2000, 2, "global", "#NUM! N = 2000 by global"),
        (1e9, 2, None, "#NUM! N is 1000000000: use N up to"),
    ],
)
def test_bad_dates_and_sizes_are_refused(N, resets, method, reason):
    assert udfs.ASIAN_RESET(100, 100, 0.05, 0.3, 1, N, resets, method=method).startswith(reason)
