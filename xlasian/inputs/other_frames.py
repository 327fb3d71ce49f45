"""Other libraries' tables and columns as pandas' frames and Series, so that every reader takes them alike.

Each is known by its methods, so no library is imported for it. pandas is, but only once there is something to convert.
"""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from xlasian.errors import BadValue
from xlasian.inputs import frames
from xlasian.inputs.ranges import as_lists

if TYPE_CHECKING:
    from pandas import DataFrame

# Anything with one of these has columns or a type of Arrow's. As a mere array, it would lose its names or its nulls.
_SIGNS_OF_TABLE = (
    *("__arrow_c_stream__", "__arrow_c_array__", "__dataframe__"),
    *("to_pandas", "fetchall", "columns", "column_names"),
)
_DEFAULT_NAME = re.compile(r"(?:f|column_)(\d+)")  # of a column that was given none: numpy's f0, polars' column_0


def as_pandas(name: str, value: object) -> object:
    """Another library's table as a frame, and its column as a Series, even inside a dict. Anything else is left as it
    is. Refuses a table whose columns cannot be had by name."""
    if isinstance(value, Mapping) and any(map(_is_foreign, value.values())):
        return {key: as_pandas(name, column) for key, column in value.items()}
    if not _is_foreign(value):
        return value

    kind = type(value).__name__
    try:
        converted = _converted(value)
    except Exception as error:  # which may be any library's, as a lazy query is run here
        cause, _, _ = str(error).partition("\n")
        raise BadValue(f"{name} is a {kind} that could not be read: {cause}") from error
    if converted is None:
        raise BadValue(f"{name} is a {kind}, whose columns cannot be read by name: give a pandas or polars frame")
    if frames.is_frame(converted):
        frames.mark_as_converted(converted)
    return converted


def _is_foreign(value: object) -> bool:
    """Whether a value is a table or a column that is not pandas', nor one of numpy's plain arrays."""
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype.names is not None
    if isinstance(value, str | float | list) or frames.is_pandas(value):
        return False
    # The type is asked first, since a lazy frame does work to give its columns.
    return any(hasattr(type(value), sign) or hasattr(value, sign) for sign in _SIGNS_OF_TABLE)


def _converted(value: Any) -> object:
    """A table or a column as pandas'; None if it offers no known way to that."""
    from pandas import Series

    if isinstance(value, np.ndarray | np.generic):
        return _of_records(np.atleast_1d(value))
    if hasattr(value, "collect_schema") and hasattr(value, "collect"):  # polars' lazy frame
        value = value.collect()
    elif hasattr(value, "read_all"):  # pyarrow's stream of batches
        value = value.read_all()

    # polars' own to_pandas needs pyarrow, which its user may not have.
    if hasattr(value, "get_columns"):
        return _frame(value.columns, [column.to_list() for column in value.get_columns()])
    if hasattr(value, "to_list") and hasattr(value, "to_arrow"):
        return Series(value.to_list())
    if hasattr(value, "to_pandas"):
        return value.to_pandas()
    if hasattr(value, "fetchall") and getattr(value, "description", None):
        return _of_query(value)
    return None


def _of_records(records: np.ndarray[Any, Any]) -> "DataFrame | None":
    """The frame of one of numpy's structured arrays; None if that has more than one dimension."""
    if records.ndim > 1:
        return None
    names = records.dtype.names or ()
    fields = [records[name] for name in names]
    return _frame(names, [as_lists(field.astype(str) if field.dtype.kind == "S" else field) for field in fields])


def _of_query(query: Any) -> "DataFrame":
    """The frame of a DuckDB relation, or of a database's cursor."""
    names = [name for name, *_ in query.description]
    rows = query.fetchall()
    return _frame(names, [[row[place] for row in rows] for place in range(len(names))])


def _frame(names: Sequence[str], columns: Sequence[list[object]]) -> "DataFrame":
    """The frame of these columns. They are numbered if their names are only their library's defaults."""
    from pandas import DataFrame

    numbered = DataFrame(dict(enumerate(columns)))
    default_numbers = [int(match[1]) for name in names if (match := _DEFAULT_NAME.fullmatch(name))]
    are_unnamed = default_numbers == list(range(len(names)))
    return numbered if are_unnamed else numbered.set_axis(list(names), axis="columns")
