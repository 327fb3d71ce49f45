"""A dated valuation laid out for a trader: a quote's check, and the list of fixings."""

import math

from xlasian.core.dates import to_date
from xlasian.core.job import MAX_SECONDS, Job, or_error_text
from xlasian.core.units import POINT
from xlasian.inputs import Rows
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.valuation import Valuation


def quote_check(valuation: Valuation, quote: float, has_vols: bool) -> Job[dict[str, float | str]]:
    """The Greeks must fit the limit of time, and the search for the vol has what they leave. Without `has_vols`, the
    valuation's vol is only where that search starts."""
    for_greeks = valuation.cost(lambda position: greeks.runs(position, hedged=True)).seconds
    left = MAX_SECONDS - for_greeks

    def run() -> dict[str, float | str]:
        matched = Valuation(valuation.trade, valuation.market, "tw")
        own, by_tw = (or_error_text(implied.volatility, each, "quote", quote, left) for each in (valuation, matched))
        if has_vols:
            risks = _risks(valuation)
        elif isinstance(own, str):
            risks = dict.fromkeys(Greeks._fields, own)
        else:
            at_quote = valuation.in_market(valuation.market.shifted(own.shift))
            at_quote.cost(lambda position: greeks.runs(position, hedged=True))
            risks = _risks(at_quote)
        fair = risks.pop("price")
        return {
            "fair value": fair if has_vols else "",
            "quote - fair": quote - float(fair) if has_vols else "",
            "implied vol": own if isinstance(own, str) else own.vol,
            "implied vol (TW)": by_tw if isinstance(by_tw, str) else by_tw.vol,
            "vol points": "" if not has_vols else own if isinstance(own, str) else own.shift / POINT,
            **_progress(valuation),
            **risks,
        }

    return Job(run, for_greeks + min(implied.RUNS * valuation.cost().seconds, left))


def _risks(valuation: Valuation) -> dict[str, float | str]:
    found, hedges = greeks.with_hedges(valuation)
    return found._asdict() | {f"delta {contract.label}": delta for contract, delta in hedges.items()}


def _progress(valuation: Valuation) -> dict[str, float | str]:
    """Where the average stands. In a strip only the first unpaid month can have begun."""
    if not valuation.legs:
        return dict.fromkeys(("swap price", "fixed so far", "effective strike"), "")
    first = valuation.legs[0].resolved
    return {
        "swap price": math.fsum(each.quantity * each.resolved.expected_average() for each in valuation.legs),
        "fixed so far": first.schedule.so_far if first.schedule.fixed else "",
        "effective strike": first.schedule.effective_strike(first.K) if len(first.schedule.times) else "",
    }


def fixings(valuation: Valuation) -> Rows:
    """Date, weight, fixed or open, price and vol."""
    market = valuation.market
    rows: Rows = []
    for position in valuation.legs:
        days, weights, _ = position.option.averaging
        schedule, baskets = position.resolved.schedule, position.resolved.baskets
        entries: Rows = [["fixed", price, ""] for price in market.history.prices(days, market.today)]
        for forward, variance, time in zip(baskets.forwards[0], baskets.variances[0], schedule.times, strict=True):
            entries.append(["open", float(forward), math.sqrt(variance / time) if time else ""])
        for day, weight, entry in zip(days.tolist(), weights.tolist(), entries, strict=True):
            rows.append([to_date(day), position.quantity * weight, *entry])
    return rows
