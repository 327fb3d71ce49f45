"""What a workbook's styles say of a number: whether it is shown as a date, a month or a length of time."""

import re
from enum import Enum, auto
from functools import cache

from openpyxl.styles import numbers

from xlasian.inputs.xlsx import markup
from xlasian.inputs.xlsx.archive import Part
from xlasian.inputs.xlsx.markup import Attributes

_FORMAT_WORK = 500  # to keep a number format, in the units of a workbook's allowance of work
# In a number format, the locales, colours and literal text: [$-409], [Red], "day", \-
_NOT_A_FIELD = re.compile(r'\[[^][]*\]|".*?"|\\.')


class ShownAs(Enum):
    """How a style shows a number."""

    NUMBER = auto()
    DATE = auto()  # or a time of day
    MONTH = auto()  # with its year, but no day
    DURATION = auto()


class Styles:
    """The number formats of a workbook's cells. The named and conditional styles that follow them are not parsed."""

    def __init__(self, part: Part | None) -> None:
        self._format_ids: list[int] = []  # by the style's place
        self._own_formats: dict[int, str] = {}  # by id
        self._is_among_cell_styles = False
        self._is_complete = False
        self._format_shows = cache(self._read_format)
        if part:
            self._part = part
            self._read()

    def _read(self) -> None:
        self._part.verify()
        starts = {"numFmt": self._number_format, "cellXfs": self._start_cell_styles, "xf": self._style}
        for _ in markup.steps(self._part, self._part.chunks(), starts, {"cellXfs": self._end_cell_styles}):
            if self._is_complete:
                break

    def _number_format(self, attributes: Attributes) -> None:
        if not self._is_complete:
            self._part.allowances.work.spend(_FORMAT_WORK, self._part.name)
            code = self._part.allowances.kept(attributes.get("formatCode", ""), self._part.name)
            self._own_formats[int(attributes["numFmtId"])] = code

    def _start_cell_styles(self, attributes: Attributes) -> None:
        self._is_among_cell_styles = True

    def _style(self, attributes: Attributes) -> None:
        if self._is_among_cell_styles:
            self._format_ids.append(int(attributes.get("numFmtId", 0)))

    def _end_cell_styles(self, text: str) -> None:
        self._is_among_cell_styles = False
        self._is_complete = True

    def shown_as(self, place: int) -> ShownAs:
        """How the style at this place shows a number. One that does not exist shows it plainly."""
        if not 0 <= place < len(self._format_ids):
            return ShownAs.NUMBER
        return self._format_shows(self._format_ids[place])

    def _read_format(self, format_id: int) -> ShownAs:
        """How the number format with this id shows a number."""
        code = self._own_formats.get(format_id, numbers.BUILTIN_FORMATS.get(format_id, ""))
        self._part.allowances.work.spend(len(code) ** 2, self._part.name)  # as openpyxl's patterns may take
        if not numbers.is_date_format(code):
            return ShownAs.NUMBER
        if numbers.is_timedelta_format(code):
            return ShownAs.DURATION
        fields = _NOT_A_FIELD.sub("", code).casefold()
        return ShownAs.MONTH if "m" in fields and "y" in fields and "d" not in fields else ShownAs.DATE
