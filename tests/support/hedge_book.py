"""Small books on invented curves, and the same trades priced one by one."""

import xlasian
from xlasian import udfs
from xlasian.core.dates import MONTH_NAMES

TODAY = "2026-12-21"
RATE = 0.04
VOL = 0.33
_MONTHS = [f"{name[:3]}{year}" for year in (27, 28) for name in MONTH_NAMES]
PRICES = {
    name: [[month, first * (1 - 0.005 * number)] for number, month in enumerate(_MONTHS)]
    for name, first in {"WTI": 72.0, "Brent": 76.0, "ULSD": 2.4}.items()
}
CURVES = [["Product", "Contract", "Settle", "Vol"], *([name, *row, VOL] for name in PRICES for row in PRICES[name])]
Q2_DAYS = [30, 31, 30]


def book(*rows, **arguments):
    """The cells of a book whose rows are on WTI for Q2 27, unless they say otherwise. A None leaves a column out."""
    full_rows = [{"Product": "WTI", "Period": "Q2 27"} | row for row in rows]
    trades = [{name: cell for name, cell in row.items() if cell is not None} for row in full_rows]
    return udfs.ASIAN_BOOK(trades, **{"curves": CURVES, "value_date": TODAY, "r": RATE} | arguments)


def result(row, **arguments):
    """One row's value and status; or, if the whole table is refused, None and the reason."""
    cells = book(row, **arguments)
    if isinstance(cells, str):
        return None, cells
    value, status = cells[1][2], cells[1][-1]
    return (value if status.startswith("ok") else None), status


def value_by_months(legs, units, market="WTI", months=("Apr27", "May27", "Jun27")):
    """The value of so many units of these legs in each month, each priced alone as a deal."""
    prices = [xlasian.deal(market, month, legs, TODAY, PRICES[market], VOL, RATE) for month in months]
    return sum(count * price for count, price in zip(units, prices, strict=True))
