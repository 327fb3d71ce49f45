"""The periods of a deal, from a cell or a range. It may hold:

- words, such as Cal27 or balmo, which period_grammar.py reads;
- a column or a row of dates, for one period with those fixings;
- rows of a name and its lots;
- rows of first date, last date and optionally lots.
"""

from collections.abc import Sequence

from xlasian import inputs
from xlasian.core.dates import Month, first_day, last_day, month_of, to_date
from xlasian.desk.conventions import period_names
from xlasian.desk.deal import period_grammar
from xlasian.desk.deal.period_grammar import Balance, Period, WrittenPeriod
from xlasian.errors import BadValue
from xlasian.inputs import Rows, dates, frames, lists, months, typed_months

# For each kind of column, the words that its heading may be made of.
_FIRST_DAYS = "first start from date day month"
_LAST_DAYS = "last end to date day month"
_NAMES = f"{lists.DAYS} period periods month months"
_LOTS = "lots lot volume"
_LAYOUTS = [_FIRST_DAYS, _LAST_DAYS, _LOTS], [_NAMES, _LOTS]
_MOST_COLUMNS = 3  # first date, last date and lots


def read(name: str, value: object) -> Sequence[WrittenPeriod] | None:
    """Reads a deal's periods in any of their layouts; None if all is blank. Refuses too many."""
    rows = lists.named_rows(value, *_LAYOUTS)
    if not rows:
        return None
    height, width = len(rows), len(rows[0])
    periods: Sequence[WrittenPeriod]
    if height == width == 1:
        periods = _in_cell(name, rows[0][0])
    elif width == 1 or (height == 1 and _is_row_of_fixings(name, rows[0])):
        periods = [_of_fixings(name, [cell for row in rows for cell in row])]
    elif _are_names_and_lots(rows):
        periods = _of_names_and_lots(name, rows)
    else:
        periods = _of_first_and_last(name, rows)
    period_grammar.check_count(name, periods)
    return periods


def on_date(written: Sequence[WrittenPeriod], value_date: int) -> list[Period]:
    """The periods on this value date, which settles any balance. Doubts dates that a spreadsheet made of months."""
    periods: list[Period] = []
    for period in written:
        periods += period.periods(value_date) if isinstance(period, Balance) else [period]
    period_grammar.check_count("period", periods)
    first = periods[0]
    typed_months.doubt_if_months("period", first.listed or (first.first, first.last), value_date)
    return periods


def are_several(value: object) -> bool:
    """Whether a range holds several named periods, each for a price of its own, and not the periods of one deal."""
    block = lists.named_rows(value, *_LAYOUTS) if frames.is_frame(value) else inputs.as_block(value)
    rows = lists.named_rows(block)
    has_header = len(lists.named_rows(block, *_LAYOUTS)) < len(rows)
    if has_header or not rows or _are_names_and_lots(rows):
        return False

    cells = [cell for row in rows for cell in row if not inputs.is_blank(cell)]
    width = len(rows[0])
    if width > 1 and all(months.is_day_or_month(cell) for row in rows for cell in row[:2]):
        # Two months abreast are a first and a last, unless there are only more names beside them.
        return width > 2 and all(map(is_name, cells))
    return sum(1 for cell in cells if is_name(cell)) > 1


def is_name(cell: object) -> bool:
    """Whether a cell names a period, or shows a date as its month."""
    if isinstance(cell, months.ShownAsMonth):
        return True
    return not dates.is_date(cell) and period_grammar.is_name(cell)


def _is_row_of_fixings(name: str, row: Sequence[object]) -> bool:
    """Whether a lone row lists fixings, and not a first date, a last date and lots. Refuses if it could be either."""
    if len(row) != _MOST_COLUMNS:
        return len(row) > _MOST_COLUMNS
    _, second, third = row
    if dates.is_serial(second) and dates.is_serial(third) and third > second:
        raise BadValue(
            f"{name} ends with {third:g}, which could be lots or a third fixing: list fixings in a column, or give "
            "the lots as lots"
        )
    return dates.is_date(third)


def _are_names_and_lots(rows: Rows) -> bool:
    """Whether the rows are each a name and its lots, to judge by the last. 2027 beside 2028 is two years."""
    if len(rows[0]) != 2:
        return False
    left, right = rows[-1]
    if not isinstance(right, int | float) or months.is_day_or_month(right):
        return False
    are_years = isinstance(left, int | float) and period_names.span(left) and period_names.span(right)
    return not are_years


def _in_cell(name: str, cell: object) -> list[WrittenPeriod]:
    """The periods that one cell gives. A date stands for its month if it is the 1st, and is refused if not."""
    inputs.refuse_excel_error(name, cell)
    if not dates.is_date(cell) and not dates.is_serial(cell):
        return period_grammar.parse(name, cell)
    day = dates.day(name, cell)
    month = month_of(day)
    if day == month.first:
        return [Period(month.first, month.last)]
    if typed := typed_months.typed_as(day):
        raise BadValue(
            f"{name} is {to_date(day)}, which is what a spreadsheet makes of {typed}: for a month type one such as "
            f"{typed.in_full}, or for one fixing give a row of first and last date"
        )
    raise BadValue(
        f"{name} is {to_date(day)}, which could be that one fixing or all of {month}: enter {month.in_full}, or "
        "a row of first and last date"
    )


def _of_fixings(name: str, cells: Sequence[object]) -> Period:
    """The one period that fixes on these dates. Refuses a list that could be meant as a strip of months."""
    column = inputs.filled(name, [[cell] for cell in cells], months.day_or_month)
    entries = [entry for [entry] in column]
    fixings = sorted(map(first_day, entries))
    if any(isinstance(entry, Month) for entry in entries) or all(to_date(fixing).day == 1 for fixing in fixings):
        raise BadValue(
            f"{name} lists months, or dates that all fall on the 1st, so it could be a strip or one option's fixings: "
            "for a strip write one such as Mar27-Jul27, or give rows of first and last date"
        )
    return Period(fixings[0], fixings[-1], listed=tuple(fixings))


def _of_names_and_lots(name: str, rows: Rows) -> list[WrittenPeriod]:
    """The periods that each row names. Every one of them has that row's lots."""
    periods: list[WrittenPeriod] = []
    for cell, lots in inputs.filled(name, rows):
        for period in _in_cell(name, cell):
            if period.lots is not None:
                raise BadValue(f"{name} has lots in {inputs.shown(cell)}, and beside it too: leave one of them out")
            periods.append(period._replace(lots=inputs.number(f"{name}'s lots", lots)))
        period_grammar.check_count(name, periods)
    return periods


def _of_first_and_last(name: str, rows: Rows) -> list[Period]:
    """A period for each row of first date, last date and optionally lots. A month may stand for either date."""
    if len(rows[0]) > _MOST_COLUMNS:
        raise BadValue(f"{name} has {len(rows[0])} columns: give rows of first date, last date and optionally lots")
    periods = []
    for first, last, *rest in inputs.filled(name, rows):
        start, end = months.day_or_month(name, first), months.day_or_month(name, last)
        lots = inputs.number(f"{name}'s lots", rest[0]) if rest else None
        periods.append(Period(first_day(start), last_day(end), lots))
    return periods
