"""Months, the ways a curve rolls, and days with no price."""

import math
from datetime import date

import pandas as pd
import pytest

import xlasian
from xlasian import udfs

MARCH = {"value_date": "2026-12-21", "first_date": "2027-03-01", "last_date": "2027-03-31"}
MARCH |= {"forward": 72.4, "K": 72.0, "r": 0.02, "sigma": 0.34}
SWAPS = [["Feb27", 73.85], ["Mar27", 72.4], ["Apr27", 70.95]]
DAYS = list(pd.bdate_range("2027-03-01", "2027-03-31").date)
PAST = [[day, round(75 + math.sin(k), 2)] for k, day in enumerate(DAYS[:7])]
UNDER_WAY = {"value_date": DAYS[7], "past": PAST}


def apo(**changes):
    return udfs.ASIAN_APO(**MARCH | changes)


def fixings(**changes):
    return xlasian.fixings(**MARCH | changes)["price"]


@pytest.mark.parametrize(
    "month",
    [
        *["2027-03", "2027/3", "Mar27", "Mar-27", "MAR 27", "Mar'27", "March 2027", "03/2027", "2027M03", "H27"],
        202703,
        pd.Period("2027-03"),
    ],
)
def test_a_month_runs_from_its_first_day_to_its_last(month):
    assert apo(first_date=month, last_date=month) == apo(first_date=month, last_date=None) == apo()
    assert apo(value_date=month).startswith("#VALUE! value_date")


@pytest.mark.parametrize("number", range(1, 13))
def test_no_month_is_read_as_a_day_in_january(number):
    assert {day.month for day in fixings(first_date=f"2027-{number}", last_date=f"2027-{number}").index} == {number}


@pytest.mark.parametrize("text", ["2027-13", "27-Mar", "2027.1", "2027-111", "Mar"])
def test_what_is_neither_a_day_nor_a_month_is_refused(text):
    assert apo(last_date=text).startswith("#VALUE! last_date")


@pytest.mark.parametrize("labels", [["Feb27", "Mar27", "Apr27"], [46419, 46447, 46478], [46446, 46477, 46507]])
def test_under_months_each_day_takes_its_own_months_price(labels):
    rows = [[label, price] for label, (_, price) in zip(labels, SWAPS, strict=True)]
    prices = fixings(forward=rows, roll="months", first_date="Feb27", last_date="Apr27")
    assert {(day.month, price) for day, price in prices.items()} == {(2, 73.85), (3, 72.4), (4, 70.95)}


@pytest.mark.parametrize("past", [PAST, [price for _, price in PAST], sum(price for _, price in PAST) / 7])
def test_a_months_swap_price_includes_its_fixed_days(past):
    prices = fixings(**UNDER_WAY | {"past": past}, forward=SWAPS, roll="months")
    assert (prices.mean(), prices[7:].nunique()) == (pytest.approx(72.4), 1)


def test_the_rest_of_a_month_is_what_its_swap_price_leaves():
    rest = fixings(**UNDER_WAY, first_date=DAYS[12], forward=SWAPS, roll="months")
    assert rest.iloc[0] == pytest.approx((23 * 72.4 - sum(price for _, price in PAST)) / 16)


@pytest.mark.parametrize("terms", [{}, {"last_date": "Apr27"}, {"last_date": "Apr27", "strip": True}])
@pytest.mark.parametrize("fixed", [7, 21])
def test_the_greeks_under_months_are_slopes_in_the_swap_prices(terms, fixed):
    terms = terms | {"value_date": DAYS[fixed], "past": [[day, 72.3] for day in DAYS[:fixed]], "roll": "months"}
    terms |= {"K": 72.38}
    results, h = dict(udfs.ASIAN_QUOTE(1.0, **MARCH | terms | {"forward": SWAPS})), 2e-4

    def moved(march, april):
        return apo(**terms, forward=[["Mar27", 72.4 + march], ["Apr27", 70.95 + april]])

    assert results["delta"] == pytest.approx((moved(h, h) - moved(-h, -h)) / (2 * h), rel=1e-4)
    assert results["gamma"] == pytest.approx((moved(h, h) + moved(-h, -h) - 2 * moved(0, 0)) / h**2, rel=1e-2)
    assert results["delta Mar27"] == pytest.approx((moved(h, 0) - moved(-h, 0)) / (2 * h), rel=1e-4)


