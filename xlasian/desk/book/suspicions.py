"""What a cell that is not read may be, judged by what it holds and by what its row lacks.

Each judgement gives a `Suspicion` if the row would be worth something else were the cell read so, and otherwise None.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.desk.book import row_market
from xlasian.desk.book.cell_contents import numbers_in
from xlasian.desk.book.descriptions import HeldSide, TradeDescription
from xlasian.desk.book.planned_rows import RowPeriods, month_count
from xlasian.desk.book.understood import UnderstoodRow
from xlasian.desk.conventions import market_names
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.quotes.models import PriceModel
from xlasian.desk.quotes.quote_table import QuoteTable
from xlasian.inputs import written_units
from xlasian.inputs.written_units import ANY_MEASURE, DAY, LOTS, MONTH, Unit

_NEAR = 3.0  # a hedge's strikes are seldom further than this factor from one another, or from the forward
_HIGHEST_VOL = 2.0  # that is likely, though the readers take more
_MOST_FIXINGS = 10_000
_LONGEST_AVERAGE, _LATEST_PAYMENT = 3653, 731  # days; a later serial number is more likely an amount
# The least and the most that a lot may be, as multiples of the exchange's. Its micro contracts are a tenth.
_SMALLEST_LOT, _LARGEST_LOT = 0.01, 10
_ROUND_NUMBER = re.compile(r"[1-9]\d?0*")  # as a lot is: 25, 1000, 42000
_MOST_WORDS_IN_A_NAME = 3  # of a market, as in West Texas Intermediate
_OTHER_PLACES = {"dated", "midland", "houston", "meh", "gulf"}  # in whose indices a market's name stands too
# How every row is priced, unless its kind takes the argument.
_USUAL = {
    "style": ExerciseStyle.EUROPEAN,
    "strike_type": StrikeKind.FIXED,
    "average": AverageKind.ARITHMETIC,
    "model": PriceModel.LOGNORMAL,
}


class Suspicion(NamedTuple):
    """What a cell may be."""

    what: str  # such as "a strike"
    names: str = ""  # that `columns` may give its column; none if no name would read it
    remedy: str = ""  # if something else would settle it


UNPRICED = Suspicion("a term that is not priced")
DEAD = Suspicion("a trade that is no longer live", remedy="take the row out")
A_LIST = Suspicion("its fixings, prices or holidays", "one of those")
A_STRIKE = Suspicion("a strike or a price", "floor, ceiling, sold put, strike or forward")
A_SIZE = Suspicion("its size", "lots, volume, volume per day or volume per month")
A_SIDE = Suspicion("its side", "side if it says buy and sell")
A_TYPE = Suspicion("its type", "type")
A_UNIT = Suspicion("the unit of its size or its prices", "unit or price unit")
_A_CONSUMER = Suspicion("a sign of a consumer, who sells the floor", remedy="add a side of sell")
_A_PART = Suspicion("the size of a part of it", remedy="give a row for each part")
_A_FREQUENCY = Suspicion("how often its size is held", "unit")


class RowJudge:
    """Judges the cells of one row. `gives` says whether the row has a value in the column of a name."""

    def __init__(self, understood: UnderstoodRow, gives: Callable[[str], bool]) -> None:
        self._row, self._planned, self._holding, self._unit, self._market = understood
        self._gives = gives

    @cached_property
    def _legs(self) -> list[StructureLeg]:
        return list(self._planned.legs())

    @cached_property
    def _periods(self) -> RowPeriods:
        return self._planned.periods()

    @cached_property
    def _arguments(self) -> dict[str, object]:
        return dict(self._planned.arguments())

    def takes(self, name: str) -> bool:
        """Whether the row's kind has an argument."""
        return name in self._arguments

    def _has_defaulted(self, name: str) -> bool:
        return self.takes(name) and not self._gives(name)

    @property
    def lacks_size(self) -> bool:
        return self._holding.size is None

    @property
    def lacks_side(self) -> bool:
        return self._row.side is None and self._holding.units >= 0

    @property
    def has_strike_columns(self) -> bool:
        return bool(self._row.strikes)

    @property
    def lacks_type(self) -> bool:
        return self._row.call_put is None and self._row.legs is None and not self._row.strikes

    def of_number(self, number: float) -> Suspicion | None:
        """Judges a number, which may be a strike, a size, or an argument that the row has defaulted."""
        if self._is_near_a_price(number):
            return A_SIZE._replace(what="its size, or a strike") if self.lacks_size else A_STRIKE
        if self.lacks_size and number != 1:
            return A_SIZE
        if number <= -1 and self.lacks_side:
            return A_SIDE
        names = list(self._defaults_like(number))
        if not names:
            return None
        *others, last = names
        listed = f"{', '.join(others)} or {last}" if others else last
        return Suspicion(f"its {listed}", listed)

    def _is_near_a_price(self, number: float) -> bool:
        """Whether a number is near a strike or the forward, in the row's unit or in any that it was converted from."""
        prices = self._planned.forward(), *(leg.strike for leg in self._legs)
        converted = [number * factor for factor in (1.0, *self._unit.factors.values())]
        if self._arguments.get("model") == PriceModel.NORMAL:  # whose prices may have either sign
            return any(0 < abs(each) <= _NEAR * max(map(abs, prices)) for each in converted)
        return any(price / _NEAR <= each <= price * _NEAR and each > 0 for price in prices for each in converted)

    def _defaults_like(self, number: float) -> Iterator[str]:
        """The names of the arguments that the row has defaulted, and for which a number is a likely value."""
        is_fraction = 0 < abs(number) < 1
        has_one_price = self._row.spot is not None or self._row.forward is not None
        if self._has_defaulted("sigma") and 0 < number < _HIGHEST_VOL and number != 1:
            yield "vol"
        if self._has_defaulted("r") and abs(number) < 1 and number != self._arguments["r"]:
            yield "rate"
        if self._has_defaulted("q") and is_fraction and has_one_price:
            yield "yield"
        if self._has_defaulted("correlation") and is_fraction and self._has_several_forwards():
            yield "correlation"
        if self._has_defaulted("start") and number and self._is_before_expiry(number):
            yield "start"
        if self._has_defaulted("fixings") and number.is_integer() and 1 <= number <= _MOST_FIXINGS:
            yield "fixings"
        if number == 1 and self.of_choice("strip", True):
            yield "strip"
        if self._could_be_lot_size(number):
            yield "lot size"

    def _has_several_forwards(self) -> bool:
        """Whether the row averages several contracts, as a deal may even on one price."""
        return self._row.is_deal() or isinstance(self._arguments["forward"], QuoteTable)

    def _is_before_expiry(self, years: float) -> bool:
        expiry = self._arguments["T"]
        return isinstance(expiry, float) and years < expiry

    def _could_be_lot_size(self, number: float) -> bool:
        """Whether a number is a round one that the row, in lots of its market's size, does not account for."""
        size, market = self._holding.size, self._market
        if not (size and size.is_in_lots and market) or self._row.lot_size is not None:
            return False
        is_known = number == market.lot or self._is_own_size(number)
        is_likely = not market.unit or _SMALLEST_LOT <= number / market.lot <= _LARGEST_LOT
        return not is_known and is_likely and bool(_ROUND_NUMBER.fullmatch(f"{number:.15g}"))

    def _is_own_size(self, number: float) -> bool:
        """Whether a number is the row's size: as it is given, or in units, in all or in each period."""
        units, size = self._holding
        own = size.number if size else units, units, units / (len(self._periods.unpaid) or 1)
        return any(math.isclose(abs(number), abs(each)) for each in own)

    def of_part_size(self, numbers: Sequence[float]) -> Suspicion | None:
        """Judges the size of one leg, or of what is left, which these numbers could each be."""
        return None if any(map(self._is_own_size, numbers)) else _A_PART

    def of_day(self, day: int) -> Suspicion | None:
        """Judges a date, which may end the average of one option or be its day of payment, or be a holiday."""
        periods = self._periods.every
        if len(periods) == 1 and day > periods[0].last:
            days_after = day - periods[0].last
            if self._row.last_date is None and self._row.period is None and days_after < _LONGEST_AVERAGE:
                return Suspicion("its last date or its day of payment", "last_date or pay_date")
            could_be_paid_then = self._row.pay_date is None and self._arguments["r"] and days_after < _LATEST_PAYMENT
            return Suspicion("its day of payment", "pay_date") if could_be_paid_then else None
        if not periods or self._row.holidays is not None:
            return None
        if any(day in option.averaging.when[1:-1] for _, option in self._planned.valuation.trade):
            return Suspicion("its last date or a holiday", "last_date or holidays")
        return None

    def of_period(self, month_total: int) -> Suspicion | None:
        """Judges the name of a period of so many months. It would make a strip of the row's one average; or, beside a
        whole year, say which part of it is meant."""
        count = len(self._periods.every)
        is_one_average = count == 1 and self._row.period is None and self._row.strip is None
        if is_one_average and month_total > 1 and self._periods.span_several_months:
            return Suspicion("its period, with an average in each month", "period")
        is_bare_year = bool(numbers_in(self._row.period))
        return Suspicion("its period within the year", "period") if is_bare_year and month_total < count else None

    def of_side(self, side: HeldSide | None) -> Suspicion | None:
        """Judges a side, or with None a word such as Receive that could be either. Beside the row's own side it may be
        the other party's."""
        held = HeldSide.SELL if self._holding.is_sold else HeldSide.BUY
        return None if side is held or self._row.side is not None else A_SIDE

    def of_consumer(self) -> Suspicion | None:
        """Judges a sign that the table is a consumer's, whose collars are the reverse of a producer's."""
        is_producers = self.lacks_side and {"floor", "ceiling"} <= (self._row.strikes or {}).keys()
        return _A_CONSUMER if is_producers else None

    def of_type(self, kind: OptionType) -> Suspicion | None:
        """Judges a type. A trade of several legs has no one type to contradict."""
        return A_TYPE if len(self._legs) == 1 and self._legs[0].kind.value != kind.value else None

    def of_description(self, described: TradeDescription) -> Suspicion | None:
        """Judges the name of a structure. Beside the row's own type it may be that of a strategy which includes it."""
        has_own_name = self._row.call_put is not None or (self._row.legs is not None and self._row.is_deal())
        if described.shape and not has_own_name and not described.fits([leg.kind for leg in self._legs]):
            return Suspicion("its type or its structure", "type or structure")
        is_sold_already = len(self._legs) == 1 and self._legs[0].quantity < 0 and self.lacks_side
        return self.of_side(described.side) if described.side and not is_sold_already else None

    def of_choice(self, name: str, choice: object) -> Suspicion | None:
        """Judges one of the words of an argument, such as American or a calendar's name."""
        if self._gives(name) or name not in (*self._arguments, *_USUAL):
            return None
        if name == "strip" and (not self._periods.span_several_months or self._row.period is not None):
            return None
        used = self._arguments.get(name, _USUAL.get(name))
        return None if (used or None) == (choice or None) else Suspicion(f"its {name}", name)

    def of_market(self, cell: object) -> Suspicion | None:
        """Judges a market's name, which would give a deal other terms, and another row its units."""
        terms = row_market.named_by(str(cell))
        if terms is None or self._row.market is not None:
            return None
        if not self._row.is_deal():
            states_measure = any(unit.measure not in ("", LOTS, terms.unit) for unit in self._unit.stated)
            differs = self._row.underlying is None and bool(terms.unit) and states_measure
        elif terms.unit:
            own = self._market and self._market.name
            differs = own != terms.name and market_names.swaps_of(own or "") != terms.name
        else:  # index or spot, which an underlying's own terms may come before
            is_own = self._market and self._market.name == terms.name
            differs = not is_own and row_market.name(self._row.underlying, cell) is cell
        return Suspicion("its market", "underlying or market") if differs else None

    def of_index(self, words: Sequence[str]) -> Suspicion | None:
        """Judges the words under a heading such as Index. They should name the deal's market, and no other place."""
        if not self._row.is_deal() or not self._market or not self._market.unit:
            return None
        counts = range(1, _MOST_WORDS_IN_A_NAME + 1)
        runs = (" ".join(words[start : start + count]) for start in range(len(words)) for count in counts)
        own = row_market.named_by(str(self._market.name).removesuffix(" swaps"))
        names_own = any(row_market.named_by(run) is own for run in runs)
        return None if names_own and _OTHER_PLACES.isdisjoint(words) else Suspicion("its market", "underlying")

    def of_caption(self, unit: Unit) -> Suspicion | None:
        """Judges the unit in a sentence, such as a title or a note. A size that states its own measure is not in the
        thousands that a table's money is."""
        size = self._holding.size
        if size and size.unit.measure and not unit.measure:
            unit = unit._replace(multiple=1.0)
        return self.of_unit(unit)

    def of_unit(self, unit: Unit) -> Suspicion | None:
        """Judges a currency, or the unit of a size or a price. One that the row already has is harmless."""
        if not written_units.is_same_currency(unit.currency, self._unit.currency):
            return Suspicion(f"its currency, though it is priced in {self._unit.currency}", "currency")
        size = self._holding.size
        if unit.in_cents and not any(stated.in_cents for stated in self._unit.stated):
            return A_UNIT
        if unit.measure == LOTS:
            is_other_measure = bool(size and not size.is_in_lots)
        else:
            own = "", ANY_MEASURE, self._unit.measure, *(stated.measure for stated in self._unit.stated)
            is_other_measure = bool(self._unit.measure) and unit.measure not in own
        is_other_amount = size and (
            unit.multiple not in (1, size.unit.multiple) or unit.every not in ("", size.unit.every)
        )
        return A_UNIT if is_other_measure or is_other_amount else None

    def of_frequency(self, every: str, is_of_fixings: bool, is_of_payments: bool) -> Suspicion | None:
        """Judges a word such as Daily, whose heading may say that it is of the fixings or of the payments. We fix daily
        and pay each period, so those two are harmless."""
        size = self._holding.size
        periods = self._periods.every
        are_monthly = bool(periods) and all(month_count(period) == 1 for period in periods)
        if every == DAY and (is_of_fixings or size is None or size.unit.every == DAY):
            return None
        if every == MONTH and are_monthly and not is_of_fixings:
            is_harmless = is_of_payments or size is None or size.is_repeated or len(periods) == 1
            return None if is_harmless else _A_FREQUENCY
        return UNPRICED if is_of_fixings or is_of_payments else _A_FREQUENCY
