"""What the user is told beside a result: what a reader passed over, and what is doubted.

Input is read, doubted or refused. It is doubted if it has one documented reading, which is used, but the evidence says
that another may be meant. Whoever carries the call collects the notes, and tells the user in its own way.
"""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import NamedTuple

from xlasian.errors import AsianError, BadValue, OutOfRange

_MOST_DOUBTS_TOLD = 10  # a range may raise one for each of its cells


class Doubt(NamedTuple):
    """A reading that may not be the one that was meant."""

    evidence: str  # which starts with the name of the argument
    remedy: str  # the words that would settle it
    could_turn_verdict: bool = True

    def __str__(self) -> str:
        return f"{self.evidence}: {self.remedy}"


def told(doubts: Sequence[Doubt]) -> list[str]:
    """A sentence for each of the first doubts, and one that counts any others."""
    sentences = [f"{doubt}." for doubt in doubts[:_MOST_DOUBTS_TOLD]]
    if untold := doubts[_MOST_DOUBTS_TOLD:]:
        sentences.append(f"Doubts not shown: {len(untold):,}.")
    return sentences


class Collector:
    """Collects the notes that are made within its `with` block, each once and in order."""

    __slots__ = "_token", "doubts", "passed_over"  # it is made for every call, and a formula takes microseconds

    def __enter__(self) -> "Collector":
        self.passed_over: dict[str, None] = {}
        self.doubts: dict[Doubt, None] = {}
        self._token = _collector.set(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _collector.reset(self._token)

    def sentences(self) -> list[str]:
        """All that was collected, as the user is told it. The doubts come first."""
        if not self.doubts:
            return list(self.passed_over)
        return [*told(list(self.doubts)), *self.passed_over]

    def explained(self, refusal: AsianError) -> AsianError:
        """The refusal with the first doubt after its reason, since a misreading is often what led to it."""
        if not self.doubts or type(refusal) not in (BadValue, OutOfRange):
            return refusal
        return type(refusal)(f"{str(refusal).removesuffix('.')}. Also, {next(iter(self.doubts))}")


class RowCollector(Collector):
    """Collects the doubts of one row of a table. What is passed over is still told for the whole call."""

    __slots__ = ()

    def __enter__(self) -> "RowCollector":
        outer = _collector.get()
        super().__enter__()
        if outer:
            self.passed_over = outer.passed_over
        return self


_collector: ContextVar[Collector | None] = ContextVar("notes", default=None)


def add(note: str) -> None:
    """Notes what was passed over. With no collector the note is dropped."""
    if collector := _collector.get():
        collector.passed_over[note] = None


def ignored(owner: str, kind: str, names: Sequence[str]) -> None:
    """Notes the parts that are not read, if there are any. Their `kind` is a word such as column or sheet."""
    if names:
        article = "an" if kind[0] in "aeiou" else "a"
        subject = f"{article} {kind} that is" if len(names) == 1 else f"{kind}s that are"
        add(f"{owner} has {subject} not read: {', '.join(names)}.")


def doubt(evidence: str, remedy: str, could_turn_verdict: bool = True) -> None:
    """Raises a doubt. Do so where the input is used and not in its reader, since a book reads a repeated cell once."""
    if collector := _collector.get():
        collector.doubts[Doubt(evidence, remedy, could_turn_verdict)] = None


def doubts() -> list[Doubt]:
    """The doubts that this call has raised so far."""
    collector = _collector.get()
    return list(collector.doubts) if collector else []
