"""Files that are damaged, bloated, oddly laid out or full of control codes, and books whose rows need much memory."""

import csv
import io
import os
import struct
import tracemalloc
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from typer.testing import CliRunner

from xlasian.cli import console, saving, terminal
from xlasian.cli.commands import app
from xlasian.core.cost import MAX_BYTES
from xlasian.desk.book import book_pricing, sheet_choice
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.reading import read_table
from xlasian.errors import AsianError
from xlasian.inputs import workbooks
from xlasian.inputs.sheets import Sheet
from xlasian.inputs.xlsx import allowances, archive, cells

ROWS = [["id", "S", "K", "r", "sigma", "T"], ["T1", 50, 50, 0.1, 0.4, 1]]
SHEET = "xl/worksheets/sheet1.xml"
STYLES = "xl/styles.xml"
TEXTS = "xl/sharedStrings.xml"
WORKBOOK = "xl/workbook.xml"
LINKS = "xl/_rels/workbook.xml.rels"
TYPES = "[Content_Types].xml"


def parts_of(**sheets):
    """The parts of a workbook with these sheets of rows, by name."""
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "yyyy-mm-dd"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    with zipfile.ZipFile(file) as packed:
        return {name: packed.read(name).decode() for name in packed.namelist()}


PARTS = parts_of(Trades=ROWS)


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as packed:
        for name, text in parts.items():
            packed.writestr(name, text)
    return file.getvalue()


def inserted(name, before, xml):
    """The usual parts, with more XML in one of them."""
    assert before in PARTS[name]
    return PARTS | {name: PARTS[name].replace(before, xml + before, 1)}


def rows_in(data):
    return workbooks.read(Path("t.xlsx"), data).sheets["Trades"].rows()


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture
def little_work(monkeypatch):
    """Lowers the allowance of work, so that small files pass it."""
    monkeypatch.setattr(allowances, "_SPARE_WORK", 500_000)


@pytest.mark.usefixtures("little_work")
@pytest.mark.parametrize(
    ("name", "before", "element"),
    [
        (STYLES, "</cellXfs>", "<xf/>"),
        (STYLES, "</fonts>", "<font/>"),
        (TEXTS, "<si>", "<x/>"),
        (WORKBOOK, "<calcPr", '<definedName name="a">1</definedName>'),
        (LINKS, "</Relationships>", '<Relationship Id="x"/>'),
        (TYPES, "</Types>", "<Override/>"),
        (SHEET, "</sheetData>", "<row/>"),
        (SHEET, "</worksheet>", '<mergeCell ref="A2:B2"/>'),
    ],
)
def test_a_part_with_too_much_beside_values_is_refused_by_name(name, before, element):
    assert rows_in(zipped(inserted(name, before, element * 100)))[0] == ROWS[0]
    with pytest.raises(AsianError, match="has too much that is not a cell's value") as refusal:
        rows_in(zipped(inserted(name, before, element * 20_000)))
    assert name in str(refusal.value)


@pytest.mark.usefixtures("little_work")
@pytest.mark.parametrize(
    ("name", "before", "element"),
    [
        (STYLES, "</cellStyles>", '<cellStyle name="Normal 2" xfId="0"/>'),
        (TEXTS, "</sst>", "<si/>"),
        ("xl/theme/theme1.xml", "</a:theme>", "<unclosed>"),
        ("docProps/core.xml", "</cp:coreProperties>", "<unclosed>"),
        (SHEET, "</sheetData>", '<row r="9" ht="20"><c r="A9" s="0"/><c r="B9" s="0"></c></row>'),
    ],
)
def test_what_no_cell_needs_is_not_parsed(name, before, element):
    assert rows_in(zipped(inserted(name, before, element * 20_000))) == ROWS


@pytest.mark.usefixtures("little_work")
def test_values_earn_the_work_of_reading_them():
    rows = [[f"T{number}", number] for number in range(3000)]
    assert rows_in(zipped(parts_of(Trades=rows))) == rows


@pytest.mark.usefixtures("little_work")
def test_merges_that_overlap_are_not_filled_without_end():
    parts = parts_of(Trades=[[number] for number in range(100)])
    parts[SHEET] = parts[SHEET].replace("</worksheet>", '<mergeCell ref="A1:GR100"/>' * 50 + "</worksheet>")
    with pytest.raises(AsianError, match="has too much"):
        rows_in(zipped(parts))


