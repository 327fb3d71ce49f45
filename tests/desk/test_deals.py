"""Deals, against the same contracts typed out in full, and against one another."""

import math
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import xlasian
from xlasian import udfs

TODAY = date(2026, 12, 21)
MONTHS = [f"{month:%b%y}" for month in pd.period_range("2026-12", "2028-04", freq="M").to_timestamp()]
CURVE = [[month, round(72 - 0.4 * k + math.sin(k) / 2, 2)] for k, month in enumerate(MONTHS)]
VOLS = [[month, 0.36 - 0.005 * k] for k, month in enumerate(MONTHS)]
BY_DATE = [[date(2026, 12, 1) + timedelta(35 * k), price] for k, (_, price) in enumerate(CURVE)]
DATED_VOLS = [[day, vol] for (day, _), (_, vol) in zip(BY_DATE, VOLS, strict=True)]
PAST = [[day, round(71 + math.sin(k), 2)] for k, day in enumerate(pd.bdate_range("2026-12-01", "2027-06-30").date)]
DEAL = {"market": "WTI", "period": "Q2 27", "legs": "72 call", "value_date": TODAY, "forward": CURVE}
DEAL |= {"sigma": 0.34, "r": 0.04}


def deal(**changes):
    return udfs.ASIAN_DEAL(**DEAL | changes)


def report(**changes):
    return dict(deal(**changes, show="report"))


def before(today):
    return [row for row in PAST if row[0] < today]


@st.composite
def scenarios(draw, periods=("Feb27", "Q1 27", "Mar27-Apr27", [["2027-02-10", "2027-03-19"]])):
    """A market on some day, before its period or within it."""
    market = draw(st.sampled_from(["WTI", "ULSD", "Brent", "gasoil", "LME zinc", "iron ore", "freight", "spot"]))
    is_spot = market in ("LME zinc", "spot")
    today = TODAY + timedelta(draw(st.integers(0, 65)))
    forward = draw(st.sampled_from([BY_DATE if is_spot else CURVE, 71.5]))
    drawn = {"market": market, "period": draw(st.sampled_from(periods)), "value_date": today, "past": before(today)}
    drawn |= {"forward": forward, "sigma": draw(st.sampled_from([0.2, 0.6, DATED_VOLS if is_spot else VOLS]))}
    return drawn | {"correlation": draw(st.sampled_from([1.0, 0.9])), "lots": draw(st.sampled_from([1.0, 25.0]))}


STRUCTURES = {
    "66/78 collar": {"66P": 1, "78C": -1},
    "78/66 producer fence": {"66P": 1, "78C": -1},
    "70 straddle": {"70P": 1, "70C": 1},
    "66/78 strangle": {"66P": 1, "78C": 1},
    "78/70 call spread": {"70C": 1, "78C": -1},
    "60/66 put spread": {"66P": 1, "60P": -1},
    "60/66/78 three-way": {"60P": -1, "66P": 1, "78C": -1},
    "70 swap": {"70C": 1, "70P": -1},
    "+1 70P -2.5 60P": {"70P": 1, "60P": -2.5},
}


@given(scenarios(), st.sampled_from(list(STRUCTURES)))
def test_a_structure_is_the_sum_of_its_legs(scenario, name):
    whole = deal(**scenario, legs=name)
    legs = sum(quantity * deal(**scenario, legs=leg) for leg, quantity in STRUCTURES[name].items())
    assert whole == pytest.approx(legs, abs=1e-12)
    table = xlasian.deal(**DEAL | scenario | {"legs": name}, show="legs")
    months = xlasian.deal(**DEAL | scenario | {"legs": name}, show="months")
    assert (table["premium"].sum(), months["premium"].mean()) == pytest.approx((whole, whole), abs=1e-7)


@given(scenarios(), st.floats(60, 80))
def test_a_swap_is_worth_the_swap_price_less_its_strike(scenario, strike):
    results = report(**scenario, legs=f"{strike:.2f} swap", r=0)
    assert (results["fair value"], results["vega"]) == pytest.approx(
        (results["swap price"] - round(strike, 2), 0), abs=1e-8
    )
    assert report(**scenario, legs="ATM swap", r=0, swap=strike)["fair value"] == pytest.approx(0, abs=1e-8)
    assert report(**scenario, swap=strike)["swap price"] == pytest.approx(strike)


