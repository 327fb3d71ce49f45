"""Units and currencies in a book: converted where that is exact, and otherwise refused."""

import numpy as np
import pytest
from typer.testing import CliRunner

import xlasian
from tests.support.hedge_book import CURVES, PRICES, RATE, TODAY, VOL, book, result, value_by_months
from xlasian import udfs
from xlasian.cli.commands import app
from xlasian.desk.conventions.calendars import business_days
from xlasian.inputs import dates, written_units
from xlasian.inputs.written_units import Unit

ULSD = {"Product": "ULSD", "Type": "put"}
POUNDS_IN_A_TONNE = 2204.622621849


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("c/gal", Unit(in_cents=True, measure="gal")),
        ("US cents per gallon", Unit("USD", True, "gal")),
        ("USd/lb", Unit("USD", True, "lb")),
        ("USD/lb", Unit("USD", False, "lb")),
        ("GBp/therm", Unit("GBP", True, "therm")),
        ("C$/bbl", Unit("CAD", measure="bbl")),
        ("$CDN per Bbl", Unit("CAD", measure="bbl")),
        ("$/day", Unit("$", measure="day")),
        ("MBbls/d", Unit(measure="bbl", multiple=1e3, every="day")),
        ("MMBbl", Unit(measure="bbl", multiple=1e6)),
        ("MMBtu/mo", Unit(measure="MMBtu", every="month")),
        ("MT", Unit(measure="t")),
        ("bbl/gal", None),
        ("USD/CAD", None),
        ("thousand kb", None),
        ("C/P", None),
    ],
)
def test_a_units_words(text, unit):
    assert written_units.alone(text) == unit


def in_cents(header):
    return [header, *([month, 100 * price, VOL, "USc/gal"] for month, price in PRICES["ULSD"])]


@pytest.mark.parametrize(
    ("cells", "arguments"),
    [
        ({"Strike": 2.21, "Total Volume": 30_000, "UOM": "BBL"}, {}),
        ({"Strike": 2.21, "Bbl/Month": 10_000}, {}),
        ({"Strike": 2.21, "Lots": 10, "UOM": "BBL"}, {}),
        ({"Strike": 2.21, "Lots": 100, "Lot Size (bbl)": 100}, {}),
        ({"Strike (c/gal)": 221, "Lots": 10}, {}),
        ({"Strike ($/bbl)": 92.82, "Lots": 10}, {}),
        ({"Strike": 221, "Price Unit": "cpg", "Lots": 10, "Currency": "USD"}, {}),
        ({"Structure": "221 put", "Price Unit": "USc/gal", "Lots": 10}, {}),
        ({"Strike": 221, "Currency": "USX", "Lots": 10}, {}),
        ({"Floor (cents per gallon)": 221, "Lots": 10}, {}),
        ({"Strike": 2.21, "Lots": 10}, {"curves": in_cents(["Contract", "Settle (c/gal)", "Vol", "Note"])}),
        ({"Strike": 2.21, "Lots": 10}, {"curves": in_cents(["Contract", "Settle", "Vol", "Unit"])}),
    ],
    ids=lambda cells: str(cells)[:70],
)
def test_gallons_barrels_and_cents(cells, arguments):
    expected = value_by_months("2.21 put", [420_000] * 3, "ULSD")
    assert result(ULSD | cells, **arguments) == (pytest.approx(expected), "ok")


@pytest.mark.parametrize("unit", ["bbl", "Bbls", "barrels", "BO"])
@pytest.mark.parametrize(
    "heading", ["{}", "Volume ({})", "Qty [{}]", "Notional {}", "Size, {}", "Hedged {}", "Units ({})"]
)
def test_no_heading_of_a_size_drops_its_unit(heading, unit):
    value, _ = result(ULSD | {"Strike": 2.21, heading.format(unit): 30_000})
    assert value == pytest.approx(value_by_months("2.21 put", [420_000] * 3, "ULSD"))


