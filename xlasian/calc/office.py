"""Finding LibreOffice, and running its programs so that they neither hang nor take up our Python."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from xlasian.errors import SetupError

HOW_TO_GET = "libreoffice.org, or on Debian and Ubuntu: sudo apt-get install libreoffice-calc python3-uno"
_SUFFIX = ".com" if sys.platform == "win32" else ""  # the form that writes to a console and waits


def folder() -> Path | None:
    """Where its programs are. A snap or a flatpak does not count, as its sandbox would keep it from our Python."""
    on_path = filter(None, map(shutil.which, ["soffice", "libreoffice"]))
    places = [Path(program).resolve().parent for program in on_path]
    places += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    places += [Path(top, "Applications/LibreOffice.app/Contents/MacOS") for top in ("/", os.path.expanduser("~"))]
    if "PROGRAMFILES" in os.environ:
        places.append(Path(os.environ["PROGRAMFILES"], "LibreOffice", "program"))
    return next((place for place in places if _has(place, "unopkg*") and _has(place, "*sclo.*")), None)


def check_python_support() -> None:
    """Linux distributions package it apart."""
    if not _has(_program("soffice").parent, "*pythonloaderlo.*"):
        raise SetupError(
            "LibreOffice is here without its Python support. On Debian and Ubuntu: sudo apt-get install python3-uno. "
            "On Fedora and openSUSE it is libreoffice-pyuno. Then run: python -m xlasian install"
        )


def environment() -> dict[str, str]:
    """A Linux office takes its Python's library from the first python3 on PATH, and crashes if that is not the
    system's: a virtual environment's, say."""
    clean = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform != "win32":
        clean["PATH"] = os.pathsep.join(["/usr/bin", "/bin", *os.get_exec_path()])
    return clean


def run(program: str, *arguments: str | Path, seconds: float = 120) -> tuple[bool, str]:
    """Whether it succeeded, and what it printed."""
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
        return not process.returncode, " ".join(output.read().decode(errors="replace").split())


def show(path: Path) -> bool:
    """Open a file in a window that outlasts us. False where there is no display."""
    if sys.platform not in ("win32", "darwin") and not (os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")):
        return False
    _start("soffice", (path,), subprocess.DEVNULL)
    return True


def _has(place: Path, pattern: str) -> bool:
    """macOS keeps libraries in a folder beside the programs."""
    return any(place.glob(pattern)) or any((place.parent / "Frameworks").glob(pattern))


def _program(name: str) -> Path:
    if not (found := folder()):
        raise SetupError(f"LibreOffice Calc was not found. Get it from {HOW_TO_GET}")
    return found / (name + _SUFFIX)


def _start(program: str, arguments: tuple[str | Path, ...], output: int) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [_program(program), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.STDOUT,
        env=environment(),
        start_new_session=True,
    )


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """With what it has started: these programs are launchers."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/f", "/t", "/pid", str(process.pid)], capture_output=True)
    else:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
