# Generated from xlasian/functions by `python -m workbook`.

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, Protocol, TypeAlias, overload

import numpy as np
from pandas import DataFrame

from xlasian import errors as errors
from xlasian.errors import AsianError as AsianError
from xlasian.errors import AsianWarning as AsianWarning
from xlasian.errors import BadValue as BadValue
from xlasian.errors import OutOfRange as OutOfRange

__version__: str

class _Array(Protocol):  # numpy's, or a Series or a frame
    def __array__(self) -> Any: ...
    def __len__(self) -> int: ...

_Number: TypeAlias = float | str | Decimal | np.number[Any]  # 0.1, or "10%"
_Day: TypeAlias = date | str | float | np.datetime64 | np.number[Any]
_Flag: TypeAlias = bool | str | float | np.bool_
_Many: TypeAlias = Sequence[Any] | _Array  # each element for a price of its own
_Range: TypeAlias = object  # one value, a list, rows, a dict, an array, a Series or a frame

@overload
def apo(
    value_date: _Day,
    first_date: _Range,
    last_date: _Day | None,
    forward: _Range,
    K: _Number,
    r: _Number,
    sigma: _Number | None,
    call_put: str | None = "call",
    past: _Range = None,
    holidays: _Range = None,
    pay_date: _Day | None = None,
    roll: str | None = "futures",
    correlation: _Number | None = 1.0,
    model: str | None = "lognormal",
    strip: _Flag | None = False,
    method: str | None = "exact",
) -> float:
    """An average price option by date: an average of daily settlements, partly fixed, rolling between futures and paid
    later. Time is actual/365 from value_date.

    Arguments:
        value_date: The day of the valuation. The clock is never read.
        first_date: First day of the average, or its first month, such as Mar 2027; or two or more fixing dates,
            with last_date blank.
        last_date: Last day of the average, or its last month. Every weekday that is no holiday fixes, with equal
            weight.
        forward: Rows of date, price and optionally vol; or one price, which is for the open days only. Once days
            have fixed, that is not the month's swap price: for that, give a row of month and price, with roll
            months.
        K: Strike. Negative only under the normal model.
        r: Continuous rate a year, for discounting only. 0 prices a margined option.
        sigma: Volatility a year: 0.3 or 30%; in price units under the normal model. Blank when forward carries
            vols.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        past: Rows of date and price; prices in order; or the average of the days before value_date. Today's fixing
            is used if given, and otherwise is today's forward.
        holidays: Days with no settlement price: any mix of dates, CME, ICE, LME, TARGET, SGX, Baltic and country
            codes.
        pay_date: Discounting runs to this day, after which the value is 0. Default: the last fixing.
        roll: What a row of forward is. futures (default): a contract, used up to and including its date. before
            expiry: the same, but not on that day. months: a month's swap price, fixed days included. curve: a
            point, with lines between.
        correlation: The correlation between two futures contracts, from 0 to 1. Default 1.
        model: lognormal (default), or normal for differentials and negative prices.
        strip: TRUE: each calendar month is its own option, paid on its last fixing, and the result is the mean over
            the months not yet paid.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

@overload
def apo(
    value_date: _Day | _Many,
    first_date: _Range,
    last_date: _Day | _Many | None,
    forward: _Range,
    K: _Number | _Many,
    r: _Number | _Many,
    sigma: _Number | _Many | None,
    call_put: str | _Many | None = "call",
    past: _Range = None,
    holidays: _Range = None,
    pay_date: _Day | _Many | None = None,
    roll: str | _Many | None = "futures",
    correlation: _Number | _Many | None = 1.0,
    model: str | _Many | None = "lognormal",
    strip: _Flag | _Many | None = False,
    method: str | _Many | None = "exact",
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

def quote(
    quote: _Number,
    value_date: _Day,
    first_date: _Range,
    last_date: _Day | None,
    forward: _Range,
    K: _Number,
    r: _Number,
    sigma: _Number | None,
    call_put: str | None = "call",
    past: _Range = None,
    holidays: _Range = None,
    pay_date: _Day | None = None,
    roll: str | None = "futures",
    correlation: _Number | None = 1.0,
    model: str | None = "lognormal",
    strip: _Flag | None = False,
    method: str | None = "exact",
) -> DataFrame:
    """Checks a quote. Spills rows of label and value: fair value, implied vol, where the average stands, the Greeks in
    the forward, and the delta of each futures contract.

    Arguments:
        quote: The quoted premium; or a bid and an offer, as 1.10/1.25, for their middle.
        value_date: The day of the valuation. The clock is never read.
        first_date: First day of the average, or its first month, such as Mar 2027; or two or more fixing dates,
            with last_date blank.
        last_date: Last day of the average, or its last month. Every weekday that is no holiday fixes, with equal
            weight.
        forward: Rows of date, price and optionally vol; or one price, which is for the open days only. Once days
            have fixed, that is not the month's swap price: for that, give a row of month and price, with roll
            months.
        K: Strike. Negative only under the normal model.
        r: Continuous rate a year, for discounting only. 0 prices a margined option.
        sigma: Your volatility a year: 0.3 or 30%; in price units under the normal model. Blank when forward carries
            vols, or if only the implied vol is wanted.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        past: Rows of date and price; prices in order; or the average of the days before value_date. Today's fixing
            is used if given, and otherwise is today's forward.
        holidays: Days with no settlement price: any mix of dates, CME, ICE, LME, TARGET, SGX, Baltic and country
            codes.
        pay_date: Discounting runs to this day, after which the value is 0. Default: the last fixing.
        roll: What a row of forward is. futures (default): a contract, used up to and including its date. before
            expiry: the same, but not on that day. months: a month's swap price, fixed days included. curve: a
            point, with lines between.
        correlation: The correlation between two futures contracts, from 0 to 1. Default 1.
        model: lognormal (default), or normal for differentials and negative prices.
        strip: TRUE: each calendar month is its own option, paid on its last fixing, and the result is the mean over
            the months not yet paid.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

