"""Setting the add-in up in LibreOffice, and removing it: one extension, for this user or, by root, for everyone."""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from xlasian.calc import extension, office
from xlasian.errors import SetupError

_SYSTEM_PYTHON = Path("/usr/bin/python3")


def install() -> str:
    office.check_python_support()
    _guard_environment()
    if extension.version() in listing(_is_root()):
        return "The add-in for LibreOffice Calc is up to date."
    with tempfile.TemporaryDirectory() as scratch:
        extension.build(built := Path(scratch, "xlasian.oxt"))
        _change("add", "--force", built)
    whom = "every user" if _is_root() else "this user"
    return f"Installed the add-in in LibreOffice Calc for {whom}. If LibreOffice is open, restart it."


def uninstall() -> str:
    if guard := _guard_path():
        guard.unlink(missing_ok=True)
    if listing(_is_root()):
        _change("remove", extension.IDENTIFIER)
    if listing(shared=True):
        return "LibreOffice Calc still has the add-in that root set up for every user. Only root can remove it."
    return "LibreOffice Calc no longer has the add-in."


def listing(shared: bool) -> str:
    """What the office says of our extension, this user's or everyone's. Empty if there is none."""
    found, text = office.run("unopkg", "list", *_scope(shared), extension.IDENTIFIER)
    return text if found else ""


def _is_root() -> bool:
    """unopkg lets root install only for everyone."""
    return sys.platform != "win32" and os.geteuid() == 0


def _scope(shared: bool) -> list[str]:
    return ["--shared"] if shared else []


def _change(action: str, *arguments: str | Path) -> None:
    done, text = office.run("unopkg", action, *_scope(_is_root()), *arguments)
    if not done:
        raise SetupError(f"LibreOffice could not {action} the add-in ({text}). Close LibreOffice and try again.")


def _guard_path() -> Path | None:
    """A file that the office's Python would read at its start, if it took up this virtual environment."""
    if sys.platform != "linux" or sys.prefix == sys.base_prefix or not _SYSTEM_PYTHON.exists():
        return None
    return Path(sys.prefix, "lib", _SYSTEM_PYTHON.resolve().name, "site-packages", "xlasian-libreoffice.pth")


def _guard_environment() -> None:
    """Started from a shell where this environment is active, Debian's office takes it up, misses its own `uno` module
    and crashes. This line shows it the way. It does nothing in any other Python: only an embedded one has no argv."""
    line = 'import sys; sys.orig_argv or sys.path.append("/usr/lib/python3/dist-packages")\n'
    if guard := _guard_path():
        with suppress(OSError):
            guard.parent.mkdir(parents=True, exist_ok=True)
            guard.write_text(line)
