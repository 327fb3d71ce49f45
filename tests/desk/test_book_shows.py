"""A book's value date and rate, what it shows, and the command's options for them."""

import csv
import io
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

import xlasian
from tests.support.hedge_book import CURVES, PRICES, RATE, TODAY, VOL, book, result
from xlasian.cli import book_output
from xlasian.cli.commands import app
from xlasian.desk.book.book_pricing import Book
from xlasian.desk.book.reading import read_table
from xlasian.desk.book.row_arguments import BookDefaults
from xlasian.desk.book.showing import BookOutput

ROWS = [
    {"Structure": "63/83 collar", "Lots": 50},
    {"Product": "CL", "Period": "May27", "Structure": "80 call", "Lots": -20},
    {"Product": "ULSD", "Period": "May27", "Structure": "2.2 put", "Lots": 7},
]
IN_CAD = {"Structure": "88 put", "Lots": 10, "Forward (CAD)": 96, "Vol": VOL}


def records(cells):
    header, *rows = cells
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_books_rate_and_date_serve_only_the_rows_that_have_none():
    rows = [{"S": 100, "K": 100, "vol": 0.3, "expiry": "2027-12-21", "r": rate} for rate in (None, 0.0)]
    prices = xlasian.book(rows, value_date=TODAY, r="5%")["price"].tolist()
    assert prices == [xlasian.price(100, 100, rate, 0.3, 1) for rate in (0.05, 0)]
    assert result(ROWS[0], r=None)[1].startswith("r is blank")
    assert result(ROWS[0] | {"Value date": "2026-12-22"})[1].startswith("value_date is 2026-12-22, but the book's")


def test_the_hedge_is_the_sum_of_the_deals_own_in_lots():
    expected = Counter()
    for row in ROWS:
        market = {"CL": "WTI"}.get(row.get("Product"), row.get("Product", "WTI"))
        terms = market, row.get("Period", "Q2 27"), row["Structure"], TODAY, PRICES[market], VOL, RATE
        hedge = xlasian.deal(*terms, lots=row["Lots"], show="hedge")["lots"]
        expected.update({(market, contract): lots for contract, lots in hedge.items()})
    hedge = records(book(*ROWS, show="hedge"))
    assert {(row["underlying"], row["contract"]): row["lots"] for row in hedge} == pytest.approx(dict(expected))
    assert {(row["lot size"], row["status"]) for row in hedge} == {(1000, "ok"), (42_000, "ok")}


def test_a_row_with_a_spot_is_hedged_in_units_of_it():
    row = {"S": 100, "K": 100, "vol": 0.3, "T": 1, "r": 0.05, "qty": 10}
    [hedge] = xlasian.book([row], show="hedge").to_dict("records")
    delta = xlasian.greeks(100, 100, 0.05, 0.3, 1)["value"]["delta"]
    assert (hedge["contract"], hedge["lots"]) == ("spot or forward", pytest.approx(-10 * delta))


def test_totals_are_by_underlying_and_never_add_two_currencies():
    collar, call, put, canadian = records(book(*ROWS, IN_CAD))
    totals = records(book(*ROWS, IN_CAD, show="totals"))
    assert [(row["underlying"], row["currency"], row["unit"]) for row in totals] == [
        ("WTI", "USD", "bbl"),
        ("WTI", "CAD", "bbl"),
        ("ULSD", "USD", "gal"),
    ]
    for figure in "value", "delta", "gamma", "vega", "theta", "rho":
        expected = [collar[figure] + call[figure], canadian[figure], put[figure]]
        assert [row[figure] for row in totals] == pytest.approx(expected)


def test_a_terminal_has_a_total_for_each_currency():
    trades = read_table("trades", [{"Product": "WTI", "Period": "Q2 27"} | row for row in (ROWS[0], IN_CAD)])
    results = Book(trades, read_table("curves", CURVES), defaults=BookDefaults(46_377, RATE)).results(hedged=True)
    lines = list(book_output.of_results(results, BookOutput.TRADES).terminal_lines(200))
    totals = [line.split()[1:6] for line in lines if line.startswith("Total")]
    assert totals == [
        [f"{code},", "1", "of", "2", f"{row.value:,.2f}"] for code, row in zip(("USD", "CAD"), results, strict=True)
    ]


@pytest.mark.parametrize("show", ["hedge", "totals"])
def test_a_sum_says_if_a_row_is_missing_from_it_or_doubted(show):
    bad_rows = ROWS[1] | {"Structure": "call"}, ROWS[2] | {"State": "void"}, {"Product": "Jet", "Structure": "9 put"}
    statuses = {row["underlying"]: row["status"] for row in records(book(ROWS[0], *bad_rows, show=show))}
    assert statuses["WTI"].startswith("incomplete: 1 row is not priced. The first is 2: ")
    assert statuses["ULSD"].startswith("ok, but 1 row is doubted. The first is 3: State is 'void'")
    assert statuses["Jet"].startswith("incomplete")


def test_terms_describe_every_kind_of_row():
    option = {"Product": None, "Period": None, "Strike": 75, "Vol": 0.3, "Qty": -10}
    in_years = option | {"Spot": 72, "T": 0.5, "Fixings": 6, "Style": "American"}
    by_date = option | {"Product": "Oil", "Start": "2027-03-10", "End": "2027-04-09", "Forward": 70, "Type": "P"}
    rows = book(in_years | {"Type": "C"}, by_date, {"Structure": "collar"}, show="terms")[1:]
    assert [row[1:8] for row in rows[:2]] == [
        [
            *("sell", "10 units", "an option, on the row's own terms", "from 0 to 0.5 years, 6 fixings"),
            *("75 call (American)", "a spot of 72, from the row", "0.3, from the row"),
        ],
        [
            *("sell", "10 units", "Oil, on the row's own terms", "one average from 2027-03-10 to 2027-04-09"),
            *("75 put", "a swap price of 70, from the row", "0.3, from the row"),
        ],
    ]
    assert rows[2][1:-1] == [""] * 8
    assert "legs" in rows[2][-1]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text("Product,Period,Floor,Col G\nWTI,Q2 27,63,500\n")
    Path("curves.csv").write_text("\n".join(",".join(map(str, row)) for row in CURVES))
    command = f"book t.csv --curves curves.csv --value-date {TODAY} --rate 4%"
    return lambda options="": CliRunner().invoke(app, f"{command} {options}")


def test_a_doubt_is_on_standard_error_and_fails_only_a_strict_run(run):
    assert (run().exit_code, run("--strict").exit_code, run("--strict --show terms").exit_code) == (0, 1, 1)
    assert "1 of 1 rows are doubted. The first is 1: ok, but Col G is '500'" in run().stderr


@pytest.mark.parametrize("show", list(BookOutput))
def test_the_command_shows_what_the_function_does(run, show):
    columns = Path(__file__).parent / "saved" / "columns-4.csv"
    done = run(f"--columns '{columns}' --show {show} --strict")
    cells = book({"Floor": 63, "Daily volume": 500}, show=show)
    assert done.exit_code == 0
    assert list(csv.reader(io.StringIO(done.stdout))) == [list(map(str, row)) for row in cells]
    run(f"--columns '{columns}' --show {show} -o out.xlsx")
    header, first, *_ = openpyxl.load_workbook("out.xlsx").active.values
    assert (list(header), first[2]) == (cells[0], pytest.approx(cells[1][2]))


def test_the_file_of_columns_is_never_overwritten(run):
    Path("columns.csv").write_text("Col G,lots")
    assert "also an input" in run("--columns columns.csv -o columns.csv").stderr