def test_tonnes_and_pounds():
    row = {"Product": "LME copper", "Type": "put", "Vol": VOL}
    price = xlasian.deal("LME copper", "Q2 27", "9000 put", TODAY, 9700, VOL, RATE)
    per_pound = {"Forward (c/lb)": 970_000 / POUNDS_IN_A_TONNE, "Strike ($/t)": 9000, "Lots": 4}
    in_pounds = {"Forward": 9700, "Strike ($/lb)": 9000 / POUNDS_IN_A_TONNE, "Lbs/month": 100 * POUNDS_IN_A_TONNE}
    for cells in per_pound, in_pounds:
        assert result(row | cells) == (pytest.approx(300 * price), "ok")


def test_a_quote_and_past_prices_are_converted_too():
    days = business_days(dates.day("", "2026-12-01"), dates.day("", "2026-12-18"), frozenset(["CME"])).tolist()
    row = ULSD | {"Period": "Dec26", "Strike": 2.4, "Lots": 1}
    in_dollars = book(row | {"Premium": 0.03}, past=[["Date", "Price"], *([day, 2.38] for day in days)])
    converted = book(row | {"Premium (c/gal)": 3}, past=[["Date", "Price ($/bbl)"], *([day, 99.96] for day in days)])
    assert converted[1] == pytest.approx(in_dollars[1])
    assert 0 < in_dollars[1][-2] < 1


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"Currency": "CAD"}, "Currency is CAD, but the forward is in USD"),
        ({"Ccy": "XYZ"}, "XYZ"),
        ({"Strike": None, "Strike (EUR/bbl)": 63}, "is in EUR"),
        ({"Strike": None, "Floor (C$)": 63}, "is in CAD"),
        ({"Strike": None, "Strike ($/t)": 500}, "per t, but the forward is per bbl"),
        ({"Volume (MT)": 1000}, "is in t, but the prices are per bbl"),
        ({"Volume": 1000, "UOM": "m3"}, "is in m3"),
        ({"Volume (bbl)": 1000, "UOM": "gal"}, "both bbl and gal"),
        ({"Lots": 10, "UOM": "bbl/d"}, "both lots and bbl/day"),
        ({"Price Unit": "CAD/bbl", "Forward": 70, "Vol": VOL}, "Strike is in CAD"),
        ({"Forward ($/t)": 520, "Vol": VOL}, "a lot's size in t is not known"),
        ({"Price Unit": "points"}, "price_unit is 'points'"),
    ],
    ids=str,
)
def test_what_cannot_be_converted_exactly_is_refused_by_name(cells, reason):
    value, status = result({"Type": "put", "Strike": 63} | cells)
    assert value is None
    assert reason in status


def test_a_currencys_sign_in_a_file_is_read(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "Product,Period,Forward,Vol,Floor,Notional\nWTI,Apr27,70,0.3,$63,1\nWTI,Apr27,70,0.3,€63,1\n"
        'WTI,Apr27,70,0.3,63,"$620,000"\n',
        "utf-8",
    )
    lines = CliRunner().invoke(app, ["book", str(path), "--value-date", TODAY, "--rate", "0"]).stdout.splitlines()
    assert lines[1].endswith(",ok")
    assert "Floor is in EUR" in lines[2]
    assert "Notional is an amount of money" in lines[3]


@pytest.mark.parametrize("dates", [{}, {"Period": None, "Start": "Apr27"}], ids=["deal", "dated"])
def test_prices_that_are_all_in_a_rows_own_measure_keep_their_value_and_are_doubted(dates):
    row = ULSD | {"Period": "Apr27", "Strike": 93, "Forward": 98, "Vol": VOL, "Volume": 1000} | dates
    value, status = result(row | {"UOM": "bbl"})
    assert value == pytest.approx(1000 * book(row)[1][1])
    assert "its forward is taken to be per bbl" in status
    assert result(row | {"UOM": "bbl", "Forward": None, "Forward ($/bbl)": 98}) == (value, "ok")


