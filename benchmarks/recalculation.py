"""All the pricing in a full recalculation of the example workbook, beside one tree in plain Python loops."""

from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.baseline import baseline
from benchmarks.timing import duration, seconds, table
from workbook import build
from xlasian import cells

if __name__ == "__main__":
    # Building the workbook makes each formula's call once, with the arguments that Excel would send.
    with TemporaryDirectory() as scratch, patch.object(cells, "answer", wraps=cells.answer) as recorder:
        build.build(Path(scratch, "copy.xlsm"))
    requests = [each.args for each in recorder.call_args_list]
    tree, whole = seconds(baseline, lambda: [cells.answer(*request) for request in requests])
    table(["Calls", "Time", "In plain-loop trees"], [[len(requests), duration(whole), f"{whole / tree:.1f}"]])
