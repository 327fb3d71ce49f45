"""A seeded book of oil options, on invented market data."""

from typing import Any

import numpy as np


def tables(count: int) -> list[list[list[Any]]]:
    """The trades, the curves and the past, as ASIAN_BOOK takes them, for this many options on the next twelve months.
    Each rolls between two futures, and the first month is partly fixed."""
    random = np.random.default_rng(0)
    starts = 46_419 + 30 * np.arange(12.0)
    trades: list[list[Any]] = [
        ["id", "underlying", "value_date", "first_date", "last_date", "K", "type", "vol", "r", "holidays"]
    ]
    for number, start in enumerate(random.choice(starts, count).tolist()):
        K, vol = random.uniform(60, 85), random.uniform(0.25, 0.45)
        trades.append([f"T{number}", "WTI", 46_422.0, start, start + 29, K, "CP"[number % 2], vol, 0.04, "CME"])
    curves = [["WTI", 46_438.0 + 30 * month, 72 - 0.3 * month] for month in range(14)]
    past = [["WTI", 46_419.0 + day, 71.0 + day] for day in range(3)]
    return [trades, curves, past]


def unalike(count: int) -> list[list[list[Any]]]:
    """The book of `tables`, with a rate for each trade, so that none can be planned from another."""
    trades, curves, past = tables(count)
    column = trades[0].index("r")
    for number, row in enumerate(trades[1:]):
        row[column] += 1e-7 * number
    return [trades, curves, past]


def with_curve_vols(count: int) -> list[list[list[Any]]]:
    """The book of `tables`, with a vol for each contract in place of one for each trade."""
    trades, curves, past = tables(count)
    column = trades[0].index("vol")
    trades = [row[:column] + row[column + 1 :] for row in trades]
    curves = [[*row, 0.35 - 0.004 * month] for month, row in enumerate(curves)]
    return [trades, curves, past]
