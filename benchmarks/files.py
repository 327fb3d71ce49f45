"""Reading a file of trades: how its time grows with its rows, and what the largest files cost. Needs Linux."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import openpyxl

from benchmarks.timing import duration, seconds, table
from tests.support.oil_book import tables
from xlasian.core.dates import to_date
from xlasian.desk.book import loading

_LARGEST = 48_000_000  # bytes, just under the limit
_LAST_COLUMN = 16_384  # XFD


def save(path: Path, count: int) -> Path:
    header, *rows = tables(count)[0]
    rows = [header, *([*row[:2], *map(to_date, row[2:5]), *row[5:]] for row in rows)]
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return path
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def padded(path: Path) -> Path:
    """One trade, and empty formatted cells down the last column."""
    book = openpyxl.Workbook()
    book.active.append(["S", "K", "r", "sigma", "T"])
    book.active.append([50, 50, 0.1, 0.4, 1])
    for row in range(1, 9000):
        book.active.cell(row, _LAST_COLUMN).number_format = "0.00"
    book.save(path)
    return path


def command(path: Path) -> list[str]:
    """The time and the memory of the whole command. Only the child's own peak counts, not what it was forked from."""
    code = "import atexit, sys; from tests.support.memory import resident; from xlasian.__main__ import main; "
    code += "atexit.register(lambda: print(resident('VmHWM'))); main()"
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", code, "book", path], capture_output=True, text=True, env=os.environ)
    return [duration(time.perf_counter() - start), f"{float(done.stdout.split()[-1]) / 1e6:.0f} MB"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder, rows = Path(scratch), []
        (large := folder / "large.csv").write_text("S,K\n" + "12,34,56,78,90\n" * (_LARGEST // 15))
        rows.append(["Refusing a 48 MB CSV", *command(large)])
        rows.append(["Pricing an xlsx with formatted cells in column XFD", *command(padded(folder / "padded.xlsx"))])
        for suffix in "csv", "xlsx":
            few, many = (
                partial(loading.load, {"trades": save(folder / f"{count}.{suffix}", count)}, loading.FileHints())
                for count in (10_000, 100_000)
            )
            # Ten small reads take as long as the large one, so that neither slips between the machine's busy spells.
            ten, one = seconds(lambda few=few: [few() and None for _ in range(10)], many, rounds=2)  # type: ignore[misc]
            rows.append([f"Reading 100,000 trades from {suffix}", duration(one), f"{10 * one / ten:.1f} times 10,000"])
    table(["Task", "Time", "Memory or ratio"], rows)