def test_the_stale_styles_and_names_of_an_old_workbook_are_read():
    style = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" applyFill="0"><alignment vertical="center"/></xf>'
    parts = inserted(STYLES, "</cellStyleXfs>", style * 30_000)
    parts[WORKBOOK] = inserted(WORKBOOK, "<calcPr", '<definedName name="a">#REF!</definedName>' * 30_000)[WORKBOOK]
    assert rows_in(zipped(parts)) == ROWS


BAD_SHAPES = {  # by the reason for the refusal
    "unpacks to over 25 MB": lambda: inserted(STYLES, "</styleSheet>", " " * 26_000_000),
    "nested over 100 deep": lambda: inserted(SHEET, "</worksheet>", "<a>" * 100_000),
    "sheet1.xml has a tag or a text": lambda: inserted(SHEET, "</worksheet>", f'<a b="{"c" * 2_000_000}"/>'),
    "sharedStrings.xml has a tag or a text": lambda: inserted(TEXTS, "</t>", "a" * 2_000_000),
    "text of over 1,000,000": lambda: inserted(TEXTS, "</si>", f"<r><t>{'a' * 10_000}</t></r>" * 200),
    "kinds of element": lambda: inserted(SHEET, "</worksheet>", "".join(f"<a{n}/>" for n in range(6000))),
    "declares XML entities": lambda: inserted(TEXTS, "<sst", '<!DOCTYPE sst [<!ENTITY a "aaaa">]>'),
    "over 5,000 sheets": lambda: inserted(WORKBOOK, "</sheets>", '<sheet name="a" r:id="rId1"/>' * 5000),
    "name of over 255": lambda: inserted(WORKBOOK, "Trades", "a" * 300),
    "where one of its sheets is": lambda: inserted(WORKBOOK, "rId1", "x"),
    "row of over 16,384 cells": lambda: inserted(SHEET, "</row>", "<c/>" * 17_000),
    "different texts": lambda: inserted(SHEET, "</row>", '<c t="s"><v>99999999</v></c>'),
    "IndexError": lambda: inserted(SHEET, "</row>", '<c t="s"><v>-1</v></c>'),
}


