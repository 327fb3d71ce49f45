"""Tables as screens and exports save them, each against the same invented numbers in a plain table."""

import csv
import io
import warnings
from datetime import date

import pandas as pd
import pytest
from typer.testing import CliRunner

import xlasian
from xlasian import udfs
from xlasian.cli.commands import app
from xlasian.core.dates import to_serial

FRIDAY, MONDAY, TUESDAY = "2026-12-18", "2026-12-21", "2026-12-22"
PRICES = {"May27": 70.5, "Jun27": 70.25, "Jul27": 69.75, "Aug27": 69.5, "Sep27": 69.25}
EXPIRIES = {"May27": "2027-04-20", "Jun27": "2027-05-20", "Jul27": "2027-06-22", "Aug27": "2027-07-20"}
CODES = {"May27": "CLK27", "Jun27": "CLM27", "Jul27": "CLN27", "Aug27": "CLQ27", "Sep27": "CLU27"}
WTI_CURVE = [["WTI", month, price] for month, price in PRICES.items()]
TRADE_HEADER = ["Product", "Period", "Structure", "Lots", "Rate", "Vol"]
TRADE = ["WTI", "Q2 27", "63 put", 10, 0, 0.33]


def curve(shift=0.0, labels=None):
    """Rows of label and price."""
    return [[(labels or {}).get(month, month), PRICES[month] + shift] for month in labels or PRICES]


def taken(day, rows):
    return [[day, *row] for row in rows]


