"""How long a user waits: to start, to compile, and for a cell in Calc. Needs the bench extra, and LibreOffice."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.peers import choi
from benchmarks.timing import duration, seconds, table
from tests.support.office import Sandbox, installed

UNIT = "import numba; numba.njit(cache=True)(lambda x: x + 1)(1.0)"
CELLS = 1000
# A row's formula. Column A holds its strike, and column C is blank.
FORMULAS = {
    "`ASIAN_TW`": "=ASIAN_TW(50;A{row};0.1;0.4;1)",
    "The same, with a zero and a blank to tell apart": "=ASIAN_TW(50;A{row};0;0.4;1;C{row})",
}


def python(*arguments: str | Path, **variables: str) -> Callable[[], object]:
    command = [sys.executable, "-P", *arguments]
    return partial(subprocess.run, command, env=os.environ | variables, check=True, capture_output=True)


def compile_afresh() -> None:
    with tempfile.TemporaryDirectory() as empty:
        python("-c", "from xlasian.setup import compiling; compiling.compile_all()", NUMBA_CACHE_DIR=empty)()


def starts(scratch: Path) -> None:
    (program := scratch / "unit.py").write_text(UNIT)
    calls = {
        "A one-line numba program, cached": python(program),
        "A process's first `xlasian.price`": python("-c", "import xlasian; xlasian.price(50, 50, 0.1, 0.4, 1)"),
        "The same through `xlasian.udfs`": python("-c", "import xlasian.udfs as u; u.ASIAN_PRICE(50, 50, 0.1, 0.4, 1)"),
        "`xlasian --help`": python("-m", "xlasian", "--help"),
    }
    times = dict(zip(calls, seconds(*calls.values(), rounds=10), strict=True))
    (times[f"Compiling everything, on {os.cpu_count()} cores"],) = seconds(compile_afresh, rounds=2)
    unit = next(iter(times.values()))
    table(["Wait", "Time", "Units"], [[name, duration(time), f"{time / unit:.2f}"] for name, time in times.items()])


def cells(user: Sandbox) -> None:
    rows = []
    with user.calc() as calc:
        for name, formula in FORMULAS.items():
            calc.open()
            calc.type({f"A1:B{CELLS}": [[40 + row / 50, formula.format(row=row)] for row in range(1, CELLS + 1)]})
            assert all(isinstance(price, float) for (price,) in calc.rows(f"B1:B{CELLS}"))

            def recalculate() -> None:
                calc.type({"E1": 1})  # a change, so that the add-in must read the formulas again
                calc.calculate()

            peer, whole = seconds(partial(choi, 21), recalculate, rounds=10)
            rows.append([name, duration(whole / CELLS), duration(peer), f"1/{peer * CELLS / whole:.0f}"])
    table(["A cell in Calc, among a thousand", "Time", "One pyfeng Choi price, 21 fixings", "Ratio"], rows)


if __name__ == "__main__":
    with installed() as user:
        starts(user.folder)
        cells(user)