SOUGHT = ["{} call", "{} put", "{} swap", "60/{} collar", "{}/85 collar", "60/{} call spread", "85/{} put spread"]


@given(scenarios(), st.sampled_from([*SOUGHT, "55/{}/85 three-way", "+1 70P -2 {}P"]), st.floats(69, 73))
def test_a_solved_strike_gives_the_premium_back(scenario, legs, strike):
    premium = deal(**scenario, legs=legs.format(f"{strike:.3f}"))
    assume(abs(deal(**scenario, legs=legs.format(f"{strike + 0.01:.3f}")) - premium) > 1e-5)
    assert deal(**scenario, legs=legs.format("?"), quote=premium) == pytest.approx(round(strike, 3), abs=1e-5)


@given(scenarios(), st.sampled_from(list(STRUCTURES)))
def test_the_hedges_sum_to_the_delta(scenario, legs):
    if scenario["market"] == "LME zinc":  # whose hedge is not discounted, as its delta is
        scenario |= {"r": 0.0}
    lots = len(deal(**scenario, show="months")[1:]) * scenario["lots"]
    hedge = dict(deal(**scenario, legs=legs, show="hedge"))
    assert sum(hedge.values()) == pytest.approx(-lots * report(**scenario, legs=legs)["delta"], abs=1e-9)


@pytest.mark.parametrize("market", ["WTI", "Brent", "iron ore"])
def test_each_hedge_is_the_slope_in_its_own_row_of_the_curve(market):
    today = date(2027, 2, 17)
    terms = {"market": market, "period": "Q1 27", "value_date": today, "past": before(today), "lots": [5, 10, 30]}
    terms |= {"legs": "70/73 collar", "sigma": VOLS, "correlation": 0.95}

    def moved(label, step):
        return deal(**terms, forward=[[month, price + step * (month == label)] for month, price in CURVE])

    hedge = dict(deal(**terms, show="hedge"))
    slopes = {month: -40 * (moved(month, 1e-3) - moved(month, -1e-3)) / 2e-3 for month in MONTHS}
    assert hedge == pytest.approx({month: slope for month, slope in slopes.items() if slope}, rel=1e-4)


def test_a_spot_markets_hedge_is_by_the_month_of_its_fixings():
    terms = {"market": "spot", "forward": 70.0, "period": [["2027-03-15", "2027-04-30"]], "legs": "0 call", "r": 0}
    assert dict(deal(**terms, show="hedge")) == pytest.approx({"Mar27": -13 / 35, "Apr27": -22 / 35})
    assert dict(deal(**terms, q=0, show="hedge")) == pytest.approx({"spot": -1})


@given(scenarios(), st.sampled_from(list(STRUCTURES)))
def test_overnight_is_the_next_business_days_price_less_todays(scenario, legs):
    scenario |= {"legs": legs, "forward": BY_DATE if scenario["market"] in ("LME zinc", "spot") else CURVE}
    today = scenario["value_date"]
    days = deal(**scenario | {"period": [[today, today + timedelta(12)]]}, show="fixings")
    tomorrow = next(day for day, *_ in days if day > today)
    past = [*before(today), *([day, price] for day, _, _, price, *_ in days if day == today)]
    later = deal(**scenario | {"value_date": tomorrow, "past": past})
    assert report(**scenario)["overnight"] == pytest.approx(later - deal(**scenario), abs=1e-9)


def test_overnight_looks_past_a_holiday_weekend_and_at_no_later_price():
    friday, tuesday = date(2027, 2, 12), date(2027, 2, 16)
    terms = {"period": "Feb27", "past": before(tuesday)}
    overnight = report(**terms | {"past": PAST}, value_date=friday)["overnight"]
    assert overnight == pytest.approx(deal(**terms, value_date=tuesday) - deal(**terms, value_date=friday))


