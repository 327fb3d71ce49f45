"""A process that compiles loops by evaluating formulas, for `compiling`. Its one argument is a folder for locks.

It reads a formula from each line. It writes a line of JSON for each loop that is ready, {"loop": its name}, and then
one for the formula, {"result": what a cell would show}.
"""

import json
import sys
from importlib import import_module
from pathlib import Path

from xlasian.calling import catalog, examples
from xlasian.core.kernels import jit


def import_every_loop() -> None:
    """Fills `jit.LOOPS`, by importing the module of every function."""
    for module in catalog.functions_by_module():
        import_module(f"xlasian.{module}")


def _work(lock_folder: Path) -> None:
    """Evaluates formulas until the input closes."""
    import_every_loop()
    if not jit.is_disabled():
        for loop in jit.LOOPS:
            _lock_and_report_compiling(loop, lock_folder)
    for line in sys.stdin:
        _send({"result": examples.evaluate(line.strip())})


def _lock_and_report_compiling(loop: jit.Loop, lock_folder: Path) -> None:
    """Makes a loop compile in one worker at a time, and report when it is ready.

    Two processes that save one loop at the same moment can leave numba's index naming the other's code. With a lock
    the second waits, and then loads what the first compiled. Callers lock before callees, so none deadlock.
    """
    from filelock import FileLock

    lock = FileLock(lock_folder / loop.name)
    compile_or_load = loop.dispatcher.compile

    def compile_with_lock(signature: object) -> object:
        with lock:
            code = compile_or_load(signature)
        _send({"loop": loop.name})
        return code

    loop.dispatcher.compile = compile_with_lock


def _send(message: dict[str, object]) -> None:
    print(json.dumps(message), flush=True)


if __name__ == "__main__":
    _work(Path(sys.argv[1]))
