"""The spreadsheets that can carry a call, and which of them this machine has."""

import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from xlasian.calc import doctor as calc_doctor
from xlasian.calc import install as calc
from xlasian.calc import office
from xlasian.core.kernels import jit
from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import doctor as excel_doctor
from xlasian.excel import install as excel
from xlasian.setup import example

NEITHER = f"Live cells need Excel for Windows, or LibreOffice Calc from {office.HOW_TO_GET}"


class Host(NamedTuple):
    name: str
    install: Callable[[], str]  # this and `uninstall` say what they did
    uninstall: Callable[[], str]
    show: Callable[[Path], bool]  # whether it could open the file on a screen
    checks: Mapping[str, Callable[[], str]]
    macros: str  # what to do about its warning


class Finding(NamedTuple):
    outcome: Literal["ok", "warning", "FAILED"]
    text: str


EXCEL = Host("Excel", excel.install, excel.uninstall, excel.show, excel_doctor.CHECKS, "Choose Enable Content.")
CALC = Host("LibreOffice Calc", calc.install, calc.uninstall, office.show, calc_doctor.CHECKS, "Macros can stay off.")


def possible() -> list[Host]:
    """Those that may hold an add-in of ours."""
    hosts = [EXCEL] if sys.platform == "win32" else []
    return [*hosts, CALC] if office.folder() else hosts


def present() -> list[Host]:
    """Excel first. On Windows with neither it is Excel, since its add-in can be set up before it is."""
    hosts = possible()
    return [CALC] if len(hosts) > 1 and not excel.is_excel_present() else hosts


def examine_all(compile_and_price: Callable[[str], list[Any]]) -> Iterator[Finding]:
    """The pricers, and then each host."""

    def pricing() -> str:
        (price,) = compile_and_price(example.FORMULA)
        return example.check_price("Python", price, "In the clone, run: python -m pip install --force-reinstall .")

    for finding in _examine({"Pricing": pricing, "Cache": _cache}):
        yield finding
        if finding.outcome == "FAILED":
            return
    if not (hosts := present()):
        yield Finding("FAILED", NEITHER)
    for host in hosts:
        yield from _examine(host.checks)


def _cache() -> str:
    if trouble := jit.cache_trouble():
        raise SetupWarning(trouble)
    return "every pricer is compiled"


def _examine(checks: Mapping[str, Callable[[], str]]) -> Iterator[Finding]:
    """The first failure ends it, since the rest depend on it."""
    for name, check in checks.items():
        try:
            yield Finding("ok", f"{name}: {check()}")
        except SetupWarning as warning:
            yield Finding("warning", f"{name}: {warning}")
        except Exception as error:
            advice = f" ({type(error).__name__}). Run: python -m xlasian install"
            yield Finding("FAILED", f"{name}: {error}{'' if isinstance(error, SetupError) else advice}")
            return
