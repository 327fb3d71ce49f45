"""The manual's commands and worked tasks give what it says. tests/calc/test_sheets.py does the task on the sheet."""

import csv
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

import xlasian
from xlasian import inputs, udfs
from xlasian.calling import cells, examples
from xlasian.calling.catalog import DEFINITIONS
from xlasian.cli.commands import app

ROOT = Path(__file__).parents[1]
TASKS = (ROOT / "docs" / "tasks.md").read_text(encoding="utf-8")
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
BOOKS = (ROOT / "docs" / "books.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def headed_tables(text):
    """A page's tables as cells, each with its header."""
    blocks = [block.splitlines() for block in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE)]
    return [
        [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in [header, *body]]
        for header, _, *body in blocks
    ]


def tables():
    """The worked tasks' tables, without their headers."""
    return [table[1:] for table in headed_tables(TASKS)]


def to_its_digits(text):
    return pytest.approx(float(text), abs=0.51 * 10.0 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(("command", "shown"), re.findall(r"```\n\$ xlasian ((?:.*\\\n)*.*)\n([^`]*)```", TASKS))
def test_a_worked_command_prints_what_is_shown(command, shown):
    """The manual shows the first rows and columns, rounded."""
    result = CliRunner().invoke(app, shlex.split(command.replace("\\\n", " ")))
    assert result.exit_code == 0
    printed, lines = list(csv.reader(result.stdout.splitlines())), shown.splitlines()
    for found, line in zip(printed[: len(lines)], lines, strict=True):
        for cell, text in zip(found, re.split(r" {2,}", line.strip()), strict=False):
            assert (float(cell) == to_its_digits(text)) if re.fullmatch(r"-?[\d.]+", text) else cell == text


def test_turnbull_wakeman_is_as_far_out_at_a_low_strike_as_the_task_says():
    [points] = re.findall(r"strike\s+of\s+90\s+is\s+([\d.]+)\s+points", TASKS)
    assert xlasian.compare(100, 90, 0.05, 0.3, 1, fixings=12)["vol points"]["tw"] == to_its_digits(points)


@pytest.mark.parametrize("page", ["dated.md", "smile.md"])
def test_a_pages_first_table_in_its_formula_gives_what_is_shown(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    [(formula, shown)] = re.findall(r"^(=ASIAN_\S.*\)) {2,}(\S+)$", text, re.MULTILINE)
    call = examples.parse(formula)
    values = [headed_tables(text)[0] if value.startswith("A1:") else value for value in call.values]
    assert cells.call(call.definition, values, {}) == to_its_digits(shown)


def test_the_book_that_is_shown_as_cells_gives_what_is_shown():
    trades, curves, vols, shown = headed_tables(BOOKS)[:4]
    expected = [[to_its_digits(text) if re.fullmatch(r"-?[\d.]+", text) else text for text in row] for row in shown]
    assert udfs.ASIAN_BOOK(trades, curves, None, vols) == expected


@pytest.mark.parametrize(("name", "page"), [("blotter.csv", "books.md"), ("hedges.csv", "columns.md")])
def test_the_trade_file_that_is_shown_is_the_example(name, page):
    example = (ROOT / "examples" / name).read_text(encoding="utf-8")
    assert example in (ROOT / "docs" / page).read_text(encoding="utf-8")


@pytest.mark.parametrize("command", re.findall(r"^xlasian (book examples/.*)", BOOKS, re.MULTILINE))
def test_the_commands_for_the_example_books_raise_no_doubt(command, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    arguments = [str(tmp_path / word) if word == "out.xlsx" else word for word in command.split()]
    assert CliRunner().invoke(app, [*arguments, "--strict"]).exit_code == 0


def test_the_function_pages_examples_work_by_their_names():
    page = (ROOT / "docs" / "functions.md").read_text(encoding="utf-8")
    for name, definition in DEFINITIONS.items():
        section = page.split(f"\n## {name}\n")[1].split("\n## ")[0]
        assert all(f"| `{each}` |" in section for each in definition.positions)
        listed = re.findall(
            r"^\| (`\w+=.*) \| (-?[\d.]+)(?:, in row (\d+) and column (\d+))? \|$", section, re.MULTILINE
        )
        assert len(listed) == len(definition.examples)
        for arguments, expected, row, column in listed:
            named = {key: inputs.literal(text) for key, text in re.findall(r"`(\w+)=([^`]*)`", arguments)}
            found = cells.call(definition, (), named)
            assert (found[int(row) - 1][int(column) - 1] if row else found) == to_its_digits(expected)


def test_the_architecture_pages_example_is_a_put_less_a_call():
    [code] = re.findall(r"```python\n(.*?)```", ARCHITECTURE, re.DOTALL)
    exec(code, names := {})
    put, call = (xlasian.greeks(100, K, 0.05, 0.3, 1, kind, fixings=12)["value"] for K, kind in [(80, "P"), (125, "C")])
    assert [names["price"], names["delta"]] == pytest.approx(list((put - call)[["price", "delta"]]), abs=1e-9)


def test_every_file_and_folder_that_the_architecture_page_names_is_there():
    named = re.findall(r"`([\w/]+(?:\.py|\.bas|/))`", ARCHITECTURE)
    folders = [ROOT / name for name in ("", "xlasian", "xlasian/core", "xlasian/calc/addin", "tests")]
    assert named
    assert [name for name in named if not any((folder / name).exists() for folder in folders)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_in_the_manual_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
