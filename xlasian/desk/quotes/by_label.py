"""Prices and vols as a screen lists them, by contract, month or date, laid out for the days that a deal has open."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from xlasian import inputs
from xlasian.core.dates import Month, month_of, months_between, to_date
from xlasian.core.forwards import Curve, Hedge
from xlasian.core.kernels.bumps import NO_BUMP
from xlasian.core.units import Array
from xlasian.core.vols import VolTable
from xlasian.desk.conventions import calendars
from xlasian.desk.conventions.expiries import RULES, Rule
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.quotes import rolls, tables, vendors
from xlasian.desk.quotes.tables import PriceRows
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import dates, frames, months, notes
from xlasian.inputs.months import Code

Label = int | Month | Code  # a day, if a number
_ANY_DAY = Hedge(-math.inf, math.inf, "forward")


class Screen(NamedTuple):
    name: str  # of the argument
    rows: Sequence[tuple[Label, float]]  # NaN where a row has no price
    vols: "Screen | None" = None  # from a third column


def prices(name: str, value: Any) -> float | Screen | None:
    """A reader of one price, or of rows of label, price and optionally vol."""
    rows = tables.price_rows(name, value)
    if not isinstance(rows, list):
        return rows
    labels = [found for [found] in inputs.filled(name, [row[:1] for row in rows], any_label)]
    own, *others = ([tables.price(name, cell) for cell in column] for column in list(zip(*rows, strict=True))[1:])
    has_vols = bool(others) and not all(map(math.isnan, others[0]))
    vols = Screen(f"{name}'s column of vols", list(zip(labels, others[0], strict=True))) if has_vols else None
    return Screen(name, list(zip(labels, own, strict=True)), vols)


def vols(name: str, value: Any) -> float | Screen | None:
    """A reader of one vol, or of rows of label and vol."""
    if type(value) is not float and (block := inputs.trimmed(value)) and len(block[0]) > 2:
        raise BadValue(f"{name} has {len(block[0])} columns: give one vol, rows of label and vol, or a smile's grid")
    rows = tables.price_rows(name, value, vendors.VOLS)
    if not isinstance(rows, list):
        return rows
    if len(rows) == 1 and inputs.squeeze(str(rows[0][0])) == "all":
        return inputs.number(name, rows[0][1])
    if inputs.attempted(inputs.number, rows[0][0]) is not None and not inputs.attempted(any_label, rows[0][0]):
        raise BadValue(
            f"{name} has a row for {inputs.shown(rows[0][0])}, which is no date: for a smile, head the columns strike "
            "and vol"
        )
    return prices(name, rows)


def are_several(value: Any) -> bool:
    """Whether a range is a row or a column of numbers, each for a price of its own, and not a date with its price."""
    rows = frames.as_table("a range", value)
    cells = [cell for row in rows for cell in row if not inputs.is_blank(cell)]
    is_list = len(rows[0]) == 1 or (len(rows) == 1 and not (len(rows[0]) <= 3 and dates.is_serial(rows[0][0])))
    return is_list and len(cells) > 1 and all(isinstance(cell, Real) and not months.named(cell) for cell in cells)


def any_label(name: str, cell: Any) -> Label:
    try:
        return tables.label(name, cell)
    except BadValue:
        if found := months.coded(cell):
            return found
        if isinstance(cell, str) and any(map(str.isalpha, cell)):
            raise BadValue(
                f"{name} has a row for {inputs.shown(cell)}: label it as a month such as Mar27, a code such as CLH27, "
                "or a date"
            ) from None
        raise


def serving(terms: MarketTerms, open_days: Array, screens: Sequence[Screen]) -> list[Hedge]:
    """The contracts, or else the months, that these days use. Without a rule, the first screen's dates are expiries."""
    first, last = month_of(open_days[0]), month_of(open_days[-1])
    if terms.averages != "futures":
        used = dict.fromkeys(map(month_of, open_days.tolist()))
        return [Hedge(month.first, month.last, str(month)) for month in used]
    if rule := RULES.get(terms.expiry):
        listed = {
            rule.expiry(month): str(month) for month in months_between(first.plus(rule.lead), last.plus(rule.lead + 1))
        }
    elif screens:
        listed = {day: str(to_date(day)) for day in _expiries(screens[0])}
    else:
        return [_ANY_DAY]
    eve = rolls.EVE if terms.on_expiry_day == "next" else 0.0
    ends = [Hedge(day - eve, day - eve, label) for day, label in sorted(listed.items())]
    rows = np.unique(np.searchsorted([each.last for each in ends], open_days))
    if rows[-1] == len(ends):
        raise OutOfRange(
            f"{screens[0].name} stops at {ends[-1].label}, before the fixing on {to_date(open_days[-1])}: "
            "add a later row"
        )
    return [ends[row] for row in rows]


