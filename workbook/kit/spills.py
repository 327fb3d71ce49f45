"""Results of several cells: one dynamic array formula, with a stored value in each cell that it fills."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from workbook.kit import look
from workbook.kit.formulas import Constant, Ref
from workbook.kit.look import PRICE, Style
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet


def spill(
    sheet: Sheet,
    first: Cell,
    formula: Ref,
    digits: Sequence[str] = (PRICE,),
    *,
    has_header: bool = False,
    digits_by_label: Mapping[str, str] | None = None,
) -> Block:
    """Writes a formula whose result fills a block, from this cell at its top left.

    `digits` has a number format for each column, and its last serves any further columns. A row whose first cell is in
    `digits_by_label` takes that format instead.
    """
    block = Block(first, formula.value)
    digits_by_label = digits_by_label or {}
    last_filled_row = next(row for row in reversed(block.values) if row[0] != "")
    for down, row in enumerate(block.values):
        row_style = look.HEADER if has_header and down == 0 else look.RESULT
        row_digits = digits_by_label.get(row[0])
        for across, value in enumerate(row):
            cell = first.down(down).right(across)
            style = _aligned(row_style, sample=last_filled_row[across], is_first_column=across == 0)
            cell_digits = row_digits or digits[min(across, len(digits) - 1)]
            if cell == first:
                cell_format = sheet.format(style, cell_digits)
                sheet.worksheet.write_dynamic_array_formula(*first, *block.last, f"={formula.text}", cell_format, value)
            else:
                sheet.put(cell, value, style, cell_digits)
    return block


def _aligned(style: Style, sample: Constant, is_first_column: bool) -> Style:
    """The style for the column that holds this sample. Words go to the left, indented from any column before them."""
    if isinstance(sample, str) and sample:
        return style._replace(align="left", indent=0 if is_first_column else 1)
    return style


class Room(NamedTuple):
    """The space that is kept for a result whose size follows its inputs."""

    rows: int  # below any header
    columns: int | None = None  # if given, the columns are made up too, and an error in one cell is shown as a blank
    count_at: Cell | None = None  # where the result's count of rows goes, if not just below the room


class PaddedSpill(NamedTuple):
    """A result as it has been written in its room."""

    block: Block  # all the room, with any header
    row_count: Ref  # the cell that says how many rows the result has

    def below(self, gap: int = 0) -> Cell:
        """The cell under the room and the row for its count, after `gap` empty rows."""
        return self.block.below(gap).down()


def padded_spill(
    sheet: Sheet,
    first: Cell,
    formula: Ref,
    room: Room,
    digits: Sequence[str] = (PRICE,),
    *,
    has_header: bool = False,
    digits_by_label: Mapping[str, str] | None = None,
) -> PaddedSpill:
    """Spills a result whose size follows its inputs, with blanks added so that it always fills its room.

    Calc, and Excel up to 2019, keep an array at its stored size: they would cut a longer result and fill out a shorter
    one with #N/A. So the count of rows is shown too, and beside it a warning for when they do not fit.
    """
    below_room = first.down(1 + room.rows if has_header else room.rows)
    count = _put_count(sheet, room.count_at or below_room, formula, room, has_header)
    padded = _padded(formula, count, room, has_header)
    block = spill(sheet, first, padded, digits, has_header=has_header, digits_by_label=digits_by_label)
    return PaddedSpill(block, count)


def _put_count(sheet: Sheet, cell: Cell, table: Ref, room: Room, has_header: bool) -> Ref:
    """Writes a table's count of rows below any header, with a warning if they do not fit. Returns the count's cell."""
    rows = Ref(f"ROWS({table.text})", len(table.value))
    if has_header:
        rows = Ref(f"{rows.text}-1", rows.value - 1)
    count = sheet.put(cell, rows, look.NOTE._replace(align="left"), '0" rows"')
    warning = f'IF(ISERROR({count.text}),"",IF({count.text}>{room.rows},"Only the first {room.rows} are shown.",""))'
    sheet.put(cell.right(), Ref(warning, ""), look.WARNING)
    return count


def _padded(table: Ref, count: Ref, room: Room, has_header: bool) -> Ref:
    """The formula that gives a table of `count` rows at the size of its room, with "" in the cells that are over."""
    first_row_number = 0 if has_header else 1  # a header is row 0
    row_numbers = ";".join(map(str, range(first_row_number, room.rows + 1)))
    is_in_table = f"{{{row_numbers}}}<={count.text}"
    if room.columns:
        row_of_ones = ",".join("1" * room.columns)
        widened = f'IFERROR(IF(({is_in_table})*{{{row_of_ones}}},{table.text}),"")'
        is_refused = f"{count.text}={first_row_number}"  # to Calc, an error is a table of one row
        text = f'IF({is_refused},{table.text},IF({is_in_table},{widened},""))'
    else:
        text = f'IF({is_in_table},{table.text},"")'

    width = room.columns or len(table.value[0])
    widened_rows = [row + [""] * (width - len(row)) for row in table.value]
    blank_rows = [[""] * width] * (room.rows - count.value)
    return Ref(text, widened_rows + blank_rows)
