"""Compiling: that it happens once, that stale code is dropped, and that prices come whatever befalls the cache."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from xlasian.calling import examples
from xlasian.core.kernels.jit import drop_older_than
from xlasian.setup import compiling

# Calls every kernel with every type of argument, and prints those that had to be compiled.
EVERYTHING = """
from numba.core import event
with event.install_recorder("numba:compile") as compiles:
    import xlasian
    from xlasian.papers.lattice_methods import LATTICES
    from xlasian.calling import examples
    from xlasian.calling.catalog import DEFINITIONS
    [examples.evaluate(text) for definition in DEFINITIONS.values() for text, _ in definition.examples]
    for name, method in LATTICES.items():
        xlasian.tree(50, 50, 0, 0.4, 1, 5, None, "E", name, average="G" if "geometric" in method.needs else "A")
    for fixings in None, 3, [0, 1], [[0.5, 1], [1, 2]]:
        xlasian.tw(50, 50, 0, 0, 1, fixings=fixings), xlasian.geo(50, 50, 0, 1, 1, fixings=fixings)
        for function in xlasian.greeks, xlasian.compare:
            for style, strike_type, average in ("E", "fixed", "A"), ("A", "fixed", "G"), ("A", "floating", "A"):
                function(50, 50, 0, 0.2, 1, "put", 0, fixings, 0, None, style, strike_type, average)
    for method in "scaled", "kim-chang-byun", "global", "exact":
        xlasian.reset(50, 50, 0, 0.4, 1, 6, 2, method=method)
    for method in "window", "exact", "dai-lyuu":
        xlasian.exercise(50, 50, 0, 0.4, 1, 6, method=method), xlasian.exercise(50, 50, 0, 0, 1, 6, method=method)
    for N, style, show in (5, "E", "price"), (5, "A", "exercise"), (None, "E", "price"), (None, "A", "price"):
        xlasian.rate(0, 0, 0, 0.01, 1, N, style, show=show)
    curve = [[46437, 72, 0.9], [46451, 71, 0.89]]
    for method in "exact", "tw", "curran":
        for forward, sigma, roll in (72, 0, "futures"), (curve, None, "futures"), (curve, None, "curve"):
            xlasian.quote(3, 46000, 46419, 46446, forward, 73, 0, sigma, roll=roll, correlation=0.5, method=method)
    for method in "exact", "tw", "curran", "mc":
        months = [[day, 72] for day in range(46437, 46700, 30)]
        xlasian.apo(46000, 46419, 46600, months, 73, 0, 0.9, correlation=0.5, method=method)
    xlasian.quote(3, 46446, 46419, 46446, 72, 73, 0, 5, past=70, pay_date=46450, model="normal")
print(sorted({str(compiling.data["dispatcher"]) for _, compiling in compiles.buffer}))
"""


ONE_PRICE = "import xlasian; print(f'{xlasian.geo(100, 100, 0.1, 0.2, 1):.6f}')"


@pytest.mark.slow
def test_after_set_up_a_second_process_compiles_nothing():
    shares = []
    assert compiling.compile_all(shares.append, ["=ASIAN_GEO(100,100,0.1,0.2,1)"]) == [pytest.approx(6.769951)]
    assert 0 < min(shares) < max(shares) <= 1
    assert subprocess.check_output([sys.executable, "-c", EVERYTHING], text=True).strip() == "[]"


def test_a_change_to_any_source_drops_older_compiled_code(tmp_path):
    for name, time in ("caller.py", 1), ("stale.nbi", 2), ("callee.py", 3), ("fresh.nbi", 4):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time, time))
    drop_older_than(tmp_path.glob("*.py"), tmp_path)
    assert [path.name for path in tmp_path.glob("*.nbi")] == ["fresh.nbi"]


@pytest.mark.skipif(sys.platform != "linux", reason="makes folders unwritable as Linux allows")
def test_it_prices_where_no_cache_folder_can_be_written(tmp_path):
    """A file stands where each folder would go, which stops root too."""
    skipped = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(Path(compiling.__file__).parents[1], tmp_path / "xlasian", ignore=skipped)
    for source in list(package.rglob("__init__.py")):
        source.with_name("__pycache__").touch()
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], "/dev/null/cache")
    code = f"{ONE_PRICE}; from xlasian.core.kernels import jit; print(jit.cache_trouble() is None)"
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | nowhere, text=True)
    assert output.split() == ["6.769951", "False"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_it_prices_when_the_disk_is_full(tmp_path):
    fill_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    no_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
    assert subprocess.check_output([sys.executable, "-c", f"{fill_disk}; {ONE_PRICE}"], env=no_cache) == b"6.769951\n"
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_is_told_once_that_it_is_compiling(tmp_path):
    def count_notices():
        screen, terminal = os.openpty()
        cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        subprocess.run([sys.executable, "-c", ONE_PRICE], env=cache, stderr=terminal, stdout=terminal, check=True)
        text = os.read(screen, 4096)
        os.close(screen)
        os.close(terminal)
        return text.count(b"is compiling")

    assert [count_notices(), count_notices()] == [1, 0]


@pytest.mark.parametrize(
    "formula",
    [
        '=ASIAN_TREE(50,50,0.1,0.4,1,6,10,"American","linear")',
        "=ASIAN_TW(50,50,0.1,0.4,1,,,4)",
        "=ASIAN_PRICE(50,50,0.1,0.4,1,,,4)",
    ],
)
def test_with_compiling_disabled_a_kernel_runs_as_python(formula):
    code = f"""
from xlasian.calling import examples
from xlasian.core.kernels import jit
print(examples.evaluate({formula!r}), all(loop.dispatcher is loop.function for loop in jit.LOOPS), jit.cache_trouble())
"""
    output = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, text=True
    )
    price, is_python, trouble = output.split(maxsplit=2)
    assert (float(price), is_python) == (pytest.approx(examples.evaluate(formula), abs=1e-10), "True")
    assert trouble.startswith("NUMBA_DISABLE_JIT is set")
