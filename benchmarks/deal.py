"""A year's collar with a vol and then a smile for each contract, beside one pyfeng price. Needs the bench extra."""

from functools import partial

from benchmarks.peers import choi
from benchmarks.timing import duration, seconds, table
from xlasian import udfs
from xlasian.core.dates import Month

MONTHS = [str(Month(2027, 1).plus(count)) for count in range(15)]
FORWARDS = [[month, 72 - 0.35 * count] for count, month in enumerate(MONTHS)]
_AT_THE_MONEY = {month: 0.34 - 0.006 * count for count, month in enumerate(MONTHS)}
VOLS = [list(row) for row in _AT_THE_MONEY.items()]
_SHAPE = {"10P": 0.06, "25P": 0.025, "ATM": 0.0, "25C": -0.01, "10C": 0.002}
_ROWS = [[month, *(vol + rise for rise in _SHAPE.values())] for month, vol in _AT_THE_MONEY.items()]
SMILES = [["delta", *_SHAPE], *_ROWS]
CALLS = {
    "WTI Cal27 60/80 collar": {"legs": "60/80 collar"},
    "Its zero-cost call strike": {"legs": "60/? collar"},
    "The collar at a correlation of 0.95": {"legs": "60/80 collar", "correlation": 0.95},
    "Its hedge": {"legs": "60/80 collar", "show": "hedge"},
    "Its report on a quote": {"legs": "60/80 collar", "show": "report", "quote": "-0.90/-0.80"},
}


def price(terms: object, sigma: object) -> None:
    assert isinstance(terms, dict)
    found = udfs.ASIAN_DEAL("WTI", "Cal27", value_date=46_377.0, forward=FORWARDS, sigma=sigma, r=0.04, **terms)
    assert "#" not in str(found), found


if __name__ == "__main__":
    calls = [partial(price, terms, sigma) for terms in CALLS.values() for sigma in (VOLS, SMILES)]
    peer, *times = seconds(partial(choi, 21), *calls, rounds=15)
    cells = [f"{time / peer:.2f} ({duration(time)})" for time in times]
    rows = list(zip(CALLS, cells[::2], cells[1::2], strict=True))
    table(
        [
            f"Time, in pyfeng prices of {duration(peer)} each",
            "A vol for each contract",
            "A five-point delta smile for each",
        ],
        rows,
    )
