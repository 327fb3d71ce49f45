"""The closed forms."""

from xlasian.calling.worksheet import worksheet
from xlasian.core.contract import contract
from xlasian.core.costs import SECONDS
from xlasian.core.job import Job
from xlasian.functions import arguments as arg
from xlasian.papers.kemna_vorst import geometric_price
from xlasian.papers.turnbull_wakeman import tw_price


@worksheet
def tw(
    S: arg.Spot,
    K: arg.FixedStrike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
) -> Job[float]:
    """The Turnbull-Wakeman (Levy) price of a European average price option: an approximation that takes the
    average as lognormal.

    What is known, today's fixing included, moves the strike.

    Examples:
        =ASIAN_TW(50,50,0.1,0.4,1)  ->  5.61679
        =ASIAN_TW(50,50,0.1,0.4,0.5,"put",0,12,-0.5,48)  ->  1.85090
    """
    terms = contract(S=S, K=K, r=r, sigma=sigma, T=T, call_put=call_put, q=q, fixings=fixings, start=start, past=past)
    option = terms.resolved()
    return Job(lambda: tw_price(option), SECONDS.fixing * len(option.schedule.times))


@worksheet
def geo(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
    strike_type: arg.StrikeType = "fixed",
) -> Job[float]:
    """The exact price of a European option on a geometric average (Kemna-Vorst).

    A single number in `past` is the geometric average so far.

    Examples:
        =ASIAN_GEO(100,100,0.1,0.2,1)  ->  6.769951
        =ASIAN_GEO(100,"",0.1,0.2,1,"call",0,{0.25,0.5,1},0,"","floating")  ->  6.48809
    """
    option = contract(**locals(), average="geometric").resolved()
    return Job(lambda: geometric_price(option), SECONDS.fixing * len(option.schedule.times))
