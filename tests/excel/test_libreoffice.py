"""The shipped workbook in a real spreadsheet, through its own VBA, with only the bridge swapped."""

import json
import os
import shutil
import signal
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

import xlasian
from xlasian import example
from xlasian.excel import entry, vba

HERE = Path(__file__).parent / "libreoffice"
SYSTEM_PYTHON = "/usr/bin/python3"


@contextmanager
def opened(workbook, require, folder):
    """Gives a function that sets inputs and formulas, recalculates, and returns every sheet's values."""
    found = shutil.which("soffice") and Path(SYSTEM_PYTHON).exists()
    require(found and not subprocess.run([SYSTEM_PYTHON, "-c", "import uno"]).returncode, "LibreOffice and python3-uno")
    path = Path(shutil.copy(workbook, folder))
    with ExcelFile(path) as book:
        vba.write(book, {"XlasianBridge": (HERE / "XlasianBridge.bas").read_text()})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([SYSTEM_PYTHON, HERE / "driver.py", path], start_new_session=True, **pipes) as driver:
        watchdog = threading.Timer(600, os.killpg, (driver.pid, signal.SIGKILL))
        watchdog.daemon = True
        watchdog.start()

        def answer_calls():
            run.calls = 0
            while "call" in (reply := json.loads(driver.stdout.readline())):
                print(json.dumps(entry.call(*reply["call"])), file=driver.stdin, flush=True)
                run.calls += 1
            return reply["sheets"]

        def run(formulas=None, **inputs):
            print(json.dumps({"set": inputs, "formulas": formulas or {}}), file=driver.stdin, flush=True)
            return answer_calls()

        answer_calls()
        yield run
    watchdog.cancel()


@pytest.fixture(scope="module")
def recalculate(require, tmp_path_factory):
    with opened(example.shipped(), require, tmp_path_factory.mktemp("calc")) as run:
        yield run


@pytest.mark.parametrize("saved", sorted((HERE.parent / "saved").glob("*.xlsm")), ids=lambda path: path.name)
def test_a_workbook_saved_by_an_earlier_release_still_calculates(saved, require, tmp_path, contents):
    """The files in saved/ are never rebuilt. A price may have become more accurate, but no result may move."""
    with opened(saved, require, tmp_path) as run:
        sheets = run()
        assert run.calls > 200
    for (sheet, row, column), value in contents(saved, values=True).items():
        want = value if isinstance(value, str) else pytest.approx(value, rel=1e-3, abs=1e-3)
        assert sheet == "Start" or sheets[sheet][row][column] == want, (sheet, row, column)


def test_every_sheet_recalculates_to_its_stored_values(recalculate, contents):
    sheets, stored = recalculate(), contents(example.shipped(), values=True)
    formulas = [text for text in contents(example.shipped(), values=False).values() if str(text).startswith("=")]
    assert recalculate.calls >= sum("ASIAN_" in text and "WHY" not in text for text in formulas) > 0
    assert sheets["Start"][3][2].startswith("Live")
    assert stored.pop(("Start", 3, 2)).startswith("Not live")
    for (sheet, row, column), value in stored.items():
        want = value if isinstance(value, str) else pytest.approx(value, rel=1e-7, abs=1e-7)
        assert sheets[sheet][row][column] == want, (sheet, row, column)


def test_a_changed_input_gives_the_new_price(recalculate):
    assert recalculate()["Examples"][4][5] == pytest.approx(5.57973, abs=6e-6)
    rows = recalculate(example_N=20, example_points=4)["Examples"]
    recalculate(example_N=60, example_points=100)
    assert rows[4][5] == pytest.approx(7.17, abs=0.005)  # Hull, Options, Futures and Other Derivatives
    assert rows[4][10] == pytest.approx(xlasian.tree(50, 35, 0.1, 0.4, 1, 20))


def test_a_typed_formula_prices_and_a_bad_one_says_why(recalculate):
    formulas = {
        "Examples.A40": '=ASIAN_TREE(50;50;0.1;0.4;1;60;100;"European";"linear")',
        "Examples.A41": "=ASIAN_TW(50;50;0.1;40;1)",
        "Examples.A42": "=T(A41)&ASIAN_WHY()",
    }
    rows = recalculate(formulas)["Examples"]
    assert rows[39][0] == pytest.approx(5.57973, abs=6e-6)
    assert rows[41][0].endswith("sigma is 40, which is 4000%: enter 0.4 or 40%")
