"""The memory that this process holds, on Linux."""

import re
from collections.abc import Callable
from pathlib import Path


def resident(field: str) -> float:
    """Bytes of this process in memory, on Linux: VmRSS now, or VmHWM at its peak."""
    status = Path("/proc/self/status").read_text()
    kibibytes = re.findall(rf"{field}:\s*(\d+)", status)[0]
    return 1024 * float(kibibytes)


def peak_growth(price_on_steps: Callable[[int], float], N: int) -> float:
    """The bytes that a lattice of N steps takes, beyond what its loaded code holds. Run it in a new process."""
    price_on_steps(8)  # so that its code is loaded
    Path("/proc/self/clear_refs").write_text("5")  # restarts the peak
    before = resident("VmRSS")
    price_on_steps(N)
    return resident("VmHWM") - before
