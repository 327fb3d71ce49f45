"""What the sheets are made of: one look, named inputs, and formulas written together with their values."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell

from xlasian import inputs
from xlasian.calling import cells
from xlasian.calling.catalog import DEFINITIONS
from xlasian.inputs import Rows, dates

NAVY = "#1F3864"
PRICE = "#,##0.0000"
AMOUNT = "#,##0.00"
PERCENT = "0.00%"
COUNT = "#,##0"
YEARS = "0.000"
DATE = "dd mmm yy"
_LEAST_ERROR = 1e-10  # that is shown, as a logarithmic axis has no 0
STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "title": {"bold": True, "font_size": 16, "font_color": NAVY},
    "note": {"font_color": "#595959"},
    "warning": {"font_color": "#C0392B", "bold": True},
    "heading": {"bold": True, "font_color": NAVY, "font_size": 12},
    "header": {"bold": True, "font_color": "white", "bg_color": NAVY, "align": "right"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9", "align": "right"},
    "result": {"align": "right"},
    "link": {"font_color": "#0563C1", "underline": 1},
}


class Ref(NamedTuple):
    """Part of a formula, with its value: a name, an address, or an expression."""

    text: str
    value: Any


class Input(NamedTuple):
    name: str
    label: str
    value: Any
    digits: str = "General"
    choices: Sequence[str] = ()
    is_open: bool = False  # whether anything else may be typed too


def call(function: str, **arguments: Any) -> Ref:
    """A call of a worksheet function. An argument skipped in the middle is written as "", its default."""
    definition = DEFINITIONS[function]
    given = [
        _ref(each)
        for each in definition.bind((), arguments)[: max(map(definition.positions.__getitem__, arguments)) + 1]
    ]
    text = f"{function}({','.join(each.text for each in given)})"
    result = cells.answer(function, [each.value for each in given], 0).value
    for row in inputs.as_block(result):
        if any(map(inputs.error_code, row)):
            raise ValueError(f"{text} gave {row}")
    return Ref(text, result)


def pick(table: Ref, row: int, column: int) -> Ref:
    """One cell of a spilled result, counting from 1."""
    return Ref(f"INDEX({table.text},{row},{column})", table.value[row - 1][column - 1])


def column_of(table: Ref, column: int) -> Ref:
    return Ref(f"INDEX({table.text},0,{column})", [row[column - 1 : column] for row in table.value])


def distance(price: Ref, true: Ref) -> Ref:
    return Ref(
        f"MAX(ABS({price.text}-{true.text}),{_LEAST_ERROR:.0E})", max(abs(price.value - true.value), _LEAST_ERROR)
    )


def times(left: Ref, right: Ref) -> Ref:
    return Ref(f"{left.text}*{right.text}", left.value * right.value)


def serial(text: str) -> float:
    return float(dates.day("a date", text))


def minus(left: Ref, right: Ref) -> Ref:
    return Ref(f"{left.text}-{right.text}", left.value - right.value)


def _ref(value: Any) -> Ref:
    if isinstance(value, Ref):
        return value
    return Ref(f'"{value or ""}"' if value is None or isinstance(value, str) else str(value), value)


class Sheet:
    """Rows and columns count from 0. Column 0 is a margin, and the title takes the rows above 3."""

    def __init__(self, book: Workbook, name: str, about: str) -> None:
        self.book, self.name, self.cells = book, name, book.add_worksheet(name)
        self.cells.hide_gridlines(2)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 1)
        self.widths(2)
        self.cells.set_row(0, 24)  # points, for the title: Calc does not fit the row to it
        self.put(0, 1, name, "title")
        self.put(1, 1, about, "note")

    def widths(self, *widths: float, first: int = 0) -> None:
        for column, width in enumerate(widths, first):
            self.cells.set_column(column, column, width)

    def format(self, style: str, digits: str = "General", **more: Any) -> Any:
        return self.book.add_format({**STYLES[style], "num_format": digits, **more})

    def put(self, row: int, column: int, value: Any, style: str = "text", digits: str = "General", **more: Any) -> Ref:
        """Write a constant or a formula, and give the cell. Text stays text."""
        look = self.format(style, digits, **more)
        if isinstance(value, Ref):
            if "ASIAN_" in value.text:  # as an ordinary formula, Excel would show it with @ and never let it spill
                self.cells.write_dynamic_array_formula(row, column, row, column, f"={value.text}", look, value.value)
            else:
                self.cells.write_formula(row, column, f"={value.text}", look, value.value)
            value = value.value
        elif isinstance(value, str):
            self.cells.write_string(row, column, value, look)
        else:
            self.cells.write(row, column, value, look)
        return Ref(xl_rowcol_to_cell(row, column), value)

    def header(self, row: int, column: int, labels: Sequence[str], left: int = 0) -> None:
        """The first `left` labels stand over text."""
        for offset, label in enumerate(labels):
            self.put(row, column + offset, label, "header", align="left" if offset < left else "right")

    def inputs(self, row: int, column: int, prefix: str, inputs: Sequence[Input]) -> dict[str, Ref]:
        """A label and a named cell for each, one below another."""
        named = {}
        for at, each in enumerate(inputs, row):
            self.put(at, column, each.label)
            named[each.name] = self.input(at, column + 1, prefix, each)
        return named

    def input(self, row: int, column: int, prefix: str, each: Input) -> Ref:
        self.put(row, column, each.value, "input", each.digits)
        self.offer(row, column, each.choices, each.is_open)
        return self._named(f"{prefix}_{each.name}", row, column, 1, 1, each.value)

    def offer(self, row: int, column: int, choices: Sequence[str], is_open: bool = False) -> None:
        """A drop-down list, if there are choices."""
        if choices:
            rule = {"validate": "list", "source": list(choices), "show_error": not is_open}
            self.cells.data_validation(row, column, row, column, rule)

    def block(
        self,
        row: int,
        column: int,
        name: str,
        rows: Sequence[Sequence[Any]],
        digits: Sequence[str],
        room: int = 0,
        labels: Sequence[str] = (),
        is_headed: bool = False,
    ) -> Ref:
        """A named range of inputs, with a number format for each column, and blank rows to make up its `room`. Any
        `labels` stand above it. If it `is_headed`, its own first row is a header that the user may change."""
        self.header(row - 1, column, labels)
        values = [*map(list, rows), *[[None] * len(digits)] * (room - len(rows))]
        for down, own in enumerate(values):
            for across, value in enumerate(own):
                is_header = is_headed and not down
                self.put(
                    row + down,
                    column + across,
                    value,
                    "input",
                    "General" if is_header else digits[across],
                    bold=is_header,
                )
        return self._named(name, row, column, len(values), len(digits), values)

    def table(
        self, row: int, column: int, name: str, header: list[str], rows: Rows, digits: Sequence[str], room: int
    ) -> Ref:
        """The same, with a header inside the range, by which a function reads it."""
        found = self.block(row, column, name, [header, *rows], digits, room + 1)
        self.header(row, column, header)
        return found

    def as_months(self, row: int, column: int, height: int) -> None:
        """In this column of dates, a 1st is shown as its month."""
        rule = {"type": "formula", "criteria": f"=DAY({xl_rowcol_to_cell(row, column)})=1"}
        look = self.book.add_format({"num_format": "mmm yy"})
        self.cells.conditional_format(row, column, row + height - 1, column, rule | {"format": look})

    def area(self, row: int, column: int, rows: Rows) -> Ref:
        """The address of cells that hold these values already."""
        return Ref(xl_range(row, column, row + len(rows) - 1, column + len(rows[0]) - 1), rows)

    def cell(self, row: int, column: int, value: Any = None) -> Ref:
        """The same for one."""
        return Ref(xl_rowcol_to_cell(row, column), value)

    def reason(self, row: int, column: int, address: str) -> None:
        """Why that cell is an error, or what its function passed over; and otherwise nothing."""
        text = f'TRIM(SUBSTITUTE(ASIAN_WHY({address}),"{cells.NO_ERROR}",""))'
        self.put(row, column, Ref(text, ""), "warning")

    def link(self, row: int, column: int, text: str, sheet: str, address: str = "A1") -> None:
        self.cells.write_url(row, column, f"internal:'{sheet}'!{address}", self.format("link"), text)

    def spill(
        self,
        row: int,
        column: int,
        formula: Ref,
        digits: Sequence[str] = (PRICE,),
        header: bool = False,
        by_row: dict[str, str] | None = None,
    ) -> None:
        """A dynamic array formula with its stored values. The last of `digits` serves the remaining columns;
        `by_row` overrides it by a row's label."""
        rows, by_row = formula.value, by_row or {}
        last = next(values for values in reversed(rows) if values[0] != "")
        corners = row, column, row + len(rows) - 1, column + len(rows[0]) - 1
        for down, values in enumerate(rows):
            for across, value in enumerate(values):
                style = "header" if header and not down else "result"
                words = isinstance(last[across], str) and last[across]
                more: dict[str, Any] = {"align": "left", "indent": min(across, 1)} if words else {}
                shown = by_row.get(values[0]) or digits[min(across, len(digits) - 1)]
                if down or across:
                    self.put(row + down, column + across, value, style, shown, **more)
                else:
                    look = self.format(style, shown, **more)
                    self.cells.write_dynamic_array_formula(*corners, f"={formula.text}", look, value)

    def with_room(self, row: int, column: int, table: Ref, room: int, header: bool = False, width: int = 0) -> Ref:
        """A table whose length follows its inputs, made always `room` rows long below any header. Calc, and Excel up
        to 2019, keep an array at its stored size: they would cut a longer result and fill out a shorter one with #N/A.
        The count of rows goes in this cell, and beside it a warning for when they do not fit.

        With a `width` its columns are made up too, and an error in one of its cells is shown as a blank."""
        rows = Ref(f"ROWS({table.text})", len(table.value))
        count = self.put(row, column, minus(rows, Ref("1", 1)) if header else rows, "note", '0" rows"', align="left")
        warning = f'IF(ISERROR({count.text}),"",IF({count.text}>{room},"Only the first {room} are shown.",""))'
        self.put(row, column + 1, Ref(warning, ""), "warning")
        numbers = ";".join(map(str, range(0 if header else 1, room + 1)))
        shown = f"{{{numbers}}}<={count.text}"
        text = f'IF({shown},{table.text},"")'
        if width:
            widened = f'IFERROR(IF(({shown})*{{{",".join("1" * width)}}},{table.text}),"")'
            is_refused = f"{count.text}={0 if header else 1}"  # to Calc, an error is a table of one row
            text = f'IF({is_refused},{table.text},IF({shown},{widened},""))'
        width = width or len(table.value[0])
        values = [[*own, *[""] * (width - len(own))] for own in table.value]
        return Ref(text, [*values, *[[""] * width] * (room - count.value)])

    def heat_map(self, row: int, column: int, formula: Ref, digits: str) -> None:
        """An exercise map, darker where exercise is likelier."""
        self.spill(row, column, formula, [digits, "0.00"], header=True)
        scale = {"type": "2_color_scale", "min_color": "#EEF3FA", "max_color": "#E07B00"}
        self.cells.conditional_format(
            row + 1, column + 1, row + len(formula.value) - 1, column + len(formula.value[0]) - 1, scale
        )

    def _named(self, name: str, row: int, column: int, height: int, width: int, value: Any) -> Ref:
        area = xl_range_abs(row, column, row + height - 1, column + width - 1)
        self.book.define_name(name, f"={quote_sheetname(self.name)}!{area}")
        return Ref(name, value)


def market(S: float, K: float, r: float, sigma: float, T: float) -> list[Input]:
    """The inputs that most sheets begin with."""
    return [
        Input("S", "Spot", S, AMOUNT),
        Input("K", "Strike", K, AMOUNT),
        Input("r", "Rate (a year)", r, PERCENT),
        Input("q", "Yield (a year)", 0, PERCENT),
        Input("sigma", "Volatility (a year)", sigma, PERCENT),
        Input("T", "Expiry (years)", T, YEARS),
        Input("call_put", "Call or put", "call", choices=("call", "put")),
    ]


STYLE = Input("style", "Exercise", "European", choices=("European", "American"))
TERMS = [
    Input("fixings", "Fixings (0: continuous)", 0, COUNT),
    STYLE,
    Input("strike_type", "Strike type", "fixed", choices=("fixed", "floating")),
    Input("average", "Average", "arithmetic", choices=("arithmetic", "geometric")),
]
