"""A row with a spot and a time to expiry, parsed into the arguments of ASIAN_PRICE and planned as it plans them."""

from collections.abc import Mapping
from typing import NamedTuple

from xlasian.core import in_years
from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.core.units import DAYS_A_YEAR, Array
from xlasian.desk.book.conversions import PriceConverter
from xlasian.desk.book.planned_rows import RowPeriods
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_PRICE,
    ArgumentColumns,
    BookDefaults,
    UnusableColumns,
    agreed_value_date,
    parameters_except,
)
from xlasian.desk.book.row_units import RowUnit
from xlasian.desk.deal.deal_trade import StructureLeg
from xlasian.desk.deal.structures import PayoffKind
from xlasian.errors import BadValue
from xlasian.inputs import dates
from xlasian.pricers.methods import PricingMethod
from xlasian.pricers.valuation import Valuation


class SpotRowTerms(NamedTuple):
    """The arguments of ASIAN_PRICE, each as read."""

    S: float
    K: float | None
    r: float
    sigma: float
    T: float
    call_put: OptionType
    q: float
    fixings: float | Array | None
    start: float
    past: float | Array | None
    style: ExerciseStyle
    strike_type: StrikeKind
    average: AverageKind
    method: PricingMethod


class PlannedSpotRow(NamedTuple):
    """A row with a spot, as a `PlannedRow`."""

    terms: SpotRowTerms
    valuation: Valuation

    def periods(self) -> RowPeriods:
        return RowPeriods()

    def legs(self) -> list[StructureLeg]:
        is_floating = self.terms.strike_type is StrikeKind.FLOATING
        strike = self.terms.S if is_floating or self.terms.K is None else self.terms.K
        return [StructureLeg(1.0, PayoffKind(self.terms.call_put), strike)]

    def forward(self) -> float:
        return self.terms.S

    def arguments(self) -> Mapping[str, object]:
        return self.terms._asdict()


def planned(terms: SpotRowTerms) -> PlannedSpotRow:
    """One unit of the option in its market."""
    option = in_years.option(
        K=terms.K,
        T=terms.T,
        call_put=terms.call_put,
        fixings=terms.fixings,
        start=terms.start,
        style=terms.style,
        strike_type=terms.strike_type,
        average=terms.average,
    )
    market = in_years.market(S=terms.S, r=terms.r, sigma=terms.sigma, q=terms.q, past=terms.past)
    return PlannedSpotRow(terms, Valuation.of(option, market, terms.method))


class SpotRowParser:
    """Parses one table's rows that have a spot."""

    def __init__(self, columns: Mapping[str, int], defaults: BookDefaults) -> None:
        dated_only = parameters_except(ASIAN_APO, [*ASIAN_PRICE.positions, "value_date"])
        self._unusable = UnusableColumns("a row without dates", dated_only, columns)
        self._arguments = ArgumentColumns(ASIAN_PRICE, columns, defaults.r)
        self._has_spots = "S" in columns
        self._converter = PriceConverter()
        self._value_date = defaults.value_date

    def parse(self, row: BookRow, unit: RowUnit) -> SpotRowTerms:
        """The row's terms, where an expiry date may stand for T."""
        if row.spot is None and not self._has_spots:
            raise BadValue("the row has no period, no first and last date, and no spot S: give one of those")
        self._unusable.check_unused(row)
        arguments = self._arguments.read(row)
        if row.expiry_date is not None:
            if arguments["T"] is not None:
                raise BadValue("T is given, and so is an expiry date: leave one of them blank")
            arguments["T"] = ASIAN_PRICE.parameter("T").value(self._as_years(row))
        self._arguments.check_complete(arguments)
        if unit.factors:
            self._converter.convert(arguments, unit)
        return SpotRowTerms(**arguments)

    def _as_years(self, row: BookRow) -> object:
        """The years to the row's expiry if that is a date, and otherwise the cell itself: a column of expiries may
        have years in some rows and dates in others."""
        try:
            expiry = dates.day("expiry", row.expiry_date)
        except BadValue:
            return row.expiry_date
        own_value_date = None if row.value_date is None else dates.day("value_date", row.value_date)
        return (expiry - agreed_value_date(own_value_date, self._value_date)) / DAYS_A_YEAR
