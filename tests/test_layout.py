"""Rules of the package's style that a linter does not hold."""

import ast
from collections import Counter
from pathlib import Path

import xlasian

SOURCES = {path: ast.parse(path.read_text("utf-8")).body for path in Path(xlasian.__file__).parent.rglob("*.py")}


def test_no_two_types_share_a_name():
    """numba tells two named tuples apart by their names and fields, and a reader by their names alone."""
    names = Counter()
    for statement in (each for body in SOURCES.values() for each in body):
        if isinstance(statement, ast.ClassDef):
            names[statement.name] += 1
        elif isinstance(statement, ast.Assign) and isinstance(target := statement.targets[0], ast.Name):
            names[target.id] += target.id[0].isupper() and not target.id.isupper()  # an alias
    assert [name for name, count in names.items() if count > 1] == []


def test_no_init_holds_logic():
    inits = [each for path, body in SOURCES.items() if path.name == "__init__.py" for each in body]
    assert {type(each) for each in inits} <= {ast.Expr, ast.Import, ast.ImportFrom, ast.Assign}
