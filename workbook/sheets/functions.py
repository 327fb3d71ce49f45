"""The Functions sheet: the help for every function and its arguments."""

from workbook.kit import look
from workbook.kit.look import Style
from workbook.kit.places import Cell
from workbook.kit.sheet import Sheet
from xlasian.calling import wizard
from xlasian.calling.catalog import DEFINITIONS, WHY

NAME = "Functions"
ABOUT = 'Every function and its arguments. [x] is optional: omitted, a blank cell and "" all mean the default.'
_HELP_WIDTH = 125  # characters
_LINE_HEIGHT = 15  # points


def fill(sheet: Sheet) -> None:
    """Writes a row for each function, and under it a row for each of its arguments."""
    cell = sheet.add_columns(20, _HELP_WIDTH)
    sheet.print_on_several_pages()
    for function in wizard.all_help():
        _put_help(sheet, cell, function.name, function.summary, look.HEADER)
        for argument, text in function.arguments.items():
            cell = cell.down()
            label = f"[{argument}]" if _is_optional(function.name, argument) else argument
            _put_help(sheet, cell, label, text, look.TEXT)
        cell = cell.down(2)  # past an empty row


def _is_optional(function: str, argument: str) -> bool:
    """Whether an argument may be left out. ASIAN_WHY has no definition, and its one argument may be."""
    return function == WHY or DEFINITIONS[function].parameter(argument).optional


def _put_help(sheet: Sheet, cell: Cell, label: str, text: str, style: Style) -> None:
    """Writes a label with its help beside it, in a row that is tall enough for the help."""
    style = style._replace(align="left", valign="top")
    sheet.put(cell, label, style)
    sheet.put(cell.right(), text, style._replace(text_wrap=True))
    lines = 1 + len(text) // _HELP_WIDTH
    sheet.worksheet.set_row(cell.row, _LINE_HEIGHT * lines)
