from itertools import groupby

from workbook import published
from workbook.kit import PERCENT, Sheet, call, minus
from workbook.published import Figure
from xlasian import inputs

NAME = "Papers"
ABOUT = "Published prices beside ours. One that differs by more than its last digit does not reproduce."
TERMS = {
    "S": "Spot",
    "K": "Strike",
    "r": "Rate",
    "sigma": "Vol",
    "T": "Years",
    "N": "Steps",
    "style": "Exercise",
    "method": "Method",
}
_LAST_DIGITS = 1.5  # by which a figure may differ, as a paper may cut it off and not round it


def fill(sheet: Sheet) -> None:
    sheet.widths(33, 6, 6, 7, 7, 6, 6, 9, 12, 9, 9, 10, 50, first=1)
    sheet.header(3, 1, ["Source", *TERMS.values(), "Printed", "Ours", "Difference", ""], left=1)
    sheet.cells.freeze_panes(4, 0)
    sheet.cells.fit_to_pages(1, 0)
    row = 4
    for _, run in groupby(published.figures(), lambda each: (each.source, each.function, list(each.terms))):
        figures = list(run)
        _figures(sheet, row, figures)
        row += len(figures)


def _figures(sheet: Sheet, top: int, figures: list[Figure]) -> None:
    """Those that one formula prices, from columns of their terms. That is quicker than a formula in each row."""
    terms = dict(figures[0].terms)
    for column, name in enumerate(TERMS, 2):
        if name in terms:
            digits = PERCENT if name in ("r", "sigma") else "General"
            cells = [
                sheet.put(row, column, each.terms[name], "result", digits) for row, each in enumerate(figures, top)
            ]
            terms[name] = sheet.area(top, column, [[cell.value] for cell in cells])
    found = call(figures[0].function, **terms)
    prices = inputs.as_block(found.value)
    sheet.spill(top, 11, found._replace(value=prices), [_digits(max(figures, key=_decimals))])
    for row, (figure, [price]) in enumerate(zip(figures, prices, strict=True), top):
        sheet.put(row, 1, figure.source)
        if "method" not in terms:
            sheet.put(row, 9, figure.function, "result")
        printed = sheet.put(row, 10, float(figure.printed), "result", _digits(figure))
        difference = sheet.put(row, 12, minus(sheet.cell(row, 11, price), printed), "result", _digits(figure))
        is_off = abs(difference.value) > _LAST_DIGITS * 10.0 ** -_decimals(figure) and not figure.is_estimate
        note = f"Does not reproduce. {figure.if_off}".strip() if is_off else figure.note
        sheet.put(row, 13, note, "warning" if is_off and not figure.if_off else "note", indent=1)


def _decimals(figure: Figure) -> int:
    return len(figure.printed.partition(".")[2])


def _digits(figure: Figure) -> str:
    return "0." + "0" * _decimals(figure)
