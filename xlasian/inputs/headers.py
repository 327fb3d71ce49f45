"""What a header's words mean. A column is read by its name, refused by its name, or passed over and listed."""

import copy
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import is_blank, squeeze, written_units
from xlasian.inputs.values import in_plain_letters
from xlasian.inputs.words import LONGEST_GUESSED, heading_words, slip_for
from xlasian.inputs.written_units import NO_UNIT, Unit

_LIKENESS = 0.8  # from which a name is taken for a misspelling
_LONGEST_NAME = 80  # letters that are looked at, as matching takes time in their square
_UNIT_IN_BRACKETS = re.compile(r"(?P<name>.+?)\s*[(\[](?P<unit>.+)[)\]]")  # Strike ($/bbl)
_UNIT_AT_END = re.compile(r"(?P<name>.+?)[\s_,]+(?P<unit>(?:\S+\s*/\s*|\S+ per )?[^\s_]+)")  # Strike USD per bbl
_BESIDE_THE_NAME = re.compile(r"[(\[].*|[^a-z/]")  # the "2" and the "(cents)" in "strike2(cents)"


class Spelling(NamedTuple):
    """What a heading is taken for."""

    name: str
    rank: int  # of two columns for one name, the lower rank is read
    unit: Unit = NO_UNIT


class RankedColumn(NamedTuple):
    """A column that could be read for a name. Of several, the one that sorts first is read."""

    rank: int
    place: int


