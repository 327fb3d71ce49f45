"""A column that is not read never changes a value without a word, and an ordinary one raises no doubt."""

import math
from random import Random

import pytest

from tests.support.hedge_book import CURVES, RATE, TODAY, VOL, book, result, value_by_months
from xlasian import udfs
from xlasian.desk.book.columns import TRADES
from xlasian.desk.book.reading import read_table
from xlasian.desk.book.row import SIZE_COLUMNS, STRIKE_COLUMNS

BOOKS_OF_EACH_KIND = 60
MARKET = [*CURVES, *(["Oil", expiry, price, VOL] for expiry, price in ((46_470, 72), (46_500, 69), (46_600, 71)))]
MEANINGLESS = "Col G", "Field 7", "zzz", "Mystery", "X1", None


def some(random, *choices):
    """The cells of a few of these choices. Each is a list of ways, of which one is taken."""
    return {name: cell for ways in choices if random.random() < 0.4 for name, cell in random.choice(ways).items()}


def sizes(random, has_days):
    ways = [{"Qty": random.choice([-1, 1]) * random.choice([2, 500, 25_000, 46_500])}, {"Lots": 25, "Lot size": 100}]
    ways += [{"Notional": 5000}, {"Total volume": 12, "Unit": "kb"}, {"Qty": 2500, "Lots": -25, "Lot size": 100}]
    if has_days:
        ways += [{"BOPD": 500}, {"Volume per month": 15_000}, {"Total volume": 500, "UOM": "bbl/d"}]
    sides = [{"Side": side} for side in ("Sell", "S", "short", -1)]
    return random.choice(ways) | some(random, sides)


def in_years(random):
    row = {"Spot": 100, "Strike": random.uniform(80, 120), "Vol": 0.3, "Rate": random.choice([0, 0.02])}
    row |= random.choice([{"T": 1}, {"Expiry": "2027-12-21"}])
    american = [{"Style": word, "Fixings": 4} for word in ("American", "A")]
    return (
        row
        | sizes(random, has_days=False)
        | some(
            random,
            [{"Type": "put"}, {"P/C": "P"}],
            [{"Yield": 0.03}, {"Yield": "-1%"}],
            [{"Fixings": 12}, {"Fixings": "{0.5;0.75;1}"}, {"Start": 0.25}, {"Start": -0.25, "Past": 97}],
            [{"Average": "geometric"}, {"Average": "G"}, {"Strike type": "floating"}, {"Method": "tw"}, *american],
        )
    )


def by_date(random):
    row = {"Product": "Oil", "Strike": random.uniform(66, 78), "Value date": TODAY}
    row |= random.choice(
        [
            {"Start date": "2027-03-01", "End date": "2027-03-31"},
            {"Start date": "Mar27", "End date": "May27", "Strip": random.choice([True, "Y", 1])},
            {"Start date": "Mar27", "End date": "Apr27", "Strip": False},
            {"Start date": "2027-03-10", "Expiry": "2027-04-09"},
            {"Start date": "Mar27", "Payment date": "2027-04-20"},
            {"Start date": "2026-12-17", "End date": "2026-12-31", "Past": 71.5},
        ]
    )
    return (
        row
        | sizes(random, has_days=True)
        | some(
            random,
            [{"Type": "put"}, {"Cap/Floor": "Floor"}],
            [{"Vol": 0.4}, {"Forward": 70, "Vol": 0.25}, {"Model": "normal", "Vol": 22}, {"Correlation": 0.6}],
            [{"Calendar": "LME"}, {"Holidays": "2027-03-16"}],
            [{"Roll": "curve"}],
            [{"Rate": 0.01}],
        )
    )


