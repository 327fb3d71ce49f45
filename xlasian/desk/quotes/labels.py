"""The label of a row of prices or vols: a day, a month, a contract's code or a strip."""

from xlasian import inputs
from xlasian.core.dates import Month, month_of
from xlasian.desk.quotes import strips
from xlasian.desk.quotes.quote_table import Label
from xlasian.errors import BadValue
from xlasian.inputs import dates, months
from xlasian.inputs.months import ContractCode

_MOST_MONTHS_EARLY = 2  # by which a contract ends before its own month, as Brent's does
_MOST_MONTHS_LATE = 1  # by which a month's swap is paid after it


def day_or_month(name: str, cell: object) -> int | Month:
    """Reads a row's day or month. A date that is only shown as a month may be an expiry, so it is read as a day."""
    if isinstance(cell, months.ShownAsMonth):
        return dates.day(name, cell)
    return months.day_or_month(name, cell)


def any_label(name: str, cell: object) -> Label:
    """Reads a row's day, month, contract code or strip."""
    try:
        return day_or_month(name, cell)
    except BadValue:
        if code_or_strip := months.coded(cell) or strips.named(cell):
            return code_or_strip
        if both := months.code_beside_month(cell):
            raise BadValue(
                f"{name} has a row for {inputs.shown(cell)}, but {both.code} is not {both.month}: correct one of them"
            ) from None
        if isinstance(cell, str) and any(map(str.isalpha, cell)):
            raise BadValue(
                f"{name} has a row for {inputs.shown(cell)}: label it as a month such as Mar27, a code such as CLH27, "
                "or a date"
            ) from None
        raise


def in_cell(cell: object) -> Label | None:
    """The label in a cell; None if it has none."""
    return None if inputs.is_blank(cell) else inputs.attempted(any_label, cell)


def first_month(label: Label, near: Month) -> Month:
    """The month in which a label starts. A code with one digit of its year is taken to be `near` that month."""
    if isinstance(label, ContractCode):
        return label.month(near)
    if isinstance(label, strips.StripLabel):
        return label.first
    return label if isinstance(label, Month) else month_of(label)


def is_long_before(day: int, label: Label) -> bool:
    """Whether a day is too early to be the last trading day of the label's month, in any market."""
    month = month_of(day)
    return month < first_month(label, month).plus(-_MOST_MONTHS_EARLY)


def could_agree(label: Label, beside: Month | ContractCode) -> bool:
    """Whether a row's label and the month beside it could be of one contract, in any market."""
    if isinstance(label, int):
        month = month_of(label)
        return not is_long_before(label, beside) and month <= first_month(beside, month).plus(_MOST_MONTHS_LATE)
    if isinstance(label, ContractCode):
        return label.is_for(beside) if isinstance(beside, Month) else label.number == beside.number
    if isinstance(label, Month):
        return label == first_month(beside, label)
    return True  # a strip has several months
