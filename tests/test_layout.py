"""Rules of the package's layout and style that a linter does not hold."""

import ast
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import xlasian

PACKAGE = Path(xlasian.__file__).parent
SOURCES = {path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def our_imports(source):
    """The full name of everything that a source takes from the package."""
    nodes = list(ast.walk(source))
    names = [f"{node.module}.{each.name}" for node in nodes if isinstance(node, ast.ImportFrom) for each in node.names]
    names += [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    return [name for name in names if name.startswith("xlasian")]


def test_no_two_types_share_a_name():
    """numba tells two named tuples apart by their names and fields, and a reader by their names alone."""
    names = Counter()
    for statement in (each for source in SOURCES.values() for each in source.body):
        if isinstance(statement, ast.ClassDef):
            names[statement.name] += 1
        elif isinstance(statement, ast.Assign) and isinstance(target := statement.targets[0], ast.Name):
            names[target.id] += target.id[0].isupper() and not target.id.isupper()  # an alias
    assert [name for name, count in names.items() if count > 1] == []


def test_no_init_holds_logic():
    inits = [each for path, source in SOURCES.items() if path.name == "__init__.py" for each in source.body]
    assert {type(each) for each in inits} <= {ast.Expr, ast.Import, ast.ImportFrom, ast.Assign}


def test_the_papers_import_only_the_core():
    imported = {name for path, source in SOURCES.items() if path.parts[0] == "papers" for name in our_imports(source)}
    assert {name.split(".")[1] for name in imported} == {"papers", "core", "errors"}


def test_kernels_import_only_kernels_and_units():
    """Compiled code is dropped when any of those changes, so it would go stale on anything else."""
    imported = {name for path, source in SOURCES.items() if "kernels" in path.parts for name in our_imports(source)}
    assert {name.rpartition(".")[0] for name in imported if ".kernels." not in name} == {"xlasian.core.units"}


def test_loops_are_compiled_only_among_the_kernels():
    decorators = {f"xlasian.core.kernels.jit.{name}" for name in ("compiled", "brief", "kernel", "inlined")}
    users = [path for path, source in SOURCES.items() if decorators.intersection(our_imports(source))]
    assert users
    assert [path for path in users if "kernels" not in path.parts] == []


def test_no_function_passes_its_arguments_on_unnamed():
    def calls_locals(source):
        return any(isinstance(node, ast.Name) and node.id == "locals" for node in ast.walk(source))

    assert [path for path, source in SOURCES.items() if calls_locals(source)] == []


@pytest.mark.parametrize(
    "calls",
    [
        "import xlasian; xlasian.tree(50, 50, 0.1, 0.4, 1, 60); xlasian.tw(50, 50, 0.1, 0.4, 1)",
        "from xlasian import udfs; udfs.ASIAN_TREE(50, 50, 0.1, 0.4, 1, 60); udfs.ASIAN_TW(50, 50, 0.1, 0.4, 1)",
    ],
    ids=["Python", "cells"],
)
def test_a_tree_and_a_formula_load_little_and_nothing_of_the_desk(calls):
    listing = "import json, sys; print(json.dumps({n: getattr(m, '__file__', '') for n, m in sys.modules.items()}))"
    files = json.loads(subprocess.check_output([sys.executable, "-c", f"{calls}; {listing}"]))
    ours = {name: Path(file) for name, file in files.items() if name.partition(".")[0] == "xlasian"}
    assert "xlasian.papers.lattice_methods" in ours
    assert [name for name in ours if name.startswith(("xlasian.desk", "xlasian.pricers"))] == []
    assert sum(len(file.read_text("utf-8").splitlines()) for file in ours.values()) < 7000
    assert {"pandas", "xlwings", "openpyxl", "holidays"}.isdisjoint(files)
