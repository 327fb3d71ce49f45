"""Hedge tables, against the same legs priced a month at a time as deals."""

import pytest

import xlasian
from tests.support.hedge_book import PRICES, Q2_DAYS, RATE, TODAY, VOL, book, result, value_by_months

TEN_LOTS = [10_000] * 3
BY_DAY = [500 * days for days in Q2_DAYS]


@pytest.mark.parametrize(
    ("cells", "legs"),
    [
        ({"Floor": 63}, "63 put"),
        ({"Put Strike": 63, "Call Strike": 83}, "63/83 collar"),
        ({"Call Strike": 83}, "83 call"),
        ({"Floor": 63, "Ceiling": 83, "Side": "Sell"}, "63/83 consumer collar"),
        ({"Sub-Floor": 50, "Floor": 63, "Cap": 83}, "50/63/83 three-way"),
        ({"Short Put ($/Bbl)": 50, "Long Put ($/Bbl)": 63, "Short Call ($/Bbl)": 83}, "50/63/83 three-way"),
        ({"Wtd. Avg. Floor Price (1)": 63, "WeightedAverageCeilingPrice": 83}, "63/83 collar"),
        ({"Sold Put": 50, "Purchased Put": 63}, "63/50 put spread"),
        ({"Sold Put": 55, "Purchased Call": 80}, "55/80 consumer collar"),
        ({"Sold Put": "$ —", "Floor": 63, "Ceiling": 0, "Swap Price": "n/a"}, "63 put"),
        ({"Sold Call": 83}, "sell 83 call"),
        ({"Floor": 63, "Ceiling": 83, "Type": "Consumer collar"}, "63/83 consumer collar"),
        ({"Put Strike": 63, "Call Strike": 83, "Type": "Strangle"}, "63/83 strangle"),
        ({"Put Strike": 70, "Call Strike": 70, "Type": "Short straddle"}, "sell 70 straddle"),
        ({"Structure": "63 put", "Contract Price": 2.6}, "63 put"),
        ({"Fixed Price": 68, "Side": "Sell"}, "sell 68 swap"),
        ({"Swap Price": 68, "Side": "Pay fixed"}, "68 swap"),
        ({"Floor": 68, "Ceiling": 68, "Type": "Swap"}, "sell 68 swap"),
        ({"Floor": 68, "Instrument": "Swaps (2)", "Side": "S"}, "sell 68 swap"),
        ({"Floor": 63, "Ceiling": 83, "Type of Contract": "Costless Collars"}, "63/83 collar"),
        ({"Floor": 50, "Instrument": "Sold puts"}, "sell 50 put"),
        ({"Ceiling": 83, "Instrument": "Purchased call options"}, "83 call"),
        ({"Weighted Average Price": 83, "Instrument": "Sold calls"}, "sell 83 call"),
        ({"Floor": 63, "Ceiling": 83, "Structure": "63/83 collar"}, "63/83 collar"),
    ],
    ids=str,
)
def test_a_column_for_each_strike(cells, legs):
    assert result(cells | {"Lots": 10}) == (pytest.approx(value_by_months(legs, TEN_LOTS)), "ok")


