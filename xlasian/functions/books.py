"""The definition of ASIAN_BOOK, which prices a whole table of trades."""

from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table
from xlasian.calling.worksheet import worksheet
from xlasian.core.cost import Cost
from xlasian.core.job import Job, without_garbage_collection
from xlasian.desk.book.book_pricing import Book
from xlasian.desk.book.reading import read_table
from xlasian.desk.book.results import RESULTS
from xlasian.inputs import frames, notes
from xlasian.inputs.table import Records


def _read_trades(name: str, value: object) -> Records | None:
    """The table of trades; None if it is blank. Notes a frame whose index the results would not line up with."""
    with without_garbage_collection():
        trades = read_table(name, value)
    if trades and "id" not in trades.columns and _has_own_index(value, len(trades.rows)):
        notes.add(
            "trades has no id, so its results are numbered from 1, and would not line up with its index in assign or "
            "join. To keep that index, pass trades.assign(id=trades.index)."
        )
    return trades


def _has_own_index(value: object, row_count: int) -> bool:
    """Whether a value was given as a frame whose index is anything but the numbers from 1 to `row_count`."""
    if not frames.is_frame(value) or frames.is_converted(value):
        return False
    return frames.row_labels(value) != list(range(1, row_count + 1))


Trades = Annotated[
    Records,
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


@worksheet
def book(trades: Trades, curves: Curves = None, past: PastRows = None, vols: SmileQuotes = None) -> Job[Table]:
    """Prices a table of trades. Spills a header and a row for each: id, price, value, delta, gamma, vega, theta, rho,
    implied vol and status.

    `price` is per unit; `value` and the Greeks are for the whole `quantity`. A bad row gets its reason in `status` and
    spoils no other. ASIAN_WHY on the result names the columns that were not read.
    [Books](books.md) has the rest.

    Examples:
        =INDEX(ASIAN_BOOK({"spot","strike","rate","vol","T","quantity";100,100,0.05,0.3,1,10}),2,3)  ->  79.45629
    """
    whole_book = Book(trades, curves, past, vols)
    cost = Cost(whole_book.seconds())
    if not cost.fits:
        raise cost.refusal(f"the {whole_book.row_count:,} rows of trades", "split them, or run: xlasian book")

    def run() -> Table:
        with without_garbage_collection():
            return Table(RESULTS, [result.cells() for result in whole_book.results()])

    return Job(run, cost)
