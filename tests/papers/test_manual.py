"""What docs/papers.md shows, and the lattices' errors in docs/methods.md. tests/test_tasks.py follows their links."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import xlasian
from tests.papers import small_tree_errors
from tests.support import contracts
from workbook import published
from xlasian import udfs
from xlasian.calling import examples
from xlasian.papers import dai_lyuu
from xlasian.papers.kernels import integer

ROOT = Path(__file__).parents[2]
PAPERS = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
METHODS = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
FIGURES = list(published.figures())
SHOWN = re.findall(r"^(=ASIAN_\S+) +(\S+) *(.*)$", PAPERS + METHODS, re.MULTILINE)  # formula, result and remark


def our_price(figure):
    return getattr(udfs, figure.function)(**figure.arguments)


def says(page, text):
    """Whether a page has this text, wherever its lines break."""
    return text in " ".join(page.split())


def test_no_formula_on_the_pages_is_passed_over():
    assert len(SHOWN) == (PAPERS + METHODS).count("=ASIAN_") > 0


@pytest.mark.parametrize(("formula", "shown", "remark"), SHOWN)
def test_a_formula_gives_what_is_shown_and_its_paper_prints_what_is_said(formula, shown, remark):
    price = examples.evaluate(formula)
    decimals = len(shown.partition(".")[2])
    assert f"{price:.{decimals}f}" == shown
    place, _, printed = remark.partition(" prints ")
    if printed:
        [figure] = [figure for figure in FIGURES if figure.printed == printed]
        assert our_price(figure) == price
        assert not place.startswith("Table") or figure.source.endswith(place)


def test_each_price_among_the_differences_is_shown_beside_a_formula():
    above, _, differences = PAPERS.partition("## Where we differ from the papers")
    formula_lines = " ".join(line for line in above.splitlines() if line.startswith("="))
    assert set(re.findall(r"\d+\.\d{3,}", differences)) <= set(re.findall(r"\d+\.\d+", formula_lines))


def test_as_many_of_costabiles_figures_differ_as_is_said():
    figures = [figure for figure in FIGURES if figure.arguments.get("method") == "costabile"]
    differing = [figure for figure in figures if abs(our_price(figure) - float(figure.printed)) > 1.5e-4]
    assert {figure.source for figure in differing} == {"Moon and Kim, Table 1", "Moon and Kim, Table 2"}
    assert says(PAPERS, f"| {len(differing)} figures in the Costabile columns")


def test_our_rounding_is_as_near_dai_and_lyuus_as_is_said():
    [bound] = re.findall(r"within ([\d.]+) of theirs", PAPERS)
    figures = [figure for figure in FIGURES if figure.arguments.get("method") == "dai-lyuu"]
    assert max(abs(our_price(figure) - float(figure.printed)) for figure in figures) < float(bound)


def test_a_geometric_node_keeps_ups_by_downs_plus_one_states():
    option = contracts.resolved(S=100.0, K=100.0, r=0.1, sigma=0.2, T=1.0, average="geometric")
    last_starts = integer.kept_sums(dai_lyuu.geometric_lattice(option, 9)).starts[-1]
    assert np.diff(last_starts)[::2].tolist() == [ups * (9 - ups) + 1 for ups in range(10)]


def test_forsyths_errors_with_points_blank_are_as_measured():
    errors = small_tree_errors.errors(xlasian.tree, small_tree_errors.lattice_contract, "forsyth")
    assert errors.min() > -1e-11
    assert says(METHODS, small_tree_errors.table_row("forsyth", errors))
    assert says(METHODS, f"It overprices {np.mean(errors > 1e-2):.0%} of those contracts by more than 1e-2")


@pytest.mark.slow
def test_scaleds_errors_with_points_blank_are_as_measured():
    errors = small_tree_errors.errors(xlasian.reset, small_tree_errors.reset_contract, "scaled")
    assert says(METHODS, small_tree_errors.table_row("scaled", errors))
    assert says(METHODS, f"more than 5e-5 of spot on {np.mean(abs(errors) > 5e-5):.1%} of those contracts")


def test_what_a_tree_and_a_formula_load_of_the_papers_and_the_definitions_is_compact():
    code = """
import json, sys, xlasian
xlasian.tree(50, 50, 0.1, 0.4, 1, 60), xlasian.tw(50, 50, 0.1, 0.4, 1)
folders = "xlasian.papers", "xlasian.functions"
print(json.dumps([module.__file__ for name, module in sys.modules.items() if name.startswith(folders)]))
"""
    files = json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT))
    assert sum(len(Path(file).read_text(encoding="utf-8").splitlines()) for file in files) < 1950
