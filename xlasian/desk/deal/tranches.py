"""A deal's periods on its market's calendar: the days on which each fixes and pays, and its lots."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlasian.core.averaging import Averaging, evenly_weighted
from xlasian.core.dates import to_date
from xlasian.core.units import Array
from xlasian.desk.conventions.calendars import Calendar, add_business_days, business_days
from xlasian.desk.conventions.schedules import listed_days
from xlasian.desk.conventions.terms import MarketTerms
from xlasian.desk.deal.lots import DealSizes, LabelledLots, in_order
from xlasian.desk.deal.period_grammar import Period
from xlasian.errors import BadValue, OutOfRange


class Tranche(NamedTuple):
    """One period of a deal."""

    label: str
    averaging: Averaging
    payment: int
    lots: float  # negative if the deal is sold

    @property
    def days(self) -> Array:
        """Its fixing days, rising."""
        return self.averaging.when


def tranches_of(periods: list[Period], lots: DealSizes | None, terms: MarketTerms) -> list[Tranche]:
    """A tranche for each period, paid or not."""
    tranches = []
    for period, size in zip(periods, _sizes(periods, lots), strict=True):
        days = _fixing_days(period, terms.calendar)
        payment = add_business_days(int(days[-1]), terms.payment_days, terms.calendar)
        tranches.append(Tranche(period.label, evenly_weighted(days), payment, size))
    return tranches


def _sizes(periods: list[Period], lots: DealSizes | None) -> list[float]:
    """The lots in each period: its own, or those in `lots`, or else 1. Refuses a mixture of bought and sold."""
    own_lots = [period.lots for period in periods if period.lots is not None]
    if own_lots and lots:
        raise BadValue("lots is given, and so are lots in period: leave one of them out")
    if isinstance(lots, LabelledLots):
        lots = in_order(lots, periods)
    sizes = own_lots or lots or [1.0]
    if len(sizes) not in (1, len(periods)):
        raise BadValue(
            f"lots has {len(sizes)} numbers for {len(periods)} periods: give one, or one for each, paid or not"
        )
    if min(sizes) < 0 < max(sizes) or not any(sizes):
        raise OutOfRange(f"lots runs from {min(sizes):g} to {max(sizes):g}: give all bought or all sold, and not all 0")
    return sizes * len(periods) if len(sizes) == 1 else sizes


def _fixing_days(period: Period, holidays: Calendar) -> Array:
    """The days that a period lists, or else its business days. Refuses a period that has none."""
    if period.listed:
        return listed_days("period", period.listed, holidays)
    days = business_days(period.first, period.last, holidays)
    if not len(days):
        raise OutOfRange(f"period has no business day from {to_date(period.first)} to {to_date(period.last)}: check it")
    return days


def all_days(tranches: Sequence[Tranche]) -> Array:
    """Every day on which any of the tranches fixes, rising."""
    if not tranches:
        return np.empty(0)
    return np.unique(np.concatenate([tranche.days for tranche in tranches]))


def total_lots(tranches: Sequence[Tranche]) -> float:
    return math.fsum([tranche.lots for tranche in tranches])


def premium_weights(tranches: Sequence[Tranche]) -> list[float]:
    """Each tranche's weight in a premium per unit, which is its share of the lots."""
    total = total_lots(tranches)
    return [tranche.lots / total for tranche in tranches]


def weighted_mean(tranches: Sequence[Tranche], values: Sequence[float]) -> float:
    """The mean of a value for each tranche, weighted as the premium is."""
    return math.fsum([weight * value for weight, value in zip(premium_weights(tranches), values, strict=True)])
