"""The spreadsheets that can carry a call: which of them this machine has, and what can be done with each."""

import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from xlasian.calc import doctor as calc_doctor
from xlasian.calc import install as calc_install
from xlasian.calc import office
from xlasian.excel import application as excel_application
from xlasian.excel import doctor as excel_doctor
from xlasian.excel import install as excel_install

NEITHER = f"Live cells need Excel for Windows, or LibreOffice Calc from {office.HOW_TO_GET}"

# By name, in the order that they run. Each returns what to tell the user, or raises a `SetupError`.
SetupChecks = Mapping[str, Callable[[], str]]


class Host(NamedTuple):
    """A spreadsheet program, and what the commands can do with it."""

    name: str
    install: Callable[[], str]  # this and `uninstall` return what they did
    uninstall: Callable[[], str]
    show: Callable[[Path], bool]  # opens a file, and returns whether it could do so on a screen
    checks: SetupChecks
    macro_advice: str  # what to do about its warning that a workbook has macros


EXCEL = Host(
    name="Excel",
    install=excel_install.install,
    uninstall=excel_install.uninstall,
    show=excel_application.show,
    checks=excel_doctor.CHECKS,
    macro_advice="Choose Enable Content.",
)
CALC = Host(
    name="LibreOffice Calc",
    install=calc_install.install,
    uninstall=calc_install.uninstall,
    show=office.show,
    checks=calc_doctor.CHECKS,
    macro_advice="Macros can stay off.",
)


def possible() -> list[Host]:
    """The hosts that may hold an add-in of ours: Excel on any Windows, and Calc wherever it is found."""
    hosts = [EXCEL] if sys.platform == "win32" else []
    return [*hosts, CALC] if office.folder() else hosts


def present() -> list[Host]:
    """The hosts to set up, Excel first. On Windows with neither it is Excel, as its add-in can be installed first."""
    hosts = possible()
    if hosts == [EXCEL, CALC] and not excel_application.is_present():
        return [CALC]
    return hosts