def with_notes(function, *arguments, **named):
    """The function's result, and all that it warned of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", xlasian.AsianWarning)
        result = function(*arguments, **named)
    return result, " ".join(str(warning.message) for warning in caught)


def deal(forward, value_date=MONDAY, sigma=0.33, period="Q2 27", market="WTI"):
    return with_notes(xlasian.deal, market, period, "63 put", value_date, forward, sigma, 0)


def apo(forward, month="May27", **others):
    return with_notes(xlasian.apo, MONDAY, month, None, forward, 70, 0, 0.33, **others)


@pytest.fixture
def book(tmp_path):
    """Runs `xlasian book` on tables, each as rows or as a file's text. Gives values, statuses and what was said."""

    def run(trades=(TRADE_HEADER, TRADE), *options, value_date=MONDAY, **tables):
        arguments = []
        for name, rows in {"trades": trades, "curves": curve(), **tables}.items():
            with (tmp_path / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                file.write(rows) if isinstance(rows, str) else csv.writer(file).writerows(rows)
            arguments += [f"--{name}", file.name]
        arguments += ["--value-date", value_date] if value_date else []
        done = CliRunner().invoke(app, ["book", *arguments[1:], *options])
        results = list(csv.DictReader(io.StringIO(done.stdout)))
        return [row["value"] for row in results], [row["status"] for row in results], done.stderr

    return run


def history(heading="Date", days=(FRIDAY, MONDAY, TUESDAY), labels=None):
    """A curve of three days, of which the second has the plain prices."""
    first, second, third = days
    rows = taken(third, curve(1, labels)) + taken(second, curve(0, labels)) + taken(first, curve(2, labels))
    return [[heading, "Expiry" if labels is EXPIRIES else "Contract", "Settle"], *rows]


@pytest.mark.parametrize("heading", ["Date", "Trade Date", "As of", "Settlement Date", "COB", "Stichtag", None])
@pytest.mark.parametrize(
    "days",
    [
        (FRIDAY, MONDAY, TUESDAY),
        ("12/04/2026", "12/21/2026", "12/22/2026"),
        [float(to_serial(date(2026, 12, day))) for day in (18, 21, 22)],
        (20261218, 20261221, 20261222),
    ],
    ids=["ISO", "month first", "serial", "compact"],
)
def test_a_history_of_curves_gives_that_of_the_value_date(heading, days, book):
    assert deal(history(heading, days)) == deal(curve())
    assert apo(history(heading, days, EXPIRIES)) == apo(curve(labels=EXPIRIES))
    assert book(curves=history(heading, days)) == book()


def test_a_frame_may_hold_a_history():
    header, *rows = history()
    frame = pd.DataFrame(rows, columns=header).astype({"Date": "datetime64[ns]"})
    assert deal(frame) == deal(frame.set_index("Date")) == deal(curve())


def test_each_row_and_each_underlying_has_its_own_latest_date(book):
    wti = [["WTI", *row] for row in history()[1:]]
    brent = [["Brent", *row] for row in taken("2026-12-17", curve(5)) + taken(FRIDAY, curve(4))]
    header = [*TRADE_HEADER, "Value Date"]
    cases = [("WTI", "2026-12-20", 2), ("WTI", TUESDAY, 1), ("Brent", TUESDAY, 4)]
    trades = [[product, *TRADE[1:], day] for product, day, _ in cases]
    curves = [["Product", "Date", "Contract", "Settle"], *wti, *brent]
    values, statuses, _ = book([header, *trades, [*TRADE, "2026-12-17"]], curves=curves, value_date=None)
    for trade, (_, _, shift), value, status in zip(trades, cases, values, statuses, strict=False):
        assert book([header, trade], curves=curve(shift), value_date=None)[:2] == ([value], [status])
    assert "its first are of 2026-12-18" in statuses[-1]


def test_a_wide_history_has_a_column_for_each_underlying(book):
    rows = [[*row, 3.0] for row in history()[1:]]
    assert book(curves=[["Trade Date", "Contract", "WTI", "Gas"], *rows]) == book()


@pytest.mark.parametrize(("day", "is_doubted"), [("2026-12-14", False), ("2026-12-13", True), (TUESDAY, True)])
def test_an_old_or_a_later_curve_is_priced_and_doubted_in_every_row(day, is_doubted, book):
    dated = [["Date", "Contract", "Settle"], *taken(day, curve())]
    price, said = deal(dated)
    assert (price, day in said) == (deal(curve())[0], is_doubted)
    assert (day in apo([["COB", "Expiry", "Settle"], *taken(day, curve(labels=EXPIRIES))])[1]) == is_doubted
    values, statuses, _ = book([TRADE_HEADER, TRADE, TRADE], curves=dated)
    assert (values, [day in status for status in statuses]) == (2 * book()[0], [is_doubted] * 2)


def test_a_date_that_could_be_two_stops_only_a_history(book):
    one_day = [["Trade Date", "Contract", "Settle"], *taken("12/04/2026", curve())]
    plain = book(value_date="2026-12-04")
    assert book(curves=one_day, value_date="2026-12-04") == plain
    several = history(days=("12/03/2026", "12/04/2026", "12/07/2026"))
    assert "could be 2026-07-12 or 2026-12-07" in book(curves=several, value_date="2026-12-04")[1][0]
    assert book([TRADE_HEADER, TRADE], "--dates", "month-first", curves=several, value_date="2026-12-04") == plain


def test_a_contract_that_is_missing_on_the_latest_date_is_refused_where_it_is_needed():
    def without_june(labels):
        return [row for row in history(labels=labels) if row[1:] != curve(labels=labels)[1]]

    with pytest.raises(xlasian.AsianError, match="forward on 2026-12-21 has nothing for Jun27"):
        deal(without_june(None))
    with pytest.raises(xlasian.AsianError, match="no price, 2027-05-20"):
        apo(without_june(EXPIRIES))
    assert apo(without_june(EXPIRIES), "Jun27") == apo(curve(labels=EXPIRIES), "Jun27")


def test_a_prompt_that_moves_from_day_to_day_is_no_missing_contract():
    plain = [["2026-12-23", 70], ["2027-03-22", 71], ["2027-06-21", 73]]
    before = [["2026-12-09", 60], ["2027-03-08", 61], ["2027-06-07", 63]]
    dated = [["Date", "Prompt", "Price"], *taken("2026-12-07", before), *taken(MONDAY, plain)]
    assert apo(dated, "Mar27", roll="curve") == apo(plain, "Mar27", roll="curve")


def test_a_contract_with_an_older_date_is_doubted_only_where_it_is_used():
    rows = [[*row, FRIDAY if row[0] == "Aug27" else MONDAY] for row in curve()]
    screen = [["Contract", "Last", "Time"], *rows]
    assert deal(screen, period="Apr27") == deal(curve(), period="Apr27")
    price, said = deal(screen)
    assert (price, FRIDAY in said) == (deal(curve())[0], True)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Settlement Date", [*EXPIRIES.values(), "2027-08-20"]),
        ("First Trade Date", ["2019-11-21"] * 5),
        ("Open Int", [46100] * 5),
        ("Gallons", [42000] * 5),
    ],
)
def test_a_contracts_own_dates_and_numbers_are_not_the_date_of_the_curve(heading, cells):
    rows = [[*row, cell] for row, cell in zip(curve(), cells, strict=True)]
    price, said = deal([["Contract", "Settle", heading], *rows])
    assert (price, said) == (deal(curve())[0], f"forward has a column that is not read: {heading}.")


