"""Markets' names, the labels of their curves, and their hedges: against the same deals spelt out, and under bumps."""

import math
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import xlasian
from xlasian import udfs
from xlasian.cli.commands import app
from xlasian.desk.conventions import terms
from xlasian.inputs.words import slip_for

TODAY = date(2026, 12, 21)
DEAL = {"market": "WTI", "period": "Q2 27", "legs": "68 put", "value_date": TODAY, "forward": 70.0}
DEAL |= {"sigma": 0.34, "r": 0.04}
MONTHS = [f"{month:%b%y}" for month in pd.date_range("2027-01", "2027-12", freq="MS")]
STRIPS = {f"Q{quarter + 1} 27": MONTHS[3 * quarter : 3 * quarter + 3] for quarter in range(4)}
STRIPS |= {"2H27": MONTHS[6:], "Cal27": MONTHS}


def deal(**changes):
    return udfs.ASIAN_DEAL(**DEAL | changes)


def report(**changes):
    return dict(deal(**changes, show="report"))


def flat_curve(underlying, price):
    return [[underlying, month, price] for month in MONTHS]


def book_row(underlying, curves, past=None, vols=None, **cells):
    """The results of a book of one deal, by column."""
    trade = {"Product": underlying, "Period": "Q2 27", "Legs": "68 put", "value_date": TODAY, "Rate": 0.04}
    trade |= {"Vol": 0.34} | cells
    header = ["Product", "Contract", "Settle", "Vol"][: len(curves[0])]
    results = udfs.ASIAN_BOOK([list(trade), list(trade.values())], [header, *curves], past, vols=vols)
    return dict(zip(*results, strict=True))


KNOWN = "Brent", "gasoil", "WTI", "LSGO", "put", "collar", "call spread", "three-way", "volume", "LME zinc", "P5TC"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("colar", "collar"),
        ("Bernt", "Brent"),
        ("WIT", "WTI"),
        ("putt", "put"),
        ("Brant", "Brent"),
        ("tree way", "three-way"),
    ],
)
def test_a_slip_is_corrected(typed, meant):
    assert slip_for(typed, KNOWN) == meant


@pytest.mark.parametrize(
    "typed",
    [
        *("Dated Brent", "Brent M", "put fly", "consumer three-way", "Volume (bbl/d)", "volume/d", "spread"),
        *("gold", "crude", "gasoline", "LME tin", "WTS", "LSFO", "P4TC", "cal spread", "", "x" * 10_000),
    ],
    ids=lambda typed: typed[:20],
)
def test_another_product_is_no_slip(typed):
    assert slip_for(typed, KNOWN) is None


def test_a_column_with_another_unit_is_not_told_to_drop_it():
    reason = udfs.ASIAN_BOOK([["S", "K", "T", "sigma", "rate (%)"], [100, 100, 1, 0.3, 4]])
    assert "other units" in reason
    assert "did you mean" not in reason


OTHER_NAMES = {
    "WTI": ["CL", "wti_crude", "NYMEX Light Sweet Crude Oil (WTI) futures"],
    "ULSD": ["HO", "heating oil", "NY Harbor ULSD"],
    "Brent": ["BRN", "ICE Brent crude futures", "Brent (ICE)"],
    "gasoil": ["LSGO", "ICE Low Sulphur Gas Oil"],
    "LME copper": ["copper", "LME Cu", "Copper Grade A cash"],
    "LME zinc": ["zinc", "LME ZS"],
    "iron ore": ["FEF", "ironore", "SGX TSI Iron Ore CFR China (62% Fe Fines) Index Futures"],
    "freight": ["Cape", "C5TC", "Baltic Panamax 4TC", "Supramax FFA", "dry freight"],
    "WTI swaps": ["WTI CMA", "NYMEX WTI calendar swap"],
    "Brent swaps": ["ICE Brent 1st Line Future"],
}


@pytest.mark.parametrize("market", terms.MARKETS)
def test_each_name_of_a_market_gives_its_terms_and_its_listed_name(market):
    for name in market, *OTHER_NAMES.get(market, []):
        assert terms.read("market", name).name == market
    copied = terms.read("market", udfs.ASIAN_MARKET(market))
    assert copied == terms.MARKETS[market]._replace(name=None)


