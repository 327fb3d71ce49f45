"""A desk's description of its own export: rows of one of its headings, and one of our names or `ignore`."""

from collections.abc import Mapping
from itertools import dropwhile

from xlasian import inputs
from xlasian.desk.book.columns import TRADES
from xlasian.errors import BadValue
from xlasian.inputs import Rows, notes, squeeze, table, written_units
from xlasian.inputs.headers import Spelling
from xlasian.inputs.words import heading_words

_DECLARED_RANK = -1  # before that of every spelling
IGNORED = Spelling("ignore", _DECLARED_RANK)
_EXAMPLES = "strike, floor, sold put, volume per day, side"
# The words that may head the second column, where none of them alone is a name of ours.
_HEADINGS = {"our", "ours", "name", "names", "xlasian", "means", "meaning", "as", "read", "is", "use", "target", "to"}
_HEADINGS |= {"column", "header", "heading", "field", "map", "maps", "mapping", "mapped", "role", "value", "new"}

DeclaredColumns = Mapping[str, Spelling]  # by the desk's heading
NONE_DECLARED: DeclaredColumns = {}


def read(name: str, value: object) -> DeclaredColumns | None:
    """Reads two columns, with or without a header; None if all is blank. Refuses a name that is none of ours, and a
    heading that is given two."""
    rows = table.nonblank_rows(name, value)
    if not rows:
        return None
    rows = _pairs(name, rows)
    has_header = _is_header(*rows[0])
    declared: dict[str, Spelling] = {}
    spellings_by_key: dict[str, Spelling] = {}
    for heading, our_name in inputs.filled(name, rows[1:] if has_header else rows):
        spelling = _spelling(name, str(heading), our_name)
        if spellings_by_key.setdefault(squeeze(str(heading)), spelling) != spelling:
            raise BadValue(f"{name} has {inputs.shown(heading)} twice, with different names: keep one")
        declared[str(heading).strip()] = spelling
    return declared


def _pairs(name: str, rows: Rows) -> Rows:
    """The first two columns, below any titles. Notes what is passed over, and refuses if there is no pair."""
    pairs = inputs.trimmed(list(dropwhile(lambda row: len(_filled(row)) < 2, rows)))
    if not pairs or len(pairs[0]) < 2:
        raise BadValue(f"{name} has one column: give two, with a header of the trades and one of our names or ignore")
    titles = rows[: len(rows) - len(pairs)]
    notes.ignored(name, "row", [inputs.shown(cell) for row in titles for cell in _filled(row)])
    notes.ignored(name, "column", [f"column {place + 1}" for place in range(2, len(pairs[0]))])
    return [row[:2] for row in pairs]


def _filled(row: list[object]) -> list[object]:
    return [cell for cell in row if not inputs.is_blank(cell)]


def _is_header(left: object, right: object) -> bool:
    """Whether the first row only says what its columns are."""
    words = heading_words(right)
    if words == ["to"]:  # which is one of our names
        return heading_words(left) == ["from"]
    return bool(words) and _HEADINGS.issuperset(words)


def _spelling(name: str, heading: str, our_name: object) -> Spelling:
    """What a heading is declared to be. It keeps any unit of its own, where our name has none."""
    inputs.refuse_excel_error(name, our_name)
    if squeeze(str(our_name)) == IGNORED.name:
        return IGNORED
    named = TRADES.spelling(our_name)
    if named is None:
        raise BadValue(
            f"{name} calls {inputs.shown(heading)} {inputs.shown(our_name)}, which is none of our names: use ignore, "
            f"or one such as {_EXAMPLES}"
        )
    return Spelling(named.name, _DECLARED_RANK, named.unit.over(written_units.split(heading).unit))
