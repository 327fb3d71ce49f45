from workbook.kit import Sheet
from xlasian.calling import wizard
from xlasian.calling.catalog import DEFINITIONS, WHY

NAME = "Functions"
ABOUT = 'Every function and its arguments. [x] is optional: omitted, a blank cell and "" all mean the default.'
_WIDTH = 125


def fill(sheet: Sheet) -> None:
    sheet.widths(20, _WIDTH, first=1)
    sheet.cells.fit_to_pages(1, 0)
    entries = [
        (name, each.summary, {f"[{one.name}]" if one.optional else one.name: one.help for one in each.parameters})
        for name, each in DEFINITIONS.items()
    ]
    row = 3
    why = wizard.help_for(WHY)
    for name, summary, arguments in [*entries, (why.name, why.summary, {"[cell]": why.arguments["cell"]})]:
        for label, text in {name: summary, **arguments}.items():
            style = "header" if label == name else "text"
            sheet.put(row, 1, label, style, align="left", valign="top")
            sheet.put(row, 2, text, style, align="left", valign="top", text_wrap=True)
            sheet.cells.set_row(row, 15 * (1 + len(text) // _WIDTH))
            row += 1
        row += 1
