"""A book's curves, past prices and smiles, by underlying."""

from collections.abc import Collection
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache, partial
from typing import TypeVar

from xlasian import inputs
from xlasian.core.history import History
from xlasian.core.job import or_error
from xlasian.desk.book.cell_contents import numbers_in
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS, RowArguments
from xlasian.desk.conventions import market_names
from xlasian.desk.quotes import as_of, past_prices, price_units, quoted_rows, smile_tables, smiles, tables, vendors
from xlasian.desk.quotes.quote_table import vols_beside
from xlasian.desk.quotes.quoted_rows import QuotedRow, QuotedRows
from xlasian.errors import AsianError, BadValue
from xlasian.inputs import Rows, is_blank, months, notes, table
from xlasian.inputs.table import Records
from xlasian.inputs.written_units import NO_UNIT, Unit

_NAMES_SHOWN = 5  # of underlyings, in a reason or a note
_LETTERS_COMPARED = 40  # of a name, in looking for one like it
# How many of a table's columns are read, from the left and without its underlying.
_DATE_AND_PRICE = 2
_DATE_PRICE_AND_VOL = 3
_ALL_COLUMNS = None

UnderlyingData = TypeVar("UnderlyingData")

_key_of_text = lru_cache(REMEMBERED_CELLS)(table.underlying_key)


def underlying_key(cell: object) -> str:
    """The name by which a trade's underlying is matched with its market data; "" for a blank."""
    if is_blank(cell):
        return ""
    return _key_of_text(cell) if type(cell) is str else table.underlying_key(cell)


def _matching_key(key: str, table_keys: Collection[str]) -> str | None:
    """The one of a table's keys that serves an underlying: its own, or else the only other name of the same prices."""
    if key in table_keys:
        return key
    named = market_names.product(key)
    other_names = [other for other in table_keys if named and market_names.product(other) == named]
    return other_names[0] if len(other_names) == 1 else None


class ByUnderlying:
    """One table of market data. Each underlying's rows are read when they are first wanted, so that a fault in them
    spoils only its own trades."""

    def __init__(self, name: str, records: Records | None, trades: Records) -> None:
        self._name = name
        self._was_wide = records is not None and records.was_wide
        self.rows_by_key = _grouped(name, records, trades) if records else {}
        self.serving_key = cache(partial(_matching_key, table_keys=self.rows_by_key))
        self._trades = trades
        self._remembered = cache(self._read_or_refusal)
        self.stray_key = cache(self._find_stray_key)
        self.units = _units_by_key(name, records) if records and price_units.are_stated(records) else {}

    def read(self, key: str, width: int | None, reader: inputs.Reader[UnderlyingData]) -> UnderlyingData | None:
        """What the reader makes of the first `width` columns of an underlying's rows; None if it has no rows."""
        outcome: UnderlyingData | AsianError | None = self._remembered(key, width, reader)  # type: ignore[assignment]
        if isinstance(outcome, AsianError):
            raise outcome.with_traceback(None)
        return outcome

    @cached_property
    def lacks_prices(self) -> bool:
        """Whether the table has rows, but none for any trade, as when a heading for prices is taken for an
        underlying."""
        return bool(self.rows_by_key) and self._served_keys <= {None}

    def says_it_lacks(self, underlying: object) -> str:
        """The part of a reason that says that the table has no rows for this underlying, and whose rows it has."""
        lack = f"{self._name} has no rows for {inputs.shown(underlying)}"
        others = ", ".join(list(self.rows_by_key)[:_NAMES_SHOWN])
        if self._was_wide:
            return f"{self._name} has no column headed price, settle or {inputs.shown(underlying)}, only {others}"
        return f"{lack}, only for {others}" if others else lack

    def _find_stray_key(self, traded_key: str) -> str | None:
        """A key that looks like an underlying's, and has fewer rows and none of their labels, as a mistyped row would;
        or None."""
        key = self.serving_key(traded_key)
        if not key:
            return None
        labels = {str(row.cells[0]) for row in self.rows_by_key[key]}
        for other, rows in self.rows_by_key.items():
            fills_gaps = len(rows) <= len(labels) and labels.isdisjoint(str(row.cells[0]) for row in rows)
            if fills_gaps and other not in self._served_keys and _is_like_any(other, {key}):
                return other
        return None

    @cached_property
    def _served_keys(self) -> set[str | None]:
        return set(map(self.serving_key, _traded_keys(self._trades)))

    def unit(self, traded_key: str) -> Unit:
        """The unit that the table states for an underlying's prices. Refuses if its rows differ in that."""
        key = self.serving_key(traded_key)
        unit = NO_UNIT if key is None else self.units.get(key, self.units.get("", NO_UNIT))
        if isinstance(unit, AsianError):
            raise unit.with_traceback(None)
        return unit

    def _read_or_refusal(self, traded_key: str, width: int | None, reader: inputs.Reader[object]) -> object:
        key = self.serving_key(traded_key)
        if key is None:
            return None
        label = f"{self._name} of {key}" if key else self._name
        return or_error(lambda: reader(label, QuotedRows(self.rows_by_key[key]).narrowed(width)))


