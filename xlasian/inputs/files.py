"""A file of tables, known by its first bytes and not by its name."""

from pathlib import Path

from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import text_files
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.sheets import MAX_BYTES, Contents


def read(path: Path, vocabulary: Vocabulary, encoding: str | None = None) -> Contents:
    """A text file's separator is known by the header that it gives."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise OutOfRange(f"{path} is over {MAX_BYTES // 10**6} MB: split it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadValue(f"{path} is an old or a password-protected workbook: save it as xlsx or CSV")
    if not data.startswith(b"PK\x03\x04"):
        return text_files.read(path, data, vocabulary, encoding)
    from xlasian.inputs import workbooks

    return workbooks.read(path, data)
