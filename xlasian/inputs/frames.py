"""pandas' frames and Series, and Python's other containers, as rows under a header.

pandas is slow to import, so its objects are known by their attributes. Readers leave those to this module.
"""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, TypeGuard

from xlasian.core.units import Array
from xlasian.errors import BadValue
from xlasian.inputs import time_spans
from xlasian.inputs.ranges import Rows, as_block

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

_CONVERTED = "xlasian.converted"  # a key in a frame's attrs


def is_pandas(value: object) -> "TypeGuard[DataFrame | Series[Any]]":
    """Whether it is a Series or a frame."""
    return hasattr(value, "iloc")


def is_frame(value: object) -> "TypeGuard[DataFrame]":
    return hasattr(value, "columns") and hasattr(value, "iloc")


def is_series(value: object) -> "TypeGuard[Series[Any]]":
    return hasattr(value, "iloc") and not hasattr(value, "columns")


def mark_as_converted(frame: "DataFrame") -> None:
    """Records that a frame was made here from another library's table, so that its index is none of the user's."""
    frame.attrs[_CONVERTED] = True


def is_converted(frame: "DataFrame") -> bool:
    return _CONVERTED in getattr(frame, "attrs", ())


def is_dated(value: object) -> "TypeGuard[DataFrame | Series[Any]]":
    """Whether it is a Series or a frame whose index is of dates."""
    return is_pandas(value) and value.index.inferred_type in ("date", "datetime", "datetime64", "period")


def is_series_by_years(value: object) -> bool:
    """Whether it is a Series whose index is of floats, which are taken for years."""
    return is_series(value) and value.index.inferred_type == "floating"


def is_missing_time(day: date) -> bool:
    """Whether it is NaT, which passes for a datetime."""
    return day != day


def period_as_text(value: object) -> object:
    """A Period, or one of numpy's months or years, as the text that names it. Anything else is left as it is."""
    return value if isinstance(value, str | float) else time_spans.as_text(value)


def has_numbered_columns(frame: "DataFrame") -> bool:
    """Whether a frame's columns have whole numbers in place of names."""
    return frame.columns.inferred_type == "integer"


def column_names(frame: "DataFrame") -> list[object]:
    return list(frame.columns)


def row_labels(frame_or_series: "DataFrame | Series[Any]") -> list[object]:
    return list(frame_or_series.index)


def corner(frame: "DataFrame") -> str:
    """The names of a frame's two axes, as the corner of a grid would give them."""
    return " ".join(str(name) for name in (frame.index.name, frame.columns.name) if name)


def body(frame: "DataFrame") -> Rows:
    """A frame's rows, without their labels. A missing value stays NaN."""
    return frame.to_numpy().tolist()


def labelled_values(value: object) -> list[tuple[object, object]] | None:
    """Each label and value of a Series, or of a frame of one column; None for anything else."""
    if is_frame(value) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    return list(value.items()) if is_series(value) else None


def have_same_labels(first: "DataFrame | Series[Any]", second: "DataFrame | Series[Any]") -> bool:
    """Whether two have equal labels on each axis that they would share when broadcast, as numpy does from the last."""
    shared_axes = zip(reversed(first.axes), reversed(second.axes), strict=False)
    return all(own.equals(theirs) for own, theirs in shared_axes)


def labelled_like(model: "DataFrame | Series[Any]", array: Array) -> object:
    """An array as a Series or a frame with the model's labels; or, if their shapes differ, the array itself."""
    return type(model)(array, *model.axes) if model.shape == array.shape else array


def in_date_order(value: object) -> object:
    """A Series or a frame sorted by its index, if that is of dates. Anything else is left as it is."""
    return value.sort_index(kind="stable") if is_dated(value) else value


def as_table(name: str, value: object) -> Rows:
    """Any container as rows. A frame, a dict of columns or a list of dicts gets its names as a header row. A Series or
    a dict of single values gets a column of its labels, and a Series' values are headed price."""
    if is_series(value):
        value = value.to_frame("price")
    if is_frame(value):
        is_list = value.shape[1] == 1 and not _has_labels(value.index)
        rows = _body_with_blanks(value) if is_list else _frame_as_table(name, value)
        return rows or [[None]]
    if isinstance(value, Mapping):
        return _mapping_as_table(name, value)
    if isinstance(value, list | tuple) and value and all(isinstance(row, Mapping) for row in value):
        header = list(dict.fromkeys(key for row in value for key in row))
        return [header, *([row.get(key) for key in header] for row in value)]
    return as_block(value)


def _has_labels(index: "Index[Any]") -> bool:
    """Whether an index could hold dates or contracts, and not the numbers or the names of rows."""
    if index.inferred_type == "integer":
        return any(word in str(index.name).casefold() for word in ("date", "day", "expiry", "month"))
    return index.nlevels > 1 or any(letter.isdigit() for label in index[:1] for letter in str(label))


def _body_with_blanks(frame: "DataFrame") -> Rows:
    """A frame's rows, with None for NaN and pandas' other missing values."""
    return body(frame.astype(object).where(frame.notna(), None))


def _frame_as_table(name: str, frame: "DataFrame") -> Rows:
    """A frame's rows under its header. An index that has a name or labels comes first, unless a column repeats it."""
    header, rows, index = _header(name, frame.columns), _body_with_blanks(frame), frame.index
    if index.name or _has_labels(index):
        levels = [level for level, title in enumerate(index.names) if title is None or title not in header]
        index_columns = index.set_names([None] * index.nlevels).to_frame(index=False).iloc[:, levels]
        rows = [[*labels, *row] for labels, row in zip(_body_with_blanks(index_columns), rows, strict=True)]
        header = [*(index.names[level] for level in levels), *header]
    return rows if has_numbered_columns(frame) or not header else [header, *rows]


def _header(name: str, columns: "Index[Any]") -> list[object]:
    """The columns' names, from the one level that tells them apart. Refuses if several levels do."""
    levels = [list(columns.get_level_values(level)) for level in range(columns.nlevels)]
    varying = [level for level in levels if len(set(level)) > 1]
    if len(varying) > 1:
        raise BadValue(f"{name} has columns on {len(varying)} levels: select from it until one is left")
    return (varying or levels)[0]


def _mapping_as_table(name: str, mapping: Mapping[object, object]) -> Rows:
    """Rows of key and value; or, if any value is a list, a column under each key. Refuses unequal columns."""
    has_columns = any(isinstance(entry, list | tuple) or getattr(entry, "ndim", 0) for entry in mapping.values())
    if not has_columns:
        return [list(pair) for pair in mapping.items()] or [[None]]
    columns = [[cell for row in as_block(column) for cell in row] for column in mapping.values()]
    if len(set(map(len, columns))) > 1:
        raise BadValue(f"{name} has columns of different lengths: give each a value for every row")
    return [list(mapping), *map(list, zip(*columns, strict=True))]