@given(scenarios(periods=["Feb27", "Q1 27"]), st.sampled_from(["call", "put"]))
def test_a_deal_equals_the_same_contract_through_asian_apo(scenario, kind):
    terms = dict(udfs.ASIAN_MARKET(scenario["market"]))
    assume(terms["averages"] != "spot")
    labels = dict(udfs.ASIAN_MARKET(scenario["market"], "Dec26-Apr28")) if terms["expiry"] else {}
    rows = [[labels.get(month, month), price, vol] for (month, price), (_, vol) in zip(CURVE, VOLS, strict=True)]
    roll = "months" if not labels else "before expiry" if terms["on expiry day"] == "next" else "futures"
    first, last = ("Feb27", "Feb27") if scenario["period"] == "Feb27" else ("Jan27", "Mar27")
    shared = {name: scenario[name] for name in ("past", "correlation")}
    full = xlasian.apo(
        scenario["value_date"], first, last, rows, 71, 0.04, None, kind, **shared,
        holidays=terms["calendar"], roll=roll, strip=True,
    )  # fmt: skip
    assert deal(**scenario | {"forward": CURVE, "sigma": VOLS}, legs=f"71 {kind}") == pytest.approx(full, abs=1e-12)


def test_a_metal_fixes_on_cash_and_pays_two_days_later():
    line = [["2027-01-01", 9000], ["2027-07-20", 9200]]
    fixings = xlasian.deal("LME tin", "Mar27", "9100C", TODAY, line, 0.2, 0.04, show="fixings")
    assert fixings.loc[date(2027, 3, 24), "price"] == pytest.approx(9000 + 88)  # to the 30th, over Easter
    rows = [[day, price] for day, price in fixings["price"].items()]
    assert xlasian.deal("LME tin", "Mar27", "9100C", TODAY, line, 0.2, 0.04) == pytest.approx(
        xlasian.apo(TODAY, "Mar27", "Mar27", rows, 9100, 0.04, 0.2, holidays="LME", pay_date="2027-04-02", roll="curve")
    )


@pytest.mark.parametrize("margined", [False, True])
def test_a_spot_and_a_yield_are_the_option_in_years(margined):
    days = [date(2027, month, 15) for month in range(3, 9)]
    times = [(day - TODAY).days / 365 for day in days]
    terms = {"market": [["averages", "spot"], ["margined", margined]], "period": days, "forward": 70, "q": 0.01}
    greeks = xlasian.greeks(70, 72, 0.04, 0.34, times[-1], q=0.01, fixings=times)["value"]
    growth = math.exp(0.04 * times[-1]) if margined else 1
    results = report(**terms)
    assert (results["fair value"], results["delta"]) == pytest.approx(growth * greeks[["price", "delta"]])
    assert results["rho"] == pytest.approx(50 * (deal(**terms, r=0.0401) - deal(**terms, r=0.0399)), rel=1e-5)
    assert report(**terms | {"q": None})["rho"] == pytest.approx(
        0 if margined else -0.01 * times[-1] * deal(**terms | {"q": None})
    )


@pytest.mark.slow
@pytest.mark.parametrize("terms", [{}, {"method": "tw"}, {"method": "curran"}, {"method": "mc"}, {"model": "normal"}])
def test_a_spot_with_vols_by_date_is_the_curve_that_it_grows_along(terms):
    terms = terms | {"market": "spot", "period": [["2027-01-04", "2027-09-30"]], "sigma": DATED_VOLS, "legs": "71C"}
    days = (TODAY + timedelta(count) for count in range(300))
    curve = [[day, 70 * math.exp(0.03 * (day - TODAY).days / 365)] for day in days]
    grown, quoted = report(**terms, forward=70, q=0.01), report(**terms, forward=curve)
    assert [grown["fair value"], grown["vega"]] == pytest.approx([quoted["fair value"], quoted["vega"]], rel=1e-6)
    slope = (deal(**terms, forward=70.001, q=0.01) - deal(**terms, forward=69.999, q=0.01)) / 0.002
    assert grown["delta"] == pytest.approx(slope, rel=2e-3)


def test_the_fixings_name_the_contract_that_each_day_uses():
    today = date(2027, 3, 3)
    table = xlasian.deal(
        **DEAL | {"market": "Brent", "period": "Mar27", "value_date": today}, past=PAST, show="fixings"
    )
    assert list(table["contract"]) == ["May27"] * 21 + ["Jun27"]
    assert list(table["state"]) == ["fixed"] * 3 + ["open"] * 19


