"""A smile's table in any of its layouts, turned into a row for each quote.

A point is a strike, a moneyness or a delta. A label says which days a smile is for: a contract, a month, a date, a
tenor, or all. The table may be:

- a list, with a row for each quote, with or without a header;
- an option chain, which is a list with a call's vol and a put's in each row;
- a grid, with points across the top and labels down the side, or the other way round.

Whatever the labels are, their column is called `date`. A list or a grid may also say when each row was taken.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

from xlasian import inputs
from xlasian.desk.quotes import axes, date_columns, price_units, tenors, vendors
from xlasian.desk.quotes.axes import HEADINGS, UNSAID
from xlasian.desk.quotes.vendors import SMILES, VOLS
from xlasian.errors import BadValue
from xlasian.inputs import Rows, dates, frames, is_blank, months, squeeze, table
from xlasian.inputs.as_of_dates import AS_OF, MONTH, possible_days
from xlasian.inputs.table import Records
from xlasian.inputs.values import comparable
from xlasian.inputs.words import heading_words

ALL = "all"  # the label of a smile that serves every day
_SIDES = {"call": "call", "calls": "call", "c": "call", "put": "put", "puts": "put", "p": "put"}
_VOL_WORDS = {"vol", "vols", "volatility", "sigma", "iv", "implied", "impl", "mid"}
_MOST_SIDE_DATES = 2  # columns beside a grid: its labels, and when they were taken
_LAYOUTS = (
    "give a grid with strikes or deltas across the top and all, contracts or dates down the side; or columns headed "
    "label, strike or delta, and vol"
)


def records(name: str, value: object, by_underlying: bool = False) -> Records | None:
    """Reads a smile's table. None if it is blank, or is no smile: one vol, or rows of label and vol. If those have
    tenors, which only a smile can hold, each is a smile of one point.

    A book's table is `by_underlying`. It may have a column of underlyings, and under a header it needs no points.
    """
    block = _frame_as_grid(value) or _series_by_tenor(value) or frames.as_table(name, value)
    rows = _without_titles(inputs.without_blank_rows(inputs.trimmed(block)))
    if not rows or len(rows[0]) == 1:
        return None

    rows = [list(map(comparable, row)) for row in rows]
    header, *body = rows
    if _heads_a_list(header, by_underlying) or _is_list_of_dated_vols(header, body):
        return _of_list(name, rows)
    if (chain := _chain_as_list(rows)) and _heads_a_list(chain[0], by_underlying=False):
        return _of_list(name, chain)
    if names := _names_of_unheaded_list(rows, by_underlying):
        return table.headed(names, rows)
    if len(header) == 2 and _has_deltas_down_the_side(body):  # whatever the header says
        return Records({UNSAID: 0, "vol": 1}, body, header)
    if len(header) > 2:
        header, *body = rows = [header, *table.with_columns(Records({}, body, header, name), {}).rows]
    if (as_of_place := _as_of_in_grid(header, body)) is not None:
        return _of_dated_grid(name, rows, as_of_place)
    if not _is_grid(name, header, body):
        has_tenors = len(header) == 2 and any(tenors.named(label) for label, _ in rows)
        return _of_vols_by_tenor(name, rows) if has_tenors else None
    if _is_turned(header, body):
        rows = [list(column) for column in zip(*rows, strict=True)]
    return _of_grid(name, rows)


def quotes(smiles: Records) -> Rows:
    """A row of label, heading, point and vol for each quote in a table. Refuses a row that is wider than its header.

    Of several columns that could hold a row's point, the first that does is read. With none, the vol is at the money.
    """
    headings = [heading for heading in HEADINGS if heading in smiles.columns]
    rows = []
    for row in smiles.rows:
        smiles.check_width(row)
        label = row[smiles.columns["date"]] if "date" in smiles.columns else ALL
        vol = row[smiles.columns["vol"]]
        for heading in headings:
            if (point := smiles.cell(row, heading)) is not None:
                rows.append([label, heading, point, vol])
                break
        else:
            rows.append([label, UNSAID, "ATM", vol])
    return rows


def option_side(cell: object) -> str | None:
    """Call or put, if a cell heads the vols of just one of them, as Calls and Put IV do; or else None."""
    words = [word for word in heading_words(cell) if word not in _VOL_WORDS]
    return _SIDES.get(words[0]) if len(words) == 1 else None


def is_indexed_by_tenor(value: object) -> bool:
    """Whether a value is a Series or a frame of several rows, each labelled by a tenor."""
    return frames.is_pandas(value) and len(value) > 1 and all(map(tenors.named, frames.row_labels(value)))


def _series_by_tenor(value: object) -> Rows | None:
    """Rows of tenor and vol, from a Series or a frame of one column that is indexed by tenor; or else None."""
    pairs = frames.labelled_values(value) if is_indexed_by_tenor(value) else None
    return [list(pair) for pair in pairs] if pairs else None


def _frame_as_grid(value: object) -> Rows | None:
    """A frame whose columns are all points or all labels, as a grid with its corner; None for any other value.

    Read as any other table, it would lose strikes that are whole numbers, and an index that says only `all`.
    """
    if not frames.is_frame(value):
        return None
    columns = frames.column_names(value)
    has_default_columns = columns == list(range(len(columns)))
    if has_default_columns or not (all(map(axes.is_point, columns)) or all(map(_is_label_or_tenor, columns))):
        return None
    labels = frames.row_labels(value)
    if len(labels) == len(columns) == 1 and tenors.named(labels[0]):  # which may be one vol, of a share called ON
        return None
    if labels == [0]:  # one row, with pandas' default index
        labels = [ALL]
    body = [[label, *row] for label, row in zip(labels, frames.body(value), strict=True)]
    return [[frames.corner(value), *columns], *body]


def _without_titles(rows: Rows) -> Rows:
    """A table of three columns or more, without the rows at its top that have only a first cell. Two rows stay."""
    while len(rows) > 2 and len(rows[0]) > 2 and all(map(is_blank, rows[0][1:])):
        rows = rows[1:]
    return rows


def _is_label(cell: object) -> bool:
    """Whether a cell is a date, a month, a contract's code or `all`, and could not be a delta in words."""
    if axes.is_delta(cell):
        return False
    return months.is_day_or_month(cell) or bool(months.coded(cell)) or squeeze(str(cell)) == ALL


