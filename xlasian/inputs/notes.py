"""What a reader passed over. Whoever carries the call collects the notes, and tells the user in its own way."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_collecting: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def add(note: str) -> None:
    if (notes := _collecting.get()) is not None and note not in notes:
        notes.append(note)


def ignored(owner: str, kind: str, names: Sequence[str]) -> None:
    """Such as the columns of a table, or the sheets of a workbook."""
    if names:
        subject = f"{'an' if kind[0] in 'aeiou' else 'a'} {kind} that is" if len(names) == 1 else f"{kind}s that are"
        add(f"{owner} has {subject} not read: {', '.join(names)}.")


@contextmanager
def collected(passed_on: bool = False) -> Iterator[list[str]]:
    """If `passed_on`, whoever was collecting already gets them too."""
    token = _collecting.set(notes := list[str]())
    try:
        yield notes
    finally:
        _collecting.reset(token)
    for note in notes if passed_on else ():
        add(note)
