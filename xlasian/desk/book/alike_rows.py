"""Rows with dates that differ only in their strike, type and vol, as most of a large book's do. The first is planned in
full, and the others from it, in half the time."""

from collections.abc import Hashable, Mapping
from operator import itemgetter

from xlasian.desk.apo import apo_valuation
from xlasian.desk.book.dated_rows import OWN_ARGUMENTS, PlannedDatedRow
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import ASIAN_APO, ASIAN_PRICE, REMEMBERED_CELLS, ArgumentColumns
from xlasian.desk.quotes.smiles import Smiles
from xlasian.inputs import notes

_SHARED = {*ASIAN_APO.positions, *ASIAN_PRICE.positions, "expiry_date", "underlying"} - {*OWN_ARGUMENTS}


class AlikeRows:
    """The rows of one table that others may be planned from."""

    def __init__(self, columns: Mapping[str, int]) -> None:
        shared_places = [place for name, place in columns.items() if name in _SHARED]
        self._shared_cells = itemgetter(*shared_places) if len(shared_places) > 1 else None
        self._own_arguments = ArgumentColumns(
            ASIAN_APO, {name: columns[name] for name in OWN_ARGUMENTS if name in columns}
        )
        self._kept: dict[Hashable, PlannedDatedRow] = {}

    def key(self, row: BookRow) -> Hashable:
        """What a row has in common with those that are like it; None if it can be like none."""
        if self._shared_cells is None or row.strike is None:
            return None
        cells = self._shared_cells(row.cells)
        types = tuple(map(type, cells))  # since 1 equals TRUE, and a date equals the month that it is shown as
        key = cells, types, row.sigma is None
        try:
            hash(key)
        except TypeError:  # a list, from Python
            return None
        return key

    def keep(self, key: Hashable, planned: PlannedDatedRow) -> None:
        """Keeps a row that was planned in full, unless it is doubted or its vols depend on its strike."""
        if key is not None and not notes.doubts() and not isinstance(planned.terms.market.sigma, Smiles):
            if len(self._kept) >= REMEMBERED_CELLS:
                self._kept.clear()
            self._kept[key] = planned

    def planned(self, key: Hashable, row: BookRow) -> PlannedDatedRow | None:
        """The row as planned from one that is like it; None if none is kept."""
        like = self._kept.get(key)
        if like is None:
            return None
        own = self._own_arguments.read(row)
        if (own["sigma"] is None) != (row.sigma is None):  # an empty list
            return None
        valuation = apo_valuation.restruck(
            like.valuation, own["K"], own["call_put"], own["sigma"], like.terms.market.roll
        )
        return PlannedDatedRow(like.terms, valuation, own)
