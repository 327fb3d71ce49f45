"""The prices and vols that the open days need, looked up in a table whose labels a market's terms interpret."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from xlasian.core.dates import Month, month_of, to_date
from xlasian.core.forwards import Curve, Hedge
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.units import Array
from xlasian.core.vols import VolTable
from xlasian.desk.conventions import calendars, market_names
from xlasian.desk.conventions.expiries import EXPIRY_RULES, ExpiryRule
from xlasian.desk.conventions.terms import Averaged, MarketTerms
from xlasian.desk.quotes import code_roots, labels, strips
from xlasian.desk.quotes.quote_table import Label, QuoteTable, RowsByDay, lay_out, month_doubt, shown_label
from xlasian.desk.quotes.strips import StripLabel
from xlasian.errors import BadValue
from xlasian.inputs import notes
from xlasian.inputs.months import ContractCode

_STRAYS_SHOWN = 3  # in a reason


def for_hedges(
    quotes: QuoteTable, hedges: Sequence[Hedge], terms: MarketTerms, today: int, *, are_prices: bool
) -> Array:
    """The table's number for each of these contracts or months. Refuses if one is missing, rather than take another's.
    A row whose date is no contract's last trading day is passed over, with a note, unless only the month beside it
    gives a contract that is needed."""
    rule = EXPIRY_RULES.get(terms.expiry)
    by_contract: dict[Month | date, float] = {}
    strip_rows = []
    stray_rows = []
    for label, number in zip(quotes.labels, quotes.numbers, strict=True):
        if isinstance(label, StripLabel):
            strip_rows.append((label, number))
        elif (contract := _contract_of(quotes.name, label, terms, rule, today)) is None:
            stray_rows.append((label, number))
        elif not math.isnan(number):
            earlier = by_contract.setdefault(contract, number)
            if earlier != number:
                raise BadValue(f"{quotes.name} has two rows for {contract}, {earlier:g} and {number:g}: keep one")
    by_hedge = {str(contract): number for contract, number in by_contract.items()}

    stray_dates = []
    by_month_beside = _by_month_beside(quotes, stray_rows, today)
    for label, number in stray_rows:
        month = by_month_beside.get(label)
        if month and str(month) not in by_hedge:
            by_hedge[str(month)] = number
        else:
            stray_dates.append(shown_label(label))

    if strip_rows:
        _check_takes_strips(quotes.name, strip_rows[0][0], terms)
        by_month = {month: number for month, number in by_contract.items() if isinstance(month, Month)}
        for share in strips.shares(quotes.name, by_month, strip_rows, are_prices):
            shared = dict.fromkeys(map(str, share.months), share.number)
            if are_prices and any(hedge.label in shared for hedge in hedges):
                strips.check_price(quotes.name, share, month_of(today))
            by_hedge |= shared

    for hedge in hedges:
        if hedge.label not in by_hedge:
            expiry = f", whose last trading day is {to_date(math.ceil(hedge.last))}" if rule else ""
            strays = f"; no contract ends on {', '.join(stray_dates[:_STRAYS_SHOWN])}" if stray_dates else ""
            raise BadValue(f"{quotes.name} has nothing for {hedge.label}{expiry}{strays}: add it")
    if stray_dates:
        notes.ignored(quotes.name, "row", [f"{day} (no contract's last trading day)" for day in stray_dates])
    if any(quotes.checks):
        _doubt_rows_used(quotes, {hedge.label for hedge in hedges}, terms, today)
    return np.array([by_hedge[hedge.label] for hedge in hedges])


def _month_beside(quotes: QuoteTable, label: Label, today: int) -> Month | None:
    """The month that a row has beside its label, if any."""
    beside = quotes.checks.months.get(label)
    return None if beside is None else labels.first_month(beside, month_of(today))


def _by_month_beside(quotes: QuoteTable, rows: Sequence[tuple[Label, float]], today: int) -> dict[Label, Month]:
    """The month beside each of these rows that has a number, unless several of them have that month."""
    filled = {label: _month_beside(quotes, label, today) for label, number in rows if not math.isnan(number)}
    row_counts = Counter(filled.values())
    return {label: month for label, month in filled.items() if month and row_counts[month] == 1}


def _doubt_rows_used(quotes: QuoteTable, needed: set[str], terms: MarketTerms, today: int) -> None:
    """Raises the doubts about the rows for the `needed` contracts or months. Doubts a row whose date is that of one
    contract, beside the month of another."""
    rule = EXPIRY_RULES.get(terms.expiry)
    for label in quotes.labels:
        if isinstance(label, StripLabel):
            if not needed.isdisjoint(map(str, label.months)):
                quotes.doubt_row(label)
            continue
        beside = _month_beside(quotes, label, today)
        contract = _contract_of(quotes.name, label, terms, rule, today) or beside
        if str(contract) in needed:
            quotes.doubt_row(label)
            if beside and isinstance(contract, Month) and contract != beside:
                notes.doubt(*month_doubt(quotes.name, label, beside))


def _check_takes_strips(name: str, strip: StripLabel, terms: MarketTerms) -> None:
    """Refuses a strip among futures, where it could be the contracts of those months or the average over them."""
    if terms.averages != Averaged.INDEX:
        swaps = market_names.swaps_of(terms.name) if terms.name else "index"
        raise BadValue(
            f"{name} has a row for {strip}, but a futures market's rows are by contract: give each contract; or, for "
            f"swaps, name the market {swaps}"
        )


def _contract_of(
    name: str, label: int | Month | ContractCode, terms: MarketTerms, rule: ExpiryRule | None, today: int
) -> Month | date | None:
    """The month that a row is for, or with no expiry rule its last trading day; None for a day on which no contract
    ends. Refuses the code of another product."""
    if isinstance(label, ContractCode):
        code_roots.check(name, label.root, terms)
        return label.month(month_of(today))
    if isinstance(label, Month):
        return label
    month = month_of(label)
    if terms.averages == Averaged.INDEX:
        return month
    if not rule:
        return to_date(label)
    if label == month.first:  # which is what a month's cell holds
        return month
    contract = month.plus(rule.lead)
    return contract if rule.last_trading_day(contract) == label else None


def vol_table(
    quotes: QuoteTable, hedges: Sequence[Hedge], terms: MarketTerms, open_days: Array, today: int
) -> VolTable:
    """The vols that the open days use: one for each of the contracts or months, or a spot market's by date."""
    if terms.averages != Averaged.SPOT:
        ends = np.array([hedge.last for hedge in hedges], float)
        return VolTable(ends, for_hedges(quotes, hedges, terms, today, are_prices=False))
    rows = _spot_rows(quotes, quotes.name, open_days)
    if rows.days[-1] < open_days[-1]:
        raise quotes.stops_early(to_date(rows.days[-1]), f"the fixing on {to_date(open_days[-1])}")
    return VolTable(rows.days, rows.numbers, is_interpolated=True, name=quotes.name).from_day(today)


