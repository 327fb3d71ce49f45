"""Places on a sheet. Each is reached from another, so that a row added to one block moves all that follows it."""

from typing import NamedTuple

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from workbook.kit.formulas import Ref
from xlasian.inputs import Rows


class Cell(NamedTuple):
    """The place of one cell."""

    row: int  # from 0, as is the column
    column: int

    @property
    def address(self) -> str:
        """The cell as a formula names it, such as B7."""
        return xl_rowcol_to_cell(self.row, self.column)

    def down(self, rows: int = 1) -> "Cell":
        return Cell(self.row + rows, self.column)

    def up(self) -> "Cell":
        return Cell(self.row - 1, self.column)

    def right(self, columns: int = 1) -> "Cell":
        return Cell(self.row, self.column + columns)

    def left(self) -> "Cell":
        return Cell(self.row, self.column - 1)

    def level_with(self, *cells: "Cell") -> "Cell":
        """The cell of this column that is level with the lowest of these."""
        return Cell(max(cell.row for cell in cells), self.column)


class Block(NamedTuple):
    """A rectangle of cells, with the values that they hold."""

    first: Cell  # at the top left
    values: Rows
    name: str = ""  # if the workbook has one for it

    @property
    def height(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        return len(self.values[0])

    @property
    def last(self) -> Cell:
        """The cell at the bottom right."""
        return self.first.down(self.height - 1).right(self.width - 1)

    def below(self, gap: int = 0) -> Cell:
        """The cell under the block's first column, after `gap` empty rows."""
        return self.first.down(self.height + gap)

    def beside(self, gap: int = 0) -> Cell:
        """The cell to the right of the block's first row, after `gap` empty columns."""
        return self.first.right(self.width + gap)

    @property
    def ref(self) -> Ref:
        """The whole block, for a formula: by its name if it has one, or else by its address."""
        return Ref(self.name or xl_range(*self.first, *self.last), self.values)

    @property
    def cell_refs(self) -> list[Ref]:
        """Each cell of the block, for a formula, row by row."""
        return [
            Ref(self.first.down(down).right(across).address, value)
            for down, row in enumerate(self.values)
            for across, value in enumerate(row)
        ]

    @property
    def columns(self) -> list["Block"]:
        """Each column, as a block of its own."""
        return [self._columns(position, position) for position in range(self.width)]

    def without_first_row(self) -> "Block":
        return Block(self.first.down(), self.values[1:])

    def under(self, heading: str, through: str | None = None) -> "Block":
        """The cells under a heading in the block's first row; or under those from it `through` a later one."""
        header = self.values[0]
        return self.without_first_row()._columns(header.index(heading), header.index(through or heading))

    def _columns(self, first: int, last: int) -> "Block":
        return Block(self.first.right(first), [row[first : last + 1] for row in self.values])
