"""Excel itself: whether this machine has it, and opening a file in it."""

import os
from pathlib import Path

from xlasian.excel import registry


def is_present() -> bool:
    """Whether Excel is registered on this machine."""
    return bool(registry.values("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID"))


def show(path: Path) -> bool:
    """Opens a file as a double click would, and returns whether Windows could."""
    try:
        os.startfile(path)
    except OSError:
        return False
    return True
