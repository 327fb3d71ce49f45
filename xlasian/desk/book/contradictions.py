"""The check that no column which is not read says that a row is something else than it would be priced as."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from xlasian import inputs
from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.desk.book.row import BookRow
from xlasian.desk.book.row_arguments import REMEMBERED_CELLS
from xlasian.desk.book.sizes import HeldSide
from xlasian.desk.book.unread_columns import CHOICE_READERS, UnreadColumn, UnreadContent
from xlasian.desk.quotes.models import PriceModel
from xlasian.errors import BadValue
from xlasian.inputs import headers


class RowChoices(NamedTuple):
    """What a row would be priced as. A kind of row that lacks one of these arguments has its default."""

    call_put: str | None  # an option's type, or a deal's one leg, which may be a swap; None for a deal of several
    model: PriceModel = PriceModel.LOGNORMAL
    style: ExerciseStyle = ExerciseStyle.EUROPEAN
    strike_type: StrikeKind = StrikeKind.FIXED
    average: AverageKind = AverageKind.ARITHMETIC


class CellClaim(NamedTuple):
    """What a cell says that an argument is."""

    argument: str
    choice: str


# This equals no type, so a row that is described so must give its own.
_NOT_ONE_OPTION = CellClaim("call_put", "neither call nor put")
# These patterns are matched against a description's words, in lower case and with one space between them.
_CLAIMS_BY_PATTERN = {
    r"\b(collar|fence|straddle|strangle|spread|(three|3) ?way|seagull|risk reversal|butterfly)\b": _NOT_ONE_OPTION,
    r"^(\w+ )?(swap|future|forward)s?$": _NOT_ONE_OPTION,
    r"\b(puts?|floor)\b": CellClaim("call_put", OptionType.PUT),
    r"\b(sell|sold|short|written)\b": CellClaim("side", HeldSide.SELL),
    r"\bamerican\b": CellClaim("style", ExerciseStyle.AMERICAN),
    r"\bgeometric\b": CellClaim("average", AverageKind.GEOMETRIC),
    r"\b(average|floating) strike\b": CellClaim("strike_type", StrikeKind.FLOATING),
}


class Contradictions:
    """Checks one table's rows against what their descriptions, and their stray columns of choices, claim."""

    def __init__(self, unread: Sequence[UnreadColumn], read_columns: Mapping[str, int]) -> None:
        self._place_of_legs = read_columns.get("legs")
        self._columns = [
            (column, lru_cache(REMEMBERED_CELLS)(read_claims))
            for column in unread
            if (read_claims := _reader_of_claims(column))
        ]
        self.are_possible = bool(self._columns)  # if not, no row need be checked

    def check(self, row: BookRow, choices: RowChoices, units: float, is_deal: bool = False) -> None:
        """Refuses a row, of which these units are held, if a column that is not read claims another choice."""
        side = HeldSide.SELL if units < 0 else HeldSide.BUY
        for column, read_claims in self._columns:
            cell = row.cells[column.place]
            was_read_as_legs = is_deal and column.place == self._place_of_legs
            if was_read_as_legs or inputs.is_blank(cell):
                continue
            for argument, claimed in read_claims(str(cell)):
                priced = side if argument == "side" else getattr(choices, argument)
                if claimed == priced:
                    continue
                # A description gives way to what the row states. A column of choices does so only where a second side
                # may be the other party's, or a structure has no one type.
                may_give_way = column.content is UnreadContent.DESCRIPTION or argument == "side" or priced is None
                if not (may_give_way and _states(row, argument, is_deal)):
                    raise BadValue(
                        f"{column.title} is {inputs.shown(cell)}, but that column is not read, and the row would be "
                        f"priced with {argument} {priced}: say which it is under {argument}"
                    )


def _states(row: BookRow, argument: str, is_deal: bool) -> bool:
    """Whether the row gives an argument in a column that is read. A deal's legs give its type."""
    if argument == "call_put" and is_deal and row.legs is not None:
        return True
    return getattr(row, argument) is not None


def _reader_of_claims(column: UnreadColumn) -> Callable[[str], list[CellClaim]] | None:
    """The function that gives what a cell of this column claims; None if such a column claims nothing."""
    if column.content is UnreadContent.DESCRIPTION:
        return _claims_of_description
    if column.content is UnreadContent.CHOICE:
        return partial(_claims_of_choice, column.argument)
    return None


def _claims_of_description(text: str) -> list[CellClaim]:
    words = headers.phrase(text)
    return [claim for pattern, claim in _CLAIMS_BY_PATTERN.items() if re.search(pattern, words)]


def _claims_of_choice(argument: str, text: str) -> list[CellClaim]:
    choice = inputs.attempted(CHOICE_READERS[argument], text)
    return [CellClaim(argument, choice)] if choice else []
