"""What was understood of a deal, in plain words. The text for its period, legs and quote is read back as the same."""

from xlasian.calling.results import Table, TableCell
from xlasian.core.dates import to_date
from xlasian.desk.apo import apo_reports
from xlasian.desk.conventions.terms import Averaged
from xlasian.desk.deal import deal_trade, period_grammar
from xlasian.desk.deal.deal_pricing import Deal
from xlasian.desk.deal.structures import SOUGHT, Structure
from xlasian.desk.deal.tranches import all_days
from xlasian.desk.quotes.quote_table import QuoteTable

_WHAT_ROWS_ARE = {
    Averaged.FUTURES: "the prices of futures contracts",
    Averaged.INDEX: "swap prices, fixed days included",
    Averaged.SPOT: "forwards by date",
}


def table(deal: Deal) -> Table:
    """A row of label and words for each of the deal's terms."""
    rows: dict[str, TableCell] = {
        "market": deal.terms.name or "your own terms",
        "period": period_grammar.in_words(deal.inputs.period),
        "legs": legs_in_words(deal.structure, deal.swap_price),
        "quote": _quote(deal),
        "options": _options(deal),
        "size": _size(deal),
        "forward": _forward(deal),
        "swap price": deal.swap_price if deal.tranches else None,
    }
    return apo_reports.with_doubts(rows)


def legs_in_words(structure: Structure, swap_price: float) -> str:
    """Each leg with its side and its strike as a price, and then what the broker said beside them."""
    parts = []
    for term in structure.terms:
        if SOUGHT in term.strikes:  # its name sets the limits of the search, so it keeps that
            strikes = term.strikes_in_words(swap_price, digits=15)
            parts.append(_sized(term.quantity, f"{strikes} {term.shape.name}"))
        else:
            legs = deal_trade.legs_of(Structure([term]), swap_price)
            parts += [_sized(leg.quantity, f"{leg.strike:.15g} {leg.kind}") for leg in legs]
    if structure.reference is not None:
        parts.append(f"ref {structure.reference:.15g}")
    if structure.delta is not None:
        parts.append(f"{100 * structure.delta:.15g}% delta")
    if structure.is_costless:
        parts.append("costless")
    return ", ".join(parts)


def _sized(quantity: float, what: str) -> str:
    side = "sell" if quantity < 0 else "buy"
    return f"{side} {what}" if abs(quantity) == 1 else f"{side} {abs(quantity):.15g} of {what}"


def _quote(deal: Deal) -> str | None:
    """The quote in full, for the legs as they are written."""
    return str(deal.quote) if deal.quote else None


def _options(deal: Deal) -> str:
    """How many averages are still to pay, and on which days they fix."""
    if not deal.tranches:
        return "all are paid"
    days = all_days(deal.tranches)
    count = len(deal.tranches)
    averages = "1 average" if count == 1 else f"{count} averages, each paid on its own"
    fixed_count = len(days) - len(deal.open_days)
    return f"{averages}; fixings from {to_date(days[0])} to {to_date(days[-1])}; {fixed_count} of {len(days)} fixed"


def _size(deal: Deal) -> str:
    """The lots that are still to pay."""
    lots = deal.deal_market.lots
    side = "sold" if lots < 0 else "bought"
    return f"{side} {abs(lots):,.10g} in all, in lots of {deal.terms.lot:,.10g}"


def _forward(deal: Deal) -> str:
    """What `forward` is taken to be."""
    if isinstance(deal.inputs.forward, QuoteTable):
        meaning = _WHAT_ROWS_ARE[deal.terms.averages]
    else:
        meaning = "the swap price, fixed days included" if deal.inputs.q is None else "today's spot"
    return meaning if deal.inputs.swap is None else f"{meaning}; shifted to the reference price"
