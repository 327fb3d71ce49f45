"""Fails unless the runs in these JUnit reports, between them, ran every test that pytest collects."""

import subprocess
import sys
from xml.etree import ElementTree

collect_all = [sys.executable, "-m", "pytest", "--collect-only", "--quiet", "-m", ""]
collected = sum("::" in line for line in subprocess.check_output(collect_all, text=True).splitlines())
ran = {
    (case.get("classname"), case.get("name"))
    for report in sys.argv[1:]
    for case in ElementTree.parse(report).iter("testcase")
    if case.find("skipped") is None
}
if len(ran) != collected:
    sys.exit(f"{len(ran)} tests ran, but there are {collected}: some were skipped or left out")
print(f"All {collected} tests ran")
