import time
from collections.abc import Callable, Sequence


def seconds(*calls: Callable[[], object], rounds: int = 7) -> list[float]:
    """The best time of each call. They take turns, so that a busy spell on the machine hits all alike."""
    best, repeats = [float("inf")] * len(calls), [1] * len(calls)
    for _ in range(rounds):
        for k, call in enumerate(calls):
            start = time.perf_counter()
            for _ in range(repeats[k]):
                call()
            best[k] = min(best[k], (time.perf_counter() - start) / repeats[k])
            repeats[k] = max(1, int(0.03 / best[k]))
    return best


def duration(time: float) -> str:
    scale, unit = (1, "s") if time >= 0.9995 else (1e3, "ms") if time >= 0.0009995 else (1e6, "µs")
    return f"{time * scale:.3g} {unit}"


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print as Markdown, ready for the manual."""
    for row in header, ["---"] * len(header), *rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()
