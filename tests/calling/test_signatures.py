"""The functions as editors, type checkers and `inspect` see them."""

import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest
from mypy import api

import xlasian
from xlasian import udfs
from xlasian.calling import examples, wizard
from xlasian.calling.catalog import DEFINITIONS

RIGHT_CALLS = """
from datetime import date
import numpy as np
import xlasian
from xlasian import udfs
price: float = xlasian.price(50, 50, "10%", "40%", "1y", style="American", fixings=[0.5, 1])
xlasian.tw(50, [45, 50], 0.1, np.array([[0.2], [0.4]]), 1).reshape(4)
xlasian.tree(np.float64(50), None, 0.1, 0.4, 1, np.int64(60), strike_type="floating")
xlasian.apo(date(2027, 1, 4), "Feb27", None, {"2027-02-22": 72}, 73, 0.04, 0.3, strip=True)
xlasian.greeks(50, 50, 0.1, 0.4, 1).loc["delta"]
udfs.ASIAN_TW(50, 50, "10%", sigma=0.4, T=1)
failure: type[ValueError] = xlasian.errors.PassedError
"""


def test_mypy_accepts_right_calls_and_flags_a_missing_or_misspelt_argument(tmp_path, monkeypatch):
    right, wrong = RIGHT_CALLS.splitlines(), ["xlasian.tw(50, 50, 0.1, 0.4, 1).loc", "xlasian.tw(50, 50, {}, 0.4, 1)"]
    for name, definition in DEFINITIONS.items():
        function = f"xlasian.{definition.plan.__name__}"
        values = [repr(value) for value in examples.parse(definition.examples[0].formula).values]
        needed = sum(not parameter.optional for parameter in definition.parameters)
        right += [f"{function}({', '.join(values)})", f"udfs.{name}({', '.join(values)})"]
        wrong += [f"{each}({', '.join([*values, 'sytle=1'])})" for each in (function, f"udfs.{name}")]
        if needed:
            wrong.append(f"{function}({', '.join(values[: needed - 1])})")
    (script := tmp_path / "calls.py").write_text("\n".join(right + wrong), encoding="utf-8")
    monkeypatch.setenv("MYPYPATH", str(Path(xlasian.__file__).parents[1]))
    report, _, _ = api.run(["--config-file=", "--follow-imports=silent", f"--cache-dir={tmp_path}", str(script)])
    flagged = {int(line) for line in re.findall(r"calls\.py:(\d+): error", report)}
    assert flagged == set(range(len(right) + 1, len(right) + len(wrong) + 1)), report


def test_the_errors_are_there_after_a_bare_import():
    code = "import xlasian; print(xlasian.errors.PassedError.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "PassedError"


def test_the_udfs_are_plain_functions():
    functions = dict(inspect.getmembers(udfs, inspect.isfunction))
    assert sorted(functions) == sorted(wizard.NAMES)
    for name, function in functions.items():
        assert list(inspect.signature(function).parameters) == list(wizard.help_for(name).arguments)
        assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize("definition", DEFINITIONS.values(), ids=DEFINITIONS)
def test_help_shows_defaults_as_they_are_typed(definition):
    function = getattr(xlasian, definition.plan.__name__)
    assert "<" not in str(inspect.signature(function))
    assert pickle.loads(pickle.dumps(function)) is function


def test_the_first_releases_script_still_finds_the_command():
    code = "from xlasian.cli import app; app(['--version'])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == f"xlasian {xlasian.__version__}"
