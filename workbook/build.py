"""The example workbook: its sheets, with the add-in's VBA inside."""

from datetime import datetime
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from pyopenvba import ExcelFile

from workbook.kit import Sheet
from workbook.sheets import book as trades
from workbook.sheets import (
    compare,
    convergence,
    deal,
    early_exercise,
    examples,
    functions,
    greeks,
    papers,
    quote,
    rates,
    reset,
    start,
)
from xlasian.excel import vba
from xlasian.setup import example

PATH = Path(__file__).parent / example.NAME
SHEETS = [deal, trades, quote, examples, reset, compare, convergence, greeks, rates, early_exercise, papers, functions]


def build(path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"title": "xlasian", "created": datetime(2026, 1, 1)})
        # Excel recalculates on opening a file that asks for it, or that an older engine saved. A reader without the
        # add-in would then see errors instead of the stored values.
        book.set_calc_mode("auto", calc_id=191029)
        book.calc_on_load = False
        start.fill(Sheet(book, start.NAME, start.ABOUT), {module.NAME: module.ABOUT for module in SHEETS})
        for module in SHEETS:
            module.fill(Sheet(book, module.NAME, module.ABOUT))
        book.add_vba_project(_project(len(book.worksheets())), is_stream=True)


def _project(sheets: int) -> BytesIO:
    """Our VBA, with the module that Excel expects behind each sheet."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "project.xlsm")
        with xlsxwriter.Workbook(path) as blank:
            for _ in range(sheets):
                blank.add_worksheet()
        with ExcelFile(path) as book:
            book.add_vba_project()
            vba.write(book, vba.modules())
        with ExcelFile(path) as book:
            return BytesIO(book.vba_project_bytes())
