"""The example workbook, and giving the user a copy of it."""

from itertools import count
from pathlib import Path

NAME = "xlasian.xlsm"


def shipped() -> Path:
    """Beside this file in a wheel, and beside the code that builds it in a clone."""
    here = Path(__file__).parent
    return here / NAME if (here / NAME).exists() else here.parent / "workbook" / NAME


def copy_to(folder: Path) -> Path:
    """A file that differs may hold the user's work, so the copy takes the next free name."""
    content, numbers = shipped().read_bytes(), count(2)
    path = folder / NAME
    while path.exists() and not (path.is_file() and path.read_bytes() == content):
        path = folder / f"xlasian-{next(numbers)}.xlsm"
    if not path.exists():
        with path.open("xb") as file:
            file.write(content)
    return path
