"""Headers that desks use for several things, such as Expiry, Position or Type. A column's cells tell which is meant."""

from collections import Counter

from xlasian import inputs
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.sizes import SIDES
from xlasian.desk.book.unread_columns import CHOICE_READERS, names_unpriced_term
from xlasian.desk.deal import periods
from xlasian.inputs import months, squeeze
from xlasian.inputs.headers import Spelling
from xlasian.inputs.table import Records

_LAST_RANK = 9  # after every spelling's, for a column that is known only by its cells
_DATED_COUNTERPARTS = {"T": "expiry_date", "start": "first_date"}  # of the columns in years
_DATES_ONLY_IF_FIGURES = "settlement", "payment", "from", "to", "end", "exp", "cob"  # Settlement may hold Cash


def settled_by_content(trades: Records) -> dict[int, Spelling | None]:
    """By their places, the columns that are not what their header alone would make them. None marks one that is no
    column of ours, nor a misspelling of one."""
    spellings = [TRADES.spelling(header) for header in trades.header]
    columns_named = Counter(spelling.name for spelling in spellings if spelling)
    settled: dict[int, Spelling | None] = {}
    for place, (header, spelling) in enumerate(zip(trades.header, spellings, strict=True)):
        if not spelling:
            if names_unpriced_term(header):
                settled[place] = None
        elif cells := trades.sample(place):
            has_rival = columns_named[spelling.name] > 1
            name = _name_by_content(squeeze(str(header)), spelling.name, cells, has_rival)
            if name is None:
                settled[place] = None
            elif name != spelling.name:
                settled[place] = Spelling(name, _LAST_RANK + place)
    return settled


def _name_by_content(header: str, name: str, cells: list[object], has_rival: bool) -> str | None:
    """The name of the column that holds these cells, or None if it is none of ours. `name` is the one that its header
    gives it, and `has_rival` says that another header gives the same."""

    def any_cell_is(read: inputs.Reader[object]) -> bool:
        return any(inputs.attempted(read, cell) is not None for cell in cells)

    has_figures = any(letter.isdigit() for cell in cells for letter in str(cell))
    read_type = CHOICE_READERS["call_put"]

    if name in _DATED_COUNTERPARTS and any_cell_is(months.day_or_month):
        return _DATED_COUNTERPARTS[name]
    if header in _DATES_ONLY_IF_FIGURES:
        return name if has_figures else None
    if header == "index" and any_cell_is(inputs.number):  # it numbers the rows, and names no underlying
        return None
    if header == "sign" and not any_cell_is(inputs.number):  # as a side, it would hold 1 or -1
        return None
    if header == "position" and any_cell_is(SIDES):
        return "side"
    if header == "units" and not has_figures:
        return "unit"
    if name == "period" and has_rival and not any_cell_is(periods.read):
        return None
    if name == "side" and any_cell_is(read_type) and not any_cell_is(SIDES):
        return "call_put"
    if name == "call_put" and not any_cell_is(read_type):
        if any_cell_is(SIDES):
            return "side"
        return None if has_rival else name
    return name
