"""Compilation, the same for every hot loop: put off until first use, cached on disk, free of the interpreter's lock.

To step through a kernel in a debugger, set NUMBA_DISABLE_JIT=1: every loop then runs as the Python that it is.

This module wraps the `compile` method of numba's dispatchers and uses options that numba does not document, which is
why pyproject.toml gives numba a ceiling.
"""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
Compile = Callable[[Any], Any]  # a dispatcher's method, from the types of some arguments to the code for them

_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    # Sums may be reordered and fused, so that loops vectorise; infinities keep their meaning.
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "no_cfunc_wrapper": True,  # only C callers need one, and it takes time to compile
}
_PACKAGE = Path(__file__).parents[2]
_COMPILED_SOURCES = "*/kernels/**/*.py", "core/units.py"  # all that a loop may call, or take a constant from
_NO_FOLDER = "No cache folder can be written, so every process compiles anew. Set NUMBA_CACHE_DIR to one that can."
_DISABLED = "NUMBA_DISABLE_JIT is set, so nothing is compiled and prices are very slow. Unset it, except to debug."


class Loop:
    """Stands for a compiled function. Importing numba takes longer than most commands, so it waits for a call."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        update_wrapper(self, function)
        self.function = function
        self.options = _OPTIONS | options
        self.name = f"{function.__module__}.{function.__name__}"
        LOOPS.append(self)

    __call__ = property(attrgetter("dispatcher"))  # a method would add half a microsecond to every call

    @cached_property
    def dispatcher(self) -> Any:
        """numba's compiled form of the function; or, if compiling is disabled, the function itself."""
        built = self.function if is_disabled() else self._build()
        return vars(self).setdefault("dispatcher", built)  # if two threads got here, both use the first one's

    @property
    def _numba_type_(self) -> Any:
        """What numba sees when one loop calls another."""
        return self.dispatcher._numba_type_

    def _build(self) -> Any:
        njit = _numba().njit
        try:
            dispatcher = njit(cache=True, **self.options)(self.function)
        except RuntimeError:  # numba's word for finding no folder that it can write
            dispatcher = njit(**self.options)(self.function)
        else:
            _drop_stale_code(Path(dispatcher.stats.cache_path))
            dispatcher.compile = _surviving_a_full_disk(dispatcher.compile)
        dispatcher.compile = _once_for_all_constants(dispatcher.compile)
        return dispatcher


LOOPS: list[Loop] = []  # of the modules that have been imported


def compiled(function: Function) -> Function:
    """The usual decorator for a loop."""
    return cast(Function, Loop(function))


def brief(function: Function) -> Function:
    """Compiles a function of microseconds. It keeps the interpreter's lock, as getting that back would take longer."""
    return cast(Function, Loop(function, nogil=False))


def kernel(function: Function) -> Function:
    """Compiles a function that allocates nothing, without reference counts, which cost more than a short loop."""
    return cast(Function, Loop(function, _nrt=False))


def inlined(function: Function) -> Function:
    """Compiles a `kernel` into its callers, because passing its arguments would take as long as its work."""
    return cast(Function, Loop(function, _nrt=False, forceinline=True))


def index(position: float) -> int:
    """A position that is 0 or more as an array index. It is unsigned, which spares numba's test for a negative one."""
    return int(position)


def is_disabled() -> bool:
    """Whether numba has been told to compile nothing."""
    return bool(_numba().config.DISABLE_JIT)


def cache_trouble() -> str | None:
    """Why compiled code will not be there for the next process, with the fix; None if it will."""
    if is_disabled():
        return _DISABLED
    return None if all(loop.dispatcher.stats.cache_path for loop in LOOPS) else _NO_FOLDER


@cache
def _drop_stale_code(cache_folder: Path) -> None:
    """numba watches only a function's own file, so after an update it would keep old copies of what that calls."""
    drop_older_than((path for pattern in _COMPILED_SOURCES for path in _PACKAGE.glob(pattern)), cache_folder)


def drop_older_than(sources: Iterable[Path], cache_folder: Path) -> None:
    """Removes the index of every loop that was compiled before the latest change to any of these sources."""
    changed = max(source.stat().st_mtime for source in sources)
    for loop_index in cache_folder.glob("*.nbi"):
        with suppress(OSError):
            if loop_index.stat().st_mtime < changed:
                loop_index.unlink()


def _surviving_a_full_disk(compile_and_save: Compile) -> Compile:
    """`compile`, tried again if saving fails. numba then finds the code in memory, and saves nothing."""

    def compile_anyway(signature: Any) -> Any:
        with suppress(OSError):
            return compile_and_save(signature)
        return compile_and_save(signature)

    return compile_anyway


def _once_for_all_constants(compile_for: Compile) -> Compile:
    """`compile`, for plain types. numba would compile anew for each constant that a caller passes, such as 0."""
    return lambda types: compile_for(tuple(map(_numba().types.unliteral, types)))


@cache
def _numba() -> Any:
    """numba, taught `index`, and set to tell a person who would otherwise wait in silence."""
    import numba
    from numba.core import event

    @numba.extending.overload(index, inline="always")
    def _index(position):  # type: ignore[no-untyped-def]
        return lambda position: numba.uint64(numba.int64(position))

    class Notice(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            if started.data["dispatcher"].py_func.__module__.startswith("xlasian."):
                _say_compiling()

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Notice())
    return numba


@cache
def _say_compiling() -> None:
    """Says so on a terminal, once."""
    if sys.stderr and sys.stderr.isatty():
        advice = cache_trouble() or 'This happens once; "python -m xlasian install" does it for all of them.'
        print(f"xlasian is compiling a pricer, which can take half a minute. {advice}", file=sys.stderr, flush=True)
