"""The definition of ASIAN_BOOK, which prices a whole table of trades."""

from typing import Annotated, NamedTuple

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.cost import Cost
from xlasian.core.job import Job, without_garbage_collection
from xlasian.desk.book import declared_columns, row_terms, showing
from xlasian.desk.book.book_pricing import Book
from xlasian.desk.book.declared_columns import NONE_DECLARED, DeclaredColumns
from xlasian.desk.book.reading import read_table
from xlasian.desk.book.row_arguments import BookDefaults
from xlasian.desk.book.showing import BookOutput
from xlasian.inputs import Rows, dates, frames, notes, rate, table
from xlasian.inputs.table import Records


class GivenTrades(NamedTuple):
    """A table of trades whose columns are yet to be named, since `columns` bears on that."""

    rows: Rows
    row_labels: list[object] | None  # if it was given as a frame that has one


def _read_trades(name: str, value: object) -> GivenTrades | None:
    """The rows of the trades; None if they are blank."""
    with without_garbage_collection():
        rows = table.nonblank_rows(name, value)
    index = frames.row_labels(value) if frames.is_frame(value) and not frames.is_converted(value) else None
    return GivenTrades(rows, index) if rows else None


def _named(given: GivenTrades, declared: DeclaredColumns | None) -> Records:
    """The table of trades. Notes a frame whose index the results would not line up with."""
    trades = read_table("trades", given.rows, declared or NONE_DECLARED)
    assert trades
    if "id" not in trades.columns and given.row_labels not in (None, list(range(1, len(trades.rows) + 1))):
        notes.add(
            "trades has no id, so its results are numbered from 1, and would not line up with its index in assign or "
            "join. To keep that index, pass trades.assign(id=trades.index)."
        )
    return trades


Trades = Annotated[
    GivenTrades,
    Argument(
        _read_trades,
        "A table with a header row. Columns are arguments of ASIAN_PRICE or ASIAN_APO, or spot, strike, vol, rate and "
        "type; id, side, quantity (or lots and lot size), quote and underlying; and for a deal, period and legs.",
        takes_range=True,
    ),
]
Curves = Annotated[
    Records | None,
    Argument(
        read_table, "Rows of underlying, date (or, for a deal, contract), price and optionally vol.", takes_range=True
    ),
]
PastRows = Annotated[
    Records | None,
    Argument(
        read_table, "Rows of underlying, date and price; with one underlying, of date and price.", takes_range=True
    ),
]
SmileQuotes = Annotated[
    Records | None,
    Argument(
        read_table,
        "Smiles, for the trades with no vol of their own: rows of underlying, label (as in curves, or all), strike or "
        "delta (25P, ATM, 25RR), and vol.",
        takes_range=True,
    ),
]

BookDate = Annotated[int | None, Argument(dates.day, "The value date of the rows that have none.")]
BookRate = Annotated[float | None, Argument(rate, "The interest rate of the rows that have none: 0.04 or 4%.")]
Columns = Annotated[
    DeclaredColumns | None,
    Argument(
        declared_columns.read,
        "Two columns: a header of the trades, and one of our names (strike, sold put, volume per day) or ignore.",
        takes_range=True,
    ),
]
BookShow = Annotated[
    BookOutput,
    Argument(
        showing.SHOWS,
        "trades (default); terms: each row in words, as it was understood; hedge: lots to trade, by underlying and "
        "contract; totals: value and Greeks by underlying.",
    ),
]


@worksheet
def book(
    trades: Trades,
    curves: Curves = None,
    past: PastRows = None,
    vols: SmileQuotes = None,
    value_date: BookDate = None,
    r: BookRate = None,
    columns: Columns = None,
    show: BookShow = BookOutput.TRADES,
) -> Job[Table]:
    """Prices a table of trades. Spills a header and a row for each: id, price, value, delta, gamma, vega, theta, rho,
    implied vol and status.

    `price` is per unit; `value` and the Greeks are for the whole `quantity`. A bad row gets its reason in `status` and
    spoils no other. So does a doubt, such as that of a column which is not read but may matter. ASIAN_WHY on the result
    names the columns that were not read.
    [Books](books.md) and [their columns](columns.md) have the rest.

    Examples:
        =INDEX(ASIAN_BOOK({"spot","strike","rate","vol","T","quantity";100,100,0.05,0.3,1,10}),2,3)  ->  79.45629
    """
    is_hedged = show is BookOutput.HEDGE
    with without_garbage_collection():
        whole_book = Book(_named(trades, columns), curves, past, vols, BookDefaults(value_date, r))
        cost = Cost(whole_book.seconds(is_hedged))
    if not cost.fits:
        raise cost.refusal(f"the {whole_book.row_count:,} rows of trades", "split them, or run: xlasian book")

    def run() -> Table:
        with without_garbage_collection():
            if show is BookOutput.TERMS:
                return row_terms.table(whole_book.terms())
            return showing.table(whole_book.results(is_hedged), show)

    return Job(run, cost)
