"""What a definition gives: a number, or a table. Here alone a blank becomes "" and an error becomes its text."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from xlasian.errors import AsianError, OutOfRange

if TYPE_CHECKING:
    from pandas import DataFrame

ShownCell = float | str | date  # what a host can show
TableCell = ShownCell | AsianError | None  # None is a blank, and an error spoils only its own cell


class Table(NamedTuple):
    """A result of several cells. Python gets it as a DataFrame."""

    columns: Sequence[ShownCell]
    rows: Sequence[Sequence[TableCell]]
    header: bool = True  # whether the cells show `columns`

    def cells(self) -> list[list[ShownCell]]:
        """The rows that a formula spills."""
        body = [[cell if type(cell) is float else shown_cell(cell) for cell in row] for row in self.rows]
        return [list(self.columns), *body] if self.header else body

    def frame(self) -> "DataFrame":
        """The table indexed by its first column, unless that is all of it, or it is one row of numbers."""
        from pandas import DataFrame

        shown_rows = (map(shown_cell, row) for row in self.rows)
        body = [[None if cell == "" else cell for cell in row] for row in shown_rows]
        frame = DataFrame(body, columns=list(self.columns))
        has_labels = self.header or not isinstance(self.rows[0][0], float)
        return frame.set_index(self.columns[0]) if has_labels and len(self.columns) > 1 else frame


def shown_cell(cell: TableCell) -> ShownCell:
    """A table's cell as a host shows it: a blank as "", an error as its code and reason, an enum as its word."""
    if cell is None:
        return ""
    if isinstance(cell, AsianError):
        return cell.text
    return str(cell) if isinstance(cell, str) else cell


def labelled(values: Mapping[str, TableCell]) -> Table:
    """A table with a row of label and value for each."""
    return Table(["measure", "value"], list(values.items()), header=False)


Checked = TypeVar("Checked", bound=float | Table)


def checked(result: Checked) -> Checked:
    """The result itself. Refuses one that holds NaN or an infinity."""
    if isinstance(result, Table):
        numbers = [cell for row in result.rows for cell in row if isinstance(cell, float)]
        is_finite = all(map(math.isfinite, numbers))
    else:
        is_finite = math.isfinite(result)
    if not is_finite:
        raise OutOfRange("the price overflows at these inputs: check the sizes of S, K, sigma and T")
    return result
