"""Which of a file's sheets holds a book's trades, curves, past prices or vols."""

from collections.abc import Mapping
from pathlib import Path

from xlasian.desk.book.columns import VOCABULARIES
from xlasian.errors import BadValue
from xlasian.inputs import squeeze, table
from xlasian.inputs.sheets import Sheet

_TITLES = {"trades": ("trades", "trade", "book"), "curves": ("curves", "curve"), "past": ("past",), "vols": ("vols",)}
# One of several sheets is known for a table by this many of its names, among them a telling one. A sheet of prices
# has a few of a trade's columns too, such as an underlying and an expiry.
_FEWEST_NAMES = 3
_TELLING_COLUMNS = {"trades": ("K", "S", "first_date"), "curves": ("price",), "past": ("price",), "vols": ("vol",)}


def named_for(path: Path, sheets: Mapping[str, Sheet], name: str) -> str | None:
    """The title of the sheet that is named for a table, or None. Refuses if several are."""
    titles = [title for title in sheets if squeeze(title) in _TITLES[name]]
    if len(titles) > 1:
        raise _unclear(path, titles, name)
    return titles[0] if titles else None


def holding(path: Path, sheets: Mapping[str, Sheet], name: str) -> str:
    """The title of the sheet that is named for a table, or else of the only one that could hold it. Refuses if there
    is no such sheet, or if there are several."""
    if (named := named_for(path, sheets, name)) is not None:
        return named
    reserved = {title for titles in _TITLES.values() for title in titles}
    titles = [title for title, sheet in sheets.items() if squeeze(title) not in reserved and sheet.top()]
    if len(titles) > 1:
        titles = [title for title in titles if _is_headed_as(name, sheets[title])]
    if len(titles) != 1:
        raise _unclear(path, titles, name)
    return titles[0]


def _is_headed_as(name: str, sheet: Sheet) -> bool:
    """Whether a sheet has the header of the table of this name."""
    vocabulary = VOCABULARIES[name]
    names_in_header, header_row = table.header_at(sheet.top(), vocabulary)
    if names_in_header < _FEWEST_NAMES:
        return False
    spellings = map(vocabulary.spelling, sheet.top()[header_row])
    return any(spelling and spelling.name in _TELLING_COLUMNS[name] for spelling in spellings)


def _unclear(path: Path, titles: list[str], name: str) -> BadValue:
    """The refusal of a file in which these sheets, which are several or none, could hold a table."""
    problem = f"sheets {' and '.join(titles)} could each be" if titles else "nothing is"
    return BadValue(f"in {path}, {problem} the {name}: give one table with a header row, or name its sheet {name}")
