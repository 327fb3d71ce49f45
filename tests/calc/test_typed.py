"""Formulas typed into Calc."""

import pytest

import xlasian
from xlasian import udfs
from xlasian.calling import examples, wizard
from xlasian.calling.catalog import DEFINITIONS
from xlasian.setup import example

NUM, VALUE = {"error": "#NUM!"}, {"error": "#VALUE!"}
EXAMPLES = [written for definition in DEFINITIONS.values() for written in definition.examples]


def test_the_textbook_lattice(calc):
    calc.type({"A1": example.FORMULA})
    assert f"{calc['A1']:.5f}" == "5.57973"


@pytest.mark.parametrize(("text", "result"), EXAMPLES)
def test_every_example_in_the_help(calc, text, result):
    calc.type({"A1": text})
    _, _, decimals = result.partition(".")
    assert f"{calc['A1']:.{len(decimals)}f}" == result
    assert calc["A1"] == pytest.approx(examples.evaluate(text), rel=1e-12)


@pytest.mark.parametrize("entry", wizard.all_help(), ids=wizard.NAMES)
def test_the_wizard_explains_every_argument(calc, entry):
    assert calc.wizard(entry.name) == [entry.summary, list(map(list, entry.arguments.items()))]


def test_a_refusal_is_a_real_error_with_its_own_reason(calc):
    calc.type({"A1:A3": [[40], [30], [0.4]], "D1": "=SUM(B1:B3)", "D2": "=SQRT(-1)", "D3": "=ASIAN_WHY(D2)"})
    calc.type({"B1:C3": [[f"=ASIAN_TW(50;50;0.1;A{row};1)", f"=ASIAN_WHY(B{row})"] for row in (1, 2, 3)]})
    assert calc.rows("B1:C3") == [
        [NUM, "sigma is 40, which is 4000%: enter 0.4 or 40%"],
        [NUM, "sigma is 30, which is 3000%: enter 0.3 or 30%"],
        [xlasian.tw(50, 50, 0.1, 0.4, 1), "No error."],
    ]
    assert calc["D1"] == NUM
    assert calc["D3"].startswith("No reason is known")
    calc.type({"A1": "=7*5"})
    assert calc["C1"].startswith("sigma is 35")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("=2*INDEX(ASIAN_GREEKS(50,50,0.1,44,1),2,2)", "sigma is 44"),
        ("=ASIAN_GEO(50,50,0.1,0.4,365/2)", "T is 182.5"),
        ('=ASIAN_TW(50,50,0.1,0.4,1,"a;""b")', "call_put is 'a;\"b'"),
        ("=ASIAN_TW(50,C1,0.1,0.4,1)", "K holds an error"),
        ("=ASIAN_TW(50,50,0.1,0.4,1,,,C1:C2)", "fixings holds an error"),
    ],
)
def test_a_reason_is_found_whatever_the_formula(calc, text, reason):
    calc.type({"C1": "=1/0", "A1": text, "A2": "=ASIAN_WHY(A1)"})
    assert "error" in calc["A1"]
    assert calc["A2"].startswith(reason)


def test_a_bad_element_of_an_array_spoils_only_its_own_cell(calc):
    calc.type({"A1:A4": [[45], [-1], [""], [-2]], "B1:B4": "{=ASIAN_TW(50;A1:A4;0.1;0.4;1)}"})
    calc.type({"C1:C4": [[f"=LEFT(ASIAN_WHY(B{row});7)"] for row in range(1, 5)]})
    price = xlasian.tw(50, 45, 0.1, 0.4, 1)
    assert calc.rows("B1:C4") == [[price, "No erro"], [NUM, "K is -1"], [VALUE, "K is bl"], [NUM, "K is -2"]]


def test_two_arrays_that_differ_only_inside_a_range_keep_their_own_reasons(calc):
    calc.type({"A1:B2": [[45, 45], [-1, -2]], "E1": "=ASIAN_WHY(C2)", "E2": "=ASIAN_WHY(D2)"})
    calc.type({"C1:C2": "{=ASIAN_TW(50;A1:A2;0.1;0.4;1)}", "D1:D2": "{=ASIAN_TW(50;B1:B2;0.1;0.4;1)}"})
    assert calc.rows("C2:D2") == [[NUM, NUM]]
    calc.type({"E3": "=ASIAN_WHY(C2)"})
    assert [reason[:7] for (reason,) in calc.rows("E1:E3")] == ["K is -1", "K is -2", "K is -1"]


def test_a_table_fills_an_array(calc):
    calc.type({"A1:B6": "{=ASIAN_GREEKS(50;50;0.1;0.4;1)}"})
    assert calc.rows("A1:B6") == udfs.ASIAN_GREEKS(50, 50, 0.1, 0.4, 1)


def test_a_users_text_comes_back_as_text(calc):
    trades = '{"id";"S";"K";"r";"sigma";"T"|"=1+1 Жук";50;50;0.1;0.4;1}'
    calc.type({"A1:B2": f"{{=ASIAN_BOOK({trades})}}"})
    assert calc.rows("A2:B2") == [["=1+1 Жук", pytest.approx(5.56164, abs=6e-6)]]


