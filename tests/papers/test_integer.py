"""Dai and Lyuu's integer lattice. Figures are from their Efficient algorithms for average-rate option pricing."""

import math

import numpy as np
import pytest

import xlasian
from tests.support import contracts
from xlasian.papers import dai_lyuu
from xlasian.papers.kernels import dai_lyuu_ladder, integer


def test_it_prices_the_plain_call_of_their_figure_12():
    prices, chances = map(np.array, dai_lyuu_ladder.ladder(100.0, 0.06, 0.2, 1.0, 100))
    values = np.maximum(prices - 100, 0)
    for _ in range(100):
        values = (chances * np.column_stack([np.roll(values, 1), values, np.roll(values, -1)])).sum(axis=1)
    assert math.exp(-0.06) * values[100] == pytest.approx(10.9895, abs=0.01)


def test_it_keeps_fewer_states_than_their_table_1():
    option = contracts.resolved(S=100.0, K=100.0, r=0.1, sigma=0.2, T=1.0)
    last_level = {N: integer.level_sizes(dai_lyuu.trinomial_lattice(option, N))[-1] for N in (100, 160)}
    assert last_level[100] < 2_969_062
    assert last_level[160] < 18_280_584


@pytest.mark.parametrize("sigma", [0.03, 0.3, 0.7])
@pytest.mark.parametrize("strike_type", ["fixed", "floating"])
def test_its_american_price_is_that_of_every_path(sigma, strike_type):
    prices, chances = dai_lyuu_ladder.ladder(50.0, 0.04 - 0.03, sigma, 0.5, 7)

    def value(node, level, total):
        mean = (total + 3.5 * 48) / (level + 4.5)
        payoff = max(0, 52 - mean if strike_type == "fixed" else mean - prices[node])
        if level == 7:
            return payoff
        held = sum(
            p * value(child, level + 1, total + prices[child]) for child, p in enumerate(chances[node], node - 1)
        )
        return max(payoff, math.exp(-0.04 / 14) * held)

    price = xlasian.tree(50, 52, 0.04, sigma, 0.5, 7, None, "A", "dai-lyuu", "put", 0.03, -0.25, 48, strike_type)
    assert price == pytest.approx(value(7, 0, 50), abs=1e-11)


def test_its_refusals_name_a_size_that_works():
    with pytest.raises(xlasian.OutOfRange, match=r"N = \d+ works") as refusal:
        xlasian.tree(50, 50, 0.2, 0.05, 1, 4, method="dai-lyuu")
    N = int(str(refusal.value).split()[-2])
    assert xlasian.tree(50, 50, 0.2, 0.05, 1, N, method="dai-lyuu") == pytest.approx(
        xlasian.price(50, 50, 0.2, 0.05, 1), abs=0.02
    )
    for N in 400, 10**9:
        with pytest.raises(xlasian.OutOfRange, match="N up to"):
            xlasian.tree(50, 50, 0.1, 0.3, 1, N, method="dai-lyuu")
