"""Checks of the add-in for Excel, in the order that a cell's call depends on them.

Each check returns what to tell the user, or raises a `SetupError` that names the fix.
"""

import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from pyopenvba import ExcelFile

from xlasian import inputs
from xlasian.calling import examples
from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import application, connection, install, policy, registry, vba
from xlasian.excel.connection import ComObject
from xlasian.setup import example

_REINSTALL = "Close Excel and run: python -m xlasian install"
# What to do, by words in the reason that xlwings' DLL gives.
_FIXES = {
    "Could not activate": "Office from the Microsoft Store often cannot reach Python: install it from office.com.",
    "Could not create": "Security software may stop Office from starting Python: ask your administrator.",
}


def _check_python() -> str:
    """Checks that this Python can serve Excel."""
    install.check_python()
    if "onedrive" in sys.executable.lower():
        return f"{sys.executable} (in OneDrive: keep it on this device)"
    return sys.executable


def _check_settings() -> str:
    """Checks that the registry names this Python."""
    command = registry.server_setting("command")
    if not command:
        raise SetupError(f"xlasian is not set up for this user. {_REINSTALL}")
    if command != install.server_settings()["command"]:
        raise SetupError(f"Excel would start another Python, which may have moved: {command}. {_REINSTALL}")
    return "Excel starts this Python"


def _check_files() -> str:
    """Checks that our files are there, and that the add-in holds this version's VBA."""
    for path in install.our_files():
        if not path.is_file():
            raise SetupError(f"{path} is missing. {_REINSTALL}")
    with tempfile.TemporaryDirectory() as scratch:
        fresh_path = Path(scratch, "fresh.xlam")
        vba.build_addin(fresh_path)
        with suppress(Exception), ExcelFile(fresh_path) as fresh, ExcelFile(install.addin_path()) as installed:
            if installed.vba_modules() == fresh.vba_modules():
                return str(install.addin_path())
    raise SetupError(f"{install.addin_path()} is damaged or from another version. {_REINSTALL}")


def _check_server() -> str:
    """Checks a price from the COM server, without Excel."""
    call = examples.parse(example.FORMULA)
    protocol, date1904 = 1, False  # the first protocol, which needs no calling cell
    request = protocol, call.definition.name, date1904, *call.values
    try:
        with connection.connect() as running_server:
            price = running_server().CallUDF("xlasian.excel.entry", "call", request)
    except Exception as error:
        raise SetupError(
            f"The COM server did not answer ({error}). Run: python -m pip install --force-reinstall pywin32. "
            "A conda environment may need activating, which Excel does not do: use a plain virtual environment."
        ) from None
    return example.check_price("The COM server", price, _REINSTALL)


def _check_in_new_excel() -> str:
    """Starts an Excel of our own, and checks prices in its cells."""
    if not application.is_present():
        raise SetupWarning("not found, so no cell was checked")
    from win32com.client import DispatchEx
    from win32process import GetWindowThreadProcessId

    excel = DispatchEx("Excel.Application")
    _, process_id = GetWindowThreadProcessId(excel.Hwnd)
    return check_excel(excel, kill=partial(os.kill, process_id, signal.SIGTERM))


def check_excel(excel: ComObject, kill: Callable[[], None], seconds: float = example.MOST_SECONDS) -> str:
    """Checks one cell and then the example workbook in this Excel, and closes it. A dialog that nobody can see would
    hold it for ever, so `kill` is called when the seconds are up, which makes the call that is waiting fail."""
    overdue = threading.Event()

    def give_up() -> None:
        overdue.set()
        kill()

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


def _check_cell(excel: ComObject) -> None:
    """Checks a price through the add-in, which an Excel started by automation does not load by itself."""
    sheet = excel.Workbooks.Add().Worksheets(1)
    excel.Workbooks.Open(str(install.addin_path()))
    sheet.Range("A1").Formula = example.FORMULA
    sheet.Range("A2").Formula = "=ASIAN_WHY(A1)"
    excel.Calculate()
    reason = sheet.Range("A2").Value2
    if isinstance(reason, str):
        fixes = [advice for words, advice in _FIXES.items() if words in reason]
        fix = " ".join([reason, *fixes])
    else:
        fix = "The add-in did not run. In Excel's Trust Center, allow macros and add-ins."
    example.check_price("A cell in Excel", sheet.Range("A1").Value2, fix)


def _check_workbook(excel: ComObject) -> str:
    """Checks every value of the example workbook, recalculated through its own VBA."""
    update_links, read_only = 0, True
    book = excel.Workbooks.Open(str(example.shipped()), update_links, read_only)
    excel.CalculateFull()
    recalculated = {}
    for sheet in book.Worksheets:
        used = sheet.UsedRange
        for row, values in enumerate(used.Value2, used.Row - 1):
            for column, value in enumerate(values, used.Column - 1):
                recalculated[example.WorkbookPlace(sheet.Name, row, column)] = inputs.error_code(value) or value
    fix = "Open the workbook from python -m xlasian demo, and ask ASIAN_WHY."
    return example.check_values("Excel", recalculated, fix)


CHECKS: dict[str, Callable[[], str]] = {
    "Python": _check_python,
    "Settings": _check_settings,
    "Add-in": _check_files,
    "Server": _check_server,
    "Policy": policy.check,
    "Excel": _check_in_new_excel,
}
