"""One row of a table of trades with its cells by name, and which kind of trade it holds."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlasian.desk.deal import deal_legs
from xlasian.inputs import is_blank, is_no_price
from xlasian.inputs.table import Records

# The first that a row has is its size, and the others must agree.
SIZE_COLUMNS = "quantity", "volume", "lots", "notional", "volume_per_day", "volume_per_month"
STRIKE_COLUMNS = "sold_put", "floor", "ceiling", "call_strike", "sold_call", "bought_call", "fixed_price"
_LETTERS_OF_A_DASH = " $€£-–—"  # as an accountant writes it, such as "$ —"


class BookRow(NamedTuple):
    """A row's cells, not yet read. A field is None if its cell is blank, or if the table has no such column."""

    cells: Sequence[object]  # the whole row, for what is read by its place

    # What is traded
    strikes: Mapping[str, object] | None = None  # those in a hedge table's columns, by the column
    underlying: object = None
    market: object = None
    legs: object = None
    strike: object = None
    call_put: object = None
    style: object = None
    strike_type: object = None
    average: object = None

    # When
    value_date: object = None
    period: object = None
    year: object = None  # of a period that leaves it out
    first_date: object = None
    last_date: object = None
    expiry_date: object = None
    pay_date: object = None
    holidays: object = None
    strip: object = None

    # What it is valued on
    spot: object = None
    forward: object = None
    sigma: object = None
    r: object = None
    q: object = None
    past: object = None
    correlation: object = None
    model: object = None
    method: object = None
    quote: object = None

    # How much is held
    side: object = None
    quantity: object = None
    volume: object = None
    lots: object = None
    notional: object = None
    volume_per_day: object = None
    volume_per_month: object = None
    lot_size: object = None

    # In what units
    unit: object = None
    price_unit: object = None
    currency: object = None

    def is_deal(self) -> bool:
        """Whether the row is priced as ASIAN_DEAL would price it. A period is only a label beside a spot or the row's
        own dates, and so is a structure beside a strike."""
        if self.spot is not None:
            return False
        if self.strikes and self.strike is None:
            return True
        if self.first_date is None:
            return self.period is not None
        return self.strike is None and deal_legs.is_whole_structure(self.legs)

    def is_dated(self) -> bool:
        """Whether a row that is no deal is priced as ASIAN_APO would price it, and not as ASIAN_PRICE would. With a
        spot and no days to average over, a value date and an expiry only give T."""
        if self.first_date is not None or self.last_date is not None:
            return True
        if self.spot is not None:
            return False
        return self.value_date is not None or self.expiry_date is not None or self.forward is not None

    def underlying_or_market(self) -> object:
        """The cell that names the row's underlying, for which its market may stand."""
        return self.market if self.underlying is None else self.underlying


_FIELDS_BY_COLUMN = {"S": "spot", "K": "strike"}  # every other field has its column's name


def is_dash(cell: object) -> bool:
    """Whether a cell is a blank, or stands for one."""
    return is_no_price(cell) or not str(cell).strip(_LETTERS_OF_A_DASH)


class BookRowLayout:
    """Where one table has each field of a `BookRow`."""

    def __init__(self, trades: Records) -> None:
        places = {_FIELDS_BY_COLUMN.get(column, column): place for column, place in trades.columns.items()}
        self._places = [(position, places[field]) for position, field in enumerate(BookRow._fields) if field in places]
        self._strike_places = {name: places[name] for name in STRIKE_COLUMNS if name in places}
        self._blank_fields: list[object] = list(BookRow._field_defaults.values())

    def row(self, cells: Sequence[object]) -> BookRow:
        """These cells by name. Fields are set by position, which is quicker than by keyword."""
        fields = [cells, *self._blank_fields]
        for position, place in self._places:
            cell = cells[place]
            if type(cell) is float or not is_blank(cell):  # most are numbers, and a number is never blank
                fields[position] = cell
        row = BookRow._make(fields)
        return row._replace(strikes=self._strikes(row)) if self._strike_places else row

    def _strikes(self, row: BookRow) -> dict[str, object] | None:
        """The cells of a hedge table's strikes that give one. A dash gives none; nor does 0, unless the row names its
        model, under which a strike may be 0."""
        cells = {name: row.cells[place] for name, place in self._strike_places.items()}
        given = {name: cell for name, cell in cells.items() if not is_dash(cell)}
        if row.model is None:
            given = {name: cell for name, cell in given.items() if cell not in (0, "0")}
        return given or None
