"""A deal laid out for a trader: its report, its legs, its months, its hedge and its fixings."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from xlasian.calling.results import Table, TableCell, labelled
from xlasian.core.dates import to_date
from xlasian.desk.apo import apo_reports
from xlasian.desk.deal import deal_trade as trades
from xlasian.desk.deal.deal_pricing import Deal, TwoWay
from xlasian.errors import AsianError
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.quote_check import QuoteCheck, vol_of
from xlasian.pricers.valuation import PlannedLeg, Valuation

_SAME = 1e-9  # of the swap price: a quote so near the fair value is that value
_RISKS = "premium", "delta", "vega"


def report(deal: Deal) -> Table:
    """The fair value, the verdict on the quote, the implied vol and the risks. With no vol given, all from `value` on
    is at the implied one."""
    quote = deal.quote
    is_marked = deal.has_vols or not deal.needs_vols
    marked: Valuation | AsianError = deal.valuation
    implied_vol: TableCell = None
    vol_points: TableCell = None
    if quote:
        check = QuoteCheck(deal.valuation, quote.middle, nearest=deal.has_vols, searches=2)
        vol_points = deal.lacks_implied_vol() or check.vol_points()
        implied_vol = deal.lacks_implied_vol() or vol_of(check.flat())
        marked = marked if is_marked else check.at_quote()
    price, risks = _price_and_risks(deal, marked)
    fair = price if is_marked else None
    return labelled(
        {
            "fair value": fair,
            **({"strike": deal.strike} if deal.legs.is_open else {}),
            "quote - fair": quote.middle - fair if quote and fair is not None else None,
            "verdict": _verdict(quote, fair, deal.swap_price) if quote and fair is not None else None,
            "implied vol": implied_vol,
            "vol points": vol_points if deal.has_vols else None,
            "swap price": deal.swap_price if deal.setting.tranches else None,
            **risks,
            **({"arbitrage": fault} if (fault := deal.arbitrage()) else {}),
        }
    )


def _price_and_risks(deal: Deal, valuation: Valuation | AsianError) -> tuple[float | None, dict[str, TableCell]]:
    """The premium, and the rows from `value` to `overnight`. A refusal stands in each of those rows."""
    if isinstance(valuation, AsianError):
        return None, dict.fromkeys(("value", *Greeks._fields[1:], "overnight"), valuation)
    valuation.cost(greeks.runs)
    setting = deal.setting._replace(market=valuation.market)
    risks = greeks.of(valuation)._asdict()
    price = risks.pop("price")
    tomorrow = setting.next_day()
    overnight = Valuation(trades.trade(deal.parts, tomorrow.tranches), tomorrow.market, deal.method).price() - price
    return price, {"value": price * setting.lots * setting.terms.lot + 0.0, **risks, "overnight": overnight}


def _verdict(quote: TwoWay, fair: float, swap_price: float) -> str:
    """What to do with the structure, as its legs are written, at the broker's price."""
    slack = _SAME * max(abs(swap_price), abs(fair))
    return "buy" if fair > quote.offer + slack else "sell" if fair < quote.bid - slack else "fair"


class _Share(NamedTuple):
    """What a period or a part adds to the whole deal."""

    vol: float | str
    risks: list[float]


def _shares(deal: Deal, group_of: Callable[[trades.Owner], int]) -> list[_Share]:
    batch = greeks.Batch([deal.valuation])
    batch.run()
    owners = trades.owners(deal.parts, deal.setting.tranches)
    groups: dict[int, list[tuple[PlannedLeg, Greeks]]] = defaultdict(list)
    for owner, position, found in zip(owners, deal.valuation.legs, batch.by_leg(), strict=True):
        groups[group_of(owner)].append((position, found))
    return [_share(deal, group) for group in groups.values()]


def _share(deal: Deal, group: list[tuple[PlannedLeg, Greeks]]) -> _Share:
    vol = implied.mean_vol([position for position, _ in group]) if deal.has_vols else None
    total = greeks.total([found for _, found in group])
    return _Share(_or_blank(vol), [total.price, total.delta, total.vega])


def _or_blank(vol: float | None) -> float | str:
    return "" if vol is None else vol


def legs(deal: Deal) -> Table:
    """Each for its own quantity, so that the columns sum to the deal's."""
    shares = _shares(deal, lambda owner: owner.part) or [_share(deal, [])] * len(deal.parts)  # once all is paid
    rows = [
        [number, *part, "" if part.kind == "swap" else share.vol, *share.risks]
        for number, (part, share) in enumerate(zip(deal.parts, shares, strict=True), 1)
    ]
    return Table(["leg", "quantity", "type", "strike", "vol", *_RISKS], rows)


def months(deal: Deal) -> Table:
    """Each for one unit of its own. On a smile, each leg's vol follows."""
    setting, rows = deal.setting, []
    weights = trades.shares(setting.tranches)
    shares = _shares(deal, lambda owner: owner.tranche)
    for tranche, weight, (vol, risks) in zip(setting.tranches, weights, shares, strict=True):
        days = map(to_date, (tranche.averaging.when[0], tranche.averaging.when[-1], tranche.payment))
        mean = float(setting.fixings(tranche).mean())
        rows.append([tranche.label, *days, tranche.lots, mean, vol, *(each / weight for each in risks)])
    columns = ["period", "first fixing", "last fixing", "payment", "lots", "swap price", "vol", *_RISKS]
    if setting.market.has_smile:
        columns += [f"vol of leg {place + 1}" for place, part in enumerate(deal.parts) if part.kind != "swap"]
        for owner, position in deal.options():
            rows[owner.tranche].append(_or_blank(implied.mean_vol([position])))
    return Table(columns, rows)


def hedge(deal: Deal) -> Table:
    """A spot that grows at a yield is its own hedge."""
    found, by_contract = greeks.with_hedges(deal.valuation)
    deltas = {contract.label: delta for contract, delta in sorted(by_contract.items())}
    if not deltas:
        deltas = {"spot" if len(deal.setting.open_days) else "none": found.delta}
    rows: list[list[TableCell]] = [[label, 0.0 - delta * deal.setting.lots] for label, delta in deltas.items()]
    return Table(["contract", "lots"], rows, header=False)


def fixings(deal: Deal) -> Table:
    """Of the first option. All have the same days, and but for a smile the same vols."""
    part = next((each for each in deal.parts if each.kind != "swap"), deal.parts[0])
    first = deal.valued([part._replace(quantity=1.0, kind="call")])
    days = (day for each in deal.setting.tranches for day in each.averaging.when.tolist())
    rows = [
        [*cells, vol if deal.has_vols else "", deal.setting.contract_on(day)]
        for (*cells, vol), day in zip(apo_reports.fixings(first), days, strict=True)
    ]
    return Table(["date", "weight", "state", "price", "vol", "contract"], rows, header=False)


TABLES: dict[str, Callable[[Deal], Table]] = {
    "report": report,
    "legs": legs,
    "months": months,
    "hedge": hedge,
    "fixings": fixings,
}
