"""The invented oil market that the sheets share."""

from typing import Any

from workbook.kit import serial
from xlasian.core.dates import Month

TODAY = serial("2027-02-04")
RATE = 0.04
MONTHS = [Month(2027, 2).plus(count) for count in range(26)]  # enough for Cal28 on any of the oil markets
PAST = {serial("2027-02-01"): 71.64, serial("2027-02-02"): 72.95, serial("2027-02-03"): 72.18}
OVER_ATM = {"10P": 0.05, "25P": 0.02, "ATM": 0.0, "25C": -0.008, "10C": 0.002}


def price(count: int) -> float:
    """Of the contract so many months on. The curve falls, and flattens."""
    return round(63 + 9.9 * 0.95**count, 2)


def smile(count: int) -> list[Any]:
    return [round(0.26 + 0.09 * 0.95**count + rise, 3) for rise in OVER_ATM.values()]