def _is_label_or_tenor(cell: object) -> bool:
    """Whether a cell is any label. This is not asked of one that may be an underlying, as 3M and ON are also shares."""
    return _is_label(cell) or tenors.named(cell) is not None


def _has_deltas_down_the_side(rows: Rows) -> bool:
    """Whether every row starts with a delta in words. If all could also be codes, as BF27 could, they are codes."""
    return all(axes.is_delta(row[0]) for row in rows) and not all(months.coded(row[0]) for row in rows)


def _heads_a_list(header: Sequence[object], by_underlying: bool) -> bool:
    """Whether a row names a column of vols and, unless the table is a book's, a column of points."""
    spellings = [SMILES.spelling(cell) for cell in header if not axes.is_point(cell)]
    names = {spelling.name for spelling in spellings if spelling}
    return "vol" in names and (by_underlying or not names.isdisjoint(HEADINGS))


def _is_list_of_dated_vols(header: Sequence[object], body: Rows) -> bool:
    """Whether a table with no points has vols, their labels, and more dates or months beside those."""
    if not _heads_a_list(header, by_underlying=True) or any(map(axes.is_point, header)):
        return False
    meanings = date_columns.settled(Records({}, body, header), SMILES).values()
    return any(meaning and meaning.name in (AS_OF, MONTH) for meaning in meanings)


