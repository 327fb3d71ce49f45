"""Trades as desks keep them: each gives the right value or a reason, and never another number."""

import pytest

import xlasian
from xlasian import udfs

TERMS = {"value_date": "2027-02-04", "first_date": "2027-03-01", "last_date": "2027-03-31"}
TERMS |= {"forward": 72.0, "K": 75.0, "sigma": 0.32, "r": 0.04}


def price(kind):
    return xlasian.apo(**TERMS, call_put=kind)


def book(*rows, without=(), **tables):
    rows = [{name: value for name, value in (TERMS | row).items() if name not in without} for row in rows]
    return udfs.ASIAN_BOOK(rows, **tables)


def result(row, **options):
    """The value, or the reason why there is none."""
    found = book(row, **options)
    return found if isinstance(found, str) else found[1][2]


@pytest.mark.parametrize(
    ("row", "units"),
    [
        ({"Buy/Sell": "Sell", "quantity": 10}, -10),
        ({"B/S": "s", "Qty": -10}, -10),
        ({"Side": "BOUGHT", "Volume": 10}, 10),
        ({"Long / Short": "short"}, -1),
        ({"Direction": -1, "Size": 10}, -10),
        ({"Direction": " -1.0", "Size": 10}, -10),
        ({"Direction": 1.0, "Size": 10}, 10),
        ({"Position": "Short", "Notional": 10}, -10),
        ({"Position": -10}, -10),
        ({"Sign": -1, "Tonnage": 10}, -10),
        ({"Type": "Sell", "P/C": "C"}, -1),
        ({"Volume (bbl)": 10, "UOM": "bbl"}, 10),
        ({"Barrels": 10}, 10),
        ({"Units": 10}, 10),
        ({"Units": "MT", "Qty": 10}, 10),
        ({"Lots": 25, "Lot Size": 1000}, 25_000),
        ({"No. of contracts": -25, "contract_size": 100}, -2500),
        ({"Quantity (lots)": 25, "Multiplier": 100}, 2500),
        ({"Qty": 25, "Unit": "Lots", "Lot size": 100}, 2500),
        ({"Qty": 2500, "Lots": 25}, 2500),
        ({"Qty": 2500, "Lots": -25, "Lot size": 100}, -2500),
        ({"Qty": 10, "Notional": 750}, 10),
        ({"Qty": 10, "Notional (USD)": 750, "Monthly volume": 10}, 10),
        ({"Qty": -10, "Way": "Sell"}, -10),
        ({"Side": "Buy", "Client side": "Sell"}, 1),
        ({"kb": 25}, 25_000),
        ({"Qty": 25, "Unit": "kb"}, 25_000),
        ({"Volume (kb)": 25}, 25_000),
        ({"Qty": 25, "UOM": "bbl/day"}, 25 * 31),
        ({"Monthly volume": 25}, 25),
        ({"Volume (gal)": 84, "Premium ($/bbl)": 1.5}, 2),
    ],
    ids=str,
)
def test_side_and_size_multiply_the_value(row, units):
    assert result(row) == pytest.approx(units * price("call"))


def test_lots_in_a_strip_are_for_each_month():
    strip = {"last_date": "2027-05-31", "strip": True}
    assert result(strip | {"lots": 2, "lot size": 100}) == pytest.approx(600 * xlasian.apo(**TERMS | strip))


@pytest.mark.parametrize(
    "row",
    [
        {"Cap/Floor": "Floor"},
        {"P/C": "P"},
        {"Type": "floor"},
        {"Side": "Put"},
        {"Type": "Asian Put"},
        {"Type": "Asian", "Put/Call": "Put"},
        {"Type": "APO", "p/c": "p", "Style": "Asian"},
        {"Option Type (C/P)": "P"},
        {"Type": "put", "Strategy": "Collar", "Description": "WTI Mar27 75 put"},
        {"Type": "put", "Barrier": "none", "Leverage": "1x", "KO": 0, "Digital": False, "Frequency": "Daily"},
        {"Type": "put", "Counterparty": "Digital Barrier Ltd", "Trade Date": "2027-01-05", "Hedge ratio": 0.4},
    ],
    ids=str,
)
def test_a_put_is_known_by_any_name(row):
    assert book(row)[1][2::7] == [pytest.approx(price("put")), "ok"]


