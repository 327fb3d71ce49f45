"""Setting the add-in up in LibreOffice, and removing it: one extension, for this user or, by root, for everyone."""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Literal

from xlasian.calc import extension, office
from xlasian.errors import SetupError

_SYSTEM_PYTHON = Path("/usr/bin/python3")
# Started from a shell where a virtual environment is active, Debian's office takes that up, misses its own `uno` module
# and crashes. The guard is a .pth file in the environment, with this line, which puts the module back on the path. It
# does nothing in any other Python: only an embedded one has no argv.
_GUARD_LINE = 'import sys; sys.orig_argv or sys.path.append("/usr/lib/python3/dist-packages")\n'


def install() -> str:
    """Installs the extension, unless the same one is there, and returns what to tell the user."""
    office.check_python_support()
    _write_guard()
    if extension.version() in listing(shared=_is_root()):
        return "The add-in for LibreOffice Calc is up to date."
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "xlasian.oxt")
        extension.build(path)
        _change_extension("add", "--force", path)
    whom = "every user" if _is_root() else "this user"
    return f"Installed the add-in in LibreOffice Calc for {whom}. If LibreOffice is open, restart it."


def uninstall() -> str:
    """Removes the extension and the guard, and returns what to tell the user."""
    if guard := _guard_path():
        guard.unlink(missing_ok=True)
    if listing(shared=_is_root()):
        _change_extension("remove", extension.IDENTIFIER)
    if listing(shared=True):
        return "LibreOffice Calc still has the add-in that root set up for every user. Only root can remove it."
    return "LibreOffice Calc no longer has the add-in."


def listing(shared: bool) -> str:
    """What the office says of our extension, this user's or everyone's. Empty if there is none."""
    run = office.run("unopkg", "list", *_scope_options(shared), extension.IDENTIFIER)
    return run.output if run.succeeded else ""


def _is_root() -> bool:
    """Whether this user is root, whom unopkg lets install only for everyone."""
    return sys.platform != "win32" and os.geteuid() == 0


def _scope_options(shared: bool) -> list[str]:
    return ["--shared"] if shared else []


def _change_extension(action: Literal["add", "remove"], *arguments: str | Path) -> None:
    """Has unopkg add or remove the extension, and raises if it fails."""
    run = office.run("unopkg", action, *_scope_options(shared=_is_root()), *arguments)
    if not run.succeeded:
        raise SetupError(f"LibreOffice could not {action} the add-in ({run.output}). Close LibreOffice and try again.")


def _guard_path() -> Path | None:
    """Where the office's Python would read the guard, if it took up this virtual environment. None if no guard is
    needed."""
    if sys.platform != "linux" or sys.prefix == sys.base_prefix or not _SYSTEM_PYTHON.exists():
        return None
    return Path(sys.prefix, "lib", _SYSTEM_PYTHON.resolve().name, "site-packages", "xlasian-libreoffice.pth")


def _write_guard() -> None:
    """Writes the guard, if one is needed and the environment can be written."""
    if guard := _guard_path():
        with suppress(OSError):
            guard.parent.mkdir(parents=True, exist_ok=True)
            guard.write_text(_GUARD_LINE)