def test_a_reference_price_shifts_a_grown_spots_forwards_equally():
    terms = {"market": "spot", "forward": 70, "q": 0.01, "show": "fixings"}
    shifts = [after[3] - first[3] for first, after in zip(deal(**terms), deal(**terms, swap=73), strict=True)]
    assert shifts == pytest.approx([73 - report(market="spot", forward=70, q=0.01)["swap price"]] * len(shifts))


def test_a_report_judges_a_two_way_quote():
    fair = deal()
    quotes = [*(f"{fair + gap:.2f}/{fair + gap + 0.2:.2f}" for gap in (-0.3, -0.15, 0.1)), fair]
    assert [report(quote=text)["verdict"] for text in quotes] == [*("buy", "fair", "sell", "fair")]
    results = report(quote=deal(sigma=0.37), lots=-25)
    assert (results["implied vol"], results["vol points"], results["value"]) == pytest.approx((0.37, 3, -75_000 * fair))
    shifted = [[month, vol + 0.02] for month, vol in VOLS]
    results = report(sigma=VOLS, quote=deal(sigma=shifted))
    assert (results["vol points"], deal(sigma=results["implied vol"])) == pytest.approx((2, deal(sigma=shifted)))
    results = report(legs="62/? collar")
    assert (results["fair value"], results["strike"]) == pytest.approx((0, deal(legs="62/? collar")), abs=1e-8)


def test_with_no_vol_the_report_is_at_the_implied_one():
    blank = dict.fromkeys(["fair value", "quote - fair", "verdict", "vol points"], "")
    assert report(sigma=None, quote=deal()) == pytest.approx(report(quote=deal()) | blank)
    assert deal(sigma=None, legs="? swap") == pytest.approx(deal(legs="? swap"))


def test_of_two_implied_vols_the_one_nearest_sigma_is_given():
    legs = "80/90 call spread"
    vols = np.arange(0.05, 5, 0.01)
    prices = np.ravel(deal(legs=legs, sigma=vols))
    peak = vols[prices.argmax()]
    for low in 0.3, peak - 0.03:
        quote = deal(legs=legs, sigma=low)
        high = vols[(vols > peak) & (prices < quote)][0]
        for sigma, nearest in (low + 0.02, low), (None, low), (4.9, high), (0.45 * low + 0.55 * high, high):
            assert deal(legs=legs, sigma=sigma, quote=quote, show="vol") == pytest.approx(nearest, abs=0.01)
    results = report(legs=legs, quote=prices.max() + 0.01)
    assert (results["implied vol"][:11], results["fair value"]) == ("#NUM! quote", pytest.approx(deal(legs=legs)))


@pytest.mark.parametrize(
    ("period", "first", "last"),
    [
        *((text, "Mar27", "Mar27") for text in ("H27", "h2027", "mar 27", 46447, date(2027, 3, 1))),
        *((text, "Apr27", "Jun27") for text in ("Q227", "Q2-27", "q2'27", "2Q 2027", "2027-Q2", "Apr-Jun27")),
        *((text, "Jul27", "Dec27") for text in ("H2 27", "2H27", "H227", "Q3-Q4 27", "Jul-27-Dec-27")),
        *((text, "Jan27", "Dec27") for text in ("Cal 27", "CAL-2027", "CY27", 2027, "2027-01 to 2027-12")),
        ("Nov-Feb28", "Nov27", "Feb28"),
        ("Cal27-28", "Jan27", "Dec28"),
    ],
)
def test_a_period_is_read_as_desks_type_it(period, first, last):
    labels = xlasian.deal(**DEAL | {"period": period, "forward": 70}, show="months").index
    assert (labels[0], labels[-1]) == (first, last)


@pytest.mark.parametrize(
    ("legs", "same"),
    [
        ("60 / 80COLLAR", "+1 60P -1 80C"),
        ("collar 60/80", "60 floor - 80 cap"),
        ("sell 60/80 fence", "-60P +80C"),
        ("buy 70 put, sell 2x 60 put", "70P -2 60P"),
        ("45/60/80 3-way", "45/60/80 Three Way"),
        ("$72.5C", [["Strike", "Type", "Qty"], [72.5, "call", 1]]),
        ("2 70/80 CS", [[2, "call spread", "70/80"]]),
        ("atm straddle", [[1, "P", "ATM"], [1, "C", "atm"]]),
    ],
)
def test_legs_are_read_as_brokers_type_them(legs, same):
    assert deal(legs=legs) == pytest.approx(deal(legs=same), abs=1e-13)


