"""Frames of every library, labelled lots, numpy's months, and dates as text: each against the same data as lists."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import xlasian
from xlasian import udfs

pytestmark = pytest.mark.filterwarnings("error::xlasian.AsianWarning")

DEAL = {"market": "WTI", "period": "Q2 27", "legs": "70 put", "value_date": "2027-02-04", "forward": 70.0}
DEAL |= {"sigma": 0.3, "r": 0.04, "method": "tw"}
APO = {"value_date": "2027-02-04", "first_date": "2027-02-01", "last_date": "2027-02-28", "forward": 72.0}
APO |= {"K": 72.0, "r": 0.04, "sigma": 0.32, "method": "tw"}
PAST_DAYS = [date(2027, 2, day) for day in (3, 1, 2)]
PAST_PRICES = [74.0, 73.0, 71.5]


def deal(**changes):
    return xlasian.deal(**DEAL | changes)


def apo(**changes):
    return xlasian.apo(**APO | {"past": [73.0, 71.5, 74.0]} | changes)


def rows(columns, *names):
    """The named columns, in that order, as plain rows."""
    return [list(row) for row in zip(*(columns[name] for name in names), strict=True)]


def headed(columns):
    return [list(columns), *rows(columns, *columns)]


def structured(columns):
    return np.rec.fromarrays([np.array(column) for column in columns.values()], names=list(columns))


TABLES = {
    "pandas": pd.DataFrame,
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "arrow": pa.table,
    "batch": pa.record_batch,
    "stream": lambda columns: pa.table(columns).to_reader(),
    "numpy": structured,
}
COLUMNS = {
    "pandas": pd.Series,
    "polars": pl.Series,
    "arrow": pa.array,
    "chunks": lambda cells: pa.chunked_array([cells]),
}
any_table = pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
any_column = pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)

LEGS = {"strike": [60.0, 70.0, 80.0], "type": ["put", "put", "call"], "quantity": [-1, 1, -1]}
CONTRACTS = ["May27", "Jun27", "Jul27", "Aug27"]


@any_table
@pytest.mark.parametrize(
    ("argument", "columns", "order"),
    [
        ("legs", LEGS, ["quantity", "type", "strike"]),
        ("period", {"lots": [5, 10], "period": ["Apr27", "May27"]}, ["period", "lots"]),
        ("period", {"end": [date(2027, 4, 20)], "start": [date(2027, 4, 6)]}, ["start", "end"]),
        ("forward", {"settle": [70.0, 69.0, 68.5, 68.0], "contract": CONTRACTS}, ["contract", "settle"]),
        ("sigma", {"vol": [0.35, 0.33, 0.3, 0.29], "contract": CONTRACTS}, ["contract", "vol"]),
        ("market", {"term": ["averages", "calendar"], "value": ["index", "CME"]}, ["term", "value"]),
    ],
    ids=["legs", "period", "days", "forward", "sigma", "market"],
)
def test_a_deals_tables_are_read_by_name(table, argument, columns, order):
    assert deal(**{argument: table(columns)}) == deal(**{argument: rows(columns, *order)})


@any_table
def test_a_book_is_read_by_name_with_no_word_of_an_index_that_it_lacks(table):
    trades = {"underlying": ["WTI"] * 2, "period": ["Feb27", "Mar27"], "legs": ["70 put", "72 call"], "r": [0.04] * 2}
    trades |= {"value date": [date(2027, 2, 4)] * 2, "method": ["tw"] * 2}
    if table is pd.DataFrame:
        trades["id"] = [1, 2]
    curves = {"price": [70.0, 69.0, 68.0], "contract": ["Mar27", "Apr27", "May27"], "underlying": ["WTI"] * 3}
    past = {"price": PAST_PRICES, "date": PAST_DAYS, "underlying": ["WTI"] * 3}
    vols = {"vol": [0.35, 0.3], "strike": [60.0, 80.0], "label": ["all"] * 2, "underlying": ["WTI"] * 2}
    expected = xlasian.book(*map(headed, (trades, curves, past, vols)))
    assert list(expected["status"]) == ["ok", "ok"]
    pd.testing.assert_frame_equal(xlasian.book(*map(table, (trades, curves, past, vols))), expected)


@any_table
def test_the_tables_of_a_plain_option_are_read_by_name(table):
    fixings = {"weight": [1.0, 3.0], "time": [0.5, 1.0]}
    market = 50, 50, 0.1, 0.4, 1
    assert xlasian.tw(*market, fixings=table(fixings)) == xlasian.tw(*market, fixings=rows(fixings, "time", "weight"))


def test_cells_take_other_frames_too():
    arguments = "2027-02-04", 70, 0.3, 0.04
    as_rows = rows(LEGS, "quantity", "type", "strike")
    expected = xlasian.deal("WTI", "Apr27", as_rows, *arguments)
    assert udfs.ASIAN_DEAL("WTI", "Apr27", pl.DataFrame(LEGS), *arguments) == expected


def test_a_query_is_read_by_name():
    with closing(sqlite3.connect(":memory:")) as database:
        assert deal(legs=database.execute("select 70 as strike, 'put' as type, 1 as quantity")) == deal()


def test_columns_with_default_names_are_read_in_order():
    assert deal(legs=np.array([(1, b"put", 70.0)], dtype="i4,S4,f8")) == deal()
    assert apo(past=pl.DataFrame([PAST_DAYS, PAST_PRICES], orient="col")) == apo()


@any_column
def test_a_column_is_a_list(column):
    assert apo(past=column([73.0, 71.5, 74.0])) == apo()
    assert apo(past={"price": column(PAST_PRICES), "date": column(PAST_DAYS)}) == apo()
    assert deal(lots=column([1, 2, 7])) == deal(lots=[1, 2, 7])
    assert apo(holidays=column([date(2027, 2, 15)])) == apo(holidays="2027-02-15")
    assert list(deal(legs=column(["60 put", "70 put"]))) == [deal(legs="60 put"), deal()]


@any_column
def test_a_null_among_arrays_is_refused_and_not_defaulted(column):
    with pytest.raises(xlasian.OutOfRange, match="q is nan"):
        xlasian.tw(50, 50, 0.1, 0.4, 1, q=column([0.01, None]))


def test_only_pandas_lends_its_labels():
    strikes, vols = [45.0, 55.0], [0.3, 0.4]
    expected = [xlasian.tw(50, strike, 0.1, vol, 1) for strike, vol in zip(strikes, vols, strict=True)]
    assert type(xlasian.tw(50, pl.Series(strikes), 0.1, pa.array(vols), 1)) is np.ndarray
    labelled = xlasian.tw(50, pl.Series(strikes), 0.1, pd.Series(vols, ["a", "b"]), 1)
    assert labelled.to_dict() == dict(zip("ab", expected, strict=True))


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
def test_nulls_zones_and_decimals_come_through(table):
    # At one in the morning in Singapore, it is still the day before in UTC.
    times = [datetime(2027, 2, day, 1, tzinfo=ZoneInfo("Asia/Singapore")) for day in (1, 2, 3, 4)]
    prices = [Decimal("73.0"), Decimal("71.5"), Decimal("74.0"), None]
    assert apo(past=table({"date": [*times, None], "price": [*prices, None]})) == apo()


def test_categories_come_through():
    categorical = pl.DataFrame(LEGS).cast({"type": pl.Categorical})
    encoded = pa.table(LEGS | {"type": pa.array(LEGS["type"]).dictionary_encode()})
    assert deal(legs=categorical) == deal(legs=encoded) == deal(legs=rows(LEGS, "quantity", "type", "strike"))


def test_a_table_that_cannot_be_read_is_refused():
    class Unknown:
        columns, shape = list(LEGS), (3, 3)

        def __array__(self, *arguments, **options):
            return np.array(rows(LEGS, *LEGS), dtype=object)

    with pytest.raises(xlasian.BadValue, match="cannot be read by name"):
        deal(legs=Unknown())
    with pytest.raises(xlasian.BadValue, match=r"LazyFrame.*could not be read.*missing"):
        deal(legs=pl.LazyFrame(LEGS).select("missing"))


def test_no_library_is_imported_for_another():
    script = """if True:
        import sys, numpy, xlasian
        xlasian.tw(50, numpy.array([45, 50]), 0.1, 0.4, 1)
        assert {"pandas", "polars", "pyarrow"}.isdisjoint(sys.modules)
        sys.modules["pyarrow"] = None  # as if it were not installed
        import polars
        xlasian.tw(50, polars.Series([45, 50]), 0.1, 0.4, 1, fixings=polars.DataFrame({"time": [0.5, 1]}))
    """
    subprocess.run([sys.executable, "-c", script], check=True)


SHUFFLED_LOTS = [7, 1, 2]
SHUFFLED_MONTHS = ["2027-06", "2027-04", "2027-05"]


@pytest.mark.parametrize(
    "labels",
    [
        ["Jun27", "Apr27", "May27"],
        ["June", "Apr", "may"],
        [202706, 202704, 202705],
        ["30/06/2027", "01/04/2027", "03/05/2027"],
        pd.PeriodIndex(SHUFFLED_MONTHS, freq="M"),
        pd.to_datetime(SHUFFLED_MONTHS) + pd.offsets.MonthEnd(),
        np.array(SHUFFLED_MONTHS, "datetime64[M]"),
        pd.MultiIndex.from_product([["WTI"], SHUFFLED_MONTHS]),
        pd.MultiIndex.from_product([[2027], [6, 4, 5]]),
    ],
    ids=range(9),
)
def test_lots_keep_their_months(labels):
    lots = pd.Series(SHUFFLED_LOTS, labels)
    assert deal(lots=lots) == deal(lots=lots.to_frame("lots")) == deal(lots=[1, 2, 7]) != deal(lots=SHUFFLED_LOTS)


def test_lots_keep_their_months_in_any_container():
    by_month = dict(zip(SHUFFLED_MONTHS, SHUFFLED_LOTS, strict=True))
    columns = {"lots": SHUFFLED_LOTS, "month": SHUFFLED_MONTHS}
    for lots in by_month, pd.DataFrame([by_month]), columns, pl.DataFrame(columns), pd.DataFrame(columns, [4, 5, 6]):
        assert deal(lots=lots) == deal(lots=[1, 2, 7])


@pytest.mark.parametrize("labels", [[2, 0, 1], [2027, 2028, 2029], ["x", "y", "z"], ["M1", "M2", "M3"]], ids=str)
def test_lots_whose_labels_say_nothing_of_time_stay_in_order(labels):
    assert deal(lots=pd.Series([1, 2, 7], labels)) == deal(lots=[1, 2, 7])


@pytest.mark.parametrize(
    ("period", "lots", "in_order"),
    [
        ("Mar27-Jun27", {"Q2 27": 5, "Mar27": 2}, [2, 5, 5, 5]),
        ("Apr27; Apr27; May27", pd.Series([1, 2, 7], ["Apr27", "Apr27", "May27"]), [1, 2, 7]),
        ("2027-03-10 to 2027-03-31; Apr27", {date(2027, 4, 1): 5, date(2027, 3, 1): 2}, [2, 5]),
        ("2027-03-01 to 2027-03-15; 2027-03-16 to 2027-03-31", {"2027-03-31": 5, "2027-03-01": 2}, [2, 5]),
        ("one average over Q2 27; Jul27", {"Jul27": 5, "2027-04-01 to 2027-06-30": 2}, [2, 5]),
    ],
    ids=["strip", "repeated", "balance", "halves", "as reported"],
)
def test_lots_are_matched_to_periods_of_any_length(period, lots, in_order):
    assert deal(period=period, lots=lots) == deal(period=period, lots=in_order)


@pytest.mark.parametrize(
    ("labels", "reason"),
    [
        (["May27", "Jun27", "Jul27"], "nothing for Apr27"),
        (["Apr27"], "nothing for May27"),
        (["Apr27", "May27", "Jun27", "Jul27"], "Jul27, which is not among the periods"),
        (["May27", "Q2 27"], "both May27 and Q2 27"),
        (["Apr27", "May27", "total"], "the label 'total'"),
        (["CLK27", "CLM27", "CLN27"], "the label 'CLK27'"),
    ],
)
def test_lots_for_other_months_are_refused(labels, reason):
    with pytest.raises(xlasian.BadValue, match=reason):
        deal(lots=pd.Series(1, labels))


def test_a_month_of_numpy_is_a_month():
    february = np.datetime64("2027-02")
    assert apo(first_date=february, last_date=february) == apo()
    assert apo(last_date=np.array([february])).tolist() == [apo()]
    months = np.arange("2027-04", "2027-07", dtype="datetime64[M]")
    assert deal(period=months).tolist() == [deal(period=name) for name in ("Apr27", "May27", "Jun27")]
    assert deal(period=months[::2].reshape(1, 2)) == deal(period=[["Apr27", "Jun27"]])


def test_a_column_of_numpys_months_labels_a_curve():
    months = np.arange("2027-05", "2027-09", dtype="datetime64[M]")
    prices = [70.0, 69.0, 68.5, 68.0]
    columns = {"month": months, "price": prices}
    expected = deal(forward=dict(zip(CONTRACTS, prices, strict=True)))
    as_objects = pd.Series(prices, pd.Index(list(months), dtype=object))
    for forward in columns, structured(columns), dict(zip(months, prices, strict=True)), as_objects:
        assert deal(forward=forward) == expected


@pytest.mark.parametrize(
    ("span", "name"),
    [
        (np.datetime64("2028"), "Cal28"),
        (np.datetime64("2027-04", "3M"), "Q2 27"),
        (pd.Period("2028", "Y"), "Cal28"),
        (pd.Period("2027Q2"), "Q2 27"),
        (pd.Period("2028Q1", "Q-MAR"), "Q2 27"),
        (pd.Period("2028", "Y-JUN"), "Jul27-Jun28"),
    ],
    ids=repr,
)
def test_a_quarter_or_a_year_is_its_months(span, name):
    index = {"market": {"averages": "index"}, "period": name}
    assert deal(period=span) == deal(period=name)
    assert deal(**index, forward={span: 71.0}, lots={span: 2}) == deal(**index, forward={name: 71.0})


@pytest.mark.parametrize("unit", "WMY")
def test_a_span_is_no_day(unit):
    with pytest.raises(xlasian.BadValue, match="not a date"):
        apo(value_date=np.datetime64("2027-02-04", unit))


def test_a_week_is_no_period():
    with pytest.raises(xlasian.BadValue, match="period is"):
        deal(period=np.datetime64("2027-04-01", "W"))


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y"])
def test_a_frames_dates_settle_their_own_order(form):
    days = [f"{day:{form}}" for day in (*PAST_DAYS, date(2027, 1, 29))]
    columns = {"date": days, "price": [*PAST_PRICES, 70.0]}
    frame = pd.DataFrame(columns)
    series = frame.set_index("date")["price"]
    for past in frame, frame.astype({"date": "category"}), series, pd.concat({"WTI": series}), pl.DataFrame(columns):
        assert apo(past=past) == apo()
    assert frame.to_dict("list") == columns
    assert list(series.index) == days


def test_one_column_settles_another_but_not_the_ids():
    trades = {"id": ["1.2.10", "1.13.10"], "first date": ["01/03/2027"] * 2, "last date": ["31/03/2027", "09/04/2027"]}
    trades |= {"value date": ["04/02/2027"] * 2, "forward": [70] * 2, "K": [70] * 2, "r": [0.04] * 2, "vol": [0.3] * 2}
    plain = {"first date": ["2027-03-01"] * 2, "last date": ["2027-03-31", "2027-04-09"]}
    plain["value date"] = ["2027-02-04"] * 2
    expected = xlasian.book(headed(trades | plain))
    assert list(expected["status"]) == ["ok", "ok"]
    pd.testing.assert_frame_equal(xlasian.book(pd.DataFrame(trades)), expected)


def test_strikes_are_no_dates():
    legs = [[1, "call fly", "10/11/12"], [1, "call fly", "11/13/15"]]
    assert deal(legs=pd.DataFrame(legs), forward=12) == deal(legs=legs, forward=12)


@pytest.mark.parametrize("others", [[], ["28/01/2027", "01/29/2027"]], ids=["no evidence", "both ways"])
def test_dates_that_nothing_settles_are_refused_with_advice_for_python(others):
    frame = pd.DataFrame({"date": ["01/02/2027", *others], "price": 70.0})
    for past in frame, frame.set_index("date")["price"]:
        with pytest.raises(xlasian.BadValue, match=r"2027-02-01 or 2027-01-02.*pandas\.to_datetime"):
            apo(past=past)


def test_an_unsettled_date_spoils_only_its_own_trade():
    trades = pd.DataFrame({"id": ["a", "b"], "value date": ["04/02/2027", "2027-02-04"], "underlying": "WTI"})
    trades = trades.assign(period="Apr27", legs="70 put", forward=70, vol=0.3, r=0.04)
    spoilt, sound = xlasian.book(trades)["status"]
    assert "pandas.to_datetime" in spoilt
    assert sound == "ok"
