"""The invented oil market that the sheets share."""

from xlasian.core.dates import Month
from xlasian.inputs import dates


def serial(text: str) -> float:
    """The serial number of a date such as 2027-02-04, as a cell holds it."""
    return float(dates.day("a date", text))


TODAY = serial("2027-02-04")
RATE = 0.04
MONTHS = [Month(2027, 2).plus(count) for count in range(26)]  # enough for Cal28 on any of the oil markets
PAST = {serial("2027-02-01"): 71.64, serial("2027-02-02"): 72.95, serial("2027-02-03"): 72.18}
OVER_ATM = {"10P": 0.05, "25P": 0.02, "ATM": 0.0, "25C": -0.008, "10C": 0.002}  # each delta's vol, less the ATM vol
_MONTHLY_DECAY = 0.95  # of a price's or a vol's excess over that of the far months


def price(months_on: int) -> float:
    """The price of the contract so many months after the first. The curve falls, and flattens."""
    far_price, first_excess = 63, 9.9
    return round(far_price + first_excess * _MONTHLY_DECAY**months_on, 2)


def smile(months_on: int) -> list[float]:
    """The vol at each delta of OVER_ATM, for the contract so many months after the first."""
    far_vol, first_excess = 0.26, 0.09
    atm_vol = far_vol + first_excess * _MONTHLY_DECAY**months_on
    return [round(atm_vol + rise, 3) for rise in OVER_ATM.values()]
