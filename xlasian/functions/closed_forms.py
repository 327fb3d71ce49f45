"""ASIAN_TW and ASIAN_GEO: the closed forms."""

from collections.abc import Callable

from xlasian.calling.worksheet import worksheet
from xlasian.core import in_years
from xlasian.core.cost import Cost
from xlasian.core.job import Job
from xlasian.core.option import AverageKind, OptionType, StrikeKind
from xlasian.core.resolved import Resolved, resolve
from xlasian.core.unit_seconds import SECONDS
from xlasian.functions import arguments as arg
from xlasian.papers import kemna_vorst, turnbull_wakeman


@worksheet
def tw(
    S: arg.Spot,
    K: arg.FixedStrike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = OptionType.CALL,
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
    option = in_years.option(K=K, T=T, call_put=call_put, fixings=fixings, start=start)
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    return _formula_job(turnbull_wakeman.price, resolve(option, market))


@worksheet
def geo(
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    sigma: arg.Volatility,
    T: arg.Expiry,
    call_put: arg.CallPut = OptionType.CALL,
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
    strike_type: arg.StrikeType = StrikeKind.FIXED,
) -> Job[float]:
    """The exact price of a European option on a geometric average (Kemna-Vorst).

    A single number in `past` is the geometric average so far.

    Examples:
        =ASIAN_GEO(100,100,0.1,0.2,1)  ->  6.769951
        =ASIAN_GEO(100,"",0.1,0.2,1,"call",0,{0.25,0.5,1},0,"","floating")  ->  6.48809
    """
    option = in_years.option(
        K=K,
        T=T,
        call_put=call_put,
        fixings=fixings,
        start=start,
        strike_type=strike_type,
        average=AverageKind.GEOMETRIC,
    )
    market = in_years.market(S=S, r=r, sigma=sigma, q=q, past=past)
    return _formula_job(kemna_vorst.price, resolve(option, market))


def _formula_job(formula: Callable[[Resolved], float], option: Resolved) -> Job[float]:
    """The job for a formula that makes one pass over the fixings."""
    return Job(lambda: formula(option), Cost(SECONDS.fixing * len(option.schedule.times)))
