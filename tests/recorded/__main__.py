"""Records the kinds that are named: `python -m tests.recorded KIND...`."""

import sys

from tests.recorded import record

for kind in sys.argv[1:]:
    record(kind)
