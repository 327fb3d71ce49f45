"""Seeded reset options, and their limit on finer grids than ASIAN_RESET uses."""

from typing import Any

import numpy as np

from xlasian.core.option import SIGNS
from xlasian.pricers.kernels import continuous_reset

_FINER = 6, 12, 24  # times the coarsest grid, beside the 4 at which most prices stop


def draw(random: np.random.Generator) -> dict[str, Any]:
    """Arguments of ASIAN_RESET, with a vol to 80%, an expiry to five years, and up to 12 dates, even or not."""
    T = float(np.exp(random.uniform(np.log(0.1), np.log(5))))
    count = int(random.integers(1, 13))
    is_even = random.random() < 0.5
    shares = np.arange(1, count + 1) / (count + 1) if is_even else np.sort(random.random(count))
    return {
        "S": 1.0,
        "K": float(np.exp(random.normal(0, 0.15))),
        "r": random.uniform(-0.01, 0.1),
        "q": random.uniform(0, 0.08),
        "sigma": random.uniform(0.02, 0.8),
        "T": T,
        "N": None,
        "resets": (T * shares).tolist(),
        "call_put": str(random.choice(list(SIGNS))),
        "style": str(random.choice(["European", "American"])),
        "window": 1 if random.random() < 0.2 else None,
    }


def on_finer_grids(terms: dict[str, Any]) -> float:
    """The price of a drawn option in the limit of many steps, on the finer grids."""
    option = continuous_reset.ResetOption(
        strike=terms["K"],
        r=terms["r"],
        carry=terms["r"] - terms["q"],
        sigma=terms["sigma"],
        T=terms["T"],
        sign=SIGNS[terms["call_put"]],
        american=terms["style"] == "American",
        averaged=terms["window"] is None,
    )
    grids = [continuous_reset.stages(option, np.array(terms["resets"]), fineness) for fineness in _FINER]
    price, *_ = continuous_reset.price(option, grids, aim=0.0)
    return price
