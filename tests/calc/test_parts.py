"""The parts of the add-in that need no office."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

import xlasian
from xlasian.calc import addin, server
from xlasian.calc.addin import formulas
from xlasian.calc.addin.child import Child
from xlasian.calc.addin.protocol import PROTOCOL, READY, request


def test_a_call_is_split_only_at_its_own_separators():
    arguments = ['"a;b)"', "{1;2|3;4}", "", "IF(A1;$'x;(y'.B2;3)", "T[[#All];[K]]"]
    (call,) = formulas.bound_calls(f'="ASIAN_GEO("&{formulas.SERVICE}.ASIAN_TW({"; ".join(arguments)})')
    assert (call.name, call.arguments) == ("ASIAN_TW", arguments)


@pytest.mark.parametrize(
    ("text", "unbound"),
    [
        ("=asian_tw(1)", True),
        (f"={formulas.SERVICE}.ASIAN_TW(1)", False),
        ('="ASIAN_TW(1)"', False),
        ("=MY_ASIAN_X(1)", False),
    ],
)
def test_only_our_unmatched_names_are_entered_again(text, unbound):
    assert formulas.is_unbound(text) == unbound


def test_a_python_that_cannot_start_is_tried_once_and_its_last_words_are_kept(tmp_path):
    code = f"open({str(tmp_path / 'starts')!r}, 'a').write('x'); import absent"
    child = Child([sys.executable, "-c", code], {})
    answers = {child.ask({}) for _ in range(100)}
    assert [answer.endswith("No module named 'absent')") for answer in answers] == [True]
    assert (tmp_path / "starts").read_text() == "x"


def test_a_call_that_kills_python_spoils_no_other():
    code = f"print({READY!r})\nwhile True: print(len(eval(input())) or exit(3))"
    child = Child([sys.executable, "-u", "-c", code], {})
    assert "ended with status 3" in child.ask({})
    assert child.ask({"a": 1}) == 1
    child.end()


def test_an_add_in_newer_than_the_package_asks_for_an_upgrade():
    assert "upgrade xlasian" in server.answer(request("ASIAN_TW", []) | {"protocol": PROTOCOL + 1, "more": 1})


def test_the_server_loads_nothing_of_the_desk_for_a_tree():
    """The request is written out, as an installed add-in sends it."""
    line = '{"protocol": 2, "name": "ASIAN_TREE", "shift": 0, "values": [50, 50, 0.1, 0.4, 1, 60], "doubtful": []}'
    code = (
        "import json, os, sys; from xlasian.calc import server; report = os.fdopen(os.dup(1), 'w'); "
        "server.serve(); print(json.dumps(list(sys.modules)), file=report, flush=True)"
    )
    ready, price, modules = subprocess.check_output([sys.executable, "-c", code], input=line, text=True).splitlines()
    assert (ready, json.loads(price)) == (READY, xlasian.tree(50, 50, 0.1, 0.4, 1, 60))
    assert [name for name in json.loads(modules) if name.startswith("xlasian.desk")] == []


@pytest.mark.parametrize("source", sorted(Path(addin.__file__).parent.glob("*.py")), ids=lambda path: path.name)
def test_the_offices_python_has_all_that_the_add_in_imports(source):
    nodes = list(ast.walk(ast.parse(source.read_text("utf-8"), feature_version=(3, 8))))
    names = [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    names += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert {name.partition(".")[0] for name in names} <= {*sys.stdlib_module_names, "com", "org", "uno", "unohelper"}