def test_before_expiry_the_last_day_takes_the_next_contract():
    terms = {"forward": [["2027-03-12", 72.4], ["2027-03-31", 71.0], ["2027-04-30", 70.0]], "roll": "before expiry"}
    assert list(fixings(**terms)) == [72.4] * 9 + [71.0] * 13 + [70.0]
    assert list(xlasian.quote(3, **MARCH | terms).index[-3:]) == [f"delta {day}" for day, _ in terms["forward"]]


def test_rows_on_the_first_are_expiries_once_roll_says_so():
    assert set(fixings(forward=[[46447, 72.4], [46478, 70.95]], roll="futures")) == {72.4, 70.95}


@pytest.mark.parametrize("mark", [".", "#N/A N/A", math.nan, "null", "NA", "-", None])
def test_no_price_matters_only_on_a_day_that_needs_one(mark):
    padded = [["2027-02-26", mark], *PAST, [DAYS[7], mark], [DAYS[8], mark]]
    assert apo(**UNDER_WAY | {"past": padded}) == apo(**UNDER_WAY)
    assert apo(**UNDER_WAY | {"past": [*(price for _, price in PAST), mark]}) == apo(**UNDER_WAY)
    assert "no price for 2027-03-01" in apo(**UNDER_WAY | {"past": [[DAYS[0], mark], *PAST[1:]]})
    for roll in "futures", "curve":
        rows = [["2027-01-20", mark], ["2027-02-22", 72.4], ["2027-04-20", 72.4], ["2027-05-20", mark]]
        assert apo(forward=rows, roll=roll) == pytest.approx(apo())
        assert "no price, 2027-05-20" in apo(forward=rows, roll=roll, last_date="Apr27")
    assert "no vol, 2027-04-20" in apo(forward=[["2027-03-22", 72, 0.3], ["2027-04-20", 72, mark]], sigma=None)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"forward": [[46447, 72.4], [46478, 70.95]]}, "#VALUE! roll is blank"),
        ({"forward": SWAPS}, "#VALUE! roll is blank"),
        ({"forward": SWAPS, "roll": "futures"}, "#VALUE! roll is futures"),
        ({"forward": SWAPS[::2], "roll": "months"}, "#VALUE! forward has no row for Mar27"),
        ({"forward": [[46447, 72], [46450, 73]], "roll": "months"}, "#VALUE! forward has two rows for Mar27"),
        (UNDER_WAY | {"roll": "months"}, "#VALUE! roll is months, but forward is one price"),
        (UNDER_WAY | {"roll": "months", "forward": [["Mar27", 7.24]]}, "#NUM! forward is 7.24 for Mar27"),
        (
            UNDER_WAY | {"roll": "months", "forward": SWAPS, "first_date": "Feb27", "past": 75},
            "#VALUE! past has no dates",
        ),
        (UNDER_WAY | {"past": [*PAST, [DAYS[7], 0]]}, "#VALUE! past has 0 for 2027-03-10"),
        (UNDER_WAY | {"past": [75, 75, 0, 75, 75, 75, 75]}, "#VALUE! past has 0 for 2027-03-03"),
        (UNDER_WAY | {"past": [["Date", "Open"], *PAST]}, "#VALUE! past has no price column"),
        (UNDER_WAY | {"past": [["Open"], *[[75]] * 7]}, "#VALUE! past starts with 'Open'"),
        (
            {"forward": [["Product", "Expiry", "Settle"], ["WTI", "2027-03-22", 70], ["Brent", "2027-03-31", 74]]},
            "#VALUE! forward has prices of wti and brent",
        ),
        ({"first_date": ["Mar27", "Apr27"], "last_date": None}, "#VALUE! first_date lists months"),
        ({"holidays": [["CMX"], ["2027-03-10"]]}, "#VALUE! holidays is 'CMX'"),
    ],
)
def test_what_could_mean_two_things_is_refused(changes, reason):
    assert apo(**changes).startswith(reason)


