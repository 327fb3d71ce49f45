"""The Start sheet: whether the add-in is live, a link to each sheet, and how to use the workbook."""

from workbook.kit import look
from workbook.kit.formulas import Ref, call
from workbook.kit.look import PALE_GREEN, PALE_ORANGE
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from xlasian.setup import example

NAME = "Start"
ABOUT = "xlasian: Asian option prices in cells. All market data in this workbook is invented."
_ADVICE = [
    "To check a broker's quote, begin with Deal. To learn the formulas, begin with Examples.",
    "Yellow cells are inputs. Change one and the formulas recalculate.",
    "Type =ASIAN_ in any cell for the functions; the fx button explains each argument.",
    "A column of strikes gives a column of prices in one call, which is quicker than a formula in each cell.",
    "If a cell shows an error, =ASIAN_WHY(that cell) gives the reason.",
    "LibreOffice Calc, and Excel up to 2019, do not spill: enter a table or a column of prices with Ctrl+Shift+Enter.",
    "Live cells need Excel for Windows or LibreOffice Calc, and once:  python -m xlasian install",
    "If they still do not calculate:  python -m xlasian doctor",
]
_STATUS = Cell(example.STATUS.row, example.STATUS.column)  # where `xlasian doctor` looks for it
_START_OF_SHEET = Cell(row=0, column=0)


def fill(sheet: Sheet, contents: dict[str, str]) -> None:
    """Writes the sheet. `contents` has the line about each other sheet, by its name."""
    sheet.add_columns(20, 110)
    below_status = sheet.heading(_STATUS.left(), "Add-in")
    _put_status(sheet)

    link_cell, _ = sheet.header(below_status.down(), ["Sheet", "What it shows"], text_columns=2)
    for name, about in contents.items():
        sheet.link(link_cell, name, name, _START_OF_SHEET)
        sheet.put(link_cell.right(), about)
        link_cell = link_cell.down()

    sheet.put_column(sheet.heading(link_cell.down(), "How to use it"), _ADVICE)


def _put_status(sheet: Sheet) -> None:
    """Writes the cell that says whether the formulas calculate, and turns green if they do."""
    probe = call("ASIAN_TW", S=50, K=50, r=0.1, sigma=0.4, T=1)
    # NOW() makes this recalculate whenever anything does. Its stored value is what shows when nothing can.
    status = Ref(
        f'IF(ISNUMBER({probe.text}+NOW()),"{example.LIVE}",'
        '"Not live: run  python -m xlasian install  and, in Excel, enable macros.")',
        "Not live: these are stored values. In Excel for Windows, choose Enable Editing and Enable Content.",
    )
    sheet.put(_STATUS, status, look.TEXT._replace(bold=True, bg_color=PALE_ORANGE))
    sheet.highlight(_STATUS, {"type": "text", "criteria": "begins with", "value": "Live"}, PALE_GREEN)
