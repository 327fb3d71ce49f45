"""A deal laid out for a trader: its report, its legs, its months, its hedge and its fixings."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from xlasian.calling.results import Table, labelled
from xlasian.core.dates import to_date
from xlasian.core.job import MAX_SECONDS, or_error_text
from xlasian.core.units import POINT
from xlasian.core.vols import FlatVol
from xlasian.desk.apo import apo_reports
from xlasian.desk.deal import deal_trade as trades
from xlasian.desk.deal.deal_pricing import Deal, TwoWay
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.valuation import PlannedLeg, Valuation

_SAME = 1e-9  # of the swap price: a quote so near the fair value is that value
_RISKS = "premium", "delta", "vega"


def report(deal: Deal) -> Table:
    """With no vol given, all from `value` on is at the implied one."""
    quote = deal.quote
    vol, shift = _implied(deal) if quote else ("", "")
    is_marked = deal.has_vols or not deal.needs_vols
    if is_marked or not isinstance(shift, str):
        risks = _risks(deal, 0.0 if is_marked else float(shift))
    else:
        risks = dict.fromkeys(("price", "value", *Greeks._fields[1:], "overnight"), shift)
    fair = risks.pop("price")
    return labelled(
        {
            "fair value": fair if is_marked else "",
            **({"strike": deal.strike} if deal.legs.is_open else {}),
            "quote - fair": quote.middle - fair if quote and is_marked else "",
            "verdict": _verdict(quote, fair, deal.swap_price) if quote and is_marked else "",
            "implied vol": vol,
            "vol points": "" if not deal.has_vols else shift if isinstance(shift, str) else shift / POINT,
            "swap price": deal.swap_price if deal.setting.tranches else "",
            **risks,
            **({"arbitrage": fault} if (fault := deal.arbitrage()) else {}),
        }
    )


def _implied(deal: Deal) -> tuple[float | str, float | str]:
    """The flat vol and the common shift, or the errors in their place. With one vol they are one search."""
    left = (MAX_SECONDS - deal.valuation.cost(greeks.runs).seconds) / 2  # for each search
    shifted = or_error_text(deal.shifted_vols, left)
    flat = shifted if isinstance(deal.setting.market.vols, FlatVol) else or_error_text(deal.flat_vol, left)
    return flat if isinstance(flat, str) else flat.vol, shifted if isinstance(shifted, str) else shifted.shift


def _risks(deal: Deal, shift: float) -> dict[str, Any]:
    setting = deal.setting._replace(market=deal.setting.market.shifted(shift))
    valuation = deal.valuation.in_market(setting.market) if shift else deal.valuation
    valuation.cost(greeks.runs)
    found = greeks.of(valuation)._asdict()
    price = found.pop("price")
    tomorrow = setting.next_day()
    overnight = Valuation(trades.trade(deal.parts, tomorrow.tranches), tomorrow.market, deal.method).price() - price
    return {"price": price, "value": price * setting.lots * setting.terms.lot + 0.0, **found, "overnight": overnight}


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
    rows = [[label, 0.0 - delta * deal.setting.lots] for label, delta in deltas.items()]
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
