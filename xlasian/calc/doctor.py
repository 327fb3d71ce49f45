"""Checks of the add-in for Calc, in the order that a cell's call depends on them."""

import re
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from xlasian.calc import extension, install, office
from xlasian.calc.addin.child import Child, request
from xlasian.calling import examples
from xlasian.errors import SetupError
from xlasian.setup import example

_REINSTALL = "Close LibreOffice and run: python -m xlasian install"


def _office() -> str:
    office.check_python_support()
    _, said = office.run("soffice", "--version")
    version = re.search(r"LibreOffice\S* ([\d.]+)", said)
    return f"{version[1] if version else said} in {office.folder()}"


def _addin() -> str:
    """A user's own copy hides the shared one."""
    found = install.listing(shared=False) or install.listing(shared=True)
    if not found:
        raise SetupError(f"xlasian is not set up in LibreOffice. {_REINSTALL}")
    if extension.version() not in found:
        raise SetupError(f"it is from another Python, or another version of xlasian. {_REINSTALL}")
    return "installed, and starts this Python"


def _server() -> str:
    settings = extension.settings()
    written = examples.parse(example.FORMULA)
    definition, values = written.definition, written.values
    child = Child(settings["command"], settings["environment"])
    try:
        answer = child.ask(request(definition.name, values))
    finally:
        child.end()
    return example.check_price("The add-in's Python", answer, _REINSTALL)


def _workbook() -> str:
    """Calc converts a copy that has no stored results, so each value that comes back was calculated just now."""
    with tempfile.TemporaryDirectory() as scratch:
        _without_results(example.shipped(), copy := Path(scratch, example.NAME))
        options = "--headless", "--norestore", "--convert-to", "xlsx", "--outdir", scratch
        _, said = office.run("soffice", *options, copy, seconds=example.MOST_SECONDS)
        if not (converted := copy.with_suffix(".xlsx")).exists():
            raise SetupError(f"Calc did not open the example workbook ({said}). Close LibreOffice and try again.")
        fix = "If LibreOffice was open during the install, restart it. Else see Tools, Extensions: is xlasian enabled?"
        return example.check_values("Calc", example.contents(converted), fix)


def _without_results(source: Path, target: Path) -> None:
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(name)))


CHECKS: dict[str, Callable[[], str]] = {
    "LibreOffice": _office,
    "Calc add-in": _addin,
    "Calc server": _server,
    "Calc workbook": _workbook,
}