@pytest.mark.parametrize(
    "name",
    [
        *("Dated Brent", "Europe Brent", "WTI Midland", "ICE WTI", "WTI-Brent", "crude", "gold", "Singapore gasoil"),
        *("COMEX copper", "copper 3M", "aluminium alloy", "ZS", "iron ore swaps", "DCE iron ore", "C5", "tanker FFA"),
        "FFA" * 26 + "x",
    ],
)
def test_a_name_with_other_terms_is_refused_with_a_way_to_price_it(name):
    reason = deal(market=name)
    assert "use index" in reason
    assert "did you mean" not in reason


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"market": "Henry Hub"}, "settles on one day"),
        ({"market": "NYMEX NG"}, "settles on one day"),
        ({"market": "ICE Bernt"}, "did you mean ICE Brent?"),
        ({"market": "Panamx"}, "did you mean Panamax?"),
        ({"forward": "$70"}, "without its currency"),
        ({"forward": [["CSJ27", 70]]}, "name the market WTI swaps"),
        ({"forward": [["NGJ27", 70]]}, "where WTI's start with CL"),
        ({"market": "WTI swaps", "forward": [["CLK27", 70]]}, "futures and not monthly swaps"),
        ({"forward": [["Q2 27", 70]]}, "name the market WTI swaps"),
        ({"sigma": [["Q2 27", 0.3]]}, "rows are by contract"),
        ({"market": "index", "forward": [["2027", 70]]}, "not a date"),
        ({"market": "index", "forward": [["Q2 27", 70], ["2Q27", 71]]}, "two rows for 2Q27"),
        ({"market": "index", "forward": [["Q2 27", 70], ["May-Jul27", 71]]}, "both hold May27"),
        ({"market": "index", "forward": [["Q2 27", 70], ["Apr27", 720]]}, "leaves -255 for May27"),
    ],
    ids=str,
)
def test_bad_input_is_named(changes, reason):
    assert reason in deal(**changes)


def test_swaps_codes_price_their_own_months():
    codes = [["CSJ27", 70], ["CSK27", 71], ["CSM27", 72]]
    by_month = [deal(period=month, forward=price) for month, price in zip(MONTHS[3:6], (70, 71, 72), strict=True)]
    assert deal(market="WTI swaps", forward=codes) == pytest.approx(np.mean(by_month), abs=1e-6)


def test_an_unknown_root_under_ones_own_terms_is_priced_and_doubted():
    own_terms = {"averages": "futures", "expiry": "WTI", "calendar": "CME"}
    codes = [[f"HOU{letter}27", 70] for letter in "KMNQ"]
    with pytest.warns(xlasian.errors.AsianWarning, match="start with HOU"):
        assert xlasian.deal(**DEAL | {"market": own_terms, "forward": codes}) == pytest.approx(deal())


@pytest.mark.parametrize("seed", range(20))
def test_a_mixed_curve_keeps_each_periods_mean(seed):
    random = np.random.default_rng(seed)
    true_prices = dict(zip(MONTHS, random.uniform(60, 80, 12), strict=True))
    periods = {month: [month] for month in MONTHS} | STRIPS
    quoted = [str(label) for label in random.permutation(list(periods)) if label == "Cal27" or random.random() < 0.4]
    curve = [[label, np.mean([true_prices[month] for month in periods[label]])] for label in quoted]
    for label, price in curve:
        assert report(market="index", period=label, forward=curve)["swap price"] == pytest.approx(price, abs=1e-10)


def test_strips_of_prices_and_vols_are_their_months_spelt_out():
    mixed = [["Cal27", 60.0, 0.4], ["Apr27", 72.0, 0.3], ["Q2 27", 70.0, 0.35], ["May27", None, None]]
    spelt_out = [["Apr27", 72.0, 0.3], ["May27", 69.0, 0.35], ["Jun27", 69.0, 0.35], ["Jul27", 510 / 9, 0.4]]
    on_index = {"market": "index", "period": "Apr-Jul27", "sigma": None}
    expected = deal(**on_index, forward=spelt_out)
    assert deal(**on_index, forward=mixed) == pytest.approx(expected)
    in_book = book_row("index", [["index", *row] for row in mixed], Period="Apr-Jul27", Vol=None)
    assert in_book["price"] == pytest.approx(expected)
    dated = udfs.ASIAN_APO(TODAY, "Apr27", "Jul27", mixed, 68, 0.04, call_put="put", roll="months", strip=True)
    assert dated == pytest.approx(expected)


