"""Today's results against those of the last release."""

import pytest

from benchmarks import recorded

# Spots are about 100, and forwards 72. A kind that is not listed repeats to rounding. The rest may move by less than
# the error that the manual states for them, as a method is refined.
ROUNDING = 3e-9
SLACK = {
    "greeks": 2e-7,
    "american": 4e-4,
    "american-greeks": 5e-4,
    "american-iv": 1e-6,
    "american-rate": 5e-5,
    "futures": 2e-5,
    "futures-quote": 6e-5,
    "curve-quote": 2e-6,
    "book": 2e-6,
    "mistaken": 2e-5,
}


@pytest.mark.parametrize("kind", recorded.KINDS)
def test_a_call_gives_what_it_gave_when_released(kind):
    for call, before in zip(recorded.calls(kind), recorded.stored(kind), strict=True):
        assert recorded.result(call) == pytest.approx(before, abs=SLACK.get(kind, ROUNDING)), call
