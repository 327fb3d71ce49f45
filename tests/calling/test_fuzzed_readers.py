"""The readers of numbers, times, dates, months and smiles: they read or refuse whatever they are given, in linear time.

The fuzz is quick and seeded. For a longer one, with new examples on each run, set XLASIAN_FUZZ_EXAMPLES to their count.
Nothing is timed: the long texts are so long that a reader which took time in their square would not finish.
"""

import decimal
import math
import os
from contextlib import suppress
from datetime import date
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import xlasian
from xlasian import inputs, udfs
from xlasian.core.dates import Month, to_date
from xlasian.desk.quotes import labels, smiles, tenors
from xlasian.errors import AsianError
from xlasian.inputs import dates, months, written_numbers
from xlasian.inputs.xlsx import styles

EXAMPLES = os.environ.get("XLASIAN_FUZZ_EXAMPLES")
fuzz = settings(max_examples=int(EXAMPLES or 150), derandomize=not EXAMPLES, suppress_health_check=list(HealthCheck))

LONG = 1_000_000  # letters
OVER_INT_LIMIT = 5000  # digits; int() and str() stop at 4,300
ACCENTS = "\u0315\u0301\u0316"  # in the reverse of the order into which Unicode sorts them
WORDS = """
    0 1 2 9 00 12 27 31 60 999 2027 1949 2200 46000 20270226 202703 e E e- e999 e-999 inf nan
    . , ' ’ - − – + / : % $ € ( ) _ # #N/A T Z PM st th Fri, Feb feb. March sept CL H X .NYM COMDTY
    y yrs m months w d days ON 25 50 P C RR ATM ² ٣ ３ ½ ① ⅷ ſ K İ ß
"""
PIECES = [
    *WORDS.split(),
    *[" ", "\t", "\n", "\0", "\u00a0", "\u202f", "\ud800", ACCENTS, "9" * 400, "0" * OVER_INT_LIMIT],
]
DIGITS = st.text("0123456789٣²", min_size=1, max_size=5) | st.sampled_from(["2027", "02", "9" * OVER_INT_LIMIT])
DATE_PARTS = st.lists(DIGITS | st.sampled_from(["Feb", "X", "1st"]), min_size=2, max_size=3)
TIME_UNITS = st.sampled_from(["Y", "M", "W", "D", "h", "s", "ns", "as"])
INT64 = st.integers(-(2**63), 2**63 - 1)
texts = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=9).map("".join),
    st.builds(str.join, st.sampled_from(["-", "/", ".", " ", ""]), DATE_PARTS),
    st.text(max_size=12),
)
cells = st.one_of(
    texts,
    st.none() | st.booleans() | st.floats() | st.integers() | st.decimals() | st.fractions() | st.complex_numbers(),
    st.builds(pow, st.sampled_from([10, -11]), st.integers(0, OVER_INT_LIMIT)),
    st.dates() | st.datetimes() | st.times() | st.timedeltas() | st.binary(max_size=4),
    st.dates().map(lambda day: months.ShownAsMonth(day.year, day.month, day.day)),
    st.builds(np.datetime64, INT64, TIME_UNITS) | st.builds(np.timedelta64, INT64, TIME_UNITS),
    st.builds(np.array, st.floats() | INT64 | st.booleans() | st.text(max_size=3)),
    st.sampled_from([pd.NaT, pd.NA, pd.Period("2027-03"), pd.Period("2027Q1"), pd.Timedelta(1), [], [1, 2], {}]),
)


def check_every_reader(cell):
    """Each gives a value of its kind, or raises an AsianError. Those that only ask what a cell is never raise."""
    for read in inputs.number, inputs.years, inputs.rate, inputs.volatility, inputs.whole(0):
        with suppress(AsianError):
            assert math.isfinite(read("x", cell))
    with suppress(AsianError):
        assert 1950 <= to_date(dates.day("x", cell)).year <= 2199
    with suppress(AsianError):
        bound = months.day_or_month("x", cell)
        assert 1950 <= (bound if isinstance(bound, Month) else to_date(bound)).year <= 2199
    months.is_day_or_month(cell)
    inputs.is_no_price(cell)
    if code := months.coded(cell):
        code.month(Month(2026, 12))
    if tenor := tenors.named(cell):
        assert tenor.day(46000, frozenset()) > 46000
        assert inputs.attempted(labels.any_label, cell) is None  # so it takes no other label's place
    if isinstance(cell, str):
        dates.month_number(cell)
        for mark in ".,":
            assert math.isfinite(written_numbers.read(cell, mark) or 0)


@fuzz
@given(texts)
def test_any_text_is_read_or_refused(text):
    check_every_reader(text)


@fuzz
@given(cells)
def test_any_value_is_read_or_refused(cell):
    check_every_reader(cell)


SMILE_LAYOUTS = [
    [["", "25P", "50P", "50C"], ["3M", 0.4, 0.3, 0.3], ["2027-12-21", 0.4, 0.3, 0.3]],
    [["", 90, 100, 110], ["all", 0.4, 0.3, 0.3]],
    [["strike", "ON", "1Y"], [60, 0.4, 0.4], [70, 0.3, 0.3]],
    [["tenor", "strike", "call vol", "put vol"], ["1Y", 60, 0.4, 0.4], ["1Y", 70, 0.3, None]],
    [["1Y", 60, 0.4], ["1Y", 70, 0.3]],
    [["ON", 0.4], ["1Y", 0.3]],
]


