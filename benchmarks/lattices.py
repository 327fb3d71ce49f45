"""How each lattice's time and peak memory grow from N to 2N, and the reset methods at equal error."""

import math
import multiprocessing
from collections.abc import Callable
from functools import partial
from typing import Any

import xlasian
from benchmarks.timing import duration, seconds, table
from tests.support.memory import peak_growth

MARKET = 100.0, 100.0, 0.1, 0.2, 1.0


def tree(method: str, N: int, **terms: Any) -> float:
    return xlasian.tree(*MARKET, N, method=method, **terms)


def reset(method: str, N: int, points: int | None = None) -> float:
    return xlasian.reset(*MARKET, N, 3, points, method=method)


def rate(N: int) -> float:
    return float(xlasian.rate(0.04, 0.04, 0.1, 0.01, 1.0, N))


# N is chosen so that both sizes fit the processor's cache or neither does: crossing over adds up to 1 to the power.
# The call, N, and the stated powers of N in time and in memory; None where growth is faster than a power.
CASES: dict[str, tuple[Callable[[int], float], int, float | None, float | None]] = {
    "window": (partial(tree, "window"), 1000, 1.5, 1),
    "linear, 2,000 points": (partial(tree, "linear", points=2000), 600, 2, 1),
    "log, 2,000 points": (partial(tree, "log", points=2000), 100, 2, 1),
    "hull-white": (partial(tree, "hull-white"), 200, 3, 2),
    "forsyth": (partial(tree, "forsyth"), 150, 3.5, 2.5),
    "moon-kim": (partial(tree, "moon-kim"), 220, 4, 3),
    "costabile": (partial(tree, "costabile"), 100, 4, 3),
    "cho-lee": (partial(tree, "cho-lee", average="geometric"), 260, 4, 3),
    "combinatorial": (partial(tree, "combinatorial", average="geometric"), 500, 3, 2),
    "dai-lyuu": (partial(tree, "dai-lyuu"), 80, None, None),
    "exact": (partial(tree, "exact"), 12, None, None),
    "rate tree": (rate, 190, 4, 3),
    "reset: scaled, 100 points": (partial(reset, "scaled", points=100), 400, 1.5, 0.5),
    "reset: kim-chang-byun, 60 points": (partial(reset, "kim-chang-byun", points=60), 60, 3, 2),
    "reset: global, 60 points": (partial(reset, "global", points=60), 120, 3, 2),
    "reset: exact": (partial(reset, "exact"), 11, None, None),
}


def growth() -> None:
    rows = []
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, (call, N, time_order, memory_order) in CASES.items():
            memory, later_memory = (pool.apply(peak_growth, (call, size)) for size in (N, 2 * N))
            time, later_time = seconds(partial(call, N), partial(call, 2 * N))
            power = f"{math.log2(later_memory / memory):.1f}" if memory > 1e6 else "too small"
            times, sizes = f"{duration(time)}, {duration(later_time)}", f"{memory / 1e6:.1f}, {later_memory / 1e6:.1f}"
            rows.append(
                [
                    name,
                    N,
                    times,
                    f"{math.log2(later_time / time):.1f} ({time_order or '-'})",
                    sizes,
                    f"{power} ({memory_order or '-'})",
                ]
            )
    table(["Method", "N", "Time at N, 2N", "Power (stated)", "MB at N, 2N", "Power (stated)"], rows)


def equal_error() -> None:
    """The coarsest `scaled` that, like every finer one tried, is as close as `kim-chang-byun` at its default."""
    truth = reset("scaled", 120, 1000)
    target, points = abs(reset("kim-chang-byun", 120) - truth), 64
    while points > 8 and abs(reset("scaled", 120, points - 4) - truth) <= target:
        points -= 4
    calls = {
        "kim-chang-byun": partial(reset, "kim-chang-byun", 120),
        f"scaled, {points} points": partial(reset, "scaled", 120, points),
        "scaled": partial(reset, "scaled", 120),
    }
    times = seconds(*calls.values(), rounds=3)
    rows = [
        [name, f"{abs(call() - truth):.0e}", duration(time), f"{times[0] / time:,.0f}"]
        for (name, call), time in zip(calls.items(), times, strict=True)
    ]
    table(["Reset method, N = 120, three resets", "Error", "Time", "Times as fast"], rows)


if __name__ == "__main__":
    growth()
    equal_error()
