"""Python's containers as rows under a header, with whatever their index says. pandas is never imported here."""

from collections.abc import Mapping
from typing import Any

from xlasian.errors import BadValue
from xlasian.inputs.ranges import Rows, as_block


def is_pandas(value: Any) -> bool:
    """Whether it is a Series or a frame."""
    return hasattr(value, "iloc")


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def is_series(value: Any) -> bool:
    return hasattr(value, "iloc") and not hasattr(value, "columns")


def as_table(name: str, value: Any) -> Rows:
    """A range as it is. A frame, or a list or a dict of columns, gets its names as a header row. A Series or a dict of
    labels gets a column of them, and its values are headed price."""
    if is_series(value) or is_frame(value):
        frame = value.to_frame("price") if is_series(value) else value
        is_list = frame.shape[1] == 1 and not _has_labels(frame.index)
        return (_cells(frame) if is_list else _of_frame(name, frame)) or [[None]]
    if isinstance(value, Mapping):
        return _of_mapping(name, value)
    if isinstance(value, list | tuple) and value and all(isinstance(row, Mapping) for row in value):
        header = list(dict.fromkeys(key for row in value for key in row))
        return [header, *([row.get(key) for key in header] for row in value)]
    return as_block(value)


def is_dated(value: Any) -> bool:
    """Whether it is a Series or a frame whose index is of dates."""
    return hasattr(value, "iloc") and value.index.inferred_type in ("date", "datetime", "datetime64", "period")


def _has_labels(index: Any) -> bool:
    """Whether an index could hold dates or contracts, and not the numbers or the names of rows."""
    if index.inferred_type == "integer":
        return any(word in str(index.name).casefold() for word in ("date", "day", "expiry", "month"))
    return index.nlevels > 1 or any(letter.isdigit() for label in index[:1] for letter in str(label))


def _cells(frame: Any) -> Rows:
    """pandas' blanks are NaN and its kin."""
    return frame.astype(object).where(frame.notna(), None).to_numpy().tolist()


def _of_frame(name: str, frame: Any) -> Rows:
    header, rows = _header(name, frame.columns), _cells(frame)
    index = frame.index
    if index.name or _has_labels(index):
        levels = [level for level, label in enumerate(index.names) if label is None or label not in header]
        labels = _cells(index.set_names([None] * index.nlevels).to_frame(index=False).iloc[:, levels])
        rows = [[*left, *right] for left, right in zip(labels, rows, strict=True)]
        header = [*(index.names[level] for level in levels), *header]
    is_numbered = frame.columns.inferred_type == "integer"
    return rows if is_numbered or not header else [header, *rows]


def _header(name: str, columns: Any) -> list[Any]:
    """Of several levels, the one that tells the columns apart."""
    levels = [list(columns.get_level_values(level)) for level in range(columns.nlevels)]
    varying = [level for level in levels if len(set(level)) > 1]
    if len(varying) > 1:
        raise BadValue(f"{name} has columns on {len(varying)} levels: select from it until one is left")
    return (varying or levels)[0]


def _of_mapping(name: str, mapping: Mapping[Any, Any]) -> Rows:
    if not any(isinstance(each, list | tuple) or getattr(each, "ndim", 0) for each in mapping.values()):
        return [list(pair) for pair in mapping.items()] or [[None]]
    columns = [[cell for row in as_block(each) for cell in row] for each in mapping.values()]
    if len(set(map(len, columns))) > 1:
        raise BadValue(f"{name} has columns of different lengths: give each a value for every row")
    return [list(mapping), *map(list, zip(*columns, strict=True))]
