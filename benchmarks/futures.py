"""ASIAN_APO on several futures: its error as a share of the forward, against long simulations; and a quote's time.

Takes about ten minutes. The time needs the bench extra.
"""

from functools import partial

import numpy as np

import xlasian
from benchmarks.timing import duration, seconds, table
from tests.support.futures_strips import KINDS, on_months
from xlasian import udfs


def errors() -> None:
    rows = []
    for name, (drawn, count, paths) in KINDS.items():
        differences, standard_errors = [], []
        for seed in range(count):
            strip = drawn(np.random.default_rng(seed))
            if isinstance(ours := udfs.ASIAN_APO(**strip.terms), float):
                mean, error = strip.simulated(paths)
                differences.append(abs(ours - mean))
                standard_errors.append(error)
        figures = np.median(differences), max(differences), max(standard_errors)
        rows.append([name, count, count - len(differences), *(f"{figure:.1e}" for figure in figures)])
    table(["Futures", "Options", "Refused", "Median difference", "Largest", "Largest standard error"], rows)


def quote_time() -> None:
    from benchmarks.peers import choi

    terms = on_months(37, 0.4, 0.9)
    premium = 1.05 * xlasian.apo(**terms)
    peer, ours = seconds(partial(choi, 21), partial(xlasian.quote, premium, **terms), rounds=5)
    row = [
        "ASIAN_QUOTE on 37 futures at 40% and a correlation of 0.9",
        duration(ours),
        duration(peer),
        f"{ours / peer:.0f}",
    ]
    table(["Call", "Time", "One pyfeng Choi price, 21 fixings", "Ratio"], [row])


if __name__ == "__main__":
    quote_time()
    errors()
