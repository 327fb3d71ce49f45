"""Tables of forwards and of past prices, with their columns as exchanges and vendors name them."""

from typing import Any

from xlasian import inputs
from xlasian.errors import BadValue
from xlasian.inputs import Rows, dates, is_blank, months, notes, table
from xlasian.inputs.headers import Spelling, Vocabulary
from xlasian.inputs.table import Records
from xlasian.inputs.words import heading_words

_UNDERLYING = "> commodity > product > market|asset > symbol|ticker|root|instrument|security|series|name"
_PRICE = (
    "> settle|settlement|settle price|settlement price|px settle|settles|fixing price|prices"
    "> close|closing price|close/last|px last|forward|fwd|forward price|swap|swap price|fixing|f|futures price"
    "> last|last price|mid|px mid|px|value|spot|index|adj close"
)
# A column with one of these words is no settlement price, even where it is the only column that could be.
_NO_PRICE = {
    *("open", "opening", "high", "low", "bid", "ask", "offer", "prior", "prev", "previous"),
    *("change", "chg", "net", "diff", "return"),
    *("volume", "vol", "volatility", "sigma", "oi", "interest", "turnover", "weight"),
}
_OWN = "trade date|as of date|vol.|volume|open|high|low|change|prior settle|prev settle|previous close|currency|update"

_CONTRACT = (
    "> expiry|expiry date|expiration|expiration date|last trade date|last trading day|last trade|ltd"
    "|maturity|maturity date|prompt|prompt date|dates"
    "> month|contract month|delivery month|delivery|delivery date|period > contract|label|tenor|code|contract code"
)
_VOL = "sigma|volatility > vols|implied vol|implied volatility|atm vol|atm|iv"

CURVES = Vocabulary(
    {
        "underlying": _UNDERLYING,
        "date": _CONTRACT,
        "price": _PRICE,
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
        "price": f"{_PRICE}|fixings|past|past prices",
    },
    priced=["price"],
    labels=["underlying"],
    own=_OWN,
)


def has_header(rows: Rows) -> bool:
    return bool(rows) and not any(map(_is_value, rows[0]))


def records(label: str, value: Any, vocabulary: Vocabulary, by_underlying: bool = False) -> Records | None:
    """With no header, the columns are the vocabulary's in order, or a date and a price."""
    rows = table.filled_rows(label, value)
    if not rows:
        return None
    count, top = table.header_at(rows, vocabulary)
    if count < 2:
        top = next((place for place, row in enumerate(rows) if any(map(_is_value, row))), len(rows)) - 1
        if top < 0 or _is_title(rows, top):
            return _by_position(label, inputs.trimmed(rows[top + 1 :], keep=3), vocabulary, by_underlying)
    found = table.below(label, rows, top)
    columns = vocabulary.columns(label, found.header, as_of(found, vocabulary))
    found = table.with_columns(found, columns | _unnamed(found._replace(columns=columns)))
    symbols = found.cells(found.columns["underlying"]) if "underlying" in found.columns else [None]
    if "date" not in found.columns and all(map(months.coded, symbols)):
        found.columns["date"] = found.columns.pop("underlying")  # a symbol such as CLH7 names its contract
    if vocabulary is VOLS and "vol" not in found.columns:
        raise _lacks(label, "vol", found)
    if vocabulary is not VOLS and "price" not in found.columns:
        found = _with_series(label, found)
    if "date" not in found.columns and (by_underlying or len(found.header) > 1):
        raise _lacks(label, "date", found)
    notes.ignored(label, "column", [found.title(place) for place in found.unread()])
    return found


def in_order(found: Records) -> Rows:
    """Rows of date, price and vol, as far as the table has them."""
    places = [found.columns[name] for name in ("date", "price", "vol") if name in found.columns]
    for row in found.rows:
        found.check_width(row)
    return [[row[place] for place in places] for row in found.rows]


def _is_value(cell: Any) -> bool:
    """Whether a cell is plainly no part of a header."""
    if not isinstance(cell, str):
        return cell is not None
    has_no_letter = any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell))
    return has_no_letter or _is_moment(cell) or bool(inputs.error_code(cell))


def _is_moment(cell: Any) -> bool:
    return dates.is_date(cell) or dates.is_serial(cell) or bool(months.named(cell))


def _is_title(rows: Rows, top: int) -> bool:
    """One cell of text above rows of several."""
    named = [cell for cell in rows[top] if not is_blank(cell)]
    return len(named) == 1 and named[0] is rows[top][0] and len(rows[top]) > 1 and top + 1 < len(rows)


def _by_position(label: str, rows: Rows, vocabulary: Vocabulary, by_underlying: bool) -> Records:
    is_pairs = all((_is_moment(row[0]) or months.coded(row[0])) and all(map(is_blank, row[2:])) for row in rows)
    most = vocabulary.names if by_underlying and not is_pairs else vocabulary.names[1:]
    names = ["date", "price"] if is_pairs else most[: len(rows[0])]
    if "price" not in names[: len(rows[0])] or (len(rows[0]) > len(most) and not is_pairs):
        raise BadValue(f"{label} has no header row: name its columns, such as {', '.join(most)}")
    return Records({name: place for place, name in enumerate(names)}, rows, names)


def as_of(found: Records, vocabulary: Vocabulary) -> dict[int, Spelling | None]:
    """Beside a column of expiries, a `date` that never changes is the day on which the curve was taken."""
    spellings = enumerate(map(vocabulary.spelling, found.header))
    dated = sorted((each.rank, place) for place, each in spellings if each and each.name == "date")
    if vocabulary not in (CURVES, SMILES) or len(dated) < 2:
        return {}
    first, second = (set(map(str, found.cells(place))) for _, place in dated[:2])
    return {dated[0][1]: None} if len(first) == 1 < len(second) else {}


def _unnamed(found: Records) -> dict[str, int]:
    """Columns that their cells name: an index saved with no header, and the dates in a table of two columns."""
    columns: dict[str, int] = {}
    for place in found.unread():
        first = next(found.cells(place), None)
        if _is_moment(first) or (len(found.header) == 2 and is_blank(found.header[place]) and isinstance(first, str)):
            if is_blank(found.header[place]) or len(found.header) == 2:
                columns.setdefault("date", place)
        elif is_blank(found.header[place]) and isinstance(first, str) and not _is_value(first):
            columns.setdefault("underlying", place)
    return {name: place for name, place in columns.items() if name not in found.columns}


def _with_series(label: str, found: Records) -> Records:
    """Where no column is called a price, one that is named for an underlying is that underlying's prices."""
    series = [
        place
        for place in found.unread()
        if not is_blank(found.header[place]) and _NO_PRICE.isdisjoint(heading_words(found.header[place]))
    ]
    if not series or list(found.columns) != ["date"]:
        raise _lacks(label, "price", found)
    if len(found.header) == 2:
        notes.add(f"{label} has no column called price, so {found.title(series[0])} is read as one.")
        return found._replace(columns={**found.columns, "price": series[0]})
    notes.ignored(label, "column", [found.title(place) for place in found.unread() if place not in series])
    for row in found.rows:
        found.check_width(row)
    date = found.columns["date"]
    rows = [[found.header[place], row[date], row[place]] for place in series for row in found.rows]
    return Records({"underlying": 0, "date": 1, "price": 2}, rows, ["underlying", "date", "price"])


def _lacks(label: str, name: str, found: Records) -> BadValue:
    titles = ", ".join(found.title(place) for place in range(len(found.header)))
    return BadValue(f"{label} has no {name} column among {titles[:150]}: add one, or rename the one that is")
