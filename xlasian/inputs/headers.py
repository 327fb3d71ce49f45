"""What a header's words mean. A column is read by its name, refused by its name, or passed over and listed."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import is_blank, squeeze

_LIKENESS = 0.8  # from which a name is taken for a misspelling
# Letters that are looked at, as matching takes time in their square.
_LONGEST_NAME = 80
_LONGEST_PHRASE = 200
_CURRENCIES = inputs.Words("USD|$|US$|dollars", "EUR|€|euros", "GBP|£", "JPY|¥", "CNY", "CAD", "AUD", "CHF")
_MEASURES = inputs.Words(
    "bbl|bbls|barrel|barrels",
    "t|mt|dmt|tonne|tonnes|ton|tons",
    "gal|gallon|gallons",
    "MMBtu",
    "MWh",
    "oz|ounce|ounces",
    "lb|lbs",
    "bu|bushel|bushels",
    "unit|units",
)
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[](.+)[)\]]|(.+?)[\s_,]+((?:\S+\s*/\s*|\S+ per )?[^\s_]+)")


class Spelling(NamedTuple):
    name: str
    rank: int  # of two columns for one name, the lower rank is read


class Vocabulary:
    """A table's columns. Each is given with its spellings, as in "vol|volatility > implied vol": those after a > give
    way to those before it, and are too many for every word that is like one to be a misspelling of it."""

    def __init__(
        self,
        spellings: Mapping[str, str],
        priced: Collection[str] = (),
        counted: Collection[str] = (),
        labels: Collection[str] = (),
        own: str = "",
    ) -> None:
        self.names = list(spellings)
        self.priced = priced  # the names whose header may add a unit such as $/bbl
        self.counted = counted  # such as bbl. Any one of them gives a row's size
        self.labels = labels  # often mere labels, so that of two columns the first is read
        self.own = set(map(squeeze, own.split("|")))  # the users' own, however like one of ours they look
        self.known: dict[str, Spelling] = {}
        for name, forms in spellings.items():
            for rank, alike in enumerate(f"{name}|{forms}".split(">")):
                for form in filter(None, map(squeeze, alike.split("|"))):
                    self.known.setdefault(form, Spelling(name, rank))
        # "trader" is no misspelling of "trade".
        exact = {name for name, forms in spellings.items() if name != "id" and not forms.startswith(">")}
        self.exact = [form for form, (name, rank) in self.known.items() if name in exact and not rank]

    def spelling(self, cell: Any) -> Spelling | None:
        return self._read(cell)[0]

    def count(self, row: Sequence[Any]) -> int:
        """How many of the names a row has."""
        return len({found.name for cell in row if isinstance(cell, str) and (found := self.spelling(cell))})

    def columns(self, label: str, header: Sequence[Any], settled: Mapping[int, Spelling | None]) -> dict[str, int]:
        """The place of each name. `settled` are columns whose cells have shown what they are, or are not."""
        claims: dict[str, list[tuple[int, int]]] = {}
        unknown = []
        for place, cell in enumerate(header):
            inputs.pass_error(f"the header of {label}", cell)
            if found := settled[place] if place in settled else self.spelling(cell):
                claims.setdefault(found.name, []).append((found.rank, place))
            elif place not in settled and not is_blank(cell):
                unknown.append(cell)
        columns = {}
        for name, own in claims.items():
            (rank, place), *others = sorted(own)
            if others and others[0][0] == rank and not (rank and name in self.labels):
                raise BadValue(
                    f"{label} has two columns for {name}, {header[place]!r} and {header[others[0][1]]!r}: keep one"
                )
            columns[name] = place
        for cell in unknown:
            self._check_misspelling(label, cell, columns)
        self._check_units(label, [header[place] for place in columns.values()])
        return columns

    def _read(self, cell: Any) -> tuple[Spelling | None, tuple[str, ...]]:
        """A header cell's meaning, and the currency and the measure that it names, if any."""
        text = unicodedata.normalize("NFKC", str(cell)).strip()[:_LONGEST_NAME]
        if (found := self.known.get(squeeze(text))) or not (match := _WITH_UNIT.fullmatch(text)):
            return found, ()
        found, unit = self.known.get(squeeze(match[1] or match[3])), match[2] or match[4]
        if not found:
            return None, ()
        if said := self.known.get(squeeze(unit)):  # Type (C/P), or Quantity (lots)
            if said.name == found.name:
                return found, ()
            if said.name == "lots" and found.name in self.counted:
                return said, ()
        currency, _, measure = unit.replace(" per ", "/").partition("/")
        if found.name in self.priced and squeeze(currency) in _CURRENCIES.known:
            units = _CURRENCIES.known[squeeze(currency)], _MEASURES.known.get(squeeze(measure), "")
            return (found._replace(rank=found.rank + 1), units) if units[1] or not measure else (None, ())
        if found.name in self.counted and squeeze(unit) in _MEASURES.known:
            return found._replace(rank=found.rank + 1), ("", _MEASURES.known[squeeze(unit)])
        return None, ()

    def _check_units(self, label: str, header: Sequence[Any]) -> None:
        with_units = [(cell, units) for cell in header if (units := self._read(cell)[1])]
        for kind in 0, 1:
            first_with = {units[kind]: cell for cell, units in reversed(with_units) if units[kind]}
            if len(first_with) > 1:
                both = " and ".join(map(inputs.shown, reversed(first_with.values())))
                raise BadValue(f"{label} has columns {both}, whose units differ: convert one of them")

    def _check_misspelling(self, label: str, cell: Any, columns: Collection[str]) -> None:
        """Any other unit in a header may change what its numbers mean, so it is no spelling either."""
        bare = re.sub(r"[(\[].*|[^a-z/]", "", squeeze(str(cell)))
        if squeeze(str(cell)) in self.own or bare in self.own:
            return
        lacks_size = not any(name in columns for name in self.counted)
        wanted = [form for form in self.exact if self.known[form].name not in self.counted]
        wanted += [form for form, (name, _) in self.known.items() if lacks_size and name in self.counted]
        near = [form for form in wanted if sorted(form) == sorted(bare)]
        if (found := self.known.get(bare)) and found.name not in (*columns, *self.counted, "id"):
            near = [bare]
        if near := near or get_close_matches(bare[:40], wanted, 1, _LIKENESS):
            raise BadValue(
                f"{label} has a column {inputs.shown(cell)}: did you mean {self.known[near[0]].name}? "
                "Correct it or rename it"
            )


def words(cell: Any) -> list[str]:
    """Those of a header cell, however it joins them."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", str(cell)[:_LONGEST_PHRASE])
    return re.findall(r"[^\W_]+", parted.casefold())


def phrase(cell: Any) -> str:
    """Its words with one space between them, for patterns to match."""
    return " ".join(words(cell))
