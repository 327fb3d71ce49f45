"""The unit that a table of forwards or of past prices states: in their heading, in columns beside them, or by their
signs. Only a book converts it."""

from collections.abc import Sequence

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import written_units
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words
from xlasian.inputs.written_numbers import Money
from xlasian.inputs.written_units import NO_UNIT, Unit

_WORDS_BY_COLUMN = {"currency": {"currency", "ccy", "curr", "crncy"}, "unit": {"unit", "units", "uom"}}


def with_columns_named(quotes: Records) -> Records:
    """A book's table with the unit in the heading of its prices, and with any columns of their currency and unit."""
    columns = dict(quotes.columns)
    for place in quotes.unread():
        words = heading_words(quotes.header[place])
        name = next((name for name, naming in _WORDS_BY_COLUMN.items() if not naming.isdisjoint(words)), None)
        if name and any(map(written_units.of_price, quotes.sample(place))):
            columns.setdefault(name, place)
    _, in_heading = written_units.split(str(quotes.header[columns["price"]]))
    units = {"price": in_heading._replace(every="", multiple=1.0)} if in_heading.is_money else {}
    return quotes._replace(columns=columns, units=units)


def check_not_cents(quotes: Records, vocabulary: Vocabulary) -> None:
    """Refuses a column that is headed as in cents, in a table that nothing will convert."""
    for place in quotes.columns.values():
        spelling = vocabulary.spelling(quotes.header[place])
        if spelling and spelling.unit.in_cents:
            raise BadValue(
                f"{quotes.name} has a column {inputs.shown(quotes.title(place))}, which is in cents: convert its cells "
                f"to the strike's units, and call it {spelling.name}"
            )


def are_stated(quotes: Records) -> bool:
    """Whether any of a table's prices may have a unit."""
    has_columns = not _WORDS_BY_COLUMN.keys().isdisjoint(quotes.columns)
    return bool(quotes.units) or has_columns or any(type(cell) is Money for cell in quotes.sample_of("price"))


def of_rows(label: str, quotes: Records, rows: Sequence[Sequence[object]]) -> Unit:
    """The one unit of the prices in some of a table's rows. Refuses if they differ."""
    prices = (quotes.cell(row, "price") for row in rows)
    stated = {Unit(price.currency) for price in prices if type(price) is Money}
    for name in _WORDS_BY_COLUMN:
        stated.update(written_units.of_price(quotes.cell(row, name)) or NO_UNIT for row in rows)
    unit = quotes.units.get("price", NO_UNIT)
    for other in sorted(stated):
        unit = written_units.agreed(label, unit, other)
    return unit
