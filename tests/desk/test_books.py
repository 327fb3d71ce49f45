import csv
import gc
import re
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import xlasian
from tests.support import oil_book
from xlasian import udfs
from xlasian.cli import saving
from xlasian.cli.commands import app
from xlasian.core.dates import to_serial
from xlasian.inputs import sheets, table

EXAMPLES = Path(__file__).parents[2] / "examples"
TABLES = {
    name: list(csv.reader((EXAMPLES / f"{name}.csv").read_text().splitlines())) for name in ("trades", "curves", "past")
}
PRICES = [0.857203, 0.169211, 1.492383, 281.178428]
ISO = re.compile(r"\d{4}-\d\d-\d\d")


def run(*arguments):
    return CliRunner().invoke(app, ["book", *map(str, arguments)])


def rewritten(rows, day=str, number=str):
    def cell(text):
        return (
            day(date.fromisoformat(text))
            if ISO.fullmatch(text)
            else number(float(text))
            if re.fullmatch(r"[-\d.]+", text)
            else text
        )

    return [list(map(cell, row)) for row in rows]


def save(folder, change=lambda rows: rows, encoding="utf-8", **dialect):
    for name, rows in TABLES.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, **dialect).writerows(change(rows))
    return folder / "trades.csv", "--curves", folder / "curves.csv", "--past", folder / "past.csv"


