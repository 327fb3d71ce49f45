"""The Papers sheet: a row for each published figure, with our price beside it."""

from itertools import groupby
from typing import NamedTuple

from workbook import published
from workbook.kit import look
from workbook.kit.formulas import Ref, call, minus
from workbook.kit.look import GENERAL, PERCENT
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from workbook.kit.spills import spill
from workbook.published import Figure
from xlasian import inputs

NAME = "Papers"
ABOUT = "Published prices beside ours. One that differs by more than its last digit does not reproduce."


class _Heading(NamedTuple):
    """A column's label and its width."""

    label: str
    width: float


_ARGUMENTS = {  # those that have a column
    "S": _Heading("Spot", 6),
    "K": _Heading("Strike", 6),
    "r": _Heading("Rate", 7),
    "sigma": _Heading("Vol", 7),
    "T": _Heading("Years", 6),
    "N": _Heading("Steps", 6),
    "style": _Heading("Exercise", 9),
    "method": _Heading("Method", 12),
}
_HEADINGS = [
    _Heading("Source", 33),
    *_ARGUMENTS.values(),
    _Heading("Printed", 9),
    _Heading("Ours", 9),
    _Heading("Difference", 10),
    _Heading("", 50),  # the note
]
_PERCENTAGES = "r", "sigma"

_LAST_DIGITS = 1.5  # by which a figure may differ, as a paper may cut it off and not round it


class _FigureRow(NamedTuple):
    """The cells of one figure."""

    source: Cell
    arguments: dict[str, Cell]
    printed: Cell
    ours: Cell
    difference: Cell
    note: Cell


def fill(sheet: Sheet) -> None:
    """Writes the header, and a row for each published figure."""
    top = sheet.add_columns(*(heading.width for heading in _HEADINGS))
    first, *_ = sheet.header(top, [heading.label for heading in _HEADINGS], text_columns=1)
    sheet.worksheet.freeze_panes(row=first.row, col=0)
    sheet.print_on_several_pages()
    for _, alike in groupby(published.figures(), _formula_key):
        figures = list(alike)
        _put_figures(sheet, first, figures)
        first = first.down(len(figures))


def _row_from(first: Cell) -> _FigureRow:
    """The cells of the row that begins here, in the order of the headings."""
    source, *arguments, printed, ours, difference, note = map(first.right, range(len(_HEADINGS)))
    return _FigureRow(source, dict(zip(_ARGUMENTS, arguments, strict=True)), printed, ours, difference, note)


def _formula_key(figure: Figure) -> tuple[str, str, list[str]]:
    """What neighbouring figures must share to be priced by one formula."""
    return figure.source, figure.function, list(figure.arguments)


def _put_figures(sheet: Sheet, first: Cell, figures: list[Figure]) -> None:
    """Writes figures that one formula prices, from columns of their arguments. A formula in each row is slower."""
    top_row = _row_from(first)
    formula = call(figures[0].function, **_put_arguments(sheet, top_row, figures))
    formula = formula._replace(value=inputs.as_block(formula.value))
    prices = spill(sheet, top_row.ours, formula, [_digits(max(figures, key=_decimals))])
    for down, (figure, price) in enumerate(zip(figures, prices.cell_refs, strict=True)):
        _put_comparison(sheet, _row_from(first.down(down)), figure, price)


def _put_arguments(sheet: Sheet, top_row: _FigureRow, figures: list[Figure]) -> dict[str, Ref | float | str]:
    """Writes the figures' arguments, and returns each as its range. One with no column is returned as a constant."""
    arguments: dict[str, Ref | float | str] = dict(figures[0].arguments)
    for name, top in top_row.arguments.items():
        if name in arguments:
            digits = PERCENT if name in _PERCENTAGES else GENERAL
            values = [figure.arguments[name] for figure in figures]
            arguments[name] = sheet.put_column(top, values, look.RESULT, digits).ref
    return arguments


def _put_comparison(sheet: Sheet, row: _FigureRow, figure: Figure, ours: Ref) -> None:
    """Writes a figure's source, its printed price, how far ours is from that, and any note."""
    sheet.put(row.source, figure.source)
    if "method" not in figure.arguments:
        sheet.put(row.arguments["method"], figure.function, look.RESULT)
    printed = sheet.put(row.printed, float(figure.printed), look.RESULT, _digits(figure))
    difference = sheet.put(row.difference, minus(ours, printed), look.RESULT, _digits(figure))

    tolerance = _LAST_DIGITS * 10.0 ** -_decimals(figure)
    is_off = abs(difference.value) > tolerance and not figure.is_estimate
    note = f"Does not reproduce. {figure.if_off}".strip() if is_off else figure.note
    style = look.WARNING if is_off and not figure.if_off else look.NOTE
    sheet.put(row.note, note, style._replace(indent=1))


def _decimals(figure: Figure) -> int:
    """How many decimals the paper prints."""
    return len(figure.printed.partition(".")[2])


def _digits(figure: Figure) -> str:
    """The number format that shows as many decimals as the paper does."""
    return "0." + "0" * _decimals(figure)
