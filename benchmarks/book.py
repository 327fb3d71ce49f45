"""A book of one-month options with Greeks, per trade, beside one pyfeng price. Needs the bench extra, and Linux."""

import multiprocessing
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import duration, resident, seconds, table
from xlasian import udfs


def tables(count: int) -> list[list[list[Any]]]:
    """Oil options on the next twelve months, each rolling between two futures; the first month is partly fixed."""
    random, starts = np.random.default_rng(0), 46_419 + 30 * np.arange(12.0)
    trades: list[list[Any]] = [
        ["id", "underlying", "value_date", "first_date", "last_date", "K", "type", "vol", "r", "holidays"]
    ]
    for number, start in enumerate(random.choice(starts, count).tolist()):
        K, vol = random.uniform(60, 85), random.uniform(0.25, 0.45)
        trades.append([f"T{number}", "WTI", 46_422.0, start, start + 29, K, "CP"[number % 2], vol, 0.04, "CME"])
    curves = [["WTI", 46_438.0 + 30 * month, 72 - 0.3 * month] for month in range(14)]
    return [trades, curves, [["WTI", 46_419.0 + day, 71.0 + day] for day in range(3)]]


def with_curve_vols(count: int) -> list[list[list[Any]]]:
    """The same trades, with a vol for each contract in place of one for each trade."""
    trades, curves, past = tables(count)
    column = trades[0].index("vol")
    trades = [row[:column] + row[column + 1 :] for row in trades]
    return [trades, [[*row, 0.35 - 0.004 * month] for month, row in enumerate(curves)], past]


def price(book: list[list[list[Any]]]) -> None:
    assert all(row[-1] == "ok" for row in udfs.ASIAN_BOOK(*book)[1:])


def peak_memory(count: int) -> float:
    price(tables(count))
    return resident("VmHWM")


if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        memory = pool.apply(peak_memory, (100_000,))
    from benchmarks.peers import choi

    # Each runs for some seconds, so that none can slip between the machine's busy spells.
    small, with_vols, large = tables(10_000), with_curve_vols(10_000), tables(100_000)
    times = seconds(
        lambda: [choi(21) for _ in range(200)],
        lambda: list(map(price, [small] * 3)),
        lambda: list(map(price, [with_vols] * 3)),
        partial(price, large),
        rounds=2,
    )
    peer = times[0] / 200
    rows = [["One pyfeng Choi price, 21 fixings", duration(peer), ""]]
    for name, time in ("10,000 trades", times[1] / 3), ("The same, with a vol for each contract", times[2] / 3):
        rows.append([name, duration(time), f"{duration(time / 1e4)} a trade: 1/{peer / time * 1e4:.0f} of pyfeng"])
    growth = f"{3 * times[3] / times[1]:.1f} times 10,000; {memory / 1e6:.0f} MB for the whole process"
    table(["Call", "Time", "Ratio"], [*rows, ["100,000 trades", duration(times[3]), growth]])