def workbook(path, tables, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for name, rows in tables.items():
        sheet = book.create_sheet(name.title())
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return run(*save(tmp_path_factory.mktemp("clean"))).stdout


def test_the_sample_book_in_cells_and_in_python(clean):
    header, *rows = udfs.ASIAN_BOOK(*TABLES.values())
    assert " ".join(header) == "id price value delta gamma vega theta rho implied vol status"
    assert [row[1] for row in rows] == pytest.approx(PRICES, abs=1e-6)
    frame = xlasian.book(*(pd.read_csv(EXAMPLES / f"{name}.csv") for name in TABLES))
    assert frame.to_csv(lineterminator="\n") == clean


def test_a_row_has_the_greeks_of_its_function_times_its_quantity():
    frame = xlasian.book(
        [
            ["Spot", "Strike", "Rate", "Vol", "T", "Type", "Qty", "Quote", "Trader"],
            [100, 95, 0.05, 0.3, 1, "P", -3, 4, "A"],
        ]
    )
    price, *greeks = xlasian.greeks(100, 95, 0.05, 0.3, 1, "put")["value"]
    assert list(frame.iloc[0]) == [
        price,
        -3 * price,
        *(-3 * each for each in greeks),
        xlasian.iv(4, 100, 95, 0.05, 1, "put"),
        "ok",
    ]
    dated = xlasian.book(*TABLES.values()).loc["Copper Apr put"]
    one = xlasian.quote(290, "2027-02-04", "2027-04-01", "2027-04-30", 9150, 9000, 0.04, 0.23, "put", holidays="LME")[
        "value"
    ]
    assert list(dated["delta":"implied vol"]) == pytest.approx([*250 * one["delta":"rho"], one["implied vol"]])


def test_a_bad_row_spoils_no_other():
    trades = [[*row, "style" if not number else ""] for number, row in enumerate(TABLES["trades"])]
    trades[1][7], trades[2][-1] = 34, "American"
    past = [*TABLES["past"], ["Gold", "2027-02-01", "#N/A"]]
    _, first, second, *rest = udfs.ASIAN_BOOK(trades, TABLES["curves"], past)
    assert (first[1][:16], first[-1][:11], second[-1][:19]) == (
        "#NUM! sigma is 3",
        "sigma is 34",
        "style is 'American'",
    )
    assert [row[1] for row in rest] == pytest.approx(PRICES[2:], abs=1e-6)


@pytest.mark.parametrize("column", ["corelation", "stlye", "rlol", "q (%)", "Strike"])
def test_a_misspelt_or_repeated_column_is_refused(column):
    assert udfs.ASIAN_BOOK([[*TABLES["trades"][0], column], *TABLES["trades"][1:]]).startswith("#VALUE! trades has")


def german(number):
    return f"{number:,.2f}".translate(str.maketrans(",.", ".,"))


def american(number):
    if 0 < number < 0.5:
        return f"{number:.0%}"
    is_quantity = str(int(number)) in [row[TABLES["trades"][0].index("quantity")] for row in TABLES["trades"]]
    if is_quantity:
        return f"({-number:,.0f})" if number < 0 else f"{number:,.0f}"
    return f"${number:,.2f}"


FORMS = {
    "tabs, UTF-16": {"delimiter": "\t", "encoding": "utf-16"},
    "UTF-16 with no mark": {"encoding": "utf-16-le"},
    "a mark, all quoted": {"encoding": "utf-8-sig", "quoting": csv.QUOTE_ALL},
    "German": {"delimiter": ";", "change": lambda rows: rewritten(rows, "{:%d.%m.%Y}".format, german)},
    "French": {
        "delimiter": ";",
        "encoding": "cp1252",
        "change": lambda rows: rewritten(rows, "{:%d/%m/%y}".format, lambda x: german(x).replace(".", "\xa0")),
    },
    "American": {
        "change": lambda rows: rewritten(
            rows,
            "{0.month}/{0.day}/{0.year}".format,
            american,
        )
    },
    "serial numbers": {"change": lambda rows: rewritten(rows, to_serial)},
    "month names": {"change": lambda rows: rewritten(rows, "{:%d-%b-%y}".format)},
    "a title, gaps and capitals": {
        "change": lambda rows: [
            ["Oil; metal, 2027"],
            [],
            ["", *map(str.upper, rows[0])],
            [],
            *(["", *row] for row in rows[1:]),
            ["", ""],
        ]
    },
    "a line of sums": {"change": lambda rows: [*rows, ["Total"]]},
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_way_of_saving_gives_the_clean_result(form, clean, tmp_path):
    assert run(*save(tmp_path, **form)).stdout == clean


@pytest.mark.parametrize(
    ("day", "epoch"), [(lambda day: day, None), (lambda day: to_serial(day) - 1462, datetime(1904, 1, 1))]
)
def test_one_workbook_may_hold_all_three_tables(day, epoch, clean, tmp_path):
    tables = {name: rewritten(rows, day, float) for name, rows in TABLES.items()}
    assert run(workbook(tmp_path / "all.xlsx", tables, epoch)).stdout == clean


@pytest.mark.parametrize(("cell", "reason"), [("#N/A", "q holds #N/A"), ("=1/100", "never calculated")])
def test_an_error_or_an_empty_formula_in_a_workbook_is_not_a_blank(cell, reason, tmp_path):
    result = run(
        workbook(tmp_path / "t.xlsx", {"any": [["S", "K", "r", "sigma", "T", "q"], [50, 50, 0.1, 0.4, 1, cell]]})
    )
    assert (result.exit_code, reason in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("text", "flag", "price"),
    [
        ("S;K;r;sigma;T\n1.250;1200;0;0;1", "--decimal comma", 50),
        (
            "value_date,first_date,last_date,forward,K,r,sigma\n01/02/2027,01/03/2027,02/03/2027,9,5,0,0",
            "--dates day-first",
            4,
        ),
    ],
)
def test_what_the_file_leaves_open_is_never_guessed(text, flag, price, tmp_path):
    (path := tmp_path / "t.csv").write_text(text)
    refused = run(path)
    assert (refused.exit_code, refused.stdout, flag in refused.stderr) == (1, "", True)
    assert float(run(path, *flag.split()).stdout.splitlines()[1].split(",")[1]) == pytest.approx(price)


def test_a_row_whose_cells_have_slipped_fails(tmp_path):
    (path := tmp_path / "t.csv").write_text("S,K,r,sigma,T,quantity\n50,50,0.1,0.4,1,25,000")
    assert "more cells than its header" in run(path).stderr


def test_an_id_stays_text_in_every_output(tmp_path):
    (path := tmp_path / "t.csv").write_text("id,S,K,r,sigma,T\n=1+1,50,50,0.1,0.4,1\n007,50,50,0.1,40,1")
    assert run(path).stdout.splitlines()[1].startswith("'=1+1,5.56")
    assert run(path, "-o", tmp_path / "out.xlsx").exit_code == 1
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(sheet[cell].value, sheet[cell].data_type) for cell in ("A2", "A3", "B3")] == [
        ("=1+1", "s"),
        ("007", "s"),
        ("#NUM!", "e"),
    ]


def test_output_is_whole_or_absent_and_never_an_input(tmp_path, monkeypatch, clean):
    arguments, output = save(tmp_path), tmp_path / "out.csv"
    assert run(*arguments, "-o", output).exit_code == 0
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert output.read_text("utf-8-sig") == clean
    assert "also an input" in run(*arguments, "-o", tmp_path / ".." / tmp_path.name / "past.csv").stderr

    def fail(file, rows):
        file.write("half")
        raise OSError("the disk is full")

    monkeypatch.setattr(saving, "write_csv", fail)
    assert "the disk is full" in run(*arguments, "-o", output).stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "nothing is the trades"),
        (b"PK\x03\x04 broken", "cannot be read as xlsx"),
        (b'S,K\n"1,2\n3,4', "quotation marks"),
        (b"S,K\n" + b"1,2\n" * (table.MAX_ROWS + 1), "over 200,000 rows"),
        (b" " * (sheets.MAX_BYTES + 1), "over 50 MB"),
    ],
    ids=range(5),
)
def test_a_file_that_cannot_be_a_book_is_refused(content, reason, tmp_path):
    (path := tmp_path / "t.csv").write_bytes(content)
    result = run(path)
    assert (result.exit_code, reason in result.stderr) == (1, True)


