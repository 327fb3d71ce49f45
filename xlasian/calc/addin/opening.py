"""Making a file live as it opens, by entering formulas again, unchanged.

Calc 7.4 does not match the names in an Excel file to an add-in, though it matches typed ones. Later versions match
them, but keep the stored results, which a program that writes such files may have left as 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath

from . import formulas
from .document import Document, FormulaCell
from .values import UnoObject

SERVICE = "org.xlasian.Opening"
# A document's properties while we edit it.
_QUIET_EDITING = {"IsUndoEnabled": False, "IsChangeReadOnlyEnabled": True, "IsAdjustHeightEnabled": False}
_NO_PASSWORD = ""


def make_live(model: UnoObject) -> None:
    """Enters again every formula and defined name whose call to us is not bound, or may hold a stale result."""
    document = Document(model)
    from_excel = PurePosixPath(model.URL).suffix.lower().startswith(".xl")
    cells = [cell for cell in document.formula_cells() if _needs_entering(cell.text, from_excel)]
    names = [name for name in document.names() if _needs_entering(name.Content, from_excel)]
    if not cells and not names:
        return
    sheet_names = {cell.sheet for cell in cells}
    with _unnoticed(model, [document.sheets[sheet_name] for sheet_name in sheet_names]):
        for name in names:
            name.Content = name.Content  # setting it makes Calc read it anew
        for cell in cells:
            _enter_again(document, cell)


def _needs_entering(formula: str, from_excel: bool) -> bool:
    """Whether a formula's call to us is not bound, or may hold a stale result."""
    may_be_stale = from_excel and not formulas.is_array(formula)  # Calc calculates an array as it opens in any case
    return formulas.is_unbound(formula) or (may_be_stale and bool(formulas.bound_calls(formula)))


def _enter_again(document: Document, formula: FormulaCell) -> None:
    """Sets a cell's formula to what it is, which makes Calc read it as if it had been typed."""
    cell = document.sheets[formula.sheet].getCellByPosition(formula.column, formula.row)
    if not formulas.is_array(formula.text):
        cell.FormulaLocal = cell.FormulaLocal
    elif formulas.is_unbound(cell.Formula):  # not once an earlier cell of its array has been entered
        without_braces = formula.text[1:-1]
        document.array_of(formula.sheet, cell).ArrayFormula = without_braces


@contextmanager
def _unnoticed(model: UnoObject, sheets: list[UnoObject]) -> Iterator[None]:
    """Lets edits to these sheets work in a read-only file, calculate only at the end, and leave nothing to undo or
    save."""
    earlier_properties = {name: model.getPropertyValue(name) for name in _QUIET_EDITING}
    was_modified = model.isModified()
    protected_sheets = [sheet for sheet in sheets if sheet.isProtected()]
    model.addActionLock()
    try:
        for name, value in _QUIET_EDITING.items():
            model.setPropertyValue(name, value)
        for sheet in protected_sheets:
            with suppress(Exception):  # one with a password stays as it is
                sheet.unprotect(_NO_PASSWORD)
        yield
    finally:
        for sheet in protected_sheets:
            if not sheet.isProtected():
                sheet.protect(_NO_PASSWORD)
        for name, value in earlier_properties.items():
            model.setPropertyValue(name, value)
        model.removeActionLock()
        if model.isModified() != was_modified:
            model.setModified(was_modified)
