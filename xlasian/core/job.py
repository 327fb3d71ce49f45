"""Work that has been checked and costed but not started, so that a call too large is refused at once."""

import gc
import os
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from xlasian.errors import AsianError, OutOfRange

MAX_SECONDS = 20.0
MAX_BYTES = 1e9
_MAX_SIZE = 10**12  # that is searched for one that fits
_WORTH_THREADS = 3e-4  # seconds for the mean job, below which threads spend longer passing the interpreter's lock
_SHARES = 8  # of the jobs, for each thread, so that none is left long with the last

Result = TypeVar("Result")


class Cost(NamedTuple):
    seconds: float = 0.0
    memory: float = 0.0

    @property
    def fits(self) -> bool:
        return self.seconds <= MAX_SECONDS and self.memory <= MAX_BYTES

    def times(self, count: float) -> "Cost":
        """So many runs, one after another."""
        return Cost(self.seconds * count, self.memory)

    def refusal(self, cause: str, advice: str) -> OutOfRange:
        if self.seconds > MAX_SECONDS:
            need = f"about {self.seconds:.3g} seconds, over the limit of {MAX_SECONDS:g}"
        else:
            need = f"about {self.memory / 1e9:.3g} GB, over the limit of {MAX_BYTES / 1e9:g}"
        return OutOfRange(f"{cause} would take {need}: {advice}")


class Job(NamedTuple, Generic[Result]):
    """Work to run, and what it is expected to cost."""

    run: Callable[[], Result]
    cost: Cost = Cost()
    ladder: Callable[[Any], Any] | None = None  # the same at an array of strikes, for about the same cost


def largest(cost: Callable[[int], Cost], below: float) -> int:
    """The largest size under `below` whose cost fits, or 0. A size refused for being too coarse is not too large."""

    def too_large(size: int) -> bool:
        try:
            return not cost(size).fits
        except AsianError:
            return False

    return bisect_left(range(1, int(min(below, _MAX_SIZE))), True, key=too_large)


def run_all(jobs: Sequence[Job[Result]]) -> list[Result]:
    """In order, on as many cores as their memory allows: compiled code does not hold the interpreter's lock."""
    largest = max((job.cost.memory for job in jobs), default=0.0)
    threads = min(os.cpu_count() or 1, len(jobs), int(MAX_BYTES / max(largest, 1)))
    if threads < 2 or sum(job.cost.seconds for job in jobs) < _WORTH_THREADS * len(jobs):
        return _run_each(jobs)
    from concurrent.futures import ThreadPoolExecutor

    size = 1 + len(jobs) // (_SHARES * threads)
    shares = [jobs[start : start + size] for start in range(0, len(jobs), size)]
    with ThreadPoolExecutor(threads) as pool:
        return [result for share in pool.map(_run_each, shares) for result in share]


def _run_each(jobs: Sequence[Job[Result]]) -> list[Result]:
    return [job.run() for job in jobs]


@contextmanager
def without_collecting() -> Iterator[None]:
    """For making thousands of objects with no cycles, as a book does. Searching them adds half the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def or_error(action: Callable[[], Result]) -> Result | AsianError:
    """The action's result or its refusal, for a cell of a table whose other cells it must not spoil."""
    try:
        return action()
    except AsianError as refusal:
        return refusal.with_traceback(None)  # which would keep the action's arrays alive


def attempt(plan: Callable[[], Job[Result]]) -> Job[Result | AsianError]:
    """The planned job, but giving its refusal as its result, whether it is refused when planned or when run."""
    job = or_error(plan)
    if isinstance(job, AsianError):
        return Job(lambda: job)
    return Job(lambda: or_error(job.run), job.cost)