def _units_by_key(name: str, records: Records) -> dict[str, Unit | AsianError]:
    """The unit of each underlying's prices, or its refusal; and by "" that of the whole table."""
    rows_by_key: dict[str, Rows] = {"": records.rows}
    for row in records.rows:
        if key := underlying_key(records.cell(row, "underlying")):
            rows_by_key.setdefault(key, []).append(row)
    return {key: or_error(partial(price_units.of_rows, name, records, rows)) for key, rows in rows_by_key.items()}


def _past_prices(name: str, quoted: QuotedRows) -> History:
    """Reads an underlying's rows of date and price."""
    return past_prices.or_unfound(name, tables.dated_past(name, quoted.cells()))


class BookMarkets:
    """The three tables of market data that a book's trades share."""

    def __init__(self, trades: Records, curves: Records | None, past: Records | None, vols: Records | None) -> None:
        self._curves = ByUnderlying("curves", curves, trades)
        self._past = ByUnderlying("past", past, trades)
        self._vols = ByUnderlying("vols", vols, trades)
        self.has_smiles = bool(self._vols.rows_by_key)
        self._has_smile = cache(self._finds_smile)
        self._past_of = cache(self._read_past)
        self._first_price_of = cache(self._find_first_price)
        self.state_units = bool(self._curves.units or self._past.units)

    def fill_blanks(
        self, arguments: RowArguments, key: str, value_date: int, read_curve: inputs.Reader[object]
    ) -> None:
        """Puts an underlying's data in place of a blank sigma, forward or past, as it stood on the value date. A
        row's own sigma comes before its smile, and that before its curve's vols."""
        arguments["forward"] = as_of.on(value_date, arguments["forward"])
        if arguments["sigma"] is None and self._has_smile(key):
            is_under_own_name = key in self._vols.rows_by_key
            if is_under_own_name or not vols_beside(arguments["forward"]):
                arguments["sigma"] = self._vols.read(key, _ALL_COLUMNS, smiles.of_rows)
        arguments["sigma"] = as_of.on(value_date, arguments["sigma"])
        if arguments["forward"] is None:
            width = _DATE_PRICE_AND_VOL if arguments["sigma"] is None else _DATE_AND_PRICE
            arguments["forward"] = as_of.on(value_date, self._curves.read(key, width, read_curve))
            if stray_key := self._curves.stray_key(key):  # whose days would pass unseen to the next contract
                evidence = f"curves has rows for {inputs.shown(stray_key)}, which are not used but may be its own"
                notes.doubt(evidence, "correct that name, or take them out")
        if arguments["past"] is None:
            arguments["past"] = self._past_of(key)

    def _read_past(self, key: str) -> History | None:
        """An underlying's past prices; None if it has none, unless no trade's prices can be found in the table."""
        history = self._past.read(key, _DATE_AND_PRICE, _past_prices)
        if history is None and self._past.lacks_prices:
            return past_prices.unfound(self._past.says_it_lacks(key))
        return history

    def curve_unit(self, underlying: object) -> Unit:
        return self._curves.unit(underlying_key(underlying))

    def past_unit(self, underlying: object) -> Unit:
        return self._past.unit(underlying_key(underlying))

    def first_price(self, underlying: object) -> list[float]:
        """The numbers that the first price in an underlying's curve could be; none if it has no curve."""
        return self._first_price_of(underlying_key(underlying))

    def _find_first_price(self, key: str) -> list[float]:
        serving_key = self._curves.serving_key(key)
        rows = [] if serving_key is None else self._curves.rows_by_key[serving_key]
        return next(filter(any, (numbers_in(row.cells[_DATE_AND_PRICE - 1]) for row in rows)), [])

    def has_smile_for(self, underlying: object) -> bool:
        return self._has_smile(underlying_key(underlying))

    def _finds_smile(self, key: str) -> bool:
        """Whether an underlying has a smile. Vols in the curve of its own name come before a smile of another name."""
        if key in self._vols.rows_by_key:
            return True
        curve_vols = (cell for row in self._curves.rows_by_key.get(key, []) for cell in row.cells[_DATE_AND_PRICE:])
        return self._vols.serving_key(key) is not None and all(map(inputs.is_no_price, curve_vols))

    def missing_curve(self, underlying: object) -> BadValue:
        """The refusal of a row that has no forward, and whose underlying has no curve."""
        return BadValue(f"{self._curves.says_it_lacks(underlying)}: add them, or give the row a forward")

    def missing_vols(self, underlying: object) -> BadValue:
        """The refusal of a deal that has no sigma, and whose underlying has neither a smile nor vols in its curve."""
        no_smile = f", and {self._vols.says_it_lacks(underlying)}" if self.has_smiles else ""
        return BadValue(f"sigma is blank{no_smile}: enter a volatility, or give curves a column of vols")


