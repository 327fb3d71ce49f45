"""Runs sweep.py in a process of its own, under a cap on memory."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

MEMORY = 2_500_000_000  # of address space, of which Python's libraries take about half


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux allows")
def test_dated_options_over_the_whole_range_are_right_or_refused_within_a_cap_on_memory():
    import resource

    result = subprocess.run(
        [sys.executable, Path(__file__).with_name("sweep.py"), "0", "150"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves its own space
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout[-20:] + result.stderr
    assert result.stdout.count("priced") >= 145