def test_a_past_price_of_0_stands_under_the_normal_model_or_on_a_day_that_is_not_needed():
    assert apo(**UNDER_WAY | {"past": [*PAST, [DAYS[7], 0]]}, model="normal", sigma=24) > 0
    assert apo(**UNDER_WAY | {"past": [*PAST, [DAYS[8], 0]]}) == apo(**UNDER_WAY)
    assert "past has 0" in udfs.ASIAN_TW(50, 50, 0.1, 0.4, 1, fixings=[-0.2, -0.1, 1], past=[48, 0])


def test_every_range_may_have_its_header():
    rows = [["2027-03-22", 72.4, 0.3], ["2027-04-20", 71.0, 0.35]]
    reordered = [["Vol", "Expiry", "Change", "Settle"], *([vol, day, 0.45, price] for day, price, vol in rows)]
    assert apo(forward=reordered, sigma=None) == apo(forward=rows, sigma=None)
    assert udfs.ASIAN_WHY() == "No error. forward has a column that is not read: Change."
    for past in [["Date", "Settle"], *PAST], [["Settle"], *([price] for _, price in PAST)]:
        assert apo(**UNDER_WAY | {"past": past}) == apo(**UNDER_WAY)
    assert apo(first_date=[["Fixing dates"], *([day] for day in DAYS)], last_date=None) == apo()
    for holidays in [["Holidays"], [DAYS[3]]], [["Name", "Date"], ["A feast", DAYS[3]]]:
        assert apo(holidays=holidays) == apo(holidays=DAYS[3]) != apo()
    market = 50, 50, 0.1, 0.4, 1
    assert xlasian.tw(*market, fixings=[["Weight", "Time"], [1, 0.5], [3, 1]]) == xlasian.tw(
        *market, fixings=[[0.5, 1], [1, 3]]
    )
    assert xlasian.rate([["Years", "Zero rate"], [0, 0.04], [2, 0.04]], 0.04, 0.1, 0.01, 1) == pytest.approx(
        xlasian.rate(0.04, 0.04, 0.1, 0.01, 1)
    )
    assert "no known header" in udfs.ASIAN_TW(*market, fixings=[["Months"], [0.5], [1]])


@pytest.mark.parametrize("holidays", [[["CME"], ["LME"], ["2027-05-12"]], "CME, LME, 2027-05-12", ["CME/LME", 46519]])
def test_calendars_and_dates_mix(holidays):
    days = fixings(first_date="May27", last_date="May27", holidays=holidays).index
    assert {day.day for day in set(pd.bdate_range("2027-05-01", "2027-05-31").date) - set(days)} == {3, 12, 31}


def test_the_baltic_has_no_index_after_christmas_eve():
    days = fixings(first_date="Dec27", last_date="Jan28", holidays="Baltic").index
    assert list(days[17:19]) == [date(2027, 12, 24), date(2028, 1, 4)]


@pytest.mark.parametrize("terms", [{}, {"model": "normal", "sigma": 24.0}, UNDER_WAY])
def test_a_quote_needs_no_vol_and_its_greeks_are_then_at_the_implied_one(terms):
    with_vol = dict(udfs.ASIAN_QUOTE(apo(**terms), **MARCH | terms))
    blank = dict.fromkeys(["fair value", "quote - fair", "vol points"], "")
    assert dict(udfs.ASIAN_QUOTE(apo(**terms), **MARCH | terms | {"sigma": None})) == pytest.approx(with_vol | blank)
    assert dict(udfs.ASIAN_QUOTE(-1, **MARCH | terms | {"sigma": None}))["delta"].startswith("#NUM! quote")


@pytest.mark.parametrize("time", ["2y", "2 years", "24m", "730d", [["Dates (years)"], [2]]], ids=str)
def test_a_time_with_its_unit_is_no_count(time):
    market = 100, 100, 0.05, 0.3, "4y"
    assert xlasian.price(*market, fixings=time) == xlasian.price(*market, fixings=[[2, 1], [3, 0]])
    assert xlasian.reset(*market, 8, time) == xlasian.reset(*market, 8, 1) != xlasian.reset(*market, 8, 2)
