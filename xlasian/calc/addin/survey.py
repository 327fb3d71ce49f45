"""Finding the formulas that could have made a call, since Calc never says which cell is calling.

A value does not show whether a 0 was a blank cell, or whether a 1st was formatted as a month. So when either arrives
where it would matter, we find the formulas whose constants fit the call, and see what they hold in that position. If
they disagree about a zero, or none fits, the zero is in doubt, and the server decides what is safe.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import NamedTuple

from . import formulas
from .document import Area, Document
from .months import FormatReader, MonthFormats
from .values import UNKNOWN, UnoObject, fingerprint
from .zeros import DATA_TABLE, ArgumentReader, Zero

# A survey is dropped after a pause of this many times its cost, so that making it anew adds a tenth at most.
_PATIENCE = 10


class ArgumentSource(NamedTuple):
    """What one formula's argument says that its value does not."""

    zero: Zero
    formats: MonthFormats


def zero_of(sources: frozenset[ArgumentSource]) -> Zero:
    """What a 0 from these possible sources stands for: EITHER, unless there are some and they all agree."""
    readings = {source.zero for source in sources}
    return readings.pop() if len(readings) == 1 else Zero.EITHER


class _CallInQuestion(NamedTuple):
    """A call from Calc, and the positions whose sources are wanted."""

    fingerprints: tuple[object, ...]  # of all its values
    positions: tuple[int, ...]


class Survey:
    """Every call of one function in a document, as it stood at one moment. Formats are read only for the
    `month_positions`, in which a month differs from its 1st day."""

    def __init__(self, model: UnoObject, name: str, argument_count: int, month_positions: Sequence[int]) -> None:
        self.document = Document(model)
        self.month_positions = month_positions
        self.format_reader = FormatReader(model)
        self.argument_reader = ArgumentReader(self.document)
        # Each call's sources, one for each argument: by the positions whose values are known, then by those values.
        self.calls: dict[tuple[int, ...], dict[tuple[object, ...], set[tuple[ArgumentSource, ...]]]] = {}

        distinct_calls: set[tuple[str | None, tuple[str, ...]]] = set()  # the sheet and the arguments of each

        def collect(calls: list[formulas.FormulaCall], sheet: str | None) -> None:
            distinct_calls.update((sheet, tuple(call.padded(argument_count))) for call in calls if call.name == name)

        for cell in self.document.formula_cells():
            if DATA_TABLE in cell.text:
                self.argument_reader.note_data_tables(cell.text, cell.sheet)
            if name in cell.text.upper():
                collect(self.document.bound_calls(cell.text, cell.row), cell.sheet)
        for defined_name in self.document.names():
            collect(formulas.bound_calls(defined_name.Content), sheet=None)
        for sheet, arguments in distinct_calls:  # only now, when all the data tables are known
            self._add(arguments, sheet)

    def sources(self, call: _CallInQuestion) -> list[frozenset[ArgumentSource]] | None:
        """What may stand behind the value in each of the positions in question. None if no formula fits the call."""
        fingerprints, positions = call
        fitting: set[tuple[ArgumentSource, ...]] = set()
        for known_positions, by_known_values in self.calls.items():
            known_values = tuple(fingerprints[position] for position in known_positions)
            fitting.update(by_known_values.get(known_values, ()))
        if not fitting:
            return None
        return [frozenset(sources[position] for sources in fitting) for position in positions]

    def _add(self, arguments: Sequence[str], sheet: str | None) -> None:
        """Files the call whose arguments have these texts."""
        passed = [self.argument_reader.passed(text, sheet) for text in arguments]
        known_positions = tuple(position for position, value in enumerate(passed) if value.fingerprint is not UNKNOWN)
        known_values = tuple(passed[position].fingerprint for position in known_positions)
        formats = [MonthFormats()] * len(arguments)
        for position in self.month_positions:
            area = self.document.resolve(arguments[position], sheet)
            if isinstance(area, Area):
                formats[position] = self.format_reader.formats_of(self.document.cells(area))
        sources = tuple(ArgumentSource(value.zero, formats[position]) for position, value in enumerate(passed))
        self.calls.setdefault(known_positions, {}).setdefault(known_values, set()).add(sources)


class Judge:
    """Finds the sources of calls to one function in one document. A thousand cells that calculate in a row share one
    survey.

    Calc may calculate a changed cell before it reports the change, so a verdict from an earlier survey is provisional
    until `review`, which the report calls.
    """

    def __init__(self, model: UnoObject, name: str, argument_count: int, month_positions: Sequence[int]) -> None:
        self.model = model
        self.name = name
        self.argument_count = argument_count
        self.month_positions = month_positions
        self.survey: Survey | None = None
        self.survey_seconds = 0.0  # that it took to make
        self.last_used = 0.0
        self.provisional: dict[_CallInQuestion, list[frozenset[ArgumentSource]]] = {}

    def sources(self, values: Sequence[object], positions: Sequence[int]) -> list[frozenset[ArgumentSource]]:
        """What may stand behind a call's value in each of these positions: nothing, if no formula fits the call."""
        call = _CallInQuestion(tuple(map(fingerprint, values)), tuple(positions))
        is_recent = time.perf_counter() - self.last_used < _PATIENCE * self.survey_seconds
        verdict = self.survey.sources(call) if self.survey and is_recent else None
        if verdict:
            self.provisional[call] = verdict
        else:
            verdict = self._survey_anew().sources(call)
        self.last_used = time.perf_counter()
        return verdict or [frozenset()] * len(positions)

    def review(self) -> bool:
        """Drops the survey, as the document has changed, and returns whether every provisional verdict still stands.
        One for a call that no formula fits any longer does not count."""
        provisional = self.provisional
        self.provisional = {}
        self.survey = None
        if not provisional:
            return True
        survey = self._survey_anew()
        return all(survey.sources(call) in (verdict, None) for call, verdict in provisional.items())

    def _survey_anew(self) -> Survey:
        """Makes a survey of the document as it is now, and keeps it."""
        start = time.perf_counter()
        self.survey = Survey(self.model, self.name, self.argument_count, self.month_positions)
        self.last_used = time.perf_counter()
        self.survey_seconds = self.last_used - start
        return self.survey