def at_prompts(quotes: QuoteTable, open_days: Array, terms: MarketTerms) -> Array:
    """A spot market's forward for each open day: its curve at the day on which that fixing would be delivered."""
    prompts = open_days
    if terms.prompt_days:
        delivered = [calendars.add_business_days(day, terms.prompt_days, terms.calendar) for day in open_days]
        prompts = np.array(delivered, float)
    rows = _spot_rows(quotes, "forward", prompts)
    if rows.days[-1] < prompts[-1]:
        needed = f"the fixing on {to_date(open_days[-1])}"
        if terms.prompt_days:
            needed = f"the prompt on {to_date(prompts[-1])} of {needed}"
        raise quotes.stops_early(to_date(rows.days[-1]), needed)
    [forwards], _ = Curve(rows.days, rows.numbers, is_interpolated=True).at(prompts, prompts, 0.0, NO_BUMP)
    return forwards


def _spot_rows(quotes: QuoteTable, name: str, needed_days: Array) -> RowsByDay:
    """A spot market's prices, or its vols, in the order of their days. Refuses a row that has no date, and under
    this name a gap that one of the days needs."""
    days = []
    for label in quotes.labels:
        if not isinstance(label, int):
            raise BadValue(
                f"{quotes.name} has a row for {label}, but a spot market's rows are by date: give dates; "
                "or, for monthly swaps, a market that averages an index"
            )
        days.append(label)
    rows = lay_out(quotes.name, days, [[number] for number in quotes.numbers])
    if quotes.checks.doubts:
        quotes.doubt_rows_used(rows.days, needed_days, is_interpolated=True)
    return rows.without_gaps(name, needed_days, is_interpolated=True)
