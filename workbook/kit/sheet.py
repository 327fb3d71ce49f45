"""One sheet of the workbook as it is written: its columns, its cells and its pages."""

from collections.abc import Iterable, Mapping, Sequence

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from workbook.kit import look
from workbook.kit.formulas import Constant, Ref, reason_for
from workbook.kit.look import GENERAL, Style
from workbook.kit.places import Block, Cell

_MARGIN_WIDTH = 2  # of the first column, which stays empty
_TITLE = Cell(row=0, column=1)
_TITLE_HEIGHT = 24  # points: Calc does not fit the row to the title
_ABOUT = _TITLE.down()
_TOP_LEFT = _ABOUT.down(2)  # where a sheet's own contents begin


class Sheet:
    """A new sheet, with its name for a title and a line about it.

    Whatever writes to it takes a Cell, and returns what the next step needs: a Ref to use in a formula, a Block to go
    below or beside, or the Cell at which to go on.
    """

    def __init__(self, book: Workbook, name: str, about: str) -> None:
        self.book = book
        self.name = name
        self.worksheet = book.add_worksheet(name)
        self.worksheet.hide_gridlines(2)  # both on the screen and in print
        self.worksheet.set_landscape()
        self.worksheet.fit_to_pages(width=1, height=1)
        self.worksheet.set_row(_TITLE.row, _TITLE_HEIGHT)
        self._next_top = _TOP_LEFT.left()
        self.add_columns(_MARGIN_WIDTH)
        self.put(_TITLE, name, look.TITLE)
        self.put(_ABOUT, about, look.NOTE)

    def add_columns(self, *widths: float, gap_width: float | None = None) -> Cell:
        """Gives the next columns these widths, and leaves one empty after them if there is a `gap_width`.

        Returns the top cell of the first, below the title. With no widths, that is in the next free column.
        """
        top = self._next_top
        for width in widths if gap_width is None else (*widths, gap_width):
            self.worksheet.set_column(self._next_top.column, self._next_top.column, width)
            self._next_top = self._next_top.right()
        return top

    def print_on_several_pages(self, new_pages_at: Sequence[Cell] = ()) -> None:
        """Lets the printed sheet be as many pages long as it needs, with a new page at the row of each cell."""
        self.worksheet.fit_to_pages(width=1, height=0)
        self.worksheet.set_h_pagebreaks([cell.row for cell in new_pages_at])

    def format(self, style: Style, digits: str = GENERAL) -> Format:
        """XlsxWriter's format for a style and a number format."""
        return self.book.add_format(style.properties(digits))

    def put(self, cell: Cell, content: Constant | Ref, style: Style = look.TEXT, digits: str = GENERAL) -> Ref:
        """Writes a constant or a formula, and returns the cell for use in other formulas. Text stays text."""
        cell_format = self.format(style, digits)
        if isinstance(content, Ref):
            self._put_formula(cell, content, cell_format)
            return Ref(cell.address, content.value)
        if isinstance(content, str):
            self.worksheet.write_string(*cell, content, cell_format)
        else:
            self.worksheet.write(*cell, content, cell_format)
        return Ref(cell.address, content)

    def _put_formula(self, cell: Cell, formula: Ref, cell_format: Format) -> None:
        if "ASIAN_" in formula.text:  # as an ordinary formula, Excel would show it with @ and never let it spill
            self.worksheet.write_dynamic_array_formula(*cell, *cell, f"={formula.text}", cell_format, formula.value)
        else:
            self.worksheet.write_formula(*cell, f"={formula.text}", cell_format, formula.value)

    def put_rows(
        self, first: Cell, rows: Iterable[Sequence[Constant | Ref]], style: Style = look.TEXT, digits: str = GENERAL
    ) -> Block:
        """Writes rows of constants or formulas, from this cell at their top left."""
        values = []
        for down, row in enumerate(rows):
            start = first.down(down)
            written = [self.put(start.right(across), content, style, digits) for across, content in enumerate(row)]
            values.append([ref.value for ref in written])
        return Block(first, values)

    def put_column(
        self, first: Cell, contents: Iterable[Constant | Ref], style: Style = look.TEXT, digits: str = GENERAL
    ) -> Block:
        """Writes constants or formulas one below another."""
        return self.put_rows(first, ([content] for content in contents), style, digits)

    def put_labelled(self, cell: Cell, label: str, result: Ref, digits: str = GENERAL) -> Ref:
        """Writes a label with a result to its right, and returns the result's cell."""
        self.put(cell, label)
        return self.put(cell.right(), result, look.RESULT, digits)

    def heading(self, cell: Cell, text: str) -> Cell:
        """Writes a heading, and returns the cell under it."""
        self.put(cell, text, look.HEADING)
        return cell.down()

    def header(self, first: Cell, labels: Sequence[str], text_columns: int = 0) -> list[Cell]:
        """Writes a row of labels, and returns the cell under each. The first `text_columns` are aligned to the left."""
        cells_under = []
        for across, label in enumerate(labels):
            cell = first.right(across)
            self.put(cell, label, look.TEXT_HEADER if across < text_columns else look.HEADER)
            cells_under.append(cell.down())
        return cells_under

    def banner(self, first: Cell, title: str, width: int = 2) -> Cell:
        """Writes a header with one title for `width` columns, and returns the cell under the title."""
        self.header(first, [title, *[""] * (width - 1)], text_columns=1)
        return first.down()

    def reason(self, cell: Cell, about: Cell) -> None:
        """Writes a formula that says why the cell `about` is an error, or what its function passed over."""
        self.put(cell, reason_for(about.address), look.WARNING)

    def link(self, cell: Cell, text: str, sheet_name: str, target: Cell) -> None:
        """Writes a link to a cell on the sheet of this name."""
        self.worksheet.write_url(*cell, f"internal:'{sheet_name}'!{target.address}", self.format(look.LINK), text)

    def highlight(self, cell: Cell, condition: Mapping[str, str], colour: str) -> None:
        """Fills a cell with a colour while a condition holds, which is one of XlsxWriter's conditional formats."""
        fill = self.book.add_format({"bg_color": colour})
        self.worksheet.conditional_format(*cell, *cell, {**condition, "format": fill})
