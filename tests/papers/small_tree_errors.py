"""The error of each lattice and reset method with `points` blank, against every path, on seeded small trees.

It prints the two tables of errors in docs/methods.md. Run: python -m tests.papers.small_tree_errors
"""

import numpy as np

import xlasian

DRAWS = 5000
LATTICE_METHODS = "window", "linear", "log", "hull-white", "forsyth", "moon-kim", "costabile"
RESET_METHODS = "scaled", "kim-chang-byun", "global"
_PASTS = {}, {"start": -0.37, "past": 0.9}, {"start": -5.0, "past": 1.2}


def lattice_contract(random):
    """A contract of 12 steps on a spot of 1, from the ranges of `TERMS` and `PASTS` in test_lattice.py."""
    return {
        "S": 1.0,
        "K": random.uniform(0.6, 1.5),
        "r": random.uniform(-0.03, 0.1),
        "q": random.uniform(0, 0.08),
        "sigma": random.uniform(0.15, 0.9),
        "T": random.uniform(0.05, 3),
        "N": 12,
        "call_put": str(random.choice(["call", "put"])),
        "style": str(random.choice(["European", "American"])),
        "strike_type": str(random.choice(["fixed", "floating"])),
        **random.choice(_PASTS),
    }


def reset_contract(random):
    """A contract on a spot of 1, from the ranges of `TERMS` in test_reset.py, without its extreme strikes."""
    return {
        "S": 1.0,
        "K": random.uniform(0.5, 2),
        "r": random.uniform(-0.03, 0.1),
        "q": random.uniform(0, 0.08),
        "sigma": random.uniform(0.1, 0.6),
        "T": random.uniform(0.05, 2),
        "N": int(random.integers(6, 17)),
        "resets": int(random.integers(0, 5)),
        "window": None if random.random() < 0.5 else int(random.integers(1, 5)),
        "call_put": str(random.choice(["call", "put"])),
        "style": str(random.choice(["European", "American"])),
    }


def errors(price, draw_contract, method):
    """The method's price less that of every path, for each seeded contract."""
    random = np.random.default_rng(0)
    contracts = [draw_contract(random) for _ in range(DRAWS)]
    return np.array([price(**terms, method=method) - price(**terms, method="exact") for terms in contracts])


def table_row(method, method_errors):
    """A method's row in the manual: the size that 9 in 10 of its errors are within, then 99 in 100, then all."""
    sizes = np.quantile(abs(method_errors), [0.9, 0.99, 1])
    cells = [f"{size:.1e}".replace("e-0", "e-") for size in sizes]
    return f"| `{method}` | {' | '.join(cells)} |"


if __name__ == "__main__":
    for method in LATTICE_METHODS:
        print(table_row(method, errors(xlasian.tree, lattice_contract, method)))
    print()
    for method in RESET_METHODS:
        print(table_row(method, errors(xlasian.reset, reset_contract, method)))