@fuzz
@given(st.sampled_from(SMILE_LAYOUTS), st.integers(0, 11), cells)
def test_a_smile_with_any_value_in_any_cell_is_read_or_refused(layout, place, cell):
    rows = [list(row) for row in layout]
    row, column = divmod(place, len(rows[0]))
    rows[row % len(rows)][column] = cell
    with suppress(AsianError):
        if isinstance(read := smiles.vols("sigma", rows), smiles.Smiles):
            smiles.check_fits(read, 95, normal=False)


@fuzz
@given(st.floats(allow_nan=False, allow_infinity=False), st.dates(date(1950, 1, 1), date(2199, 12, 31)))
def test_what_python_writes_is_read_back(number, day):
    assert inputs.number("x", repr(number)) == number
    for form in "%Y-%m-%d", "%Y%m%d", "%d %b %Y", "%A, %B %d, %Y":
        assert to_date(dates.day("x", f"{day:{form}}")) == day
    for form in "%Y-%m", "%b%Y", "%m/%Y":
        assert months.named(f"{day:{form}}") == (day.year, day.month)


@pytest.mark.parametrize(
    "cell",
    [
        pytest.param("9" * (LONG + 1), id="beyond Decimal's exponent"),
        pytest.param("9" * OVER_INT_LIMIT, id="beyond int()"),
        pytest.param(10**OVER_INT_LIMIT, id="beyond str()"),
        pytest.param(1 << 100 * LONG, id="slow to turn into a Decimal"),
        pytest.param(Fraction(10**400), id="beyond float()"),
        decimal.Decimal("sNaN"),
        "²",
        np.datetime64(0, "as"),
        np.timedelta64(1, "W"),
        np.timedelta64(6, "M"),  # which float() takes for 6
    ],
)
def test_what_python_cannot_convert_is_refused(cell):
    check_every_reader(cell)
    for read in inputs.number, inputs.years, dates.day, months.day_or_month:
        with pytest.raises(AsianError):
            read("x", cell)


@pytest.mark.parametrize(("row", "column"), [(0, 1), (1, 0), (1, 1)], ids=["point", "label", "vol"])
@pytest.mark.parametrize(
    "cell", [[], {}, np.array(True), decimal.Decimal("sNaN"), pd.NA, pytest.param(10**OVER_INT_LIMIT, id="huge")]
)
def test_a_smile_refuses_a_cell_that_python_cannot_compare_or_print(cell, row, column):
    sigma = [["strike", 60, 70], ["all", 0.4, 0.3]]
    sigma[row][column] = cell
    with pytest.raises(AsianError):
        smiles.vols("sigma", sigma)


def test_the_callers_decimal_context_changes_no_number():
    with decimal.localcontext(prec=2, traps=[decimal.Inexact]):
        assert inputs.number("x", "34.56%") == 0.3456


def test_long_numbers_and_other_scripts_digits_are_read():
    assert inputs.number("x", "0" * LONG + "1.5" + "0" * LONG) == 1.5
    assert inputs.years("x", "0" * LONG + "6" + " " * LONG + "m") == 0.5
    assert inputs.number("x", "٣.٥") == 3.5


@pytest.mark.parametrize("run", ["9", "٣", " ", "a", ".", "-", "1 ", ACCENTS])
@pytest.mark.parametrize("start", ["", "1", "1.", "Fri, 26 Feb ", "2027-02-26 14:30"])
def test_a_long_text_is_refused(start, run):
    text = start + run * (LONG // len(run)) + "!"
    for read in inputs.years, months.day_or_month:  # each of which tries the others
        with pytest.raises(AsianError):
            read("x", text)
    assert written_numbers.read(text, ".") is None
    assert tenors.named(text) is None


TRADE = {"id": "a", "underlying": "WTI", "period": "Apr27", "legs": "70 put", "forward": 70, "vol": 0.3, "rate": 0.04}
TRADE |= {"value date": "2026-12-21"}


@pytest.mark.parametrize("run", ["0", " ", ACCENTS])
@pytest.mark.parametrize("column", ["id", "underlying", "forward", "vol", "value date", "lots", "unit", "barrier"])
def test_a_long_cell_holds_up_no_book(column, run):
    text = run * (LONG // len(run)) + "!"
    _, _, sound = udfs.ASIAN_BOOK([TRADE | {column: text}, TRADE | {"id": "b"}])
    assert sound[-1].startswith("ok")


@pytest.mark.parametrize("run", ["9", " ", ACCENTS])
@pytest.mark.parametrize("start", ["", "1"])
def test_a_long_heading_holds_up_no_smile(start, run):
    sigma = [["strike", 60, start + run * (LONG // len(run)) + "!"], ["all", 0.3, 0.3]]
    with pytest.raises(AsianError, match="is no strike and no delta"):
        xlasian.deal("WTI", "Apr27", "70 put", "2026-12-21", 70, sigma, 0.04)


def test_a_long_range_in_a_text_is_trimmed_or_refused():
    assert inputs.trimmed(inputs.literal("{1" + "," * LONG + "}")) == [["1"]]
    with pytest.raises(AsianError, match="give rows of one length"):
        inputs.trimmed(inputs.literal("{1" + "," * 10_000 + ";" * 10_000 + "}"))


def test_a_long_number_format_is_read():
    assert styles._NOT_A_FIELD.sub("", "[" * LONG + 'mmm"day"yy').endswith("[mmmyy")