def test_contracts_may_be_labelled_in_any_way_and_carry_their_vols():
    codes = [f"CL{'FGHJKMNQUVXZ'[(k + 11) % 12]}{month[-1]} Comdty" for k, month in enumerate(MONTHS)]
    rows = [[code, 1, price, vol] for code, (_, price), (_, vol) in zip(codes, CURVE, VOLS, strict=True)]
    expected = deal(sigma=VOLS)
    assert deal(forward=[["Symbol", "Open", "Settle", "Vol"], *rows], sigma=None) == expected
    assert deal(forward=pd.Series(dict(CURVE)), sigma=[["Contract", "Vol"], *VOLS[::-1]]) == expected
    expiries = dict(udfs.ASIAN_MARKET("WTI", "Dec26-Apr28"))
    own = {"averages": "futures", "calendar": "CME"}
    dated = {
        name: [[expiries[month], number] for month, number in rows]
        for name, rows in (("forward", CURVE), ("sigma", VOLS))
    }
    assert deal(market=own, **dated) == expected


def test_volumes_may_stand_beside_their_months():
    expected = deal(lots=[10, 30, 30])
    assert deal(period=[["Apr27", 10], ["May27-Jun27", 30]]) == expected
    assert deal(period=[["Apr27", 700], ["May27-Jun27", 2100]]) == expected
    assert deal(period=[["Lots", "Month"], [10, 46478], [30, 46508], [30, 46539]]) == expected
    assert deal(period=pd.DataFrame({"End": ["Apr27", "May27", "Jun27"], "Start": [46478, 46508, 46539]})) == deal()


def test_prices_spill_over_columns_of_periods_and_rows_of_structures():
    periods, legs = ["Mar27", "Q2 27", "Cal27"], ["72C", "60/? collar"]
    assert deal(period=[[period] for period in periods], legs=[legs]) == [
        [deal(period=period, legs=structure) for structure in legs] for period in periods
    ]
    assert deal(market=[["WTI"], ["Brent"]], swap=[[70, 71]]) == [
        [deal(market=market, swap=swap) for swap in (70, 71)] for market in ("WTI", "Brent")
    ]
    assert deal(forward=[[69], [70]], sigma=[[0.3, 0.4]]) == [
        [deal(forward=forward, sigma=sigma) for sigma in (0.3, 0.4)] for forward in (69, 70)
    ]
    assert xlasian.deal(**DEAL | {"period": periods}).tolist() == [deal(period=period) for period in periods]


@pytest.mark.parametrize("name", [name for [name] in udfs.ASIAN_MARKET()])
def test_a_markets_terms_are_read_back_as_that_market(name):
    for terms in udfs.ASIAN_MARKET(name), xlasian.market(name):
        assert deal(market=terms, forward=70, show="report") == deal(market=name, forward=70, show="report")


def test_past_may_be_prices_in_order_or_the_current_months_average():
    today = date(2027, 2, 10)
    terms = {"period": "Q1 27", "value_date": today}
    prices = [price for day, price in before(today) if day.month == 2]
    for market in "WTI", "index":
        for past in prices, float(np.mean(prices)):
            assert deal(**terms, market=market, past=past) == pytest.approx(
                deal(**terms, market=market, past=before(today))
            )


