"""What a reader passed over. Whoever carries the call collects the notes, and tells the user in its own way."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_collecting: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def add(note: str) -> None:
    """Gives a note, once, to whoever is collecting. With no collector it is dropped."""
    if (notes := _collecting.get()) is not None and note not in notes:
        notes.append(note)


def ignored(owner: str, kind: str, names: Sequence[str]) -> None:
    """Notes the parts that are not read, if there are any. Their `kind` is a word such as column or sheet."""
    if names:
        article = "an" if kind[0] in "aeiou" else "a"
        subject = f"{article} {kind} that is" if len(names) == 1 else f"{kind}s that are"
        add(f"{owner} has {subject} not read: {', '.join(names)}.")


@contextmanager
def collected(passed_on: bool = False) -> Iterator[list[str]]:
    """Collects the notes that are added within it. If `passed_on`, whoever was collecting already gets them too."""
    notes: list[str] = []
    token = _collecting.set(notes)
    try:
        yield notes
    finally:
        _collecting.reset(token)
    if passed_on:
        for note in notes:
            add(note)
