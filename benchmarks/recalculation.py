"""A full recalculation of the example workbook in Calc, beside one tree in plain Python loops. Needs LibreOffice."""

from benchmarks.timing import duration, seconds, table
from tests.support.baseline import baseline
from tests.support.office import installed
from xlasian.setup import example

if __name__ == "__main__":
    with installed() as user, user.calc() as calc:
        calc.open(example.copy_to(user.folder))
        tree, whole = seconds(baseline, calc.calculate)
        assert calc["Start.C4"] == example.LIVE
    table(["Time", "One plain-loop tree", "Ratio"], [[duration(whole), duration(tree), f"{whole / tree:.1f}"]])
