"""Tables of forwards and of past prices, with their columns as exchanges and vendors name them.

In every vocabulary here, the column called `date` may also hold months, strips or contracts' codes.
"""

from xlasian import inputs
from xlasian.desk.quotes import date_columns, labels, price_units, quoted_rows, strips
from xlasian.errors import BadValue
from xlasian.inputs import Rows, is_blank, months, notes, price_marks, table
from xlasian.inputs.as_of_dates import AS_OF, MONTH
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words

# A column's spellings are parted by |. Those after a > give way to those before it.
_UNDERLYING = "> commodity > product > market|asset > symbol|ticker|root|instrument|security|series|name"
_PRICE = (
    "> settle|settlement|settle price|settlement price|px settle|settles|fixing price|prices"
    "> close|closing price|close/last|px last|forward|fwd|forward price|swap|swap price|fixing|f|futures price"
    "> last|last price|mid|px mid|px|value|spot|index|adj close"
)
_LATEST = "latest|latest price"  # Barchart's, for the last trade or else the settlement
# A column with one of these words is no settlement price, even where it is the only column that could be.
_NOT_PRICE_WORDS = {
    *("open", "opening", "high", "low", "bid", "ask", "offer", "prior", "prev", "previous"),
    *("change", "chg", "net", "diff", "return"),
    *("volume", "vol", "volatility", "sigma", "oi", "interest", "turnover", "weight"),
}
# Vendors' other columns, which are no misspellings of ours.
_OWN = "trade date|as of date|vol.|volume|open|high|low|change|prior settle|prev settle|previous close|currency|update"
_CONTRACT = (
    "> expiry|expiry date|expiration|expiration date|last trade date|last trading day|last trade|ltd"
    "|maturity|maturity date|prompt|prompt date|dates"
    "> month|contract month|delivery month|delivery|delivery date|period > contract|label|tenor|code|contract code"
    "> strip"
)
_VOL = "sigma|volatility > vols|implied vol|implied volatility|atm vol|atm|iv"

CURVES = Vocabulary(
    {
        "underlying": _UNDERLYING,
        "date": _CONTRACT,
        "price": f"{_PRICE} > {_LATEST}",
        "vol": _VOL,
    },
    priced=["price"],
    labels=["underlying"],
    own=_OWN,
)
VOLS = Vocabulary({"underlying": _UNDERLYING, "date": _CONTRACT, "vol": _VOL})
SMILES = Vocabulary(
    {
        "underlying": _UNDERLYING,
        "date": _CONTRACT,
        "strike": "k|strikes|strike price",
        "moneyness": "k/f",
        "call delta": ">",
        "put delta": ">",
        "delta": "deltas",
        "point": "> strike or delta|strike/delta|delta or strike|delta/strike|pillar|bucket|node",
        "vol": _VOL,
    },
    priced=["strike"],
    labels=["underlying"],
    own=_OWN,
)
PAST = Vocabulary(
    {
        "underlying": _UNDERLYING,
        "date": "> trade date|fixing date|pricing date|price date|settlement date|settle date|observation date|dates"
        "> day|as of|as of date|time|timestamp|datetime",
        "price": f"{_PRICE}|fixings|past|past prices > {_LATEST}",
    },
    priced=["price"],
    labels=["underlying"],
    own=_OWN,
)

_NAMES_IN_HEADER = 2  # by which a row is known for the header, whatever lies above it
_LONGEST_TITLES = 150  # letters, so that a reason stays short


def has_header(rows: Rows) -> bool:
    """Whether the first row could be a header, as it has no number, date or error."""
    return bool(rows) and not any(map(_is_value, rows[0]))


def has_header_below_title(rows: Rows, vocabulary: Vocabulary) -> bool:
    """Whether the rows start with words that label nothing, such as Trade date, and have a header further down."""
    return _starts_with_words(rows[0]) and table.header_at(rows, vocabulary).name_count >= _NAMES_IN_HEADER


def without_footer(label: str, rows: Rows) -> Rows:
    """Rows that have no header, without their sums and remarks if they end in one."""
    if len(rows) < 2 or len(rows[0]) < 2 or not _starts_with_words(rows[-1]):
        return rows
    return table.with_columns(Records({}, rows, header=[], name=label), {}).rows or rows