def _expiries(screen: Screen) -> list[int]:
    days = [label for label, _ in screen.rows if isinstance(label, int)]
    if len(days) < len(screen.rows) or all(to_date(day).day == 1 for day in days):
        raise BadValue(
            f"{screen.name} is labelled by month, but market has no expiry rule: add an expiry term, or give each "
            "contract's last trading day"
        )
    return days


def looked_up(screen: Screen, wanted: Sequence[Hedge], terms: MarketTerms, today: int) -> Array:
    """The screen's number for each of these contracts or months. One that is missing is never taken from another."""
    rule = RULES.get(terms.expiry)
    found: dict[str, float] = {}
    strays = []
    for label, number in screen.rows:
        if (key := _key(screen.name, label, terms, rule, today)) is None:
            strays.append(tables.shown(label))
        elif not math.isnan(number) and found.setdefault(key, number) != number:
            raise BadValue(f"{screen.name} has two rows for {key}, {found[key]:g} and {number:g}: keep one")
    if missing := next((each for each in wanted if each.label not in found), None):
        ends = f", whose last trading day is {to_date(math.ceil(missing.last))}" if rule else ""
        others = f"; no contract ends on {', '.join(strays[:3])}" if strays else ""
        raise BadValue(f"{screen.name} has nothing for {missing.label}{ends}{others}: add it")
    if strays:
        notes.ignored(screen.name, "row", [f"{day} (no contract's last trading day)" for day in strays])
    return np.array([found[each.label] for each in wanted])


def _key(name: str, label: Label, terms: MarketTerms, rule: Rule | None, today: int) -> str | None:
    """The label of its contract or month; None for a day on which no contract ends."""
    if isinstance(label, Code):
        owner = next((market for market, each in RULES.items() if label.root in each.roots), None)
        if rule and owner and owner != terms.expiry:
            raise BadValue(f"{name} has codes that start with {label.root}, which are {owner}'s: give {terms.expiry}'s")
        return str(label.month(month_of(today)))
    if isinstance(label, Month):
        return str(label)
    month = month_of(label)
    if terms.averages == "index" or (rule and label == month.first):
        return str(month)
    if not rule:
        return str(to_date(label))
    return str(month.plus(rule.lead)) if rule.expiry(month.plus(rule.lead)) == label else None


def by_date(screen: Screen) -> PriceRows:
    """A spot market's curve, or its vols."""
    if named := [label for label, _ in screen.rows if not isinstance(label, int)]:
        raise BadValue(
            f"{screen.name} has a row for {named[0]}, but a spot market's rows are by date: give dates; "
            "or, for monthly swaps, a market that averages an index"
        )
    return tables.of_days(screen.name, [[label, number] for label, number in screen.rows])


def vol_table(screen: Screen, served: Sequence[Hedge], terms: MarketTerms, open_days: Array, today: int) -> VolTable:
    """The rows that these days use: of the contracts or months that are `served`, or a spot's by date."""
    if terms.averages != "spot":
        return VolTable(np.array([each.last for each in served], float), looked_up(screen, served, terms, today))
    rows = rolls.without_gaps(by_date(screen), open_days, linear=True, name=screen.name)
    if rows.days[-1] < open_days[-1]:
        raise OutOfRange(
            f"{screen.name} stops at {to_date(rows.days[-1])}, before the fixing on {to_date(open_days[-1])}: "
            "add a later row"
        )
    return VolTable(rows.days, rows.prices, linear=True, name=screen.name).from_day(today)


def at_prompts(screen: Screen, open_days: Array, terms: MarketTerms) -> Array:
    """A spot market's forward for each day: its curve at the day's prompt."""
    prompts = open_days
    if terms.prompt_days:
        prompts = np.array([calendars.business_day(day, terms.prompt_days, terms.calendar) for day in open_days], float)
    rows = rolls.without_gaps(by_date(screen), prompts, linear=True)
    if prompts[-1] > rows.days[-1]:
        needed = f"the prompt on {to_date(prompts[-1])} of " if terms.prompt_days else ""
        raise OutOfRange(
            f"{screen.name} stops at {to_date(rows.days[-1])}, before {needed}the fixing on {to_date(open_days[-1])}: "
            "add a later row"
        )
    return Curve(rows.days, rows.prices, linear=True).at(prompts, prompts, 0.0, NO_BUMP)[0][0]