@pytest.mark.parametrize(
    ("cells", "units"),
    [
        ({"BOPD": 500}, BY_DAY),
        ({"Bbls Per Day": 500}, BY_DAY),
        ({"Average Daily Volume (MBbls)": 0.5}, BY_DAY),
        ({"Collar Volume (bbl/d)": 500}, BY_DAY),
        ({"Vol (kbd)": 0.5}, BY_DAY),
        ({"Volume": 500, "UOM": "bbl per day"}, BY_DAY),
        ({"Lots": 0.5, "Unit": "lots/day"}, BY_DAY),
        ({"Total Volume": 45_500, "Daily Volume": 500}, BY_DAY),
        ({"Total Volume (MBbls)": 45.6, "Bbl/d": 500}, BY_DAY),
        ({"Bbl/Month": 10_000}, TEN_LOTS),
        ({"Notional Quantity per Calculation Period": 10_000}, TEN_LOTS),
        ({"Volume": 30_000}, TEN_LOTS),
        ({"Volume x1000": 30}, TEN_LOTS),
        ({"Total Lots": 30}, TEN_LOTS),
        ({"Lots (total)": 30}, TEN_LOTS),
        ({"Total Quantity": 30, "Qty UOM": "Lots"}, TEN_LOTS),
        ({"Monthly Notional (gal)": 420_000}, TEN_LOTS),
        ({"Aggregate Volumes (1)": 30_000}, TEN_LOTS),
        ({"Total Barrels (in thousands)": 30}, TEN_LOTS),
    ],
    ids=str,
)
def test_volumes_a_day_a_month_and_in_all(cells, units):
    assert result(cells | {"Floor": 63}) == (pytest.approx(value_by_months("63 put", units)), "ok")


@pytest.mark.parametrize(
    "cells",
    [
        {"Period": None, "Production Period": "Second Quarter 2027"},
        {"Period": None, "Oil Collars": "2Q27"},
        {"Period": None, "Settlement Month": "Apr - Jun", "Settlement Year": 2027},
        {"Product": "Crude oil", "Index": "NYMEX WTI Cushing (1)"},
        {"Product": None, "Benchmark": "WTI"},
        {"Period": None, "Start": "2027-04-01", "End": "2027-06-30", "Strip": True},
    ],
    ids=str,
)
def test_periods_and_markets_are_found_by_their_cells(cells):
    assert result(cells | {"Floor": 63, "BOPD": 500}) == (pytest.approx(value_by_months("63 put", BY_DAY)), "ok")


def test_a_volume_a_day_counts_only_the_unpaid_months_of_a_deal_and_of_a_strip_by_date():
    months = "May27", "Jun27"
    arguments = {"value_date": "2027-05-01", "curves": None}
    market = {"Forward": 70, "Vol": VOL, "Strike": 63, "Type": "put", "BOPD": 500}
    deals = [xlasian.deal("WTI", month, "63 put", "2027-05-01", 70, VOL, RATE) for month in months]
    options = [xlasian.apo("2027-05-01", month, month, 70, 63, RATE, VOL, "put") for month in months]
    by_date = {"Period": None, "Start": "Apr27", "End": "Jun27", "Strip": True}
    for cells, (may, june) in ({}, deals), (by_date, options):
        assert result(market | cells, **arguments) == (pytest.approx(500 * (31 * may + 30 * june)), "ok")


@pytest.mark.parametrize(
    ("cells", "legs", "doubt"),
    [
        ({"Ceiling": 83}, "sell 83 call", "Ceiling stands alone"),
        ({"Fixed Price": 68}, "68 swap", "its swap has no side"),
        ({"Sold Put": 55, "Ceiling": 80}, "sell 55 put, sell 80 call", "both sold"),
        ({"Structure": "sell 82 call", "Side": "Sell"}, "82 call", "it buys the 82 call"),
        ({"Structure": "sell 82 call", "Side": "Buy"}, "sell 82 call", "it sells the 82 call"),
        ({"Sold Put": 55, "Side": "Sell"}, "55 put", "it buys the 55 put"),
        ({"Floor": 63, "Ceiling": 83, "Type": "Sold collar"}, "63/83 collar", "a producer's"),
        ({"Floor": 63, "Sold Put": "see note"}, "63 put", "Sold Put is 'see note'"),
        ({"Floor": 68, "Ceiling": 68, "Type": "Swap", "Side": "Sell"}, "68 swap", "as a floor and a ceiling"),
        ({"Put Strike": 63, "Put Price": 2.6}, "63 put", "Put Price is 2.6"),
        ({"Floor": 63, "Ceiling": 83, "% of Fuel Needs": "40%"}, "63/83 collar", "consumer"),
        ({"Floor": 63, "Type": "Deferred premium puts"}, "63 put", "only put is read"),
        ({"Structure": "63 put", "Swap Price": 70.3}, "63 put", "Swap Price is 70.3"),
        ({"Period": "April 1, 2027 - June 30, 2027", "Floor": 63}, "63 put", "a strip of 3"),
        ({"Period": None, "From": "Apr27", "To": "Jun27", "Floor": 63}, "63 put", "a strip of 3"),
    ],
    ids=str,
)
def test_what_may_be_meant_otherwise_keeps_its_documented_value_and_is_doubted(cells, legs, doubt):
    value, status = result(cells | {"Lots": 10})
    assert value == pytest.approx(value_by_months(legs, TEN_LOTS))
    assert doubt in status


