"""Today's results against those of the last release."""

import pytest

from tests import recorded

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
# The verbatim kinds have Greeks, which are differences of prices, and values of whole positions, which are large.
VERBATIM_SLACK = {"abs": 2e-7, "rel": 1e-7}


@pytest.mark.parametrize("kind", recorded.ABRIDGED_KINDS)
def test_a_call_gives_what_it_gave_when_released(kind):
    for call, before in zip(recorded.calls(kind), recorded.stored(kind), strict=True):
        assert recorded.result(kind, call) == pytest.approx(before, abs=SLACK.get(kind, ROUNDING)), call


@pytest.mark.parametrize("kind", recorded.VERBATIM_KINDS)
def test_a_call_gives_and_says_verbatim_what_it_did_when_released(kind):
    for call, before in zip(recorded.calls(kind), recorded.stored(kind), strict=True):
        now = recorded.result(kind, call)
        expected = [pytest.approx(cell, **VERBATIM_SLACK) if type(cell) is float else cell for cell in before]
        assert now == expected, call
        assert list(map(type, now)) == list(map(type, before)), call
