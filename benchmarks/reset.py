"""The error of ASIAN_RESET's limit, as a share of spot, on seeded random contracts. Takes some minutes."""

import time

import numpy as np

import xlasian
from benchmarks.timing import duration, seconds, table
from tests.support.baseline import baseline
from tests.support.reset_contracts import draw, on_finer_grids

if __name__ == "__main__":
    random = np.random.default_rng(0)
    errors, times = [], []
    xlasian.reset(**draw(random))
    for terms in (draw(random) for _ in range(100)):
        start = time.perf_counter()
        price = xlasian.reset(**terms)
        times.append(time.perf_counter() - start)
        errors.append(abs(price - on_finer_grids(terms)))
    [tree] = seconds(baseline)
    rows = [
        ["Error, against finer grids", f"{np.median(errors):.0e}", f"{max(errors):.1e}"],
        ["Time", duration(float(np.median(times))), duration(max(times))],
        ["The same, in plain-loop trees", f"{np.median(times) / tree:.2f}", f"{max(times) / tree:.1f}"],
    ]
    table([f"{len(errors)} contracts", "Median", "Largest"], rows)
