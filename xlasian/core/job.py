"""Work that has been checked and costed but not started, so that a call too large is refused at once."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from typing import Generic, NamedTuple, TypeVar

from xlasian.core.cost import MAX_BYTES, Cost
from xlasian.core.units import Array
from xlasian.errors import AsianError

_MIN_SECONDS_FOR_THREADS = 3e-4  # for the mean job; with less, threads spend longer passing the interpreter's lock
_BATCHES_PER_THREAD = 8  # so that no thread is left working long after the others

Result = TypeVar("Result")


class Job(NamedTuple, Generic[Result]):
    """Work to run, and what it is expected to cost."""

    run: Callable[[], Result]
    cost: Cost = Cost()
    ladder: Callable[[Array], Array] | None = None  # the prices at many strikes, for about the same cost


def run_all(jobs: Sequence[Job[Result]]) -> list[Result]:
    """The jobs' results, in order. They run on as many cores as their memory allows, unless they are very short.

    Threads are enough for that, since compiled code does not hold the interpreter's lock.
    """
    most_memory = max((job.cost.memory for job in jobs), default=0.0)
    threads = min(os.cpu_count() or 1, len(jobs), jobs_in_memory(most_memory))
    if threads < 2 or sum(job.cost.seconds for job in jobs) < _MIN_SECONDS_FOR_THREADS * len(jobs):
        return _run_in_turn(jobs)
    from concurrent.futures import ThreadPoolExecutor

    batch_size = 1 + len(jobs) // (_BATCHES_PER_THREAD * threads)
    batches = [jobs[start : start + batch_size] for start in range(0, len(jobs), batch_size)]
    with ThreadPoolExecutor(threads) as pool:
        # Each runs in the caller's context, which holds whatever collects its doubts.
        running = [pool.submit(copy_context().run, _run_in_turn, batch) for batch in batches]
        return [result for batch in running for result in batch.result()]


def jobs_in_memory(most_memory: float) -> int:
    """How many jobs may run at once, if the largest holds this many bytes. One always may."""
    return max(int(MAX_BYTES / max(most_memory, 1)), 1)


def _run_in_turn(jobs: Sequence[Job[Result]]) -> list[Result]:
    return [job.run() for job in jobs]


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Pauses the garbage collector, for code that makes thousands of objects with no cycles, as a book does.

    Searching those for cycles would make it take half as long again.
    """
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
        return refusal.with_traceback(None)  # a traceback would keep the action's arrays alive


def attempt(plan: Callable[[], Job[Result]]) -> Job[Result | AsianError]:
    """The planned job, but giving its refusal as its result, whether it is refused when planned or when run."""
    job = or_error(plan)
    if isinstance(job, AsianError):
        return Job(lambda: job)
    return Job(lambda: or_error(job.run), job.cost)
