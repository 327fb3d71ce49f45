from workbook.kit import Ref, Sheet, call
from xlasian.setup import example

NAME = "Start"
ABOUT = "xlasian: Asian option prices in cells. All market data in this workbook is invented."
_STEPS = [
    "To check a broker's quote, begin with Deal. To learn the formulas, begin with Examples.",
    "Yellow cells are inputs. Change one and the formulas recalculate.",
    "Type =ASIAN_ in any cell for the functions; the fx button explains each argument.",
    "A column of strikes gives a column of prices in one call, which is quicker than a formula in each cell.",
    "If a cell shows an error, =ASIAN_WHY(that cell) gives the reason.",
    "LibreOffice Calc, and Excel up to 2019, do not spill: enter a table or a column of prices with Ctrl+Shift+Enter.",
    "Live cells need Excel for Windows or LibreOffice Calc, and once:  python -m xlasian install",
    "If they still do not calculate:  python -m xlasian doctor",
]


def fill(sheet: Sheet, contents: dict[str, str]) -> None:
    sheet.widths(20, 110, first=1)
    probe = call("ASIAN_TW", S=50, K=50, r=0.1, sigma=0.4, T=1)
    # NOW() makes this recalculate whenever anything does. Its stored value is what shows when nothing can.
    status = Ref(
        f'IF(ISNUMBER({probe.text}+NOW()),"{example.LIVE}",'
        '"Not live: run  python -m xlasian install  and, in Excel, enable macros.")',
        "Not live: these are stored values. In Excel for Windows, choose Enable Editing and Enable Content.",
    )
    _, top, column = example.STATUS
    sheet.put(top, column - 1, "Add-in", "heading")
    sheet.put(top, column, status, bold=True, bg_color="#FDE9D9")
    live = {"type": "text", "criteria": "begins with", "value": "Live"}
    green = sheet.book.add_format({"bg_color": "#D8EFD3"})
    sheet.cells.conditional_format(top, column, top, column, {**live, "format": green})
    sheet.header(5, 1, ["Sheet", "What it shows"], left=2)
    for row, (name, about) in enumerate(contents.items(), 6):
        sheet.link(row, 1, name, name)
        sheet.put(row, 2, about)
    sheet.put(7 + len(contents), 1, "How to use it", "heading")
    for row, step in enumerate(_STEPS, 8 + len(contents)):
        sheet.put(row, 1, step)
