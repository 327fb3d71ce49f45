"""A cell's call beside the same tree in plain Python loops."""

from collections.abc import Callable

from benchmarks.timing import duration, seconds, table
from tests.support.baseline import baseline
from xlasian import udfs

CALLS: dict[str, Callable[[], float]] = {
    "Plain Python loops, N = 60, 100 points": baseline,
    "`ASIAN_TREE`, the same tree": lambda: udfs.ASIAN_TREE(
        50.0, 50.0, 0.1, 0.4, 1.0, 60.0, 100.0, "European", "linear"
    ),
    "`ASIAN_TW`": lambda: udfs.ASIAN_TW(50.0, 50.0, 0.1, 0.4, 1.0),
}

if __name__ == "__main__":
    times = seconds(*CALLS.values(), rounds=15)
    rows = [
        [name, f"{call():.5f}", duration(time), f"{times[0] / time:,.0f}"]
        for (name, call), time in zip(CALLS.items(), times, strict=True)
    ]
    table(["Call", "Price", "Time", "Times as fast"], rows)