@pytest.mark.parametrize(
    ("cells", "arguments", "doubt"),
    [
        ({"Total Volume": 30_000, "Forward": 70, "Vol": VOL}, {"value_date": "2027-06-01"}, "not of all 3"),
        ({"Volume": 30_000}, {}, "not as that of each"),
        ({"Product": "iron ore", "Forward": 70, "Vol": VOL, "Total Volume (Mt)": 1.5}, {}, "millions"),
        ({"Notional": 620_000, "Unit": "USD"}, {}, "an amount of money"),
        ({"Lots": 10, "Daily Volume": 500}, {}, "Daily Volume makes 45500"),
        ({"Lots": 10, "Period": None, "Start": "2027-04-01", "End": "2027-06-30"}, {}, "for one average"),
    ],
    ids=str,
)
def test_a_size_that_may_be_for_something_else_is_doubted(cells, arguments, doubt):
    value, status = result({"Structure": "63 put"} | cells, **arguments)
    assert value
    assert doubt in status


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"Floor": 83, "Ceiling": 63}, "Floor is 83, above Ceiling"),
        ({"Sold Put": 63, "Floor": 50}, "Sold Put is 63, above Floor"),
        ({"Fixed Price": 68, "Sold Put": 50}, "may be several trades"),
        ({"Floor": 63, "Ceiling": 83, "Type": "Three-way collar"}, "but its strikes are Floor and Ceiling"),
        ({"Floor": 63, "Ceiling": 83, "Type": "Swap"}, "but its strikes are"),
        ({"Floor": 63, "Ceiling": 83, "Type": "Extendible collar"}, "does not price"),
        ({"Sold Put": 50, "Type": "Purchased put"}, "does not fit the sides of Sold Put"),
        ({"Sold Put": 50, "Ceiling": 83, "Type": "Strangle"}, "does not fit the sides"),
        ({"Floor": 63, "Volume": "500 bbl/d"}, "put its unit in the heading"),
        ({"Structure": "63 put", "Sold Put": 50}, "Sold Put is 50"),
        ({"Floor": 63, "Sold Put": "#REF!"}, "Sold Put holds #REF!"),
        ({"Type": "Put", "Option Price": 2.6}, "legs is blank, and so is K"),
        ({"Floor": 63, "Annual Volume": 1000}, "for each year"),
        ({"Floor": 63, "Volume (mb/d)": 1}, "a thousand to some desks"),
        ({"Floor": 63, "Period": None}, "period is blank"),
    ],
    ids=str,
)
def test_what_contradicts_itself_is_refused(cells, reason):
    value, status = result(cells)
    assert value is None
    assert reason in status


def test_units_may_stand_in_a_row_below_the_header():
    units = {"Product": "", "Period": "", "Floor": "(c/bbl)", "Volume": "bbl/d"}
    [_, row] = book(units, {"Floor": 6300, "Volume": 500})
    assert (row[2], row[-1]) == (pytest.approx(value_by_months("63 put", BY_DAY)), "ok")


def test_only_the_swaps_of_a_hedge_table_need_a_side():
    rows = {"Floor": 63, "Ceiling": 83}, {"Swap Price": 68, "Side": "Sell"}, {"Swap Price": 68}
    assert [row[-1] == "ok" for row in book(*rows)[1:]] == [True, True, False]