def fixings(
    value_date: _Day,
    first_date: _Range,
    last_date: _Day | None,
    forward: _Range,
    K: _Number,
    r: _Number,
    sigma: _Number | None,
    call_put: str | None = "call",
    past: _Range = None,
    holidays: _Range = None,
    pay_date: _Day | None = None,
    roll: str | None = "futures",
    correlation: _Number | None = 1.0,
    model: str | None = "lognormal",
    strip: _Flag | None = False,
    method: str | None = "exact",
) -> DataFrame:
    """Spills a row for each fixing of ASIAN_APO: date, weight, fixed or open, price and vol.

    Arguments:
        value_date: The day of the valuation. The clock is never read.
        first_date: First day of the average, or its first month, such as Mar 2027; or two or more fixing dates,
            with last_date blank.
        last_date: Last day of the average, or its last month. Every weekday that is no holiday fixes, with equal
            weight.
        forward: Rows of date, price and optionally vol; or one price, which is for the open days only. Once days
            have fixed, that is not the month's swap price: for that, give a row of month and price, with roll
            months.
        K: Strike. Negative only under the normal model.
        r: Continuous rate a year, for discounting only. 0 prices a margined option.
        sigma: Volatility a year: 0.3 or 30%; in price units under the normal model. Blank when forward carries
            vols.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        past: Rows of date and price; prices in order; or the average of the days before value_date. Today's fixing
            is used if given, and otherwise is today's forward.
        holidays: Days with no settlement price: any mix of dates, CME, ICE, LME, TARGET, SGX, Baltic and country
            codes.
        pay_date: Discounting runs to this day, after which the value is 0. Default: the last fixing.
        roll: What a row of forward is. futures (default): a contract, used up to and including its date. before
            expiry: the same, but not on that day. months: a month's swap price, fixed days included. curve: a
            point, with lines between.
        correlation: The correlation between two futures contracts, from 0 to 1. Default 1.
        model: lognormal (default), or normal for differentials and negative prices.
        strip: TRUE: each calendar month is its own option, paid on its last fixing, and the result is the mean over
            the months not yet paid.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

def deal(
    market: _Range,
    period: _Range,
    legs: _Range,
    value_date: _Day | _Many,
    forward: _Range,
    sigma: _Range,
    r: _Number | _Many,
    past: _Range = None,
    quote: _Number | _Many | None = None,
    show: str | _Many | None = "price",
    lots: _Range = None,
    swap: _Number | _Many | None = None,
    q: _Number | _Many | None = None,
    correlation: _Number | _Many | None = 1.0,
    model: str | _Many | None = "lognormal",
    method: str | _Many | None = "exact",
) -> Any:
    """A deal as a broker quotes it, such as WTI Cal27 60/80 collar: its premium per unit, the strike that makes it
    zero-cost, its implied vol, a report with a verdict, or its hedge.

    Arguments:
        market: A name, such as WTI, Brent, LME copper, iron ore, index or spot; or two columns of term and value.
            ASIAN_MARKET lists both.
        period: A month (Mar 2027); a strip of months (Q2 27, Cal27, Mar27-Jul27); balmo; rows of first date, last
            date and optionally lots, each one option; or a column of one option's fixing dates.
        legs: 72 call, 70 swap, 60/80 collar (long the put), 80/90 call spread, 45/60/80 three-way, +1 70P -2 60P;
            or rows of quantity, type and strike. A strike may be ATM, and one may be ?, to be solved for.
        value_date: The day of the valuation. The clock is never read.
        forward: The swap price, fixed days included; with q, today's spot. Or rows of contract and price (futures),
            month and swap price (index), or date and price (spot).
        sigma: One vol; rows of label and vol, labelled as forward is; or a smile: strikes or deltas (25P, ATM, 25C)
            across, and those labels, a spot's tenors, or all, down the side. In price units under the normal model.
            Blank for an implied vol.
        r: Continuous rate a year, for discounting; with q, for growth too.
        past: Rows of date and price; prices in order; or the average of the days before value_date. Today's fixing
            is used if given, and otherwise is today's forward.
        quote: The quoted premium; or a bid and an offer, as 1.10/1.25, for their middle. It has a sign, or says
            which way it is paid: call over, put over, debit or credit.
        show: price (default; with ?, the strike), vol, or a table: report, legs, months, hedge, fixings, or terms
            for what was understood.
        lots: Lots in each period: one number (default 1), or one for each. Negative if the deal is sold.
        swap: The broker's reference price. All open forwards shift equally to make it the swap price.
        q: A yield or foreign rate. If given, even as 0, forward is today's spot and grows at r - q.
        correlation: The correlation between two futures contracts, from 0 to 1. Default 1.
        model: lognormal (default), or normal for differentials and negative prices.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