def test_prices_that_are_all_in_cents_are_doubted():
    assert "looks to be in other units" in result(ULSD | {"Strike": 221, "Forward": 237, "Vol": VOL, "Lots": 1})[1]
    spot = {"Product": None, "Period": None, "Spot": 237, "Strike (cents)": 221, "Vol": VOL, "T": 1}
    assert "far from" in result(spot)[1]


def test_a_heading_that_is_true_of_only_some_of_a_curves_rows_is_doubted():
    curves = [["Product", "Contract", "Settle ($/bbl)", "Vol"], *CURVES[1:]]
    _, oil, diesel = book({"Floor": 63}, {"Product": "ULSD", "Floor": 2.21}, curves=curves)
    assert (oil[-1], diesel[-1][:42]) == ("ok", "ok, but its forward is said to be per bbl,")


def test_a_markets_terms_end_with_its_unit_and_currency():
    assert udfs.ASIAN_MARKET("ULSD")[-2:] == [["unit", "gal"], ["currency", "USD"]]
    assert udfs.ASIAN_MARKET("index")[-2:] == [["unit", ""], ["currency", ""]]
    own = [["averages", "index"], ["unit", "tonnes"], ["currency", "eur"]]
    assert udfs.ASIAN_MARKET(own)[-2:] == [["unit", "t"], ["currency", "EUR"]]
    assert udfs.ASIAN_MARKET([*own[:1], ["unit", "kb"]]).startswith("#VALUE! market's unit is 'kb'")


def test_the_manuals_way_to_price_in_another_currency_agrees_with_a_simulation():
    """Under Canada's measure the rate grows at its forward, and the dollar price drifts by −ρσσx."""
    sigma, fx_vol, rho, fx_spot, fx_carry, strike = 0.33, 0.15, -0.5, 1.38, -0.01, 92.0
    today = dates.day("", TODAY)
    days = business_days(dates.day("", "2027-06-01"), dates.day("", "2027-06-30"), frozenset(["CME"]))
    times = (days - today) / 365
    steps = np.sqrt(np.diff(times, prepend=0))
    noise = np.random.default_rng(0).standard_normal((2, 100_000, len(times)))
    of_oil, of_other = np.cumsum(np.concatenate((noise, -noise), axis=1) * steps, axis=2)
    oil = 70 * np.exp(sigma * of_oil - (sigma**2 / 2 + rho * sigma * fx_vol) * times)
    fx = fx_spot * np.exp(fx_vol * (rho * of_oil + (1 - rho**2) ** 0.5 * of_other) + (fx_carry - fx_vol**2 / 2) * times)
    payoffs = np.exp(-RATE * times[-1]) * np.maximum(strike - (oil * fx).mean(axis=1), 0)

    row = {"Product": "WTI swaps", "Period": "Jun27", "Floor": strike, "Volume": 1, "Currency": "CAD"}
    row["Forward (CAD)"] = 70 * fx_spot * np.exp(fx_carry * times.mean())
    row["Vol"] = (sigma**2 + fx_vol**2 + 2 * rho * sigma * fx_vol) ** 0.5
    assert result(row) == (pytest.approx(payoffs.mean(), abs=3 * payoffs.std() / len(payoffs) ** 0.5), "ok")


def test_a_curve_in_another_currency_prices_the_rows_in_that_one_only():
    curves = [["Product", "Contract", "Settle (CAD/bbl)", "Vol"], *CURVES[1:]]
    _, canadian, american = book(*({"Floor": 63, "Ccy": code} for code in ("CAD", "USD")), curves=curves)
    assert (canadian[2], canadian[-1]) == (result({"Floor": 63})[0], "ok")
    assert american[-1].startswith("Ccy is USD, but the forward is in CAD")


def test_a_table_that_nothing_converts_is_refused_in_cents():
    forward = [["Contract", "Settle (c/gal)"], *PRICES["ULSD"]]
    assert "in cents" in udfs.ASIAN_DEAL("ULSD", "Q2 27", "2.21 put", TODAY, forward, VOL, RATE)
