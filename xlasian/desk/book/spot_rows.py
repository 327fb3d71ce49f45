"""A row with a spot and a time to expiry, parsed into the arguments of ASIAN_PRICE."""

from collections.abc import Mapping
from typing import NamedTuple

from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.core.units import DAYS_A_YEAR, Array
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import (
    ASIAN_APO,
    ASIAN_PRICE,
    ArgumentColumns,
    UnusableColumns,
    agreed_value_date,
    parameters_except,
)
from xlasian.errors import BadValue
from xlasian.inputs import dates
from xlasian.pricers.methods import PricingMethod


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


class SpotRowParser:
    """Parses one table's rows that have a spot. `value_date` is for those that have an expiry date, but none."""

    def __init__(self, columns: Mapping[str, int], value_date: int | None) -> None:
        dated_only = parameters_except(ASIAN_APO, [*ASIAN_PRICE.positions, "value_date"])
        self._unusable = UnusableColumns("a row without dates", dated_only, columns)
        self._arguments = ArgumentColumns(ASIAN_PRICE, columns)
        self._value_date = value_date

    def parse(self, row: BookRow) -> SpotRowTerms:
        """The row's terms, where an expiry date may stand for T."""
        self._unusable.check_unused(row)
        arguments = self._arguments.read(row)
        if row.expiry_date is not None:
            if arguments["T"] is not None:
                raise BadValue("T is given, and so is an expiry date: leave one of them blank")
            arguments["T"] = ASIAN_PRICE.parameter("T").value(self._as_years(row))
        self._arguments.check_complete(arguments)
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
