"""Charts, in one look. Lines differ by marker and dash as well as colour, since two may lie close together."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from xlsxwriter.chart import Chart

from workbook.kit.look import GENERAL, GREEN, NAVY, ORANGE, PALE_GREY, RED
from workbook.kit.places import Block, Cell
from workbook.kit.sheet import Sheet

_ROW_HEIGHT = 20  # pixels, of a row whose height has not been set


class _Pen(NamedTuple):
    """How one series is drawn, in XlsxWriter's words."""

    colour: str
    marker: str
    dash: str


_PENS = [
    _Pen(NAVY, "circle", "solid"),
    _Pen(ORANGE, "square", "dash"),
    _Pen(GREEN, "triangle", "dash_dot"),
    _Pen(RED, "diamond", "round_dot"),
]


class Series(NamedTuple):
    """One column of the sheet against another. Its name is in the cell above `y`."""

    x: Block
    y: Block
    has_line: bool = True
    has_markers: bool = True


class Scale(NamedTuple):
    """One axis of a chart."""

    title: str
    digits: str = GENERAL
    is_log: bool = False


class Frame(NamedTuple):
    """The cell at a chart's top left, and its size in pixels."""

    first: Cell
    width: int
    height: int

    def below(self) -> Cell:
        """The first cell under the chart's left edge that it does not cover."""
        return self.first.down(math.ceil(self.height / _ROW_HEIGHT))


STEPS = Scale("Steps, N", is_log=True)
ERROR = Scale("Size of the error", is_log=True)


def lines(sheet: Sheet, frame: Frame, title: str, x: Scale, y: Scale, all_series: Sequence[Series]) -> None:
    """Adds a scatter chart, with a legend if it has several series."""
    chart = sheet.book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    for series, pen in zip(all_series, cycle(_PENS)):
        chart.add_series(
            {
                "name": [sheet.name, *series.y.first.up()],
                **_ranges(sheet, series),
                "line": _line(series, pen),
                "marker": _marker(series, pen),
            }
        )
    chart.set_legend({"position": "bottom", "none": len(all_series) == 1})
    _insert(sheet, chart, frame, title, x, y)


def bars(sheet: Sheet, frame: Frame, title: str, y: Scale, series: Series) -> None:
    """Adds a chart with a bar for each row of the series, whose `x` names the bars."""
    chart = sheet.book.add_chart({"type": "column"})
    chart.add_series({**_ranges(sheet, series), "fill": {"color": NAVY}, "gap": 60})
    chart.set_legend({"none": True})
    _insert(sheet, chart, frame, title, Scale(""), y)


def _ranges(sheet: Sheet, series: Series) -> dict[str, object]:
    """The cells of a series, as XlsxWriter takes them."""
    return {
        "categories": [sheet.name, *series.x.first, *series.x.last],
        "values": [sheet.name, *series.y.first, *series.y.last],
    }


def _line(series: Series, pen: _Pen) -> dict[str, object]:
    """XlsxWriter's options for the line of a series."""
    if not series.has_line:
        return {"none": True}
    return {"color": pen.colour, "width": 1.5, "dash_type": pen.dash}


def _marker(series: Series, pen: _Pen) -> dict[str, object]:
    """XlsxWriter's options for the markers of a series, which are larger where no line joins them."""
    if not series.has_markers:
        return {"type": "none"}
    size = 5 if series.has_line else 9
    return {"type": pen.marker, "size": size, "fill": {"color": pen.colour}, "border": {"color": pen.colour}}


def _axis(scale: Scale) -> dict[str, object]:
    """XlsxWriter's options for an axis."""
    options: dict[str, object] = {
        "name": scale.title,
        "name_font": {"bold": False},
        "num_format": scale.digits,
        "label_position": "low",
    }
    if scale.is_log:
        options |= {"log_base": 10, "crossing": "min"}
    return options


def _insert(sheet: Sheet, chart: Chart, frame: Frame, title: str, x: Scale, y: Scale) -> None:
    """Gives a chart its title, axes and size, and puts it on the sheet."""
    chart.set_title({"name": title, "name_font": {"size": 11, "color": NAVY}})
    chart.set_x_axis(_axis(x))
    chart.set_y_axis(_axis(y) | {"major_gridlines": {"visible": True, "line": {"color": PALE_GREY}}})
    chart.set_size({"width": frame.width, "height": frame.height})
    sheet.worksheet.insert_chart(*frame.first, chart, {"x_offset": 10})
