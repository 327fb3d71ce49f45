"""Calc passes a blank cell as 0. Each must still mean what it does in Excel, or be refused. Z1 stays blank."""

import random
import re

import pytest

import xlasian
from xlasian.calling import cells, examples
from xlasian.calling.catalog import DEFINITIONS

VALUE = {"error": "#VALUE!"}
FUTURES = [[46437, 72.4], [46451, 71.31]]
APO = "=ASIAN_APO(46377,46419,46446,{{46437,72.4;46451,71.31}},{K},0.04,0.34,,,,,,{correlation})"


def apo(correlation, K=73):
    return xlasian.apo(46377, 46419, 46446, FUTURES, K, 0.04, 0.34, correlation=correlation)


def as_typed(value):
    """A value or a range as it is written in a formula."""
    if isinstance(value, list):
        rows = value if isinstance(value[0], list) else [value]
        return "{" + ";".join(",".join(map(as_typed, row)) for row in rows) + "}"
    return str(value) if re.fullmatch(r"-?[\d.]+%?", str(value)) else f'"{value}"'


@pytest.mark.parametrize("definition", DEFINITIONS.values(), ids=DEFINITIONS)
def test_a_blank_and_a_zero_in_every_place_give_what_excel_would_get(calc, definition):
    values = definition.bind(examples.parse(definition.examples[0].formula).values, {})
    for place in range(len(values)):
        texts = ["" if value is None else as_typed(value) for value in values]
        texts[place] = "B1"
        calc.type({"B1": None, "A1": f"=INDEX({definition.name}({','.join(texts)}),1,1)"})
        for content in None, 0.0:
            calc.type({"B1": content})
            answer = cells.answer(definition.name, [*values[:place], content, *values[place + 1 :]], 0).value
            expected = answer[0][0] if isinstance(answer, list) else answer
            expected = {"error": expected.split()[0]} if str(expected).startswith("#") else expected
            assert calc["A1"] == (pytest.approx(expected, rel=1e-12) if isinstance(expected, float) else expected), (
                place,
                content,
            )


@pytest.mark.parametrize("blank", ["Z1", "$Z$1", "(Z1)", "+Z1", "$Sheet1.Z1", "Z1:Z1", "empty", "ZZ900000", '""'])
def test_a_blank_is_seen_however_it_is_referred_to(calc, blank):
    calc.name("empty", "$Sheet1.$Z$1")
    calc.type({"A1": APO.format(K=blank, correlation=0.5), "A2": APO.format(K=73, correlation=blank)})
    calc.type({"B1": "=ASIAN_WHY(A1)"})
    assert calc.rows("A1:A2") == [[VALUE], [apo(1)]]
    assert calc["B1"].startswith("K is blank")


@pytest.mark.parametrize(
    "zero", ["0", "0%", "{0}", "Y1", "Y2", "Y1:Y1", "1-1", "MAX(0,-1)", "IF(Z1,1,0)", "INDEX(Y1:Y2,1)", "nought"]
)
def test_a_zero_that_is_meant_is_priced(calc, zero):
    calc.name("nought", "0")
    calc.type({"Y1": 0, "Y2": "=1-1", "A1": APO.format(K=73, correlation=zero)})
    assert calc["A1"] == apo(0) != apo(1)


@pytest.mark.parametrize(
    "unseen", ["INDEX(Z1:Z2,1)", "IF(1,Z1,5)", 'INDIRECT("Z1")', "OFFSET(Y1,0,1)", "INDEX(Y:Z,1,2)"]
)
def test_a_zero_that_could_be_a_blank_is_refused_only_where_it_matters(calc, unseen):
    calc.type({"A1": APO.format(K=73, correlation=unseen), "A2": APO.format(K=unseen, correlation=0.5)})
    calc.type({"A3": f"=ASIAN_TW(50,50,0.1,0.4,1,{unseen},{unseen},{unseen},,{unseen})"})
    calc.type({"B1": "=ASIAN_WHY(A1)", "B2": "=ASIAN_WHY(A2)"})
    assert calc.rows("A1:A3") == [[VALUE], [VALUE], [xlasian.tw(50, 50, 0.1, 0.4, 1)]]
    assert "correlation could be 0 or a blank cell" in calc["B1"]
    assert "K could be 0 or a blank cell" in calc["B2"]


def test_of_two_calls_alike_but_for_a_blank_the_blank_is_never_priced(calc):
    calc.type({"A1": "=ASIAN_TW(50,0,0.1,0.4,1)"})
    assert calc["A1"] == xlasian.tw(50, 0, 0.1, 0.4, 1)
    calc.type({"A2": "=ASIAN_TW(50,Z1,0.1,0.4,1)", "B2": "=ASIAN_WHY(A2)"})
    assert calc["A2"] == VALUE
    assert calc["B2"].startswith("K could be 0 or a blank cell")


def test_a_data_table_that_puts_0_for_a_blank_never_gets_the_default(calc):
    calc.type({"Y1": 0.5, "Y2": 0, "A1": APO.format(K=73, correlation="Y1"), "A2": "=MULTIPLE.OPERATIONS(A1,Y1,Y2)"})
    assert calc.rows("A1:A2") == [[apo(0.5)], [apo(0)]]
    calc.type({"Y1": None})
    calc.calculate()
    assert calc["A2"] == VALUE


def test_a_table_stays_right_as_a_script_turns_blanks_to_zeros_and_back(calc):
    """Calc calculates a cleared row before it reports the change, while the survey of the last edit is still held."""
    rows = range(1, 201)
    chance = random.Random(1)
    prices = {(row, blank): apo(1 if blank else 0, 60 + row / 8) for row in rows for blank in (False, True)}
    blanks = {row: row % 2 == 0 for row in rows}
    text = "=ASIAN_APO(46377;46419;46446;{{46437;72.4|46451;71.31}};A{0};0.04;0.34;;;;;;B{0})"
    calc.type({"A1:C200": [[60 + row / 8, "" if blanks[row] else 0, text.format(row)] for row in rows]})
    for row in chance.choices(rows, k=12):
        blanks[row] = not blanks[row]
        calc.type({f"B{row}": None if blanks[row] else 0})
        assert calc.rows("C1:C200") == [[prices[row, blanks[row]]] for row in rows]
