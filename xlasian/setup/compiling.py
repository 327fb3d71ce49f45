"""Compiling every loop ahead of time, on all cores, so that no cell waits for a compiler.

The definitions' examples between them reach every loop. numba compiles on one thread, so the examples are shared out
among worker processes. These start as a host's server does, so they fill the cache of the copy that cells will use.

A worker reads a formula from each line. It writes a line of JSON for each loop that is ready, and one for the result.
"""

import ctypes.util
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from xlasian.calling import examples
from xlasian.calling.catalog import DEFINITIONS
from xlasian.core.kernels import jit
from xlasian.errors import SetupError

# Functions whose modules have loops of their own, the slowest to compile first. The rest mostly reuse these loops.
_SLOWEST_FIRST = "ASIAN_APO", "ASIAN_TREE", "ASIAN_PRICE", "ASIAN_RESET"


def compile_all(ready: Callable[[float], None] = lambda share: None, also: Sequence[str] = ()) -> list[Any]:
    """Fill the cache, telling `ready` the share of the loops that are done. Gives the results of the formulas in
    `also`. With no cache to fill, only those are run."""
    every_batch = _batches()  # which imports every loop
    batches = iter(every_batch if _can_cache() else [])
    done: set[str] = set()

    def count(loop: str) -> None:
        done.add(loop)
        ready(len(done) / len(jit.LOOPS))

    def drain(worker: _Worker) -> None:
        for batch in batches:
            for text in batch:
                worker.evaluate(text)

    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        workers = [_Worker(scratch, count) for _ in range(min(os.cpu_count() or 1, len(_SLOWEST_FIRST)))]
        pool = stack.enter_context(ThreadPoolExecutor(len(workers)))
        for worker in workers:
            stack.callback(worker.end)
        list(pool.map(drain, workers))
        return [workers[0].evaluate(text) for text in also]


def _can_cache() -> bool:
    """This is where numba is first imported."""
    try:
        return not jit.cache_trouble()
    except (ImportError, OSError) as error:
        fix = "Run: python -m pip install --force-reinstall numba"
        if sys.platform == "win32" and not ctypes.util.find_library("msvcp140"):
            fix = "It needs MSVCP140.dll: install Microsoft's Visual C++ Redistributable for x64."
        raise SetupError(f"numba does not load ({error}). {fix}") from None


def _batches() -> list[list[str]]:
    """The examples of one module share most of their loops, so one worker takes them all."""
    by_module: dict[str, list[str]] = {DEFINITIONS[name].plan.__module__: [] for name in _SLOWEST_FIRST}
    for definition in DEFINITIONS.values():
        module = definition.plan.__module__
        by_module.setdefault(module, []).extend(text for text, _ in definition.examples)
    return list(by_module.values())


class _Worker:
    def __init__(self, locks: Path, on_loop: Callable[[str], None]) -> None:
        self.on_loop = on_loop
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(locks)],  # -P: not the copy in the current folder
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )

    def evaluate(self, text: str) -> Any:
        for message in self._messages(text):
            if "result" in message:
                break
            self.on_loop(message["loop"])
        if isinstance(message["result"], str):
            raise SetupError(f"{text} gave {message['result']}. In the clone, run: python -m pip install .")
        return message["result"]

    def end(self) -> None:
        self.process.kill()
        with suppress(OSError):
            self.process.communicate()

    def _messages(self, text: str) -> Iterator[dict[str, Any]]:
        assert self.process.stdout
        with suppress(OSError):  # a worker that has died has said why
            print(text, file=self.process.stdin, flush=True)
        cause = "it ended without a word"
        for line in self.process.stdout:
            if line.startswith("{"):
                yield json.loads(line)
            elif line.strip():
                cause = line.strip()
        raise SetupError(f"xlasian does not run in {sys.executable} ({cause}). In the clone: python -m pip install .")


def _say(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def _one_at_a_time(loop: jit.Loop, locks: Path) -> None:
    """Two processes that save one loop at the same moment can leave numba's index naming the other's code. With a
    lock the second waits, and then loads what the first compiled. Callers lock before callees, so none deadlock."""
    from filelock import FileLock

    lock, compile_or_load = FileLock(locks / loop.name), loop.dispatcher.compile

    def locked(signature: Any) -> Any:
        with lock:
            code = compile_or_load(signature)
        _say(loop=loop.name)
        return code

    loop.dispatcher.compile = locked


def _work(locks: Path) -> None:
    _batches()  # which imports every loop
    for loop in [] if jit.is_disabled() else jit.LOOPS:
        _one_at_a_time(loop, locks)
    for line in sys.stdin:
        _say(result=examples.evaluate(line.strip()))


if __name__ == "__main__":
    _work(Path(sys.argv[1]))
