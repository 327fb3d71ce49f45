"""Checks of the add-in for Calc, in the order that a cell's call depends on them.

Each check returns what to tell the user, or raises a `SetupError` that names the fix.
"""

import re
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from xlasian.calc import extension, install, office
from xlasian.calc.addin.child import Child
from xlasian.calc.addin.protocol import request
from xlasian.calling import examples
from xlasian.errors import SetupError
from xlasian.setup import example

_REINSTALL = "Close LibreOffice and run: python -m xlasian install"


def _check_office() -> str:
    """Checks that LibreOffice is here with its Python support, and says which version it is."""
    office.check_python_support()
    output = office.run("soffice", "--version").output
    match = re.search(r"LibreOffice\S* (?P<version>[\d.]+)", output)
    version = match["version"] if match else output
    return f"{version} in {office.folder()}"


def _check_addin() -> str:
    """Checks that the installed extension is the one that this Python would build."""
    listing = install.listing(shared=False) or install.listing(shared=True)  # a user's own copy hides the shared one
    if not listing:
        raise SetupError(f"xlasian is not set up in LibreOffice. {_REINSTALL}")
    if extension.version() not in listing:
        raise SetupError(f"it is from another Python, or another version of xlasian. {_REINSTALL}")
    return "installed, and starts this Python"


def _check_server() -> str:
    """Checks a price from the server, started as the add-in starts it, but without Calc."""
    settings = extension.addin_settings()
    call = examples.parse(example.FORMULA)
    child = Child(settings.command, settings.environment)
    try:
        price = child.ask(request(call.definition.name, call.values))
    finally:
        child.end()
    return example.check_price("The add-in's Python", price, _REINSTALL)


def _check_workbook() -> str:
    """Checks every value of the example workbook. Calc converts a copy that has no stored results, so each value that
    comes back was calculated just now."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, example.NAME)
        _copy_without_results(example.shipped(), copy)
        options = "--headless", "--norestore", "--convert-to", "xlsx", "--outdir", scratch
        output = office.run("soffice", *options, copy, seconds=example.MOST_SECONDS).output
        converted = copy.with_suffix(".xlsx")
        if not converted.exists():
            raise SetupError(f"Calc did not open the example workbook ({output}). Close LibreOffice and try again.")
        fix = "If LibreOffice was open during the install, restart it. Else see Tools, Extensions: is xlasian enabled?"
        return example.check_values("Calc", example.cell_values(converted), fix)


def _copy_without_results(source: Path, target: Path) -> None:
    """Copies an Excel file, leaving out the stored value that follows each formula."""
    with zipfile.ZipFile(source) as original, zipfile.ZipFile(target, "w") as copy:
        for name in original.namelist():
            copy.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", original.read(name)))


CHECKS: dict[str, Callable[[], str]] = {
    "LibreOffice": _check_office,
    "Calc add-in": _check_addin,
    "Calc server": _check_server,
    "Calc workbook": _check_workbook,
}
