"""Compilation, the same for every hot loop: put off until first use, cached on disk, free of the interpreter's lock."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    # Sums may be reordered and fused, so that loops vectorise; infinities keep their meaning.
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "no_cfunc_wrapper": True,  # only C callers need one, and it takes time to compile
}
NO_CACHE = "No cache folder can be written, so every process compiles anew. Set NUMBA_CACHE_DIR to one that can."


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
        njit = _numba().njit
        try:
            built = njit(cache=True, **self.options)(self.function)
        except RuntimeError:  # numba's word for finding no folder that it can write
            built = njit(**self.options)(self.function)
        else:
            drop_stale_cache(Path(__file__).parents[2], Path(built.stats.cache_path))
            built.compile = _surviving_a_full_disk(built.compile)
        built.compile = _once_for_all_constants(built.compile)
        return vars(self).setdefault("dispatcher", built)  # if two threads got here, both use the first one's

    @property
    def _numba_type_(self) -> Any:
        """What numba sees when one loop calls another."""
        return self.dispatcher._numba_type_


LOOPS: list[Loop] = []


def compiled(function: Function) -> Function:
    return cast(Function, Loop(function))


def brief(function: Function) -> Function:
    """For a function of microseconds. It keeps the interpreter's lock, as getting that back would take longer."""
    return cast(Function, Loop(function, nogil=False))


def kernel(function: Function) -> Function:
    """For a function that allocates nothing: compiled without reference counts, which cost more than a short loop."""
    return cast(Function, Loop(function, _nrt=False))


def inlined(function: Function) -> Function:
    """A kernel that is copied into its callers, because passing its arguments would take as long as its work."""
    return cast(Function, Loop(function, _nrt=False, forceinline=True))


def index(position: float) -> int:
    """A position that is 0 or more as an array index. It is unsigned, which spares numba's test for a negative one."""
    return int(position)


def can_cache() -> bool:
    return all(loop.dispatcher.stats.cache_path for loop in LOOPS)


@cache
def drop_stale_cache(sources: Path, cached: Path) -> None:
    """numba watches only a function's own file, so after an update it would keep old copies of what that calls."""
    changed = max(source.stat().st_mtime for source in sources.glob("*/kernels/**/*.py"))
    for entry in cached.glob("*.nbi"):
        with suppress(OSError):
            if entry.stat().st_mtime < changed:
                entry.unlink()


def _surviving_a_full_disk(compile_and_save: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """numba holds the code in memory before it saves it, so a second call finds it there and saves nothing."""

    def compile_anyway(signature: Any) -> Any:
        with suppress(OSError):
            return compile_and_save(signature)
        return compile_and_save(signature)

    return compile_anyway


def _once_for_all_constants(compile_for: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """numba would compile a function anew for each constant that a caller passes it, such as 0 or True."""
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
    if sys.stderr and sys.stderr.isatty():
        advice = 'This happens once; "python -m xlasian install" does it for all of them.' if can_cache() else NO_CACHE
        print(f"xlasian is compiling a pricer, which can take half a minute. {advice}", file=sys.stderr, flush=True)