def _starts_with_words(row: list[object]) -> bool:
    """Whether a row's first cell is text, but no date, month, code or strip."""
    return isinstance(row[0], str) and labels.in_cell(row[0]) is None


def records(label: str, value: object, vocabulary: Vocabulary, by_underlying: bool = False) -> Records | None:
    """Reads a table of prices or of vols; None if it is blank. Refuses one that lacks a column which it needs.

    A book's table is `by_underlying`: it must have dates, and with no header it may start with its underlyings.
    """
    rows = table.nonblank_rows(label, value)
    if not rows:
        return None
    name_count, top = table.header_at(rows, vocabulary)
    if name_count < _NAMES_IN_HEADER:
        first_of_values = next((place for place, row in enumerate(rows) if any(map(_is_value, row))), len(rows))
        top = first_of_values - 1
        if first_of_values == 0 or _is_title(rows, top):
            return _by_position(label, without_footer(label, rows[first_of_values:]), vocabulary, by_underlying)

    quotes = _with_columns_named(label, table.below(label, rows, top), vocabulary)
    if vocabulary is VOLS:
        if "vol" not in quotes.columns:
            raise _lacks(label, "vol", quotes)
    elif "price" not in quotes.columns:
        quotes = _with_series_as_prices(label, quotes)
    if "date" not in quotes.columns and (by_underlying or len(quotes.header) > 1):
        raise _lacks(label, "date", quotes)
    if by_underlying:
        quotes = price_units.with_columns_named(quotes)
    else:
        price_units.check_not_cents(quotes, vocabulary)
    quotes.note_unread(label)
    return quotes


def in_order(quotes: Records) -> Rows:
    """Rows of date, price and vol, as far as the table has them. Refuses a row that is wider than its header."""
    places = [quotes.columns[name] for name in ("date", "price", "vol") if name in quotes.columns]
    for row in quotes.rows:
        quotes.check_width(row)
    return [[row[place] for place in places] for row in quotes.rows]


def named_columns(label: str, quotes: Records, vocabulary: Vocabulary) -> dict[str, int]:
    """The place of each column that its heading names, or in a table of forwards or vols that its dates do."""
    settled = {} if vocabulary is PAST else date_columns.settled(quotes, vocabulary)
    return vocabulary.columns(label, quotes.header, settled)


def _is_value(cell: object) -> bool:
    """Whether a cell is plainly no part of a header: a number, a date, a month or an Excel error."""
    if not isinstance(cell, str):
        return cell is not None
    is_like_number = any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell))
    is_like_number = is_like_number or _is_marked_price(cell)
    return is_like_number or months.is_day_or_month(cell) or bool(inputs.error_code(cell))


def _is_marked_price(cell: object) -> bool:
    """Whether a cell is a price such as 70.40s. With no decimals it may be a heading, such as the delta 25P."""
    price = price_marks.marked(cell)
    return price is not None and not price.figure.isdecimal()


def _is_title(rows: Rows, place: int) -> bool:
    """Whether a row has only its first cell filled, though the table is wider, and has rows below it."""
    row = rows[place]
    filled_places = [column for column, cell in enumerate(row) if not is_blank(cell)]
    return filled_places == [0] and len(row) > 1 and place + 1 < len(rows)


def _by_position(label: str, rows: Rows, vocabulary: Vocabulary, by_underlying: bool) -> Records:
    """The table of rows that have no header. Their columns are a date and a price, or else the vocabulary's in order.
    Refuses too few columns to reach a price, and more than there are names for."""
    rows = quoted_rows.without_cash(label, rows, label_place=0)
    rows = inputs.trimmed(rows, keep=3)  # an underlying, a date, and a price even if none is filled in
    width = len(rows[0])
    are_pairs = all(map(_is_date_and_price, rows))
    all_names = vocabulary.names
    if are_pairs or not by_underlying:
        all_names = [name for name in all_names if name != "underlying"]
    names = ["date", "price"] if are_pairs else all_names[:width]
    is_too_wide = width > len(all_names) and not are_pairs
    if is_too_wide or "price" not in names[:width]:
        raise BadValue(f"{label} has no header row: name its columns, such as {', '.join(all_names)}")
    return table.headed(names, rows)


