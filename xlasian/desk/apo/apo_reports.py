"""A dated valuation laid out for a trader: a quote's check, and the list of fixings."""

import math

from xlasian.calling.results import Table, TableCell, labelled
from xlasian.core.dates import to_date
from xlasian.core.job import Cost, Job
from xlasian.errors import AsianError
from xlasian.inputs import Rows
from xlasian.pricers import greeks, implied
from xlasian.pricers.greeks import Greeks
from xlasian.pricers.quote_check import QuoteCheck, vol_of
from xlasian.pricers.valuation import Valuation


def quote_report(valuation: Valuation, quote: float, has_vols: bool) -> Job[Table]:
    """ASIAN_QUOTE's rows. Without `has_vols`, the valuation's vol is only where the search for the implied one starts,
    and the Greeks are at that one."""
    check = QuoteCheck(valuation, quote, hedged=True)

    def run() -> Table:
        implied_vol, by_tw = vol_of(check.shifted), vol_of(check.by_turnbull_wakeman())
        fair, risks = _price_and_risks(valuation if has_vols else check.at_quote())
        return labelled(
            {
                "fair value": fair if has_vols else None,
                "quote - fair": quote - fair if has_vols and fair is not None else None,
                "implied vol": implied_vol,
                "implied vol (TW)": by_tw,
                "vol points": check.vol_points() if has_vols else None,
                **_progress(valuation),
                **risks,
            }
        )

    search_seconds = min(implied.RUNS * valuation.cost().seconds, check.search_seconds)
    return Job(run, Cost(check.greeks_seconds + search_seconds))


def _price_and_risks(valuation: Valuation | AsianError) -> tuple[float | None, dict[str, TableCell]]:
    """The price, and the rows of Greeks and of each contract's delta. A refusal stands in each Greek's row."""
    if isinstance(valuation, AsianError):
        return None, dict.fromkeys(Greeks._fields[1:], valuation)
    total, hedges = greeks.with_hedges(valuation)
    risks = total._asdict() | {f"delta {contract.label}": delta for contract, delta in hedges.items()}
    return risks.pop("price"), risks


def _progress(valuation: Valuation) -> dict[str, TableCell]:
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
