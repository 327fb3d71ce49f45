"""The Deal sheet's results, each with its unit, picked from the report; and the working that only they need."""

from typing import NamedTuple

from workbook.kit import look
from workbook.kit.formulas import Ref, call, or_none
from workbook.kit.look import COUNT, PALE_GREEN, PALE_ORANGE, PALE_RED, PERCENT, PRICE, TWO_DECIMALS
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import PaddedSpill
from workbook.sheets.deal_layout import WARNING_ROWS
from xlasian.desk.conventions.terms import MARKETS


class _Result(NamedTuple):
    """One row of the results."""

    label: str  # the report's own, but for the zero-cost strike, which the report does not have
    digits: str
    note: str  # what follows the number; {unit} is the market's
    is_bold: bool = False


_ZERO_COST = "zero-cost strike"
RESULTS = [
    _Result("fair value", PRICE, "per {unit}; if negative, the buyer is paid", is_bold=True),
    _Result("quote - fair", PRICE, "per {unit}, from the quote's middle"),
    # Not General: Calc 7.4 crashes if a cell with a conditional format inherits a number format while it is drawn.
    _Result("verdict", PRICE, "the structure as written, at the quote", is_bold=True),
    _Result("implied vol", PERCENT, "the one flat vol that meets the quote"),
    _Result("vol points", TWO_DECIMALS, "added to the smile, to meet the quote"),
    _Result("swap price", PRICE, "per {unit}, fixed days included"),
    _Result(_ZERO_COST, PRICE, "of the last leg"),
    _Result("value", COUNT, "for all the lots"),
    _Result("delta", PRICE, "per {unit}, for a move of 1 in the curve"),
    _Result("gamma", PRICE, "delta's change, for the same move"),
    _Result("vega", PRICE, "per {unit} and vol point"),
    _Result("theta", PRICE, "per {unit} and calendar day"),
    _Result("rho", PRICE, "per {unit} and rate point"),
    _Result("overnight", PRICE, "per {unit}, by the next business day"),
]
_RESULTS_WIDTH = 4  # columns: a label, a number, and two for the note
_IMPLIED_BY_QUOTE = "implied vol", "vol points"
_CHECK = "Check: "  # before the doubts
_VERDICT_COLOURS = {"buy": PALE_GREEN, "sell": PALE_ORANGE, "check": PALE_RED}
_UNITS = {name: terms.unit for name, terms in MARKETS.items() if terms.unit}


def put_zero_cost_legs(sheet: Sheet, top: Cell, terms: dict[str, Ref], legs: PaddedSpill) -> Ref:
    """Writes a copy of the legs with a ? for the last one's strike, and returns the formula that solves for it."""
    first, *_ = sheet.header(top, ["For zero cost", "type", "strike"])
    columns = [legs.block.under(heading).cell_refs for heading in ("leg", "quantity", "type", "strike")]
    rows = []
    for number, quantity, leg_type, strike in zip(*columns, strict=True):
        is_last = number.value == legs.row_count.value
        open_if_last = Ref(
            f'IF({number.text}={legs.row_count.text},"?",{strike.text})', "?" if is_last else strike.value
        )
        rows.append([quantity, leg_type, open_if_last])
    open_legs = sheet.put_rows(first, rows, look.RESULT)
    return or_none(call("ASIAN_DEAL", **terms | {"legs": open_legs.ref}))


def put_unit(sheet: Sheet, cell: Cell, market_name: Ref) -> Ref:
    """Writes the unit in which the market is priced, with a label, and returns its cell."""
    units = ";".join(f'"{name}","{unit}"' for name, unit in _UNITS.items())
    lookup = Ref(f'IFERROR(VLOOKUP({market_name.text},{{{units}}},2,0),"unit")', _UNITS[market_name.value])
    return sheet.put_labelled(cell, "priced per", lookup)


def put_results(sheet: Sheet, top: Cell, report: Block, *, zero_cost: Ref, unit: Ref, quote: Ref) -> dict[str, Ref]:
    """Writes a row for each of RESULTS, and returns the cell of each number by its label."""
    first_label = sheet.banner(top, "Result", _RESULTS_WIDTH)
    numbers = {}
    for down, result in enumerate(RESULTS):
        formula = zero_cost if result.label == _ZERO_COST else from_report(report, result.label)
        if result.label in _IMPLIED_BY_QUOTE:  # if no vol meets the quote, the report's error there shows as a blank
            formula = Ref(f'IF(AND({formula.text}="",{quote.text}<>""),"none",{formula.text})', formula.value)

        label_cell = first_label.down(down)
        number_cell = label_cell.right()
        sheet.put(label_cell, result.label.capitalize(), look.TEXT._replace(bold=result.is_bold))
        numbers[result.label] = sheet.put(
            number_cell, formula, look.RESULT._replace(bold=result.is_bold), result.digits
        )
        sheet.put(number_cell.right(), _with_unit(result.note, unit), look.SMALL_NOTE)
        if result.label == "verdict":
            _colour_verdict(sheet, number_cell)
    return numbers


def put_warnings(sheet: Sheet, first: Cell, report: Block, width: int) -> Ref:
    """Writes a warning, `width` columns wide, that shows if the report ends with an arbitrage or with doubts. Returns
    the formula for whether it has doubts."""
    parts = []
    for further in range(2):  # the example has neither, so their rows are its first blank ones
        row_number = f"{_row_number(report, '')}+{further}"
        label, words = (f"INDEX({report.ref.text},{row_number},{column})" for column in (1, 2))
        doubts = f'IF({label}&""="check","{_CHECK}"&{words},"")'
        parts.append(f'IF({label}&""="arbitrage","The smile allows an arbitrage: "&{words}&". ",{doubts})')
    last = first.down(WARNING_ROWS - 1).right(width - 1)
    sheet.worksheet.merge_range(*first, *last, "")
    warning = Ref(f'IFERROR(TRIM({"&".join(parts)}),"")', "")
    shown = sheet.put(first, warning, look.WARNING._replace(text_wrap=True, valign="top"))
    return Ref(f'ISNUMBER(FIND("{_CHECK}",{shown.text}))', False)


def from_report(report: Block, label: str) -> Ref:
    """The value in the report's row with this label."""
    value = next(value for row_label, value in report.values if row_label == label)
    return Ref(f"INDEX({report.ref.text},{_row_number(report, label)},2)", value)


def _row_number(report: Block, label: str) -> str:
    """The formula for the number of the report's first row with this label.

    It is by position, as in Calc an add-in's text equals no other until it is joined to "", and VLOOKUP would find
    nothing. A ? in the structure adds a second row, "strike", which moves all the later ones down.
    """
    position = [row_label for row_label, _ in report.values].index(label)
    second_label = report.first.down()
    return f'{position + 1}+({second_label.address}&""="strike")' if position else "1"


def _with_unit(note: str, unit: Ref) -> str | Ref:
    """A note as it is written: plain text, or a formula if it has a place for the market's unit."""
    if "{unit}" not in note:
        return note
    before, after = note.split("{unit}")
    return Ref(f'"{before}"&{unit.text}&"{after}"', before + unit.value + after)


def _colour_verdict(sheet: Sheet, cell: Cell) -> None:
    for verdict, colour in _VERDICT_COLOURS.items():
        sheet.highlight(cell, {"type": "cell", "criteria": "==", "value": f'"{verdict}"'}, colour)
