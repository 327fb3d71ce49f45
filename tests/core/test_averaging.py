"""Fixings and past prices in years: the forms that they may take, and those that are refused."""

import pytest

import xlasian

MARKET = 100, 100, 0.05, 0.3, 1  # S, K, r, sigma and T
TIMES = [-0.5, -0.25, 0, 0.5, 1]  # two past fixings, today's, and two to come


def price(**terms):
    return xlasian.tw(*MARKET, **terms)


def test_a_count_a_row_a_column_and_a_table_agree():
    row = [0.25, 0.5, 0.75, 1]
    unsorted_column = [[1], [0.25], [0.75], [0.5], [None]]
    table_with_equal_weights = [[time, 7, ""] for time in row]
    forms = row, unsorted_column, table_with_equal_weights
    assert [price(fixings=form) for form in forms] == pytest.approx([price(fixings=4)] * 3)
    assert price(fixings=[[None], [""]]) == price(fixings=0) == price()


def test_todays_fixing_is_spot_unless_past_has_it():
    assert price(fixings=TIMES, past=[90, 96]) == pytest.approx(price(fixings=TIMES, past=[90, 96, 100]))
    assert price(fixings=TIMES, past=93) == pytest.approx(price(fixings=TIMES, past=[90, 96]))
    assert price(fixings=TIMES, past=[90, 96, 105]) == pytest.approx(price(fixings=TIMES, past=[95, 96]))
    assert price(fixings=[0, 1], past=110) == pytest.approx(price(fixings=[-1, 1], past=110))


def test_past_prices_follow_date_order_and_weights():
    weighted = price(fixings=[[1, 4], [-0.1, 3], [-0.2, 1]], past=[80, 100])
    assert weighted == pytest.approx(price(fixings=[-1, 1], past=95))  # (1 × 80 + 3 × 100) / 4
    geometric = xlasian.geo(*MARKET, fixings=TIMES, past=[81, 100])
    assert geometric == pytest.approx(xlasian.geo(*MARKET, fixings=TIMES, past=90))  # √(81 × 100)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"start": -1}, "#VALUE! past is blank"),
        ({"past": 95}, "#VALUE! past is given"),
        ({"past": 95, "fixings": 12}, "#VALUE! past is given"),
        ({"start": -1, "past": [90, 95]}, "#VALUE! past is a list"),
        ({"fixings": TIMES}, "#VALUE! past has 0 prices for 2"),
        ({"fixings": TIMES, "past": [1, 2, 3, 4]}, "#VALUE! past has 4 prices for 2"),
        ({"fixings": TIMES, "past": [90, None, 95]}, "#VALUE! past has a blank at entry 2"),
        ({"fixings": TIMES, "past": [90, "#N/A"]}, "#N/A past"),
        ({"fixings": [0.5, 1.5]}, "#NUM! fixings has a time of 1.5"),
        ({"fixings": [[0.5, -1], [1, 2]]}, "#NUM! fixings has a weight of -1"),
        ({"fixings": [[0.5, 1, 1], [1, 2, 1]]}, "#VALUE! fixings has 2 rows of 3"),
        ({"fixings": 1e9}, "#NUM! fixings"),
        ({"fixings": -3}, "#NUM! fixings"),
        ({"start": 2}, "#NUM! start"),
    ],
)
def test_a_schedule_that_does_not_add_up_is_refused(terms, reason):
    with pytest.raises(xlasian.AsianError) as refusal:
        price(**terms)
    assert refusal.value.text.startswith(reason)
