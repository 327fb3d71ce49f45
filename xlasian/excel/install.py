"""Setting the add-in up for one Windows user, and removing it: three files and one registry key, no administrator."""

import ctypes
import os
import re
import sys
import sysconfig
import tempfile
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from xlasian.errors import SetupError
from xlasian.excel import vba

# Where VBA's GetSetting("xlasian", "server", ...) reads.
KEY = r"Software\VB and VBA Program Settings\xlasian"
DLLS = "xlasian32.dll", "xlasian64.dll"


def is_excel_present() -> bool:
    return bool(registry("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID"))


def show(path: Path) -> bool:
    try:
        os.startfile(path)
    except OSError:
        return False
    return True


def addin_path() -> Path:
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xlasian.xlam")


def dll_folder() -> Path:
    return Path(os.environ["LOCALAPPDATA"], "xlasian")


def xlwings_dlls() -> dict[str, Path]:
    """xlwings' DLLs, by the fixed names that the VBA declares."""
    found = {
        f"xlasian{match[1]}.dll": Path(str(file.locate()))
        for file in metadata.files("xlwings") or []
        if (match := re.fullmatch(r"xlwings(32|64)-.*\.dll", file.name))
    }
    if set(found) != set(DLLS) or not all(path.is_file() for path in found.values()):
        raise SetupError("xlwings' DLLs are missing. Run: python -m pip install --force-reinstall --no-deps xlwings")
    return found


def check_python() -> None:
    if (platform := sysconfig.get_platform()) != "win-amd64":
        raise SetupError(
            f"This Python is for {platform}, but xlwings and numba together come only for x64. Install x64 Python "
            "from python.org, and xlasian in that. It serves 32-bit Excel too, and runs on ARM machines."
        )
    if "windowsapps" in sys.base_prefix.lower():
        raise SetupError(
            "This Python is from the Microsoft Store, whose files and settings Excel cannot see. "
            "Install Python from python.org, and xlasian in that."
        )


def settings() -> dict[str, str]:
    """What the VBA must read to start this Python. -P keeps the current folder, which may be that of a downloaded
    workbook, off the import path."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    python = _ansi(windowless if windowless.exists() else Path(sys.executable))
    return {
        "command": f'"{python}" -P -c "import xlwings; xlwings.serve(\'$(CLSID)\')"',
        "folder": _ansi(dll_folder().parent) + "\\" + dll_folder().name,
    }


def registry(root: str, key: str) -> dict[str, Any]:
    """A key's values, by their names in lower case; none if there is no such key."""
    import winreg

    with suppress(OSError), winreg.OpenKey(getattr(winreg, root), key) as handle:
        _, count, _ = winreg.QueryInfoKey(handle)
        values = (winreg.EnumValue(handle, number) for number in range(count))
        return {name.lower(): value for name, value, _ in values}
    return {}


def setting(name: str) -> str:
    return registry("HKEY_CURRENT_USER", KEY + r"\server").get(name, "")


def install() -> str:
    """Check everything that can be checked before the first change."""
    check_python()
    values = settings()
    files = {dll_folder() / name: path.read_bytes() for name, path in xlwings_dlls().items()}
    with tempfile.TemporaryDirectory() as scratch:
        vba.build_addin(built := Path(scratch, addin_path().name))
        files[addin_path()] = built.read_bytes()
    _check_unlocked()
    for path, content in files.items():
        _replace(path, content)
    _write_settings(values)
    return f"Installed {addin_path()}. Excel loads it when it next starts."


def uninstall() -> str:
    _check_unlocked()
    for path in our_files():
        path.unlink(missing_ok=True)
    with suppress(OSError):
        dll_folder().rmdir()  # stays if it holds anything of the user's
    _write_settings({})
    return "Excel no longer has the add-in."


def our_files() -> list[Path]:
    return [addin_path(), *(dll_folder() / name for name in DLLS)]


def _check_unlocked() -> None:
    for path in filter(Path.exists, our_files()):
        try:
            path.open("r+b").close()
        except OSError:
            raise SetupError(
                f"{path} is in use or read-only. Close Excel and try again; nothing was changed."
            ) from None


def _replace(path: Path, content: bytes) -> None:
    """Whole or not at all. The partial file is kept out of XLSTART, where Excel would open it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.parent.parent / f"{path.name}.partial"
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _ansi(path: Path) -> str:
    """A spelling of the path that survives the ANSI code page, in which the DLL starts Python."""
    short = ctypes.create_unicode_buffer(1024)
    ctypes.windll.kernel32.GetShortPathNameW(str(path), short, len(short))
    for spelling in (str(path), short.value):
        if spelling and spelling.encode("mbcs", "replace").decode("mbcs") == spelling and "$(" not in spelling:
            return spelling
    raise SetupError(f"Excel cannot start Python through {path}. Use a folder with a plain name, such as C:\\xlasian.")


def _write_settings(values: dict[str, str]) -> None:
    """Replace our registry key; with no values, remove it."""
    import winreg

    for key in (KEY + r"\server", KEY):
        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
    for name, value in values.items():
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, KEY + r"\server") as handle:
            winreg.SetValueEx(handle, name, 0, winreg.REG_SZ, value)