def test_a_deal_that_is_fixed_or_paid_needs_no_curve():
    terms = {
        "market": "LME lead",
        "period": "Feb27",
        "past": PAST,
        "forward": [["2027-01-01", 1]],
        "legs": "70C",
        "r": 0,
    }
    payoff = np.mean([price for day, price in PAST if day.month == 2]) - 70
    results = report(**terms, value_date="2027-03-02", sigma=None)
    assert (results["fair value"], results["delta"], results["overnight"]) == pytest.approx((payoff, 0, -payoff))
    assert deal(**terms, value_date="2027-03-03") == report(**terms, value_date="2027-03-03")["value"] == 0


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"market": "LME coper"}, "did you mean LME copper?"),
        ({"market": [["averages", "index"], ["paymnt days", 2]]}, "did you mean payment days?"),
        ({"market": [["averages", "index"], ["expiry", "WTI"]]}, "only for futures"),
        ({"market": [["calendar", "CME"]]}, "what it averages"),
        ({"market": [["averages", "futures"]]}, "no expiry rule"),
        ({"market": "spot"}, "rows are by date"),
        ({"market": "LME tin", "forward": [["2027-01-01", 70], ["2027-06-30", 70]]}, "the prompt on 2027-07-02"),
        ({"market": "spot", "forward": 70, "sigma": [["2027-05-03", 0.3]]}, "sigma stops at 2027-05-03"),
        ({"period": "2027-03-15"}, "that one fixing or all of Mar27"),
        ({"period": [[46447], [46478]]}, "a strip or one option's fixings"),
        ({"period": [46450, 46460, 46470]}, "lots or a third fixing"),
        ({"period": "Q2"}, "period is 'Q2'"),
        ({"period": "Mar27/Jul27"}, "period is"),
        ({"period": "Jul27-Mar27"}, "runs back"),
        ({"period": [["2027-03-01", "2027-03-31", 5]], "lots": 5}, "leave one of them out"),
        ({"market": "Brent", "period": "Jun15", "value_date": "2015-01-05", "forward": 60}, "known from Mar16"),
        ({"legs": "60/80 colar"}, "did you mean collar?"),
        ({"legs": "60/80 spread"}, "of calls or of puts"),
        ({"legs": "9 500 put"}, "one strike or a quantity and a strike"),
        ({"legs": "60 80 call"}, "one strike or a quantity and a strike"),
        ({"legs": "70 swap", "quote": 1, "show": "vol"}, "only swaps"),
        ({"legs": "25d put"}, "a strike by delta"),
        ({"legs": "72 call, " * 601}, "601 legs"),
        ({"legs": 72}, "legs has '72'"),
        ({"legs": "?/? collar"}, "more than one ?"),
        ({"legs": "-1.5 put", "model": "normal"}, "a sale or a negative strike"),
        ({"legs": "70C, -1.5P", "model": "normal"}, "write -1 1.5P or +1 -1.5P"),
        ({"legs": "+1 -1.5 put"}, "use model normal"),
        ({"legs": "? straddle", "quote": 14}, "both give"),
        ({"legs": "? straddle", "quote": 1}, "gives a premium above"),
        ({"legs": "? call"}, "a strike above 0 gives a premium between 0 and"),
        ({"legs": "? put", "quote": -1}, "gives a premium above 0"),
        ({"legs": "80/? collar"}, "a strike above 80 gives a premium between"),
        ({"legs": "60/? collar", "show": "vol", "quote": 1}, "not both"),
        ({"forward": CURVE[:6] + CURVE[7:]}, "nothing for Jun27, whose last trading day is 2027-05-20"),
        ({"forward": [[month, "." if month == "Jul27" else price] for month, price in CURVE]}, "nothing for Jul27"),
        ({"forward": [*CURVE, ["CLK7", 1]]}, "two rows for May27"),
        ({"forward": [["COK7", 70]]}, "which are Brent's"),
        ({"forward": [["2027-04-21", 70]]}, "no contract ends on 2027-04-21"),
        ({"sigma": VOLS[:6]}, "sigma has nothing for Jun27"),
        ({"sigma": [[month, 34] for month in MONTHS]}, "enter 0.34 or 34%"),
        ({"sigma": [["Contract", "ATM", "25RR"], ["all", 0.3, 0.02]]}, "row all, column 25RR has no 25BF"),
        ({"sigma": None}, "sigma is blank"),
        ({"q": 0.01}, "q is given, but forward has rows"),
        ({"q": 0.01, "forward": 70, "sigma": VOLS}, "sigma is by contract"),
        ({"swap": -5}, "swap is -5"),
        ({"lots": [1, 2]}, "2 numbers for 3 periods"),
        ({"lots": [1, -2, 3]}, "all bought or all sold"),
        ({"quote": "1.25/1.10"}, "bid is above its offer"),
        ({"show": "vol"}, "quote is blank"),
        ({"show": "hedges?"}, "did you mean hedge?"),
    ],
    ids=lambda value: str(value)[:80],
)
def test_bad_input_is_named(changes, reason):
    assert reason in str(deal(**changes))


