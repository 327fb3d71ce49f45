"""A book's four tables, from ranges of cells: finding each one's header, and naming its columns."""

import re
from typing import NamedTuple

from xlasian.desk.book import ambiguous_headers
from xlasian.desk.book.columns import TRADES, VOCABULARIES
from xlasian.desk.book.row import BookRowLayout
from xlasian.desk.book.sizes import SIZE_COLUMNS
from xlasian.desk.quotes import smile_tables, vendors
from xlasian.errors import BadValue
from xlasian.inputs import headers, table
from xlasian.inputs.table import Records

_FEWEST_NAMES = 2  # of ours, in a row that is taken for the header of the trades
_EXAMPLE_NAMES = 4  # in the refusal of trades that have none
_COLUMNS_OF_DEALS = "period", "legs", "market"  # mere labels in a book that has no deal


class _TellingHeader(NamedTuple):
    """Words in a header that show a column to be about a trade's size, type or side, in a form that we do not read."""

    pattern: str  # matched against the header's words, in lower case and with one space between them
    harmless_beside: tuple[str, ...]  # any of these columns makes it a mere extra
    looks_like: str  # for the refusal, with its fix


_TELLING_HEADERS = [
    _TellingHeader(
        r"\b(quantity|qty|volume|notional|nominal|lots|size|position|barrels|tonnes|kb|kbbl|kt|bpd)\b",
        SIZE_COLUMNS,
        "a size, in units that we cannot tell: give the units of the whole trade as quantity, or lots and lot size",
    ),
    _TellingHeader(r"^(is )?(call|put)( flag)?$", ("call_put",), "a type: give call or put under type"),
    _TellingHeader(
        r"^(is )?(buy|sell|long|short)( flag)?$|^pay rec(eive)?$", ("side",), "a side: give buy or sell under side"
    ),
]


def read_table(name: str, value: object) -> Records | None:
    """The table of this name, which is trades, curves, past or vols; None if it is blank."""
    if isinstance(value, Records):
        return value
    if name == "trades":
        return _read_trades(name, value)
    if name == "vols":
        return _read_vols(name, value)
    return vendors.records(name, value, VOCABULARIES[name], by_underlying=True)


def _read_vols(name: str, value: object) -> Records | None:
    """A table of smiles by underlying; None if it is blank. Refuses anything else."""
    smiles = smile_tables.records(name, value, by_underlying=True)
    if not smiles and table.nonblank_rows(name, value):
        raise BadValue(f"{name} has no header row: name its columns underlying, label, strike or delta, and vol")
    return smiles


def _read_trades(name: str, value: object) -> Records | None:
    """A table of trades; None if it is blank. Notes the columns that are not read."""
    rows = table.nonblank_rows(name, value)
    if not rows:
        return None
    names_in_header, header_row = table.header_at(rows, TRADES)
    if names_in_header < _FEWEST_NAMES:
        examples = ", ".join(TRADES.names[:_EXAMPLE_NAMES])
        raise BadValue(f"{name} has no header row: name its columns, such as {examples}")

    unnamed = table.below(name, rows, header_row)
    columns = TRADES.columns(name, unnamed.header, ambiguous_headers.settled_by_content(unnamed))
    if "underlying" not in columns and "market" in columns:
        columns["underlying"] = columns.pop("market")
    trades = _without_labels(table.with_columns(unnamed, columns))

    _refuse_telling_headers(trades)
    trades.note_unread(name)
    return trades


def _without_labels(trades: Records) -> Records:
    """The trades, with a deal's columns left unread if no row is a deal."""
    other_columns = {name: place for name, place in trades.columns.items() if name not in _COLUMNS_OF_DEALS}
    if other_columns == trades.columns:
        return trades
    layout = BookRowLayout(trades)
    if any(layout.row(cells).is_deal() for cells in trades.rows):
        return trades
    return trades._replace(columns=other_columns)


def _refuse_telling_headers(trades: Records) -> None:
    """Refuses trades whose size, type or side is only in a column that is not read. Were that passed over, every trade
    would be valued as one bought call."""
    for place in trades.unread():
        words = headers.phrase(trades.header[place])
        for telling in _TELLING_HEADERS:
            if re.search(telling.pattern, words) and trades.columns.keys().isdisjoint(telling.harmless_beside):
                raise BadValue(
                    f"trades has a column {trades.title(place)!r}, which looks like {telling.looks_like}; or rename it"
                )
