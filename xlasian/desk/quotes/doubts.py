"""The doubts that deals and options by date share: where a number can be priced, but is unlikely to be meant."""

import math
from collections.abc import Sequence

import numpy as np

from xlasian.core.dates import to_date
from xlasian.desk.quotes.two_way import TwoWay
from xlasian.errors import AsianError
from xlasian.inputs import dates, notes
from xlasian.pricers import implied
from xlasian.pricers.implied import Implied
from xlasian.pricers.valuation import Valuation

_FAR_STRIKE = 5  # times the swap price, or that fraction of it: gallons for barrels are 42, and cents 100
_FAR_FORWARD = 0.2  # of a price, which is more than most markets move in what is left of a month
_NORMAL_VOLS_IN_A_PRICE = 3  # under the normal model, whose prices may be near 0, so many vols stand for one
_BETTER_FIT = 0.5  # of the distance from the fair value
_CENTS = 100  # in a dollar: oil brokers quote 4.12/4.26 as 412/426
_NORMAL_REACH = 100  # times the largest of the price, the strikes and the vol: no average goes further


def normal_vol(valuation: Valuation, has_vols: bool) -> float | None:
    """The size of a year's move under the normal model, which is infinite if no vol is given; None under the other."""
    if not valuation.market.normal:
        return None
    given_vol = implied.mean_vol(valuation.legs) if has_vols else None
    return given_vol or math.inf


def is_far(price: float, swap_price: float) -> bool:
    """Whether a price is so far from a swap price, under the lognormal model, that it is likely in other units."""
    return not swap_price / _FAR_STRIKE <= price <= swap_price * _FAR_STRIKE


def of_strike(subject: str, strike: float, swap_price: float, normal_vol: float | None) -> None:
    """Doubts a strike so far from the swap price that it is likely in other units. `subject` is such as "K is"."""
    if normal_vol is None:
        is_doubted = is_far(strike, swap_price)
    else:
        is_doubted = abs(strike - swap_price) > _FAR_STRIKE * max(abs(swap_price), normal_vol)
    if is_doubted and strike != 0:
        notes.doubt(
            f"{subject} {strike:g}, far from the swap price of {swap_price:g}",
            "check that both are in the same units, such as dollars or cents, and barrels or gallons",
        )


def of_all_paid(last_payment: float, value_date: int) -> None:
    """Doubts a trade that has nothing left to pay."""
    notes.doubt(
        f"value_date is {to_date(value_date)}, after the last payment on {to_date(last_payment)}, so it is worth 0",
        "check the year of each",
    )


def of_open_days(
    name: str, swap_price: float, fixed_prices: Sequence[float], open_price: float, normal_vol: float | None
) -> None:
    """Doubts a swap price, from the argument `name`, that leaves the open days far both from itself and from the days
    that have fixed. It was then more likely meant for the open days alone."""
    if not fixed_prices:
        return
    mean = math.fsum(fixed_prices) / len(fixed_prices)
    reach = _FAR_FORWARD * max(abs(mean), _NORMAL_VOLS_IN_A_PRICE * (normal_vol or 0.0))
    if all(abs(open_price - price) > reach for price in (swap_price, mean, fixed_prices[-1])):
        notes.doubt(
            f"{name} gives a swap price of {swap_price:g}, fixed days included, which with past at {mean:g} leaves "
            f"{open_price:g} for the open days",
            "check both; if it is meant for the open days alone, enter the average of the whole period instead",
        )


def of_quote(quote: TwoWay, valuation: Valuation, fair: float | None) -> None:
    """Doubts a quote that fits much better read in another way, or that the trade could never be worth."""
    if not valuation.legs or (fair is not None and of_fit(quote, fair)):
        return
    least, most = _limits_of_value(valuation)
    if fair is not None:  # which a negative rate can take beyond them
        least, most = min(least, fair), max(most, fair)
    if quote.bid <= most and quote.offer >= least:
        return
    limit = f"more than {most:g}" if quote.bid > most else f"less than {least:g}"
    is_date = quote.bid == quote.offer and dates.is_serial(quote.bid)
    notes.doubt(
        f"quote is {quote}, but the trade could never be worth {limit}",
        "a spreadsheet makes a date of one such as 4/5, so enter it as text" if is_date else "check its sign and units",
    )


def of_fit(quote: TwoWay, fair: float) -> bool:
    """Doubts a quote that fits the fair value much better as a credit, as brokers quote collars, or as cents. Says
    whether it did."""
    fits_as_credit = quote.is_unsigned and abs(quote.middle + fair) < _BETTER_FIT * abs(quote.middle - fair)
    if fits_as_credit and fair < 0:
        notes.doubt(
            f"quote is {quote}, which is read as paid for the legs as written, but they are worth less than 0",
            "say which way it is paid, with call over, put over, credit or debit after it",
        )
        return True
    is_whole = quote.bid.is_integer() and quote.offer.is_integer()
    size_if_cents = abs(quote.middle) / _CENTS
    if is_whole and abs(size_if_cents - abs(fair)) < _BETTER_FIT * abs(fair):
        notes.doubt(
            f"quote is {quote}, which is about {_CENTS} times what the trade is worth",
            "if it is in cents, enter it in the units of the price",
        )
        return True
    return False


def of_other_vol(found: Implied | AsianError | None) -> None:
    """Names the second vol that meets a quote, if a search was made and found one."""
    if isinstance(found, Implied) and found.other_vol is not None:
        evidence = f"quote is met by a vol of {found.other_vol:.3g} as well as {found.vol:.3g}"
        notes.doubt(evidence, "the one nearer sigma is used, or with sigma blank the lower", could_turn_verdict=False)


def _limits_of_value(valuation: Valuation) -> tuple[float, float]:
    """The least and the most that a trade of options on averages could be worth, at any vol.

    Its payoff is straight between its strikes. Beyond them it gains at its last slope, and for a price that cannot fall
    below 0 those gains average at most that slope times the swap price.
    """
    quantities = np.array([leg.quantity for leg in valuation.legs])
    strikes = np.array([leg.resolved.K for leg in valuation.legs])
    signs = np.array([leg.resolved.sign for leg in valuation.legs])
    corners = np.unique(strikes if valuation.market.normal else np.append(strikes, 0.0))
    payoffs = [float(quantities @ np.maximum(signs * (corner - strikes), 0.0)) for corner in corners]

    reach = max(abs(leg.resolved.expected_average()) for leg in valuation.legs)
    slopes = [0.0, float(quantities[signs > 0].sum())]
    if valuation.market.normal:
        reach = _NORMAL_REACH * max(reach, np.abs(strikes).max(), valuation.legs[-1].resolved.sigma)
        slopes.append(float(quantities[signs < 0].sum()))
    return min(0.0, *payoffs) + min(slopes) * reach, max(0.0, *payoffs) + max(slopes) * reach