def test_a_daily_curve_beside_its_months_is_no_history():
    plain = [["2027-05-03", 70], ["2027-05-17", 71], ["2027-05-31", 73]]
    assert apo([["Date", "Price", "Month"], *([*row, "May27"] for row in plain)], roll="curve") == apo(
        plain, roll="curve"
    )


def smile_rows(shift):
    return [[month, 0.36 + shift, 0.33 + shift, 0.32 + shift] for month in PRICES]


def listed(rows):
    points = "25P", "ATM", "25C"
    return [[month, point, vol] for month, *vols in rows for point, vol in zip(points, vols, strict=True)]


SMILE_LAYOUTS = {
    "grid": (["Contract", "25P", "ATM", "25C"], smile_rows),
    "list": (["Contract", "Delta", "Vol"], lambda shift: listed(smile_rows(shift))),
    "one for all": (["Label", "25P", "ATM", "25C"], lambda shift: [["all", *smile_rows(shift)[0][1:]]]),
    "flat": (["Contract", "Vol"], lambda shift: [[month, vol] for month, _, vol, _ in smile_rows(shift)]),
}


@pytest.mark.parametrize("heading", ["Date", "Business Date", "Stichtag"])
@pytest.mark.parametrize(("header", "rows"), SMILE_LAYOUTS.values(), ids=SMILE_LAYOUTS)
def test_a_history_of_smiles_gives_those_of_the_value_date(heading, header, rows, book):
    plain = [header, *rows(0)]
    dated = [[heading, *header], *taken(FRIDAY, rows(0.1)), *taken(MONDAY, rows(0)), *taken("2027-02-01", rows(0.2))]
    assert deal(curve(), sigma=dated) == deal(curve(), sigma=plain)
    trades = [TRADE_HEADER[:-1], TRADE[:-1]]
    by_product = [["Product", *dated[0]], *(["WTI", *row] for row in dated[1:]), ["Source: a broker"]]
    assert book(trades, vols=by_product)[:2] == book(trades, vols=plain)[:2]
    assert "vols of wti has rows of 2026-12-21" in book(trades, vols=by_product, value_date="2026-12-30")[1][0]