@pytest.mark.parametrize("reason", BAD_SHAPES)
def test_a_shape_that_no_spreadsheet_writes_is_refused_in_little_memory(reason):
    data = zipped(BAD_SHAPES[reason]())
    tracemalloc.start()
    with pytest.raises(AsianError, match=reason):
        rows_in(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10_000_000


def test_a_number_format_too_long_to_search_is_refused():
    number_format = f'<numFmts><numFmt numFmtId="0" formatCode="{"[" * 100_000}"/></numFmts>'
    with pytest.raises(AsianError, match=r"styles\.xml, has too much"):
        rows_in(zipped(inserted(STYLES, "<fonts", number_format)))


def test_a_long_text_counts_for_each_cell_that_shares_it(monkeypatch):
    monkeypatch.setattr(allowances, "_MAX_TEXT_BYTES", 1_000_000)
    with pytest.raises(AsianError, match="over 1 MB of text"):
        rows_in(zipped(parts_of(Trades=[["a" * 30_000]] * 40)))


@pytest.mark.parametrize(("module", "limit"), [(workbooks, "MAX_SHEET_ROWS"), (cells, "MAX_VALUES")])
def test_a_sheet_that_is_plainly_too_large_is_refused_unparsed(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 10)
    monkeypatch.delattr(cells.SheetReader, "rows")
    with pytest.raises(AsianError, match="split it"):
        rows_in(zipped(parts_of(Trades=[[1]] * 11)))


def test_a_part_that_understates_its_size_is_refused():
    data = bytearray(zipped(inserted(STYLES, "</styleSheet>", " " * 1_000_000)))
    size_before_name = 22  # bytes, in the archive's directory
    struct.pack_into("<I", data, data.rindex(STYLES.encode()) - size_before_name, 50_000)
    with pytest.raises(AsianError, match="BadZipFile"):
        rows_in(bytes(data))


def test_a_damaged_text_is_refused_though_the_rest_of_its_part_is_not_parsed():
    data = zipped(inserted(TEXTS, "</sst>", "<si/>" * 20_000), zipfile.ZIP_STORED)
    with pytest.raises(AsianError, match="BadZipFile"):
        rows_in(data.replace(b"<t>T1</t>", b"<t>T2</t>"))


def test_an_archive_of_too_many_parts_or_packed_otherwise_is_refused(monkeypatch):
    with pytest.raises(AsianError, match="packed in a way"):
        rows_in(zipped(PARTS, zipfile.ZIP_BZIP2))
    monkeypatch.setattr(archive, "_MAX_DIRECTORY_BYTES", 50_000)
    with pytest.raises(AsianError, match="too many parts"):
        rows_in(zipped(PARTS | dict.fromkeys(map(str, range(2000)), "")))


def test_strict_open_xml_is_read():
    strict = {
        name: text.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
        .replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
        .replace("</sheetData>", '<row r="3"><c r="A3" t="d"><v>2027-03-01T00:00:00</v></c></row></sheetData>')
        for name, text in PARTS.items()
    }
    assert rows_in(zipped(strict)) == [*ROWS, [datetime(2027, 3, 1)]]


def test_cells_are_read_with_a_prefix_with_no_address_and_in_runs():
    runs = "<x:r><x:t>W</x:t></x:r><x:r><x:rPr><x:b/></x:rPr><x:t>TI</x:t></x:r><x:rPh><x:t>oil</x:t></x:rPh>"
    prefixed = f'<x:row xmlns:x="x"><x:c/><x:c t="inlineStr"><x:is>{runs}</x:is></x:c></x:row>'
    after_blanks = '<row><c r="A4" s="0"/><c r="C4" s="0"/><c><v>7</v></c></row>'
    rows = rows_in(zipped(inserted(SHEET, "</sheetData>", prefixed + after_blanks)))
    assert rows[2:] == [[None, "WTI"], [None, None, None, 7]]


def test_each_type_of_cell_keeps_its_type_and_a_chart_is_no_sheet():
    row = [1, 1.5, 1e-20, True, "#N/A", "a & b", datetime(2027, 3, 1, 12), time(9, 30), timedelta(hours=30)]
    book = openpyxl.Workbook()
    book.active.title = "Trades"
    book.active.append(row)
    book.create_chartsheet("Chart")
    book.save(file := io.BytesIO())
    [sheet] = workbooks.read(Path("t.xlsx"), file.getvalue()).sheets.values()
    assert [(type(cell), cell) for cell in sheet.rows()[0]] == [(type(cell), cell) for cell in row]


DEALS = ["Product", "Period", "Structure", "Lots"]
OPTIONS = ["Underlying", "Expiry", "Spot", "Strike", "Vol", "Quantity"]
SMILE = ["Product", "Month", "Strike", "Type", "Vol"]
BESIDE_TRADES = {
    "Notes": ["Checked on Monday"],
    "Settles": ["Product", "Month", "Settle", "Volume", "Vol"],
    "Swaps": ["Product", "Period", "Swap Price"],
    "Smile": SMILE,
}


def chosen(**headers):
    """The title of the sheet that is taken for the trades."""
    sheets = {title: Sheet(top=[header].copy, rows=[header].copy) for title, header in headers.items()}
    return sheet_choice.holding(Path("t.xlsx"), sheets, "trades", TRADES)


@pytest.mark.parametrize(
    "header",
    [
        DEALS,
        OPTIONS,
        ["Product", "Period", "Floor", "Ceiling"],
        ["Product", "Period", "Fixed Price", "Volume"],
        ["Product", "Period", "Swap Price", "Lots"],
    ],
)
def test_trades_are_found_beside_notes_curves_and_smiles(header):
    assert chosen(**BESIDE_TRADES, Hedges=header) == "Hedges"


def test_a_curve_alone_is_no_trades_and_two_sheets_of_deals_are_refused():
    with pytest.raises(AsianError, match="nothing is the trades"):
        chosen(Notes=BESIDE_TRADES["Notes"], Swaps=BESIDE_TRADES["Swaps"])
    with pytest.raises(AsianError, match="sheets Q2 and Q3 could each be"):
        chosen(**BESIDE_TRADES, Q2=DEALS, Q3=DEALS)


def test_options_are_taken_before_deals_and_when_only_notes_are_beside_them():
    assert chosen(Summary=DEALS, Options=OPTIONS) == "Options"
    assert chosen(Notes=BESIDE_TRADES["Notes"], Options=SMILE) == "Options"


CODES = "\x1b]0;x\x07\x9b2J\u202e\u2066\x08"


def is_printable(output):
    return output.replace("\n", "").isprintable()


def test_a_header_and_an_id_reach_standard_error_without_their_codes(tmp_path):
    (path := tmp_path / "t.csv").write_text(f'id,S,K,r,sigma,T,Desk{CODES}\n"a{CODES}\nb",50,x,0,0.4,1,x', "utf-8")
    said = run("book", path).stderr
    note, failure = said.splitlines()
    assert ("not read: Desk" in note, "1 of 1 rows failed" in failure, is_printable(said)) == (True, True, True)


def test_a_sheet_name_reaches_standard_error_without_its_codes(tmp_path):
    (path := tmp_path / "t.xlsx").write_bytes(zipped(parts_of(**{"Q2\u202e": [DEALS], "Q3\x9b": [DEALS]})))
    said = run("book", path).stderr
    assert ("could each be" in said, is_printable(said)) == (True, True)


@pytest.mark.parametrize(
    "arguments",
    [
        ["book", "t.csv", "-o", f"word{CODES}.txt"],
        ["book", "t.csv", f"word{CODES}"],
        [f"--word{CODES}"],
        ["call", "TW", "S=1", f"word{CODES}"],
    ],
)
def test_an_argument_reaches_standard_error_without_its_codes(arguments):
    said = run(*arguments).stderr
    assert ("word" in said, is_printable(said)) == (True, True)


def test_a_reason_under_a_table_is_shown_without_its_codes(capsys):
    console.show(*terminal.lines([["Société", f"#NUM! why{CODES}"]], 80))
    shown = capsys.readouterr().out
    assert ("Société" in shown, "why" in shown, is_printable(shown)) == (True, True, True)


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv"])
def test_any_text_is_saved_as_a_cell_can_hold_it(tmp_path, name):
    saved_as = {
        "a\ufffe\uffff\ud800\x00\x1b\x9bz": "a      z",
        "a\rb\r\nc\td": "a\nb\nc\td",
        "שלום\u200f 😀": "שלום\u200f 😀",
        "a" * 32_767: "a" * 32_767,
        "a" * 40_000: "a" * 32_766 + "…",
        "😀" * 20_000: "😀" * 16_382 + "…",
    }
    saving.write(path := tmp_path / name, [saving.Page("book", [["id"], *([text] for text in saved_as)], ["General"])])
    if saving.is_workbook(path):
        rows = list(openpyxl.load_workbook(path).active.values)
    else:
        rows = list(csv.reader(io.StringIO(path.read_bytes().decode())))
    assert [text for [text] in rows[1:]] == list(saved_as.values())


def test_an_id_too_large_for_a_cell_is_saved_as_text(tmp_path):
    saving.write(path := tmp_path / "out.xlsx", [saving.Page("book", [["id"], [10**400]], ["General"])])
    assert openpyxl.load_workbook(path).active["A2"].value == str(10**400)


def test_a_formula_behind_a_control_code_is_not_run():
    saving.write_csv(file := io.StringIO(), [["\x01=1+1"]])
    assert file.getvalue() == "' =1+1\n"


@pytest.mark.parametrize(
    ("shares", "most_at_once"), [([0.0] * 12, 9), ([0.3] * 12, 3), ([1.0] * 3, 1), ([0.0, 0.0, 0.6, 0.0], 2)]
)
def test_no_more_rows_are_priced_at_once_than_memory_holds(monkeypatch, shares, most_at_once):
    under_way, counts = set(), []

    class CountedChunk:
        def __init__(self, trades, pool, hedged):
            self.labels = [trade.label for trade in trades]
            under_way.add(self)
            counts.append(len(under_way))

        def results(self):
            under_way.remove(self)
            return self.labels

    def cost(trade):
        return book_pricing.Cost(seconds=1.0, memory=shares[trade.label] * MAX_BYTES)

    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    monkeypatch.setattr(book_pricing, "BookChunk", CountedChunk)
    monkeypatch.setattr(book_pricing, "cost_to_price", cost)
    labels = list(range(len(shares)))
    trades = read_table("trades", [ROWS[0], *([label, *ROWS[1][1:]] for label in labels)])
    assert (book_pricing.Book(trades).results(), max(counts)) == (labels, most_at_once)