def market(
    market: _Range = None,
    period: _Range = None,
) -> DataFrame:
    """Spills the names of the markets; or one market's terms, to copy and change; or, with period, each futures
    contract of those months and its last trading day.

    Arguments:
        market: A market's name or terms. Blank: list the names.
        period: The contract months to list, such as Mar27 or Cal27.
    """

@overload
def price(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    style: str | None = "European",
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
    method: str | None = "exact",
) -> float:
    """The true Black-Scholes price of an Asian option, with no grid to choose: European or American, fixed or floating
    strike, on any schedule.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        style: European (default) or American. An American option pays on the average so far, and with fixings is
            exercised only on their dates.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

@overload
def price(
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    fixings: _Range = None,
    start: _Number | _Many | None = 0.0,
    past: _Range = None,
    style: str | _Many | None = "European",
    strike_type: str | _Many | None = "fixed",
    average: str | _Many | None = "arithmetic",
    method: str | _Many | None = "exact",
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

def mc(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
    paths: _Number | None = 65536,
    seed: _Number | None = 1,
) -> DataFrame:
    """A European price by Monte Carlo, as a check on ASIAN_PRICE. Spills one row: price, standard error.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
        paths: Number of paths, rounded up to a power of two, 32 or more. Default 65,536.
        seed: Chooses the random points: the same seed gives the same result. Default 1.
    """

def greeks(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    style: str | None = "European",
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
    method: str | None = "exact",
) -> DataFrame:
    """Spills rows of label and value: price, delta, gamma, vega (per vol point), theta (per calendar day) and rho (per
    rate point, q held).

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        style: European (default) or American. An American option pays on the average so far, and with fixings is
            exercised only on their dates.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

@overload
def iv(
    price: _Number,
    S: _Number,
    K: _Number | None,
    r: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    style: str | None = "European",
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
    method: str | None = "exact",
) -> float:
    """The volatility of the underlying at which ASIAN_PRICE gives this price.

    Arguments:
        price: The option's price.
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        style: European (default) or American. An American option pays on the average so far, and with fixings is
            exercised only on their dates.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
        method: exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower
            bound) or mc (Monte Carlo).
    """

