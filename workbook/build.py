"""The example workbook: its sheets, with the add-in's VBA inside."""

from datetime import datetime
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from pyopenvba import ExcelFile

from workbook.kit.sheet import Sheet
from workbook.sheets import (
    book,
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
SHEETS = [deal, book, quote, examples, reset, compare, convergence, greeks, rates, early_exercise, papers, functions]
_CREATED = datetime(2026, 1, 1)  # fixed, so that the file does not change with the day on which it is built
_CALC_ENGINE = 191029  # the id of the calculation engine that the file claims to have been saved by


def build(path: Path) -> None:
    """Writes the workbook to this path: the Start sheet, each of SHEETS, and the VBA."""
    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_properties({"title": "xlasian", "created": _CREATED})
        # Excel recalculates on opening a file that asks for it, or that an older engine saved. A reader without the
        # add-in would then see errors instead of the stored values.
        workbook.set_calc_mode("auto", calc_id=_CALC_ENGINE)
        workbook.calc_on_load = False
        contents = {module.NAME: module.ABOUT for module in SHEETS}
        start.fill(Sheet(workbook, start.NAME, start.ABOUT), contents)
        for module in SHEETS:
            module.fill(Sheet(workbook, module.NAME, module.ABOUT))
        workbook.add_vba_project(_vba_project(len(workbook.worksheets())), is_stream=True)


def _vba_project(sheet_count: int) -> BytesIO:
    """Our VBA project, with the module that Excel expects behind each of so many sheets."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "project.xlsm")
        with xlsxwriter.Workbook(path) as blank:
            for _ in range(sheet_count):
                blank.add_worksheet()
        with ExcelFile(path) as file:
            file.add_vba_project()
            vba.write(file, vba.modules())
        with ExcelFile(path) as file:
            return BytesIO(file.vba_project_bytes())
