"""Workbooks as desks save them, and a book's results for people."""

import csv
import io
import re
import signal
import subprocess
import sys
import tracemalloc
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from typer.testing import CliRunner

import xlasian
from xlasian.cli import book_output, terminal
from xlasian.cli.commands import app
from xlasian.desk.book import loading
from xlasian.desk.book.book_pricing import Book
from xlasian.desk.book.results import FailedRow
from xlasian.desk.book.showing import BookOutput
from xlasian.errors import OutOfRange

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = ["id", "value_date", "first_date", "last_date", "forward", "K", "sigma", "r", "type"]
ROW = ["T1", datetime(2027, 2, 4), datetime(2027, 3, 1), datetime(2027, 3, 31), 72, 75, 0.32, 0.04, "put"]


def put():
    return xlasian.apo(*ROW[1:6], 0.04, 0.32, "put")


def run(*arguments):
    """The prices, and what was said."""
    done = CliRunner().invoke(app, ["book", *map(str, arguments)])
    prices = [row["price"] for row in csv.DictReader(io.StringIO(done.stdout))]
    return [price if price.startswith("#") else float(price) for price in prices], done.stderr


@pytest.fixture
def saved(tmp_path):
    """Saves a sheet of these rows, once it has been changed."""

    def save(change, rows=(HEADER, ROW)):
        book = openpyxl.Workbook()
        book.active.title = "Trades"
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return save


def test_merged_cells_are_filled_but_a_title_and_a_total_are_not_trades(saved):
    def merge(sheet):
        for area in "A1:I1", "I3:I4", "B3:B4", "C4:D4", "A5:D5":
            sheet.merge_cells(area)

    path = saved(merge, [["Oil book"], HEADER, ROW, [*ROW[:2], "Mar27", *ROW[3:]], ["Total"]])
    assert run(path) == ([put(), put()], "")


@pytest.mark.parametrize("code", ["mmm-yy", "[$-de-DE]mmmm\\ yyyy;@", 'yyyy" and "mm'])
def test_a_cell_formatted_as_a_month_is_that_month(saved, code):
    def as_months(sheet):
        for row in sheet["B2:D3"]:
            for cell in row:
                cell.number_format = code

    rows = [HEADER, [*ROW[:3], ROW[2], *ROW[4:]], [*ROW[:3], datetime(2027, 3, 15), *ROW[4:]]]
    prices, said = run(saved(as_months, rows))
    assert (prices, "that day or the whole month" in said) == ([put(), "#VALUE!"], True)


def test_sheets_and_columns_that_are_not_read_are_named(saved):
    def add(sheet):
        sheet["J1"], sheet["J2"] = "Counterparty", "=A2"
        sheet.parent.copy_worksheet(sheet)
        sheet.parent.create_sheet("Empty")
        notes = sheet.parent.create_sheet("Notes")
        notes["GZ1"], notes.sheet_state = "=1+1", "hidden"

    prices, said = run(saved(add))
    assert prices == [put()]
    assert [line.rpartition(": ")[2] for line in said.splitlines()] == ["Counterparty.", "Trades Copy, Notes."]


@pytest.mark.parametrize("stored", [0, 0.04])
def test_a_zero_that_a_writer_stored_for_a_formula_is_refused(tmp_path, stored):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", HEADER)
        sheet.write_row("A2", ROW)
        sheet.write_formula("H2", "=4/100", value=stored)
    prices, said = run(path)
    assert (prices, "formula in Sheet1!H2 that was never calculated" in said) == ([put()] if stored else [], not stored)


def test_value_date_serves_the_rows_that_have_none_and_overrides_no_other(tmp_path):
    rows = [f",{day},Mar27,Mar27,72,75,0.32,0.04,put" for day in ("", "2027-02-04", "2027-02-05")]
    (path := tmp_path / "t.csv").write_text("\n".join([",".join(HEADER), *rows]))
    assert run(path, "--value-date", "04/02/2027", "--dates", "day-first")[0] == [put(), put(), "#VALUE!"]
    assert "could be 2027-02-04 or 2027-04-02" in run(path, "--value-date", "04/02/2027")[1]
    assert "--value-date" in run(path)[1]


