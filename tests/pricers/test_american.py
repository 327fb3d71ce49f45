"""Early exercise. The quadrature is tested without the floor that the European price gives it."""

import numpy as np
import pytest

import xlasian
from tests.support import contracts, price_errors
from xlasian.pricers import american
from xlasian.pricers.american_grids import choose_grids

ERROR = 2e-5  # of the spot, as the manual states


def by_quadrature(terms):
    """The American price on the usual grids, with no floor."""
    option = contracts.resolved(**terms, style="American")
    return american.by_quadrature(option, choose_grids(option))


@pytest.mark.parametrize("seed", range(24))
def test_it_is_worth_no_less_than_the_european_option(seed):
    terms = price_errors.draw(np.random.default_rng(seed), most_fixings=[0, 3, 20][seed % 3], averages=True)
    terms["sigma"] = min(terms["sigma"], 0.5)
    assert by_quadrature(terms) > xlasian.price(**terms) - ERROR


@pytest.mark.parametrize("fixings", [None, 12])
@pytest.mark.parametrize("average", ["arithmetic", "geometric"])
def test_where_waiting_always_pays_it_is_the_european_option(fixings, average):
    """The discount grows far faster than an average of so calm a price can fall."""
    terms = {"S": 1, "K": 1.3, "r": -0.9, "q": -0.9, "sigma": 0.02, "T": 1, "call_put": "put"}
    terms |= {"fixings": fixings, "average": average}
    assert by_quadrature(terms) == pytest.approx(xlasian.price(**terms), abs=ERROR)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "past", "short"),
    [
        ({}, 0.01, 3e-3),
        ({}, 1e-4, 3e-4),
        ({"average": "geometric"}, 2e-4, 6e-4),
        ({"strike_type": "floating"}, 1e-4, 3e-4),
    ],
)
def test_just_begun_it_is_the_limit_of_far_more_dates(kind, past, short):
    """Exercise today falls just short of holding. So many dates need no handicap, so this is a check on it."""
    terms = {"S": 1.0, "K": 1.0, "r": 0.05, "sigma": 0.35, "T": 1.0, **kind}
    gain = xlasian.price(**terms, style="American") - short
    terms |= {"start": -past, "past": 1 - gain if "strike_type" in kind else 1 + gain}
    option = contracts.resolved(**terms, style="American")
    dense = choose_grids(option, finer=8)._replace(fineness=choose_grids(option).fineness)
    limit = american.by_quadrature(option, dense._replace(just_begun=False))
    assert xlasian.price(**terms, style="American") == pytest.approx(limit, abs=ERROR)


@pytest.mark.parametrize("sigma", [0, 1e-9, 0.1])
@pytest.mark.parametrize("start", [-1e-7, -0.001, -1])
@pytest.mark.parametrize(("terms", "past"), [({"call_put": "put"}, 85), ({"average": "G"}, 115)])
def test_a_seasoned_option_that_is_best_exercised_now_is_worth_what_that_pays(sigma, start, terms, past):
    price = xlasian.price(100, 100, 0.05, sigma, 1, start=start, past=past, style="American", **terms)
    assert price == pytest.approx(15, abs=1e-9)
