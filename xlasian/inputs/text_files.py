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
from xlasian.inputs.sheets import MAX_COLUMNS, Contents, Sheet, bounded, too_large
from xlasian.inputs.table import HEADER_DEPTH, header_at

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_SEPARATORS = ",;\t|"
_OPENING = 200  # bytes or letters, by which the encoding and the separator are guessed
_MAX_LINES = 2**20  # a whole sheet of Excel's, as it saves rows that are only formatted
_MAX_SEPARATORS = 50 * MAX_COLUMNS  # in a line, as quoted text may hold them too
_SAMPLE = 100_000  # letters, in which the header is looked for under each separator
_WIDE = 40  # cells; a file of longer rows must repeat itself to fit, and would take gigabytes if each were kept apart
_WORTH_COUNTING = 12_000_000  # bytes, whose cells would take so much memory that the limits are checked first


def read(path: Path, data: bytes, vocabulary: Vocabulary, encoding: str | None) -> Contents:
    encoding = _encoding(path, data, encoding)
    if max(data.count(b"\n"), data.count(b"\r") // 2) > _MAX_LINES:
        raise too_large(path)

    def text() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), encoding, newline=None)

    sample = text().read(_SAMPLE)

    def likeness(separator: str) -> tuple[int, int]:
        rows = (row[:MAX_COLUMNS] for row in csv.reader(io.StringIO(sample), delimiter=separator) if any(row))
        return header_at(list(islice(rows, HEADER_DEPTH)), vocabulary)[0], sample.count(separator, 0, _OPENING)

    sample = sample.replace("\ufeff", "")
    separator = max(_SEPARATORS, key=likeness)

    @cache
    def top() -> Rows:
        return list(islice(_rows(path, text(), separator), HEADER_DEPTH))

    def rows() -> Rows:
        if len(top()) < HEADER_DEPTH:
            return top()
        if len(data) > _WORTH_COUNTING:
            deque(_rows(path, text(), separator), maxlen=0)
        found = _rows(path, text(), separator)
        return [list(map(sys.intern, row)) if len(row) > _WIDE else row for row in found]

    return Contents({"": Sheet(top, rows)}, commas=separator == ",")


def _encoding(path: Path, data: bytes, given: str | None) -> str:
    opening = data[:_OPENING]
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not marked and opening.count(0) > len(opening) / 5:
        marked = "utf-16-le" if opening[1::2].count(0) > opening[::2].count(0) else "utf-16-be"
    page = "mbcs" if sys.platform == "win32" else "cp1252"
    stated = given or marked
    for attempt in [stated] if stated else ["utf-8", page]:
        try:
            data.decode(attempt)
        except UnicodeError:
            continue
        except LookupError:
            raise BadValue(f"--encoding is {given!r}, which is unknown: use one such as cp1251") from None
        if attempt == page and not given:
            notes.add(f"{path} is not UTF-8, and was read as {page}. If a name looks wrong, give --encoding.")
        return attempt
    raise BadValue(f"{path} is not text in {stated or 'UTF-8 or ' + page}: give --encoding, such as cp932")


def _rows(path: Path, text: io.TextIOWrapper, separator: str) -> Iterator[list[str]]:
    trailing = f"{separator} \n\x1a\0"
    padding = re.compile(rf'" +(?={re.escape(separator)})')  # after a closing quotation mark

    def lines() -> Iterator[str]:
        for number, line in enumerate(text):
            line = line.replace("\ufeff", "").rstrip(trailing)
            if number > 2 * _MAX_LINES or (len(line) > _MAX_SEPARATORS and line.count(separator) > _MAX_SEPARATORS):
                raise too_large(path)
            yield (padding.sub('"', line) if '" ' in line else line) + "\n"

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from bounded(path, filter(any, reader))
    except csv.Error as error:
        raise BadValue(
            f"{path} cannot be read up to line {reader.line_num} ({error}): check its quotation marks"
        ) from None