def test_a_strip_that_has_begun_is_doubted_until_its_past_months_are_settled():
    begun = DEAL | {"market": "index", "period": "Jun27", "value_date": "2027-05-03"}
    with pytest.warns(xlasian.errors.AsianWarning, match="label it May27-Jun27"):
        xlasian.deal(**begun | {"forward": [["Q2 27", 70]]})
    for curve in [["May27-Jun27", 70]], [["Apr27", 73], ["Q2 27", 71]]:
        assert xlasian.deal(**begun | {"forward": curve}) == pytest.approx(xlasian.deal(**begun))


@pytest.mark.parametrize(
    ("traded", "listed"), [("Brent", "BRN"), ("Cape", "C5TC"), ("FEF", "iron ore"), ("WTI swaps", "CL CMA")]
)
def test_a_book_finds_rows_under_another_name(traded, listed):
    today = date(2027, 4, 8)
    fixings = [[day, 66.0] for day in pd.bdate_range("2027-04-01", "2027-04-07").date]
    past = [["Product", "Date", "Settle"], *([listed, *row] for row in fixings)]
    vols = [["Product", "Contract", "Strike", "Vol"], [listed, "all", 70, 0.5]]
    results = book_row(traded, flat_curve(listed, 70.0), past, vols, Vol=None, value_date=today)
    curve = [row[1:] for row in flat_curve(listed, 70.0)]
    assert results["price"] == pytest.approx(
        deal(market=traded, forward=curve, past=fixings, sigma=0.5, value_date=today)
    )
    assert results["status"] == "ok"


@pytest.mark.parametrize(
    ("traded", "listed"),
    [
        ("Panamax", ["Cape"]),
        ("P4TC", ["P5TC"]),
        ("Cape", ["freight"]),
        ("zinc", ["LME copper"]),
        ("WTI", ["WTI swaps"]),
        ("WTI swaps", ["WTI"]),
        ("Brent", ["BRN", "LCO"]),
    ],
)
def test_a_book_never_takes_other_prices_or_chooses_between_two(traded, listed):
    curves = [row for name in listed for row in flat_curve(name, 70.0)]
    assert book_row(traded, curves)["status"].startswith("curves has no rows for")


def test_an_exact_name_wins_in_a_book():
    curves = [[*row, 0.34] for row in flat_curve("CL", 90.0) + flat_curve("WTI", 70.0)]
    smile = [["Product", "Contract", "Strike", "Vol"], ["CL", "all", 70, 0.5]]
    assert book_row("WTI", curves, vols=smile, Vol=None)["price"] == pytest.approx(deal())


def test_a_rows_market_column_keeps_its_meaning():
    curves = flat_curve("WTI", 70.0)
    for underlying, market, meant in ("copper", "spot", "spot"), ("WTI", "index", "WTI"), ("tin", "LME", "LME tin"):
        results = book_row(underlying, curves, Market=market, Forward=70.0)
        assert results["price"] == pytest.approx(deal(market=meant))
    assert book_row("copper", curves, Market="COMEX", Forward=70.0)["status"].startswith("market is 'COMEX'")
    assert "call the underlying WTI swaps" in book_row("WTI", curves, Market="WTI swaps")["status"]


@pytest.mark.parametrize("market", ["spot", "LME copper", [["averages", "spot"], ["margined", True]]], ids=str)
@pytest.mark.parametrize("method", ["exact", "curran"])
def test_with_q_a_swap_price_that_shifts_nothing_changes_no_greek(market, method):
    on_spot = {"market": market, "period": "Dec28", "q": -0.05, "method": method}
    unshifted = report(**on_spot)
    assert report(**on_spot, swap=unshifted["swap price"] + 1e-9) == pytest.approx(unshifted, abs=1e-6)


