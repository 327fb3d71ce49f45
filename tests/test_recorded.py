"""Today's results against those of the last release."""

import pytest

from benchmarks import recorded

# Spots are about 100. A kind that is not listed must repeat to rounding.
TOLERANCES = {}
ROUNDING = {"rel": 1e-10, "abs": 1e-9}


@pytest.mark.parametrize("kind", recorded.KINDS)
def test_a_call_gives_what_it_gave_when_released(kind):
    for call, before in zip(recorded.calls(kind), recorded.stored(kind), strict=True):
        assert recorded.result(call) == pytest.approx(before, **TOLERANCES.get(kind, ROUNDING)), call