def _grouped(name: str, records: Records, trades: Records) -> dict[str, list[QuotedRow]]:
    """A table's rows, in their readers' order of columns, by the key of their underlying. Notes any underlying that
    looks like a misspelling of a traded one: unseen, a mistyped row would leave its days to the next contract."""
    cells = smile_tables.quotes(records) if name == "vols" else vendors.in_order(records)
    rows = quoted_rows.of_records(records, cells)
    traded_keys = _traded_keys(trades)
    if "underlying" not in records.columns:
        return {_sole_key(name, records, traded_keys): rows} if rows else {}

    rows_by_key: dict[str, list[QuotedRow]] = {}
    for record, row in zip(records.rows, rows, strict=True):
        underlying = record[records.columns["underlying"]]
        if is_blank(underlying):
            raise BadValue(f"{name} has a row with no underlying: fill it in")
        rows_by_key.setdefault(table.underlying_key(underlying), []).append(row)

    if name != "past" and not records.was_wide and traded_keys.isdisjoint(rows_by_key):
        rows_by_key = _by_root(rows_by_key)
    used_keys = {_matching_key(key, rows_by_key) for key in traded_keys}
    misspelt = [key for key in rows_by_key if key not in used_keys and _is_like_any(key, traded_keys)]
    notes.ignored(name, "underlying", list(map(inputs.shown, misspelt[:_NAMES_SHOWN])))
    return rows_by_key


def _by_root(rows_by_key: dict[str, list[QuotedRow]]) -> dict[str, list[QuotedRow]]:
    """Rows that are each under a contract's code, such as CLK27, put together under its root. Any others are left."""
    roots = {key: code.root.casefold() for key in rows_by_key if (code := months.coded(key)) and code.root}
    if len(roots) < len(rows_by_key):
        return rows_by_key
    rows_by_root: dict[str, list[QuotedRow]] = {}
    for key, rows in rows_by_key.items():
        rows_by_root.setdefault(roots[key], []).extend(rows)
    return rows_by_root


def _traded_keys(trades: Records) -> set[str]:
    """The keys of the trades' underlyings, with "" if any trade names none."""
    place = trades.columns.get("underlying")
    if place is None:
        return {""}
    distinct_cells = {str(row[place]): row[place] for row in trades.rows}.values()  # by text, as a cell may be a list
    return {underlying_key(cell) for cell in distinct_cells if not inputs.error_code(cell)}


def _is_like_any(key: str, traded_keys: set[str]) -> bool:
    """Whether a key contains one of the traded keys, or is spelt nearly as one is."""
    if any(traded and traded in key for traded in traded_keys):
        return True
    return bool(get_close_matches(key[:_LETTERS_COMPARED], traded_keys, n=1))


def _sole_key(name: str, records: Records, traded_keys: set[str]) -> str:
    """The key for a table with no column of underlyings: the one that heads its prices, or else the book's only one."""
    has_prices = "price" in records.columns
    if has_prices:
        heading_key = underlying_key(records.header[records.columns["price"]])
        if heading_key in traded_keys:
            return heading_key
        if other_names := [key for key in traded_keys if _matching_key(key, [heading_key])]:
            return min(other_names)
    first_key = min(traded_keys, default="")
    if any(_matching_key(key, [first_key]) is None for key in traded_keys):
        traded = " and ".join(sorted(key or "a blank" for key in traded_keys)[:_NAMES_SHOWN])
        contents = "prices" if has_prices else "vols"
        raise BadValue(
            f"{name} does not say whose {contents} it has, and trades has {traded}: add an underlying column"
        )
    return first_key