def _of_list(name: str, rows: Rows) -> Records:
    """The table whose first row names its columns. The user is told of any that are not read."""
    smiles = table.below(name, rows, top=0)
    columns = vendors.named_columns(name, smiles, SMILES)
    smiles = table.with_columns(smiles, columns)
    price_units.check_not_cents(smiles, SMILES)
    smiles.note_unread(name)
    return smiles


def _chain_as_list(rows: Rows) -> Rows | None:
    """Rows that have one column of calls' vols and one of puts', with a row for each vol instead; or else None."""
    header, *body = rows
    sides = [option_side(cell) for cell in header]
    if not sides.count("call") == sides.count("put") == 1:
        return None
    first, second = (place for place, side in enumerate(sides) if side)

    def with_one_vol(row: Sequence[object], vol: object) -> list[object]:
        return [*row[:first], vol, *row[first + 1 : second], *row[second + 1 :]]

    listed = (with_one_vol(row, row[place]) for row in body if row != header for place in (first, second))
    return [with_one_vol(header, "vol"), *listed]


def _of_vols_by_tenor(name: str, rows: Rows) -> Records:
    """The table of two columns, tenor and vol. Refuses tenors that could be deltas, unless they are headed."""
    has_header = len(rows) > 1 and vendors.has_header(rows) and not tenors.named(rows[0][0])
    labels = [label for label, _ in (rows[1:] if has_header else rows)]
    if tenors.could_be_deltas(labels) and not VOLS.spelling(rows[0][0]):
        raise BadValue(
            f"{name} has a row for {inputs.shown(labels[0])}, which could be days or a delta: head the columns tenor "
            "and vol, or write deltas as 25P and 25C"
        )
    headed = vendors.records(name, rows, VOLS) if has_header else None
    return headed or table.headed(["date", "vol"], rows)


def _names_of_unheaded_list(rows: Rows, by_underlying: bool) -> list[str] | None:
    """The names of the columns, if the rows are one for each quote and have no header; or else None."""
    first, *rest = rows
    if len(first) == 2 and _has_deltas_down_the_side(rows):
        return [UNSAID, "vol"]
    if len(first) == 3:
        label, _, _ = first
        if _is_label_or_tenor(label) and any(row[0] == label for row in rest):  # a grid would not repeat its corner
            return ["date", UNSAID, "vol"]
    if len(first) == 4 and by_underlying:
        _, label, point, _ = first
        if _is_label_or_tenor(label) and axes.is_point(point):
            is_grid = bool(rest) and all(map(_is_row_of_grid, rest))  # whose strikes look like dates
            return None if is_grid else ["underlying", "date", UNSAID, "vol"]
    return None


def _is_row_of_grid(row: Sequence[object]) -> bool:
    """Whether a row starts with its label, and not with an underlying before its label."""
    first, second, *_ = row
    return _is_label(first) or (tenors.named(first) is not None and not _is_label_or_tenor(second))


def _is_grid(name: str, header: Sequence[object], body: Rows) -> bool:
    """Whether the rows are a grid. Two columns are labels and their vols, unless the header shows a point or an axis.
    Refuses a corner that names an axis which is not read."""
    corner, first_point, *_ = header
    has_axis = axes.heading_in(name, corner) != UNSAID or axes.is_delta(first_point)
    if not body:
        return False
    return len(header) > 2 or (has_axis and not axes.is_at_the_money(first_point))


def _is_turned(header: Sequence[object], body: Rows) -> bool:
    """Whether a grid has its labels across the top and its points down the side. Serial numbers there are labels."""
    side = [row[0] for row in body]
    has_labels_across = all(map(_is_label_or_tenor, header[1:]))
    return has_labels_across and all(map(axes.is_point, side)) and not all(map(dates.is_serial, side))