@pytest.mark.parametrize(
    ("row", "word"),
    [
        ({"Barrier": 84}, "Barrier"),
        ({"Knock-out level": 84}, "Knock-out"),
        ({"KI": 60}, "KI"),
        ({"knockInLevel": 60}, "knockInLevel"),
        ({"Leverage": 2}, "Leverage"),
        ({"Participation": "50%"}, "Participation"),
        ({"Digital": 1}, "Digital"),
        ({"Rebate": 1}, "Rebate"),
        ({"Strike 2": 80}, "Strike 2"),
        ({"Cap": 90}, "Cap"),
        ({"Product": "WTI Asian knock-out"}, "Product"),
        ({"Payoff": "Digital"}, "Payoff"),
        ({"Type": "Swap"}, "Swap"),
        ({"Side": "–1"}, "Side"),
        ({"Side": "Pay"}, "Side"),
        ({"Side": "Buy", "Qty": -10}, "bought or sold"),
        ({"Lots": 25}, "lot"),
        ({"Lots": 25, "Qty": 25}, "lot"),
        ({"Contracts": 25, "Size": 100}, "lot"),
        ({"Multiplier": 100}, "no number of lots"),
        ({"Qty": 25, "Unit": "lots"}, "lot"),
        ({"Qty": 25, "Lot size": 1000}, "units or in lots"),
        ({"Qty": 25, "Lots": 25, "Lot size": 1000}, "Lots"),
        ({"Volume": "25k"}, "Volume"),
        ({"Expiry": "2027-03-15"}, "before the last fixing"),
        ({"Settlement Date": "2027-02-08"}, "before the last fixing"),
    ],
    ids=str,
)
def test_what_changes_the_economics_is_refused_by_name(row, word):
    assert word in str(result(row))


@pytest.mark.parametrize(
    ("row", "word"),
    [
        ({"Fixing frequency": "weekly"}, "frequency"),
        ({"Strategy": "Collar"}, "Strategy"),
        ({"Description": "WTI Mar27 75 put"}, "Description"),
        ({"Opt": "P"}, "Opt"),
        ({"Instrument": "Swap"}, "Instrument"),
        ({"Type": "Call", "Cap/Floor": "Floor"}, "Cap/Floor"),
        ({"Way": "Sell"}, "Way"),
        ({"Averaging method": "Geometric"}, "Averaging method"),
        ({"Is Call": False}, "Is Call"),
        ({"Pay/Rec": "Pay"}, "Pay/Rec"),
        ({"Qty": 25, "Notional": 25_000}, "Notional"),
        ({"Notional (USD)": 25}, "Notional (USD)"),
        ({"Notionl": 25}, "Notionl"),
        ({"Sdie": "S"}, "Sdie"),
    ],
    ids=str,
)
def test_what_may_change_the_economics_is_doubted_by_name(row, word):
    status = book(row)[1][-1]
    assert status.startswith("ok, but")
    assert word in status


def test_a_term_that_is_not_priced_spoils_only_its_own_row():
    _, plain, barrier = book({"Barrier": None}, {"Barrier": 84})
    assert (plain[2], plain[-1], barrier[2][:15]) == (price("call"), "ok", "#VALUE! Barrier")


def test_status_says_what_was_assumed_or_only_hinted_at():
    rows = {"type": "put", "qty": 2, "side": "B"}, {}, {"type": "C", "qty": -2, "Notes": "knock-out at 84?"}
    assert [row[-1] for row in book(*rows)[1:]] == [
        "ok",
        "ok, but its type is blank, and is taken as a call: enter call or put; its quantity is blank, and is taken as "
        "1: enter it; its side is blank, and is taken as a buy: enter buy or sell",
        "ok, but Notes is 'knock-out at 84?', which is not read but may be a term that is not priced: in columns call "
        "it ignore",
    ]
    assert book({"type": None, "qty": None})[1][-1] == "ok"


@pytest.mark.parametrize(
    ("row", "without", "changes"),
    [
        ({"Expiry": "2027-03-31"}, [], {}),
        ({"Maturity": 46477.0}, ["last_date"], {}),
        ({"Expiry Date": "2027-04-07"}, [], {"pay_date": "2027-04-07"}),
        ({"Expiry": "2027-03-31", "Settlement date": "2027-04-07"}, [], {"pay_date": "2027-04-07"}),
        ({"Expiry": "2027-05-28", "last_date": "2027-05-30"}, [], {"last_date": "2027-05-30"}),
        ({"Expiry": "Mar27", "last_date": "2027-03-15"}, [], {"last_date": "2027-03-15"}),
        ({"Settlement": "Cash"}, [], {}),
        ({"Start": "Mar27", "End": "Apr27"}, ["first_date", "last_date"], {"last_date": "2027-04-30"}),
        ({"Strike ($/bbl)": 70, "Fwd USD": 71}, ["K", "forward"], {"K": 70, "forward": 71}),
    ],
    ids=str,
)
def test_dates_and_prices_under_a_desks_names(row, without, changes):
    assert result(row, without=without) == xlasian.apo(**TERMS | changes)


def test_a_spot_with_an_expiry_date_is_priced_in_years():
    rows = [["spot", "strike", "vol", "rate", "value date", "expiry"]]
    rows += [[100, 100, 0.3, 0.05, "2027-01-01", "2028-01-01"], [100, 100, 0.3, 0.05, None, 1]]
    assert [row[1] for row in udfs.ASIAN_BOOK(rows)[1:]] == [xlasian.price(100, 100, 0.05, 0.3, 1)] * 2


def test_ignored_columns_are_named_in_python_and_through_why():
    rows = [TERMS | {"Counterparty": "x", "Book": "y"}]
    with pytest.warns(xlasian.AsianWarning, match="not read: Counterparty, Book") as caught:
        assert xlasian.book(rows)["status"].tolist() == ["ok"]
    assert caught[0].filename == __file__
    cells = udfs.ASIAN_BOOK(rows)
    assert udfs.ASIAN_WHY(cells) == udfs.ASIAN_WHY() == f"No error. {caught[0].message}"
    assert udfs.ASIAN_WHY(udfs.ASIAN_BOOK([TERMS])) == "No error."


