"""Smiles as a screen lists them: read, checked against the market, and laid out for the open days."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.forwards import Hedge
from xlasian.core.kernels.smile_reading import Knots, SmileRows
from xlasian.core.smile import Axis, Smile
from xlasian.core.units import Array
from xlasian.desk.conventions.terms import Averaged, MarketTerms
from xlasian.desk.quotes import as_of, axes, by_label, lookups, models, percent_axes, quoted_rows, smile_tables, tenors
from xlasian.desk.quotes.as_of import DatedQuotes
from xlasian.desk.quotes.axes import UNSAID, Pillar, PointHeading
from xlasian.desk.quotes.labels import any_label
from xlasian.desk.quotes.percent_axes import PossibleShares
from xlasian.desk.quotes.quote_table import Label, QuoteTable, RowChecks, shown_label
from xlasian.desk.quotes.quoted_rows import QuotedRows
from xlasian.desk.quotes.smile_points import QuotedVol, vols_by_place
from xlasian.desk.quotes.tenors import Tenor
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, frames, notes
from xlasian.inputs.notes import Doubt

_ONE_FOR_ALL_DAYS = SmileRows(np.array([math.inf]), np.zeros(1, np.int64), is_interpolated=False, shift=0.0)
_LONE_LABELS = "", "none", "vol", "vols", "volatility", "sigma", "iv"  # on the only row, each of these means all
# Strikes that are all this many times above or below the forward are something else, or in other units.
_FAR_IF_UNSAID = 3
_FAR = 20  # if the table says that they are strikes
_USUAL_DELTAS = {10, 25, 50, 75, 90}
_LABEL_AND_POINT = 3  # cells of a quote, counting its point's heading


class Smiles(NamedTuple):
    """The smiles in one argument: one for all days, or one for each contract, month, date or tenor."""

    name: str  # of the argument
    axis: Axis
    knots: Knots
    labelled: QuoteTable | None  # the number of each label's smile, from 1; None if one is for all, or there are tenors
    undated: list[Label | Tenor]  # each smile's label, if any is a tenor, whose day depends on the value date
    largest: QuotedVol  # kept until the model is known, as only the lognormal limits a vol
    says_axis: bool  # whether the table says what its points are
    shares: PossibleShares | None  # if they are strikes that could be shares of the forward
    doubts: Sequence[Doubt] = ()  # to be raised if a price depends on the smiles

    def with_checks(self, checks: RowChecks) -> "Smiles":
        """The smiles with the months beside their labels, and with the doubts about any of their rows."""
        labelled = self.labelled and self.labelled.with_checks(RowChecks({}, checks.months))
        doubts = dict.fromkeys(doubt for of_label in checks.doubts.values() for doubt in of_label)
        return self._replace(labelled=labelled, doubts=list(doubts))

    @property
    def is_for_all_days(self) -> bool:
        return not self.labelled and not self.undated

    @property
    def is_flat(self) -> bool:
        """Whether each smile has only one point, so that its axis means nothing."""
        smile_count = len(self.knots.bounds) - 1
        return len(self.knots.places) <= smile_count


DatedVols = DatedQuotes[QuoteTable] | DatedQuotes[Smiles | None]


def vols(name: str, value: object) -> float | QuoteTable | Smiles | DatedVols | None:
    """Reads one vol, rows of label and vol, or smiles. Refuses smiles of several underlyings."""
    records = None if type(value) is float else smile_tables.records(name, value)
    if not records:
        return by_label.vols(name, value)
    if "underlying" in records.columns:
        underlyings = set(records.cells(records.columns["underlying"]))
        if len(underlyings) > 1:
            raise BadValue(f"{name} has smiles of several underlyings: give those of one")
    return of_rows(name, QuotedRows(quoted_rows.of_records(records, smile_tables.quotes(records))))


def of_rows(name: str, quoted: QuotedRows) -> Smiles | DatedQuotes[Smiles | None] | None:
    """Reads rows of label, heading, point and vol, which may say when they were taken."""
    return as_of.read(name, quoted.rows, _of_quotes, key_width=_LABEL_AND_POINT)


def are_several(value: object) -> bool:
    """Whether a range is a row or a column of vols, each for a price of its own. A frame whose one row is labelled all
    is a smile instead, and so are vols by tenor."""
    if not by_label.are_several(value) or smile_tables.is_indexed_by_tenor(value):
        return False
    is_smile = frames.is_frame(value) and frames.row_labels(value) == [smile_tables.ALL]
    return not is_smile


def _of_quotes(name: str, quotes: Rows) -> Smiles | None:
    """Reads rows of label, heading, point and vol. A label with no vol at all is as if it were not there."""
    if not quotes:
        return None
    columns = list(dict.fromkeys((heading, point) for _, heading, point, _ in quotes))
    pillars = dict(zip(columns, axes.pillars(name, columns), strict=True))
    by_row = _quotes_by_label(name, quotes, pillars)
    if not by_row:
        return None

    knots = _knots([vols_by_place(smile) for smile in by_row.values()])
    labels = [label for label in by_row if label is not None]
    fixed_labels = [label for label in labels if not isinstance(label, Tenor)]
    has_tenors = len(fixed_labels) < len(labels)
    every_quote = (quote for smile in by_row.values() for quote in smile.values())
    first_heading, first_point = columns[0]
    axis = pillars[first_heading, first_point].axis
    could_be_shares = axis is Axis.STRIKE and first_heading in (UNSAID, PointHeading.STRIKE_OR_PERCENT)
    return Smiles(
        name,
        axis=axis,
        knots=knots,
        labelled=_numbered(name, fixed_labels) if labels and not has_tenors else None,
        undated=labels if has_tenors else [],
        largest=max(every_quote, key=lambda quote: quote.vol),
        says_axis=first_heading != UNSAID,
        shares=percent_axes.possible_shares(knots) if could_be_shares else None,
    )


def _numbered(name: str, labels: list[Label]) -> QuoteTable:
    """The number of each label's smile, from 1."""
    return QuoteTable(name, labels, [float(number) for number in range(1, len(labels) + 1)])


