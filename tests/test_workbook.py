"""The generated files that are committed. If one is stale, run: python -m workbook"""

import re
import zipfile

import pytest

from workbook import build, reference, stubs
from xlasian.calling import examples
from xlasian.calling.catalog import DEFINITIONS
from xlasian.setup.example import cell_values


def test_the_workbook_is_what_the_code_builds(tmp_path):
    build.build(fresh := tmp_path / "fresh.xlsm")
    for formulas in False, True:
        built, committed = cell_values(fresh, formulas), cell_values(build.PATH, formulas)
        assert built.keys() == committed.keys()
        for key, value in built.items():
            assert committed[key] == (
                pytest.approx(value, rel=1e-7, abs=1e-7) if isinstance(value, int | float) else value
            )


def test_the_workbook_shows_every_function():
    formulas = " ".join(
        value for value in cell_values(build.PATH, formulas=True).values() if str(value).startswith("=")
    )
    assert [name for name in [*DEFINITIONS, "ASIAN_WHY"] if f"{name}(" not in formulas] == []


def test_the_workbook_keeps_its_stored_values_on_opening():
    with zipfile.ZipFile(build.PATH) as book:
        assert b"fullCalcOnLoad" not in book.read("xl/workbook.xml")


def test_every_call_is_a_dynamic_formula_so_excel_adds_no_at_sign():
    with zipfile.ZipFile(build.PATH) as book:
        sheets = "".join(book.read(name).decode() for name in book.namelist() if "/worksheets/sheet" in name)
    calls = re.findall(r"<c ([^>]*)><f([^>]*)>[^<]*ASIAN_", sheets)
    assert len(calls) == len(re.findall(r"<f[^>]*>[^<]*ASIAN_", sheets)) > 100
    assert all('cm="1"' in cell and 't="array"' in kind for cell, kind in calls)


def test_the_function_reference_is_what_the_definitions_say():
    assert reference.PATH.read_text(encoding="utf-8") == reference.page()


def test_the_stubs_are_what_the_definitions_say():
    for path, text in stubs.stubs().items():
        assert path.read_text(encoding="utf-8") == text


def test_the_formulas_in_the_readme_give_what_it_says():
    readme = (reference.PATH.parents[1] / "README.md").read_text(encoding="utf-8")
    lines = [re.split(r" {2,}", line)[:2] for line in readme.splitlines() if line.startswith("=ASIAN_")]
    assert lines
    assert [[text, f"{examples.evaluate(text):.5f}"] for text, _ in lines] == lines
