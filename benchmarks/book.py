"""A book of one-month options with Greeks, per trade, beside one pyfeng price. Needs the bench extra, and Linux."""

import multiprocessing
from functools import partial
from typing import Any

from benchmarks.timing import duration, seconds, table
from tests.support.memory import resident
from tests.support.oil_book import tables, unalike, with_curve_vols
from xlasian import udfs

# These make each call take about as long as the large book, so that none can slip between the machine's busy spells.
_PEER_PRICES = 800
_REPEATS = 10


def price(book: list[list[list[Any]]], repeats: int = 1) -> None:
    for _ in range(repeats):
        assert all(row[-1] == "ok" for row in udfs.ASIAN_BOOK(*book)[1:])


def peak_memory(count: int) -> float:
    price(tables(count))
    return resident("VmHWM")


if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        memory = pool.apply(peak_memory, (100_000,))
    from benchmarks.peers import choi

    small_books = {
        "10,000 trades, on twelve months": tables(10_000),
        "The same, with a vol for each contract": with_curve_vols(10_000),
        "The same, with a rate for each trade, so that none shares its planning": unalike(10_000),
    }
    peer, large, *small = seconds(
        lambda: [choi(21) for _ in range(_PEER_PRICES)],
        partial(price, tables(100_000)),
        *(partial(price, book, repeats=_REPEATS) for book in small_books.values()),
        rounds=3,
    )
    peer /= _PEER_PRICES
    rows = [["One pyfeng Choi price, 21 fixings", duration(peer), ""]]
    for name, time in zip(small_books, (time / _REPEATS for time in small), strict=True):
        rows.append([name, duration(time), f"{duration(time / 1e4)} a trade: 1/{peer / time * 1e4:.0f} of pyfeng"])
    growth = f"{_REPEATS * large / small[0]:.1f} times 10,000; {memory / 1e6:.0f} MB for the whole process"
    table(["Call", "Time", "Ratio"], [*rows, ["100,000 trades", duration(large), growth]])
