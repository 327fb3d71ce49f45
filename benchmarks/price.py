"""Error against time beside QuantLib and pyfeng. Writes docs/error-against-time.png. Needs the bench extra."""

from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from benchmarks.peers import CAP, PEERS, capped
from benchmarks.timing import duration, seconds, table
from tests.support import price_errors
from xlasian import udfs

MARKET = {"S": 100.0, "K": 100.0, "r": 0.05, "sigma": 0.3, "T": 1.0}
PLOT = Path(__file__).parent.parent / "docs" / "error-against-time.png"
SIZES = 12, 52, 252
ours = partial(udfs.ASIAN_PRICE, **MARKET)


def measure(fixings: int) -> dict[str, tuple[float, float]]:
    """Seconds and error by pricer. The truth is our own price on grids twice as fine."""
    truth = price_errors.finer({**MARKET, "fixings": float(fixings)}, "European")
    calls = {
        f"xlasian {name}": partial(ours, fixings=float(fixings), method=name)
        for name in ("exact", "curran", "tw", "mc")
    }
    slow = {}
    for name, peer in PEERS.items():
        once = capped(name, fixings)
        if once and once[0] < 0.5:
            calls[name] = partial(peer, fixings)
        elif once:
            slow[name] = once[0], abs(once[1] - truth)
    times = seconds(*calls.values())
    return {name: (time, abs(call() - truth)) for (name, call), time in zip(calls.items(), times, strict=True)} | slow


def plot(results: dict[int, dict[str, tuple[float, float]]]) -> None:
    figure, panels = plt.subplots(1, len(SIZES), figsize=(11, 4.2), sharex=True, sharey=True, layout="constrained")
    for panel, (fixings, found) in zip(panels, results.items(), strict=True):
        for colour, name in enumerate(results[SIZES[0]]):
            if name in found:
                panel.loglog(*found[name], "o" if "xlasian" in name else "^", color=f"C{colour}", label=name, ms=8)
        panel.set(title=f"{fixings} fixings", xlabel="seconds")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("error, on a spot of 100")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    figure.savefig(PLOT, dpi=90)


def ratios() -> None:
    american, strikes = partial(ours, style="American"), np.linspace(70, 130, 100)[:, None].tolist()
    error = abs(american() - price_errors.finer(MARKET, "American")) / 100
    pairs = {
        f"Continuous American (error {error:.0e} of spot) to QuantLib's finite-difference European, 12 fixings": (
            american,
            partial(PEERS["QuantLib finite difference"], 12),
        ),
        "100 strikes in one call to one strike, 252 fixings": (
            partial(ours, K=strikes, fixings=252.0),
            partial(ours, fixings=252.0),
        ),
        "2,520 fixings to 252": (partial(ours, fixings=2520.0), partial(ours, fixings=252.0)),
    }
    times = {name: seconds(*pair, rounds=15) for name, pair in pairs.items()}
    table(
        ["Comparison", "Times", "Ratio"],
        [[name, f"{duration(a)} to {duration(b)}", f"{a / b:.2f}"] for name, (a, b) in times.items()],
    )


if __name__ == "__main__":
    results = {fixings: measure(fixings) for fixings in SIZES}
    rows = [
        [
            name,
            *(
                f"{duration(found[name][0])}, {found[name][1]:.0e}" if name in found else f"over {CAP:g} s"
                for found in results.values()
            ),
        ]
        for name in results[SIZES[0]]
    ]
    rows.append(
        [
            "`exact` is faster than pyfeng by",
            *(f"{found['pyfeng Choi'][0] / found['xlasian exact'][0]:.0f} times" for found in results.values()),
        ]
    )
    table(["Time, error", *(f"{fixings} fixings" for fixings in SIZES)], rows)
    plot(results)
    ratios()
