"""The texts of a workbook's cells, which are written in the cell or in a list that all its sheets share."""

from collections.abc import Iterator

from xlasian.errors import OutOfRange
from xlasian.inputs.xlsx import markup
from xlasian.inputs.xlsx.allowances import VALUE_WORK
from xlasian.inputs.xlsx.archive import Part
from xlasian.inputs.xlsx.markup import Attributes

_MAX_SHARED_TEXTS = 5_000_000  # which take about all the memory that texts may
_LONG_TEXT = 255  # letters; a longer one is counted for each cell that has it, as each will be read and written out
_ESCAPED_UNDERSCORE = "x005F_"  # follows an underscore that would otherwise start a character's code


class TextRuns:
    """Joins the runs of a text that changes its font, without the guides to pronunciation that Japanese text has.
    `starts` and `ends` are for the parser."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._runs: list[str] = []
        self._letters = 0
        self._is_in_guide = False
        self.starts = {"rPh": self._start_guide}
        self.ends = {"rPh": self._end_guide, "t": self._run}

    def take(self) -> str:
        """The text of the runs since the last one was taken."""
        text = "".join(self._runs)
        self._runs.clear()
        self._letters = 0
        return self._part.allowances.kept(text, self._part.name)

    def _run(self, text: str) -> None:
        if self._is_in_guide:
            return
        self._runs.append(text)
        self._letters += len(text)
        if self._letters > markup.MAX_LETTERS:
            raise markup.too_long(self._part)

    def _start_guide(self, attributes: Attributes) -> None:
        self._is_in_guide = True

    def _end_guide(self, text: str) -> None:
        self._is_in_guide = False


class SharedTexts:
    """The list of texts that cells refer to by place. It is parsed only as far as they do."""

    def __init__(self, part: Part) -> None:
        part.verify()
        self._part = part
        self._texts: list[str] = []
        self._runs = TextRuns(part)
        ends = {**self._runs.ends, "si": self._end_text}
        self._steps: Iterator[None] = markup.steps(part, part.chunks(), self._runs.starts, ends)

    def at(self, place: int) -> str:
        """The text at a place. Fails if there is none."""
        if place < 0:
            raise IndexError(place)
        if place >= len(self._texts):
            self._read_to(place)
        text = self._texts[place]
        return self._part.allowances.kept(text, self._part.name) if len(text) > _LONG_TEXT else text

    def _read_to(self, place: int) -> None:
        if place >= _MAX_SHARED_TEXTS:
            raise OutOfRange(f"{self._part.path} has over {_MAX_SHARED_TEXTS:,} different texts: split it")
        for _ in self._steps:
            if place < len(self._texts):
                break

    def _end_text(self, _: str) -> None:
        text = self._runs.take().replace(_ESCAPED_UNDERSCORE, "")
        is_new = bool(text) and self._texts[-1:] != [text]  # a spreadsheet lists each text once
        self._texts.append(text)
        if is_new:
            self._part.allowances.work.left += VALUE_WORK
