"""The error of each reset method with `points` blank, against every path, on seeded small trees.

It gives the table in docs/methods.md. Run: python -m tests.papers.reset_errors
"""

import numpy as np

import xlasian

DRAWS = 20_000
METHODS = "scaled", "kim-chang-byun", "global"
_EXTREME_STRIKES = 0.0, 1e-3, 30.0


def draw(random):
    """A contract from the ranges of `TERMS` in test_reset.py, on a spot of 1."""
    return {
        "S": 1.0,
        "K": float(random.choice(_EXTREME_STRIKES)) if random.random() < 0.15 else random.uniform(0.5, 2),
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


def main():
    random = np.random.default_rng(0)
    contracts = [draw(random) for _ in range(DRAWS)]
    exact = np.array([xlasian.reset(**terms, method="exact") for terms in contracts])
    for method in METHODS:
        errors = abs(np.array([xlasian.reset(**terms, method=method) for terms in contracts]) - exact)
        usual, rare = np.quantile(errors, [0.9, 0.99])
        print(f"{method}: 90% within {usual:.1e}, 99% within {rare:.1e}, worst {errors.max():.1e}")
        print(f"    over 5e-5: {np.mean(errors > 5e-5):.2%}; over 5e-4: {np.mean(errors > 5e-4):.2%}")
        print(f"    worst at {contracts[errors.argmax()]}")


if __name__ == "__main__":
    main()