def _quotes_by_label(
    name: str, quotes: Rows, pillars: dict[tuple[str, object], Pillar]
) -> dict[Label | Tenor | None, dict[Pillar, QuotedVol]]:
    """The vols that are filled in, by their row's label and their column's pillar. Refuses two for one pillar
    that differ. `pillars` are by heading and point."""
    label_cells = dict.fromkeys(cell for cell, _, _, vol in quotes if not inputs.is_no_price(vol))
    labels = _labels(name, list(label_cells))
    row_titles = {cell: _row_title(label) for cell, label in labels.items()}
    column_titles = {(heading, point): axes.shown(point) for heading, point in pillars}
    by_row: dict[Label | Tenor | None, dict[Pillar, QuotedVol]] = defaultdict(dict)
    for label_cell, heading, point, vol in quotes:
        if inputs.is_no_price(vol):
            continue
        where = f"{name} in row {row_titles[label_cell]}, column {column_titles[heading, point]}"
        smile = by_row[labels[label_cell]]
        pillar = pillars[heading, point]
        quote = QuotedVol(where, inputs.number(where, vol))
        kept = smile.setdefault(pillar, quote)
        if not kept.agrees_with(quote.vol):
            raise BadValue(
                f"{where} repeats a {pillar.axis.value}, with {kept.vol:.10g} and {quote.vol:.10g}, but one strike has "
                "one vol, for a call or a put: keep one, such as that of the option that is out of the money"
            )
    return by_row


def _row_title(label: Label | Tenor | None) -> str:
    """A row as a reason names it."""
    if label is None:
        return smile_tables.ALL
    return str(label) if isinstance(label, Tenor) else shown_label(label)


def _labels(name: str, cells: list[object]) -> dict[object, Label | Tenor | None]:
    """The label in each of these cells, or None for each if one smile is for all days. Refuses a mixture."""
    words = [inputs.squeeze(str(cell)) for cell in cells]
    is_lone_row = len(words) == 1 and words[0] in _LONE_LABELS
    if is_lone_row or set(words) == {smile_tables.ALL} or all(map(smile_tables.option_side, cells)):
        return dict.fromkeys(cells)
    if smile_tables.ALL in words:
        raise BadValue(f"{name} has a row for all, and other rows too: give one smile for all, or one for each")
    if any(map(inputs.is_blank, cells)):
        raise BadValue(f"{name} has a row with no label: enter its contract, month or date")
    return {cell: tenors.named(cell) or any_label(name, cell) for cell in cells}


def _knots(smiles: list[dict[float, float]]) -> Knots:
    """Smiles of vol by place, laid end to end, each with its places rising."""
    points = [point for smile in smiles for point in sorted(smile.items())]
    places, point_vols = np.array(points).T.copy()
    bounds = np.cumsum([0, *map(len, smiles)], dtype=np.int64)
    return Knots(bounds, places, point_vols)