STAMP = '"Downloaded from Example.com as of 12-21-2026 04:10pm CST"'
SCREENS = {
    "settlements": """Month,Open,Last,Change,Settle,Est. Volume
        MAY 27,70.1,70.6B,+.25,70.50,"1,200"
        JUN 27,-,70.3A,UNCH,70.25,0
        JLY 27,-,-,-.10,69.75,0
        AUG 27,-,-,-.10,69.50,0
        SEP 27,-,-,-,-,0
        Total,,,,,"1,200"
        Last Updated: Monday 21 Dec 2026
        All of these prices are for reference only, and are not advice.""",
    "codes with months": f"""Contract,Latest,Change,Previous,Time
        CLY00 (Cash),72.00s,unch,72.00,12/18/26
        CLK27 (May '27),70.50s,+0.25,70.25,12/21/26
        CLM27 (Jun '27),70.25s,unch,70.25,12/21/26
        CLN27 (Jul '27),69.75s,N/A,N/A,12/21/26
        CLQ27 (Aug '27),69.50,-0.10,69.60,14:29 CT
        CLU27 (Sep '27),unch,unch,69.25,N/A
        CLV27 (Oct '27),69.00A,unch,69.25,06/01/26
        {STAMP}""",
    "symbols": f"""Symbol,Name,Last,Time
        CLY00,Crude Oil (Cash),72.00s,{MONDAY}
        CLK27,Crude Oil (May '27),70.50s,{MONDAY}
        CLM27,Crude Oil (Jun '27),70.25s,{MONDAY}
        CLN27,Crude Oil (Jul '27),69.75s,{MONDAY}
        CLQ27,Crude Oil (Aug '27),69.50s,{MONDAY}
        {STAMP}""",
    "symbols and months": """Symbol,Month,Settle
        CLY00,Cash,72
        CLK27,May 27,70.5
        CLM27,Jun 27,70.25
        CLN27,Jul 27,69.75
        CLQ27,Aug 27,69.5""",
    "subtotals": f"""Trade Date,Product,Strip,Settlement Price,Volume
        {MONDAY},WTI,May27,70.5,10
        {MONDAY},WTI,Jun27,70.25,10
        {MONDAY},H1 Total,,,20
        {MONDAY},WTI,Jul27,69.75,10
        {MONDAY},WTI,Aug27,69.5,10
        ,WTI Total,,,40
        4 rows selected.""",
}


@pytest.mark.parametrize("text", SCREENS.values(), ids=SCREENS)
def test_a_screen_is_read_as_saved(text, book):
    assert book(curves=text)[:2] == book()[:2]
    price, said = deal(list(csv.reader(map(str.strip, text.splitlines()))))
    assert (price, "value_date" in said) == (deal(curve())[0], False)


def test_marks_are_read_with_a_files_decimal_commas(book):
    lines = [f"{label};{price:.2f}s".replace(".", ",") for label, price in curve()]
    assert book(curves="\n".join(["Contract;Latest", *lines])) == book()


def test_a_screen_needs_no_header(book):
    rows = [["CLY00 (Cash)", "72.00s"], *([label, f"{price}s"] for label, price in curve(labels=CODES))]
    assert deal([*rows, [STAMP.strip('"'), None]])[0] == deal(curve())[0]
    assert book(curves=[*rows, ["Total"]])[:2] == book()[:2]


def test_a_range_may_have_a_dated_title():
    assert deal([["Trade date:", MONDAY], ["Contract", "Settle"], *curve()]) == deal(curve())


@pytest.mark.parametrize(("mark", "kind"), [("A", "an ask"), ("b", "a bid"), ("p", "preliminary"), ("*", "earlier")])
def test_a_price_that_is_no_settlement_is_doubted_where_it_is_used_and_is_no_fixing(mark, kind):
    def marked(rows):
        (label, price), *others = rows
        return [[label, f"{price}{mark}"], *others]

    by_date = curve(labels=EXPIRIES)
    for price, rows in (lambda rows: deal(rows, period="Apr27"), curve()), (lambda rows: apo(rows, "Apr27"), by_date):
        result, said = price(marked(rows))
        assert (result, kind in said) == (price(rows)[0], True)
    assert apo(marked(by_date)) == apo(by_date)
    with pytest.raises(xlasian.AsianError, match=kind):
        xlasian.apo(MONDAY, FRIDAY, TUESDAY, 70, 70, 0, 0.33, past=[[FRIDAY, f"71.5{mark}"]])


def test_a_code_that_is_not_of_its_month_is_refused():
    with pytest.raises(xlasian.AsianError, match="CLK27 is not Jun27"):
        deal([["CLK27 (Jun '27)", 70.5], *curve()[1:]])


