"""The early-exercise maps of Dai and Lyuu's figure 4, against every path."""

import math
from collections import defaultdict

import numpy as np
import pytest

import xlasian

TERMS = {"S": 50, "K": 50, "r": 0.1, "sigma": 0.4, "T": 1, "N": 12}


def test_the_map_counts_the_paths_on_which_exercise_is_best():
    up, choices = math.exp(0.4 / math.sqrt(12)), defaultdict(list)
    p = (math.exp(0.1 / 12) - 1 / up) / (up - 1 / up)

    def value(level, height, total):
        payoff = total / (level + 1) - 50
        if level == 12:
            return max(payoff, 0)
        rise, fall = (value(level + 1, height + move, total + 50 * up ** (height + move)) for move in (1, -1))
        held = math.exp(-0.1 / 12) * (p * rise + (1 - p) * fall)
        choices[11 - height, level].append(payoff > held + 1e-9)
        return max(payoff, held)

    value(0, 0, 50)
    expected = np.full((23, 12), np.nan)
    for node, stops in choices.items():
        expected[node] = np.mean(stops)
    table = xlasian.exercise(**TERMS, method="exact")
    assert table.to_numpy(float) == pytest.approx(expected, nan_ok=True)
    assert (table.index[0], table.columns[-1]) == pytest.approx((50 * up**11, 11 / 12))
    assert 0 < np.nanmean(expected) < 0.5


@pytest.mark.parametrize(
    ("method", "points", "terms", "slack"),
    [
        ("window", None, {}, 0.01),
        ("window", None, {"strike_type": "floating", "call_put": "put"}, 0.01),
        ("linear", 3000, {"call_put": "put"}, 0.01),
        ("hull-white", 20_000, {"start": -0.5, "past": 60}, 0.01),
        ("cho-lee", None, {"average": "geometric"}, 1e-12),
    ],
)
def test_each_methods_map_is_close_to_every_paths(method, points, terms, slack):
    exact = xlasian.exercise(**TERMS, **terms, method="exact").to_numpy(float)
    assert xlasian.exercise(**TERMS, **terms, method=method, points=points).to_numpy(float) == pytest.approx(
        exact, abs=slack, nan_ok=True
    )


def test_without_volatility_the_map_is_one_path():
    assert xlasian.exercise(50, 60, 0.1, 0, 1, 3, call_put="put").to_numpy().tolist() == [[1, 1, 1]]
    assert xlasian.exercise(50, 50, 0.1, 0, 1, 3).to_numpy().tolist() == [[0, 0, 0]]
