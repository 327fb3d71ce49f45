"""Tables for a terminal. No number is cut, wrapped or put in exponent form: a table too wide comes in parts."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len, set_cell_size

from xlasian import inputs
from xlasian.cli import console, figures

_GAP = "  "  # between columns
_LONGEST_LABEL = 26  # letters, in the first column
_ELLIPSIS = "…"

PaddedColumn = list[str]  # its cells as texts of one width


def lines(rows: Sequence[Sequence[object]], width: int) -> Iterator[str]:
    """The lines that show these cells on a terminal of this width. Each part of the table repeats the first column, if
    that holds labels. In any other column an error shows its code, and its reason follows the table."""
    columns = [_padded(column, is_first=place == 0) for place, column in enumerate(zip(*rows, strict=True))]
    has_labels = not all(isinstance(first_cell, float) for first_cell, *_ in rows)
    parts = _parts(columns[:1], columns[1:], width) if has_labels else _parts([], columns, width)
    for number, part in enumerate(parts):
        if number > 0:
            yield ""
        for cells in zip(*part, strict=True):
            yield _GAP.join(cells).rstrip()
    yield from _errors_with_reasons(rows)


def _parts(labels: list[PaddedColumn], columns: list[PaddedColumn], width: int) -> list[list[PaddedColumn]]:
    """The columns in groups that fit the width, each after the labels. One that is too wide stands alone."""
    groups: list[list[PaddedColumn]] = [[]]
    for column in columns:
        if groups[-1] and _width_of([*labels, *groups[-1], column]) > width:
            groups.append([])
        groups[-1].append(column)
    return [[*labels, *group] for group in groups]


def _width_of(columns: list[PaddedColumn]) -> int:
    """The width that these columns take side by side."""
    return cell_len(_GAP.join(column[0] for column in columns))


def _errors_with_reasons(rows: Sequence[Sequence[object]]) -> list[str]:
    """Each distinct cell, beyond the first column, that has a reason after an error's code."""
    texts = (cell for _, *cells in rows for cell in cells if isinstance(cell, str))
    return list(dict.fromkeys(text for text in texts if inputs.error_code(text) and " " in text))


def _padded(column: Sequence[object], is_first: bool) -> PaddedColumn:
    """A column's cells as texts of one width: to the right if any is a number, and otherwise to the left. Long labels
    in the first column are shortened, unless any is an error."""
    texts = [figures.plain(cell) if isinstance(cell, float) else console.printable(str(cell)) for cell in column]
    if not is_first:
        texts = [inputs.error_code(text) or text for text in texts]
    width = max(map(cell_len, texts))
    if any(isinstance(cell, float | figures.Figure) for cell in column):
        return [" " * (width - cell_len(text)) + text for text in texts]
    if is_first and width > _LONGEST_LABEL and not any(map(inputs.error_code, texts)):
        width = _LONGEST_LABEL
    return [set_cell_size(text, width) if cell_len(text) <= width else _shortened(text, width) for text in texts]


def _shortened(text: str, width: int) -> str:
    """A text cut to this width in its middle, since ids mostly differ at their ends."""
    tail = _ELLIPSIS + text[-(width // 4) :]
    return set_cell_size(text, width - cell_len(tail)) + tail
