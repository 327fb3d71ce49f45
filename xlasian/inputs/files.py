"""A file of tables, known by its first bytes and not by its name."""

from pathlib import Path

from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import text_files
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.sheets import MAX_BYTES, Contents

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # how an xls starts, and an xlsx that has a password
_ZIP_FILE = b"PK\x03\x04"  # how any other xlsx starts


def read(path: Path, vocabulary: Vocabulary, encoding: str | None = None) -> Contents:
    """The sheets of an xlsx file, or the one sheet of delimited text, whose separator the `vocabulary` helps to find.
    Refuses a file that is too large, and a workbook that is old or has a password."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise OutOfRange(f"{path} is over {MAX_BYTES // 10**6} MB: split it")
    if data.startswith(_COMPOUND_FILE):
        raise BadValue(f"{path} is an old or a password-protected workbook: save it as xlsx or CSV")
    if not data.startswith(_ZIP_FILE):
        return text_files.read(path, data, vocabulary, encoding)
    from xlasian.inputs import workbooks  # late, as openpyxl is slow to import

    return workbooks.read(path, data)
