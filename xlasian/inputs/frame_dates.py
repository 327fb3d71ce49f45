"""Dates that a frame holds as text. As in a file, the whole frame decides what 04/02/2027 means."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from xlasian.core.dates import to_date
from xlasian.inputs import dates, frames, notation
from xlasian.inputs.words import heading_words

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

# An argument or a column whose name ends in one of these may hold text that only looks like a date: 1.2.10 as an id, or
# 10/12/14 as the strikes of a fly.
_NEVER_OF_DATES = {"id", "trade", "deal", "ref", "reference", "ticket", "no", "number", "name", "legs"}
_TEXT_KINDS = "OU"  # of the dtypes that may hold text, which include categories


def settled(name: str, value: object) -> object:
    """A frame or a Series whose dates that could be two are rewritten as 2027-02-04, in the order that its other dates
    show. If they show none they are marked, to be refused where they are read. The value itself is never changed."""
    if not frames.is_pandas(value) or not _may_hold_dates(name):
        return value
    texts = {cell for line in _lines(value) for cell in line.tolist() if isinstance(cell, str)}
    readings = {text: dates.readings(text) for text in texts}
    undecided = {text: both_ways for text, both_ways in readings.items() if both_ways.are_two_dates}
    if not undecided:
        return value

    is_day_first = notation.is_day_first(text for text, both_ways in readings.items() if any(both_ways))
    replacements = {text: _rewritten(text, both_ways, is_day_first) for text, both_ways in undecided.items()}
    return _with_replacements(value, replacements)


def _rewritten(text: str, both_ways: dates.DateReadings, is_day_first: bool | None) -> str:
    """A text that could be two dates, with its year first; or marked, if the order is not known."""
    if is_day_first is None:
        return dates.UnsettledInFrame(text)
    serial = both_ways.day_first if is_day_first else both_ways.month_first
    assert serial
    return str(to_date(serial))


def _may_hold_dates(heading: object) -> bool:
    return not isinstance(heading, str) or _NEVER_OF_DATES.isdisjoint(heading_words(heading)[-1:])


def _is_searched(line: "Series[Any] | Index[Any]") -> bool:
    """Whether a column, or a level of labels, may hold dates as text."""
    return line.dtype.kind in _TEXT_KINDS and _may_hold_dates(line.name)


def _levels(axis: "Index[Any]") -> "list[Index[Any]]":
    return [axis.get_level_values(level) for level in range(axis.nlevels)]


def _lines(value: "DataFrame | Series[Any]") -> "Iterator[Series[Any] | Index[Any]]":
    """Each column, and each level of labels on either axis, that may hold dates as text."""
    columns = [column for _, column in value.items()] if frames.is_frame(value) else [value]
    levels = [level for axis in value.axes for level in _levels(axis)]
    return filter(_is_searched, [*columns, *levels])


def _with_replacements(value: Any, replacements: Mapping[str, str]) -> object:
    """A copy of a frame or a Series, with these texts replaced in its columns and its labels."""
    from pandas import MultiIndex, Series

    if frames.is_frame(value):
        copy: Any = value.copy()
        for place, (_, column) in enumerate(value.items()):
            cells = _replaced(column, replacements)
            copy.isetitem(place, Series(cells, value.index, cells.dtype))
    else:
        cells = _replaced(value, replacements)
        copy = Series(cells, value.index, cells.dtype, value.name)
    for number, axis in enumerate(value.axes):
        levels = [_replaced(level, replacements) for level in _levels(axis)]
        copy = copy.set_axis(MultiIndex.from_arrays(levels) if len(levels) > 1 else levels[0], axis=number)
    return copy


def _replaced(line: "Series[Any] | Index[Any]", replacements: Mapping[str, str]) -> "Index[Any]":
    """The cells of a column or a level, with these texts replaced. Text is held as objects, which keep their marks."""
    from pandas import Index

    if not _is_searched(line):
        return Index(line)
    cells = [replacements.get(cell, cell) if isinstance(cell, str) else cell for cell in line.tolist()]
    return Index(cells, dtype=object, name=line.name, tupleize_cols=False)
