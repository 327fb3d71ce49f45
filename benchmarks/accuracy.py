"""The largest error of ASIAN_PRICE, as a share of spot, on seeded random contracts. Takes about half an hour."""

import sys

import numpy as np

from benchmarks.timing import table
from tests.support.price_errors import CHECKS, errors

if __name__ == "__main__":
    rows = []
    for number in map(int, sys.argv[1:]) if sys.argv[1:] else range(len(CHECKS)):
        check = CHECKS[number]
        found = errors(number, check.draws)
        figures = f"{np.median(found):.0e}", f"{max(found):.1e}"
        rows.append([f"{check.style}, {check.contracts}", check.against, check.draws, *figures])
    table(["Contract", "Against", "Contracts", "Median", "Largest"], rows)