def _is_date_and_price(row: list[object]) -> bool:
    """Whether a row starts with a date, a month, a strip or a code, and has nothing beyond its second cell."""
    return bool(_is_day_or_period(row[0]) or months.coded(row[0])) and all(map(is_blank, row[2:]))


def _is_day_or_period(cell: object) -> bool:
    """Whether a cell looks like a date, a month or a strip of months."""
    return months.is_day_or_month(cell) or strips.named(cell) is not None


def _with_columns_named(label: str, quotes: Records, vocabulary: Vocabulary) -> Records:
    """The table with its columns named: by their headings, or failing those by their cells."""
    by_heading = named_columns(label, quotes, vocabulary)
    by_cells = _named_by_cells(quotes._replace(columns=by_heading))
    quotes = table.with_columns(quotes, by_heading | by_cells)
    if vocabulary is not PAST:
        quotes = _without_cash(quotes)
    columns = quotes.columns
    if (
        "date" not in columns
        and "underlying" in columns
        and all(map(months.coded, quotes.cells(columns["underlying"])))
    ):
        columns["date"] = columns.pop("underlying")  # a symbol such as CLH7 names its contract
    return quotes


def _without_cash(quotes: Records) -> Records:
    """A table of futures without any row for cash."""
    symbol_place = quotes.columns.get("underlying")
    label_place = quotes.columns.get("date", symbol_place)
    if label_place is None:
        return quotes
    return quotes._replace(rows=quoted_rows.without_cash(quotes.name, quotes.rows, label_place, symbol_place))


def _named_by_cells(quotes: Records) -> dict[str, int]:
    """The places of the dates and the underlyings that no heading names, but that their first cells show: an index that
    was saved with no heading, or the dates in a table of two columns."""
    has_two_columns = len(quotes.header) == 2
    columns: dict[str, int] = {}
    for place in quotes.unread():
        first = next(quotes.cells(place), None)
        is_unheaded = is_blank(quotes.header[place])
        is_unheaded_text = is_unheaded and isinstance(first, str)
        if _is_day_or_period(first) and (is_unheaded or has_two_columns):
            columns.setdefault("date", place)
        elif is_unheaded_text and has_two_columns:
            columns.setdefault("date", place)  # such as contracts' codes
        elif is_unheaded_text and not _is_value(first):
            columns.setdefault("underlying", place)
    return {name: place for name, place in columns.items() if name not in quotes.columns}


def _with_series_as_prices(label: str, quotes: Records) -> Records:
    """A table that has dates but no column called a price, with each other column read as the prices of the underlying
    that heads it. Refuses if there is no such column, or if any but the dates is known."""
    series_places = [
        place
        for place in quotes.unread()
        if not is_blank(heading := quotes.header[place]) and _NOT_PRICE_WORDS.isdisjoint(heading_words(heading))
    ]
    if not series_places or quotes.columns.keys() - {AS_OF, MONTH} != {"date"}:
        raise _lacks(label, "price", quotes)
    if len(quotes.header) == len(quotes.columns) + 1:
        [price_place] = series_places
        notes.add(f"{label} has no column called price, so {quotes.title(price_place)} is read as one.")
        return quotes._replace(columns={**quotes.columns, "price": price_place})

    notes.ignored(label, "column", [quotes.title(place) for place in quotes.unread() if place not in series_places])
    for row in quotes.rows:
        quotes.check_width(row)
    shared_places = quotes.columns.values()
    rows = [
        [quotes.header[place], row[place], *(row[shared] for shared in shared_places)]
        for place in series_places
        for row in quotes.rows
    ]
    return table.headed(["underlying", "price", *quotes.columns], rows)._replace(was_wide=True)


def _lacks(label: str, name: str, quotes: Records) -> BadValue:
    """The refusal of a table that has no column for this name."""
    titles = ", ".join(quotes.title(place) for place in range(len(quotes.header)))[:_LONGEST_TITLES]
    return BadValue(f"{label} has no {name} column among {titles}: add one, or rename the one that is")