def _as_of_in_grid(header: Sequence[object], body: Rows) -> int | None:
    """The place of a column that says when each row of a grid was taken; None if there is none."""
    grid = Records({}, body, header)
    side_places = [place for place, heading in enumerate(header) if not axes.is_point(heading)]
    if len(side_places) == len(header):
        return None
    underlying_place = next((place for place in side_places if _heads_underlyings(header[place])), None)
    label_places = [
        place for place in side_places if place != underlying_place and any(map(_is_label_or_tenor, grid.sample(place)))
    ]
    for place in label_places:
        is_of_days = any(any(possible_days(cell)) for cell in grid.sample(place))
        if is_of_days and date_columns.is_as_of_heading(header[place]):
            return place
    for place, label_place in permutations(label_places[:_MOST_SIDE_DATES], 2):
        is_expiry = SMILES.spelling(header[place]) and not date_columns.is_bare_heading(header[place])
        if not is_expiry and date_columns.as_of_place(grid, [place], label_place, underlying_place) is not None:
            return place
    return None


def _of_dated_grid(name: str, rows: Rows, as_of_place: int) -> Records:
    """A row for each cell of a grid, with the date on which it was taken. With no labels, its smiles are for all."""
    header, *body = ([*row[:as_of_place], *row[as_of_place + 1 :]] for row in rows)
    has_no_side = axes.is_point(header[0])
    if has_no_side:
        header, body = [None, *header], [[ALL, *row] for row in body]
    bodies = defaultdict(list)
    for dated_row, row in zip(rows[1:], body, strict=True):
        if row != header:
            bodies[dated_row[as_of_place]].append(row)
    grids = {day: _of_grid(name, [header, *of_day]) for day, of_day in bodies.items()}
    listed = [[*row, day] for day, grid in grids.items() for row in grid.rows]
    return table.headed([*next(iter(grids.values())).columns, AS_OF], listed)


def _of_grid(name: str, rows: Rows) -> Records:
    """A row for each cell of a grid whose points run across the top. Refuses vols in a column that has no point."""
    header, *body = rows
    if axes.is_delta(header[0]) and len(body) == 1:  # one smile, with no column of labels
        header, body = [None, *header], [[ALL, *body[0]]]
    _check_headed(name, header, body)
    side_names = _side_names(header, body)
    side_width = len(side_names)
    heading = axes.heading_in(name, corner=header[side_width - 1])

    listed = []
    for place, point in enumerate(header[side_width:], side_width):
        if not is_blank(point):
            listed += [[*row[:side_width], point, row[place]] for row in body]
        elif any(not is_blank(row[place]) for row in body):
            raise BadValue(f"{name} has no heading on column {place + 1}: enter its strike or delta")
    return table.headed([*side_names, heading, "vol"], listed)


def _side_names(header: Sequence[object], body: Rows) -> list[str]:
    """The names of the columns to the left of a grid's vols: its labels, its underlyings, or both."""
    first_heading, second_heading, *_ = header
    has_underlyings = _heads_underlyings(first_heading) and not _is_label(body[0][0])
    if not has_underlyings:
        return ["date"]
    return ["underlying"] if axes.is_point(second_heading) else ["underlying", "date"]


def _heads_underlyings(heading: object) -> bool:
    spelling = SMILES.spelling(heading)
    return spelling is not None and spelling.name == "underlying"


def _check_headed(name: str, header: Sequence[object], body: Rows) -> None:
    """Refuses a grid that seems to lack its row of points or its column of labels. Were vols taken for either, every
    leg would silently read the smile's edge."""
    corner, *points = header
    numbers = [number for point in points if (number := inputs.attempted(inputs.number, point)) is not None]
    look_like_vols = bool(numbers) and min(numbers) < 1
    first_label = body[0][0]
    is_like_first_label = any(read(corner) and read(first_label) for read in (tenors.named, option_side))
    if look_like_vols and (_is_label(corner) or is_like_first_label):
        raise BadValue(f"{name} seems to have no header row: {_LAYOUTS}. If it has strikes, put strike in the corner")
    if axes.is_point(first_label) and not _is_label_or_tenor(first_label):
        raise BadValue(f"{name} has {inputs.shown(first_label)} where a label should be: {_LAYOUTS}")