def laid_out(smiles: Smiles, served: Sequence[Hedge], terms: MarketTerms, open_days: Array, today: int) -> Smile:
    """The smile that each open day reads, where `served` are the contracts or months that those days use."""
    rows = _ONE_FOR_ALL_DAYS
    if labelled := smiles.labelled or _dated(smiles, served, terms, today):
        # A smile's number is looked up as a vol would be.
        days, numbers, is_interpolated, _ = lookups.vol_table(labelled, served, terms, open_days, today)
        rows = SmileRows(days, numbers.astype(np.int64) - 1, is_interpolated, shift=0.0)
    axis = Axis.STRIKE if smiles.is_flat else smiles.axis
    return Smile(axis, smiles.knots, rows, smiles.name)


def _dated(smiles: Smiles, served: Sequence[Hedge], terms: MarketTerms, today: int) -> QuoteTable | None:
    """The number of each day's smile, with each tenor as its day; None if there is no tenor. Refuses two rows for one
    day, and tenors in a market that averages no spot."""
    if not smiles.undated:
        return None
    written_by_day: dict[Label, Label | Tenor] = {}
    for label in smiles.undated:
        if isinstance(label, Tenor) and terms.averages != Averaged.SPOT:
            raise _tenor_refusal(smiles.name, label, served, terms)
        day = label.day(today, terms.calendar) if isinstance(label, Tenor) else label
        if day in written_by_day:
            both = f"{_row_title(written_by_day[day])} and {_row_title(label)}"
            raise BadValue(f"{smiles.name} has two rows for {shown_label(day)}, {both}: keep one")
        written_by_day[day] = label
    return _numbered(smiles.name, list(written_by_day))


def _tenor_refusal(name: str, tenor: Tenor, served: Sequence[Hedge], terms: MarketTerms) -> BadValue:
    """The refusal of a tenor where vols are by contract or month, since it does not say which of them it is for."""
    if terms.averages == Averaged.INDEX:
        own_label = f"its month, such as {served[0].label}"
    elif terms.expiry:
        own_label = f"its contract, such as {served[0].label}"
    else:
        own_label = "its contract's last trading day"
    averaged = "an index" if terms.averages == Averaged.INDEX else "futures"
    return BadValue(
        f"{name} has a row for {tenor}, but tenors are for a spot, and this averages {averaged}: label each row with "
        f"{own_label}; or give one row, labelled all"
    )


def check_fits(smiles: Smiles, forward: float, normal: bool, *, are_used: bool = True) -> None:
    """Refuses smiles that do not fit the model, or whose strikes do not fit the level of the forwards. If a price
    depends on them, doubts strikes that could be shares of the forward, and raises their own doubts."""
    if are_used:
        for doubt in smiles.doubts:
            notes.doubt(*doubt)
    if normal:
        if smiles.axis is not Axis.STRIKE and not smiles.is_flat:
            raise BadValue(f"{smiles.name} is by {smiles.axis.value}, but under the normal model a smile is by strike")
        return
    models.check_vol(smiles.largest.where, smiles.largest.vol, normal)
    if smiles.axis is Axis.STRIKE and not smiles.is_flat:
        _check_strikes(smiles, forward)
        if smiles.shares and are_used:
            percent_axes.doubt(smiles.name, smiles.knots, smiles.shares, forward)


def _check_strikes(smiles: Smiles, forward: float) -> None:
    """Refuses strikes that are far from the forward; or, if nothing says that they are strikes, that look like
    percentages of it or like deltas."""
    strikes = set(smiles.knots.places.tolist())
    low, high = min(strikes), max(strikes)
    far = _FAR if smiles.says_axis else _FAR_IF_UNSAID
    is_near = low / far < forward < high * far
    is_far = low <= 0 or (forward > 0 and not is_near)
    are_percentages = 100 in strikes and not low <= forward <= high
    are_deltas = strikes >= _USUAL_DELTAS and high < 100
    is_ambiguous = not smiles.says_axis and (are_percentages or are_deltas)
    if is_far or is_ambiguous:
        raise OutOfRange(
            f"{smiles.name} has strikes from {low:g} to {high:g}, but the forward is {forward:.6g}, so they could be "
            "something else: check their units, and put strike, moneyness or call delta in the corner"
        )
