"""The cubic that joins a smile's quoted points."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from xlasian.core.kernels import smile_reading

WIDTHS = st.floats(0.01, 30)  # from one strike to the next
VOLS = st.sampled_from([0.1, 0.2, 0.21, 0.35, 0.9])  # few, so that neighbours are often equal


@given(st.lists(st.tuples(WIDTHS, VOLS), min_size=2, max_size=8))
def test_a_smile_is_scipys_monotone_cubic_and_flat_beyond_its_ends(points):
    widths, vols = np.array(points).T.copy()
    strikes = widths.cumsum()
    lowest, highest = strikes[0], strikes[-1]
    # Smile 0 is a lone point, with a vol of 0.5, and smile 1 is the one drawn.
    bounds = np.array([0, 1, 1 + len(strikes)])
    knots = smile_reading.Knots(bounds, np.append(5.0, strikes), np.append(0.5, vols))
    vols_read = np.empty(2)
    for strike in [*np.linspace(lowest - 1, highest + 1, 60), *strikes]:
        smile_reading.read_vols(knots, np.array([1, 0]), strike, vols_read)
        expected = PchipInterpolator(strikes, vols)(np.clip(strike, lowest, highest)).item()
        assert vols_read == pytest.approx([expected, 0.5], abs=1e-12)