class Vocabulary:
    """The columns that a kind of table may have.

    `spellings` has each name's other forms, as in "vol|volatility > implied vol". Those after a > give way to those
    before it, and are too many for every word that is like one to be taken for a misspelling of it.
    `priced` are the names whose heading may add a unit such as $/bbl.
    `counted` are those whose heading may add one such as bbl.
    `labels` are often mere labels, so of two columns for one of them the first is read.
    `own` has the headings of users' own columns, which are no misspellings however like ours they look.
    `compose` reads a heading that is none of the forms, by its words.
    """

    def __init__(
        self,
        spellings: Mapping[str, str],
        priced: Collection[str] = (),
        counted: Collection[str] = (),
        labels: Collection[str] = (),
        own: str = "",
        compose: Callable[[str], Spelling | None] = lambda heading: None,
    ) -> None:
        self.names = list(spellings)
        self._priced = priced
        self._counted = counted
        self._labels = labels
        self._users_headings = set(map(squeeze, own.split("|")))
        self._compose = compose

        self._known: dict[str, Spelling] = {}  # by squeezed form
        for name, forms in spellings.items():
            for rank, forms_of_rank in enumerate(f"{name}|{forms}".split(">")):
                for form in filter(None, map(squeeze, forms_of_rank.split("|"))):
                    self._known.setdefault(form, Spelling(name, rank))

        # The forms whose misspellings are refused. None is the id's, as "trader" is no misspelling of "trade".
        guarded = {name for name, forms in spellings.items() if name != "id" and not forms.startswith(">")}
        self._guarded_forms = [form for form, (name, rank, _) in self._known.items() if name in guarded and rank == 0]

    def spelling(self, heading: object) -> Spelling | None:
        """What a heading is taken for; None if it is none of ours."""
        text = in_plain_letters(str(heading)).strip()[:_LONGEST_NAME]
        if spelling := self._known.get(squeeze(text)):
            return spelling
        match = _UNIT_IN_BRACKETS.fullmatch(text) or _UNIT_AT_END.fullmatch(text)
        named = self._known.get(squeeze(match["name"])) if match else None
        with_unit = self._with_unit(named, match["unit"]) if match and named else None
        return with_unit or self._compose(text)

    def extended(self, spellings: Mapping[str, Spelling]) -> "Vocabulary":
        """This vocabulary, in which these headings are taken as given."""
        extended = copy.copy(self)
        extended._known = self._known | {squeeze(heading): spelling for heading, spelling in spellings.items()}
        return extended

    def count(self, row: Sequence[object]) -> int:
        """How many of the names a row has."""
        return len({spelling.name for cell in row if isinstance(cell, str) and (spelling := self.spelling(cell))})

    def columns(self, label: str, header: Sequence[object], settled: Mapping[int, Spelling | None]) -> dict[str, int]:
        """The place of each name in a header. `settled` are the columns whose cells have shown what they are, or (by
        None) that they are none of ours. Refuses two columns for one name, and a misspelling."""
        candidates: dict[str, list[RankedColumn]] = {}
        unknown_headings = []
        for place, heading in enumerate(header):
            inputs.refuse_excel_error(f"the header of {label}", heading)
            spelling = settled[place] if place in settled else self.spelling(heading)
            if spelling:
                candidates.setdefault(spelling.name, []).append(RankedColumn(spelling.rank, place))
            elif place not in settled and not is_blank(heading):
                unknown_headings.append(heading)

        columns = {name: self._best_place(label, header, name, rivals) for name, rivals in candidates.items()}
        for heading in unknown_headings:
            self._check_misspelling(label, heading, columns)
        return columns

    def _best_place(self, label: str, header: Sequence[object], name: str, rivals: list[RankedColumn]) -> int:
        """The place of the column that is read for a name. Refuses if another has the same rank."""
        best, *rest = sorted(rivals)
        is_tied = bool(rest) and rest[0].rank == best.rank
        is_mere_label = name == "id" or (best.rank > 0 and name in self._labels)
        if is_tied and not is_mere_label:
            raise BadValue(
                f"{label} has two columns for {name}, {header[best.place]!r} and {header[rest[0].place]!r}: keep one"
            )
        return best.place

    def _with_unit(self, spelling: Spelling, unit_text: str) -> Spelling | None:
        """What a known name is taken for with a unit after it; None if the unit does not suit it."""
        unit = written_units.alone(unit_text) or NO_UNIT
        if unit_as_name := self._known.get(squeeze(unit_text)):
            if unit_as_name.name == spelling.name:  # Type (C/P), or Volume (bbl)
                return spelling._replace(unit=unit if spelling.name in self._counted else NO_UNIT)
            if unit_as_name.name == "lots" and spelling.name in self._counted:  # Quantity (lots)
                return unit_as_name

        is_counted_in = bool(unit.measure) and not unit.is_money and not unit.every
        is_priced_in = unit.is_money and written_units.of_price(unit_text)
        if (spelling.name in self._priced and is_priced_in) or (spelling.name in self._counted and is_counted_in):
            return Spelling(spelling.name, spelling.rank + 1, unit)  # a heading with no unit is read before this one
        return None

    def slipped_name(self, heading: object) -> str | None:
        """The name that an unknown heading would be but for one slip, or but for a unit that is not known; or None."""
        bare = _BESIDE_THE_NAME.sub("", squeeze(str(heading)))
        form = bare if bare in self._guarded_forms else slip_for(str(heading), self._guarded_forms)
        return self._known[form].name if form else None

    def _check_misspelling(self, label: str, heading: object, names_read: Collection[str]) -> None:
        """Refuses an unknown heading that looks like one of ours."""
        squeezed = squeeze(str(heading))
        bare = _BESIDE_THE_NAME.sub("", squeezed)
        if squeezed in self._users_headings or bare in self._users_headings:
            return
        if meant := self._name_meant(bare, names_read):
            raise self.misspelling(label, heading, meant)

    def misspelling(self, label: str, heading: object, meant: str) -> BadValue:
        """The refusal of a heading that looks like a name. Only for a slip is that name offered in its place."""
        column = f"{label} has a column {inputs.shown(heading)}"
        if slip_for(str(heading), [form for form, spelling in self._known.items() if spelling.name == meant]):
            return BadValue(f"{column}: did you mean {meant}? Correct it or rename it")
        return BadValue(
            f"{column}, which looks like {meant} but may be something else, or in other units: convert its cells to "
            f"{meant} and call it that, or give it a name unlike ours"
        )

    def _name_meant(self, bare: str, names_read: Collection[str]) -> str | None:
        """The name that an unknown heading was probably meant for, by its letters without any unit; or None."""
        spelling = self._known.get(bare)
        if spelling and spelling.name not in names_read:
            return spelling.name  # but with an unknown unit, which may change what its numbers mean

        forms = self._guarded_forms
        anagrams = [form for form in forms if len(form) == len(bare) and sorted(form) == sorted(bare)]
        nearest = anagrams or get_close_matches(bare[:LONGEST_GUESSED], forms, 1, _LIKENESS)
        return self._known[nearest[0]].name if nearest else None


def phrase(heading: object) -> str:
    """A heading's words in lower case with one space between them, for patterns to match."""
    return " ".join(heading_words(heading))
