"""Files opened in Calc with macros off, through the installed add-in."""

import shutil
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

import xlasian
from xlasian.setup import example

TESTS = Path(__file__).parents[1]
PRICE = xlasian.tw(50, 50, 0.1, 0.4, 1)


@pytest.mark.parametrize("macros", [False, True])
def test_every_sheet_of_the_example_is_live_and_gives_its_stored_values(calc, tmp_path, by_place, macros):
    calc.open(shutil.copy(example.shipped(), tmp_path), macros)
    assert calc["Start.C4"] == example.LIVE
    calc.calculate()
    assert "recalculates" in example.check_values("Calc", by_place(calc.sheets()), "")


@pytest.mark.parametrize("saved", sorted(TESTS.glob("excel/saved/*.xlsm")), ids=lambda path: path.name)
def test_a_workbook_saved_by_an_earlier_release_is_live(calc, tmp_path, check_saved, saved):
    calc.open(shutil.copy(saved, tmp_path))
    calc.calculate()
    check_saved(saved, calc.sheets())


@pytest.mark.parametrize("saved", sorted(TESTS.glob("calc/saved/*.fods")), ids=lambda path: path.name)
def test_a_spreadsheet_saved_by_calc_under_an_earlier_release_still_calculates(calc, tmp_path, saved):
    """It stores the names of the service and its methods. Each row has a call, and beside it what that gave."""
    calc.open(shutil.copy(saved, tmp_path))
    calc.calculate()
    (rows,) = calc.sheets().values()
    assert len(rows) > 30
    assert [now for now, _ in rows] == pytest.approx([then for _, then in rows], rel=1e-3)


@pytest.mark.parametrize("read_only", [False, True])
def test_any_excel_file_is_live_and_shows_no_trace_of_being_made_so(calc, tmp_path, read_only):
    with xlsxwriter.Workbook(path := tmp_path / "theirs.xlsx") as book:
        sheet, market = book.add_worksheet("Deals"), book.add_worksheet("It's the market")
        book.define_name("named", "=ASIAN_TW(50,50,0.1,0.4,1)")
        market.write_column("A1", [50, 55])
        sheet.write("A1", "=asian_tw(50,'It''s the market'!A1,0.1,0.4,1,'It''s the market'!B1)")
        sheet.write("A2", "=named")
        sheet.write("A3", '="ASIAN_TW(" & ROUND(ASIAN_TW(50,50,0.1,0.4,1),2)')
        sheet.write_dynamic_array_formula("A4:A5", "=ASIAN_TW(50,'It''s the market'!A1:A2,0.1,0.4,1)")
        priced = {"header": "Price", "formula": "=ASIAN_TW(50,Trades[[#This Row],[K]],Trades[[#This Row],[r]],0.4,1)"}
        columns = [{"header": "K"}, {"header": "r"}, priced]
        sheet.add_table("C1:E3", {"name": "Trades", "data": [[50, 0], [55, None]], "columns": columns})
        sheet.write("F3", "=ASIAN_WHY(E3)")
        sheet.protect()
    calc.open(path, False, read_only)
    assert calc.state() == {"modified": False, "can undo": False, "protected": True}
    assert calc.rows("A1:A5") == [[PRICE], [PRICE], ["ASIAN_TW(5.62"], [PRICE], [xlasian.tw(50, 55, 0.1, 0.4, 1)]]
    assert calc.rows("E2:E3") == [[xlasian.tw(50, 50, 0, 0.4, 1)], [{"error": "#VALUE!"}]]
    assert calc["F3"].startswith("r is blank")
    assert "Trades[" in calc.formula("E2")


def test_a_file_in_the_1904_system_means_the_same_dates(calc, tmp_path):
    days = [date(2026, 12, 21), date(2027, 2, 1), date(2027, 2, 28)]
    with xlsxwriter.Workbook(path := tmp_path / "mac.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", days)
        sheet.write("A2", '=ASIAN_APO(A1,B1,C1,72.4,73,0.04,0.34,"call",,"CME")')
        sheet.write("B2", '=TEXT(INDEX(ASIAN_FIXINGS(A1,B1,C1,72.4,73,0.04,0.34),1,1),"yyyy-mm-dd")')
    calc.open(path)
    calc.calculate()
    assert calc.rows("A2:B2") == [[xlasian.apo(*days, 72.4, 73, 0.04, 0.34, holidays="CME"), "2027-02-01"]]


@pytest.mark.parametrize(("name", "kind"), [("own.ods", "calc8"), ("own.xlsx", "Calc MS Excel 2007 XML")])
def test_what_calc_saves_it_reads_back_live(calc, tmp_path, name, kind):
    calc.type({"A1": 55, "B1": "=ASIAN_TW(50,A1,0.1,0.4,1)"})
    calc.save(tmp_path / name, kind)
    calc.open(tmp_path / name)
    calc.type({"A1": 50})
    assert calc["B1"] == PRICE
