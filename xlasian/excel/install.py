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

from xlasian.errors import SetupError
from xlasian.excel import registry, vba

# The fixed names under which the VBA declares xlwings' DLLs, one for each kind of Excel.
DLL_32_BIT = "xlasian32.dll"
DLL_64_BIT = "xlasian64.dll"
DLLS = DLL_32_BIT, DLL_64_BIT
_MOST_PATH_CHARACTERS = 1024


def install() -> str:
    """Installs the add-in, and returns what to tell the user. All that can be checked is, before the first change."""
    check_python()
    settings = server_settings()
    contents = {dll_folder() / name: path.read_bytes() for name, path in _xlwings_dlls().items()}
    contents[addin_path()] = _built_addin()
    _check_unlocked()
    for path, content in contents.items():
        _replace(path, content)
    registry.write_server_settings(settings)
    return f"Installed {addin_path()}. Excel loads it when it next starts."


def uninstall() -> str:
    """Removes our files and our registry key, and returns what to tell the user."""
    _check_unlocked()
    for path in our_files():
        path.unlink(missing_ok=True)
    with suppress(OSError):
        dll_folder().rmdir()  # stays if it holds anything of the user's
    registry.remove_our_key()
    return "Excel no longer has the add-in."


def addin_path() -> Path:
    """Where the add-in goes: in XLSTART, whose files Excel opens as it starts."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xlasian.xlam")


def dll_folder() -> Path:
    """Where our copies of xlwings' DLLs go."""
    return Path(os.environ["LOCALAPPDATA"], "xlasian")


def our_files() -> list[Path]:
    """Every file that `install` writes."""
    return [addin_path(), *(dll_folder() / name for name in DLLS)]


def check_python() -> None:
    """Refuses a Python that cannot serve Excel."""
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


def server_settings() -> dict[str, str]:
    """The registry values from which the VBA would start this Python, by their names."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    python = _ansi_spelling(windowless if windowless.exists() else Path(sys.executable))
    return {
        # -P keeps the current folder, which may be that of a downloaded workbook, off the import path.
        "command": f'"{python}" -P -c "import xlwings; xlwings.serve(\'$(CLSID)\')"',
        # The folder itself may not exist yet, and then has no short name.
        "folder": _ansi_spelling(dll_folder().parent) + "\\" + dll_folder().name,
    }


def _ansi_spelling(path: Path) -> str:
    """A spelling of the path, long or short, that survives the ANSI code page, in which the DLL starts Python."""
    short_name = ctypes.create_unicode_buffer(_MOST_PATH_CHARACTERS)
    ctypes.windll.kernel32.GetShortPathNameW(str(path), short_name, len(short_name))
    for spelling in (str(path), short_name.value):
        survives = spelling.encode("mbcs", "replace").decode("mbcs") == spelling
        looks_like_variable = "$(" in spelling  # which the DLL would fill in, as it does $(CLSID)
        if spelling and survives and not looks_like_variable:
            return spelling
    raise SetupError(f"Excel cannot start Python through {path}. Use a folder with a plain name, such as C:\\xlasian.")


def _xlwings_dlls() -> dict[str, Path]:
    """The paths of xlwings' own DLLs, by the names that our copies take."""
    paths = {}
    for file in metadata.files("xlwings") or []:
        if match := re.fullmatch(r"xlwings(?P<bits>32|64)-.*\.dll", file.name):
            paths[f"xlasian{match['bits']}.dll"] = Path(str(file.locate()))
    if set(paths) != set(DLLS) or not all(path.is_file() for path in paths.values()):
        raise SetupError("xlwings' DLLs are missing. Run: python -m pip install --force-reinstall --no-deps xlwings")
    return paths


def _built_addin() -> bytes:
    """The content of a newly built add-in."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, addin_path().name)
        vba.build_addin(path)
        return path.read_bytes()


def _check_unlocked() -> None:
    """Refuses if any of our files cannot be opened for writing, as when Excel has it loaded."""
    for path in filter(Path.exists, our_files()):
        try:
            path.open("r+b").close()
        except OSError:
            raise SetupError(
                f"{path} is in use or read-only. Close Excel and try again; nothing was changed."
            ) from None


def _replace(path: Path, content: bytes) -> None:
    """Writes a file whole or not at all. The partial file is kept out of XLSTART, where Excel would open it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.parent.parent / f"{path.name}.partial"
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
