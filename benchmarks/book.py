"""A book of one-month options with Greeks, per trade, beside one pyfeng price. Needs the bench extra, and Linux."""

import multiprocessing
from functools import partial
from typing import Any

from benchmarks.timing import duration, seconds, table
from tests.support.memory import resident
from tests.support.oil_book import tables, with_curve_vols
from xlasian import udfs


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
