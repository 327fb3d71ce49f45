"""Checks of an install, in the order that a cell's call depends on them. Each failure says how to put it right."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyopenvba import ExcelFile

from xlasian import formula
from xlasian.excel import install, server, vba
from xlasian.excel.install import SetupError

FORMULA, PRICE = '=ASIAN_TREE(50,50,0.1,0.4,1,60,100,"European","linear")', 5.57973
_REINSTALL = "Close Excel and run: python -m xlasian install"
_NO_CHILDREN = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"  # Defender's rule against Office starting programs
_DEFENDER = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_SECURITY = r"Microsoft\Office\16.0\Excel\Security"


def _priced(where: str, result: Any, fix: str) -> str:
    if not isinstance(result, float) or abs(result - PRICE) > 1e-5:
        raise SetupError(f"{where} gave {result!r}, not {PRICE}. {fix}")
    return f"{where} gives {PRICE}"


def _pricing() -> str:
    return _priced("Python", formula.evaluate(FORMULA), "In the clone, run: python -m pip install --force-reinstall .")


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
    definition, arguments = formula.parse(FORMULA)
    try:
        with server.connect() as connected:
            result = connected().CallUDF("xlasian.excel.entry", "call", (1, definition.name, False, *arguments))
    except Exception as error:
        raise SetupError(
            f"The COM server did not answer ({error}). Run: python -m pip install --force-reinstall pywin32. "
            "A conda environment may need activating, which Excel does not do: use a plain virtual environment."
        ) from None
    return _priced("The COM server", result, _REINSTALL)


def _policy() -> str:
    if install.registry("HKEY_LOCAL_MACHINE", _DEFENDER, _NO_CHILDREN) == "1":
        raise SetupError("Defender stops Office from starting programs. Ask your administrator to allow this Python.")
    policy, own = (
        install.registry("HKEY_CURRENT_USER", rf"{root}\{_SECURITY}", "VBAWarnings")
        for root in (r"Software\Policies", "Software")
    )
    if (policy or own) in ("3", "4"):
        fix = "Ask your administrator" if policy else "In Excel's Trust Center, choose"
        raise SetupError(f"Excel blocks unsigned macros without asking. {fix}: disable macros with notification.")
    return "nothing found that blocks macros or Python"


def check_cell(excel: Any) -> str:
    """In an Excel of our own, which is closed afterwards. One started by automation does not load XLSTART."""
    try:
        excel.DisplayAlerts = False
        cells = excel.Workbooks.Add().Worksheets(1)
        excel.Workbooks.Open(str(install.addin_path()))
        cells.Range("A1").Formula, cells.Range("A2").Formula = FORMULA, "=ASIAN_WHY(A1)"
        excel.Calculate()
        result, reason = cells.Range("A1").Value2, cells.Range("A2").Value2
    finally:
        excel.Quit()
    if isinstance(reason, str):
        fix = f"{reason}. Office from the Microsoft Store often cannot reach Python: install it from office.com."
    else:
        fix = "The add-in did not run. In Excel's Trust Center, allow macros and add-ins."
    return _priced("A cell in Excel", result, fix)


def _excel() -> str:
    if not install.registry("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID", ""):
        return "not found, so no cell was checked"
    from win32com.client import DispatchEx

    return check_cell(DispatchEx("Excel.Application"))


CHECKS: dict[str, Callable[[], str]] = {
    "Pricing": _pricing,
    "Python": _python,
    "Settings": _settings,
    "Add-in": _files,
    "Server": _server,
    "Policy": _policy,
    "Excel": _excel,
}


def examine() -> Iterator[tuple[bool, str]]:
    """Whether each check passed, and what it found. The first failure ends it, since the rest depend on it."""
    for name, check in CHECKS.items():
        try:
            yield True, f"{name}: {check()}"
        except Exception as error:
            advice = "" if isinstance(error, SetupError) else f" ({type(error).__name__}). {_REINSTALL}"
            yield False, f"{name}: {error}{advice}"
            return
