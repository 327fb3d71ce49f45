"""A workbook that counts its dates from 1904 gets the same results as one that counts them from 1900."""

import pytest

from tests import recorded
from xlasian.calling import cells
from xlasian.calling.catalog import DEFINITIONS
from xlasian.inputs.dates import SHIFT_1904

DATED_KINDS = "futures", "curve", "rolled", "rolled-fixings", "deal", "smile", "market", "real-book"


def from_1904(value):
    """A value or a table, with each serial number of the years 2025 to 2032 as a 1904 workbook has it."""
    if isinstance(value, list):
        return [from_1904(part) for part in value]
    is_date = isinstance(value, float) and 45_658 <= value < 48_580 and value.is_integer()
    return value - SHIFT_1904 if is_date else value


def is_same(cell_1900, cell_1904):
    if isinstance(cell_1900, list):
        return all(is_same(*pair) for pair in zip(cell_1900, cell_1904, strict=True))
    if isinstance(cell_1900, str):
        return cell_1900.split()[:1] == str(cell_1904).split()[:1]  # a reason may quote a serial number
    return cell_1904 in (cell_1900, cell_1900 - SHIFT_1904)


@pytest.mark.parametrize("kind", DATED_KINDS)
def test_every_kind_of_dated_call_means_the_same_in_both_systems(kind):
    for name, terms in recorded.calls(kind)[:100]:
        values = DEFINITIONS[f"ASIAN_{name}"].bind((), terms)
        in_1900 = cells.answer(f"ASIAN_{name}", values, 0).value
        in_1904 = cells.answer(f"ASIAN_{name}", from_1904(values), SHIFT_1904).value
        assert is_same(in_1900, in_1904), (name, terms)


def test_a_spot_markets_curve_is_not_shifted_twice():
    curve = [[46380.0, 70.0], [46600.0, 80.0]]
    deal = ["spot", "Mar27", "72 call", 46377.0, curve, 0.3, 0.04]
    assert cells.answer("ASIAN_DEAL", from_1904(deal), SHIFT_1904).value == pytest.approx(4.9210, abs=5e-5)
