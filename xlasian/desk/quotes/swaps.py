"""Monthly swap prices, which include a month's fixed days, as forwards for its open days.

A month's swap price P is the mean over its n business days. Once m of them have fixed, each of the others is expected
at (nP − Σ fixed) / (n − m). So it moves by n / (n − m) when P moves by 1, which is its gearing.
"""

import math
from collections.abc import Sequence

import numpy as np

from xlasian.core.dates import Month, month_of
from xlasian.core.forwards import Curve
from xlasian.core.history import History
from xlasian.core.units import Array
from xlasian.desk.conventions.calendars import Calendar, business_days
from xlasian.errors import BadValue, OutOfRange


def for_open_days(swaps: Curve, open_days: Array, fixed_prices: Sequence[float], holidays: Calendar) -> Curve:
    """The open days' forwards and their gearing, from a curve with a row on the last day of each month. `fixed_prices`
    are those of the first open month. Refuses if a month has no row, or if its fixed prices leave the rest none."""
    for month in dict.fromkeys(map(month_of, open_days.tolist())):
        if month.last not in swaps.days:
            raise BadValue(f"forward has no row for {month}: add it")
    forwards = swaps.prices.copy()
    gearing = np.ones(len(swaps.days))
    first_month = month_of(open_days[0])
    day_count = len(business_days(first_month.first, first_month.last, holidays))
    open_count = day_count - len(fixed_prices)
    if fixed_prices and open_count > 0:
        row = swaps.days.searchsorted(open_days[0])
        swap_price = swaps.prices[row]
        gearing[row] = day_count / open_count
        forwards[row] = (day_count * swap_price - math.fsum(fixed_prices)) / open_count
        if forwards[row] <= 0 < min(swap_price, *fixed_prices):
            raise OutOfRange(
                f"forward is {swap_price:g} for {first_month}, fixed days included, which "
                f"leaves {forwards[row]:g} for the open days: check it against past"
            )
    return swaps._replace(prices=forwards, gearing=gearing)


def fixed_in(month: Month, holidays: Calendar, history: History, fixing_days: Array, today: int) -> list[float]:
    """The prices of all a month's days that have fixed, whether or not they are among the trade's `fixing_days`.
    Refuses prices without dates, unless they settle each of those days."""
    month_days = business_days(month.first, month.last, holidays)
    if history.by_day is not None:
        return history.prices(month_days, today)
    prices = history.prices(fixing_days, today)
    earlier_count = int(fixing_days.searchsorted(month.first))  # of the fixings before this month
    priced_days = fixing_days[earlier_count : len(prices)]
    is_one_average = len(history.in_order) == 1
    is_average_of_several_months = is_one_average and earlier_count > 0 and len(priced_days) > 0
    covers_month_so_far = np.array_equal(priced_days[priced_days < today], month_days[month_days < today])
    if is_average_of_several_months or not covers_month_so_far:
        raise BadValue(
            f"past has no dates, but the swap price of {month} includes each of its fixed days: give rows of date "
            "and price"
        )
    return prices[earlier_count:]
