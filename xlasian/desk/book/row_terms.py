"""What was understood of each row of a book, in plain words."""

from collections.abc import Sequence
from typing import NamedTuple

from xlasian.calling.results import Table, TableCell
from xlasian.core.option import StrikeKind
from xlasian.desk.book import results
from xlasian.desk.book.results import FailedRow, RowLabel
from xlasian.desk.book.trades import BookTrade
from xlasian.desk.book.understood import UnderstoodRow
from xlasian.desk.deal import deal_terms, period_grammar
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.desk.quotes.smiles import Smiles
from xlasian.inputs.notes import Doubt

_TERMS = ["side", "size", "market", "period", "legs", "forward", "vol", "rate"]
_CHOICES = "style", "average", "model"  # which are named if the row gives them


class DescribedRow(NamedTuple):
    """A row that was understood."""

    label: RowLabel
    terms: Sequence[TableCell]  # under _TERMS
    doubts: Sequence[Doubt]

    @property
    def is_plain(self) -> bool:
        return not self.doubts

    def status(self) -> str:
        return results.status(self.doubts)


RowTerms = DescribedRow | FailedRow


def table(rows: Sequence[RowTerms]) -> Table:
    """A row of terms for each. One that was refused has only its reason."""
    blanks = [None] * len(_TERMS)
    cells = [[row.label, *(blanks if isinstance(row, FailedRow) else row.terms), row.status()] for row in rows]
    return Table(["id", *_TERMS, "status"], cells)


def of(trade: BookTrade | FailedRow) -> RowTerms:
    """A trade's terms; or, for a row that was refused, that row."""
    if isinstance(trade, FailedRow):
        return trade
    understood = trade.understood
    side = "sell" if understood.holding.is_sold else "buy"
    rate = understood.planned.arguments()["r"]
    assert isinstance(rate, float)
    terms = _size(understood), _market(understood), _period(understood), _legs(trade)
    return DescribedRow(trade.label, [side, *terms, _forward(understood), _vol(trade), rate], trade.doubts)


def _size(understood: UnderstoodRow) -> str:
    """The units that are still to pay, and what the row gave for them."""
    units, size = understood.holding
    in_all = f"{abs(units):,.10g} {understood.unit.measure or 'units'}"
    if size is None:
        return f"{in_all}, as it gives no size"
    given = f"{abs(size.number):,.10g} {size.unit.in_words()}".strip()
    if size.is_repeated and not size.unit.every and len(understood.planned.periods().unpaid) > 1:
        given += " in each period"
    return in_all if abs(size.number) == abs(units) and not size.is_repeated else f"{in_all}, from {given}"


def _market(understood: UnderstoodRow) -> str:
    """A deal's market, or another row's underlying; and the unit that it is priced in."""
    row, market = understood.row, understood.market
    if row.is_deal() and market:
        name = market.name or "your own terms"
    else:
        name = f"{row.underlying or 'an option'}, on the row's own terms"
    return f"{name}, in {understood.unit}" if str(understood.unit) else name


def _period(understood: UnderstoodRow) -> str:
    """The periods, in words that are read back as the same; or, for a row with a spot, its times in years."""
    every, unpaid = understood.planned.periods()
    if every:
        paid_count = len(every) - len(unpaid)
        return period_grammar.in_words(every) + (f" ({paid_count} paid)" if paid_count else "")
    arguments = understood.planned.arguments()
    fixings = arguments["fixings"]
    if isinstance(fixings, float) and fixings.is_integer():
        how = f"{fixings:.0f} fixings" if fixings else "continuous"
    else:
        how = "continuous" if fixings is None else "listed fixings"
    return f"from {arguments['start']:.6g} to {arguments['T']:.6g} years, {how}"


def _legs(trade: BookTrade) -> str:
    """The legs of one that is bought, with their strikes in the unit that it is priced in."""
    row, planned = trade.understood.row, trade.understood.planned
    arguments = planned.arguments()
    if trade.deal:
        legs = deal_terms.legs_in_words(trade.deal.structure, planned.forward())
    else:
        [leg] = planned.legs()
        is_floating = arguments.get("strike_type") is StrikeKind.FLOATING
        legs = f"{'floating-strike' if is_floating else f'{leg.strike:.15g}'} {leg.kind}"
    if len(planned.legs()) == 1:
        legs = legs.removeprefix("buy ")  # which beside a side of sell would read as a contradiction
    choices = [str(arguments[name]) for name in _CHOICES if name in arguments and getattr(row, name) is not None]
    return f"{legs} ({', '.join(choices)})" if choices else legs


def _forward(understood: UnderstoodRow) -> str:
    """Its swap price or its spot, and where that came from."""
    row, planned = understood.row, understood.planned
    if row.spot is not None:
        return f"a spot of {planned.forward():.6g}, from the row"
    if not planned.periods().unpaid:
        return "none is needed"
    forward = planned.arguments()["forward"]
    source = forward.name if row.forward is None and isinstance(forward, QuoteTable) else "the row"
    which = "a swap price" if row.is_deal() or len(planned.periods().unpaid) == 1 else "a first swap price"
    return f"{which} of {planned.forward():.6g}, from {source}"


def _vol(trade: BookTrade) -> str:
    """Where its vol came from."""
    row, planned = trade.understood.row, trade.understood.planned
    sigma = planned.arguments()["sigma"]
    if trade.deal and not trade.deal.needs_vols:
        return "none is needed"
    if isinstance(sigma, float):
        return f"{sigma:.6g}, from the row"
    if isinstance(sigma, Smiles) and row.sigma is None:
        return f"a smile, from {sigma.name}"
    return "from the row" if row.sigma is not None or row.forward is not None else "beside the prices in curves"