OIL = {"Product": "Oil"}


@pytest.mark.parametrize(
    "curves",
    [
        [["Symbol", "Expiry", "Open", "Settle"], ["Oil", "2027-04-20", 69, 72]],
        [["Product", "Expiry", "Settle", "Change"], ["Oil", "2027-04-20", 72, 0.45]],
        [["Last", "Settle", "Vol.", "Last Trade Date", "Commodity"], [70, 72, "250K", "2027-04-20", "oil"]],
        [["Date", "Ticker", "Expiry", "PX_LAST"], *(["2027-02-04", "Oil", f"2027-0{m}-20", 72] for m in (3, 4))],
        [["Expiry", "Settle"], ["2027-04-20", 72]],
        [["Expiry", "Gas", "Oil"], ["2027-04-20", 3, 72]],
        [["2027-04-20", 72]],
        [["Settlements", None, None], ["Oil", "2027-04-20", 72]],
        [["Oil", "2027-04-20", 72], ["Oil", "2027-05-20", "#N/A N/A"]],
    ],
    ids=str,
)
def test_a_curve_is_read_by_its_headers_names(curves):
    assert result(OIL, without=["forward"], curves=curves) == price("call")
    assert "vol" in result(OIL, without=["forward", "sigma"], curves=curves)


@pytest.mark.parametrize(
    "curves",
    [
        [["Symbol", "Expiry", "Open"], ["Oil", "2027-04-20", 69]],
        [["Ware", "Echeance", "Prix", "Variation"], ["Oil", "2027-04-20", 72, 0.45]],
        [["Expiry", "Change"], ["2027-04-20", 0.45]],
        [["Product", "Settle"], ["Oil", 72]],
    ],
    ids=str,
)
def test_a_header_that_is_not_understood_is_never_read_by_position(curves):
    assert result(OIL, without=["forward"], curves=curves).startswith("#VALUE! curves has no")


FEBRUARY = {"first_date": "2027-02-01", "last_date": "2027-02-28"}
PRICES = [["2027-01-18", "."], ["2027-02-01", 73], ["2027-02-02", 71.5], ["2027-02-03", 74]]


@pytest.mark.parametrize(
    "past",
    [
        PRICES,
        [["observation_date", "DCOILWTICO"], *PRICES],
        [["Security", "CL1 Comdty"], ["Start Date", "2027-01-01"], [None, None], ["Date", "PX_LAST"], *PRICES[::-1]],
        [["Date", "Open", "High", "Low", "Close", "Adj Close", "Volume"], *([d, 1, 2, 3, p, 4, 5] for d, p in PRICES)],
        [["Date", "Price", "Open", "Vol.", "Change %"], *([d, p, 1, "25K", "1%"] for d, p in PRICES)],
        [["Day", "Gas", "Oil"], *([d, 3, p] for d, p in PRICES)],
        [["Time", "Last"], *PRICES, ["Downloaded on Thursday", None]],
    ],
    ids=lambda past: str(past[0]),
)
def test_a_history_is_read_as_vendors_export_it(past):
    assert result(OIL | FEBRUARY, past=past) == xlasian.apo(**TERMS | FEBRUARY, past=[73, 71.5, 74])


def test_a_history_that_names_no_underlying_serves_a_book_of_only_one():
    rows = OIL | FEBRUARY, {"Product": "Gas"} | FEBRUARY
    assert book(*rows, past=PRICES).startswith("#VALUE! past does not say whose prices")
    _, oil, gas = book(*rows, past=[["Date", "Oil"], *PRICES])
    assert (oil[-1], gas[-1][:21]) == ("ok", "past has no price for")


def test_a_mistyped_underlying_in_one_row_of_a_curve_is_named():
    curves = [["Oil\0", "2027-03-22", 70], ["Oil", "2027-04-20", 72], ["Gold", "2027-04-20", 2000]]
    assert udfs.ASIAN_WHY(book(OIL, without=["forward"], curves=curves)).endswith("not read: 'oil\\x00'.")
    assert book(OIL, without=["forward"], curves=curves)[1][-1].startswith("ok, but curves has rows for 'oil\\x00'")
    another_grade = [["Oil heavy", "2027-04-20", 61], ["Oil", "2027-04-20", 72]]
    assert book(OIL, without=["forward"], curves=another_grade)[1][-1] == "ok"


def test_one_fixing_on_the_first_may_be_a_month_that_lost_its_format():
    assert book({"last_date": "2027-03-01"})[1][-1].endswith("for the month, enter Mar27")


def test_of_several_columns_that_could_name_the_underlying_the_likeliest_is_read():
    row = {"Product": "Asian option", "Commodity": "Oil", "Ticker": "CL", "Symbol": "AO", "index": 0}
    assert result(row, without=["forward"], curves=[["Gas", "2027-04-20", 3], ["Oil", "2027-04-20", 72]]) == price(
        "call"
    )
