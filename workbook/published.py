"""Prices as the papers print them, each with the call that should give it, in the papers' order.

The figures are read from tests/reference, where each is tested. Only those that no row there holds are written here.
"""

import csv
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_REFERENCE = Path(__file__).parent.parent / "tests" / "reference"
_MARKET = "S", "K", "r", "sigma", "T"
_WORDS = "style", "method"  # the arguments that are not numbers
_PRINTED_INSTEAD = re.compile(r"prints? ([\d.]+)$")  # ends the source of a row whose `expected` is not the paper's

# Moon and Kim, Table 1: Forsyth's estimate of the limit, by sigma and T.
_FORSYTH = {(0.1, 0.25): "1.8509", (0.5, 5): "28.4003"}
# Which of Moon and Kim's tables has the American option with this sigma.
_AMERICAN_TABLES = {0.4: 2, 0.2: 3}
# Dai and Lyuu, Table 2: Levy's prices by T and K, as far as our copy shows them.
_LEVY = {
    0.5: {40: "10.765", 45: "6.386"},
    1.0: {40: "11.576", 45: "7.662", 50: "4.557", 55: "2.431", 60: "1.172"},
    1.5: {40: "12.337", 45: "8.738", 50: "5.801"},
    2.0: {40: "13.024", 50: "6.874", 55: "4.691", 60: "3.087"},
}
# The order of the rows in Dai and Lyuu's Table 3, by r and T.
_TABLE_3_ORDER: list[tuple[float, float]] = [(0.05, 1), (0.02, 1), (0.18, 1), (0.0125, 2), (0.05, 2)]
_MISPRINTED_RATE = 0.0125
_ROUNDING = "Their rounding is not stated in full."

Arguments = dict[str, float | str]


class Figure(NamedTuple):
    """A price that a paper prints, with the call that should give it."""

    source: str
    printed: str  # with all the paper's digits
    function: str
    arguments: Arguments
    note: str = ""
    if_off: str = ""  # what may explain a difference
    is_estimate: bool = False  # of the true price by some other method, and so not ours to reproduce


class _ReferenceRow(NamedTuple):
    """A row of a file in tests/reference."""

    cells: dict[str, str]  # by column

    def figure(self, source: str, decimals: int, *beyond_market: str) -> Figure:
        """The paper's figure, to at least `decimals` places. Its call takes the market and the arguments named."""
        instead = _PRINTED_INSTEAD.search(self.cells["source"])
        whole, _, fraction = (instead[1] if instead else self.cells["expected"]).partition(".")
        printed = f"{whole}.{fraction.ljust(decimals, '0')}"  # the files drop trailing zeros
        arguments = {name: self.argument(name) for name in (*_MARKET, *beyond_market)}
        return Figure(source, printed, self.cells["function"], arguments)

    def argument(self, name: str) -> float | str:
        """The word or the number in a column."""
        return self.cells[name] if name in _WORDS else self.number(name)

    def number(self, name: str) -> float:
        """The number in a column. A whole one is an int, so that a formula shows it without a point."""
        return json.loads(self.cells[name])


def figures() -> Iterator[Figure]:
    """Every figure on the Papers sheet, from the top."""
    [example] = _rows("tree.csv", "binomial tree note")
    yield example.figure("Quantitative Finance Numerics, note 5", 5, "N", "points", "method")
    yield from _moon_kim_lattices()
    yield from _moon_kim_limits()
    yield from _dai_lyuu_table_2()
    yield from _dai_lyuu_table_3()
    [closed_form] = _rows("formulas.csv", "Dai and Lyuu")
    yield closed_form.figure("Dai and Lyuu, section 2.3", 6)


def _rows(file_name: str, cited: str) -> list[_ReferenceRow]:
    """The rows of a reference file whose source has this text."""
    lines = (_REFERENCE / file_name).read_text(encoding="utf-8").splitlines()
    return [_ReferenceRow(cells) for cells in csv.DictReader(lines) if cited in cells["source"]]


def _moon_kim_lattices() -> Iterator[Figure]:
    """Moon and Kim's Tables 1 to 3, a column at a time: for each contract, Costabile's prices and then their own."""

    def place(row: _ReferenceRow) -> tuple[float, float, str, float]:
        return row.number("sigma"), row.number("K"), row.cells["method"], row.number("N")

    for table in 1, 2, 3:
        source = f"Moon and Kim, Table {table}"
        for row in sorted(_rows("tree.csv", source), key=place):
            yield row.figure(source, 4, "N", "style", "method")


def _moon_kim_limits() -> Iterator[Figure]:
    """The estimates of the true price at the foot of Moon and Kim's tables."""
    for (sigma, T), printed in _FORSYTH.items():
        market: Arguments = {"S": 100, "K": 100, "r": 0.1, "sigma": sigma, "T": T}
        note = "Forsyth's estimate of the limit"
        yield Figure("Moon and Kim, Table 1", printed, "ASIAN_PRICE", market, note, is_estimate=True)
    for row in _rows("american.csv", "Klassen"):
        figure = row.figure(f"Moon and Kim, Table {_AMERICAN_TABLES[row.number('sigma')]}", 4, "style")
        yield figure._replace(note="Klassen's estimate of the limit", is_estimate=True)


def _dai_lyuu_table_2() -> Iterator[Figure]:
    """Dai and Lyuu's Table 2: Hull and White's prices, with the h of a blank `points`; their own; and Levy's."""
    source = "Dai and Lyuu, Table 2"
    for row in _rows("tree.csv", source):
        yield row.figure(source, 3, "N", "method")
    for row in _rows("more_lattices.csv", source):
        yield row.figure(source, 3, "N", "method")._replace(if_off=_ROUNDING)
    for T, by_strike in _LEVY.items():
        for K, printed in by_strike.items():
            yield Figure(source, printed, "ASIAN_TW", {"S": 50, "K": K, "r": 0.1, "sigma": 0.3, "T": T})


def _dai_lyuu_table_3() -> Iterator[Figure]:
    """Dai and Lyuu's own prices in their Table 3, of extreme cases."""

    def place(row: _ReferenceRow) -> tuple[int, float]:
        return _TABLE_3_ORDER.index((row.number("r"), row.number("T"))), row.number("S")

    source = "Dai and Lyuu, Table 3"
    for row in sorted(_rows("more_lattices.csv", source), key=place):
        is_misprinted = row.number("r") == _MISPRINTED_RATE
        note = "Misprint: the rate is printed as 0.125, which gives 0.2696" if is_misprinted else ""
        yield row.figure(source, 3, "N", "method")._replace(note=note, if_off=_ROUNDING)
