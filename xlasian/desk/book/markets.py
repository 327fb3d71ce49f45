"""A book's curves, past prices and smiles, by underlying."""

from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any, NamedTuple

from xlasian import inputs
from xlasian.desk.quotes import smile_tables, smiles, tables, vendors
from xlasian.errors import AsianError, BadValue
from xlasian.inputs import is_blank, notes, table
from xlasian.inputs.table import Records

_NAMES_SHOWN = 5


class ByUnderlying:
    """Each underlying's rows are read when first wanted, so that a fault spoils only its own trades."""

    def __init__(self, name: str, records: Records | None, trades: Records) -> None:
        self.name = name
        self.groups = _grouped(name, records, trades) if records else {}
        self._attempt = cache(self._read)

    def find(self, underlying: str, columns: int | None, read: inputs.Reader[Any]) -> Any:
        """So many columns of its rows, or all, as read; None if it has none."""
        if isinstance(found := self._attempt(underlying, columns, read), AsianError):
            raise found.with_traceback(None)
        return found

    def lacks(self, underlying: Any) -> str:
        others = f", only for {', '.join(list(self.groups)[:_NAMES_SHOWN])}" if self.groups else ""
        return f"{self.name} has no rows for {inputs.shown(underlying)}{others}"

    def _read(self, underlying: str, columns: int | None, read: inputs.Reader[Any]) -> Any:
        if underlying not in self.groups:
            return None
        try:
            label = f"{self.name} of {underlying}" if underlying else self.name
            return read(label, [row[:columns] for row in self.groups[underlying]])
        except AsianError as error:
            return error


class BookMarkets(NamedTuple):
    curves: ByUnderlying
    past: ByUnderlying
    vols: ByUnderlying

    def fill(self, arguments: dict[str, Any], underlying: str, read_curve: inputs.Reader[Any]) -> None:
        """What a row leaves blank. Its own sigma comes before its smile, and that before its curve's vols."""
        if arguments["sigma"] is None and self.vols.groups:
            arguments["sigma"] = self.vols.find(underlying, None, smiles.of_quotes)
        if arguments["forward"] is None:
            arguments["forward"] = self.curves.find(underlying, 3 if arguments["sigma"] is None else 2, read_curve)
        if arguments["past"] is None:
            arguments["past"] = self.past.find(underlying, 2, tables.dated_past)


_text_key = lru_cache(1024)(table.key)


def key_of(underlying: Any) -> str:
    if is_blank(underlying):
        return ""
    return _text_key(underlying) if type(underlying) is str else table.key(underlying)


def _grouped(name: str, records: Records, trades: Records) -> dict[str, inputs.Rows]:
    rows = smile_tables.quotes(records) if name == "vols" else vendors.in_order(records)
    place = trades.columns.get("underlying")
    given = [None] if place is None else {str(row[place]): row[place] for row in trades.rows}.values()
    named = {key_of(cell) for cell in given if not inputs.error_code(cell)}
    if "underlying" not in records.columns:
        return {_owner(name, records, named): rows} if rows else {}
    groups: dict[str, inputs.Rows] = {}
    for row, cells in zip(records.rows, rows, strict=True):
        if is_blank(underlying := row[records.columns["underlying"]]):
            raise BadValue(f"{name} has a row with no underlying: fill it in")
        groups.setdefault(table.key(underlying), []).append(cells)
    # Unseen, a row whose name is mistyped would leave its days to the next contract.
    alike = [each for each in groups if each not in named and _is_like(each, named)]
    notes.ignored(name, "underlying", list(map(inputs.shown, alike[:_NAMES_SHOWN])))
    return groups


def _is_like(name: str, others: set[str]) -> bool:
    return any(other and other in name for other in others) or bool(get_close_matches(name[:40], others, 1))


def _owner(name: str, records: Records, named: set[str]) -> str:
    """Of a table of dates and prices alone: the underlying that heads its prices, or else the book's only one."""
    if "price" in records.columns and (heading := key_of(records.header[records.columns["price"]])) in named:
        return heading
    if len(named) > 1:
        several = " and ".join(sorted(each or "a blank" for each in named)[:_NAMES_SHOWN])
        kind = "prices" if "price" in records.columns else "vols"
        raise BadValue(f"{name} does not say whose {kind} it has, and trades has {several}: add an underlying column")
    return min(named, default="")