ROW = {"Product": "WTI", "Period": "Q2 27", "value_date": TODAY, "Vol": 0.34, "Rate": 0.04}
CURVES = [["Product", "Contract", "Settle"], *(["WTI", *row] for row in CURVE)]


def row(**cells):
    return udfs.ASIAN_BOOK([ROW | cells], CURVES)[1]


@pytest.mark.parametrize(
    ("cells", "changes"),
    [
        ({"Structure": "60/80 collar", "Lots": 10, "Side": "S"}, {"legs": "60/80 collar", "lots": -10}),
        ({"Strike": "60/80", "Structure": "Collar"}, {"legs": "60/80 collar"}),
        ({"Strike": 60, "Type": "P", "Structure": "Collar"}, {"legs": "60P"}),
        ({"Strike": 70, "Type": "Swap", "Side": "B", "Lots": 2, "Lot_size": 500}, {"legs": "70 swap"}),
        ({"Legs": "72C", "Volume": 6000, "Period": "Mar27"}, {"lots": 6, "period": "Mar27"}),
        ({"Legs": "72C", "Start": "2027-04-01", "End": "Jun27"}, {}),
        ({"Legs": "72C", "Market": "NYMEX", "Expiry": "2027-06-30"}, {}),
        ({"Legs": "72C", "Product": "Jet", "Market": "index", "Forward": 70}, {"market": "index", "forward": 70}),
        (
            {"Legs": "72C", "Period": None, "Start": "2027-03-15", "End": "2027-04-14"},
            {"period": [["2027-03-15", "2027-04-14"]]},
        ),
        (
            {"Legs": "72C", "Period": "Mar27", "Calendar": "LME", "Payment_date": "2027-04-07"},
            {
                "period": "Mar27",
                "market": {"averages": "futures", "expiry": "WTI", "calendar": "LME", "payment days": 5, "lot": 1000},
            },
        ),
    ],
    ids=str,
)
def test_a_row_with_a_period_is_a_deal(cells, changes):
    results, expected = row(**cells), report(**changes)
    units = expected["value"] / expected["fair value"]
    greeks = [units * expected[name] for name in ("delta", "gamma", "vega", "theta", "rho")]
    assert results[1:] == pytest.approx([expected["fair value"], expected["value"], *greeks, "", "ok"])


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ({"Legs": "72C", "Volume": 9000}, "ok, but its size is taken as the total of its 3 unpaid periods"),
        ({"Strike": 72}, "ok, but its type is blank"),
        ({"Legs": "72C", "Strike": 70}, "legs is '72C', and K is given too"),
        ({"Legs": "72C", "Type": "P"}, "legs is '72C', but the type is 'P'"),
        ({"Strike": 72, "Type": "C", "Structure": "Put"}, "legs is 'Put', but the type is 'C'"),
        ({"Strike": 72, "Structure": "Collar"}, "legs has a collar with 1"),
        ({"Strike": 72, "Type": "C", "Structure": "Knock-out"}, "Structure is 'Knock-out'"),
        ({"Legs": "60/? collar"}, "legs has a ?"),
        ({"Legs": "72C", "Product": "Brnet"}, "market is 'Brnet': did you mean Brent?"),
        ({"Legs": "72C", "Style": "American"}, "style is 'American'"),
        ({"Legs": "72C", "Start": "2027-04-15"}, "period is 'Q2 27', but the row's dates"),
        ({"Legs": "72C", "Vol": None}, "sigma is blank"),
        ({"Legs": "72C", "Payment_date": "2027-07-07"}, "pay_date is given"),
    ],
    ids=str,
)
def test_a_deals_row_says_what_is_amiss(cells, status):
    assert row(**cells)[-1].startswith(status)


def test_a_period_beside_a_rows_own_dates_is_only_a_label():
    cells = {"Start_date": "2027-03-01", "End_date": "2027-03-31", "Strike": 72, "Forward": 70, "Product": "Oil"}
    assert row(**cells)[1] == xlasian.apo(TODAY, "Mar27", "Mar27", 70, 72, 0.04, 0.34)
    assert row(**cells)[-1].startswith("ok, but period is 'Q2 27', which is taken as a label")
    assert row(**cells, Period="Mar27")[-1] == "ok"
