"""The spreadsheets that can carry a call: which of them this machine has, and whether a call gets through in each."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from xlasian.calc import doctor as calc_doctor
from xlasian.calc import install as calc_install
from xlasian.calc import office
from xlasian.core.kernels import jit
from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import application as excel_application
from xlasian.excel import doctor as excel_doctor
from xlasian.excel import install as excel_install
from xlasian.setup import example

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
    macros: str  # what to do about its warning that a workbook has macros


class Finding(NamedTuple):
    """The result of one check, as `doctor` prints it."""

    outcome: Literal["ok", "warning", "FAILED"]
    text: str


EXCEL = Host(
    name="Excel",
    install=excel_install.install,
    uninstall=excel_install.uninstall,
    show=excel_application.show,
    checks=excel_doctor.CHECKS,
    macros="Choose Enable Content.",
)
CALC = Host(
    name="LibreOffice Calc",
    install=calc_install.install,
    uninstall=calc_install.uninstall,
    show=office.show,
    checks=calc_doctor.CHECKS,
    macros="Macros can stay off.",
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


def examine_all(compile_and_price: Callable[[str], Sequence[object]]) -> Iterator[Finding]:
    """The findings for the pricers, and then, unless those fail, for each host. `compile_and_price` compiles every
    pricer, and returns a list that holds the result of the formula that it is given."""

    def check_pricing() -> str:
        (price,) = compile_and_price(example.FORMULA)
        return example.check_price("Python", price, "In the clone, run: python -m pip install --force-reinstall .")

    for finding in _examine({"Pricing": check_pricing, "Cache": _check_cache}):
        yield finding
        if finding.outcome == "FAILED":
            return
    hosts = present()
    if not hosts:
        yield Finding("FAILED", NEITHER)
    for host in hosts:
        yield from _examine(host.checks)


def _check_cache() -> str:
    """Warns if compiled code will not be there for the next process."""
    if trouble := jit.cache_trouble():
        raise SetupWarning(trouble)
    return "every pricer is compiled"


def _examine(checks: SetupChecks) -> Iterator[Finding]:
    """A finding for each check, up to the first that fails, since the rest depend on it."""
    for name, check in checks.items():
        try:
            yield Finding("ok", f"{name}: {check()}")
        except SetupWarning as warning:
            yield Finding("warning", f"{name}: {warning}")
        except SetupError as error:
            yield Finding("FAILED", f"{name}: {error}")
            return
        except Exception as error:
            yield Finding("FAILED", f"{name}: {error} ({type(error).__name__}). Run: python -m xlasian install")
            return