@overload
def iv(
    price: _Number | _Many,
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    T: _Number | _Many,
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    fixings: _Range = None,
    start: _Number | _Many | None = 0.0,
    past: _Range = None,
    style: str | _Many | None = "European",
    strike_type: str | _Many | None = "fixed",
    average: str | _Many | None = "arithmetic",
    method: str | _Many | None = "exact",
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

def compare(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    style: str | None = "European",
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
) -> DataFrame:
    """Spills a header and a row for each method that applies: its price, its error against ASIAN_PRICE, that error in
    vol points, and milliseconds.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        style: European (default) or American. An American option pays on the average so far, and with fixings is
            exercised only on their dates.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
    """

def book(
    trades: _Range,
    curves: _Range = None,
    past: _Range = None,
    vols: _Range = None,
    value_date: _Day | None = None,
    r: _Number | None = None,
    columns: _Range = None,
    show: str | None = "trades",
) -> DataFrame:
    """Prices a table of trades. Spills a header and a row for each: id, price, value, delta, gamma, vega, theta, rho,
    implied vol and status.

    Arguments:
        trades: A table with a header row. Columns are arguments of ASIAN_PRICE or ASIAN_APO, or spot, strike, vol,
            rate and type; id, side, quantity (or lots and lot size), quote and underlying; and for a deal, period
            and legs.
        curves: Rows of underlying, date (or, for a deal, contract), price and optionally vol.
        past: Rows of underlying, date and price; with one underlying, of date and price.
        vols: Smiles, for the trades with no vol of their own: rows of underlying, label (as in curves, or all),
            strike or delta (25P, ATM, 25RR), and vol.
        value_date: The value date of the rows that have none.
        r: The interest rate of the rows that have none: 0.04 or 4%.
        columns: Two columns: a header of the trades, and one of our names (strike, sold put, volume per day) or
            ignore.
        show: trades (default); terms: each row in words, as it was understood; hedge: lots to trade, by underlying
            and contract; totals: value and Greeks by underlying.
    """

@overload
def tw(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
) -> float:
    """The Turnbull-Wakeman (Levy) price of a European average price option: an approximation that takes the average as
    lognormal.

    Arguments:
        S: Spot price of the underlying.
        K: Strike.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
    """

@overload
def tw(
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    fixings: _Range = None,
    start: _Number | _Many | None = 0.0,
    past: _Range = None,
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

@overload
def geo(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    fixings: _Range = None,
    start: _Number | None = 0.0,
    past: _Range = None,
    strike_type: str | None = "fixed",
) -> float:
    """The exact price of a European option on a geometric average (Kemna-Vorst).

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        fixings: Blank or 0: continuous. A lone whole number is a count of even fixings after start, the last at T.
            Otherwise times in years (negative: past; 2y is a time), with relative weights in an optional second
            column.
        start: When averaging starts, in years. Negative: under way. Positive: not yet begun. Default 0.
        past: What has fixed: the average so far, or one price per past fixing in date order. A fixing today is S
            unless there is one more price for it.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
    """

@overload
def geo(
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    fixings: _Range = None,
    start: _Number | _Many | None = 0.0,
    past: _Range = None,
    strike_type: str | _Many | None = "fixed",
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

@overload
def tree(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    N: _Number,
    points: _Number | None = None,
    style: str | None = "European",
    method: str | None = None,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    start: _Number | None = 0.0,
    past: _Number | None = None,
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
) -> float:
    """An Asian option on a lattice of N steps, by a published method, errors and all. A fixed count of points diverges
    as N grows: leave points blank for the lattice's own price.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        N: Number of time steps.
        points: Averages kept at a node (hull-white: 1/h; forsyth: 500/alpha). Best left blank: under linear and log
            a fixed count overprices more and more as N grows.
        style: European (default), or American: exercised at any step, on the average so far.
        method: window, linear, log, hull-white, forsyth, moon-kim, costabile, exact, dai-lyuu, cho-lee,
            combinatorial. Default: window; linear when points is given; cho-lee for a geometric average.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        start: When averaging started, in years: 0 (default) or negative.
        past: The average so far, when start is negative.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
    """

@overload
def tree(
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    N: _Number | _Many,
    points: _Number | _Many | None = None,
    style: str | _Many | None = "European",
    method: str | _Many | None = None,
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    start: _Number | _Many | None = 0.0,
    past: _Number | _Many | None = None,
    strike_type: str | _Many | None = "fixed",
    average: str | _Many | None = "arithmetic",
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""

def converge(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    steps: _Range,
    points: _Number | None = None,
    style: str | None = "European",
    methods: _Range = None,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    start: _Number | None = 0.0,
    past: _Number | None = None,
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
) -> DataFrame:
    """Spills a header and a row for each N in steps: the lattice price by each method, and their limit, ASIAN_PRICE.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        steps: A row or column of values of N.
        points: Averages kept at a node (hull-white: 1/h; forsyth: 500/alpha). Best left blank: under linear and log
            a fixed count overprices more and more as N grows.
        style: European (default), or American: exercised at any step, on the average so far.
        methods: Methods, in a range or with commas between. Default: window, linear and moon-kim, or the geometric
            ones.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        start: When averaging started, in years: 0 (default) or negative.
        past: The average so far, when start is negative.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
    """

def exercise(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    N: _Number,
    points: _Number | None = None,
    method: str | None = None,
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    start: _Number | None = 0.0,
    past: _Number | None = None,
    strike_type: str | None = "fixed",
    average: str | None = "arithmetic",
) -> DataFrame:
    """Spills the early-exercise map of the American option: at each node, the share of the probability there for which
    exercise is best. Time runs across and the spot up.

    Arguments:
        S: Spot price of the underlying.
        K: Strike. With a floating strike it is not used, and may be blank.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        N: Number of time steps.
        points: Averages kept at a node (hull-white: 1/h; forsyth: 500/alpha). Best left blank: under linear and log
            a fixed count overprices more and more as N grows.
        method: window, linear, log, hull-white, forsyth, moon-kim, costabile, exact, dai-lyuu, cho-lee,
            combinatorial. Default: window; linear when points is given; cho-lee for a geometric average.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        start: When averaging started, in years: 0 (default) or negative.
        past: The average so far, when start is negative.
        strike_type: fixed (default; a call pays average - K) or floating (a call pays spot - average).
        average: The kind of average: arithmetic (default) or geometric.
    """

def rate(
    curve: _Range,
    K: _Number | _Many,
    a: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    N: _Number | _Many | None = None,
    style: str | _Many | None = "European",
    call_put: str | _Many | None = "call",
    notional: _Number | _Many | None = 100.0,
    show: str | _Many | None = "price",
) -> Any:
    """An option on the average short rate under Hull-White: a call pays notional x (average rate - K). With N it is
    the lattice price; with N blank, the limit.

    Arguments:
        curve: Continuous zero rates: one rate, or two or more rows of years and rate, linear between and flat
            outside.
        K: Strike rate: 0.04 or 4%.
        a: Speed of mean reversion a year; may be 0.
        sigma: Volatility of the short rate, in rate units: 0.01 is 100 basis points a year.
        T: Years from today to expiry and payment.
        N: Number of time steps. Blank: the limit, a continuous average.
        style: European (default), or American: it pays on the average rate so far.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        notional: The amount on which the rate is paid. Default 100.
        show: price (default), or exercise for the early-exercise map.
    """

@overload
def reset(
    S: _Number,
    K: _Number | None,
    r: _Number,
    sigma: _Number,
    T: _Number,
    N: _Number | None,
    resets: _Range,
    points: _Number | None = None,
    style: str | None = "European",
    method: str | None = "scaled",
    call_put: str | None = "call",
    q: _Number | None = 0.0,
    window: _Number | None = None,
) -> float:
    """The average reset option: at each reset date a call's strike falls, or a put's rises, to the average price since
    the last one, if that is better. With N it is the lattice price; with N blank, the limit.

    Arguments:
        S: Spot price of the underlying.
        K: The strike until the first reset.
        r: Interest rate a year, continuously compounded: 0.05 or 5%.
        sigma: Volatility of the underlying a year: 0.3 or 30%.
        T: Years from today to expiry and payment.
        N: Number of time steps. Blank: the limit, with continuous averages; points and method are then unused.
        resets: A lone whole number is a count of evenly spaced dates before T. Otherwise times in years; 2y is a
            time. On a lattice each moves to the nearest step.
        points: Best left blank. For scaled, the number of averages kept; for kim-chang-byun and global, the grid
            points to one standard deviation.
        style: European (default), or American: exercised at any time, at the strike then in force.
        method: The lattice's method: scaled (default), kim-chang-byun, global, or exact, which follows every path.
        call_put: call (default) or put. A cap is a call, and a floor is a put.
        q: Continuous yield or foreign rate; equal to r for a future. Default 0.
        window: How many of each period's last steps are averaged. Blank: all of them. 1: the plain reset option,
            whose strike resets to the day's spot.
    """

@overload
def reset(
    S: _Number | _Many,
    K: _Number | _Many | None,
    r: _Number | _Many,
    sigma: _Number | _Many,
    T: _Number | _Many,
    N: _Number | _Many | None,
    resets: _Range,
    points: _Number | _Many | None = None,
    style: str | _Many | None = "European",
    method: str | _Many | None = "scaled",
    call_put: str | _Many | None = "call",
    q: _Number | _Many | None = 0.0,
    window: _Number | _Many | None = None,
) -> Any:
    """The same for arrays: an array of prices, broadcast as in numpy."""