def as_deal(random):
    row = {"Product": random.choice(["WTI", "Brent"])}
    row |= random.choice(
        [
            {"Period": "Q2 27"},
            {"Period": "Mar27", "Payment date": 46_500},
            {"Period": "Q2 27", "Start": "2027-04-01", "End": "2027-06-30"},
            {"Start": "Apr27", "End": "Jun27", "Strip": True},
            {"Months": "Apr - Jun", "Year": 2027},
        ]
    )
    row |= random.choice(
        [
            {"Structure": "63/83 collar"},
            {"Strike": 65, "Type": "put"},
            {"Strike": 65, "Structure": "put"},
            {"Floor": 63, "Ceiling": random.uniform(75, 130)},
            {"Sold put": random.uniform(30, 60), "Put strike": 63, "Call strike": 83},
            {"Sold put": 55, "Bought call": 80},
            {"Floor": 63, "Sold call": 80},
            {"Floor": 50, "Instrument": "Sold puts"},
            {"Fixed price": 68, "Side": "Sell"},
        ]
    )
    row |= random.choice([sizes(random, has_days=True), {"Lots": random.randint(2, 300)}])
    return row | some(
        random,
        [
            {"Vol": 0.4},
            {"Forward": 70, "Vol": 0.25},
            {"Forward": 70, "Vol": 0.25, "Yield": 0.02},
            {"Product": "Jet", "Market": "index", "Forward": 90, "Vol": 0.3},
            {"Correlation": 0.7},
            {"Product": "copper", "Market": "spot", "Forward": 70, "Vol": 0.3},
        ],
        [{"Calendar": "LME"}],
        [{"Rate": 0.01}],
    )


def in_other_units(random):
    row = {"Product": "ULSD", "Type": "put"} | random.choice([{"Period": "Q2 27"}, {"Start": "Apr27", "Forward": 2.3}])
    row |= random.choice(
        [{"Strike (c/gal)": 221}, {"Strike": 2.21}, {"Strike": 221, "Price unit": "c/gal", "Forward": 230}]
    )
    return row | {"Vol": 0.3} | random.choice([{"Total volume": 1000, "UOM": "BBL"}, {"Bbl/month": 1000}])


def priced(header, cells):
    """A row's value and status, which are None and the reason if it is refused."""
    results = udfs.ASIAN_BOOK([header, cells], MARKET, None, None, TODAY, RATE)
    if isinstance(results, str) or not results[1][-1].startswith("ok"):
        return None, str(results)
    return results[1][2], results[1][-1]


def books_that_price(kind):
    random = Random(kind.__name__)
    for _ in range(BOOKS_OF_EACH_KIND):
        row = kind(random)
        value, status = priced(list(row), list(row.values()))
        if status == "ok":
            yield random, row, value


KINDS = in_years, by_date, as_deal, in_other_units


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_under_a_meaningless_heading_a_row_keeps_its_value_or_names_that_column_or_is_refused(kind):
    silent, book_count, doubt_count = [], 0, 0
    for random, row, value in books_that_price(kind):
        book_count += 1
        for place, heading in enumerate(row):
            header = list(row)
            header[place] = random.choice(MEANINGLESS[:-1] if place == len(row) - 1 else MEANINGLESS)
            new_value, status = priced(header, list(row.values()))
            if new_value is not None and not math.isclose(new_value, value, rel_tol=1e-6):
                doubt_count += 1
                if f"{header[place] or f'column {place + 1}'} is " not in status:
                    silent.append((heading, row, status))
    assert silent == []
    assert book_count > BOOKS_OF_EACH_KIND / 2
    assert doubt_count > book_count


def test_those_books_have_every_column_that_bears_on_the_value():
    read = {
        name for kind in KINDS for _, row, _ in books_that_price(kind) for name in read_table("trades", [row]).columns
    }
    assert {*TRADES.names, *SIZE_COLUMNS, *STRIKE_COLUMNS} - read == {"id", "quote", "currency"}


