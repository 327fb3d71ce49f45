"""What a definition returns: a number, or a table."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from xlasian import inputs
from xlasian.errors import OutOfRange

if TYPE_CHECKING:
    from pandas import DataFrame


class Table(NamedTuple):
    """A result of several cells, in which "" is a blank. Python gets it as a DataFrame."""

    columns: list[Any]
    rows: inputs.Rows
    header: bool = True  # whether the cells show `columns`

    def cells(self) -> inputs.Rows:
        return [self.columns, *self.rows] if self.header else self.rows

    def frame(self) -> "DataFrame":
        """Indexed by the first column, unless that is all of it, or the table is one row of numbers."""
        from pandas import DataFrame

        frame = DataFrame([[None if cell == "" else cell for cell in row] for row in self.rows], columns=self.columns)
        if len(self.columns) == 1:
            return frame
        return frame.set_index(self.columns[0]) if self.header or not isinstance(self.rows[0][0], float) else frame


def labelled(values: Mapping[str, Any]) -> Table:
    """Rows of label and value."""
    return Table(["measure", "value"], [list(pair) for pair in values.items()], header=False)


def checked(result: Any) -> Any:
    """No NaN or infinity gets past this."""
    if isinstance(result, Table):
        finite = all(math.isfinite(cell) for row in result.rows for cell in row if isinstance(cell, float))
    else:
        finite = not isinstance(result, float) or math.isfinite(result)
    if not finite:
        raise OutOfRange("the price overflows at these inputs: check the sizes of S, K, sigma and T")
    return result
