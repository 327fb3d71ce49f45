"""Which of a table's columns is read for each name. Where a heading alone cannot tell, as Expiry, Position or Floor
cannot, its cells do."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.book import lacking_columns
from xlasian.desk.book.cell_contents import numbers_in
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.composed_headings import COMPOSED_RANK
from xlasian.desk.book.declared_columns import IGNORED, DeclaredColumns
from xlasian.desk.book.descriptions import SIDES
from xlasian.desk.book.row import SIZE_COLUMNS, STRIKE_COLUMNS, is_dash
from xlasian.desk.book.row_arguments import WORD_READERS
from xlasian.desk.deal import deal_legs, periods
from xlasian.inputs import months, notes, squeeze, written_units
from xlasian.inputs.choices import OPTION_TYPES
from xlasian.inputs.headers import Spelling
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words

_RANK_BY_CELLS = 9  # after every listed spelling's
_RANK_OF_THE_FOUND = -2  # before every other, as no other serves
_DATED_COUNTERPARTS = {"T": "expiry_date", "start": "first_date"}  # of the columns in years
# Desks have these headings for other things too, so each is ours only if its cells are: Settlement may hold Cash.
_VAGUE_HEADINGS = {"settlement", "payment", "from", "to", "end", "exp", "cob", "direction", "sign", "right"}
_VAGUE_HEADINGS |= {"size", "position", "units", "multiplier"}
_RATES = "volume_per_day", "volume_per_month"  # which are read beside a total, as they say how it is spread

_Spellings = dict[int, Spelling | None]  # by each column's place; None if it is not read


class NamedColumns(NamedTuple):
    """What a table's columns are."""

    places: dict[str, int]  # by our name
    units: dict[str, written_units.Unit]  # those that headings state, by our name
    declared: frozenset[int]  # the places of those that the desk has named, or said to ignore


def named(label: str, trades: Records, declared: DeclaredColumns) -> NamedColumns:
    """The columns of a table with a header. Refuses two for one name, and a misspelling of one that it lacks."""
    spellings = _by_headings(trades)
    declared_places = _declared_places(label, trades, declared)
    declared_names = {spelling.name for spelling in declared_places.values()}
    displaced = [place for place, spelling in spellings.items() if spelling and spelling.name in declared_names]
    declared_places = dict.fromkeys(displaced, IGNORED) | declared_places
    spellings |= declared_places
    _pass_over_spares(trades, spellings)
    names = {place: spelling.name for place, spelling in spellings.items() if spelling}
    for place, name in lacking_columns.found(trades, names).items():
        spellings[place] = Spelling(name, _RANK_OF_THE_FOUND)

    ignored = [place for place, spelling in declared_places.items() if spelling == IGNORED]
    places = TRADES.columns(label, trades.header, spellings | dict.fromkeys(ignored))
    for place, spelling in spellings.items():
        if not spelling:
            _check_no_slip(label, trades, place, places)
    units = {name: spelling.unit for name, place in places.items() if (spelling := spellings[place])}
    stated_units = {name: unit for name, unit in units.items() if unit != written_units.NO_UNIT}
    return NamedColumns(places, stated_units, frozenset(declared_places))


def _declared_places(label: str, trades: Records, declared: DeclaredColumns) -> dict[int, Spelling]:
    """What the desk says that its columns are, by their places. Notes any heading that the table does not have."""
    by_key = {squeeze(heading): spelling for heading, spelling in declared.items()}
    found = {}
    unused = {squeeze(heading): heading for heading in declared}
    for place, heading in enumerate(trades.header):
        key = squeeze(trades.title(place) if inputs.is_blank(heading) else str(heading))
        if key in by_key:
            found[place] = by_key[key]
            unused.pop(key, None)
    if unused:
        notes.add(f"columns names what {label} has no column for: {', '.join(unused.values())}.")
    return found


