"""The memory that this process holds, on Linux."""

import re
from collections.abc import Callable
from pathlib import Path


def resident(field: str) -> float:
    """Bytes of this process in memory, on Linux: VmRSS now, or VmHWM at its peak."""
    return 1024 * float(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def peak_growth(price_on_steps: Callable[[int], float], N: int) -> float:
    """The bytes that a lattice of N steps takes, beyond what its loaded code holds. Run it in a new process."""
    price_on_steps(8)
    Path("/proc/self/clear_refs").write_text("5")  # restarts the peak
    before = resident("VmRSS")
    price_on_steps(N)
    return resident("VmHWM") - before