def test_with_q_and_swap_the_hedge_is_the_spot_with_the_shift_held():
    on_spot = {"market": "spot", "period": "Dec28", "q": -0.05}

    def price(spot):
        return deal(**on_spot, forward=spot, swap=report(**on_spot, forward=spot)["swap price"] - 6)

    swap = report(**on_spot)["swap price"] - 6
    [[label, lots]] = deal(**on_spot, swap=swap, show="hedge")
    assert (label, lots) == ("spot", pytest.approx((price(69.99) - price(70.01)) / 0.02, abs=1e-6))
    days = pd.bdate_range("2028-12-01", "2028-12-31").date
    forwards = [[day, 70 * math.exp(0.09 * (day - TODAY).days / 365) - 6] for day in days]
    assert price(70.0) == pytest.approx(deal(market="spot", period="Dec28", forward=forwards))


@pytest.mark.parametrize("seed", range(8))
def test_a_hedge_in_forwards_that_settle_at_maturity_makes_the_position_flat(seed):
    random = np.random.default_rng(seed)
    r, strike, rises = random.uniform(0.02, 0.1), random.uniform(60, 80), random.uniform(-0.01, 0.01, 3)
    one_option = [["2027-09-01", "2027-11-30"]]
    period = one_option if seed % 2 else "Sep-Nov27"
    # The first and last prompts of each month's fixings.
    prompts = [("2027-09-03", "2027-10-04"), ("2027-10-05", "2027-11-02"), ("2027-11-03", "2027-12-02")]

    def on_curve(moves, **changes):
        curve = [[day, 70 + move] for days, move in zip(prompts, moves, strict=True) for day in days]
        return deal(market="LME tin", period=period, legs=f"{strike:.2f} call", forward=curve, r=r, **changes)

    lots = np.array([month_lots for _, month_lots in on_curve(0 * rises, show="hedge")])
    years = np.array([(date.fromisoformat(last) - TODAY) / timedelta(365) for _, last in prompts])
    periods = 1 if seed % 2 else 3
    deals_gain = periods * (on_curve(rises) - on_curve(-rises)) / 2
    assert deals_gain + lots @ (rises * np.exp(-r * years)) == pytest.approx(0, abs=1e-7)


def test_a_swap_is_hedged_lot_for_lot_only_where_its_hedge_settles_at_maturity():
    def lots(market):
        [[_, month_lots]] = deal(market=market, period="Dec28", legs="70 swap", lots=100, show="hedge")
        return month_lots

    assert lots("LME copper") == pytest.approx(-100)
    assert lots([["averages", "index"], ["payment days", 5], ["hedge settles", "at maturity"]]) == pytest.approx(-100)
    assert lots("WTI swaps") == pytest.approx(-92.2, abs=0.05)
    without_that_term = [row for row in udfs.ASIAN_MARKET("LME copper") if row[0] != "hedge settles"]
    assert lots(without_that_term) == pytest.approx(-92.2, abs=0.05)


def test_a_books_delta_by_contract_is_in_forwards_that_settle_at_maturity(tmp_path):
    trades, output = tmp_path / "trades.csv", tmp_path / "results.xlsx"
    trades.write_text("Product,Period,Legs,Lots,Forward,Rate\ncopper,Dec28,9000 swap,4,9000,0.04\n")
    CliRunner().invoke(app, ["book", str(trades), "--value-date", str(TODAY), "--output", str(output)])
    _, *deltas = openpyxl.load_workbook(output)["delta"].values
    assert deltas == [("copper", "Dec28", pytest.approx(100)), ("copper", "all", pytest.approx(100))]


def test_mid_month_a_futures_delta_is_to_the_open_forwards():
    past = [[day, 70.0] for day in pd.bdate_range("2027-03-01", "2027-03-19").date]
    begun = {"period": "Mar27", "legs": "70 call", "value_date": "2027-03-22", "past": past}
    to_typed_price = (deal(**begun, forward=70.001) - deal(**begun, forward=69.999)) / 0.002
    assert (report(**begun)["delta"], to_typed_price) == pytest.approx((0.160, 0.503), abs=5e-4)
    assert report(**begun, market="WTI swaps")["delta"] == pytest.approx(to_typed_price, abs=1e-6)