def test_rows_priced_together_are_each_row_alone_even_where_one_fails_as_it_runs():
    trades, curves, past = oil_book.tables(600)
    header = [*trades[0], "S", "T", "fixings"]
    rows = [[*row, None, None, None] for row in trades[1:]]
    rows[200] = ["bumped", *[None] * 4, 100.0, "C", 0.0, 0.04, None, 100.0, 1.0, 1e6]
    together = udfs.ASIAN_BOOK([header, *rows], curves, past)[1:]
    assert [row[-1] == "ok" for row in together] == [number != 200 for number in range(600)]
    for number in 0, 199, 200, 201, 479, 480, 599:
        assert together[number] == udfs.ASIAN_BOOK([header, rows[number]], curves, past)[1]
    assert gc.isenabled()


@pytest.mark.parametrize("tables", [oil_book.tables, oil_book.with_curve_vols])
def test_rows_that_share_their_dates_are_each_row_alone(tables):
    trades, curves, past = tables(40)
    together = udfs.ASIAN_BOOK(trades, curves, past)[1:]
    assert together == [udfs.ASIAN_BOOK([trades[0], row], curves, past)[1] for row in trades[1:]]
    assert {row[-1] for row in together} == {"ok"}


def test_a_row_like_an_earlier_one_has_its_own_doubts_and_refusals():
    first = {"value_date": "2027-02-04", "first_date": "Feb27", "last_date": "Apr27", "strip": True, "past": 71.0}
    first |= {"forward": 72.0, "K": 75.0, "sigma": 0.3, "r": 0.04, "type": "call"}
    changes = {}, {"K": 7500.0}, {"K": -1.0}, {"sigma": 30.0}, {"sigma": None}, {"type": "put", "sigma": 0.0}, {"r": 0}
    rows = [first | change for change in changes]
    together = [cells[1:] for cells in udfs.ASIAN_BOOK(rows)[1:]]
    assert together == [udfs.ASIAN_BOOK([row])[1][1:] for row in rows]
    assert [cells[-1] == "ok" for cells in together] == [True, False, False, False, False, True, True]


def test_a_cell_from_python_may_hold_a_list():
    frame = pd.DataFrame([{"S": 100, "K": 100, "r": 0.05, "sigma": 0.3, "T": 1, "fixings": [0.25, 0.5, 1]}])
    assert xlasian.book(frame).loc[1, "price"] == xlasian.price(100, 100, 0.05, 0.3, 1, fixings=[0.25, 0.5, 1])
