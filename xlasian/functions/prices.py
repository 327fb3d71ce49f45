"""The true price, and what follows from it."""

from typing import Annotated

from xlasian.calling.definition import Argument
from xlasian.calling.results import Table, labelled
from xlasian.calling.worksheet import worksheet
from xlasian.core.contract import contract
from xlasian.core.job import Job, largest
from xlasian.functions import arguments as arg
from xlasian.inputs import Words, number, whole
from xlasian.pricers import greeks as sensitivities
from xlasian.pricers import implied, simulation

Method = Annotated[
    str,
    Argument(
        Words("exact|true", "tw|Turnbull-Wakeman|Levy", "curran", "mc|Monte Carlo"),
        "exact (default) for the true price; or an approximation: tw (Turnbull-Wakeman), curran (a lower bound) or "
        "mc (Monte Carlo).",
    ),
]
Paths = Annotated[int, Argument(whole(1), "Number of paths, rounded up to a power of two, 32 or more. Default 65,536.")]
Seed = Annotated[int, Argument(whole(0), "Chooses the random points: the same seed gives the same result. Default 1.")]
Price = Annotated[float, Argument(number, "The option's price.")]


@worksheet
def price(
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
    style: arg.Style = "European",
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
    method: Method = "exact",
) -> Job[float]:
    """The true Black-Scholes price of an Asian option, with no grid to choose: European or American, fixed or floating
    strike, on any schedule.

    An American option cannot be exercised before its averaging starts. With fixings it is exercised on their dates, or
    at expiry. [Accuracy and speed](accuracy.md) gives the error.

    Examples:
        =ASIAN_PRICE(100,100,0.05,0.3,1)  ->  7.945629
        =ASIAN_PRICE(100,100,0.05,0.3,1,"call",0,{0.25,0.5,1})  ->  8.966645
        =ASIAN_PRICE(100,100,0.1,0.4,1,,,,,,"American")  ->  12.51
        =ASIAN_PRICE(100,,0.1,0.4,1,,,12,,,"American","floating")  ->  12.774
        =ASIAN_PRICE(100,100,0.05,0.3,1,,,12,,,,,,"curran")  ->  8.4728
    """
    valuation = contract(**locals()).valuation(method)
    return Job(valuation.price, *valuation.cost(), valuation.ladder())


@worksheet
def mc(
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
    average: arg.Average = "arithmetic",
    paths: Paths = simulation.PATHS,
    seed: Seed = simulation.SEED,
) -> Job[Table]:
    """A European price by Monte Carlo, as a check on ASIAN_PRICE. Spills one row: price, standard error.

    Examples:
        =INDEX(ASIAN_MC(100,100,0.05,0.3,1,"call",0,12),1,1)  ->  8.47
    """
    option = contract(**locals()).resolved()
    length = simulation.path_length(option)
    cost = simulation.cost(length, paths)
    if not cost.fits:
        most = largest(lambda size: simulation.cost(length, size), paths)
        advice = f"use paths up to {most}" if most else "use fewer fixings"
        raise cost.refusal(f"paths = {paths} on {length - 1} fixings", advice)

    def run() -> Table:
        return Table(
            ["price", "standard error"], [list(simulation.simulate(option, length, paths, seed))], header=False
        )

    return Job(run, cost.seconds)


@worksheet
def greeks(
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
    style: arg.Style = "European",
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
    method: Method = "exact",
) -> Job[Table]:
    """Spills rows of label and value: price, delta, gamma, vega (per vol point), theta (per calendar day) and rho (per
    rate point, q held).

    Theta is ∂V/∂t ÷ 365, a continuous average accruing at `S`. Fixings in `past` stay put under every bump. A fixing
    today that is not in `past` moves with `S`, and is held for theta.

    Examples:
        =INDEX(ASIAN_GREEKS(100,100,0.05,0.3,1,"call",0,12),2,2)  ->  0.5759
    """
    valuation = contract(**locals()).valuation(method)
    return Job(lambda: labelled(sensitivities.of(valuation)._asdict()), *valuation.cost(sensitivities.runs))


@worksheet
def iv(
    price: Price,
    S: arg.Spot,
    K: arg.Strike,
    r: arg.Rate,
    T: arg.Expiry,
    call_put: arg.CallPut = "call",
    q: arg.Yield = 0.0,
    fixings: arg.Fixings = None,
    start: arg.Start = 0.0,
    past: arg.Past = None,
    style: arg.Style = "European",
    strike_type: arg.StrikeType = "fixed",
    average: arg.Average = "arithmetic",
    method: Method = "exact",
) -> Job[float]:
    """The volatility of the underlying at which ASIAN_PRICE gives this price.

    Where several volatilities give it, as they can for a geometric average, this is the lowest. Where a whole range
    does, as for a price with no time value, it is refused.

    Examples:
        =ASIAN_IV(7.945629,100,100,0.05,1)  ->  0.300000
    """
    valuation = contract(**locals(), sigma=implied.USUAL_VOL).valuation(method)
    return Job(lambda: implied.volatility(valuation, "price", price).vol, *valuation.cost(lambda _: implied.RUNS))
