"""The error of ASIAN_PRICE on seeded random contracts, against finer grids and independent pricers."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

import xlasian
from tests.support import contracts, independent
from tests.support.independent import Terms, random_contract
from xlasian.pricers import european, exact, methods


def finer(terms: Terms, style: str) -> float:
    """The price by the package's own recursion or quadrature, with every grid refined."""
    option = contracts.resolved(**terms, style=style)
    if option.american:
        return methods.true_price_plan(option, finer=1.7).price(option)
    return european.prices(partial(exact.recursion_values, fineness=2.0), option, np.array([option.K]), finer=3).item()


def draw(random: np.random.Generator, most_fixings: int, averages: bool = False, begun: bool = False) -> Terms:
    """A contract with 2 to `most_fixings` fixings; for 0, a continuous one. With `averages` it may be geometric, and
    with `begun` its average does not start after today."""
    fixings = int(random.integers(2, most_fixings + 1)) if most_fixings else 0
    terms = random_contract(random, fixings)
    if begun:
        terms["start"] = min(terms["start"], 0.0)
    if averages:
        terms["average"] = str(random.choice(["arithmetic", "geometric"]))
    return terms


def just_begun(random: np.random.Generator) -> Terms:
    """A contract with a short past, where exercise today and holding are worth nearly the same: the hardest case."""
    sigma, T = random.uniform([0.1, 0.2], [0.7, 2]).tolist()
    kinds = {"call_put": ["call", "put"], "strike_type": ["fixed", "floating"], "average": ["arithmetic", "geometric"]}
    terms: Terms = {name: str(random.choice(words)) for name, words in kinds.items()}
    terms |= {"S": 1.0, "K": math.exp(random.normal(0, 0.3 * sigma * math.sqrt(T))), "sigma": sigma, "T": T}
    terms |= {"r": random.uniform(0, 0.08), "q": random.uniform(0, 0.05)}
    years_past = T * 10 ** random.uniform(-4.5, -0.5)
    holding = xlasian.price(**terms, style="American")
    premium = min(sigma**2 * years_past / holding, holding) / 2  # about what the choice today is worth
    gain = (holding - premium * random.normal(0.5, 0.7)) * (1 if terms["call_put"] == "call" else -1)
    past_average = terms["K"] + gain if terms["strike_type"] == "fixed" else 1 - gain
    return terms | {"start": -years_past, "past": past_average}


class Check(NamedTuple):
    """A family of contracts, and the pricer that ASIAN_PRICE is measured against on them."""

    style: str
    contracts: str  # in words, as is `against`
    against: str
    draw: Callable[[np.random.Generator], Terms]
    draws: int
    reference: Callable[[Terms], float] | None = None  # if not finer grids


CHECKS = [
    Check("European", "2 to 260 fixings", "finer grids", partial(draw, most_fixings=260), 1000),
    Check("European", "2 to 12 fixings", "splines", partial(draw, most_fixings=12), 200, independent.by_splines),
    Check("European", "continuous", "finer grids", partial(draw, most_fixings=0), 1000),
    Check("European", "continuous", "Večeř's PDE", partial(draw, most_fixings=0), 100, independent.by_pde),
    Check("American", "2 to 60 fixings", "finer grids", partial(draw, most_fixings=60, averages=True), 300),
    Check(
        "American",
        "2 or 3 fixings",
        "nested sums",
        partial(draw, most_fixings=3, averages=True),
        200,
        independent.by_nested_sums,
    ),
    Check("American", "continuous", "finer grids", partial(draw, most_fixings=0, averages=True), 200),
    Check(
        "American", "continuous", "the lattice", partial(draw, most_fixings=0, begun=True), 40, independent.by_lattice
    ),
    Check("American", "just begun, near exercise", "finer grids", just_begun, 60),
]


def errors(number: int, count: int) -> list[float]:
    """The absolute error on each of the first `count` contracts of the check at this index in CHECKS."""
    check = CHECKS[number]
    random = np.random.default_rng(number)
    reference = check.reference or partial(finer, style=check.style)
    drawn = [check.draw(random) for _ in range(count)]
    return [abs(xlasian.price(**terms, style=check.style) - reference(terms)) for terms in drawn]
