"""The Deal sheet: its inputs and market data, and the tables that ASIAN_DEAL spills from them."""

from workbook import market
from workbook.kit import look
from workbook.kit.formulas import Constant, Ref, call, reason_for, without
from workbook.kit.input_cells import Input, input_grid, input_list, input_range, input_table, show_firsts_as_months
from workbook.kit.look import AMOUNT, AS_TEXT, COUNT, DATE, GENERAL, LOTS, PERCENT, PRICE, SHORT_PERCENT
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import PaddedSpill, Room, padded_spill, spill
from workbook.sheets import deal_charts, deal_layout, deal_results
from workbook.sheets.deal_layout import CONTRACT_ROWS, LEG_ROWS, MONTH_ROWS, REPORT_ROWS
from xlasian.desk.conventions.terms import MARKETS

NAME = "Deal"
ABOUT = "A deal in the broker's words: its fair value, a verdict on the quote, and the hedge. Market data is invented."
_MONTHS_OF_2027 = [str(month) for month in market.MONTHS[:11]]
_PERIODS = [*_MONTHS_OF_2027, "Feb27-Apr27", "Q2 27", "Q3 27", "Q4 27", "2H27", "Cal27", "Q1 28", "Cal28"]
_STRUCTURES = [
    "72 call",
    "65 put",
    "ATM straddle",
    "66/78 collar",
    "75/85 call spread",
    "55/65/80 three-way",
    "70 swap",
]
_INPUTS = [
    Input("market", "Market", "WTI", choices=list(MARKETS)),
    Input("period", "Period", "Feb27-Apr27", AS_TEXT, _PERIODS, is_open=True),
    Input("legs", "Structure", "66/74 collar", AS_TEXT, _STRUCTURES, is_open=True),
    Input("quote", "Quote, or bid/offer", "-0.88/-0.84", AS_TEXT),
    Input("swap", "Reference price, if any", None, PRICE),
    Input("lots", "Lots a month", 25, COUNT),
    Input("value_date", "Value date", market.TODAY, DATE),
    Input("r", "Rate (a year)", market.RATE, PERCENT),
]
_CURVE_COLUMNS = {"Contract": DATE, "Price": AMOUNT}
_SMILE_POINTS = 7  # the most that a row of the smile has room for
_ROOM_FOR_TERMS = 5  # rows, since a later release may add terms, and Excel spills only into empty cells


def fill(sheet: Sheet) -> None:
    """Writes the sheet. Its results and charts come last, as they are drawn from the working at its foot."""
    layout = deal_layout.lay_out(sheet, input_rows=len(_INPUTS), result_rows=len(deal_results.RESULTS))
    inputs = input_list(sheet, sheet.banner(layout.inputs, "Deal"), "deal", _INPUTS)
    terms = inputs.terms | _put_market_data(sheet, layout.market_data)
    # Each link leads to near the end of its table, so that the jump brings the table into view.
    sheet.link(layout.market_link, "Curve, smile and past prices (below)", NAME, layout.end_of_market_data.up())
    sheet.link(layout.months_link, "Month by month (below)", NAME, layout.end_of_months.up())

    _put_hedge(sheet, layout.hedge, terms)
    legs = _put_legs(sheet, layout.legs, terms)
    _put_months(sheet, layout.months, terms, leg_count=legs.row_count.value)

    working_top = sheet.heading(layout.working, "Working")
    report = _put_report(sheet, working_top, terms)
    first_term = sheet.banner(report.block.beside(gap=1).level_with(working_top), "Market's terms")
    market_terms = spill(sheet, first_term, call("ASIAN_MARKET", market=terms["market"]), [GENERAL])

    # The working has legs of its own, which lack any reference price that ends the structure's text.
    unquoted = without(terms, "quote") | {"swap": deal_results.from_report(report.block, "swap price")}
    zero_cost = deal_results.put_zero_cost_legs(sheet, report.below(gap=1), unquoted, legs)
    unit = deal_results.put_unit(sheet, market_terms.below(gap=_ROOM_FOR_TERMS), terms["market"])
    results = deal_results.put_results(
        sheet, layout.results, report.block, zero_cost=zero_cost, unit=unit, quote=terms["quote"]
    )
    shows_doubts = deal_results.put_warnings(sheet, layout.warnings, report.block, width=legs.block.width)
    reason = reason_for(report.block.first.address)
    sheet.put(layout.reason, Ref(f'IF({shows_doubts.text},"",{reason.text})', reason.value), look.WARNING)

    points_top = market_terms.beside(gap=1).level_with(working_top)
    points = deal_charts.put_points(sheet, points_top, unquoted, legs.block, results["swap price"])
    deal_charts.add_charts(sheet, layout.charts, points)


