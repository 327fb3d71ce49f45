"""The doubts of the columns that are not read.

Give any heading a meaningless name, and each row must keep its value, be doubted by that name, or be refused. So a
column is judged by what it holds. Its heading can only say that it is a desk's own, which spares its numbers and its
vaguer words; or that it matters, whatever it holds.
"""

from xlasian import inputs
from xlasian.desk.book import unread_headings
from xlasian.desk.book.cell_contents import unit_in_sentence
from xlasian.desk.book.suspicions import RowJudge
from xlasian.desk.book.understood import UnderstoodRow
from xlasian.desk.book.unread_cells import UnreadColumn
from xlasian.inputs import notes
from xlasian.inputs.table import Records


class UnreadColumns:
    """Doubts one table's rows for what its other columns hold, and for any unit in its titles and footnotes."""

    def __init__(self, trades: Records) -> None:
        self._trades = trades
        self._columns = [UnreadColumn(trades, place) for place in trades.unread()]
        # These two are read, but may describe the trade too. A deal has read its legs.
        self._described = {
            name: UnreadColumn(trades, place)
            for name in ("underlying", "legs")
            if (place := trades.columns.get(name)) is not None
            and unread_headings.is_of_descriptions(trades.header[place])
        }
        self._captions = {text: unit for text in trades.captions if (unit := unit_in_sentence(text))}
        self.are_any = bool(self._columns or self._described or self._captions)

    def doubt(self, understood: UnderstoodRow) -> None:
        """Raises a doubt for each of the row's cells that is not read, and could change its value."""
        row = understood.row
        judge = RowJudge(understood, gives=lambda name: self._trades.cell(row.cells, name) is not None)
        for column in self._columns if row.is_deal() else (*self._columns, *self._described.values()):
            cell = row.cells[column.place]
            if cell is not None and (suspicion := column.suspicion(cell, judge)):
                ways = f"{suspicion.names}, or else ignore" if suspicion.names else "ignore"
                remedy = ", or ".join(filter(None, (suspicion.remedy, f"in columns call it {ways}")))
                notes.doubt(
                    f"{column.title} is {inputs.shown(cell)}, which is not read but may be {suspicion.what}", remedy
                )
        for text, unit in self._captions.items():
            if suspicion := judge.of_caption(unit):
                evidence = f"the table says {inputs.shown(text)}, which is not read but may be {suspicion.what}"
                notes.doubt(evidence, "put that unit in the heading of its column, or take those words out")
