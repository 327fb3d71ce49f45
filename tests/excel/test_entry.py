"""The function that the VBA calls, in a new process, as Excel's server is."""

import json
import subprocess
import sys

import xlasian
from xlasian.excel import entry

TREE_FROM_A_CELL = """
import json, sys
from xlasian.excel import entry

cell = ["Book1!Sheet1", 1, 1, "=ASIAN_TREE(50,50,0.1,0.4,1,60)"]
price = entry.call(3, "ASIAN_TREE", False, cell, 50, 50, 0.1, 0.4, 1, 60)
print(json.dumps([price, list(sys.modules)]))
"""


def test_an_older_workbook_gets_no_more_of_a_markets_terms_than_it_has_room_for():
    older, today = (entry.call(protocol, "ASIAN_MARKET", False, None, "WTI") for protocol in (3, 4))
    assert (len(older), older[-1][0]) == (9, "hedge settles")
    assert today == [*older, ["unit", "bbl"], ["currency", "USD"]]


def test_the_server_loads_nothing_of_the_desk_for_a_tree():
    price, modules = json.loads(subprocess.check_output([sys.executable, "-c", TREE_FROM_A_CELL]))
    assert price == xlasian.tree(50, 50, 0.1, 0.4, 1, 60)
    assert [name for name in modules if name.startswith("xlasian.desk")] == []