def test_a_book_takes_its_date_rate_columns_and_show(calc):
    trades = [["Product", "Period", "Floor", "Col G", "Forward", "Vol"], ["WTI", "Q2 27", 63, 500, 70, 0.3]]
    columns = [["Col G", "volume per day"]]
    calc.type({"A1:F2": trades, "H1:I1": columns, "A4:E8": '{=ASIAN_BOOK(A1:F2;;;;46377;0.04;H1:I1;"hedge")}'})
    assert calc.rows("A4:E8") == udfs.ASIAN_BOOK(trades, value_date=46377, r=0.04, columns=columns, show="hedge")


def test_whole_columns_are_cut_where_the_longest_ends(calc):
    calc.type({"A1:B2": [[45, 0.3], [55, ""]], "D1:D2": "{=ASIAN_TW(50;A:A;0.1;B:B;1)}"})
    assert calc.rows("D1:D2") == [[xlasian.tw(50, 45, 0.1, 0.3, 1)], [VALUE]]


def test_a_cell_formatted_as_a_month_is_that_month(calc):
    def apo(last):
        return xlasian.apo(46377, 46447, last, 72, 73, 0.01, 0.3)

    calc.format("A1", "MMM-YY")
    calc.format("A2", "D-MMM-YY")
    calc.format("E5:F5", "MM/YYYY")
    calc.type({"A1:A2": [[46447], [46478]]})
    calc.type({"B1:B2": [[f"=ASIAN_APO(46377;A1;A{row};72;73;0.01;0.3)"] for row in (1, 2)]})
    header = ["value_date", "first_date", "last_date", "forward", "K", "r", "sigma"]
    calc.type({"D4:J6": [header, *[[46377, 46447, 46478, 72, 73, 0.01, 0.3]] * 2], "A8:B10": "{=ASIAN_BOOK(D4:J6)}"})
    assert calc.rows("B1:B2") == [[apo("Mar27")], [apo(46478)]]
    assert calc.rows("B9:B10") == [[apo("Apr27")], [apo(46478)]]
    calc.type({"B3": "=ASIAN_APO(46377;A1;46447;72;73;0.01;0.3)", "C3": "=ASIAN_WHY(B3)"})
    assert calc["C3"].startswith("last_date could be a month or its 1st day")


def test_why_names_the_columns_that_a_result_did_not_read(calc):
    calc.type({"A1:F2": [["S", "K", "r", "vol", "T", "Desk"], [50, 50, 0.1, 0.4, 1, 7]]})
    calc.type({"A4:B5": "{=ASIAN_BOOK(A1:F2)}", "A6:B7": "{=ASIAN_BOOK(A1:E2)}"})
    calc.type({"D4:D6": [["=ASIAN_WHY(A4)"], ["=ASIAN_WHY(B5)"], ["=ASIAN_WHY(A6)"]]})
    note = "No error. trades has a column that is not read: Desk."
    assert calc.rows("D4:D6") == [[note], [note], ["No error."]]


def test_why_tells_the_doubt_of_a_price(calc):
    calc.type({"A1:A2": [["7000 call"], ["70 call"]]})
    deal = '=ASIAN_DEAL("WTI";"Q2 27";A{};"2026-12-21";70;0.34;0)'
    calc.type({"B1:C2": [[deal.format(row), f"=ASIAN_WHY(B{row})"] for row in (1, 2)]})
    assert calc["C1"].startswith("No error. legs has a strike of 7000, far from the swap price")
    assert calc["C2"] == "No error."


def test_why_says_that_a_date_may_have_been_typed_as_a_month(calc):
    calc.format("A1:A2", "D-MMM")
    calc.type({"A1:A2": [[46473], [46534]], "B1": '=ASIAN_APO("2027-01-05";A1;A2;70;72;0;0.34)'})
    calc.type({"C1": "=ASIAN_WHY(B1)"})
    assert "2027-03-27, which is what a spreadsheet makes of Mar27" in calc["C1"]


def test_a_deal_takes_a_markets_terms_from_cells_and_months_as_they_are_shown(calc):
    calc.format("D1:E2", "MMM-YY")
    calc.type({"A1:B8": '{=ASIAN_MARKET("Brent")}', "D1:E2": [[46447, 46478], [46478, 46508]]})
    call = '=ASIAN_DEAL({};{};"60/80 collar";46377;70;0.34;0.04;;F1;;;F1;F1)'
    calc.type({"G1": call.format("A1:B8", "D1:E2"), "H1:H2": "{" + call.format('"WTI"', "D1:D2") + "}"})
    terms = "60/80 collar", 46377, 70, 0.34, 0.04
    assert calc["G1"] == xlasian.deal("Brent", [["Mar27", "Apr27"], ["Apr27", "May27"]], *terms)
    assert calc.rows("H1:H2") == [[xlasian.deal("WTI", month, *terms)] for month in ("Mar27", "Apr27")]
