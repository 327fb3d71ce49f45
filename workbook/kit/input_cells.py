"""The cells and ranges that a user may change. Each has a name in the workbook, by which formulas refer to it."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from workbook.kit import look
from workbook.kit.formulas import Constant, Ref
from workbook.kit.look import GENERAL, MONTH
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet

ConstantRows = Sequence[Sequence[Constant]]


class Input(NamedTuple):
    """One labelled cell for the user to fill."""

    name: str  # of the argument that it is for
    label: str
    value: Constant
    digits: str = GENERAL
    choices: Sequence[str] = ()
    is_open: bool = False  # whether anything besides the choices may be typed


class InputList(NamedTuple):
    """Inputs as they have been written, one below another."""

    terms: dict[str, Ref]  # each one's cell, by the name of its argument
    labels: Block


def input_list(sheet: Sheet, first: Cell, prefix: str, inputs: Sequence[Input]) -> InputList:
    """Writes each input's label, and to its right its cell, which is named as in prefix_sigma."""
    terms = {}
    for down, term in enumerate(inputs):
        label_cell = first.down(down)
        value_cell = label_cell.right()
        sheet.put(label_cell, term.label)
        sheet.put(value_cell, term.value, look.INPUT, term.digits)
        drop_down(sheet, value_cell, term.choices, term.is_open)
        named = _define_name(sheet, f"{prefix}_{term.name}", Block(value_cell, [[term.value]]))
        terms[term.name] = Ref(named.name, term.value)
    return InputList(terms, labels=Block(first, [[term.label] for term in inputs]))


def drop_down(sheet: Sheet, cell: Cell, choices: Sequence[str], is_open: bool = False) -> None:
    """Gives a cell a drop-down list, if there are choices. Unless it `is_open`, the cell takes nothing else."""
    if choices:
        rule = {"validate": "list", "source": list(choices), "show_error": not is_open}
        sheet.worksheet.data_validation(*cell, *cell, rule)


def input_column(sheet: Sheet, first: Cell, name: str, values: Sequence[Constant], digits: str) -> Block:
    """Writes a named column of inputs."""
    return _define_name(sheet, name, sheet.put_column(first, values, look.INPUT, digits))


def input_range(
    sheet: Sheet, first: Cell, name: str, rows: ConstantRows, digits: Sequence[str], room: int = 0
) -> Block:
    """Writes a named range of inputs, with a number format for each column, and blank rows to make up its `room`."""
    return _define_name(sheet, name, _put_inputs(sheet, first, rows, digits, room))


def input_table(sheet: Sheet, first: Cell, name: str, columns: dict[str, str], rows: ConstantRows, room: int) -> Block:
    """Writes a named range of inputs that includes its header, by which a function reads it.

    `columns` has each heading with its number format, and there is `room` for so many rows below the header.
    """
    header = list(columns)
    first_input, *_ = sheet.header(first, header)
    body = _put_inputs(sheet, first_input, rows, list(columns.values()), room)
    return _define_name(sheet, name, Block(first, [header, *body.values]))


def input_grid(
    sheet: Sheet, first: Cell, name: str, header: Sequence[Constant], rows: ConstantRows, digits: Sequence[str]
) -> Block:
    """Writes a named range of inputs whose first row is a header that the user may change too."""
    header_block = sheet.put_rows(first, [header], look.RANGE_HEADER)
    body = _put_inputs(sheet, header_block.below(), rows, digits)
    return _define_name(sheet, name, Block(first, header_block.values + body.values))


def show_firsts_as_months(sheet: Sheet, dates: Block) -> None:
    """Makes a column of dates show any 1st as its month."""
    rule = {
        "type": "formula",
        "criteria": f"=DAY({dates.first.address})=1",
        "format": sheet.book.add_format({"num_format": MONTH}),
    }
    sheet.worksheet.conditional_format(*dates.first, *dates.last, rule)


def _put_inputs(sheet: Sheet, first: Cell, rows: ConstantRows, digits: Sequence[str], room: int = 0) -> Block:
    """Writes rows of inputs, with a number format for each column, and blank rows to make up the `room`."""
    blank_rows = [[None] * len(digits)] * (room - len(rows))
    values = [list(row) for row in [*rows, *blank_rows]]
    for down, row in enumerate(values):
        for across, value in enumerate(row):
            sheet.put(first.down(down).right(across), value, look.INPUT, digits[across])
    return Block(first, values)


def _define_name(sheet: Sheet, name: str, block: Block) -> Block:
    """Gives a block a name in the workbook, and returns it with that name."""
    sheet.book.define_name(name, f"={quote_sheetname(sheet.name)}!{xl_range_abs(*block.first, *block.last)}")
    return block._replace(name=name)