def test_formatted_cells_far_to_the_right_are_no_columns(saved):
    def pad(sheet):
        for row in range(1, 3000):
            sheet.cell(row, 16384).number_format = "0.00"

    assert run(saved(pad)) == ([put()], "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "reason"),
    [("1,2\n", "over 200,000 rows"), ("12," * 20 + "\n", "over 200,000 rows"), ("12,", "200 columns")],
)
def test_a_file_too_large_is_refused_before_its_cells_are_kept(tmp_path, line, reason):
    size = 13_000_000
    (path := tmp_path / "t.csv").write_text("S,K" + ",x" * 18 + "\n" + line * (size // len(line)))
    tracemalloc.start()
    said, (_, peak) = run(path)[1], tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (reason in said, peak < 6 * size) == (True, True)


@pytest.fixture(scope="module")
def results():
    tables = loading.load(
        {name: EXAMPLES / f"{name}.csv" for name in ("trades", "curves", "past")}, loading.FileHints()
    )
    return Book(**tables).results(hedged=True)


def test_a_workbook_has_formats_a_frozen_header_totals_and_deltas(tmp_path, results):
    files = EXAMPLES / "trades.csv", "--curves", EXAMPLES / "curves.csv", "--past", EXAMPLES / "past.csv"
    run(*files, "-o", tmp_path / "out.xlsx")
    sheet, totals, deltas = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert (sheet.freeze_panes, sheet["C2"].number_format, sheet["I2"].number_format) == ("B2", "#,##0.00##", "0.00%")
    assert (sheet.max_row, totals["B2"].value) == (5, pytest.approx(sum(cell.value for cell in sheet["C"][1:])))
    by_contract = {row[:2]: row[2] for row in deltas.iter_rows(min_row=2, values_only=True)}
    curve = [["2027-02-22", 72.40], ["2027-03-22", 71.85], ["2027-04-20", 71.31]]
    march = xlasian.quote(1.6, "2027-02-04", "Mar27", "Mar27", curve, 75, 0.04, 0.32, holidays="CME")["value"]
    assert by_contract["WTI", "2027-04-20"] == pytest.approx(50_000 * march["delta 2027-04-20"])
    assert by_contract["WTI", "all"] == pytest.approx(sum(by_contract["WTI", day] for day, _ in curve))
    assert by_contract["WTI", "all"] == pytest.approx(sum(row.delta for row in results[:3]))


@pytest.mark.parametrize("scale", [1e-7, 1.0, 1e7])
def test_no_number_is_wrapped_or_in_exponent_form_at_80_columns(results, scale):
    figures = "price", "value", "delta", "gamma", "vega", "theta", "rho"
    scaled = [
        row._replace(label=row.label * 3, **{name: scale * getattr(row, name) for name in figures}) for row in results
    ]
    failed = FailedRow("bad\x1b[2J", OutOfRange("why " * 40), None)
    text = "\n".join(book_output.of_results([*scaled, failed], BookOutput.TRADES).terminal_lines(80)).splitlines()
    assert max(map(len, text)) <= 80
    assert not re.search(r"\de[+-]|\x1b", "\n".join(text))
    total = next(line for line in text if line.startswith("Total of 4 of 5"))
    assert float(total.split()[5].replace(",", "")) == pytest.approx(sum(row.value for row in scaled), rel=1e-3)


def test_a_wide_table_comes_in_parts_that_keep_their_labels():
    rows = [["N", *"abcdef"], [10.0, *[1.5e-7] * 3, *[12345678.9] * 2, "#NUM! too large"]]
    assert [line.split() for line in terminal.lines(rows, 45)] == [
        ["N", "a", "b", "c"],
        ["10", *["0.00000015"] * 3],
        [],
        ["N", "d", "e", "f"],
        ["10", "12,345,678.9", "12,345,678.9", "#NUM!"],
        ["#NUM!", "too", "large"],
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_prints_no_traceback_and_leaves_no_file(tmp_path):
    rows = "".join(f"100,{K},0.05,0.3,1,American,x\n" for K in range(1, 20_000))
    (path := tmp_path / "t.csv").write_text(f"S,K,r,sigma,T,style,Trader\n{rows}")
    command = [sys.executable, "-m", "xlasian", "book", path, "-o", tmp_path / "out.csv"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        assert "Trader" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read().strip(), process.wait()) == ("", 130)
    assert list(tmp_path.iterdir()) == [path]


def test_the_example_blotter_is_its_deals():
    curves = EXAMPLES / "settlements.csv"
    brent = [row[1:] for row in csv.reader(curves.read_text().splitlines()) if row[0] == "Brent"]
    prices, said = run(EXAMPLES / "blotter.csv", "--curves", curves, "--value-date", "2026-12-21")
    assert (len(prices), said) == (3, "")
    assert prices[2] == pytest.approx(
        xlasian.deal("Brent", "Mar27", "72/64 put spread", "2026-12-21", brent, None, 0.04)
    )
