from typing import Any

from workbook import market
from workbook.kit import AMOUNT, COUNT, DATE, PERCENT, PRICE, Input, Ref, Sheet, call
from workbook.sheets import deal_charts, deal_results
from workbook.sheets.deal_layout import LEG_ROWS, LEGS, MARKET, MONTH_ROWS, MONTHS, REPORT_ROWS, WORKING
from xlasian.desk.conventions.terms import MARKETS

NAME = "Deal"
ABOUT = "A deal in the broker's words: its fair value, a verdict on the quote, and the hedge. Market data is invented."
_PERIODS = [*map(str, market.MONTHS[:11]), "Feb27-Apr27", "Q2 27", "Q3 27", "Q4 27", "2H27", "Cal27", "Q1 28", "Cal28"]
_STRUCTURES = [
    "72 call",
    "65 put",
    "ATM straddle",
    "66/78 collar",
    "75/85 call spread",
    "55/65/80 three-way",
    "70 swap",
]
_TERMS = [
    Input("market", "Market", "WTI", choices=list(MARKETS)),
    # As text, or a spreadsheet would make Mar27 a day of this year.
    Input("period", "Period", "Feb27-Apr27", "@", _PERIODS, is_open=True),
    Input("legs", "Structure", "66/74 collar", "@", _STRUCTURES, is_open=True),
    Input("quote", "Quote, or bid/offer", "-0.88/-0.84", "@"),
    Input("swap", "Reference price, if any", None, PRICE),
    Input("lots", "Lots a month", 25, COUNT),
    Input("value_date", "Value date", market.TODAY, DATE),
    Input("r", "Rate (a year)", market.RATE, PERCENT),
]
_DATA_ROWS = len(market.MONTHS)
_SMILE_POINTS = 7


def fill(sheet: Sheet) -> None:
    sheet.widths(21, 17, 11, 15, 12, *[10] * 12, first=1)
    sheet.cells.fit_to_pages(1, 0)
    sheet.cells.set_h_pagebreaks([MARKET - 2, MONTHS - 2, WORKING - 2])
    sheet.header(3, 1, ["Deal", ""], left=1)
    terms = sheet.inputs(4, 1, "deal", _TERMS) | _market_data(sheet)
    sheet.link(13, 1, "Curve, smile and past prices (below)", NAME, f"B{MARKET + _DATA_ROWS}")
    sheet.link(14, 1, "Month by month (below)", NAME, f"B{MONTHS + MONTH_ROWS}")

    def shown(show: str) -> Ref:
        return call("ASIAN_DEAL", **terms, show=show)

    sheet.header(3, 9, ["Hedge", "Lots to buy"], left=1)
    sheet.spill(4, 9, sheet.with_room(4 + _DATA_ROWS, 9, shown("hedge"), _DATA_ROWS), ["General", "#,##0.0"])
    legs = sheet.with_room(LEGS + LEG_ROWS + 1, 1, shown("legs"), LEG_ROWS, header=True)
    sheet.spill(LEGS, 1, legs, ["General", "General", "General", PRICE, PERCENT, PRICE], header=True)

    sheet.put(MONTHS - 1, 1, "Month by month, for one unit", "heading")
    months = shown("months")
    width = len(months.value[0]) - 2 + LEG_ROWS  # the example has two legs, and each leg adds a column
    months = sheet.with_room(MONTHS + MONTH_ROWS + 1, 1, months, MONTH_ROWS, header=True, width=width)
    digits = ["General", DATE, DATE, DATE, COUNT, PRICE, PERCENT, PRICE, PRICE, PRICE, PERCENT]
    sheet.spill(MONTHS, 1, months, digits, header=True)

    sheet.put(WORKING - 1, 1, "Working", "heading")
    sheet.header(WORKING, 1, ["The report", ""], left=1)
    report = sheet.with_room(WORKING + REPORT_ROWS + 1, 1, shown("report"), REPORT_ROWS, width=2)
    sheet.spill(WORKING + 1, 1, report)
    sheet.header(WORKING, 4, ["Market's terms", ""], left=1)
    sheet.spill(WORKING + 1, 4, call("ASIAN_MARKET", market=terms["market"]), ["General"])

    plain = terms | {"quote": None}
    zero_cost = deal_results.zero_cost(sheet, plain, legs)
    results = deal_results.fill(sheet, terms["market"], sheet.area(WORKING + 1, 1, report.value), zero_cost)
    deal_charts.fill(sheet, plain, legs, results["swap price"])


def _market_data(sheet: Sheet) -> dict[str, Ref]:
    """A row is labelled by the 1st of its month, which serves as a contract, a monthly swap or a spot's date."""
    days, spare = [float(month.first) for month in market.MONTHS], [None] * (_SMILE_POINTS - len(market.OVER_ATM))
    sheet.put(MARKET - 2, 1, "Market data", "heading")
    sheet.put(MARKET - 1, 1, "Type a month as Mar 2027. A metal's curve is by date.", "note")
    sheet.put(MARKET - 1, 4, "Head the columns with deltas or with strikes. ATM alone will do.", "note")
    sheet.put(MARKET - 1, 13, "This month's days so far", "note")
    for column in 1, 4:
        sheet.as_months(MARKET + 1, column, _DATA_ROWS)
    curve = [[day, market.price(count)] for count, day in enumerate(days)]
    smile: list[list[Any]] = [
        ["Smile", *market.OVER_ATM, *spare],
        *([day, *market.smile(count), *spare] for count, day in enumerate(days)),
    ]
    past = list(map(list, market.PAST.items()))
    return {
        "forward": sheet.table(MARKET, 1, "deal_forward", ["Contract", "Price"], curve, [DATE, AMOUNT], _DATA_ROWS),
        "sigma": sheet.block(MARKET, 4, "deal_smile", smile, [DATE, *["0.0%"] * _SMILE_POINTS], is_headed=True),
        "past": sheet.block(MARKET + 1, 13, "deal_past", past, [DATE, AMOUNT], _DATA_ROWS, ["Fixed on", "Price"]),
    }
