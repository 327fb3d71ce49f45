"""A table of trades, read a row at a time into what ASIAN_PRICE or ASIAN_APO would price."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from xlasian import reading
from xlasian.errors import AsianError, BadValue
from xlasian.functions import dated, desk, prices, textbook  # noqa: F401  (a row is read by their definitions)
from xlasian.functions.definition import DEFINITIONS, Definition, Parameter
from xlasian.market import tables
from xlasian.pricing.valuation import Valuation
from xlasian.reading import is_blank, table
from xlasian.reading.table import Records

DATED, IN_YEARS = DEFINITIONS["ASIAN_APO"], DEFINITIONS["ASIAN_PRICE"]
_OWN = "id", "quantity", "quote", "underlying"
_DATES = "value_date", "first_date", "last_date"  # any of which makes a row dated
COLUMNS = {
    "trades": (*dict.fromkeys(("id", "K", "sigma", *DATED.positions, *IN_YEARS.positions, *_OWN)),),
    "curves": ("underlying", "date", "price", "vol"),
    "past": ("underlying", "date", "price"),
}
_REMEMBERED = 1024  # distinct cells of a column

Lookup = Callable[[str, int], Any]  # from an underlying and a count of columns, to its rows as read


class Entry(NamedTuple):
    quantity: float
    valuation: Valuation
    quote: float | None


def read_table(name: str, value: Any) -> Records | None:
    return table.records(name, value, COLUMNS[name], needed=0 if name == "trades" else 3)


def _grouped(name: str, records: Records) -> dict[str, reading.Rows]:
    groups: dict[str, reading.Rows] = {}
    for row in records.rows:
        table.check_width(row, records.width)
        underlying, *cells = (row[records.columns[column]] for column in COLUMNS[name] if column in records.columns)
        if is_blank(underlying):
            raise BadValue(f"{name} has a row with no underlying: fill it in")
        groups.setdefault(table.key(underlying), []).append(cells)
    return groups


def _by_underlying(name: str, records: Records | None, read: reading.Reader) -> Lookup:
    """Gives so many columns of an underlying's rows, read when first wanted: a fault spoils only its trades."""
    groups = _grouped(name, records) if records else {}

    @cache
    def attempt(underlying: str, columns: int) -> Any:
        if underlying not in groups:
            return None
        try:
            return read(f"{name} of {underlying}", [row[:columns] for row in groups[underlying]])
        except AsianError as error:
            return error

    def find(underlying: str, columns: int) -> Any:
        if isinstance(found := attempt(underlying, columns), AsianError):
            raise found.with_traceback(None)
        return found

    return find


class _Reader:
    """Reads rows as the arguments of one function. A column repeats itself, so its cells are remembered as read."""

    def __init__(self, definition: Definition, other: Definition, columns: Mapping[str, int]) -> None:
        self.kind = "with" if definition is DATED else "without"
        self.defaults = {each.name: each.default for each in definition.parameters}
        self.required = [each for each in definition.parameters if each.required]
        self.columns = [
            (each.name, columns[each.name], lru_cache(_REMEMBERED, typed=True)(partial(_argument, each)))
            for each in definition.parameters
            if each.name in columns
        ]
        self.foreign = [
            (each, columns[each.name])
            for each in other.parameters
            if each.name in columns and each.name not in definition.positions
        ]

    def given(self, row: Sequence[Any]) -> dict[str, Any]:
        """With None for a blank that has no default. A column of the other kind of row may hold its own default."""
        for each, position in self.foreign:
            if not is_blank(cell := row[position]) and each.value(cell) != each.default:
                raise BadValue(
                    f"{each.name} is {reading.shown(cell)}, which a row {self.kind} dates cannot use: leave it blank"
                )
        arguments = self.defaults.copy()
        try:
            for name, position, read in self.columns:
                cell = row[position]
                arguments[name] = read(cell) if cell.__hash__ else read.__wrapped__(cell)  # a list, from Python
        except AsianError:
            for name, position, _ in self.columns:
                reading.pass_error(name, row[position])
            raise
        return arguments

    def complete(self, arguments: dict[str, Any]) -> dict[str, Any]:
        for each in self.required:
            if arguments[each.name] is None:
                each.value(None)  # which refuses it
        return arguments


def _argument(parameter: Parameter, cell: Any) -> Any:
    if is_blank(cell):
        return parameter.default
    return parameter.value(reading.literal(cell) if type(cell) is str and cell[0] in "{[" else cell)


class TradeRows:
    def __init__(self, trades: Records, curves: Records | None, past: Records | None) -> None:
        self.trades = trades
        self.own = {name: position for name, position in trades.columns.items() if name in _OWN and name != "id"}
        self.dates = [position for name, position in trades.columns.items() if name in _DATES]
        self.dated = _Reader(DATED, IN_YEARS, trades.columns)
        self.in_years = _Reader(IN_YEARS, DATED, trades.columns)
        self.curves = _by_underlying("curves", curves, tables.curve)
        self.past = _by_underlying("past", past, tables.dated_past)

    def label(self, number: int) -> Any:
        """The row's id, or else its number from 1."""
        cell = self.trades.rows[number][self.trades.columns["id"]] if "id" in self.trades.columns else None
        if is_blank(cell):
            return number + 1
        return cell if type(cell) in (int, float) else str(cell).strip()

    def entry(self, number: int) -> Entry:
        row = self.trades.rows[number]
        table.check_width(row, self.trades.width)
        own = {name: row[position] for name, position in self.own.items() if not is_blank(row[position])}
        quantity = reading.number("quantity", own["quantity"]) if "quantity" in own else 1.0
        quote = reading.number("quote", own["quote"]) if "quote" in own else None
        for position in self.dates:
            if not is_blank(row[position]):
                return Entry(quantity, self._dated(row, own.get("underlying")), quote)
        return Entry(quantity, self._in_years(row), quote)

    def _dated(self, row: Sequence[Any], underlying: Any) -> Valuation:
        arguments = self.dated.given(row)
        if underlying is not None:
            key = table.key(underlying)
            if arguments["forward"] is None:  # a trade's own sigma comes before its curve's vols
                arguments["forward"] = self.curves(key, 3 if arguments["sigma"] is None else 2)
            if arguments["forward"] is None:
                raise BadValue(
                    f"curves has no rows for {reading.shown(underlying)}: add them, or give the row a forward"
                )
            if arguments["past"] is None:
                arguments["past"] = self.past(key, 2)
        return dated.valuation(**self.dated.complete(arguments))

    def _in_years(self, row: Sequence[Any]) -> Valuation:
        arguments = self.in_years.complete(self.in_years.given(row))
        return textbook.contract(**arguments).valuation(arguments["method"])