@pytest.mark.parametrize("header", [["Month", "Delivery Date"], ["Contract", "Expiry"], ["Month", "Date"]], ids=str)
@pytest.mark.parametrize(
    "days", [EXPIRIES, {month: f"2027-0{number}-03" for number, month in enumerate(EXPIRIES, 5)}], ids=["ends", "in"]
)
def test_a_month_may_stand_beside_a_date_that_agrees(header, days):
    assert deal([[*header, "Settle"], *([month, day, PRICES[month]] for month, day in days.items())]) == deal(curve())


@pytest.mark.parametrize("month", ["Jul27", "Jun28"])
def test_a_month_that_disagrees_with_its_date_is_doubted(month):
    rows = [[month if own == "Jun27" else own, day, PRICES[own]] for own, day in EXPIRIES.items()]
    price, said = deal([["Month", "Expiry", "Settle"], *rows])
    assert (price, f"2027-05-20, and is read so, but beside it is {month}" in said) == (deal(curve())[0], True)


BEGUN = [["Product", "Start Date", "End Date", "K", "Forward", "r", "Vol"], ["WTI", FRIDAY, TUESDAY, 70, 70, 0, 0.3]]


def test_past_prices_are_read_as_saved(book):
    saved = f"Time,Open,High,Low,Latest,%Change\n12/18/2026,1,2,3,71.50s,unch\n{STAMP}"
    assert book(BEGUN, past=saved)[:2] == book(BEGUN, past=[[FRIDAY, 71.5]])[:2]


@pytest.mark.parametrize(
    ("past", "reason"),
    [
        ([["Date", "Kurs", "Umsatz"], [FRIDAY, 71.5, 9]], "past has no column headed price, settle or 'wti'"),
        ([["Date", "Close", "Kurs"], [FRIDAY, "N/A", 71.5]], "past of wti has no price in any row"),
    ],
)
def test_a_table_whose_prices_cannot_be_found_says_so_to_the_rows_that_need_them(past, reason, book):
    not_begun = ["WTI", TUESDAY, *BEGUN[1][2:]]
    _, statuses, _ = book([*BEGUN, not_begun], past=past)
    assert (statuses[0][: len(reason)], statuses[1]) == (reason, "ok")


@pytest.mark.parametrize(
    "line",
    [
        "WTI Total,,,10",
        "Total 2027,,,10",
        "WTI,Q2 27 Total,,10",
        "Subtotal: WTI,-,-,10",
        "1 row selected",
        "(1) Settled monthly, in cash",
        "* Not audited",
        "Source:,Treasury",
        "Printed on Monday, December 21, 2026",
        "For internal use only",
        "Page 1 of 1",
    ],
)
def test_a_sum_or_a_footer_is_no_trade_and_is_listed(line, book):
    cells = line.split(",")
    values, statuses, said = book([TRADE_HEADER, TRADE, cells, ["Grand Total", "", "", 10]])
    assert (values, statuses) == book()[:2]
    label = next((cell for cell in cells if "Total" in cell), cells[0])
    assert said.strip().endswith(f"trades has a row that is not read: {label!r}.")


@pytest.mark.parametrize("heading", ["Counterparty", "Trade ID"])
@pytest.mark.parametrize("name", ["Total", "TotalEnergies", "Total Gas and Power", "(1) Producer hedge", "Run by Al"])
def test_a_trade_is_never_taken_for_a_sum_or_a_footer(heading, name):
    header = [heading, *TRADE_HEADER, "Value Date"]
    whole = [name, *TRADE, MONDAY]
    for half_filled in [name, "WTI", None, "63 put", 10], [name, "WTI", "Q3 27"], ["T3"], [None, "WTI"]:
        _, *results = udfs.ASIAN_BOOK([header, whole, half_filled], WTI_CURVE)
        assert [row[-1] == "ok" for row in results] == [True, False]


def test_a_heading_between_trades_is_not_dropped(book):
    _, statuses, _ = book([TRADE_HEADER, TRADE, ["Options that we have sold"], TRADE], curves=WTI_CURVE)
    assert [status == "ok" for status in statuses] == [True, False, True]