def _put_market_data(sheet: Sheet, top: Cell) -> dict[str, Ref]:
    """Writes the curve, the smile and the past prices side by side, and returns them by the name of the argument.

    A row is labelled by the 1st of its month, which serves as a contract, a monthly swap or a spot's date.
    """
    days = [float(month.first) for month in market.MONTHS]
    spare_points = [None] * (_SMILE_POINTS - len(market.OVER_ATM))
    curve_rows = [[day, market.price(months_on)] for months_on, day in enumerate(days)]
    smile_header: list[Constant] = ["Smile", *market.OVER_ATM, *spare_points]
    smile_rows = [[day, *market.smile(months_on), *spare_points] for months_on, day in enumerate(days)]

    curve_note = sheet.heading(top, "Market data")
    smile_note = curve_note.right(len(_CURVE_COLUMNS) + 1)  # past the table and an empty column
    past_note = smile_note.right(len(smile_header) + 1)
    sheet.put(curve_note, "Type a month as Mar 2027. A metal's curve is by date.", look.NOTE)
    sheet.put(smile_note, "Head the columns with deltas or with strikes. ATM alone will do.", look.NOTE)
    sheet.put(past_note, "This month's days so far", look.NOTE)

    curve = input_table(sheet, curve_note.down(), "deal_forward", _CURVE_COLUMNS, curve_rows, CONTRACT_ROWS)
    smile_digits = [DATE, *[SHORT_PERCENT] * _SMILE_POINTS]
    smile = input_grid(sheet, smile_note.down(), "deal_smile", smile_header, smile_rows, smile_digits)
    first_past, _ = sheet.header(past_note.down(), ["Fixed on", "Price"])
    past = input_range(sheet, first_past, "deal_past", list(market.PAST.items()), [DATE, AMOUNT], CONTRACT_ROWS)
    show_firsts_as_months(sheet, curve.under("Contract"))
    show_firsts_as_months(sheet, smile.under("Smile"))
    return {"forward": curve.ref, "sigma": smile.ref, "past": past.ref}


def _put_hedge(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> None:
    """Writes the lots to buy of each contract."""
    first, _ = sheet.header(top, ["Hedge", "Lots to buy"], text_columns=1)
    padded_spill(sheet, first, call("ASIAN_DEAL", **terms, show="hedge"), Room(CONTRACT_ROWS), [GENERAL, LOTS])


def _put_legs(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> PaddedSpill:
    """Writes the table of the structure's legs, as they were understood."""
    digits = [GENERAL, GENERAL, GENERAL, PRICE, PERCENT, PRICE]
    return padded_spill(sheet, top, call("ASIAN_DEAL", **terms, show="legs"), Room(LEG_ROWS), digits, has_header=True)


def _put_months(sheet: Sheet, top: Cell, terms: dict[str, Ref], leg_count: int) -> None:
    """Writes the table of months. It has a column for each leg, so its room is widened for the most legs."""
    first = sheet.heading(top, "Month by month, for one unit")
    months = call("ASIAN_DEAL", **terms, show="months")
    header, *_ = months.value
    room = Room(MONTH_ROWS, columns=len(header) - leg_count + LEG_ROWS)
    digits = [GENERAL, DATE, DATE, DATE, COUNT, PRICE, PERCENT, PRICE, PRICE, PRICE, PERCENT]
    padded_spill(sheet, first, months, room, digits, has_header=True)


def _put_report(sheet: Sheet, top: Cell, terms: dict[str, Ref]) -> PaddedSpill:
    """Writes the report, whose two columns are labels and values."""
    first = sheet.banner(top, "The report")
    return padded_spill(sheet, first, call("ASIAN_DEAL", **terms, show="report"), Room(REPORT_ROWS, columns=2))