PUT = {"Structure": "63 put", "Lots": 10}
ORDINARY = {
    "Deal Num": 418_207,
    "Ticket No": 884_213,
    "Trade Date": 46_330,
    "Input Time": "2026-11-03 08:12:44",
    "Trader": "S",
    "Desk": "Asian",
    "Portfolio": "CRD_OPT_01",
    "Counterparty": "American Barrier Ltd",
    "Cpty Rating": "A",
    "Status": "Live",
    "Confirmed": "Y",
    "Version": 2,
    "Exchange": "ICE",
    "Currency": "USD",
    "Fee Ccy": "USD",
    "Broker Fee": 37.5,
    "MTM": -62_582.3,
    "Delta": -0.28,
    "Days to Expiry": 91,
    "Settlement Frequency": "Monthly",
    "Pricing Frequency": "Daily",
    "Settlement": "Cash",
    "Exercised": "N",
    "Mode": "Voice",
    "Block Trade": "Y",
    "% Hedged": "45%",
    "Amount": 78_000,
    "Reporting Currency": "EUR",
    "Pricing Index": "NYMEX CL 1st nearby",
    "Strategy": "Budget floor",
    "Price Type": "Floating",
    "Contract Unit": "BBL",
    "Total Bbls": 30_000,
    "Comments": "rolled from Q1, client short term view",
}


def test_a_trading_systems_ordinary_columns_raise_no_doubt():
    assert result(PUT | ORDINARY) == (pytest.approx(value_by_months("63 put", [10_000] * 3)), "ok")


@pytest.mark.parametrize(
    ("column", "cell", "may_be"),
    [
        ("Mark", 72, "a strike or a price"),
        ("Lvl B", "$50.00", "a strike or a price"),
        ("Ceiling (points)", 8300, "a strike or a price"),
        ("Dirn", "Receive", "its side"),
        ("Client Action", "Sold", "its side"),
        ("Basis Ccy", "EUR", "its currency"),
        ("State", "Cancelled", "no longer live"),
        ("Confirm Status", "VOID - dup", "no longer live"),
        ("Is Cancelled", "Y", "no longer live"),
        ("Status", "Closed", "no longer live"),
        ("Unwind Date", "2026-11-02", "no longer live"),
        ("Price Index", "WTI Midland", "its market"),
        ("Benchmark", "WCS", "its market"),
        ("Notes", "volume is per day", "the unit"),
        ("Counterparty Side", "Buy", "its side"),
        ("Settlement Ccy", "KZT", "its currency"),
        ("Call Volume", 20_000, "a part of it"),
        ("Fixed Price Payer", "Bank", "its side"),
        ("Col G", [0.5, 1], "its fixings"),
        ("Active", False, "no longer live"),
        ("Freq", "Daily", "how often"),
        ("Freq", "D", "how often"),
        ("Settlement Frequency", "Quarterly", "not priced"),
        ("Measure", "MT", "the unit"),
        ("Quoted In", "c/bbl", "the unit"),
        ("Col G", "American", "its style"),
        ("Col G", "knock-out", "not priced"),
        ("Basis", -1.25, "not priced"),
        ("Hub", "Brent", "its market"),
    ],
)
def test_a_cell_that_may_matter_is_doubted_until_columns_settles_it(column, cell, may_be):
    value, status = result(PUT | {column: cell})
    assert status.startswith(f"ok, but {column} is ")
    assert may_be in status
    assert "in columns" in status
    assert result(PUT | {column: cell}, columns={column: "ignore"}) == (value, "ok")


@pytest.mark.parametrize(
    ("caption", "is_doubted"),
    [
        ("Volumes in thousands of barrels", True),
        ("Strikes in Canadian dollars", True),
        ("Note: volumes are in barrels per day", True),
        ("Note: prices in US$/bbl, volumes in barrels", False),
        ("Note: Daily position report, from the 10-K, for the next 90 days", False),
    ],
)
def test_a_unit_in_a_title_or_a_footnote_is_doubted_unless_it_is_the_rows(caption, is_doubted):
    table = [["Product", "Period", "Floor", "Volume"], ["WTI", "Q2 27", 63, 500]]
    line = [caption, None, None, None]
    for trades in [[line, *table]] + [[*table, line]] * caption.startswith("Note"):
        [_, row] = udfs.ASIAN_BOOK(trades, CURVES, value_date=TODAY, r=RATE)
        assert row[-1].startswith("ok, but the table says") if is_doubted else row[-1] == "ok"


