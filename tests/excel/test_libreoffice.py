"""Workbooks' own VBA in a real spreadsheet, with only the bridge swapped, and without the add-in for Calc."""

import shutil
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import Mock

import pytest
from pyopenvba import ExcelFile

import xlasian
from xlasian.excel import entry, vba
from xlasian.setup import example

HERE = Path(__file__).parent
_SHOWN_AS_TEXT = 14  # formulas that the Examples sheet shows as text


@contextmanager
def opened(workbook, user):
    """Calc with the workbook open, and the record of what its VBA asks."""
    path = Path(shutil.copy(workbook, user.folder))
    with ExcelFile(path) as book:
        vba.write(book, {"XlasianBridge": (HERE / "LibreOfficeBridge.bas").read_text()})
    python = Mock(wraps=entry.call)
    with user.calc(python) as calc:
        calc.open(path, True)
        yield calc, python


def calling_formulas(workbook):
    """How many of a workbook's formulas must call Python when it is calculated."""
    formulas = [text for text in example.cell_values(workbook, formulas=True).values() if str(text)[:1] == "="]
    return sum("ASIAN_" in text and "WHY" not in text for text in formulas) - _SHOWN_AS_TEXT


@pytest.fixture(scope="module")
def shipped(new_user):
    with opened(example.shipped(), new_user()) as (calc, python):
        yield calc, python


@pytest.mark.parametrize("saved", sorted((HERE / "saved").glob("*.xlsm")), ids=lambda path: path.name)
def test_a_workbook_saved_by_an_earlier_release_still_calculates(saved, new_user, check_saved):
    with opened(saved, new_user()) as (calc, python):
        calc.calculate()
        assert python.call_count >= calling_formulas(saved) > 100
        check_saved(saved, calc.sheets())


def test_every_sheet_recalculates_to_its_stored_values(shipped, by_place):
    calc, python = shipped
    calc.calculate()
    assert python.call_count >= calling_formulas(example.shipped()) > 0
    assert example.cell_values(example.shipped())[example.STATUS].startswith("Not live")
    assert "recalculates" in example.check_values("Calc", by_place(calc.sheets()), "")


def test_a_changed_input_gives_the_new_price(shipped):
    calc, _ = shipped
    assert calc["Examples.C19"] == pytest.approx(5.57973, abs=6e-6)
    calc.type({"Examples.J19": 20, "Examples.K19": 4, "Examples.H5": 0.3})
    assert calc["Examples.C19"] == pytest.approx(7.17, abs=0.005)  # Hull, Options, Futures and Other Derivatives
    assert calc["Examples.C24"] == pytest.approx(xlasian.price(50, 34, 0.1, 0.3, 1))
    calc.type({"Examples.J19": 60, "Examples.K19": 100, "Examples.H5": 0.4})


def test_a_typed_formula_prices_and_a_bad_one_says_why(shipped):
    calc, _ = shipped
    calc.type({"Examples.A40": example.FORMULA, "Examples.A41": "=ASIAN_TW(50,50,0.1,40,1)"})
    calc.type({"Examples.A42": "=T(A41)&ASIAN_WHY()"})
    assert calc["Examples.A40"] == pytest.approx(5.57973, abs=6e-6)
    assert calc["Examples.A42"].endswith("sigma is 40, which is 4000%: enter 0.4 or 40%")
