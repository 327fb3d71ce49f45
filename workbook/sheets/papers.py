"""The Papers sheet: a row for each published figure, with our price beside it."""

from itertools import groupby
from typing import NamedTuple

from workbook import published
from workbook.kit import PERCENT, Ref, Sheet, call, minus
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

_HEADER_ROW = 3
_FIRST_ROW = _HEADER_ROW + 1
_SOURCE_COLUMN = 1
_ARGUMENT_COLUMNS = {name: column for column, name in enumerate(_ARGUMENTS, _SOURCE_COLUMN + 1)}
_PRINTED_COLUMN = max(_ARGUMENT_COLUMNS.values()) + 1
_OURS_COLUMN = _PRINTED_COLUMN + 1
_DIFFERENCE_COLUMN = _OURS_COLUMN + 1
_NOTE_COLUMN = _DIFFERENCE_COLUMN + 1

_LAST_DIGITS = 1.5  # by which a figure may differ, as a paper may cut it off and not round it


def fill(sheet: Sheet) -> None:
    """Write the header, and a row for each published figure."""
    sheet.widths(*(heading.width for heading in _HEADINGS), first=_SOURCE_COLUMN)
    sheet.header(_HEADER_ROW, _SOURCE_COLUMN, [heading.label for heading in _HEADINGS], left=1)
    sheet.cells.freeze_panes(row=_FIRST_ROW, col=0)
    sheet.cells.fit_to_pages(width=1, height=0)  # one page wide, and as long as it takes
    row = _FIRST_ROW
    for _, alike in groupby(published.figures(), _formula_key):
        figures = list(alike)
        _put_figures(sheet, row, figures)
        row += len(figures)


def _formula_key(figure: Figure) -> tuple[str, str, list[str]]:
    """What neighbouring figures must share to be priced by one formula."""
    return figure.source, figure.function, list(figure.arguments)


def _put_figures(sheet: Sheet, top_row: int, figures: list[Figure]) -> None:
    """Write figures that one formula prices, from columns of their arguments. A formula in each row would be slower."""
    formula = call(figures[0].function, **_put_arguments(sheet, top_row, figures))
    prices = inputs.as_block(formula.value)
    sheet.spill(top_row, _OURS_COLUMN, formula._replace(value=prices), [_digits(max(figures, key=_decimals))])
    for row, (figure, [price]) in enumerate(zip(figures, prices, strict=True), top_row):
        _put_comparison(sheet, row, figure, sheet.cell(row, _OURS_COLUMN, price))


def _put_arguments(sheet: Sheet, top_row: int, figures: list[Figure]) -> dict[str, Ref | float | str]:
    """Write the figures' arguments, and return each as its range. One that has no column is returned as a constant."""
    arguments: dict[str, Ref | float | str] = dict(figures[0].arguments)
    for name, column in _ARGUMENT_COLUMNS.items():
        if name not in arguments:
            continue
        digits = PERCENT if name in _PERCENTAGES else "General"
        for row, figure in enumerate(figures, top_row):
            sheet.put(row, column, figure.arguments[name], "result", digits)
        arguments[name] = sheet.area(top_row, column, [[figure.arguments[name]] for figure in figures])
    return arguments


def _put_comparison(sheet: Sheet, row: int, figure: Figure, ours: Ref) -> None:
    """Write a figure's source, its printed price, how far ours is from that, and any note."""
    sheet.put(row, _SOURCE_COLUMN, figure.source)
    if "method" not in figure.arguments:
        sheet.put(row, _ARGUMENT_COLUMNS["method"], figure.function, "result")
    printed = sheet.put(row, _PRINTED_COLUMN, float(figure.printed), "result", _digits(figure))
    difference = sheet.put(row, _DIFFERENCE_COLUMN, minus(ours, printed), "result", _digits(figure))

    tolerance = _LAST_DIGITS * 10.0 ** -_decimals(figure)
    is_off = abs(difference.value) > tolerance and not figure.is_estimate
    note = f"Does not reproduce. {figure.if_off}".strip() if is_off else figure.note
    style = "warning" if is_off and not figure.if_off else "note"
    sheet.put(row, _NOTE_COLUMN, note, style, indent=1)


def _decimals(figure: Figure) -> int:
    """How many decimals the paper prints."""
    return len(figure.printed.partition(".")[2])


def _digits(figure: Figure) -> str:
    """The number format that shows as many decimals as the paper does."""
    return "0." + "0" * _decimals(figure)