def _by_headings(trades: Records) -> _Spellings:
    """What each column is by its heading, unless its cells show otherwise."""
    spellings = dict(enumerate(map(TRADES.spelling, trades.header)))
    names = [spelling.name for spelling in spellings.values() if spelling]
    for place, spelling in spellings.items():
        if not spelling:
            continue
        heading = trades.header[place]
        if cells := trades.sample(place):
            name = _name_by_content(squeeze(str(heading)), spelling, cells, has_rival=names.count(spelling.name) > 1)
            if name != spelling.name:
                spellings[place] = Spelling(name, _RANK_BY_CELLS + place) if name else None
                continue
        if spelling.name in SIZE_COLUMNS and spelling.unit == written_units.NO_UNIT:  # as of Barrels, or Total Volume
            spellings[place] = spelling._replace(unit=written_units.split(str(heading)).unit)
    return spellings


def _name_by_content(heading: str, spelling: Spelling, cells: list[object], has_rival: bool) -> str | None:
    """The name of the column that holds these cells, or None if it is none of ours. `spelling` is what its heading
    makes it, and `has_rival` says that another heading gives the same name."""
    name = spelling.name
    if spelling.rank == COMPOSED_RANK:
        numbers = {number for cell in cells for number in numbers_in(cell)}
        are_flags = name in STRIKE_COLUMNS and max(numbers, default=0) == 1  # under Call, say
        is_unfilled = all(is_dash(cell) or inputs.error_code(cell) for cell in cells)
        return name if (numbers and not are_flags) or is_unfilled else None
    if name == "year":  # which only lacking_columns.py finds, since most years are a desk's own
        return None
    if name in _DATED_COUNTERPARTS and _any_is_read(months.day_or_month, cells):
        return _DATED_COUNTERPARTS[name]
    if heading == "index" and _any_is_read(inputs.number, cells):  # it numbers the rows, and names no underlying
        return None
    if name == "call_put" or heading == "position":
        if _any_is_read(SIDES, cells) and not _any_is_read(OPTION_TYPES, cells):
            return "side"
    elif name == "side" and _any_is_read(OPTION_TYPES, cells) and not _any_is_read(SIDES, cells):
        return "call_put"
    if _could_hold(name, cells):
        return name
    if heading == "units":
        return "unit"
    return None if heading in _VAGUE_HEADINGS or (has_rival and name in ("period", "call_put")) else name


def _could_hold(name: str, cells: Sequence[object]) -> bool:
    """Whether any of these cells is of the kind that the column of this name holds."""
    if name == "side":
        return any(numbers_in(cell) in ([1], [-1]) for cell in cells) or _any_is_read(SIDES, cells)
    if name == "period":
        return _any_is_read(periods.read, cells)
    if name in WORD_READERS:
        return _any_is_read(WORD_READERS[name], cells)
    return any(letter.isdigit() for cell in cells for letter in str(cell))


def _any_is_read(read: inputs.Reader[object], cells: Sequence[object]) -> bool:
    return any(inputs.attempted(read, cell) is not None for cell in cells)


def _pass_over_spares(trades: Records, spellings: _Spellings) -> None:
    """Leaves unread each composed heading for what another column gives. Such a column is then judged by its cells."""
    read = {place: spelling for place, spelling in spellings.items() if spelling}
    has_listed_size = any(name in SIZE_COLUMNS and rank < COMPOSED_RANK for name, rank, _ in read.values())
    of_legs = [cell for place in read if read[place].name == "legs" for cell in trades.sample(place)]
    has_whole_legs = any(map(deal_legs.is_whole_structure, of_legs))
    says_strike = {place: "strike" in heading_words(trades.header[place]) for place in read}
    for place, (name, rank, _) in read.items():
        rivals = [other for other in read if other != place and read[other].name == name]
        # Put Strike comes before Put Price, which may be a premium.
        is_best = all(read[other].rank == rank and says_strike[place] > says_strike[other] for other in rivals)
        is_spare_size = has_listed_size and name in SIZE_COLUMNS and name not in _RATES
        if rank == COMPOSED_RANK and (not is_best or is_spare_size or (name == "K" and has_whole_legs)):
            spellings[place] = None


def _check_no_slip(label: str, trades: Records, place: int, places: Mapping[str, int]) -> None:
    """Refuses a column that is not read, if its heading is a slip for a name that the table lacks and its cells could
    be that name's."""
    heading = trades.header[place]
    meant = None if TRADES.spelling(heading) else TRADES.slipped_name(heading)
    if meant and meant not in places and meant not in SIZE_COLUMNS:
        cells = trades.sample(place)
        if not cells or _could_hold(meant, cells):
            raise TRADES.misspelling(label, heading, meant)
