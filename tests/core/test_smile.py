import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from xlasian.core.kernels import smile_reading


@given(st.lists(st.tuples(st.floats(0.01, 30), st.sampled_from([0.1, 0.2, 0.21, 0.35, 0.9])), min_size=2, max_size=8))
def test_a_smile_is_scipys_monotone_cubic_and_flat_beyond_its_ends(points):
    widths, vols = np.array(points).T.copy()
    places = widths.cumsum()
    knots = smile_reading.Knots(np.array([0, 1, 1 + len(places)]), np.append(5.0, places), np.append(0.5, vols))
    found = np.empty(2)
    for place in [*np.linspace(places[0] - 1, places[-1] + 1, 60), *places]:
        smile_reading.read(knots, np.array([1, 0]), place, found)
        expected = PchipInterpolator(places, vols)(np.clip(place, places[0], places[-1])).item()
        assert found == pytest.approx([expected, 0.5], abs=1e-12)
