"""Which of a file's sheets holds a book's trades, curves, past prices or vols."""

from collections.abc import Collection, Mapping
from pathlib import Path

from xlasian.desk.book.columns import VOCABULARIES
from xlasian.desk.book.row import STRIKE_COLUMNS
from xlasian.errors import BadValue
from xlasian.inputs import squeeze, table
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.sheets import Sheet

_TITLES = {"trades": ("trades", "trade", "book"), "curves": ("curves", "curve"), "past": ("past",), "vols": ("vols",)}
# One of several sheets is known for a table by this many of its names, among them a telling one. A sheet of prices
# has a few of a trade's columns too, such as an underlying and an expiry.
_FEWEST_NAMES = 3
_TELLING_COLUMNS = {"trades": ("K", "S", "first_date"), "curves": ("price",), "past": ("price",), "vols": ("vol",)}
_TELLING_OF_DEALS = "legs", *STRIKE_COLUMNS
_MARKET_TABLES = "curves", "past", "vols"
# The columns of trades whose headings market data has too: a smile has strikes, and a curve a swap price or a volume.
_ALSO_IN_MARKET_DATA = {
    *("underlying", "market", "period", "T", "expiry_date", "value_date", "pay_date"),
    *("K", "S", "forward", "fixed_price", "quote", "call_put", "sigma", "r", "volume", "unit", "currency"),
}


def named_for(path: Path, sheets: Mapping[str, Sheet], name: str) -> str | None:
    """The title of the sheet that is named for a table, or None. Refuses if several are."""
    titles = [title for title in sheets if squeeze(title) in _TITLES[name]]
    if len(titles) > 1:
        raise _unclear(path, titles, name)
    return titles[0] if titles else None


def holding(path: Path, sheets: Mapping[str, Sheet], name: str, vocabulary: Vocabulary) -> str:
    """The title of the sheet that is named for a table, or else of the only one that could hold it. Refuses if there
    is no such sheet, or if there are several."""
    if (named := named_for(path, sheets, name)) is not None:
        return named
    reserved = {title for titles in _TITLES.values() for title in titles}
    titles = [title for title, sheet in sheets.items() if squeeze(title) not in reserved and sheet.top()]
    if len(titles) > 1 and name == "trades":
        titles = _likeliest_trades({title: sheets[title] for title in titles}, vocabulary)
    elif len(titles) > 1:
        titles = [title for title in titles if _is_headed_as(name, sheets[title])]
    if len(titles) != 1:
        raise _unclear(path, titles, name)
    return titles[0]


def _likeliest_trades(sheets: Mapping[str, Sheet], vocabulary: Vocabulary) -> list[str]:
    """The titles of the sheets of options; or else of deals and hedges; or else of options that could be a smile."""
    names = {title: _names_in_header(vocabulary, sheet) for title, sheet in sheets.items()}
    options = [title for title in sheets if _are_telling(names[title], _TELLING_COLUMNS["trades"])]
    deals = [title for title in sheets if _are_telling(names[title], _TELLING_OF_DEALS)]
    for titles in options, deals:
        if plainly_trades := [title for title in titles if not _is_market_data(sheets[title], names[title])]:
            return plainly_trades
    return options


def _are_telling(names: set[str], telling: Collection[str]) -> bool:
    """Whether a header's names are enough to know its table by, and include one of these."""
    return len(names) >= _FEWEST_NAMES and not names.isdisjoint(telling)


def _is_headed_as(name: str, sheet: Sheet) -> bool:
    """Whether a sheet has the header of the table of this name."""
    return _are_telling(_names_in_header(VOCABULARIES[name], sheet), _TELLING_COLUMNS[name])


def _is_market_data(sheet: Sheet, names_as_trades: set[str]) -> bool:
    """Whether a sheet is headed as prices or vols, and has nothing of a trade's that those would lack."""
    is_headed_so = any(_is_headed_as(name, sheet) for name in _MARKET_TABLES)
    return is_headed_so and names_as_trades <= _ALSO_IN_MARKET_DATA


def _names_in_header(vocabulary: Vocabulary, sheet: Sheet) -> set[str]:
    """The columns of a vocabulary that a sheet's header has."""
    _, header_row = table.header_at(sheet.top(), vocabulary)
    return {spelling.name for spelling in map(vocabulary.spelling, sheet.top()[header_row]) if spelling}


def _unclear(path: Path, titles: list[str], name: str) -> BadValue:
    """The refusal of a file in which these sheets, which are several or none, could hold a table."""
    problem = f"sheets {' and '.join(titles)} could each be" if titles else "nothing is"
    return BadValue(f"in {path}, {problem} the {name}: give one table with a header row, or name its sheet {name}")
