"""A smile's table in any of its layouts, as a row for each quote: label, what the point is, the point, and the vol."""

from typing import Any

from xlasian import inputs
from xlasian.desk.quotes import axes, vendors
from xlasian.desk.quotes.axes import HEADINGS, UNSAID
from xlasian.desk.quotes.vendors import SMILES
from xlasian.errors import BadValue
from xlasian.inputs import Rows, dates, frames, is_blank, months, notes, squeeze, table
from xlasian.inputs.table import Records

ALL = "all"
_LAYOUTS = (
    "give a grid with strikes or deltas across the top and all, contracts or dates down the side; or columns headed "
    "label, strike or delta, and vol"
)


def records(name: str, value: Any, by_underlying: bool = False) -> Records | None:
    """None if it is blank, or is no smile: one vol, or rows of label and vol. A book may have those rows too."""
    rows = inputs.without_blank_rows(inputs.trimmed(_of_frame(value) or frames.as_table(name, value)))
    while len(rows) > 2 and all(map(is_blank, rows[0][1:])) and len(rows[0]) > 2:  # a title
        rows = rows[1:]
    if not rows or len(rows[0]) == 1:
        return None
    header = rows[0]
    named = {found.name for cell in header if not axes.is_point(cell) and (found := SMILES.spelling(cell))}
    if "vol" in named and (by_underlying or not named.isdisjoint(HEADINGS)):
        return _listed(name, rows)
    if names := _unheaded(rows, by_underlying):
        return Records({each: place for place, each in enumerate(names)}, rows, names)
    if len(header) == 2 and _has_deltas(rows[1:]):  # under any header
        return Records({UNSAID: 0, "vol": 1}, rows[1:], header)
    has_axis = axes.heading_in(name, header[0]) != UNSAID or axes.is_delta(header[1])
    if len(rows) < 2 or (len(header) == 2 and (not has_axis or axes.is_at_the_money(header[1]))):
        return None
    is_turned = all(map(_is_label, header[1:])) and all(axes.is_point(row[0]) for row in rows[1:])
    is_turned &= not all(dates.is_serial(row[0]) for row in rows[1:])
    return _of_grid(name, list(map(list, zip(*rows, strict=True))) if is_turned else rows)


def quotes(found: Records) -> Rows:
    """Of several columns that could hold a row's point, the first that does. With none, its vol is at the money."""
    headings = [each for each in HEADINGS if each in found.columns]
    rows = []
    for row in found.rows:
        found.check_width(row)
        heading = next((each for each in headings if found.cell(row, each) is not None), None)
        label = row[found.columns["date"]] if "date" in found.columns else ALL
        point = [heading, found.cell(row, heading)] if heading else [UNSAID, "ATM"]
        rows.append([label, *point, row[found.columns["vol"]]])
    return rows


def _of_frame(value: Any) -> Rows | None:
    """A frame with a smile's points on one axis. Those may be whole numbers, and `all` on the other is a label."""
    if not frames.is_frame(value) or frames.column_names(value) == list(range(value.shape[1])):
        return None
    if not all(map(axes.is_point, value.columns)) and not all(map(_is_label, value.columns)):
        return None
    corner = " ".join(str(each) for each in (value.index.name, value.columns.name) if each)
    labels = [ALL] if list(value.index) == [0] else list(value.index)
    rows = zip(labels, value.to_numpy().tolist(), strict=True)
    return [[corner, *value.columns], *([label, *row] for label, row in rows)]


def _is_label(cell: Any) -> bool:
    if axes.is_delta(cell):
        return False
    is_moment = dates.is_date(cell) or dates.is_serial(cell) or bool(months.named(cell) or months.coded(cell))
    return is_moment or squeeze(str(cell)) == ALL


def _has_deltas(rows: Rows) -> bool:
    """Down the side. BF27 alone is a contract's code."""
    return all(axes.is_delta(row[0]) for row in rows) and not all(months.coded(row[0]) for row in rows)


def _listed(name: str, rows: Rows) -> Records:
    found = table.below(name, rows, 0)
    found = table.with_columns(found, SMILES.columns(name, found.header, vendors.as_of(found, SMILES)))
    notes.ignored(name, "column", [found.title(place) for place in found.unread()])
    return found


def _unheaded(rows: Rows, by_underlying: bool) -> list[str] | None:
    """The names of the columns, if it is a row for each quote with no header."""
    first = rows[0]
    if len(first) == 2 and _has_deltas(rows):
        return [UNSAID, "vol"]
    if len(first) == 4 and by_underlying and _is_label(first[1]) and axes.is_point(first[2]):
        is_grid = all(_is_label(row[0]) for row in rows[1:]) and len(rows) > 1  # whose strikes look like dates
        return None if is_grid else ["underlying", "date", UNSAID, "vol"]
    if len(first) == 3 and _is_label(first[0]) and any(row[0] == first[0] for row in rows[1:]):
        return ["date", UNSAID, "vol"]
    return None


def _of_grid(name: str, rows: Rows) -> Records:
    header, *body = rows
    if axes.is_delta(header[0]) and len(body) == 1:  # with no column of labels
        header, body = [None, *header], [[ALL, *body[0]]]
    _check_headed(name, header, body)
    keys = ["date"]
    if (first := SMILES.spelling(header[0])) and first.name == "underlying" and not _is_label(body[0][0]):
        keys = ["underlying"] if axes.is_point(header[1]) else ["underlying", "date"]
    heading = axes.heading_in(name, header[len(keys) - 1])
    found = []
    for place, point in enumerate(header[len(keys) :], len(keys)):
        if not is_blank(point):
            found += [[*row[: len(keys)], point, row[place]] for row in body]
        elif any(not is_blank(row[place]) for row in body):
            raise BadValue(f"{name} has no heading on column {place + 1}: enter its strike or delta")
    names = [*keys, heading, "vol"]
    return Records({each: place for place, each in enumerate(names)}, found, names)


def _check_headed(name: str, header: list[Any], body: Rows) -> None:
    """Were a row of vols taken for the strikes, or a column for the labels, every leg would read the smile's edge."""
    numbers = [number for cell in header[1:] if (number := inputs.attempted(inputs.number, cell)) is not None]
    if _is_label(header[0]) and numbers and min(numbers) < 1:
        raise BadValue(f"{name} seems to have no header row: {_LAYOUTS}. If it has strikes, put strike in the corner")
    if axes.is_point(body[0][0]) and not _is_label(body[0][0]):
        raise BadValue(f"{name} has {inputs.shown(body[0][0])} where a label should be: {_LAYOUTS}")
