"""A book's four tables, from ranges of cells: finding each one's header, and naming its columns."""

from xlasian.desk.book import column_naming
from xlasian.desk.book.columns import TRADES, VOCABULARIES
from xlasian.desk.book.declared_columns import NONE_DECLARED, DeclaredColumns
from xlasian.desk.book.row import BookRowLayout
from xlasian.desk.deal import periods
from xlasian.desk.quotes import smile_tables, vendors
from xlasian.errors import BadValue
from xlasian.inputs import is_blank, table, written_units
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.table import Records

_FEWEST_NAMES = 2  # of ours, in a row that is taken for the header of the trades
_EXAMPLE_NAMES = 4  # in the refusal of trades that have none
_COLUMNS_OF_DEALS = "period", "legs", "market"  # mere labels in a book that has no deal


def read_table(name: str, value: object, declared: DeclaredColumns = NONE_DECLARED) -> Records | None:
    """The table of this name, which is trades, curves, past or vols; None if it is blank."""
    if isinstance(value, Records):
        return value
    if name == "trades":
        return _read_trades(name, value, declared)
    if name == "vols":
        return _read_vols(name, value)
    return vendors.records(name, value, VOCABULARIES[name], by_underlying=True)


def _read_vols(name: str, value: object) -> Records | None:
    """A table of smiles by underlying; None if it is blank. Refuses anything else."""
    smiles = smile_tables.records(name, value, by_underlying=True)
    if not smiles and table.nonblank_rows(name, value):
        raise BadValue(f"{name} has no header row: name its columns underlying, label, strike or delta, and vol")
    return smiles


def vocabularies(declared: DeclaredColumns) -> dict[str, Vocabulary]:
    """The headings of each table, by its name. Those of the trades include the ones that a desk has declared."""
    return VOCABULARIES | {"trades": TRADES.extended(declared)}


def _read_trades(name: str, value: object, declared: DeclaredColumns) -> Records | None:
    """A table of trades; None if it is blank. Notes the columns that are not read."""
    rows = table.nonblank_rows(name, value)
    if not rows:
        return None
    names_in_header, header_row = table.header_at(rows, vocabularies(declared)[name])
    if names_in_header < _FEWEST_NAMES:
        examples = ", ".join(TRADES.names[:_EXAMPLE_NAMES])
        raise BadValue(f"{name} has no header row: name its columns, such as {examples}; or describe them in columns")

    unnamed = _with_units_in_header(table.below(name, rows, header_row))
    places, units, declared_places = column_naming.named(name, unnamed, declared)
    if "underlying" not in places and "market" in places:
        places["underlying"] = places.pop("market")
    trades = _without_labels(table.with_columns(unnamed, places)._replace(units=units, declared=declared_places))
    trades.note_unread(name)
    return trades


def _with_units_in_header(trades: Records) -> Records:
    """The table with its first row joined to its header, if that row has only units, such as (bbl/d)."""
    first_row = trades.rows[0] if trades.rows else []
    cells = [cell for cell in first_row if not is_blank(cell)]
    if not cells or trades.has_slipped(first_row) or not all(map(_is_unit, cells)):
        return trades
    pairs = zip(trades.header, first_row, strict=False)
    header = [heading if is_blank(unit) else f"{heading or ''} {unit}" for heading, unit in pairs]
    return trades._replace(header=header, rows=trades.rows[1:])


def _is_unit(cell: object) -> bool:
    unit = written_units.alone(cell)
    return unit is not None and not unit.is_total


def _without_labels(trades: Records) -> Records:
    """The trades, with a deal's columns left unread if no row is a deal. Periods that have names are still read, to be
    set against the rows' dates."""
    labels = [name for name in _COLUMNS_OF_DEALS if name in trades.columns]
    layout = BookRowLayout(trades)
    if not labels or any(layout.row(cells).is_deal() for cells in trades.rows):
        return trades
    if "period" in labels and "first_date" in trades.columns and any(map(periods.is_name, trades.sample_of("period"))):
        labels.remove("period")
    return trades._replace(columns={name: place for name, place in trades.columns.items() if name not in labels})
