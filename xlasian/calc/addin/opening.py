"""Making a file live as it opens, by entering formulas again, unchanged.

Calc 7.4 does not match the names in an Excel file to an add-in, though it matches typed ones. Later versions match
them, but keep the stored results, which a program that writes such files may have left as 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath
from typing import Any

from . import formulas
from .document import Document

SERVICE = "org.xlasian.Opening"


def bind(model: Any) -> None:
    document = Document(model)
    from_excel = PurePosixPath(model.URL).suffix.lower().startswith(".xl")
    cells = [each for each in document.formula_cells() if _needs_entering(each.text, from_excel)]
    names = [each for each in document.names() if _needs_entering(each.Content, from_excel)]
    if not cells and not names:
        return
    with _unnoticed(model, [document.sheets[name] for name in {each.sheet for each in cells}]):
        for name in names:
            name.Content = name.Content
        for each in cells:
            cell = document.sheets[each.sheet].getCellByPosition(each.column, each.row)
            if not each.text.startswith("{"):
                cell.FormulaLocal = cell.FormulaLocal
            elif formulas.is_unbound(cell.Formula):  # not once an earlier cell of its array has been entered
                document.array_of(each.sheet, cell).ArrayFormula = each.text[1:-1]


def _needs_entering(formula: str, from_excel: bool) -> bool:
    """Calc calculates an array formula as it opens in any case."""
    may_be_stale = from_excel and not formula.startswith("{")
    return formulas.is_unbound(formula) or (may_be_stale and bool(formulas.ours(formula)))


@contextmanager
def _unnoticed(model: Any, sheets: list[Any]) -> Iterator[None]:
    """Edits that work in a read-only file, calculate only at the end, and leave nothing to undo or save."""
    wanted = {"IsUndoEnabled": False, "IsChangeReadOnlyEnabled": True, "IsAdjustHeightEnabled": False}
    before = {name: model.getPropertyValue(name) for name in wanted}
    was_modified = model.isModified()
    locked = [sheet for sheet in sheets if sheet.isProtected()]
    model.addActionLock()
    try:
        for name, value in wanted.items():
            model.setPropertyValue(name, value)
        for sheet in locked:
            with suppress(Exception):  # one with a password stays as it is
                sheet.unprotect("")
        yield
    finally:
        for sheet in locked:
            if not sheet.isProtected():
                sheet.protect("")
        for name, value in before.items():
            model.setPropertyValue(name, value)
        model.removeActionLock()
        if model.isModified() != was_modified:
            model.setModified(was_modified)
