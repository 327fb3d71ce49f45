"""A book's rows by name, the order in which their faults are met, and the results that hold them."""

import pytest

from xlasian.desk.book.book_pricing import Book
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.reading import read_table
from xlasian.desk.book.row import BookRowLayout
from xlasian.errors import PassedError
from xlasian.inputs.table import Records

MARKET = {"value_date": "2027-02-04", "forward": 72.0, "sigma": 0.3, "r": 0.04}
ROWS = {
    "spot": {"S": 72.0, "K": 75.0, "sigma": 0.3, "r": 0.04, "T": 1.0},
    "dated": MARKET | {"first_date": "Mar27", "K": 75.0},
    "deal": MARKET | {"underlying": "WTI", "period": "Mar27", "K": 75.0},
}
FAULTS_IN_ORDER = {"Barrier": 84.0, "quantity": "many", "r": "high", "side": "both"}


def result(row):
    [only] = Book(read_table("trades", [row])).results()
    return only


def test_every_field_of_a_row_is_filled_by_some_column():
    names = [*TRADES.names, *(TRADES.spelling(words).name for words in ("floor", "bbl/d", "bbl/month"))]
    row = BookRowLayout(Records({name: place for place, name in enumerate(names)}, [], names)).row(names)
    assert None not in row
    assert (row.spot, row.strike, row.lot_size) == ("S", "K", "lot_size")


@pytest.mark.parametrize("row", ROWS.values(), ids=ROWS)
def test_a_row_with_several_faults_reports_that_of_the_earliest_step(row):
    faults = dict(FAULTS_IN_ORDER)
    for column in FAULTS_IN_ORDER:
        assert result(row | faults).status().startswith(f"{column} is ")
        del faults[column]


def test_a_failed_row_holds_its_error_but_nothing_that_led_to_it():
    error = result(ROWS["dated"] | {"K": "high", "sigma": "#N/A"}).error
    assert (type(error), error.code) == (PassedError, "#N/A")
    assert (error.__traceback__, error.__context__) == (None, None)
