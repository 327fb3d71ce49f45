"""The time and memory that work will take, and the limits on them for one call."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from xlasian.errors import AsianError, OutOfRange

MAX_SECONDS = 20.0  # a call that is expected to take longer is refused
MAX_BYTES = 1e9  # and so is one that is expected to hold more at once
_MAX_SIZE_SEARCHED = 10**12  # when a refusal looks for a size that would fit


class Cost(NamedTuple):
    """The time and memory that some work is expected to take."""

    seconds: float = 0.0
    memory: float = 0.0  # in bytes, at its peak

    @property
    def fits(self) -> bool:
        """Whether it is within the limits of one call."""
        return self.seconds <= MAX_SECONDS and self.memory <= MAX_BYTES

    def times(self, count: float) -> "Cost":
        """The cost of `count` such runs, one after another."""
        return Cost(self.seconds * count, self.memory)

    def refusal(self, cause: str, advice: str) -> OutOfRange:
        """The refusal of work that does not fit, which says what is too large, by how much, and what to do."""
        if self.seconds > MAX_SECONDS:
            need = f"about {self.seconds:.3g} seconds, over the limit of {MAX_SECONDS:g}"
        else:
            need = f"about {self.memory / 1e9:.3g} GB, over the limit of {MAX_BYTES / 1e9:g}"
        return OutOfRange(f"{cause} would take {need}: {advice}")


def largest_size_that_fits(cost: Callable[[int], Cost], below: float) -> int:
    """The largest size under `below` whose cost fits the limits, or 0 if none does.

    The cost must rise with the size. A size that `cost` refuses, as it may one that is too coarse, is not too large.
    """

    def is_too_large(size: int) -> bool:
        try:
            return not cost(size).fits
        except AsianError:
            return False

    # Sizes start at 1, so the position of the first that is too large is the size before it.
    sizes = range(1, int(min(below, _MAX_SIZE_SEARCHED)))
    return bisect_left(sizes, True, key=is_too_large)
