"""Published and independently computed figures, through the cell layer. reference/README.md explains the rows."""

import csv
import json
import re
from contextlib import suppress
from pathlib import Path

import pytest

from xlasian import udfs

ROWS = {
    f"{path.stem}-{line}": row
    for path in sorted((Path(__file__).parent / "reference").glob("*.csv"))
    for line, row in enumerate(csv.DictReader(path.read_text(encoding="utf-8").splitlines()), 2)
}


@pytest.mark.parametrize("row", ROWS.values(), ids=ROWS)
def test_a_call_gives_its_reference_figure(row):
    arguments = {name: text for name, text in row.items() if text}
    function, expected, source = map(arguments.pop, ("function", "expected", "source"))
    pick, tolerance = arguments.pop("pick", None), arguments.pop("tolerance", None)
    for name, text in arguments.items():
        with suppress(ValueError):  # a word stays as it is
            arguments[name] = json.loads(text, parse_int=float)
    result = getattr(udfs, function)(**arguments)
    if tolerance is not None:
        figure = dict(result)[pick] if pick else result
        assert figure == pytest.approx(float(expected), abs=float(tolerance)), source
    elif pick:  # a text in a table
        assert str(dict(result)[pick]) == expected, source
    else:  # a refusal
        code, word = expected.split()
        assert re.match(rf"{code} .*\b{word}\b", result)
