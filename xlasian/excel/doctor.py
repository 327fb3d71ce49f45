"""Checks of the add-in for Excel, in the order that a cell's call depends on them."""

import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from pyopenvba import ExcelFile

from xlasian import inputs
from xlasian.calling import examples
from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import install, policy, server, vba
from xlasian.setup import example

_REINSTALL = "Close Excel and run: python -m xlasian install"
# By words in the reason that xlwings' DLL gives.
_FIXES = {
    "Could not activate": "Office from the Microsoft Store often cannot reach Python: install it from office.com.",
    "Could not create": "Security software may stop Office from starting Python: ask your administrator.",
}


def _python() -> str:
    install.check_python()
    return sys.executable + (" (in OneDrive: keep it on this device)" if "onedrive" in sys.executable.lower() else "")


def _settings() -> str:
    if not (command := install.setting("command")):
        raise SetupError(f"xlasian is not set up for this user. {_REINSTALL}")
    if command != install.settings()["command"]:
        raise SetupError(f"Excel would start another Python, which may have moved: {command}. {_REINSTALL}")
    return "Excel starts this Python"


def _files() -> str:
    for path in install.our_files():
        if not path.is_file():
            raise SetupError(f"{path} is missing. {_REINSTALL}")
    with tempfile.TemporaryDirectory() as scratch:
        vba.build_addin(fresh := Path(scratch, "fresh.xlam"))
        with suppress(Exception), ExcelFile(fresh) as wanted, ExcelFile(install.addin_path()) as found:
            if found.vba_modules() == wanted.vba_modules():
                return str(install.addin_path())
    raise SetupError(f"{install.addin_path()} is damaged or from another version. {_REINSTALL}")


def _server() -> str:
    written = examples.parse(example.FORMULA)
    definition, arguments = written.definition, written.values
    try:
        with server.connect() as connected:
            result = connected().CallUDF("xlasian.excel.entry", "call", (1, definition.name, False, *arguments))
    except Exception as error:
        raise SetupError(
            f"The COM server did not answer ({error}). Run: python -m pip install --force-reinstall pywin32. "
            "A conda environment may need activating, which Excel does not do: use a plain virtual environment."
        ) from None
    return example.check_price("The COM server", result, _REINSTALL)


def check_excel(excel: Any, end: Callable[[], None], seconds: float = example.MOST_SECONDS) -> str:
    """In an Excel of our own, which is closed afterwards. A dialog that nobody can see would hold it for ever, so
    after so many seconds `end` kills it, which makes the call that is waiting fail."""
    overdue = threading.Event()

    def give_up() -> None:
        overdue.set()
        end()

    watchdog = threading.Timer(seconds, give_up)
    watchdog.start()
    try:
        excel.DisplayAlerts = False
        _check_cell(excel)
        return _check_workbook(excel)
    except Exception:
        if overdue.is_set():
            raise SetupError(
                f"Excel did not answer in {seconds:g} seconds. Start it yourself, clear any dialog, and try again."
            ) from None
        raise
    finally:
        with suppress(Exception):
            excel.Quit()
        watchdog.cancel()


def _check_cell(excel: Any) -> None:
    """Through the add-in, which an Excel started by automation does not load by itself."""
    cells = excel.Workbooks.Add().Worksheets(1)
    excel.Workbooks.Open(str(install.addin_path()))
    cells.Range("A1").Formula = example.FORMULA
    cells.Range("A2").Formula = "=ASIAN_WHY(A1)"
    excel.Calculate()
    if isinstance(reason := cells.Range("A2").Value2, str):
        fix = " ".join([reason, *(advice for words, advice in _FIXES.items() if words in reason)])
    else:
        fix = "The add-in did not run. In Excel's Trust Center, allow macros and add-ins."
    example.check_price("A cell in Excel", cells.Range("A1").Value2, fix)


def _check_workbook(excel: Any) -> str:
    """Through the workbook's own VBA."""
    book = excel.Workbooks.Open(str(example.shipped()), 0, True)  # no links are updated, and it is read-only
    excel.CalculateFull()
    found = {}
    for sheet in book.Worksheets:
        used = sheet.UsedRange
        for row, values in enumerate(used.Value2, used.Row - 1):
            for column, value in enumerate(values, used.Column - 1):
                found[example.Place(sheet.Name, row, column)] = inputs.error_code(value) or value
    return example.check_values("Excel", found, "Open the workbook from python -m xlasian demo, and ask ASIAN_WHY.")


def _excel() -> str:
    if not install.is_excel_present():
        raise SetupWarning("not found, so no cell was checked")
    from win32com.client import DispatchEx
    from win32process import GetWindowThreadProcessId

    excel = DispatchEx("Excel.Application")
    _, process = GetWindowThreadProcessId(excel.Hwnd)
    return check_excel(excel, partial(os.kill, process, signal.SIGTERM))


CHECKS: dict[str, Callable[[], str]] = {
    "Python": _python,
    "Settings": _settings,
    "Add-in": _files,
    "Server": _server,
    "Policy": policy.check,
    "Excel": _excel,
}
