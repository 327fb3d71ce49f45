"""Delimited text, in any common encoding and with any common separator."""

import codecs
import csv
import io
import re
import sys
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from xlasian.errors import BadValue
from xlasian.inputs import Rows, notes
from xlasian.inputs.headers import Vocabulary
from xlasian.inputs.sheets import MAX_COLUMNS, Contents, Sheet, too_large, trimmed_rows
from xlasian.inputs.table import HEADER_DEPTH, header_at

# UTF-32's mark comes first, as it starts with one of UTF-16's.
_ENCODINGS_BY_MARK = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_BYTE_ORDER_MARK = "\ufeff"  # as text
_SEPARATORS = ",;\t|"
_END_PADDING = " \n\x1a\0"  # what may follow a line's last cell; \x1a ends a file from DOS
_OPENING = 200  # bytes or letters, by which the encoding and the separator are guessed
_SAMPLE_LETTERS = 100_000  # in which the header is looked for under each separator
_MAX_LINES = 2**20  # a whole sheet of Excel's, as it saves rows that are only formatted
_MAX_SEPARATORS = 50 * MAX_COLUMNS  # in a line, as quoted text may hold them too
# In longer rows, equal cells share one text. A file of such rows must repeat itself to fit, and would take gigabytes if
# each cell were kept apart.
_WIDE_ROW = 40  # cells
_LARGE_FILE = 12_000_000  # bytes, whose cells would take so much memory that the limits are checked first


def read(path: Path, data: bytes, vocabulary: Vocabulary, encoding: str | None) -> Contents:
    """A text file's bytes as one sheet. The encoding is guessed if it is not given. Refuses too many lines."""
    encoding = _encoding(path, data, encoding)
    if max(data.count(b"\n"), data.count(b"\r") // 2) > _MAX_LINES:
        raise too_large(path)

    def opened() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), encoding, newline=None)

    separator = _separator(opened().read(_SAMPLE_LETTERS).replace(_BYTE_ORDER_MARK, ""), vocabulary)

    @cache
    def top_rows() -> Rows:
        return list(islice(_rows(path, opened(), separator), HEADER_DEPTH))

    def all_rows() -> Rows:
        if len(top_rows()) < HEADER_DEPTH:
            return top_rows()
        if len(data) > _LARGE_FILE:
            deque(_rows(path, opened(), separator), maxlen=0)  # reads every row, and keeps none
        rows = _rows(path, opened(), separator)
        return [list(map(sys.intern, row)) if len(row) > _WIDE_ROW else row for row in rows]

    return Contents({"": Sheet(top_rows, all_rows)}, commas=separator == ",")


def _separator(sample: str, vocabulary: Vocabulary) -> str:
    """The separator under which a header has the most known names; of equals, the commonest in the opening."""

    def evidence(separator: str) -> tuple[int, int]:
        rows = (row[:MAX_COLUMNS] for row in csv.reader(io.StringIO(sample), delimiter=separator) if any(row))
        header = header_at(list(islice(rows, HEADER_DEPTH)), vocabulary)
        return header.name_count, sample.count(separator, 0, _OPENING)

    return max(_SEPARATORS, key=evidence)


def _encoding(path: Path, data: bytes, stated: str | None) -> str:
    """The encoding that the user states or the bytes show; or else UTF-8, or failing that the Windows code page, with
    a note. Refuses bytes that are not text in it."""
    code_page = "mbcs" if sys.platform == "win32" else "cp1252"
    known = stated or _wide_encoding(data)
    candidates = [known] if known else ["utf-8", code_page]
    for encoding in candidates:
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        except LookupError:
            raise BadValue(f"--encoding is {stated!r}, which is unknown: use one such as cp1251") from None
        if encoding == code_page and not stated:
            notes.add(f"{path} is not UTF-8, and was read as {code_page}. If a name looks wrong, give --encoding.")
        return encoding
    raise BadValue(f"{path} is not text in {known or 'UTF-8 or ' + code_page}: give --encoding, such as cp932")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the bytes show it by their mark or by their many zeros; or else None."""
    for mark, encoding in _ENCODINGS_BY_MARK.items():
        if data.startswith(mark):
            return encoding
    opening = data[:_OPENING]
    if opening.count(0) <= len(opening) / 5:
        return None
    zeros_come_second = opening[1::2].count(0) > opening[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def _rows(path: Path, text: io.TextIOWrapper, separator: str) -> Iterator[list[str]]:
    """The rows that are not blank. Refuses too many, and quotation marks that do not pair."""
    reader = csv.reader(_tidied_lines(path, text, separator), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from trimmed_rows(path, filter(any, reader))
    except csv.Error as error:
        raise BadValue(
            f"{path} cannot be read up to line {reader.line_num} ({error}): check its quotation marks"
        ) from None


def _tidied_lines(path: Path, text: io.TextIOWrapper, separator: str) -> Iterator[str]:
    """The lines without their last empty cells, and without the spaces that a strict reader of CSV would refuse.
    Refuses too many lines, or one with far too many cells."""
    trailing = separator + _END_PADDING
    padded_quote = re.compile(rf'" +(?={re.escape(separator)})')  # the closing mark and the spaces in "WTI"  ,70
    most_lines = 2 * _MAX_LINES
    for number, line in enumerate(text):
        line = line.replace(_BYTE_ORDER_MARK, "").rstrip(trailing)
        if number > most_lines or (len(line) > _MAX_SEPARATORS and line.count(separator) > _MAX_SEPARATORS):
            raise too_large(path)
        if '" ' in line:
            line = padded_quote.sub('"', line)
        yield line + "\n"
