"""Compiling every loop ahead of time, on all cores, so that no cell waits for a compiler.

The definitions' examples between them reach every loop. numba compiles on one thread, so the examples are shared out
among worker processes. These start as a host's server does, so they fill the cache of the copy that cells will use.
"""

import ctypes.util
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from xlasian.calling.catalog import DEFINITIONS
from xlasian.core.kernels import jit
from xlasian.errors import SetupError
from xlasian.setup import compile_worker

# Functions whose modules have loops of their own, the slowest to compile first. The rest mostly reuse these loops.
_SLOWEST_FIRST = "ASIAN_APO", "ASIAN_TREE", "ASIAN_PRICE", "ASIAN_RESET"


def compile_all(on_progress: Callable[[float], None] = lambda share: None, formulas: Sequence[str] = ()) -> list[Any]:
    """Fills the cache, telling `on_progress` the share of the loops that are done, and returns the results of the
    `formulas`. With no cache to fill, only those are run."""
    compile_worker.import_every_loop()
    waiting_batches = iter(_batches() if _can_cache() else [])  # one iterator, from which every worker takes its next
    ready_loops: set[str] = set()

    def count_ready(loop_name: str) -> None:
        ready_loops.add(loop_name)
        on_progress(len(ready_loops) / len(jit.LOOPS))

    def keep_busy(worker: _Worker) -> None:
        for batch in waiting_batches:
            for formula in batch:
                worker.evaluate(formula)

    worker_count = min(os.cpu_count() or 1, len(_SLOWEST_FIRST))
    with ExitStack() as stack:
        lock_folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        workers = [_Worker(lock_folder, count_ready) for _ in range(worker_count)]
        pool = stack.enter_context(ThreadPoolExecutor(worker_count))
        for worker in workers:
            stack.callback(worker.end)  # before the pool waits for its threads, which would wait for the workers
        for task in [pool.submit(keep_busy, worker) for worker in workers]:
            task.result()  # waits, and raises the worker's failure
        return [workers[0].evaluate(formula) for formula in formulas]


def _can_cache() -> bool:
    """Whether compiled code can be kept. numba is first imported here, so this refuses if it does not load."""
    try:
        return not jit.cache_trouble()
    except (ImportError, OSError) as error:
        fix = "Run: python -m pip install --force-reinstall numba"
        if sys.platform == "win32" and not ctypes.util.find_library("msvcp140"):
            fix = "It needs MSVCP140.dll: install Microsoft's Visual C++ Redistributable for x64."
        raise SetupError(f"numba does not load ({error}). {fix}") from None


def _batches() -> list[list[str]]:
    """The examples' formulas in a batch for each module, the slowest first. Those of one module share most of their
    loops, so one worker takes them all."""
    by_module: dict[str, list[str]] = {DEFINITIONS[name].plan.__module__: [] for name in _SLOWEST_FIRST}
    for definition in DEFINITIONS.values():
        module = definition.plan.__module__
        by_module.setdefault(module, []).extend(example.formula for example in definition.examples)
    return list(by_module.values())


class _Worker:
    """A running `compile_worker`. `on_loop` is called with the name of each loop that it has ready."""

    def __init__(self, lock_folder: Path, on_loop: Callable[[str], None]) -> None:
        self.on_loop = on_loop
        self.process = subprocess.Popen(
            # -P: not the copy in the current folder
            [sys.executable, "-P", "-m", compile_worker.__name__, str(lock_folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )

    def evaluate(self, formula: str) -> object:
        """The formula's result. Refuses if that is an error, or if the process dies."""
        with suppress(OSError):  # a worker that has died has said why, which is read next
            print(formula, file=self.process.stdin, flush=True)
        result = self._next_result()
        if isinstance(result, str):
            raise SetupError(f"{formula} gave {result}. In the clone, run: python -m pip install .")
        return result

    def end(self) -> None:
        """Kills the process, and closes its pipes."""
        self.process.kill()
        with suppress(OSError):
            self.process.communicate()

    def _next_result(self) -> object:
        """Reads up to the next result, reporting loops on the way. If the output ends, its last words are the cause."""
        assert self.process.stdout
        cause = "it ended without a word"
        for line in self.process.stdout:
            if line.startswith("{"):
                message = json.loads(line)
                if "result" in message:
                    return message["result"]
                self.on_loop(message["loop"])
            elif line.strip():
                cause = line.strip()
        raise SetupError(f"xlasian does not run in {sys.executable} ({cause}). In the clone: python -m pip install .")
