"""Finding LibreOffice, and running its programs so that they neither hang nor take up our Python."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from xlasian.errors import SetupError

HOW_TO_GET = "libreoffice.org, or on Debian and Ubuntu: sudo apt-get install libreoffice-calc python3-uno"
_SUFFIX = ".com" if sys.platform == "win32" else ""  # the form that writes to a console and waits

# Files by which an office's folder shows what it has.
_EXTENSION_INSTALLER = "unopkg*"
_CALC_LIBRARY = "*sclo.*"
_PYTHON_LOADER = "*pythonloaderlo.*"


class OfficeRun(NamedTuple):
    """How one of the office's programs ended."""

    succeeded: bool
    output: str  # all that it printed, on one line


def folder() -> Path | None:
    """The folder of LibreOffice's programs; None if there is none with Calc. A snap or a flatpak does not count, as
    its sandbox would keep it from our Python."""
    on_path = filter(None, map(shutil.which, ["soffice", "libreoffice"]))
    places = [Path(program).resolve().parent for program in on_path]
    places += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    places += [Path(top, "Applications/LibreOffice.app/Contents/MacOS") for top in ("/", os.path.expanduser("~"))]
    if "PROGRAMFILES" in os.environ:
        places.append(Path(os.environ["PROGRAMFILES"], "LibreOffice", "program"))
    return next((place for place in places if _has(place, _EXTENSION_INSTALLER) and _has(place, _CALC_LIBRARY)), None)


def check_python_support() -> None:
    """Refuses an office that cannot run Python, which Linux distributions package apart."""
    if not _has(_program("soffice").parent, _PYTHON_LOADER):
        raise SetupError(
            "LibreOffice is here without its Python support. On Debian and Ubuntu: sudo apt-get install python3-uno. "
            "On Fedora and openSUSE it is libreoffice-pyuno. Then run: python -m xlasian install"
        )


def environment() -> dict[str, str]:
    """The variables to start the office with: ours, without Python's, and with the system's programs first on PATH.

    A Linux office takes its Python's library from the first python3 on PATH, and crashes if that is not the system's:
    a virtual environment's, say.
    """
    clean = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform != "win32":
        clean["PATH"] = os.pathsep.join(["/usr/bin", "/bin", *os.get_exec_path()])
    return clean


def run(program: str, *arguments: str | Path, seconds: float = 120) -> OfficeRun:
    """Runs one of the office's programs to its end. If it outlasts these seconds, kills it and raises."""
    with tempfile.TemporaryFile() as output:  # not a pipe, which a helper that it leaves behind would hold open
        process = _start(program, arguments, output.fileno())
        try:
            process.wait(seconds)
        except subprocess.TimeoutExpired:
            raise SetupError(
                f"LibreOffice's {program} did not finish in {seconds:g} seconds. Close LibreOffice and try again."
            ) from None
        finally:
            if process.returncode is None:
                _kill(process)
        output.seek(0)
        words = output.read().decode(errors="replace").split()
        return OfficeRun(succeeded=process.returncode == 0, output=" ".join(words))


def show(path: Path) -> bool:
    """Opens a file in a window that outlasts us, and returns whether there is a display for one."""
    has_display = sys.platform in ("win32", "darwin") or os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")
    if not has_display:
        return False
    _start("soffice", (path,), subprocess.DEVNULL)
    return True


def _has(place: Path, pattern: str) -> bool:
    """Whether a file fits the pattern in this folder, or in the one beside it where macOS keeps libraries."""
    return any(place.glob(pattern)) or any((place.parent / "Frameworks").glob(pattern))


def _program(name: str) -> Path:
    """The path of one of the office's programs. Refuses if there is no office."""
    programs = folder()
    if not programs:
        raise SetupError(f"LibreOffice Calc was not found. Get it from {HOW_TO_GET}")
    return programs / (name + _SUFFIX)


def _start(program: str, arguments: tuple[str | Path, ...], output: int) -> "subprocess.Popen[bytes]":
    """Starts one of the office's programs in a session of its own, printing to the file descriptor `output`."""
    return subprocess.Popen(
        [_program(program), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.STDOUT,
        env=environment(),
        start_new_session=True,
    )


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """Kills a process and all that it has started, since the office's programs are launchers."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/f", "/t", "/pid", str(process.pid)], capture_output=True)
    else:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
