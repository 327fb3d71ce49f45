# Generated from xlasian/functions by `python -m workbook`.

from typing import Any

def ASIAN_APO(
    value_date: object = None,
    first_date: object = None,
    last_date: object = None,
    forward: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    call_put: object = None,
    past: object = None,
    holidays: object = None,
    pay_date: object = None,
    roll: object = None,
    correlation: object = None,
    model: object = None,
    strip: object = None,
    method: object = None,
) -> Any:
    """An average price option by date: an average of daily settlements, partly fixed, rolling between futures and paid
    later. Time is actual/365 from value_date.
    """

def ASIAN_QUOTE(
    quote: object = None,
    value_date: object = None,
    first_date: object = None,
    last_date: object = None,
    forward: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    call_put: object = None,
    past: object = None,
    holidays: object = None,
    pay_date: object = None,
    roll: object = None,
    correlation: object = None,
    model: object = None,
    strip: object = None,
    method: object = None,
) -> Any:
    """Checks a quote. Spills rows of label and value: fair value, implied vol, where the average stands, the Greeks in
    the forward, and the delta of each futures contract.
    """

def ASIAN_FIXINGS(
    value_date: object = None,
    first_date: object = None,
    last_date: object = None,
    forward: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    call_put: object = None,
    past: object = None,
    holidays: object = None,
    pay_date: object = None,
    roll: object = None,
    correlation: object = None,
    model: object = None,
    strip: object = None,
    method: object = None,
) -> Any:
    """Spills a row for each fixing of ASIAN_APO: date, weight, fixed or open, price and vol."""

def ASIAN_DEAL(
    market: object = None,
    period: object = None,
    legs: object = None,
    value_date: object = None,
    forward: object = None,
    sigma: object = None,
    r: object = None,
    past: object = None,
    quote: object = None,
    show: object = None,
    lots: object = None,
    swap: object = None,
    q: object = None,
    correlation: object = None,
    model: object = None,
    method: object = None,
) -> Any:
    """A deal as a broker quotes it, such as WTI Cal27 60/80 collar: its premium per unit, the strike that makes it
    zero-cost, its implied vol, a report with a verdict, or its hedge.
    """

def ASIAN_MARKET(
    market: object = None,
    period: object = None,
) -> Any:
    """Spills the names of the markets; or one market's terms, to copy and change; or, with period, each futures
    contract of those months and its last trading day.
    """

def ASIAN_PRICE(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    style: object = None,
    strike_type: object = None,
    average: object = None,
    method: object = None,
) -> Any:
    """The true Black-Scholes price of an Asian option, with no grid to choose: European or American, fixed or floating
    strike, on any schedule.
    """

def ASIAN_MC(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    strike_type: object = None,
    average: object = None,
    paths: object = None,
    seed: object = None,
) -> Any:
    """A European price by Monte Carlo, as a check on ASIAN_PRICE. Spills one row: price, standard error."""

def ASIAN_GREEKS(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    style: object = None,
    strike_type: object = None,
    average: object = None,
    method: object = None,
) -> Any:
    """Spills rows of label and value: price, delta, gamma, vega (per vol point), theta (per calendar day) and rho (per
    rate point, q held).
    """

def ASIAN_IV(
    price: object = None,
    S: object = None,
    K: object = None,
    r: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    style: object = None,
    strike_type: object = None,
    average: object = None,
    method: object = None,
) -> Any:
    """The volatility of the underlying at which ASIAN_PRICE gives this price."""

def ASIAN_COMPARE(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    style: object = None,
    strike_type: object = None,
    average: object = None,
) -> Any:
    """Spills a header and a row for each method that applies: its price, its error against ASIAN_PRICE, that error in
    vol points, and milliseconds.
    """

def ASIAN_BOOK(
    trades: object = None,
    curves: object = None,
    past: object = None,
    vols: object = None,
    value_date: object = None,
    r: object = None,
    columns: object = None,
    show: object = None,
) -> Any:
    """Prices a table of trades. Spills a header and a row for each: id, price, value, delta, gamma, vega, theta, rho,
    implied vol and status.
    """

def ASIAN_TW(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
) -> Any:
    """The Turnbull-Wakeman (Levy) price of a European average price option: an approximation that takes the average as
    lognormal.
    """

def ASIAN_GEO(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    call_put: object = None,
    q: object = None,
    fixings: object = None,
    start: object = None,
    past: object = None,
    strike_type: object = None,
) -> Any:
    """The exact price of a European option on a geometric average (Kemna-Vorst)."""

def ASIAN_TREE(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    N: object = None,
    points: object = None,
    style: object = None,
    method: object = None,
    call_put: object = None,
    q: object = None,
    start: object = None,
    past: object = None,
    strike_type: object = None,
    average: object = None,
) -> Any:
    """An Asian option on a lattice of N steps, by a published method, errors and all. A fixed count of points diverges
    as N grows: leave points blank for the lattice's own price.
    """

def ASIAN_CONVERGE(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    steps: object = None,
    points: object = None,
    style: object = None,
    methods: object = None,
    call_put: object = None,
    q: object = None,
    start: object = None,
    past: object = None,
    strike_type: object = None,
    average: object = None,
) -> Any:
    """Spills a header and a row for each N in steps: the lattice price by each method, and their limit, ASIAN_PRICE."""

def ASIAN_EXERCISE(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    N: object = None,
    points: object = None,
    method: object = None,
    call_put: object = None,
    q: object = None,
    start: object = None,
    past: object = None,
    strike_type: object = None,
    average: object = None,
) -> Any:
    """Spills the early-exercise map of the American option: at each node, the share of the probability there for which
    exercise is best. Time runs across and the spot up.
    """

def ASIAN_RATE(
    curve: object = None,
    K: object = None,
    a: object = None,
    sigma: object = None,
    T: object = None,
    N: object = None,
    style: object = None,
    call_put: object = None,
    notional: object = None,
    show: object = None,
) -> Any:
    """An option on the average short rate under Hull-White: a call pays notional x (average rate - K). With N it is
    the lattice price; with N blank, the limit.
    """

def ASIAN_RESET(
    S: object = None,
    K: object = None,
    r: object = None,
    sigma: object = None,
    T: object = None,
    N: object = None,
    resets: object = None,
    points: object = None,
    style: object = None,
    method: object = None,
    call_put: object = None,
    q: object = None,
    window: object = None,
) -> Any:
    """The average reset option: at each reset date a call's strike falls, or a put's rises, to the average price since
    the last one, if that is better. With N it is the lattice price; with N blank, the limit.
    """

def ASIAN_WHY(
    cell: object = None,
) -> str:
    """The reason for the error in a cell that holds an xlasian formula; or, if it has none, the columns that it did
    not read. In Excel, with no cell: the latest of either.
    """
