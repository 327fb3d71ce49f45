import os
import subprocess
import sys

from xlasian import formula
from xlasian.methods.jit import drop_stale_cache

EVERYTHING = """
from numba.core import event
with event.install_recorder("numba:compile") as compiles:
    import xlasian
    from xlasian import formula
    from xlasian.methods.lattice import LATTICES
    formula.warm()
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
    xlasian.quote(3, 46446, 46419, 46446, 72, 73, 0, 5, past=70, pay_date=46450, model="normal")
print(sorted({str(each.data["dispatcher"]) for _, each in compiles.buffer}))
"""


def test_after_warming_a_second_process_compiles_nothing():
    formula.warm()
    assert subprocess.check_output([sys.executable, "-c", EVERYTHING], text=True).strip() == "[]"


def test_a_change_to_any_source_drops_older_compiled_code(tmp_path):
    for name, time in ("caller.py", 1), ("stale.nbi", 2), ("callee.py", 3), ("fresh.nbi", 4):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time, time))
    drop_stale_cache(tmp_path)
    assert [path.name for path in tmp_path.glob("*.nbi")] == ["fresh.nbi"]