def test_a_doubt_is_only_of_the_rows_that_hold_such_a_cell():
    statuses = [row[-1] for row in book(*(PUT | {"State": state} for state in ("Live", "Void", None)))[1:]]
    assert [status == "ok" for status in statuses] == [True, False, True]


@pytest.mark.parametrize(
    ("cells", "is_plain"),
    [
        ({"weight": 1}, True),
        ({"weight": 0.4}, False),
        ({"basis": "ACT/360"}, True),
        ({"basis": "FOB"}, True),
        ({"amount": 1234.5}, True),
        ({"amount": 72_000}, True),
        ({"direction": "in"}, True),
        ({"direction": "up"}, True),
        ({"size": "large"}, True),
        ({"position": "core"}, True),
        ({"notional": 17_000}, False),
        ({"frequency": "daily"}, False),
        ({"floor": "third"}, True),
        ({"strategy": "collar"}, False),
    ],
    ids=str,
)
def test_a_book_of_the_first_release_prices_as_it_did(cells, is_plain):
    row = {"value_date": "2027-02-04", "first_date": "2027-03-01", "last_date": "2027-03-31", "forward": 72.0}
    row |= {"K": 75.0, "sigma": 0.32, "r": 0.04, "quantity": 1000}
    _, (_, _, value, *_, status) = udfs.ASIAN_BOOK([row | cells])
    assert value == pytest.approx(1612.16512)  # as that release gives it
    assert (status == "ok") is is_plain


ODD = {"Product": None, "Period": None, "A": "WTI", "B": "Q2 27", "Col G": 500, "Lvl (c/bbl)": 6300, "Type": "OTC"}
DECLARED = [
    ["A", "product"],
    ["b", "period"],
    ["Col G", "volume per day"],
    ["Lvl (c/bbl)", "floor"],
    ["Type", "Ignore"],
]


@pytest.mark.parametrize("columns", [DECLARED, [["Their header", "Our name"], *DECLARED], dict(DECLARED)])
def test_columns_describes_an_export_with_none_of_our_headings(columns):
    assert result(ODD, columns=columns) == result({"Floor": 63, "BOPD": 500})
    assert udfs.ASIAN_WHY(book(ODD, columns=columns)) == "No error."


def test_a_declared_column_is_read_before_one_that_has_our_name():
    value, status = result(PUT | {"Open lots": 4, "Barrier": 50}, columns={"Open lots": "lots", "Barrier": "ignore"})
    assert (value, status) == (pytest.approx(0.4 * result(PUT)[0]), "ok")


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ([["Col G", "volme per day"]], "none of our names"),
        ([["Col G", "lots"], ["col g", "ignore"]], "twice"),
        ([["Col G"], ["Mark"]], "give two"),
        ([["Col G", "lots"], ["Lots", "lots"]], "two columns for lots"),
        ([["Col G", "lots"], ["Lots", None]], "blank"),
    ],
)
def test_a_bad_description_is_refused(columns, reason):
    assert reason in book(PUT | {"Col G": 5}, columns=columns)


def test_a_title_and_a_column_of_comments_in_a_description_are_listed():
    cells = book(PUT | {"Mark": 72}, columns=[["Our export", None, None], ["Mark", "ignore", "the broker's"]])
    assert cells[1][-1] == "ok"
    assert udfs.ASIAN_WHY(cells).endswith("not read: 'Our export'. columns has a column that is not read: column 3.")


def test_a_declared_heading_that_the_table_lacks_is_named():
    assert udfs.ASIAN_WHY(book(PUT, columns={"Col H": "side"})).endswith("has no column for: Col H.")