def test_freight_is_sized_in_days():
    row = {"Product": "Capesize", "Floor": 18_000, "Forward": 20_000, "Vol": 0.6}
    price = xlasian.deal("freight", "Q2 27", "18000 put", TODAY, 20_000, 0.6, RATE)
    assert result(row | {"Days per Month": 15}) == (pytest.approx(45 * price), "ok")
    assert "Days is 15" in result(row | {"Days": 15})[1]


DATES = {"Start": "2027-04-01", "End": "2027-06-30", "Type": "put", "Strike": 63, "Total Volume": 30_000}


def test_a_period_beside_dates_is_doubted_only_if_its_deal_is_worth_something_else():
    own = DATES | {"Forward": 70, "Vol": VOL}
    value, status = result(own)
    assert value == pytest.approx(30_000 * xlasian.apo(TODAY, "2027-04-01", "2027-06-30", 70, 63, RATE, VOL, "put"))
    assert "names 3 monthly averages" in status
    may = {"Period": "May27", "Start": "2027-05-01", "End": "2027-05-31"}
    assert "as a deal in its market" in result(own | may)[1]  # its last day is a holiday of the CME's
    assert result(own | may | {"Calendar": "CME"})[1] == "ok"
    rows = [own | may | {"Calendar": "CME", "Period": period} for period in ("May27", "Jun27", "May27")]
    assert [row[-1] == "ok" for row in book(*rows)[1:]] == [True, False, True]


def test_a_row_that_its_dates_cannot_price_is_the_deal_that_its_period_names():
    assert result(DATES) == (pytest.approx(value_by_months("63 put", TEN_LOTS)), "ok")
    assert result(DATES | {"End": "2027-05-31"})[1].startswith("roll is blank")


def test_the_terms_of_a_hedge_table_are_read_back_as_the_same_deal():
    row = {"Sold Put": 50, "Floor": 63, "Ceiling": 83, "BOPD": 500, "Side": "sell"}
    terms = dict(zip(*book(row, show="terms"), strict=True))
    deal = "WTI", terms["period"], terms["legs"], TODAY, PRICES["WTI"], VOL, RATE
    swap_price = xlasian.deal(*deal, lots=Q2_DAYS, show="terms")["value"]["swap price"]
    assert terms == {
        "id": 1,
        "side": "sell",
        "size": "45,500 bbl, from 500 bbl/day",
        "market": "WTI, in USD/bbl",
        "period": "Apr 2027 to Jun 2027",
        "legs": "sell 50 put, buy 63 put, sell 83 call",
        "forward": f"a swap price of {swap_price:.6g}, from curves of wti",
        "vol": "beside the prices in curves",
        "rate": RATE,
        "status": "ok",
    }
    assert result(row)[0] == pytest.approx(-45_500 * xlasian.deal(*deal, lots=Q2_DAYS))


@pytest.mark.parametrize(
    "cells", [{"Type": "{} put", "Strike": 63}, {"Structure": "{} put", "Strike": 63}, {"Type": "{} put", "Floor": 63}]
)
@pytest.mark.parametrize(("product", "other"), [("WTI", "Brent"), ("Brent", "WTI")])
def test_a_type_that_names_another_market_is_doubted(cells, product, other):
    def named(market):
        row = {name: cell.format(market) if isinstance(cell, str) else cell for name, cell in cells.items()}
        return result(row | {"Product": product, "Lots": 10})

    value = pytest.approx(value_by_months("63 put", TEN_LOTS, product))
    assert named(product) == (value, "ok")
    assert named(other)[0] == value
    assert f"its type is '{other} put', and its market is {product}" in named(other)[1]


def test_only_lots_that_repeat_are_shown_as_in_each_period():
    each, total = (book({"Floor": 63} | size, show="terms")[1] for size in ({"Lots": 10}, {"Total Lots": 30}))
    assert "30,000 bbl, from 10 lots in each period" in each
    assert "30,000 bbl, from 30 lots" in total
